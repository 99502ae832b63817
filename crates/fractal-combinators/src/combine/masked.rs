//! What the links share that join two noises by a third.

use noise_basis::{Error, Layer, Noise, Profile, Real};

use crate::link::checks::range_serves;
#[cfg(feature = "_record")]
use crate::link::recorded::{Point, Recorded};
use crate::link::slices::{add_products, each};
use crate::link::{Jet, Scratch, Sites, Sources};

/// How two noises are joined by a mask.
pub(super) trait Masking<T: Real>: Copy {
    /// The link's name, if `join` reads the mask's range. If not, that is not worked out.
    const RANGE_READER: Option<&'static str>;

    /// From the first, the second and the mask to the result, and its derivatives by the mask, the
    /// first and the second.
    fn join(self, mask: &Profile<T>) -> impl Fn([T; 3]) -> [T; 4];

    /// The value of [`join`](Self::join), as steps of a shader.
    #[cfg(feature = "_record")]
    fn record(self, mask: &Profile<T>, given: Point<T, 3>) -> Recorded<T>;
}

/// Checks the mask, and its range if the rule reads that.
#[inline]
pub(super) fn check_mask<T: Real, const D: usize, R: Masking<T>>(
    _rule: R,
    mask: &impl Noise<T, D>,
    layer: &Layer<T, D>,
) -> Result<(), Error> {
    mask.check_layer(layer)?;
    R::RANGE_READER.map_or(Ok(()), |link| range_serves(link, &mask.profile()))
}

/// Joins `firsts` with the seconds, by the masks.
#[inline(always)]
fn join<const MANY: bool, T: Real>(
    rule: impl Masking<T>,
    mask: &Profile<T>,
    given: [&[T]; 2],
    firsts: &mut [T],
) {
    let join = rule.join(mask);
    each::<MANY, _, _, _>(given, [firsts], move |[b, mask], [a]| [join([a, b, mask])[0]]);
}

/// Turns the firsts and the masks into the result and its three derivatives.
#[inline(always)]
fn join_with_rates<const MANY: bool, T: Real>(
    rule: impl Masking<T>,
    mask: &Profile<T>,
    seconds: &[T],
    held: [&mut [T]; 4],
) {
    let join = rule.join(mask);
    each::<MANY, _, _, _>([seconds], held, move |[b], [a, mask, ..]| join([a, b, mask]));
}

/// Takes two slices.
#[inline(always)]
pub(super) fn values<const MANY: bool, T: Real, const D: usize, R: Masking<T>>(
    (rule, first, second, mask): (R, &impl Noise<T, D>, &impl Noise<T, D>, &impl Noise<T, D>),
    (layer, sites): (&Layer<T, D>, &Sites<'_, T, D>),
    out: &mut [T],
    mut scratch: Scratch<'_, T>,
    sources: &mut Sources<'_, '_, T, MANY>,
) {
    let ([seconds, masks], mut profile) = (scratch.take_array(), Profile::default());
    sources.values(first, layer, sites, out);
    sources.values(second, layer, sites, seconds);
    if const { R::RANGE_READER.is_some() } {
        profile = sources.values_and_profile(mask, layer, sites, masks);
    } else {
        sources.values(mask, layer, sites, masks);
    }
    join::<MANY, T>(rule, &profile, [seconds, masks], out);
}

/// Takes `2D + 4` slices.
#[inline(always)]
pub(super) fn gradients<const MANY: bool, T: Real, const D: usize, R: Masking<T>>(
    (rule, first, second, mask): (R, &impl Noise<T, D>, &impl Noise<T, D>, &impl Noise<T, D>),
    (layer, points): (&Layer<T, D>, [&[T]; D]),
    mut out: Jet<'_, T, D>,
    mut scratch: Scratch<'_, T>,
    sources: &mut Sources<'_, '_, T, MANY>,
) {
    let (mut seconds, mut masks, [own, theirs]) =
        (scratch.take_jet(), scratch.take_jet(), scratch.take_array());
    let mut profile = Profile::default();
    sources.jets(first, layer, points, &mut out);
    sources.jets(second, layer, points, &mut seconds);
    if const { R::RANGE_READER.is_some() } {
        profile = sources.jets_and_profile(mask, layer, points, &mut masks);
    } else {
        sources.jets(mask, layer, points, &mut masks);
    }
    join_with_rates::<MANY, T>(
        rule,
        &profile,
        seconds.values,
        [out.values, masks.values, own, theirs],
    );
    out.mix_slopes::<MANY>(own, &seconds, theirs);
    for axis in 0..D {
        add_products::<MANY, T>(out.slopes[axis], masks.values, masks.slopes[axis]);
    }
}

/// Implements the traits of a link with the fields `first`, `second` and `mask`, from its rule and its profile.
macro_rules! masked_link {
    ($link:ident, |$self:ident, $profiles:ident| $rule:expr, $profile:expr) => {
        impl<T: Real, const D: usize, A: Noise<T, D>, B: Noise<T, D>, M: Noise<T, D>> Link<T, D> for $link<A, B, M> {
            #[inline]
            fn buffers(&self) -> usize {
                2
            }

            #[inline(always)]
            fn values<const MANY: bool>(&$self, layer: &Layer<T, D>, sites: &Sites<'_, T, D>, out: &mut [T], scratch: Scratch<'_, T>, sources: &mut Sources<'_, '_, T, MANY>) {
                super::masked::values(($rule, &$self.first, &$self.second, &$self.mask), (layer, sites), out, scratch, sources);
            }

            #[inline(always)]
            fn profile_from(&$self, $profiles: &[Profile<T>; 3]) -> Profile<T> {
                $profile
            }

            #[cfg(feature = "_record")]
            fn record(&$self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
                let given = [$self.first.record(layer, point), $self.second.record(layer, point), $self.mask.record(layer, point)];
                $rule.record(&$self.mask.profile(), given)
            }
        }

        impl<T: Real, const D: usize, A: Noise<T, D>, B: Noise<T, D>, M: Noise<T, D>> Differentiable<T, D> for $link<A, B, M> {
            const BUFFERS: usize = 2 * D + 4;

            #[inline(always)]
            fn gradients<const MANY: bool>(&$self, layer: &Layer<T, D>, points: [&[T]; D], out: Jet<'_, T, D>, scratch: Scratch<'_, T>, sources: &mut Sources<'_, '_, T, MANY>) {
                super::masked::gradients(($rule, &$self.first, &$self.second, &$self.mask), (layer, points), out, scratch, sources);
            }
        }

        impl<T: Real, const D: usize, A, B, M> Noise<T, D> for $link<A, B, M>
        where
            A: Noise<T, D> + Source,
            B: Noise<T, D> + Source,
            M: Noise<T, D> + Source,
        {
            hooks!(D: values gradients);

            #[inline]
            fn check_layer(&$self, layer: &Layer<T, D>) -> Result<(), Error> {
                $self.first.check_layer(layer)?;
                $self.second.check_layer(layer)?;
                super::masked::check_mask($rule, &$self.mask, layer)
            }

            #[inline]
            fn profile(&self) -> Profile<T> {
                Link::<T, D>::profile_from(self, &[self.first.profile(), self.second.profile(), self.mask.profile()])
            }
        }
    };
}
pub(super) use masked_link;
