use noise_core::{Error, Profile, Real};
use noise_math::lanes::Lanes;

use crate::axes::check_count;
use crate::link::formulas::{band, range};
use crate::link::rule::{Lane, Partials, Pointwise, RangeUse, Rule};

/// The setting of [`posterise`](crate::Compose::posterise).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Posterise {
    pub(crate) levels: u32,
}

impl Rule<1> for Posterise {
    #[inline(always)]
    fn rule<S: Lane>(
        &self,
        [source]: &[Profile<S::Real>; 1],
    ) -> impl Fn([Lanes<S>; 1]) -> Partials<S, 1> {
        let [min, max, per_range] = range(source);
        let levels = Lanes::splat(S::Real::from_i32(self.levels as i32));
        let rise = (max - min) / (levels - Lanes::number(1.0));
        #[inline(always)]
        move |[value]| {
            (max.lesser(min + band((value - min) * per_range, levels) * rise), [Lanes::number(0.0)])
        }
    }
}

impl Pointwise<1> for Posterise {
    const RANGES: [RangeUse<Self>; 1] = [RangeUse::Read(|_| "posterise")];

    #[inline]
    fn check(&self) -> Result<(), Error> {
        Ok(check_count("levels", self.levels, 2..=65_536, "from 2 to 65536")?)
    }

    #[inline]
    fn profile<T: Real>(&self, [source]: &[Profile<T>; 1]) -> Profile<T> {
        // The end bands take what lies outside.
        source.with_bounds([source.min(), source.max()], false)
    }
}
