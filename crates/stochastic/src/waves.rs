mod batch;
mod comb;
mod far;
mod grid;
mod level;
#[cfg(feature = "noise")]
mod noise;
mod phasor;
mod spectrum;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::f64::consts::TAU;

use noise_math::array::{from_fn, singles};
use noise_math::check::{Checked, count, finite, product};
use noise_math::{Real, derive_seed, vectorize};
use num_complex::Complex;

pub(crate) use self::comb::{Bin, Comb, greatest_density};
use self::far::Far;
pub(crate) use self::grid::point as grid_point;
pub(crate) use self::level::Level;
use self::phasor::Phasor;
use crate::element::{Element, by_parts};
#[cfg(feature = "noise")]
pub use noise::WaveNoise;
pub(crate) use spectrum::{MOST_WAVES, WAVE_COUNTS, uniform};
pub use spectrum::{RandomFourier, SpectralShells};

/// Points of a line that are summed at a time. It sets the speed, never a result.
const BATCH: usize = 256;

/// What a sum of waves gives: `Complex<T>`, or `T` for its real part alone at half the cost.
///
/// The trait is sealed.
pub trait WaveValue<T: Real>: Element<T> {}

impl<T: Real> WaveValue<T> for T {}
impl<T: Real> WaveValue<T> for Complex<T> {}

/// One term of [`PlaneWaves`]: weight·exp(i(wavevector·x + phase)).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wave<T, const D: usize> {
    /// In radians per unit length.
    pub wavevector: [T; D],
    /// In radians.
    pub phase: T,
    /// The amplitude.
    pub weight: T,
}

impl<T, const D: usize> Wave<T, D> {
    /// The term weight·exp(i(wavevector·x + phase)).
    pub const fn new(wavevector: [T; D], phase: T, weight: T) -> Self {
        Self { wavevector, phase, weight }
    }
}

/// What is added to the waves' phases: one angle in turns, or for a seed other than 0 an angle for each.
#[derive(Clone, Copy)]
struct Shift<T> {
    turns: T,
    seed: u64,
}

impl<T: Real> Shift<T> {
    /// Whole turns are dropped, so that a late time does not coarsen the pattern.
    fn by(radians: T) -> Self {
        let turns = radians * T::from_f64(1.0 / TAU);
        Self { turns: turns - turns.round_ties_even_scalar(), seed: 0 }
    }

    #[cfg(feature = "noise")]
    fn of_seed(seed: u64) -> Self {
        Self { turns: T::ZERO, seed }
    }

    fn widened(self) -> Shift<f64> {
        Shift { turns: self.turns.to_f64(), seed: self.seed }
    }

    #[inline(always)]
    fn of(self, wave: usize) -> T {
        if self.seed == 0 {
            return self.turns;
        }
        let bits = derive_seed(derive_seed(self.seed, wave as u64), 0);
        T::from_i32((bits >> 40) as i32) * T::from_f64(1.0 / 16_777_216.0)
    }
}

/// A wave with its angles in turns.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Mode<T, const D: usize> {
    frequency: [T; D],
    turns: T,
    weight: T,
}

/// A random field in `D` dimensions: Σ wₘ·exp(i(kₘ·x + φₘ + phase)).
///
/// Its real part has the variance ½·Σ wₘ². [`RandomFourier`] and [`SpectralShells`] draw one with Σ wₘ² = 1,
/// and a [`GaussianField`](crate::GaussianField) draws one with its own variance. That field's mean and nugget
/// are added to the real part; they are no waves, and have no slope.
/// `phase` turns all the waves together; pass ωt to animate them. A point has the same bits from
/// [`sample`](Self::sample), [`sample_many`](Self::sample_many) and [`fill`](Self::fill).
///
/// ```
/// use stochastic::{PlaneWaves, SpectralShells};
///
/// let field: PlaneWaves<f64, 2> = SpectralShells::new(0.2, 2.5).shells(6).isotropic(7)?;
/// let axis: Vec<f64> = (0..64).map(f64::from).collect();
/// let mut image = vec![0.0; 64 * 64];
/// field.fill([&axis, &axis], 0.0, &mut image)?;
/// assert_eq!(image[64 * 3 + 5], field.sample([5.0, 3.0], 0.0));
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone, Debug)]
pub struct PlaneWaves<T, const D: usize> {
    modes: Vec<Mode<T, D>>,
    phasor: Phasor,
    /// What they stand for, if their number was not chosen.
    combs: Vec<Comb<D>>,
    /// It is added to the real part.
    level: Option<Level>,
    far: Option<Box<Far<D>>>,
}

