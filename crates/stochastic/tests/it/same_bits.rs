//! A result depends on neither the split of the work nor the instruction set.

use std::fmt::Debug;

use noise_math::Level;
use noise_spectra::strategies::{config, seeds};
use proptest::proptest;
use stochastic::{
    BlurredTurbulence, ColouredNoise, Complex, Draws, Element, Law, OrnsteinUhlenbeck, Real,
    WhiteNoise, normal,
};

use crate::{normals, rng};

/// Three steps of every process in turn, on one piece of a field.
fn evolve<T: Real, E: Element<T>>(seed: u64, offset: u64, values: &mut [E]) {
    let (half, dt) = (T::HALF, T::from_f64(0.01));
    let ou = OrnsteinUhlenbeck::new(half, half, half).unwrap().transition(dt).unwrap();
    let pink = ColouredNoise::new(half, T::ONE).unwrap().tau(half).unwrap();
    let pink = pink.narrow_band().at_rest().transition(dt).unwrap();
    let mut state = vec![T::ZERO; size_of_val(values) / size_of::<T>() * pink.state_len()];
    for step in 0..3 {
        let draws = |process| Draws::new(seed ^ process, step).offset(offset);
        WhiteNoise::new(half, half).unwrap().add(draws(0), values);
        ou.advance(draws(1), values);
        pink.add(draws(2), &mut state, values).unwrap();
        pink.multiply(Law::Ito, draws(3), &mut state, values).unwrap();
    }
}

fn check_split<T: Real, E: Element<T> + PartialEq + Debug>(
    start: E,
    seed: u64,
    first: u64,
    piece: usize,
) {
    let (mut whole, mut pieces) = (vec![start; 700], vec![start; 700]);
    evolve(seed, first, &mut whole);
    for (index, values) in pieces.chunks_mut(piece).enumerate() {
        evolve(seed, first + (index * piece) as u64, values);
    }
    assert_eq!(whole, pieces);
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn pieces_equal_the_whole(seed in seeds(), first in seeds(), piece in 1..300_usize) {
        let first = first.min(u64::MAX - 700);
        check_split::<f32, _>(1.0_f32, seed, first, piece);
        check_split::<f64, _>(1.0_f64, seed, first, piece);
        check_split::<f64, _>(Complex::new(1.0, 2.0), seed, first, piece);
        check_split::<f32, _>([1.0; 3], seed, first, piece);
    }
}

#[test]
fn parts_take_consecutive_draws() {
    let mut values = [[0.0_f64; 15]; 40];
    Draws::new(1, 2).offset(9).fill_normal(&mut values);
    assert_eq!(values.as_flattened(), normals::<f64>(Draws::new(1, 2).offset(135), 600));
}

/// A hash of the output of everything that needs no allocator.
fn fingerprint<T: Real>() -> u64 {
    let mut field = vec![Complex::new(T::ONE, T::HALF); 333];
    evolve::<T, _>(1, 77, &mut field);
    let ou = OrnsteinUhlenbeck::new(T::HALF, T::ONE, T::ONE).unwrap().transition(T::ONE).unwrap();
    ou.advance_polar(Draws::new(2, 0), &mut field);
    let [mut image, mut scratch] = [(); 2].map(|()| vec![T::ZERO; 150 * 37]);
    BlurredTurbulence::new().radius(4.0).fill(3, [150, 37], &mut image, &mut scratch).unwrap();
    let mut channel =
        ColouredNoise::new(T::ONE, T::HALF).unwrap().narrow_band().channel(T::ONE).unwrap();
    channel.settle(&mut rng(4));
    image.extend([channel.sample(&mut rng(5)), normal(&mut rng(6))]);
    hash(field.iter().flat_map(|z| [z.re, z.im]).chain(image))
}

fn hash<T: Real>(values: impl IntoIterator<Item = T>) -> u64 {
    values.into_iter().fold(0, |hash, x| noise_math::derive_seed(hash, x.to_f64().to_bits()))
}

#[test]
fn processes_keep_their_bits_at_every_level() {
    for level in Level::available() {
        let found = level.force(|| [fingerprint::<f32>(), fingerprint::<f64>()]);
        assert_eq!(found, Some([0x60a88510de4e96ef, 0x2a1fd1b516d528d8]), "{level:?}");
    }
}

#[cfg(feature = "alloc")]
#[test]
fn waves_keep_their_bits_at_every_level() {
    fn fingerprint<T: Real>() -> u64 {
        let axis: Vec<T> = (-20..21).map(T::from_i32).collect();
        let mut values = vec![T::ZERO; 42 * 41];
        let (line, plane) = values.split_at_mut(41);
        let profile = stochastic::RandomFourier::new(0.1, 2.0).slope(1.0).profile(1).unwrap();
        profile.fill::<T>([&axis], T::ONE, line).unwrap();
        let shells = stochastic::SpectralShells::new(0.1, 2.0).isotropic(2).unwrap();
        shells.fill::<T>([&axis, &axis], T::ONE, plane).unwrap();
        hash(values)
    }
    for level in Level::available() {
        let found = level.force(|| [fingerprint::<f32>(), fingerprint::<f64>()]);
        assert_eq!(found, Some([0x5751f3ed6ae007c4, 0xd353591ee9f3e0c3]), "{level:?}");
    }
}
