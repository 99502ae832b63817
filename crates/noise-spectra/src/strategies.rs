//! Proptest strategies for the parameters of a noise. Each mixes ordinary values with the ones
//! that tend to break things.
//!
//! ```
//! use noise_spectra::proptest::prelude::*;
//! use noise_spectra::strategies::{config, hurst_exponents};
//!
//! proptest!(config(16), |(hurst in hurst_exponents())| {
//!     let gain = 2f64.powf(-hurst);
//!     prop_assert!((0.5..=1.0).contains(&gain));
//! });
//! ```

use std::ops::RangeInclusive;

use proptest::prelude::{Just, Strategy, any, prop_oneof};
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

/// Runs the same `cases` cases every time, writes no files, and shrinks briefly, since each case
/// of a statistical test is dear. Set `PROPTEST_RNG_SEED` to try other cases.
pub fn config(cases: u32) -> Config {
    let defaults = Config::default();
    let rng_seed = match defaults.rng_seed {
        RngSeed::Random => RngSeed::Fixed(0),
        chosen => chosen,
    };
    Config { cases, rng_seed, failure_persistence: None, max_shrink_iters: 32, ..defaults }
}

/// Any seed, often a small one or one at the edge of 32 or 64 bits. Seeds do not shrink.
pub fn seeds() -> impl Strategy<Value = u64> {
    let edges = &[0, 1, 2, (1 << 32) - 1, 1 << 32, 1 << 63, u64::MAX][..];
    prop_oneof![1 => select(edges), 3 => any::<u64>()].no_shrink()
}

/// Exponents α of a density that falls as f^−α, from 0 to 2.5, often white, pink, brown or 2.5.
pub fn alphas() -> impl Strategy<Value = f64> {
    prop_oneof![1 => select(&[0.0, 1.0, 2.0, 2.5][..]), 3 => 0.0..=2.5]
}

/// Correlation times τ: often 0, otherwise from 10⁻³ to 10³ with each decade as likely.
pub fn taus() -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(0.0), 4 => log_uniform(1e-3..=1e3)]
}

/// Hurst exponents from 0 to 1, often 0, ½ or 1.
pub fn hurst_exponents() -> impl Strategy<Value = f64> {
    prop_oneof![1 => select(&[0.5, 0.0, 1.0][..]), 3 => 0.0..=1.0]
}

/// Values in `range`, with each decade as likely.
///
/// # Panics
/// Unless the range is positive, finite and in order.
#[track_caller]
pub fn log_uniform(range: RangeInclusive<f64>) -> impl Strategy<Value = f64> {
    let (low, high) = range.into_inner();
    assert!(
        0.0 < low && low <= high && high.is_finite(),
        "the range is {low} to {high}, but must be positive, finite and in order"
    );
    let (from, to) = (libm::log(low), libm::log(high));
    (0.0..=1.0).prop_map(move |share: f64| libm::exp(from + share * (to - from)).clamp(low, high))
}