/// Equal waves have equal values.
impl<T: PartialEq, const D: usize> PartialEq for PlaneWaves<T, D> {
    fn eq(&self, other: &Self) -> bool {
        (&self.modes, self.phasor, self.level, &self.far)
            == (&other.modes, other.phasor, other.level, &other.far)
    }
}

impl<T: Real, const D: usize> PlaneWaves<T, D> {
    /// The sum of your own waves.
    ///
    /// Each cosine and sine is right within 10⁻⁶ in `f32` and 3·10⁻¹⁴ in `f64`, apart from the rounding of its angle.
    /// Angles are kept in turns, so those that [`waves`](Self::waves) gives back can differ in their last bit.
    ///
    /// ```
    /// use stochastic::{PlaneWaves, Wave};
    ///
    /// let sea = PlaneWaves::new([Wave::new([0.3, 0.0], 0.0, 1.0), Wave::new([0.9, 0.4], 2.0, 0.25)])?;
    /// let height: f64 = sea.sample([1.0, 0.0], 0.0);
    /// assert!((height - (0.3_f64.cos() + 0.25 * 2.9_f64.cos())).abs() < 1e-12);
    /// # Ok::<(), stochastic::ParameterError>(())
    /// ```
    ///
    /// # Errors
    /// If a number is not finite.
    pub fn new(waves: impl IntoIterator<Item = Wave<T, D>>) -> Checked<Self> {
        const { assert!(D >= 1, "a field has at least one dimension") };
        let turns = |radians: T| T::from_f64(radians.to_f64() / TAU);
        let mode = |Wave { wavevector, phase, weight }: Wave<T, D>| {
            wavevector.iter().try_for_each(|&part| finite("a wavenumber", part).map(drop))?;
            let (phase, weight) = (finite("phase", phase)?, finite("weight", weight)?);
            Ok(Mode { frequency: wavevector.map(turns), turns: turns(phase), weight })
        };
        Ok(Self {
            modes: waves.into_iter().map(mode).collect::<Checked<_>>()?,
            phasor: Phasor::Doubled,
            combs: Vec::new(),
            level: None,
            far: None,
        })
    }

    pub(crate) fn guarded_by(self, combs: Vec<Comb<D>>) -> Self {
        Self { combs, ..self }
    }

    pub(crate) fn raised_by(self, level: Level) -> Self {
        Self { level: (level.mean != 0.0 || level.deviation != 0.0).then_some(level), ..self }
    }

    fn check_grid(&self, axes: [&[T]; D]) -> Checked<()> {
        self.combs.iter().try_for_each(|comb| comb.check(axes))
    }

    /// The terms, in the order in which they are summed.
    pub fn waves(&self) -> impl ExactSizeIterator<Item = Wave<T, D>> {
        let radians = |turns: T| turns * T::from_f64(TAU);
        self.modes.iter().map(move |mode| Wave {
            wavevector: mode.frequency.map(radians),
            phase: radians(mode.turns),
            weight: mode.weight,
        })
    }

    /// The real part at one point.
    pub fn sample(&self, point: [T; D], phase: T) -> T {
        self.sum(point, Shift::by(phase))
    }

    /// The real part at one point, and its exact slope along each axis.
    pub fn sample_with_gradient(&self, point: [T; D], phase: T) -> (T, [T; D]) {
        let (value, slopes) = self.sum_with_slopes(point, Shift::by(phase));
        (value, slopes.map(|slope| T::from_f64(TAU) * slope))
    }

    /// The complex value at one point.
    pub fn sample_complex(&self, point: [T; D], phase: T) -> Complex<T> {
        self.sum(point, Shift::by(phase))
    }

