//! The peers' side of the `everyday` group: every route of theirs that could be the fastest.

use std::hint::black_box;

use fastnoise_lite::{FastNoiseLite, FractalType, NoiseType};
use noise_functions::Noise;
use ooc_benches::Suite;
use ooc_benches::everyday::{Basis, Job, Kind, Order, Route, jobs};
use ooc_benches::workload::{WARP_STRENGTH, buffer};
use quick_noise::simd::SimdSliceIterExt;
use quick_noise::{
    BatchNoise, Billow, Cellular, Fbm, Grid, HybridMulti, Perlin, Ridged, Simplex, Value,
};

type Repeat = Box<dyn FnMut()>;

fn plane(job: &Job, call: usize) -> Grid<2> {
    let [x, y] = job.start(call).map(|index| index as f64);
    Grid::<2>::new(job.size[0], job.size[1]).sample_position(x, y).seed(black_box(7))
}

fn volume(job: &Job, call: usize) -> Grid<3> {
    let [x, y, z] = job.start(call).map(|index| index as f64);
    Grid::<3>::new(job.size[0], job.size[1], job.size[2])
        .sample_position(x, y, z)
        .seed(black_box(7))
}

/// A repeat of a job, from the builder for each call.
macro_rules! filling {
    ($job:ident, $frequency:expr, |$call:ident| $builder:expr) => {{
        let (out, gain, lacunarity) = (buffer($job.count()), black_box(0.5), black_box(2.0));
        Box::new(move || {
            for $call in 0..$job.calls() {
                let builder = $builder.octaves($job.octaves as usize).frequency($frequency);
                builder.persistence(gain).lacunarity(lacunarity).fill(black_box(&mut *out));
            }
        }) as Repeat
    }};
}

/// Calls a macro with quick-noise's types for a job.
macro_rules! with_types {
    ($job:ident, $then:ident $(, $basis:ident => $generator:ty)*) => {
        match ($job.basis, $job.kind) {
            (Basis::Perlin, Kind::Turbulence) => $then!(Billow, Perlin),
            (Basis::Perlin, Kind::Hybrid) => $then!(HybridMulti, Perlin),
            (Basis::Perlin, Kind::Cascade) => $then!(Ridged, Perlin),
            (Basis::Perlin, Kind::Fbm) => $then!(Fbm, Perlin),
            (Basis::Value, Kind::Fbm) => $then!(Fbm, Value),
            $((Basis::$basis, Kind::Fbm) => $then!(Fbm, $generator),)*
            _ => unreachable!("no such job is listed"),
        }
    };
}

fn by_grid(job: Job) -> Repeat {
    macro_rules! in_plane {
        ($c:ty, $g:ty) => {
            filling!(job, job.step(), |call| plane(&job, call).builder::<$c, $g>())
        };
    }
    macro_rules! in_volume {
        ($c:ty, $g:ty) => {
            filling!(job, job.step(), |call| volume(&job, call).builder::<$c, $g>())
        };
    }
    if job.size.len() == 2 {
        with_types!(job, in_plane, Worley => Cellular)
    } else {
        with_types!(job, in_volume)
    }
}

/// A grid, as a batch that draws its points from the grid's iterators.
fn by_grid_points(job: Job) -> Repeat {
    macro_rules! in_plane {
        ($c:ty, $g:ty) => {
            filling!(job, job.step(), |call| {
                let grid = plane(&job, call);
                BatchNoise::<2, $c, $g>::builder(grid.x_iter(), grid.y_iter()).seed(black_box(7))
            })
        };
    }
    macro_rules! in_volume {
        ($c:ty, $g:ty) => {
            filling!(job, job.step(), |call| {
                let grid = volume(&job, call);
                BatchNoise::<3, $c, $g>::builder(grid.x_iter(), grid.y_iter(), grid.z_iter())
                    .seed(black_box(7))
            })
        };
    }
    if job.size.len() == 2 {
        with_types!(job, in_plane, Simplex => Simplex, Worley => Cellular)
    } else {
        with_types!(job, in_volume, Simplex => Simplex, Worley => Cellular)
    }
}

