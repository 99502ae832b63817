mod blur;
mod recursion;

use noise_math::check::{Checked, count, finite, product, require};
use noise_math::{ParameterError, Real, vectorize};

use crate::draws::{Draws, Purpose};
use recursion::Recursion;

/// The standard deviation of each octave's white noise.
const NOISE_SIGMA: f64 = 10.0;
/// Partial sums and extremes kept side by side. It fixes the order of a sum, so it sets the bits.
const LANES: usize = 32;

/// How [`BlurredTurbulence`] shapes each octave B. To fold is to take |B − mean(B)|.
///
/// G'MIC numbers the modes 0 to 5 in this order, and `try_from` takes those numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TurbulenceMode {
    /// Folds every octave.
    #[default]
    Folded,
    /// Folds the first octave, and leaves the rest.
    FirstFolded,
    /// Leaves every octave as it is.
    Plain,
    /// Squares the first octave, and leaves the rest.
    FirstSquared,
    /// Squares every octave.
    Squared,
    /// Cubes every octave.
    Cubed,
}

impl TryFrom<u32> for TurbulenceMode {
    type Error = ParameterError;

    fn try_from(number: u32) -> Checked<Self> {
        use TurbulenceMode::{Cubed, FirstFolded, FirstSquared, Folded, Plain, Squared};
        let modes = [Folded, FirstFolded, Plain, FirstSquared, Squared, Cubed];
        let mode = (0..).zip(modes).find(|&(index, _)| index == number).map(|(_, mode)| mode);
        mode.ok_or(ParameterError::new("mode", number.into(), "from 0 to 5"))
    }
}

/// Turbulence made of blurred white noise, as the `turbulence` command of G'MIC 3.6.3 makes it.
///
/// Each octave blurs fresh noise, with radii R, R, R/2, R/4 and so on, and shapes it by the
/// [`TurbulenceMode`]. Each weighs `decay` times the next, and the sum T is stretched to span 0 to
/// 255. It is a process on a whole image, not a function of position, and it does not tile.
/// The time does not grow with the radius.
///
/// The white noise has a standard deviation of 10, and everything outside the image counts as zero. The blur is
/// recursive: Young and van Vliet's from radius 0.5, Deriche's from 0.1, and none below, with the end condition
/// of Triggs and Sdika.
///
/// ```
/// use stochastic::BlurredTurbulence;
///
/// let mut image = vec![0.0_f32; 96 * 64];
/// let mut scratch = vec![0.0; image.len()];
/// BlurredTurbulence::new().radius(16.0).fill(7, [96, 64], &mut image, &mut scratch)?;
/// assert!(image.contains(&0.0) && image.contains(&255.0));
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct BlurredTurbulence {
    radius: f64,
    octaves: u32,
    decay: f64,
    difference: f64,
    mode: TurbulenceMode,
    channels: usize,
}

impl Default for BlurredTurbulence {
    fn default() -> Self {
        Self::new()
    }
}

impl BlurredTurbulence {
    /// G'MIC's defaults: radius 32, 6 octaves, decay 3, difference 0, folded. One channel.
    pub const fn new() -> Self {
        let mode = TurbulenceMode::Folded;
        Self { radius: 32.0, octaves: 6, decay: 3.0, difference: 0.0, mode, channels: 1 }
    }

    /// Sets the widest blur's nominal standard deviation in samples: above 0, and at most 10⁵.
    pub const fn radius(self, radius: f64) -> Self {
        Self { radius, ..self }
    }

    /// Sets the number of octaves, from 1 to 64.
    pub const fn octaves(self, octaves: u32) -> Self {
        Self { octaves, ..self }
    }

    /// Sets the weight of each octave relative to the next finer one.
    pub const fn decay(self, decay: f64) -> Self {
        Self { decay, ..self }
    }

    /// Sets d, from −10⁶ to 10⁶. Unless it is 0, the result is d·T − input, stretched again.
    pub const fn difference(self, difference: f64) -> Self {
        Self { difference, ..self }
    }

    /// Sets how the octaves are shaped.
    pub const fn mode(self, mode: TurbulenceMode) -> Self {
        Self { mode, ..self }
    }

    /// Sets the number of channels. Each has its own noise; means and extremes are taken over all.
    pub const fn channels(self, channels: usize) -> Self {
        Self { channels, ..self }
    }

    /// Checks the parameters, as [`fill`](Self::fill) does, before any buffer is made.
    ///
    /// # Errors
    /// If one is outside its range.
    pub fn validate(&self) -> Checked<()> {
        let Self { radius, octaves, decay, difference, channels, .. } = *self;
        require("radius", radius, radius > 0.0 && radius <= 1e5, "above 0 and at most 100000")?;
        require("octaves", f64::from(octaves), (1..=64).contains(&octaves), "from 1 to 64")?;
        finite("decay", decay)?;
        require("difference", difference, difference.abs() <= 1e6, "from -1000000 to 1000000")?;
        count("channels", channels, channels >= 1, "at least 1").map(drop)
    }

    /// Overwrites `image` with turbulence, on an input of zeros. `scratch` is as long as `image`.
    ///
    /// `size` is the width, then the height and the depth if there are any. The first axis runs
    /// fastest, and whole channels lie one after another. A constant result is all 0.
    ///
    /// # Errors
    /// If a parameter is outside its range, or a buffer has the wrong length.
    pub fn fill<T: Real, const D: usize>(
        &self,
        seed: u64,
        size: [usize; D],
        image: &mut [T],
        scratch: &mut [T],
    ) -> Checked<()> {
        self.render(seed, &size, None, image, scratch)
    }

