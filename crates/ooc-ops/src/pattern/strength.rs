//! How large a pattern's values are, by which to tell whether a field can hold them.

use fractal_combinators::basis::Noise;
use noise_math::Real;

use super::mapping::Mapping;
use super::source::Source;

/// About the rms of every built-in pattern, as a share of its amplitude.
pub(super) const USUAL: f64 = 0.5;
/// A chain is measured on so many columns and rows.
const SIDE: usize = 4;

/// The typical size of a chain of the user's.
///
/// A chain may be faint in this window or at this time, so its range counts. A closure may leave its
/// range, and a derivative has none, so samples from the whole field count too.
pub(super) fn of_chain<T: Real>(source: &Source<T>, mapping: &Mapping<T>, time: f64) -> f64 {
    let Source::PlaneNoise(noise, _) = source else { return USUAL };
    let [xs, ys] = mapping.across_field::<SIDE>(time);
    let (profile, mut samples) = (noise.profile(), [T::ZERO; SIDE * SIDE]);
    source.sample_box(mapping, [&xs, &ys], T::ZERO, &mut samples);
    let sizes = samples.into_iter().chain([profile.min(), profile.max()]);
    USUAL
        * sizes
            .filter(|size| size.is_finite())
            .fold(0.0, |most, size| size.to_f64().abs().max(most))
}
