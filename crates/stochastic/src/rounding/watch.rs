//! Whether a caller's own values can hold the steps that they are given.
//!
//! It reads a few values spread over the slice, so its cost does not grow with the slice.

use noise_math::Real;
use noise_math::check::{Checked, require};

use super::{FEWEST_GAPS, refusal};
use crate::Element;

/// A change that repeats is rounded the same way each time. At this many gaps that is off by 2%, rms.
const FEWEST_STEADY_GAPS: f64 = 16.0;
/// A pull of this many gaps soon takes a value to another level, where the noise that it missed is forgotten.
const SWIFT_GAPS: f64 = 4096.0;
/// A value within this many gaps of its mean has arrived.
const ARRIVED_GAPS: f64 = 32.0;
/// From here up a value is taken to mark a place with no data, as 10²⁰ and netCDF's 10³⁷ do.
const NO_DATA: f64 = 1e19;
/// In `f64`, a step under this is taken for what rounding left of a zero, such as cos(π/2).
const RESIDUE: f64 = 1e-14;
/// No value of a step is this many times its typical size.
const RAREST: f64 = 64.0;
/// The values that are read at each step, and those that are read before a refusal.
const GLANCE: usize = 32;
const SCRUTINY: usize = 4096;

/// What a step does to each part of a value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum Increment {
    /// Adds noise of this standard deviation.
    Noise(f64),
    /// Multiplies by the exponential of noise of this standard deviation.
    Factor(f64),
    /// Adds about this much, which is the same from step to step or changes slowly.
    Steady(f64),
    /// Covers a `share` of the way to `mean`, and adds noise of the standard deviation `spread`.
    Reverting { mean: f64, share: f64, spread: f64 },
}

impl Increment {
    /// Refuses a step whose larger values would overflow by themselves.
    fn check_size<T: Real>(self) -> Checked<()> {
        let (Self::Noise(size) | Self::Steady(size) | Self::Reverting { spread: size, .. }) = self
        else {
            return Ok(());
        };
        let fits = T::from_f64(size * RAREST).is_finite();
        let allowed =
            if T::IS_DOUBLE { "under 2e306" } else { "under 5e36 in f32, so lessen it or use f64" };
        require("the typical size of a step", size, fits, allowed).map(drop)
    }
}

/// Tells a run that rounding spoils from one in which a step is now and then too small to matter.
///
/// A step is lost if a tenth of the values cannot hold it. Lost steps pass until they add up to half of the
/// largest that was held. So a first step is refused at once, and a very short one later on is not.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RoundingWatch {
    /// How much may be lost: a variance for noise, and otherwise a distance.
    pub allowance: f64,
    /// How much has been.
    pub lost: f64,
}

impl RoundingWatch {
    /// Judges a first step of `values`.
    pub(crate) fn check<T: Real, E: Element<T>>(increment: Increment, values: &[E]) -> Checked<()> {
        Self::after(None, increment, values).map(drop)
    }

    /// The watch after a step of `values`, where `before` is `None` at the first.
    ///
    /// # Errors
    /// If rounding would spoil the run, or the step would overflow.
    pub fn after<T: Real, E: Element<T>>(
        before: Option<Self>,
        increment: Increment,
        values: &[E],
    ) -> Checked<Self> {
        Self::after_reading(before, increment, values.len(), |index| values[index])
    }

    /// The same, for `count` values that `read` gives by their index.
    pub(crate) fn after_reading<T: Real, E: Element<T>>(
        before: Option<Self>,
        increment: Increment,
        count: usize,
        read: impl Fn(usize) -> E,
    ) -> Checked<Self> {
        increment.check_size::<T>()?;
        // With no wider float to turn to, a run that has begun goes on, even if it grows without end.
        if let (true, Some(watch)) = (T::IS_DOUBLE, before) {
            return Ok(watch);
        }
        let (watch, parts) = (before.unwrap_or_default(), Probes { count, read });
        let is_faint = |spread: f64, x: f64| spread < FEWEST_GAPS * gap::<T>(x);
        let (spread, is_lost) = match increment {
            Increment::Steady(size) => {
                let is_lost = parts.lose(|x| size < FEWEST_STEADY_GAPS * gap::<T>(x));
                return watch.counted::<T>("the change in a step", size, size, is_lost);
            }
            Increment::Reverting { mean, share, spread: 0.0 } => {
                let farthest = parts.farthest(mean, before.map_or(SCRUTINY, |_| GLANCE));
                return watch.relaxed::<T>(before.is_none(), share, mean, farthest);
            }
            Increment::Reverting { mean, share, spread } => {
                let lingers = |x: f64| share * (x - mean).abs() < SWIFT_GAPS * gap::<T>(x);
                (spread, parts.lose(|x| is_faint(spread, x) && lingers(x)))
            }
            Increment::Noise(spread) => (spread, parts.lose(|x| is_faint(spread, x))),
            Increment::Factor(spread) => (spread, is_faint(spread, 1.0)),
        };
        watch.counted::<T>("the noise in a step", spread, spread * spread, is_lost)
    }

