//! The plan for a grid of a user's spectrum.
//!
//! Each frequency of an array gets the variance that lies nearest to it. Where that is not the spectrum's field,
//! what is too fine is folded in, what is too long becomes [`LongWaves`], and the array grows to resolve the rest.

use alloc::vec::Vec;

use noise_math::Real;
use noise_math::array::from_fn;
use noise_math::check::{Checked, product, require};

use super::Model;
use super::axes::square;
use super::cells::{Cells, Density};
use super::grid::{Embedding, ModelPlan, in_space, padded};
use super::long_waves::LongWaves;
use super::polyline::Polyline;
use super::spectrum::Spectrum;
use super::variogram::Variogram;
use crate::circulant::{Circulant, Powers, signed};
use crate::memory::filled;

/// The least tolerances, as shares of the variance and of the variogram.
const TOLERANCES: [f64; 2] = [0.02, 0.05];
/// A plan that is improved at all is improved to this share of the tolerances, while its array is small.
const AIM: f64 = 0.4;
const SMALL: usize = 1 << 22;
/// The cycles along the grid's longest side over which the array takes over from the long waves.
const CROSSOVER: [f64; 2] = [1.0, 3.0];

struct Planner<'a, const D: usize> {
    model: &'a Model<D>,
    size: [usize; D],
    step: [f64; D],
    variogram: Variogram<D>,
}

struct Attempt<T, const D: usize> {
    plan: ModelPlan<T, D>,
    /// Of the variance, and of the variogram.
    errors: [f64; 2],
}

impl<const D: usize> Model<D> {
    pub(super) fn plan_spectrum<T: Real>(
        &self,
        Spectrum { line, table }: &Spectrum,
        size: [usize; D],
        step: [f64; D],
        Embedding { is_padded, tolerance, most_points, .. }: Embedding,
    ) -> Checked<ModelPlan<T, D>> {
        let mut period =
            if is_padded { size.map(|side| padded(side, f64::MAX, 0.0)) } else { size };
        self.period(period)?;
        // A tile has a variogram of its own.
        let variogram = if is_padded {
            Variogram::new(line, &self.axes, size, step)
        } else {
            Variogram::default()
        };
        let planner = Planner { model: self, size, step, variogram };
        let is_within = |share: f64, errors: [f64; 2]| {
            (0..2).all(|kind| errors[kind] <= share * TOLERANCES[kind].max(tolerance))
        };

        let density = table.as_ref().map_or(line as &dyn Density, |table| table);
        let cells = Cells::new(density, &self.axes, period, step);
        let Attempt { plan, errors } = planner.attempt::<T>(cells, 0.0, &LongWaves::default())?;
        let kept = plan.circulant.variance;
        let allowed = "above 0: the spectrum must reach below half a cycle a step";
        require("the variance on this grid", kept, kept > 0.0, allowed)?;
        if is_within(1.0, errors) {
            return Ok(plan);
        }
        drop(plan);

        let (long_waves, rest) = planner.take_long_waves(line);
        loop {
            let Attempt { plan, errors } = planner.folded(&rest, period, &long_waves)?;
            let larger = planner.grown(period);
            let points = product(&larger).unwrap_or(usize::MAX);
            let can_grow = is_padded && larger != period && points <= most_points;
            if is_within(if can_grow && points <= SMALL { AIM } else { 1.0 }, errors) {
                return Ok(ModelPlan { folded: (1.0 - kept).max(0.0), ..plan });
            }
            require("the error of the nearest embedding", plan.error, can_grow, TOO_NARROW)?;
            period = larger;
        }
    }
}

const TOO_NARROW: &str = "within the tolerance: this spectrum has detail too narrow for any array that is \
    allowed. Make the grid smaller, raise the tolerance, or draw waves";