    /// [`fill`](Self::fill), with the input that a non-zero [`difference`](Self::difference)
    /// subtracts. It is laid out like `image`, and in G'MIC spans 0 to 255.
    ///
    /// # Errors
    /// As for [`fill`](Self::fill), and if the input holds a value that is not finite.
    pub fn fill_over<T: Real, const D: usize>(
        &self,
        seed: u64,
        size: [usize; D],
        input: &[T],
        image: &mut [T],
        scratch: &mut [T],
    ) -> Checked<()> {
        self.render(seed, &size, Some(input), image, scratch)
    }

    fn render<T: Real>(
        &self,
        seed: u64,
        size: &[usize],
        input: Option<&[T]>,
        image: &mut [T],
        layer: &mut [T],
    ) -> Checked<()> {
        self.validate()?;
        let samples = product(size).and_then(|samples| samples.checked_mul(self.channels));
        for (name, length) in [
            ("the length of image", image.len()),
            ("the length of scratch", layer.len()),
            ("the length of input", input.map_or(image.len(), <[T]>::len)),
        ] {
            count(name, length, samples == Some(length), "the product of the size and channels")?;
        }
        for &value in input.unwrap_or_default() {
            finite("a value of input", value)?;
        }
        if image.is_empty() {
            return Ok(());
        }

        image.fill(T::ZERO);
        let mut radius = self.radius;
        for octave in 0..self.octaves {
            Draws::new(seed, octave.into()).purpose(Purpose::Turbulence).fill_normal::<T, T>(layer);
            if let Some(recursion) = Recursion::new(radius) {
                blur::blur(&recursion, size, layer);
            }
            self.accumulate(octave, layer, image);
            if octave > 0 {
                radius *= 0.5;
            }
        }
        stretch(image);

        if self.difference != 0.0 {
            // Only its sign outlasts the stretch when there is no input.
            let difference = T::from_f64(match input {
                Some(_) => self.difference,
                None => 1.0_f64.copysign(self.difference),
            });
            for (index, value) in image.iter_mut().enumerate() {
                *value = difference * *value - input.map_or(T::ZERO, |input| input[index]);
            }
            stretch(image);
        }
        Ok(())
    }

    /// decay^(octaves − 1 − octave), over the largest such magnitude so that none overflows.
    fn weight(&self, octave: u32) -> f64 {
        let scale = self.decay.abs().max(1.0);
        (1..self.octaves)
            .map(|later| if later > octave { self.decay / scale } else { 1.0 / scale })
            .product()
    }

    /// Shapes a layer of blurred standard normals, and adds it to the image.
    fn accumulate<T: Real>(&self, octave: u32, layer: &[T], image: &mut [T]) {
        use TurbulenceMode::{Cubed, FirstFolded, FirstSquared, Folded, Plain, Squared};
        let weight = T::from_f64(self.weight(octave) * NOISE_SIGMA);
        let sigma = T::from_f64(NOISE_SIGMA);
        match (self.mode, octave) {
            (Folded, _) | (FirstFolded, 0) => {
                let mean = mean(layer);
                add_shaped(layer, image, move |b| weight * (b - mean).abs());
            }
            (Squared, _) | (FirstSquared, 0) => {
                add_shaped(layer, image, move |b| weight * sigma * b * b);
            }
            (Cubed, _) => add_shaped(layer, image, move |b| weight * sigma * sigma * b * b * b),
            (Plain | FirstFolded | FirstSquared, _) => {
                add_shaped(layer, image, move |b| weight * b)
            }
        }
    }
}

fn add_shaped<T: Real>(layer: &[T], image: &mut [T], shape: impl Fn(T) -> T) {
    vectorize(
        #[inline(always)]
        move || {
            for (sum, &value) in image.iter_mut().zip(layer) {
                *sum += shape(value);
            }
        },
    );
}

/// Folds every [`LANES`]-th value into the same lane.
fn fold_lanes<T: Real>(values: &[T], start: T, fold: impl Fn(T, T) -> T) -> [T; LANES] {
    let (whole, rest) = values.as_chunks::<LANES>();
    let mut lanes = vectorize(
        #[inline(always)]
        || {
            let mut lanes = [start; LANES];
            for chunk in whole {
                for lane in 0..LANES {
                    lanes[lane] = fold(lanes[lane], chunk[lane]);
                }
            }
            lanes
        },
    );
    for (lane, &value) in lanes.iter_mut().zip(rest) {
        *lane = fold(*lane, value);
    }
    lanes
}

fn mean<T: Real>(values: &[T]) -> T {
    // Short runs keep the sums accurate in f32.
    let sums = values.chunks(256 * LANES).flat_map(|run| fold_lanes(run, T::ZERO, |a, b| a + b));
    T::from_f64(sums.map(T::to_f64).sum::<f64>() / values.len() as f64)
}

/// Maps the least value to 0 and the greatest to 255.
fn stretch<T: Real>(values: &mut [T]) {
    let low = fold_lanes(values, T::INFINITY, T::lesser).into_iter().fold(T::INFINITY, T::lesser);
    let high =
        fold_lanes(values, -T::INFINITY, T::greater).into_iter().fold(-T::INFINITY, T::greater);
    // Halves keep the range finite.
    let low = T::HALF * low;
    let range = T::HALF * high - low;
    let range = if range > T::ZERO { range } else { T::ONE };
    vectorize(
        #[inline(always)]
        move || {
            for value in values {
                *value = (T::HALF * *value - low) / range * T::from_f64(255.0);
            }
        },
    );
}
