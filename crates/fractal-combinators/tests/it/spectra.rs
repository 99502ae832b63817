//! The stated spectra of the bases and of fBm.

use std::f64::consts::PI;

use fractal_combinators::prelude::*;
use noise_spectra::strategies::{config, hurst_exponents, seeds};
use noise_spectra::{
    FalseAlarm, PlaneSpectrum, Spectrum, Welch, assert_band_limited, assert_density,
    assert_isotropic, assert_slope,
};
use proptest::prelude::*;

use crate::Plane;

const CASES: u32 = 4;
const ALARM: FalseAlarm = FalseAlarm::new(1e-6).shared_by(20 * CASES as usize);
/// How far the bumps of single octaves can tilt a fit over a few of them.
const RIPPLE: f64 = 0.1;

fn along_a_line<const D: usize>(noise: &BoxedNoise<f64, D>, seed: u64, step: f64) -> Spectrum {
    let mut line = vec![0.0; 1 << 16];
    let size = std::array::from_fn(|axis| if axis == 0 { line.len() } else { 1 });
    noise.fill(seed, &Grid::new(size).step(step), &mut line).unwrap();
    Welch::new(step).segment(2048).line(&line).unwrap()
}

fn in_the_plane(noise: &Plane, seed: u64, step: f64) -> PlaneSpectrum {
    let mut plane = vec![0.0; 512 * 512];
    noise.fill(seed, &Grid::new([512, 512]).step(step), &mut plane).unwrap();
    Welch::new(step).segment(256).plane(&plane, [512, 512]).unwrap()
}

proptest! {
    #![proptest_config(config(CASES))]

    #[test]
    fn fbm_falls_as_2h_plus_1_along_a_line(seed in seeds(), hurst in hurst_exponents()) {
        let check = |spectrum: Spectrum| {
            let band = 16.0..=512.0;
            assert_slope(&spectrum, band.clone(), -(2.0 * hurst + 1.0), ALARM.slope_tolerance(&spectrum, band).unwrap() + RIPPLE);
        };
        for basis in [Perlin.boxed(), Value.boxed(), Simplex.boxed()] {
            check(along_a_line::<1>(&basis.fbm().octaves(13).hurst(hurst).boxed(), seed, 1.0 / 4096.0));
        }
        check(along_a_line::<2>(&Perlin.boxed().fbm().octaves(13).hurst(hurst).boxed(), seed, 1.0 / 4096.0));
    }

    #[test]
    fn fbm_falls_as_2h_plus_2_in_the_plane(seed in seeds(), hurst in hurst_exponents()) {
        for basis in [Perlin.boxed(), Value.boxed(), Simplex.boxed()] {
            let (rings, band) = (in_the_plane(&basis.fbm().octaves(9).hurst(hurst).boxed(), seed, 1.0 / 256.0).rings(), 4.0..=32.0);
            assert_slope(&rings, band.clone(), -(2.0 * hurst + 2.0), ALARM.slope_tolerance(&rings, band).unwrap() + RIPPLE);
        }
    }

    #[test]
    fn the_bases_have_their_stated_spectra(seed in seeds()) {
        let (tents, band) = (along_a_line::<1>(&Value.fade(Fade::Linear).boxed(), seed, 1.0 / 8.0), 0.02..=0.7);
        let density = |f: f64| ((PI * f).sin() / (PI * f)).powi(4) / 3.0;
        assert_density(&tents, band.clone(), density, ALARM.density_tolerance(&tents, band).unwrap());

        let bands: [(Plane, _); 3] = [(Perlin.boxed(), 0.15..=1.5), (Simplex.boxed(), 0.2..=2.0), (Value.boxed(), 0.0..=1.0)];
        for (basis, band) in bands {
            assert_band_limited(&in_the_plane(&basis, seed, 1.0 / 8.0).rings(), band, 0.02);
        }
        for basis in [Simplex.boxed(), Worley::new().boxed()] {
            let (plane, band) = (in_the_plane(&basis, seed, 1.0 / 6.0), 0.3..=0.9);
            assert_isotropic(&plane, band.clone(), ALARM.isotropy_tolerance(&plane, band).unwrap());
        }
    }
}
