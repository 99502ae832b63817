use noise_core::{Profile, Real};

use crate::link::Probe;
use crate::link::rule::{Evaluate, Pointwise, RangeUse};
use crate::link::slices::apply;

/// The closure of [`map`](crate::Compose::map).
#[derive(Clone, Copy)]
pub struct Function<F>(pub(crate) F);

impl<F> core::fmt::Debug for Function<F> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Function").finish_non_exhaustive()
    }
}

impl<F> Pointwise<1> for Function<F> {
    const RANGES: [RangeUse<Self>; 1] = [RangeUse::Probed];

    #[inline]
    fn profile<T: Real>(&self, _: &[Profile<T>; 1]) -> Profile<T> {
        Profile::default()
    }
}

impl<T: Real, F: Fn(T) -> T> Evaluate<T, 1> for Function<F> {
    #[inline(always)]
    fn values<const MANY: bool>(&self, _: &[Profile<T>; 1], [values]: [&mut [T]; 1]) {
        apply::<MANY, T>(values, |value| if value.is_nan() { value } else { (self.0)(value) });
    }

    #[inline(always)]
    fn partials<const MANY: bool>(
        &self,
        profiles: &[Profile<T>; 1],
        [operand]: [&mut [T]; 1],
        out: &mut [T],
    ) {
        let source = profiles[0].assumed();
        let (bounds, span) = (source.bounds(), source.max().greater(-source.min()));
        out.copy_from_slice(operand);
        apply::<MANY, T>(operand, move |at| {
            Probe { at, bounds, span: span.greater(at.abs()) }.slope(&self.0)
        });
        self.values::<MANY>(profiles, [out]);
    }
}
