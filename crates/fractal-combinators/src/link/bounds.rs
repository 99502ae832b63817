//! Carrying through a chain what is certain of a noise whose range is only assumed.

use noise_core::{Profile, Real};

/// The profile that `rule` gives, with the bounds that follow from those of the sources.
#[inline(always)]
pub(crate) fn derived<T: Real, const N: usize>(
    sources: [&Profile<T>; N],
    rule: impl Fn([&Profile<T>; N]) -> Profile<T>,
) -> Profile<T> {
    if sources.iter().all(|source| source.is_known()) {
        rule(sources)
    } else {
        bounded(sources, &rule)
    }
}

#[cold]
#[inline(never)]
fn bounded<T: Real, const N: usize>(
    sources: [&Profile<T>; N],
    rule: &dyn Fn([&Profile<T>; N]) -> Profile<T>,
) -> Profile<T> {
    let profile = rule(sources.map(|source| source.assumed()).each_ref());
    let widest = sources.map(|source| {
        let [min, max] = source.bounds();
        Profile::uniform(min, max).with_moments(
            source.mean(),
            source.deviation(),
            source.mean_deviation(),
        )
    });
    // A rule for two noises could lose an infinite end by multiplying it by 0.
    let is_finite = |source: &Profile<T>| source.min().is_finite() && source.max().is_finite();
    let limits = (N == 1 || widest.iter().all(is_finite)).then(|| rule(widest.each_ref()));
    let bounds = limits.map_or([-T::INFINITY, T::INFINITY], |all| all.bounds());
    let any = |is: fn(&Profile<T>) -> bool| is(&profile) || sources.into_iter().any(is);
    profile.with_bounds(bounds, any(Profile::is_guessed)).lacking_range(any(Profile::lacks_range))
}

/// The profile of a derivative or a curl, whose range can be anything.
#[inline]
pub(crate) fn of_slope<T: Real>() -> Profile<T> {
    Profile::default()
        .with_bounds([-T::INFINITY, T::INFINITY], true)
        .lacking_range(true)
        .with_poles(false)
}

/// Whether a value within the true bounds can be 0.
#[inline]
pub(crate) fn may_be_zero<T: Real>(profile: &Profile<T>) -> bool {
    let [min, max] = profile.bounds();
    min <= T::ZERO && max >= T::ZERO
}
