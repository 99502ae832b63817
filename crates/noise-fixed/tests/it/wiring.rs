//! Serpentine rows and rings.

use std::cell::RefCell;
use std::f64::consts::TAU;

use noise_fixed::prelude::*;
use noise_spectra::strategies::config;
use proptest::prelude::*;

/// Holds each point that a ring samples to a circle in `f64`.
fn check_circle(centre: [u32; 3], radius: u32, turn: u16, count: usize) {
    let points = RefCell::new(Vec::new());
    let spy = |point: [u32; 3]| {
        points.borrow_mut().push(point);
        point[0] as i16
    };
    let mut out = vec![0; count];
    spy.fill_ring(centre, radius, turn, &mut out);
    assert_eq!(points.borrow().len(), count);
    for (index, point) in points.take().into_iter().enumerate() {
        let angle = TAU * (f64::from(turn) / 65_536.0 + index as f64 / count as f64);
        for (axis, share) in [angle.cos(), angle.sin()].into_iter().enumerate() {
            let offset = f64::from(point[axis].wrapping_sub(centre[axis]).cast_signed());
            let error = offset - f64::from(radius) * share;
            assert!(error.abs() <= f64::from(radius) / 16_384.0 + 1.0, "LED {index} of {count}");
        }
        assert_eq!((point[2], out[index]), (centre[2], point[0] as i16));
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn serpentine_rows_follow_the_wire(
        origin: [u32; 3],
        step in 0..2 * CELL,
        width in prop_oneof![8 => 0..20_usize, 1 => Just(usize::MAX)],
        length in 0..200_usize,
    ) {
        let noise: &dyn Noise<3> = &Perlin::new(7).fbm().octaves(2);
        let mut out = vec![0; length];
        noise.fill_serpentine(origin, step, width, &mut out);
        let width = if width == 0 { length } else { width };
        for (index, &value) in out.iter().enumerate() {
            let (row, along) = (index / width, index % width);
            let column = if row % 2 == 0 { along } else { width - 1 - along };
            let [x, y, z] = origin;
            let point = [x.wrapping_add(step * column as u32), y.wrapping_add(step * row as u32), z];
            prop_assert_eq!(value, noise.sample(point), "LED {}", index);
        }
    }

    #[test]
    fn a_ring_lies_on_its_circle(
        centre: [u32; 3],
        radius in prop_oneof![0..4 * CELL, 0..1_u32 << 31],
        turn: u16,
        count in 0..300_usize,
    ) {
        check_circle(centre, radius, turn, count);
    }
}

#[test]
fn the_shortest_and_longest_rings_close() {
    for count in [0, 1, 2, 3, 65_535, 65_537, 1_000_003] {
        check_circle([0; 3], 1000 * CELL, 0, count);
    }
}

/// A seam in value would enlarge the first difference where the ends meet, and one in slope the second.
#[test]
fn the_ends_of_a_ring_meet_as_smoothly_as_any_two_leds() {
    const SEEDS: u32 = 200;
    for count in (3..=64).chain([93, 144, 241, 300]) {
        let (mut at_join, mut anywhere) = ([0.0; 2], [0.0; 2]);
        for seed in 0..SEEDS {
            let (mut ring, mut rng) = (vec![0; count], TinyRng::new(seed));
            let centre = [(); 3].map(|()| noise_fixed::rand_core::Rng::next_u32(&mut rng));
            Perlin::new(seed).fill_ring(centre, CELL / 2, 0, &mut ring);
            let around = |index: usize| {
                let [a, b, c] = [count - 1, 0, 1].map(|k| f64::from(ring[(index + k) % count]));
                [(b - a).abs(), (a - 2.0 * b + c).abs()]
            };
            for order in 0..2 {
                at_join[order] += around(0)[order];
                anywhere[order] +=
                    (0..count).map(|led| around(led)[order]).sum::<f64>() / count as f64;
            }
        }
        // A mean of 200 sizes has a deviation under 7%, so a false alarm in the 132 is rarer than 10⁻⁴.
        for order in 0..2 {
            let ratio = at_join[order] / anywhere[order];
            assert!(
                (ratio - 1.0).abs() < 0.35,
                "{ratio} in difference {} of {count} LEDs",
                order + 1
            );
        }
    }
}