impl<const D: usize> Planner<'_, D> {
    /// The length of so many samples along an axis, in the model's units.
    fn length(&self, axis: usize, samples: usize) -> f64 {
        samples as f64 * self.step[axis] / self.model.axes.extents()[axis]
    }

    fn take_long_waves(&self, line: &Polyline) -> (LongWaves<D>, Polyline) {
        if self.variogram.is_empty() {
            return (LongWaves::default(), line.clone());
        }
        let sides: [f64; D] = from_fn(|axis| {
            let lag =
                |part: usize| f64::from(part == axis) * self.size[axis] as f64 * self.step[axis];
            libm::sqrt(square(self.model.axes.reduce(from_fn(lag))))
        });
        let longest = sides.into_iter().fold(0.0, f64::max);
        let [long, rest] = line.split(CROSSOVER.map(|cycles| cycles / longest));
        (LongWaves::new(&long, &self.model.axes, self.step, libm::sqrt(square(sides))), rest)
    }

    /// A period whose shortest side, in the model's units, is twice as long.
    fn grown(&self, period: [usize; D]) -> [usize; D] {
        let axes = (0..D).filter(|&axis| self.size[axis] > 1);
        let shortest = axes.map(|axis| self.length(axis, period[axis])).fold(f64::MAX, f64::min);
        from_fn(|axis| {
            let least = libm::round(2.0 * shortest / self.length(axis, 1)).max(period[axis] as f64);
            padded(self.size[axis], f64::MAX, least)
        })
    }

    /// An attempt in which the frequencies beyond half a cycle a step appear as their aliases.
    fn folded<T: Real>(
        &self,
        line: &Polyline,
        period: [usize; D],
        long_waves: &LongWaves<D>,
    ) -> Checked<Attempt<T, D>> {
        let (axes, points) =
            (&self.model.axes, period.iter().map(|&side| side as f64).product::<f64>());
        let aliases = |radius: f64| -> [f64; D] {
            from_fn(|axis| {
                libm::ceil(radius * axes.frequency_extents()[axis] * self.step[axis] - 0.500_001)
            })
        };
        let count =
            |radius: f64| aliases(radius).iter().map(|each| 2.0 * each + 1.0).product::<f64>();
        let (top, most) =
            (line.band()[1], (SMALL as f64 / points).clamp([3.0, 9.0, 27.0][D - 1], 4096.0));
        let mut radius = top;
        while count(radius) > most {
            radius *= 0.9;
        }
        // So far out, aliases fall evenly on all frequencies.
        let [near, far] =
            line.split(if radius < top { [0.5 * radius, radius] } else { [top, 2.0 * top] });
        let cells = Cells::new(&near, axes, period, self.step).with_aliases(aliases(radius));
        self.attempt(cells, far.variance() / points, long_waves)
    }

    /// Each frequency gets the variance of its cell, and `white` more.
    fn attempt<T: Real>(
        &self,
        mut cells: Cells<'_, D>,
        white: f64,
        long_waves: &LongWaves<D>,
    ) -> Checked<Attempt<T, D>> {
        let (period, sides) = (self.model.period(cells.period)?, in_space(cells.period));
        let wrap = |at: [f64; 3]| -> [usize; 3] {
            from_fn(|axis| {
                (at[axis] + if at[axis] < 0.0 { sides[axis] as f64 } else { 0.0 }) as usize
            })
        };
        let half = sides[0] / 2 + 1;
        let place = |[x, y, z]: [usize; 3]| (z * sides[1] + y) * half + x.min(sides[0] - x);
        let is_judged = !self.variogram.is_empty();
        let mut powers =
            if is_judged { filled(half * sides[1] * sides[2], 0.0)? } else { Vec::new() };
        // Behind a pointer, so that every dimension shares one plan's code.
        let power: &mut dyn FnMut([usize; 3]) -> f64 = &mut |index| {
            let cycles = signed(index, sides);
            let power = cells.power(from_fn(|axis| cycles[axis])) + white;
            if is_judged {
                powers[place(index)] = power;
            }
            power
        };
        let circulant = Circulant::new(period, in_space(self.size), power)?;

        let mut errors = [(1.0 - circulant.variance - long_waves.variance()).abs(), 0.0];
        if is_judged {
            // A constant adds nothing to a variogram but rounding.
            powers[0] = 0.0;
            let power: &mut dyn FnMut([f64; 3]) -> f64 = &mut |cycles| powers[place(wrap(cycles))];
            let (transform, points) = (Powers::of(period, power)?, sides.iter().product::<usize>());
            let covariance = |lag: [f64; 3]| points as f64 * transform.at(wrap(lag));
            let (variance, is_even) = (covariance([0.0; 3]), self.model.axes.is_even());
            errors[1] = self.variogram.error(1e-14 * variance, |lag| {
                let [x, y, z] = from_fn(|axis| lag.get(axis).copied().unwrap_or(0.0));
                let lag_kept = [x, if is_even { y.abs() } else { y }, z];
                variance - covariance(lag_kept) + long_waves.variogram(lag)
            });
        }
        let errors = errors.map(|error| error.min(1.0));
        let plan = ModelPlan {
            long_waves: long_waves.clone(),
            ..self.model.plan(cells.period, errors[0].max(errors[1]), circulant)
        };
        Ok(Attempt { plan, errors })
    }
}
