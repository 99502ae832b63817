mod grid;
mod spectrum;

use alloc::vec::Vec;
use core::f64::consts::TAU;

use noise_math::check::{Checked, count, product};
use noise_math::{Real, cos_turns, sin_turns, vectorize};
use num_complex::Complex;

use crate::Element;
pub use spectrum::{RandomFourier, SpectralShells};

/// Points summed at a time. It sets the speed, never a result.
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

/// A wave with its angles in turns.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Mode<T, const D: usize> {
    frequency: [T; D],
    turns: T,
    weight: T,
}

/// A random field in `D` dimensions: Σ wₘ·exp(i(kₘ·x + φₘ + phase)), with Σ wₘ² = 1.
///
/// [`RandomFourier`] and [`SpectralShells`] draw one. Its real part has standard deviation 1/√2.
/// `phase` turns all the waves together; pass ωt to animate them. A point has the same bits from
/// [`sample`](Self::sample), [`sample_many`](Self::sample_many) and [`fill`](Self::fill), none of
/// which allocates.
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
#[derive(Clone, Debug, PartialEq)]
pub struct PlaneWaves<T, const D: usize> {
    modes: Vec<Mode<T, D>>,
}

impl<T: Real, const D: usize> PlaneWaves<T, D> {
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
        self.sum(point, phase)
    }

    /// The complex value at one point.
    pub fn sample_complex(&self, point: [T; D], phase: T) -> Complex<T> {
        self.sum(point, phase)
    }

    /// Overwrites `values` with the field at arbitrary points, given as one slice per coordinate.
    ///
    /// # Errors
    /// If the slices differ in length.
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
        let shift = to_turns(phase);
        for (index, values) in values.chunks_mut(BATCH).enumerate() {
            let points = points.map(|axis| &axis[index * BATCH..]);
            vectorize(
                #[inline(always)]
                || self.sum_batch(points, shift, values),
            );
        }
        Ok(())
    }

    /// Overwrites `values` with the field on a grid, given as the coordinates along each axis.
    ///
    /// The first axis runs fastest. Each wave factors into a phasor per column and one per row, so
    /// in two or more dimensions a sample needs no cosine. For a window, pass parts of the axes.
    ///
    /// # Errors
    /// If the number of values is not the product of the axes' lengths.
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
            grid::fill(&self.modes, axes, to_turns(phase), values);
        }
        Ok(())
    }

    fn sum<V: WaveValue<T>>(&self, point: [T; D], phase: T) -> V {
        let shift = to_turns(phase);
        vectorize(
            #[inline(always)]
            || {
                let mut sum = V::from_real(T::ZERO);
                for mode in &self.modes {
                    sum = mode.add_to(sum, point, shift);
                }
                sum
            },
        )
    }

    #[inline(always)]
    fn sum_batch<V: WaveValue<T>>(&self, mut points: [&[T]; D], shift: T, values: &mut [V]) {
        for axis in &mut points {
            *axis = &axis[..values.len()];
        }
        values.fill(V::from_real(T::ZERO));
        for &mode in &self.modes {
            for index in 0..values.len() {
                let mut point = [T::ZERO; D];
                for axis in 0..D {
                    point[axis] = points[axis][index];
                }
                values[index] = mode.add_to(values[index], point, shift);
            }
        }
    }
}

impl<T: Real, const D: usize> Mode<T, D> {
    #[inline(always)]
    fn add_to<V: WaveValue<T>>(&self, sum: V, point: [T; D], shift: T) -> V {
        let row = self.row_phasor(point, shift);
        if D == 1 {
            return V::from_parts(|index| {
                sum.part(index) + if index == 0 { row.re } else { row.im }
            });
        }
        add_product(sum, self.column_phasor(point[0]), row)
    }

    /// The factor that varies along the first axis, in two or more dimensions.
    #[inline(always)]
    fn column_phasor(&self, x: T) -> Complex<T> {
        let turns = self.frequency[0] * x;
        Complex::new(cos_turns(turns), sin_turns(turns))
    }

    /// The rest of the wave, which in one dimension is all of it.
    #[inline(always)]
    fn row_phasor(&self, point: [T; D], shift: T) -> Complex<T> {
        let mut turns = self.turns + shift;
        for axis in usize::from(D > 1)..D {
            turns += self.frequency[axis] * point[axis];
        }
        Complex::new(self.weight * cos_turns(turns), self.weight * sin_turns(turns))
    }
}

#[inline(always)]
fn add_product<T: Real, V: WaveValue<T>>(sum: V, a: Complex<T>, b: Complex<T>) -> V {
    let product = [a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re];
    V::from_parts(|index| sum.part(index) + product[index])
}

/// An angle in turns, less whole turns, so that a late time does not coarsen the pattern.
fn to_turns<T: Real>(radians: T) -> T {
    let turns = radians * T::from_f64(1.0 / TAU);
    turns - turns.round_ties_even_scalar()
}
