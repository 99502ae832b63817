//! Carrying through a chain what is certain of a noise whose range is only assumed.

use noise_basis::{Profile, Real};

/// The profile that `rule` gives, with the bounds that follow from those of the sources.
#[inline(always)]
pub(crate) fn derived<T: Real, const N: usize>(
    sources: [&Profile<T>; N],
    rule: impl Fn([&Profile<T>; N]) -> Profile<T>,
) -> Profile<T> {
    let profile = rule(sources);
    if sources.iter().all(|source| source.is_known()) {
        profile
    } else {
        bounded(profile, sources, &rule)
    }
}

#[cold]
#[inline(never)]
fn bounded<T: Real, const N: usize>(
    profile: Profile<T>,
    sources: [&Profile<T>; N],
    rule: &dyn Fn([&Profile<T>; N]) -> Profile<T>,
) -> Profile<T> {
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
    profile.with_bounds(
        bounds,
        profile.is_guessed() || sources.iter().any(|source| source.is_guessed()),
    )
}

/// The profile of a derivative or a curl, whose range can be anything.
#[inline]
pub(crate) fn of_slope<T: Real>() -> Profile<T> {
    Profile::default().with_bounds([-T::INFINITY, T::INFINITY], true)
}
