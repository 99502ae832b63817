//! Gaussian fields and fractional noise in `f64`, on one thread. Their peers are in `benches/python`.

use std::hint::black_box;

use ooc_benches::Suite;
use stochastic::{Draws, Embedding, FractionalNoise, GaussianField};

const WAVE_SIDE: usize = 128;
const POINTS: usize = 8192;
const SIDE: usize = 1024;
const WELLS: usize = 200;
const WELL_SIDE: usize = 256;
const LAGS: usize = 1_000_000;
const STEPS: usize = 1 << 16;

fn matern(length: f64) -> GaussianField<2> {
    GaussianField::matern(black_box(length), black_box(1.5)).expect("valid settings")
}

/// A realisation through wells, with the set-up or without it.
fn through_wells(is_first: bool) -> impl FnMut() {
    let stride = |well: usize, by: f64| (well * well) as f64 * by % WELL_SIDE as f64;
    let wells: Vec<_> = (0..WELLS).map(|well| [37.31, 61.77].map(|by| stride(well, by))).collect();
    let truth = matern(10.0).waves(1).expect("valid settings");
    let values: Vec<f64> = wells.iter().map(|&well| truth.sample(well, 0.0)).collect();
    let condition = move || matern(10.0).conditioned(&wells, &values).expect("they lie apart");
    let axis: Vec<f64> = (0..WELL_SIDE).map(|index| index as f64).collect();
    let (mut known, mut out) = (condition(), vec![0.0; WELL_SIDE * WELL_SIDE]);
    move || {
        if is_first {
            known = condition();
        }
        let drawn = known.realisation(black_box(7));
        drawn.and_then(|it| it.fill([&axis, &axis], black_box(&mut out))).expect("the sizes agree");
    }
}

fn main() {
    let mut suite = Suite::from_args();
    let waves = matern(10.0).waves::<f64>(7).expect("valid settings");
    suite.time("Matérn waves, grid", WAVE_SIDE * WAVE_SIDE, || {
        let axis: Vec<f64> = (0..WAVE_SIDE).map(|index| index as f64).collect();
        let (waves, mut out) = (&waves, vec![0.0; WAVE_SIDE * WAVE_SIDE]);
        move || waves.fill([&axis, &axis], 0.0, black_box(&mut out)).expect("the sizes agree")
    });
    suite.faster("Matérn waves, grid", "Matérn waves, grid: GSTools", Some(100.0));

    suite.time("Matérn waves, scattered", POINTS, || {
        let (waves, mut out, mut points) = (&waves, vec![0.0; POINTS], vec![0.0; 2 * POINTS]);
        Draws::new(7, 0).fill_normal::<f64, f64>(&mut points);
        points.iter_mut().for_each(|coordinate| *coordinate *= 500.0);
        move || {
            let (xs, ys) = points.split_at(POINTS);
            waves.sample_many([xs, ys], 0.0, black_box(&mut out)).expect("the sizes agree");
        }
    });
    suite.faster("Matérn waves, scattered", "Matérn waves, scattered: GSTools", Some(10.0));

    for length in [10.0, 50.0] {
        let name = format!("Matérn by FFT, length {length}");
        suite.time(&name, SIDE * SIDE, || {
            move || {
                let plan = matern(length).on_grid([SIDE; 2], [1.0; 2], Embedding::padded());
                let mut out = vec![0.0_f64; SIDE * SIDE];
                plan.and_then(|plan| plan.fill(7, black_box(&mut out)))
                    .expect("it has an embedding");
            }
        });
        suite.faster(&name, &format!("{name}: gaussianfft"), Some(2.0));
    }

    for (which, goal) in [("first", 20.0), ("further", 50.0)] {
        let name = format!("Through 200 wells, {which}");
        suite.time(&name, WELL_SIDE * WELL_SIDE, || through_wells(which == "first"));
        suite.faster(&name, &format!("{name}: GSTools"), Some(goal));
    }

    suite.time("Matérn covariances", LAGS, || {
        let xs: Vec<f64> = (0..LAGS).map(|lag| 100.0 * lag as f64 / LAGS as f64).collect();
        let ys = vec![0.0; LAGS];
        move || {
            let mut out = vec![0.0; LAGS];
            matern(10.0).covariances([&xs, &ys], black_box(&mut out)).expect("the sizes agree");
        }
    });
    suite.faster("Matérn covariances", "Matérn covariances: GSTools", Some(1.0));

    suite.time("Fractional noise", STEPS, || {
        let plan = FractionalNoise::new(0.8, STEPS).expect("valid settings");
        let mut out = vec![0.0_f64; STEPS];
        move || plan.fill(7, black_box(0), black_box(&mut out)).expect("the sizes agree")
    });
    suite.faster("Fractional noise", "Fractional noise: NumPy", Some(1.5));
}