    /// Enters a step of this `size`, which adds `amount` to what piles up over a run.
    fn counted<T: Real>(
        self,
        name: &'static str,
        size: f64,
        amount: f64,
        is_lost: bool,
    ) -> Checked<Self> {
        if is_nothing::<T>(size) {
            Ok(self)
        } else if !is_lost {
            Ok(Self { allowance: self.allowance.max(0.5 * amount), lost: 0.0 })
        } else if self.lost + amount < self.allowance {
            Ok(Self { lost: self.lost + amount, ..self })
        } else {
            Err(refusal::<T>(name, size))
        }
    }

    /// Enters a step with no noise. Each such run ends in steps that are too small, so what counts is how far
    /// short of the mean they leave the `farthest` value, beside the longest way that any had to go.
    fn relaxed<T: Real>(
        self,
        is_first: bool,
        share: f64,
        mean: f64,
        farthest: f64,
    ) -> Checked<Self> {
        let (distance, gap) = ((farthest - mean).abs(), gap::<T>(farthest));
        let allowance = self.allowance.max(distance * 0.5 / FEWEST_STEADY_GAPS);
        let rounding = (share * distance).min(0.5 * gap);
        let lost = self.lost * (1.0 - share) + rounding;
        // A first step is taken to stand for all that follow, so that nothing is changed before a refusal.
        let shortfall = if is_first { rounding / share } else { lost };
        if shortfall > allowance.max(ARRIVED_GAPS * gap) && !is_nothing::<T>(share * distance) {
            return Err(refusal::<T>("the change in a step", share * distance));
        }
        Ok(Self { allowance, lost })
    }
}

fn is_nothing<T: Real>(size: f64) -> bool {
    size == 0.0 || (T::IS_DOUBLE && size < RESIDUE)
}

/// The distance from `level` to the next `T` of greater size.
fn gap<T: Real>(level: f64) -> f64 {
    f64::from_bits(level.to_bits() & f64::INFINITY.to_bits()) * T::EPSILON.to_f64()
}

struct Probes<Read> {
    count: usize,
    read: Read,
}

impl<Read> Probes<Read> {
    /// At most `most` values, placed by the golden ratio so that they follow no row or column.
    fn values<E>(&self, most: usize) -> impl Iterator<Item = E>
    where
        Read: Fn(usize) -> E,
    {
        (0..most.min(self.count)).map(move |probe| {
            let share = (probe as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            let spread_out = ((u128::from(share) * self.count as u128) >> 64) as usize;
            (self.read)(if self.count <= most { probe } else { spread_out })
        })
    }

    /// Whether over a tenth of the values have a part that `loses` the step.
    fn lose<T: Real, E: Element<T>>(&self, loses: impl Fn(f64) -> bool) -> bool
    where
        Read: Fn(usize) -> E,
    {
        let is_lost = |value: E| parts(value).any(|x| x.is_finite() && loses(x));
        if !self.values(GLANCE).any(is_lost) {
            return false;
        }
        let tally = |most| {
            let data = self.values(most).filter(|&value| parts(value).all(|x| x.abs() < NO_DATA));
            data.fold([0, 0], |[all, lost], value| [all + 1, lost + u32::from(is_lost(value))])
        };
        let [all, lost] = match tally(GLANCE) {
            [all, 0] if all > 0 => return false,
            _ => tally(SCRUTINY),
        };
        // If every value is that large, none is a mark.
        all == 0 || 10 * lost > all
    }

    /// The part that is farthest from `mean`, among at most `most` values.
    fn farthest<T: Real, E: Element<T>>(&self, mean: f64, most: usize) -> f64
    where
        Read: Fn(usize) -> E,
    {
        let data = self.values(most).flat_map(parts).filter(|x| (x - mean).abs() < NO_DATA);
        data.fold(mean, |far, x| if (x - mean).abs() > (far - mean).abs() { x } else { far })
    }
}

fn parts<T: Real, E: Element<T>>(value: E) -> impl Iterator<Item = f64> {
    (0..E::PARTS).map(move |index| value.part(index).to_f64())
}
