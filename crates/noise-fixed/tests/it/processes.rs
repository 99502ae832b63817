//! Audio and flicker beside their stated spectra.

use std::convert::Infallible;

use noise_fixed::prelude::*;
use noise_fixed::rand_core::{Rng, SeedableRng, TryRng};
use noise_spectra::{
    FalseAlarm, Welch, assert_density, assert_distribution, assert_within, autocorrelation, moments,
};
use rand_chacha::ChaCha8Rng;

/// For each of the under 50 checks here.
const ALARM: FalseAlarm = FalseAlarm::new(1e-6).shared_by(50);
const RATE: f64 = 48_000.0;
const COLOURS: [fn(u16) -> Audio; 3] = [Audio::white, Audio::pink, Audio::brown];

/// Gives the words of a list, and then its last for ever.
struct Words<'a>(&'a [u32]);

impl TryRng for Words<'_> {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        let word = self.0[0];
        self.0 = &self.0[usize::from(self.0.len() > 1)..];
        Ok(word)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        unreachable!("a sample takes one u32")
    }

    fn try_fill_bytes(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
        unreachable!("a sample takes one u32")
    }
}

/// The two-sided densities at 1 Hz that the manual states, for a level of 1.
const DENSITIES: [f64; 3] = [1.0 / RATE, 0.0564, 4.62];

fn check_audio(rng: &mut dyn Rng, level: u16) {
    let mut samples = vec![0; 1 << 21];
    for (exponent, colour) in COLOURS.into_iter().enumerate() {
        colour(level).fill(rng, &mut samples);
        let power = f64::from(level).powi(2);
        let stated = |frequency: f64| power * DENSITIES[exponent] / frequency.powi(exponent as i32);
        // Long segments resolve the lowest notes, and short ones average better.
        for (segment, band) in [(1 << 14, 20.0..=640.0), (1 << 10, 640.0..=20_000.0)] {
            let spectrum = Welch::new(1.0 / RATE).segment(segment).line(&samples).unwrap();
            let chance = ALARM.density_tolerance(&spectrum, band.clone()).unwrap();
            assert_density(&spectrum, band, stated, 0.2 + chance);
        }
        // Brown noise forgets in about 1000 samples.
        let variance = moments(&samples).unwrap().variance / power;
        assert_within("the power", variance, 1.0, ALARM.variance_tolerance(samples.len() / 1000));
    }
}

#[test]
fn audio_has_its_slope_and_level() {
    check_audio(&mut TinyRng::new(1), 8000);
    check_audio(&mut ChaCha8Rng::seed_from_u64(1), 100);
}

#[test]
fn a_buffer_has_the_bits_of_its_samples_and_a_new_level_scales_them() {
    for colour in COLOURS {
        let mut whole = [0; 200];
        colour(4096).fill(&mut TinyRng::new(3), &mut whole);
        let (mut audio, mut rng) = (colour(4096), TinyRng::new(3));
        assert!(whole[..100].iter().all(|&sample| sample == audio.sample(&mut rng)));
        audio.set_level(audio.level() / 2);
        assert!(whole[100..].iter().all(|&sample| (sample + 1) >> 1 == audio.sample(&mut rng)));
    }
}

#[test]
fn a_stuck_generator_clips_and_never_wraps() {
    for (word, sign) in [(0, -1), (u32::MAX, 1)] {
        for colour in COLOURS {
            let mut out = [0; 2000];
            colour(u16::MAX).fill(&mut Words(&[word]), &mut out);
            assert!(out.iter().all(|sample| sample.signum() == sign), "{word}");
            assert!(out[100].unsigned_abs() >= 32_767);
        }
        for (mean, memory) in [(i16::MIN, 1), (i16::MAX, 1), (0, 100), (0, u16::MAX)] {
            let mut flicker = Flicker::new(mean, u16::MAX, memory);
            let values: Vec<i16> =
                (0..20_000).map(|_| flicker.sample(&mut Words(&[word]))).collect();
            assert!(values.iter().all(|value| value.signum() == sign));
            assert!(values[19_999].unsigned_abs() >= 32_767);
        }
    }
}

#[test]
fn flicker_has_its_mean_deviation_and_memory() {
    for memory in [1, 2, 12, 300] {
        let (mut flicker, mut rng) = (Flicker::new(-3000, 5000, memory), TinyRng::new(8));
        let values: Vec<i16> = (0..2_000_000).map(|_| flicker.sample(&mut rng)).collect();
        let (found, lag) = (moments(&values).unwrap(), usize::from(memory));
        let independent = values.len() / (2 * lag + 1);
        assert_within("the mean", found.mean, -3000.0, ALARM.mean_tolerance(5000.0, independent));
        assert_within(
            "the variance",
            found.variance / 25e6,
            1.0,
            ALARM.variance_tolerance(independent),
        );
        let correlation = autocorrelation(&values, lag).unwrap()[lag];
        let tolerance = ALARM.correlation_tolerance(independent);
        assert_within("the correlation", correlation, (-1.0_f64).exp(), tolerance);
    }
}

/// Long memories would take too many random steps, so this follows one push as it fades.
#[test]
fn flicker_pushes_and_fades_as_the_exact_transition_does() {
    /// The word whose draw is 0. That of all ones is 2.4489 deviations.
    const STILL: u32 = 0xfff0_0000;
    for memory in [1, 3, 50, 1000, 20_000, u16::MAX] {
        let kept = (-1.0 / f64::from(memory)).exp();
        let pushes = usize::from(memory.isqrt());
        let words = [vec![u32::MAX; pushes], vec![STILL]].concat();
        let (mut flicker, mut rng, mut expected) =
            (Flicker::new(0, 8000, memory), Words(&words), 0.0);
        for step in 0..pushes + usize::from(memory) {
            let push =
                if step < pushes { 8000.0 * 2.4489 * (1.0 - kept * kept).sqrt() } else { 0.0 };
            expected = expected * kept + push;
            assert_within(
                "the value",
                flicker.sample(&mut rng).into(),
                expected,
                2.0 + 0.01 * expected,
            );
        }
    }
}

#[test]
fn the_tiny_generator_is_uniform_and_its_seeds_are_unrelated() {
    let words = |seed| {
        let mut rng = TinyRng::new(seed);
        (0..4096).map(move |_| rng.next_u32())
    };
    for shift in [0, 12, 24] {
        let parts: Vec<u32> = (0..16).flat_map(words).map(|word| word.rotate_left(shift)).collect();
        assert_distribution(&parts, |x| x / 2.0_f64.powi(32), ALARM);
        noise_spectra::assert_independent_rows(&parts, [4096, 16], 0..=256, ALARM);
    }
    let mut bytes = [0; 6];
    TinyRng::from_seed([7, 0, 0, 0]).fill_bytes(&mut bytes);
    assert_eq!(bytes, TinyRng::new(7).next_u64().to_le_bytes()[..6]);
}

#[test]
fn a_flicker_that_is_dimmed_carries_on() {
    let mut flames = [Flicker::new(9000, 4000, 30), Flicker::new(-500, 100, 30)];
    let mut rngs = [TinyRng::new(1), TinyRng::new(1)];
    let mut step = |flames: &mut [Flicker; 2]| [0, 1].map(|i| flames[i].sample(&mut rngs[i]));
    assert!((0..100).map(|_| step(&mut flames)).all(|[bright, dim]| bright != dim));
    flames[0].set_mean(-500);
    flames[0].set_deviation(100);
    assert!((0..100).map(|_| step(&mut flames)).all(|[dimmed, dim]| dimmed == dim));
}
