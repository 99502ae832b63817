//! The jobs that programs ask for, with seeds and settings that are known only at run time.

use std::hint::black_box;

use fractal_combinators::prelude::*;
use noise_math::Level;
use ooc_benches::everyday::{Basis, Job, Kind, Route, jobs};
use ooc_benches::workload::{WARP_STRENGTH, buffer};
use ooc_benches::{Suite, Tally};

const EVERYDAY: Tally = Tally { name: "Everyday jobs", mean: 1.2, worst: 0.8 };
const PREPARED: Tally = Tally { name: "Prepared points", mean: 1.9, worst: 1.3 };

fn grids<const D: usize>(job: Job, noise: impl Noise<f32, D> + 'static) -> Box<dyn FnMut()> {
    let (grid, out) = (Grid::new(std::array::from_fn(|axis| job.size[axis])), buffer(job.count()));
    Box::new(move || {
        for call in 0..job.calls() {
            let grid = grid.step(job.step()).start(job.start(call));
            noise.fill(black_box(7), &grid, black_box(&mut *out)).expect("the chain is valid");
        }
    })
}

fn repeat<const D: usize>(job: Job, noise: impl Noise<f32, D> + 'static) -> Box<dyn FnMut()> {
    let seed = black_box(7);
    match job.route {
        Route::Grid | Route::Warped(_) => grids(job, noise),
        Route::Batch(order) => {
            let (points, out) = (job.points(order), buffer(job.count()));
            Box::new(move || {
                for _ in 0..job.calls() {
                    noise
                        .sample_many(black_box(7), points, black_box(&mut *out))
                        .expect("the chain is valid");
                }
            })
        }
        Route::Point(order) => job.point_loop(order, move |point| noise.sample(seed, point)),
        Route::Prepared(order) => {
            let ready = noise.into_prepared(seed).expect("the chain is valid");
            job.point_loop(order, move |point| ready.sample(point))
        }
    }
}

fn in_dimensions<const D: usize>(job: Job) -> Box<dyn FnMut()> {
    macro_rules! tuned {
        ($fractal:expr) => {
            $fractal.octaves(job.octaves).gain(black_box(0.5)).lacunarity(black_box(2.0))
        };
    }
    match (job.route, job.basis, job.kind) {
        (Route::Warped(by), ..) => grids::<D>(
            job,
            tuned!(Perlin.fbm()).warp(Perlin.fbm().octaves(by), black_box(WARP_STRENGTH)),
        ),
        (_, Basis::Perlin, Kind::Fbm) => repeat::<D>(job, tuned!(Perlin.fbm())),
        (_, Basis::Perlin, Kind::Turbulence) => repeat::<D>(job, tuned!(Perlin.turbulence())),
        (_, Basis::Perlin, Kind::Hybrid) => repeat::<D>(job, tuned!(Perlin.hybrid())),
        (_, Basis::Perlin, Kind::Cascade) => repeat::<D>(job, tuned!(Perlin.ridged_cascade())),
        (_, Basis::Value, Kind::Fbm) => repeat::<D>(job, tuned!(Value.fbm())),
        (_, Basis::Simplex, Kind::Fbm) => repeat::<D>(job, tuned!(Simplex.fbm())),
        (_, Basis::Worley, Kind::Fbm) => repeat::<D>(job, tuned!(Worley::new().fbm())),
        _ => unreachable!("no such job is listed"),
    }
}

fn main() {
    let suite = &mut Suite::from_args();
    let level = if ooc_benches::is_held_to_avx2() { Level::Avx2 } else { Level::current() };
    level.force(|| {
        for job in jobs() {
            suite.time(&job.name(), job.count() * job.calls(), || {
                if job.size.len() == 2 { in_dimensions::<2>(job) } else { in_dimensions::<3>(job) }
            });
            let tally = if matches!(job.route, Route::Prepared(_)) { PREPARED } else { EVERYDAY };
            suite.beside_fastest(&job.name(), tally);
        }
    });
}