    /// Overwrites `values` with the field at arbitrary points, given as one slice per coordinate.
    ///
    /// # Errors
    /// If the slices differ in length. In one dimension, also as for [`fill`](Self::fill).
    pub fn sample_many<V: WaveValue<T>>(
        &self,
        points: [&[T]; D],
        phase: T,
        values: &mut [V],
    ) -> Checked<()> {
        for axis in points {
            let matches = axis.len() == values.len();
            count("the number of coordinates", axis.len(), matches, "the number of values")?;
        }
        if D == 1 {
            self.check_grid(points)?;
        }
        self.sum_many(points, Shift::by(phase), values);
        Ok(())
    }

    /// Overwrites `values` with the field on a grid, given as the coordinates along each axis.
    ///
    /// The first axis runs fastest. Each wave factors into a phasor per column and one per row, so
    /// in two or more dimensions a sample needs no cosine. For a window, pass parts of the axes.
    ///
    /// It keeps about 32 KB of tables on the stack in `f64`, or 2 KB on bare metal.
    ///
    /// # Errors
    /// If the number of values is not the product of the axes' lengths, or if these are the default waves of a
    /// `GaussianField` and do not [suit](crate::GaussianField::waves_suit) the grid.
    pub fn fill<V: WaveValue<T>>(
        &self,
        axes: [&[T]; D],
        phase: T,
        values: &mut [V],
    ) -> Checked<()> {
        let matches = product(&axes.map(<[T]>::len)) == Some(values.len());
        count("the number of values", values.len(), matches, "the product of the axes' lengths")?;
        if D == 1 {
            return self.sample_many(axes, phase, values);
        }
        if !values.is_empty() {
            self.check_grid(axes)?;
            self.sum_grid(axes, Shift::by(phase), values);
        }
        Ok(())
    }

    fn sum<V: WaveValue<T>>(&self, point: [T; D], shift: Shift<T>) -> V {
        let mut sum = [match self.far_for(singles(&point)) {
            Some(far) => far.sum(point, shift),
            None => self.sum_terms(point, shift),
        }];
        self.raise(&mut sum, shift, |_| point);
        sum[0]
    }

    /// The slopes are over 2π.
    fn sum_with_slopes(&self, point: [T; D], shift: Shift<T>) -> (T, [T; D]) {
        let (mut value, slopes) = match self.far_for(singles(&point)) {
            Some(far) => {
                let (value, slopes) =
                    far.waves.sum_terms_with_slopes(point.map(T::to_f64), shift.widened());
                (T::from_f64(value), slopes.map(T::from_f64))
            }
            None => self.sum_terms_with_slopes(point, shift),
        };
        self.raise::<T>(core::slice::from_mut(&mut value), shift, |_| point);
        (value, slopes)
    }

    fn sum_many<V: WaveValue<T>>(&self, points: [&[T]; D], shift: Shift<T>, values: &mut [V]) {
        let far = self.far_for(points);
        if !far.is_some_and(|far| far.covers(points)) {
            self.sum_terms_many(points, shift, values);
        }
        if let Some(far) = far {
            far.mend_many(points, shift, values);
        }
        self.raise(values, shift, |index| points.map(|axis| axis[index]));
    }

    /// For a grid of two or more dimensions that is not empty.
    fn sum_grid<V: WaveValue<T>>(&self, axes: [&[T]; D], shift: Shift<T>, values: &mut [V]) {
        let far = self.far_for(axes);
        if !far.is_some_and(|far| far.covers(axes)) {
            grid::fill(self, axes, shift, values);
        }
        if let Some(far) = far {
            far.mend_grid(axes, shift, values);
        }
        self.raise(values, shift, |index| grid_point(axes, index));
    }

    /// Adds the mean and the nugget. `point` takes the index of a value.
    fn raise<V: WaveValue<T>>(
        &self,
        values: &mut [V],
        shift: Shift<T>,
        point: impl Fn(usize) -> [T; D],
    ) {
        let Some(level) = self.level else { return };
        for (index, value) in values.iter_mut().enumerate() {
            let real = value.part(0) + level.at(point(index), shift.seed);
            *value = V::from_parts(|part| if part == 0 { real } else { value.part(part) });
        }
    }

