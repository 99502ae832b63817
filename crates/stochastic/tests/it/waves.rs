use std::f64::consts::TAU;

use noise_spectra::strategies::{config, seeds};
use noise_spectra::{Welch, assert_band_limited, assert_distribution, assert_within};
use proptest::proptest;
use stochastic::{Complex, PlaneWaves, RandomFourier, Real, SpectralShells, Wave};

use crate::{ALARM, refused};

fn axis<T: Real>(length: usize, origin: f64, step: f64) -> Vec<T> {
    (0..length).map(|index| T::from_f64(origin + index as f64 * step)).collect()
}

fn radius<const D: usize>(wave: &Wave<f64, D>) -> f64 {
    wave.wavevector.iter().map(|k| k * k).sum::<f64>().sqrt()
}

fn check_paths<T: Real, const D: usize>(size: [usize; D], tolerance: f64) {
    let field: PlaneWaves<T, D> =
        RandomFourier::new(0.2, 2.5).features(7).slope(1.0).isotropic(1).unwrap();
    let axes = size.map(|length| axis::<T>(length, -3.7, 0.9));
    let (count, phase) = (size.iter().product(), T::from_f64(40.0));
    let point = |mut index: usize| {
        axes.each_ref().map(|axis| {
            let coordinate = axis[index % axis.len()];
            index /= axis.len();
            coordinate
        })
    };
    let points: [Vec<T>; D] = std::array::from_fn(|d| (0..count).map(|i| point(i)[d]).collect());
    let (axes, points) = (axes.each_ref().map(|v| &v[..]), points.each_ref().map(|v| &v[..]));
    let mut real = [(); 2].map(|()| vec![T::NAN; count]);
    let mut complex = [(); 2].map(|()| vec![Complex::new(T::NAN, T::NAN); count]);
    field.fill::<T>(axes, phase, &mut real[0]).unwrap();
    field.fill(axes, phase, &mut complex[0]).unwrap();
    field.sample_many::<T>(points, phase, &mut real[1]).unwrap();
    field.sample_many(points, phase, &mut complex[1]).unwrap();
    for index in 0..count {
        let (point, value) = (point(index), field.sample_complex(point(index), phase));
        assert_eq!([complex[0][index], complex[1][index]], [value; 2]);
        assert_eq!([real[0][index], real[1][index], field.sample(point, phase)], [value.re; 3]);
        let direct: Complex<f64> = field
            .waves()
            .map(|wave| {
                let along: f64 =
                    (0..D).map(|d| wave.wavevector[d].to_f64() * point[d].to_f64()).sum();
                let (sine, cosine) = libm::sincos(along + wave.phase.to_f64() + 40.0);
                Complex::new(cosine, sine) * wave.weight.to_f64()
            })
            .sum();
        assert!(
            (direct - Complex::new(value.re.to_f64(), value.im.to_f64())).l1_norm() < tolerance
        );
    }
}

#[test]
fn point_batch_and_grid_agree_to_the_bit_and_match_a_direct_sum() {
    for size in [[1, 1], [0, 5], [3, 0], [261, 5], [3, 259]] {
        check_paths::<f32, 2>(size, 1e-3);
        check_paths::<f64, 2>(size, 1e-12);
    }
    check_paths::<f32, 1>([300], 1e-3);
    check_paths::<f64, 1>([300], 1e-12);
    check_paths::<f64, 3>([19, 4, 3], 1e-12);
    check_paths::<f64, 4>([5, 2, 3, 2], 1e-12);
}

