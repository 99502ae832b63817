//! Each remedy in the cookbook's table "When it looks wrong", beside the fault that it cures.

use fractal_combinators::prelude::*;

fn rms(values: &[f64]) -> f64 {
    (values.iter().map(|v| v * v).sum::<f64>() / values.len() as f64).sqrt()
}

fn changes(values: &[f64]) -> Vec<f64> {
    values.windows(2).map(|two| two[1] - two[0]).collect()
}

fn most(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, v| most.max(v.abs()))
}

fn along(value: &dyn Fn(f64) -> f64) -> Vec<f64> {
    (0..2000).map(|i| value(i.into())).collect()
}

fn line(noise: impl Noise<f64, 2>, step: f64) -> Vec<f64> {
    along(&|i| noise.sample(7, [i * step, 0.3]))
}

/// About 1.4 for static, and near 0 for a smooth line.
fn roughness(values: Vec<f64>) -> f64 {
    rms(&changes(&values)) / rms(&values)
}

#[test]
fn static_or_uniform() {
    assert!(roughness(line(Perlin, 1.0)) > 1.0 && roughness(line(Perlin.scale(0.01), 1.0)) < 0.1);
    assert!(most(&changes(&line(Perlin, 1e-6))) < 1e-5 && rms(&line(Perlin, 0.01)) > 0.2);
}

#[test]
fn soft_or_harsh() {
    let hills = Perlin.fbm();
    let [soft, usual, harsh] =
        [hills.octaves(1), hills, hills.octaves(7)].map(|it| roughness(line(it, 0.005)));
    assert!(soft < usual && usual < harsh);
    assert!(
        roughness(line(hills.gain(0.3), 0.005)) < usual
            && usual < roughness(line(hills.gain(0.8), 0.005))
    );
}

/// Samples 8 m apart are 0.08 apart for a fractal that is scaled by 0.01.
#[test]
fn sparkling() {
    let detailed = Perlin.fbm().octaves(8).gain(0.7);
    let calm = line(detailed.antialias(8.0 * 0.01).scale(0.01), 8.0);
    assert!(rms(&calm) > 0.1 && roughness(calm) < 0.7 * roughness(line(detailed.scale(0.01), 8.0)));
}

#[test]
fn washed_out() {
    let hills = Perlin.fbm();
    assert!(hills.profile_in::<f64, 2>().deviation() < 0.25);
    let contrast =
        |shades: Vec<f64>| rms(&shades.iter().map(|shade| shade - 0.5).collect::<Vec<_>>());
    assert!(
        contrast(line(hills.clamp(-0.5, 0.5).unipolar(), 0.1))
            > 1.9 * contrast(line(hills.unipolar(), 0.1))
    );
    assert!(contrast(line(hills.equalise().unipolar(), 0.1)) > 0.25);
}

/// Value noise is level all along a border between cells, such as x = 0.618.
#[test]
fn blocky() {
    macro_rules! slope_on_border {
        ($noise:expr) => {
            rms(&along(&|y| $noise.sample_with_gradient(7, [0.618_034, 0.37 * y]).1[0]))
        };
    }
    assert!(slope_on_border!(Value) < 1e-4);
    assert!(
        slope_on_border!(Simplex)
            .min(slope_on_border!(Value.cubic()))
            .min(slope_on_border!(Value.rotate(0.5)))
            > 0.2
    );
}

/// The share of crests that run within 15° of an axis.
#[test]
fn brickwork() {
    macro_rules! along_axes {
        ($noise:expr) => {{
            let mut slice = vec![0.0_f32; 300 * 300];
            $noise.fill(7, &Grid::new([300, 300, 1]).step(0.1), &mut slice).unwrap();
            noise_spectra::axis_share(&slice, [300, 300], 0.0).unwrap()
        }};
    }
    assert!(along_axes!(Simplex.plain()) > 0.48 && along_axes!(Simplex) < 0.38);
}

/// A jump in the curvature is a spike in the third difference.
#[test]
fn creased() {
    let crease = |values: Vec<f64>| most(&changes(&changes(&changes(&values))));
    assert!(crease(line(Value.fade(Fade::Quintic), 0.002)) < 0.1 * crease(line(Value, 0.002)));
}

#[test]
fn the_same_in_two_layers() {
    assert_eq!(line(Perlin.max(Perlin), 0.1), line(Perlin, 0.1));
    assert_ne!(line(Perlin.max(Perlin.offset_seed(1)), 0.1), line(Perlin, 0.1));
}

#[test]
fn flowing_east() {
    let hills = Perlin.fbm();
    let drift = |turns: f64| {
        along(&|i| hills.flow().turns(turns).sample(7, [i * 1.37, i * 0.59])[0]).iter().sum::<f64>()
            / 2000.0
    };
    assert!(drift(2.0) > 0.35 && drift(6.0).abs() < 0.1);
    let even = hills.equalise().flow();
    assert!(
        along(&|i| even.sample(7, [i * 1.37, i * 0.59])[0]).iter().sum::<f64>().abs()
            < 0.1 * 2000.0
    );
}

/// The contrast of a frame between the lattice's planes, over that of one on them.
#[test]
fn pulsing() {
    macro_rules! pulse {
        ($noise:expr) => {{
            let frame = |time: f64| rms(&along(&|i| $noise.sample(7, [i * 1.37, i * 0.59, time])));
            frame(1.057) / frame(0.557)
        }};
    }
    assert!(
        pulse!(Value) < 0.8 && pulse!(Simplex) > 0.9 && pulse!(Value.rotate_in([0, 2], 0.5)) > 0.9
    );
}

#[test]
fn out_of_range() {
    let hills = Perlin.fbm();
    let metres = hills.map(|v: f64| 40.0 * v);
    assert!(most(&line(metres.unipolar(), 0.1)) > 5.0);
    assert!(most(&line(metres.with_range(-40, 40).unipolar(), 0.1)) <= 1.0);
}

#[test]
fn stepped_far_from_the_origin() {
    assert_eq!(Perlin.sample(7, [1e6_f32, 0.3]), Perlin.sample(7, [1e6_f32 + 0.01, 0.3]));
    assert_ne!(Perlin.sample(7, [1e6_f64, 0.3]), Perlin.sample(7, [1e6_f64 + 0.01, 0.3]));
}

#[test]
fn no_method_named_fbm() {
    fn layered(noise: impl Noise<f64, 2>) -> f64 {
        noise.typed().fbm().sample(7, [0.3, 1.2])
    }
    let waves = |_seed: u64, [x, y]: [f64; 2]| (x + y).sin();
    assert_eq!(layered(waves), waves.fbm().sample(7, [0.3, 1.2]));
}

#[test]
fn all_nan() {
    let hills = Perlin.fbm();
    assert!(line(hills.octaves(0), 0.1)[0].is_nan());
    assert_eq!(
        hills.octaves(0).validate().unwrap_err().to_string(),
        "octaves is 0, but must be from 1 to 32"
    );
}