    fn sum_terms_with_slopes(&self, point: [T; D], shift: Shift<T>) -> (T, [T; D]) {
        let (mut value, mut slopes) = (T::ZERO, [T::ZERO; D]);
        self.each_term(point, shift, |mode, term: Complex<T>| {
            value += term.re;
            slopes = from_fn(|axis| slopes[axis] - mode.frequency[axis] * term.im);
        });
        (value, slopes)
    }

    fn sum_terms<V: WaveValue<T>>(&self, point: [T; D], shift: Shift<T>) -> V {
        let mut sum = V::from_real(T::ZERO);
        self.each_term(point, shift, |_, term: V| sum = by_parts(sum, term, |a, b| a + b));
        sum
    }

    /// Visits the waves in order. Their terms are found a run at a time, so that they fill vectors.
    fn each_term<V: WaveValue<T>>(
        &self,
        point: [T; D],
        shift: Shift<T>,
        mut visit: impl FnMut(&Mode<T, D>, V),
    ) {
        const RUN: usize = if noise_math::SMALL_STACK { 4 } else { 64 };
        // Adding to −0 changes no bit.
        let (nothing, phasor) = (V::from_parts(|_| -T::ZERO), self.phasor);
        let (mut terms, mut shifts) = ([nothing; RUN], [T::ZERO; RUN]);
        for (run, modes) in self.modes.chunks(RUN).enumerate() {
            (0..modes.len()).for_each(|wave| shifts[wave] = shift.of(run * RUN + wave));
            vectorize(
                #[inline(always)]
                || {
                    for ((term, mode), &shift) in terms.iter_mut().zip(modes).zip(&shifts) {
                        *term = mode.add_to(phasor, nothing, point, shift);
                    }
                },
            );
            modes.iter().zip(&terms).for_each(|(mode, &term)| visit(mode, term));
        }
    }

    fn sum_terms_many<V: WaveValue<T>>(
        &self,
        points: [&[T]; D],
        shift: Shift<T>,
        values: &mut [V],
    ) {
        if const { D > 1 } {
            return batch::sum(self, points, shift, values);
        }
        for (xs, values) in points[0].chunks(BATCH).zip(values.chunks_mut(BATCH)) {
            vectorize(
                #[inline(always)]
                || self.sum_line(xs, shift, values),
            );
        }
    }

    #[inline(always)]
    fn sum_line<V: WaveValue<T>>(&self, xs: &[T], shift: Shift<T>, values: &mut [V]) {
        values.fill(V::from_real(T::ZERO));
        for (wave, &mode) in self.modes.iter().enumerate() {
            let (shift, phasor) = (shift.of(wave), self.phasor);
            for (value, &x) in values.iter_mut().zip(xs) {
                *value = mode.add_to(phasor, *value, [x; D], shift);
            }
        }
    }
}

impl<T: Real, const D: usize> Mode<T, D> {
    #[inline(always)]
    fn add_to<V: WaveValue<T>>(&self, phasor: Phasor, sum: V, point: [T; D], shift: T) -> V {
        let row = self.row_phasor(phasor, point, shift);
        if D == 1 {
            return V::from_parts(|index| {
                sum.part(index) + if index == 0 { row.re } else { row.im }
            });
        }
        add_product(sum, self.column_phasor(phasor, point[0]), row)
    }

    /// The factor that varies along the first axis, in two or more dimensions.
    #[inline(always)]
    fn column_phasor(&self, phasor: Phasor, x: T) -> Complex<T> {
        phasor.of(self.frequency[0] * x)
    }

    /// The rest of the wave, which in one dimension is all of it.
    #[inline(always)]
    fn row_phasor(&self, phasor: Phasor, point: [T; D], shift: T) -> Complex<T> {
        let mut turns = self.turns + shift;
        for axis in usize::from(D > 1)..D {
            turns += self.frequency[axis] * point[axis];
        }
        let unit = phasor.of(turns);
        Complex::new(self.weight * unit.re, self.weight * unit.im)
    }
}

#[inline(always)]
fn add_product<T: Real, V: WaveValue<T>>(sum: V, a: Complex<T>, b: Complex<T>) -> V {
    let product = [a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re];
    V::from_parts(|index| sum.part(index) + product[index])
}
