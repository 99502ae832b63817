//! Noise without end, which is read in blocks, and can be saved and resumed.

#[cfg(feature = "serde")]
mod checkpoint;
mod segments;
mod table;

use core::fmt;

use noise_math::Real;
use noise_math::check::{Checked, positive, require};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

use self::segments::Segments;
use self::table::Table;
use crate::{ColouredChannel, ColouredNoise};

/// Stationary Gaussian noise without end: coloured, or with the spectrum of a table.
///
/// Its samples depend on the seed alone, and not on the blocks in which they are read.
///
/// ```
/// use stochastic::Stream;
///
/// // Mains hum of variance 2, over a floor of variance 1, at 1000 samples a second.
/// let frequencies = [0.0, 49.9, 50.0, 50.1, 500.0];
/// let mut hum = Stream::tabulated(&frequencies, &[1e-3, 1e-3, 10.0, 1e-3, 1e-3], 0.001, 7)?;
/// let mut twin = hum.clone();
///
/// let (mut whole, mut blocks) = ([0.0_f32; 1000], [0.0; 1000]);
/// hum.fill(&mut whole)?;
/// blocks.chunks_mut(64).try_for_each(|block| twin.fill(block))?;
/// assert_eq!(blocks, whole);
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
///
/// # Saving
/// With the feature `serde`, a stream that is serialised and read back goes on to the bit. The checkpoint holds the
/// settings and a few numbers of state, whatever the position. Its format has the version 1, and keeps floats as
/// their bits, so that no text format rounds them. It is refused by a stream of the other float.
#[derive(Clone)]
pub struct Stream<T> {
    seed: u64,
    dt: f64,
    position: u64,
    source: Source<T>,
}

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "they are alike in size once the float is known")]
enum Source<T> {
    Coloured(ColouredChannel<T>, ChaCha8Rng),
    #[cfg_attr(
        not(feature = "serde"),
        expect(dead_code, reason = "only a checkpoint reads the table")
    )]
    Tabulated(Table, Segments<T>),
}

impl<T: Real> Stream<T> {
    /// Samples of `noise`, `dt` apart. With the same settings, they begin as path 0 of [`Paths`](crate::Paths) does.
    ///
    /// # Errors
    /// As for [`ColouredNoise::transition`].
    pub fn coloured(noise: ColouredNoise<T>, dt: T, seed: u64) -> Checked<Self> {
        let (mut channel, mut rng) = (noise.channel(dt)?, ChaCha8Rng::seed_from_u64(seed));
        if !noise.is_at_rest() {
            channel.settle(&mut rng);
        }
        Ok(Self { seed, dt: dt.to_f64(), position: 0, source: Source::Coloured(channel, rng) })
    }

    /// Samples `dt` apart, whose two-sided density is straight between the rows of a table, and 0 beyond its ends.
    ///
    /// What lies above half the sample rate is left out, as by an ideal filter. The variance is twice the integral
    /// of the rest. The stream is a sum of overlapping segments, each drawn by a Fourier transform. They are so
    /// long that the table's narrowest feature spans 8 of their frequencies, or 2 if that would take over 2²² samples.
    ///
    /// # Errors
    /// As for [`GaussianField::from_table`](crate::GaussianField::from_table). Also if `dt` is not above 0, no variance
    /// lies below half the rate, `T` cannot hold the densities, or a feature is narrower than that. For such a table, use
    /// [`tabulated_with_resolution`](Self::tabulated_with_resolution).
    pub fn tabulated(frequencies: &[f64], densities: &[f64], dt: f64, seed: u64) -> Checked<Self> {
        let table = Table::new(frequencies, densities)?;
        let length =
            Segments::<T>::length_for_feature(table.narrowest(0.5 / positive("dt", dt)?), dt)?;
        Self::of_table(table, length, dt, seed)
    }

    /// The same, with frequencies no more than `resolution` apart. A narrower line keeps its variance, but widens.
    ///
    /// # Errors
    /// As for [`tabulated`](Self::tabulated), and unless `resolution` is at least 2⁻²⁶ of the sample rate.
    pub fn tabulated_with_resolution(
        frequencies: &[f64],
        densities: &[f64],
        resolution: f64,
        dt: f64,
        seed: u64,
    ) -> Checked<Self> {
        let length = Segments::<T>::length_for_resolution(resolution, positive("dt", dt)?)?;
        Self::of_table(Table::new(frequencies, densities)?, length, dt, seed)
    }

    fn of_table(table: Table, length: usize, dt: f64, seed: u64) -> Checked<Self> {
        let segments = Segments::new(&table, length, dt)?;
        Ok(Self { seed, dt, position: 0, source: Source::Tabulated(table, segments) })
    }

    /// Overwrites `block` with the next samples.
    ///
    /// # Errors
    /// If memory is short, or a sample overflows.
    #[inline(never)]
    pub fn fill(&mut self, block: &mut [T]) -> Checked<()> {
        match &mut self.source {
            Source::Coloured(channel, rng) => block.fill_with(|| channel.sample(rng)),
            Source::Tabulated(_, segments) => segments.fill(self.seed, self.position, block)?,
        }
        self.position = self.position.wrapping_add(block.len() as u64);
        let is_finite = block.iter().all(|sample| sample.is_finite());
        require("a sample", T::INFINITY, is_finite, "small enough not to overflow").map(drop)
    }

    /// The number of samples that have been read.
    pub const fn position(&self) -> u64 {
        self.position
    }
}

impl<T> fmt::Debug for Stream<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("seed", &self.seed)
            .field("dt", &self.dt)
            .field("position", &self.position)
            .finish_non_exhaustive()
    }
}
