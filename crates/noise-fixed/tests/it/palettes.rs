//! Palettes beside straight lines in `f64`.

use std::panic::catch_unwind;

use noise_fixed::prelude::*;
use noise_spectra::strategies::config;
use proptest::prelude::*;

fn exact(stops: &[(u8, [u8; 3])], place: f64, channel: usize) -> f64 {
    let stop = |index: usize| [stops[index].0, stops[index].1[channel]].map(f64::from);
    match stops.iter().position(|&(at, _)| f64::from(at) > place) {
        Some(0) => stop(0)[1],
        Some(next) => {
            let ([start, from], [end, to]) = (stop(next - 1), stop(next));
            from + (to - from) * (place - start) / (end - start)
        }
        None => stop(stops.len() - 1)[1],
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn colours_lie_between_their_stops(
        mut stops in prop::collection::vec((prop_oneof![0..4_u8, 252_u8.., any::<u8>()], any::<[u8; 3]>()), 1..=16),
    ) {
        stops.sort_by_key(|&(place, _)| place);
        let palette = Palette::new(&stops);
        for value in (i16::MIN..=i16::MAX).step_by(51) {
            let place = (f64::from(value) + 32_768.0) / 257.0;
            for (channel, found) in palette.colour(value).into_iter().enumerate() {
                // The place is rounded either way to a 256th, and the colour to a whole number.
                let near = [f64::floor, f64::ceil].map(|round| exact(&stops, round(place * 256.0) / 256.0, channel));
                let is_near = near.iter().any(|level| (level - f64::from(found)).abs() <= 0.52);
                prop_assert!(is_near, "{} for {:?} at {}", found, near, value);
            }
        }
    }
}

#[test]
fn the_built_in_palettes_brighten_with_no_jump() {
    for palette in [Palette::FIRE, Palette::OCEAN, Palette::AURORA] {
        let colours: Vec<[u8; 3]> =
            (i16::MIN..=i16::MAX).map(|value| palette.colour(value)).collect();
        assert!(colours.windows(2).all(|two| (0..3).all(|k| two[0][k].abs_diff(two[1][k]) <= 1)));
        let luma = |[r, g, b]: [u8; 3]| 2 * u32::from(r) + 7 * u32::from(g) + u32::from(b);
        let lumas: Vec<u32> = colours.into_iter().step_by(4369).map(luma).collect();
        assert!(lumas.is_sorted() && lumas[0] < 100 && lumas[15] > 2000, "{lumas:?}");
    }
}

#[test]
fn bad_stops_are_named() {
    let message = |stops: &[(u8, [u8; 3])]| {
        *catch_unwind(|| Palette::new(stops)).unwrap_err().downcast::<&str>().unwrap()
    };
    assert_eq!(message(&[]), "a palette must have from 1 to 16 stops");
    assert_eq!(message(&[(0, [0; 3]); 17]), "a palette must have from 1 to 16 stops");
    assert_eq!(
        message(&[(9, [0; 3]), (8, [0; 3])]),
        "a palette's stops must be in rising order of place"
    );
}