#[test]
fn a_large_field_of_shells_matches_a_direct_sum() {
    let shells = SpectralShells::new(0.2, 2.5).shells(6).modes_per_shell(12);
    let field: PlaneWaves<f64, 2> = shells.isotropic(42).unwrap();
    let (axis, mut values) = (axis(1024, 0.0, 1.0), vec![0.0; 1 << 20]);
    field.fill([&axis, &axis], 0.0, &mut values).unwrap();
    for (index, &value) in values.iter().enumerate().step_by(211) {
        let (x, y) = (axis[index % 1024], axis[index / 1024]);
        let term = |w: Wave<f64, 2>| {
            w.weight * libm::cos(w.wavevector[0] * x + w.wavevector[1] * y + w.phase)
        };
        assert_within("a sample", value, field.waves().map(term).sum(), 1e-10);
    }
    let rings = Welch::new(1.0).segment(512).plane(&values, [1024, 1024]).unwrap().rings();
    assert_band_limited(&rings, 0.2 / TAU - 0.006..=2.5 / TAU + 0.006, 1e-3);
    assert_within("the variance", rings.total_power(), 0.5, 0.01);
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn a_profile_has_the_stated_spectrum(seed in seeds(), slope in -2.0..3.0_f64) {
        let features = RandomFourier::new(0.3, 2.4).features(1024).slope(slope);
        let (xs, mut values) = (axis(512, 0.0, 1.0), vec![vec![0.0; 512]; 24]);
        for (index, line) in (0..).zip(&mut values) {
            let profile = features.profile::<f64>(seed.wrapping_add(index)).unwrap();
            profile.fill([&xs], 0.0, line).unwrap();
        }
        let spectrum = Welch::new(1.0).segment(256).lines(&values).unwrap();
        assert_band_limited(&spectrum, 0.3 / TAU - 0.01..=2.4 / TAU + 0.01, 1e-3);
        let band = 0.06..=0.36;
        // A finite set of waves adds about half as much scatter again.
        let tolerance = 1.5 * ALARM.slope_tolerance(&spectrum, band.clone()).unwrap();
        noise_spectra::assert_slope(&spectrum, band, -slope, tolerance);
    }

    #[test]
    fn shells_have_their_radii_and_weights(seed in seeds(), slope in -3.0..3.0_f64) {
        for (width, reach) in [(0.0, 0.5), (0.2, 0.1), (1.6, 0.8)] {
            let shells = SpectralShells::new(1.0, 4.0).shells(3).modes_per_shell(1000);
            let field = shells.width(width).slope(slope).isotropic::<f64, 2>(seed).unwrap();
            let middles = [1.5, 2.5, 3.5_f64];
            let total: f64 = middles.iter().map(|k| 1000.0 * k.powf(-slope)).sum();
            for (shell, middle) in field.waves().collect::<Vec<_>>().chunks(1000).zip(middles) {
                let (low, high) = (f64::max(1.0, middle - reach), f64::min(4.0, middle + reach));
                let shares: Vec<f64> = shell.iter().map(|w| (radius(w) - low) / (high - low)).collect();
                assert_distribution(&shares, |share| share, ALARM);
                let weight = (middle.powf(-slope) / total).sqrt();
                assert!(shell.iter().all(|wave| (wave.weight / weight - 1.0).abs() < 1e-12));
            }
        }
    }
}

#[test]
fn directions_and_phases_are_uniform() {
    let features = RandomFourier::new(1.0, 1.0).features(20_000);
    let plane = features.isotropic::<f64, 2>(1).unwrap();
    let angles: Vec<f64> = plane.waves().map(|w| w.wavevector[1].atan2(w.wavevector[0])).collect();
    assert_distribution(&angles, |angle| angle / TAU + 0.5, ALARM);
    assert_distribution(&plane.waves().map(|w| w.phase).collect::<Vec<_>>(), |x| x / TAU, ALARM);
    // On a sphere, each coordinate is uniform.
    let space = features.isotropic::<f64, 3>(1).unwrap();
    let heights: Vec<f64> = space.waves().map(|wave| wave.wavevector[2]).collect();
    assert_distribution(&heights, |z| 0.5 * (z + 1.0), ALARM);
    let mean = |line: PlaneWaves<f64, 1>| line.waves().map(|w| w.wavevector[0]).sum::<f64>() / 2e4;
    let either_way = mean(features.isotropic(1).unwrap());
    assert_within("the mean direction", either_way, 0.0, ALARM.mean_tolerance(1.0, 20_000));
    assert_within("the mean direction", mean(features.profile(1).unwrap()), 1.0, 1e-12);
}

#[test]
fn weights_have_unit_power_at_any_slope() {
    for (k_max, slope) in [(0.0, 2.0), (1e-300, 5.0), (1e300, -5.0), (3.0, 1e308), (3.0, -1e308)] {
        let field = RandomFourier::new(0.0, k_max).slope(slope).profile::<f64>(1).unwrap();
        assert_within("the power", field.waves().map(|w| w.weight * w.weight).sum(), 1.0, 1e-14);
    }
}

#[test]
fn bad_parameters_are_named() {
    let (features, shells) = (RandomFourier::new(0.1, 1.0), SpectralShells::new(0.1, 1.0));
    assert_eq!(refused(RandomFourier::new(-1.0, 1.0).profile::<f64>(1)), "k_min");
    assert_eq!(refused(RandomFourier::new(2.0, 1.0).profile::<f64>(1)), "k_max");
    assert_eq!(refused(RandomFourier::new(0.0, 1e50).profile::<f32>(1)), "k_max");
    assert_eq!(refused(features.slope(f64::NAN).profile::<f64>(1)), "slope");
    assert_eq!(refused(features.features(0).profile::<f64>(1)), "features");
    assert_eq!(refused(shells.width(-1.0).isotropic::<f64, 2>(1)), "width");
    assert_eq!(refused(shells.shells(usize::MAX).isotropic::<f64, 2>(1)), "shells");
    assert_eq!(refused(shells.shells(9000).isotropic::<f64, 2>(1)), "shells × modes_per_shell");
    let field = shells.isotropic::<f64, 2>(1).unwrap();
    let axes: [&[f64]; 2] = [&[0.0; 2], &[0.0; 3]];
    assert_eq!(refused(field.fill(axes, 0.0, &mut [0.0; 5])), "the number of values");
    assert_eq!(refused(field.sample_many(axes, 0.0, &mut [0.0; 2])), "the number of coordinates");
    assert!(field.sample([f64::INFINITY, 0.0], 0.0).is_nan());
}