fn by_batch(job: Job, order: Order) -> Repeat {
    macro_rules! in_plane {
        ($c:ty, $g:ty) => {{
            let [xs, ys] = job.points(order);
            filling!(job, 1.0, |_call| {
                BatchNoise::<2, $c, $g>::builder(xs.simd_iter_static(), ys.simd_iter_static())
                    .seed(black_box(7))
            })
        }};
    }
    macro_rules! in_volume {
        ($c:ty, $g:ty) => {{
            let axes = job.points::<3>(order);
            filling!(job, 1.0, |_call| {
                let [xs, ys, zs] = axes.map(|axis| axis.simd_iter_static());
                BatchNoise::<3, $c, $g>::builder(xs, ys, zs).seed(black_box(7))
            })
        }};
    }
    if job.size.len() == 2 {
        with_types!(job, in_plane, Simplex => Simplex, Worley => Cellular)
    } else {
        with_types!(job, in_volume, Simplex => Simplex, Worley => Cellular)
    }
}

/// The displacements go to buffers made beforehand, which spares the peer their allocation.
fn warped(job: Job, by: u32) -> Repeat {
    let [xs, ys, out] = [(); 3].map(|()| buffer::<f32>(job.count()));
    Box::new(move || {
        for call in 0..job.calls() {
            let (grid, step) = (plane(&job, call), job.step());
            for (seed, moves) in [(1, &mut *xs), (2, &mut *ys)] {
                grid.builder::<Fbm, Perlin>()
                    .seed(seed)
                    .octaves(by as usize)
                    .frequency(step)
                    .fill(moves);
            }
            grid.warp_builder::<Fbm, Perlin>(
                WARP_STRENGTH / step,
                xs.simd_iter_static(),
                ys.simd_iter_static(),
            )
            .octaves(job.octaves as usize)
            .frequency(step)
            .fill(black_box(&mut *out));
        }
    })
}

fn by_functions(job: Job, order: Order) -> Repeat {
    let (seed, gain, lacunarity) = (black_box(7), black_box(0.5), black_box(2.0));
    macro_rules! points {
        ($noise:expr) => {{
            let noise = $noise.seed(seed);
            if job.size.len() == 2 {
                job.point_loop::<2>(order, move |point| noise.sample2(point))
            } else {
                job.point_loop::<3>(order, move |point| noise.sample3(point))
            }
        }};
    }
    match (job.basis, job.kind) {
        (Basis::Perlin, Kind::Fbm) => {
            points!(noise_functions::Perlin.fbm(job.octaves, gain, lacunarity))
        }
        (Basis::Perlin, Kind::Cascade) => {
            points!(
                noise_functions::Perlin.ridged().fbm(job.octaves, gain, lacunarity).weighted(1.0)
            )
        }
        (Basis::Simplex, Kind::Fbm) => {
            points!(noise_functions::Simplex.fbm(job.octaves, gain, lacunarity))
        }
        _ => unreachable!("no such job is listed"),
    }
}

fn by_lite(job: Job, order: Order) -> Repeat {
    let mut noise = FastNoiseLite::with_seed(black_box(7));
    let is_simplex = job.basis == Basis::Simplex;
    noise.set_noise_type(Some(if is_simplex {
        NoiseType::OpenSimplex2
    } else {
        NoiseType::Perlin
    }));
    noise.set_fractal_type(Some(if job.kind == Kind::Fbm {
        FractalType::FBm
    } else {
        FractalType::Ridged
    }));
    noise.set_fractal_octaves(Some(job.octaves as i32));
    noise.set_frequency(Some(1.0));
    if job.size.len() == 2 {
        job.point_loop(order, move |[x, y]| noise.get_noise_2d(x, y))
    } else {
        job.point_loop(order, move |[x, y, z]| noise.get_noise_3d(x, y, z))
    }
}

fn main() {
    let mut suite = Suite::from_args();
    for job in jobs() {
        let mut time = |peer: &str, repeat: &dyn Fn() -> Repeat| {
            suite.time(&format!("{}: {peer}", job.name()), job.count() * job.calls(), repeat);
        };
        match job.route {
            Route::Grid => {
                if job.basis != Basis::Simplex
                    && (job.basis != Basis::Worley || job.size.len() == 2)
                {
                    time("quick-noise", &|| by_grid(job));
                }
                time("quick-noise batch", &|| by_grid_points(job));
            }
            Route::Warped(by) => time("quick-noise", &|| warped(job, by)),
            Route::Batch(order) => time("quick-noise", &|| by_batch(job, order)),
            Route::Point(order) | Route::Prepared(order) => {
                time("noise-functions", &|| by_functions(job, order));
                time("fastnoise-lite", &|| by_lite(job, order));
            }
        }
    }
}
