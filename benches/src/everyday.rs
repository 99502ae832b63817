//! The jobs that programs ask for, which both sides of the `everyday` group read at run time.
//!
//! No octave is finer than the samples, since quick-noise leaves such octaves out of a grid.

use crate::workload::buffer;

/// A basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "their names say it all")]
pub enum Basis {
    Perlin,
    Value,
    Simplex,
    Worley,
}

/// A fractal. The cascade is what the peers call ridged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "their names say it all")]
pub enum Kind {
    Fbm,
    Turbulence,
    Hybrid,
    Cascade,
}

/// How a job samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// Grids, one beside the other.
    Grid,
    /// The same, displaced by fBm of this many octaves.
    Warped(u32),
    /// Lists of points.
    Batch(Order),
    /// One point at a time.
    Point(Order),
    /// The same, from a chain that was prepared.
    Prepared(Order),
}

/// Where points lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// In the order of a grid.
    Neighbouring,
    /// Anywhere within 100 cells of the origin.
    Scattered,
}

/// One row of the table.
#[derive(Clone, Copy, Debug)]
pub struct Job {
    /// What such a job is called.
    pub title: &'static str,
    /// How it samples.
    pub route: Route,
    /// What it samples.
    pub basis: Basis,
    /// How it joins octaves.
    pub kind: Kind,
    /// How many octaves.
    pub octaves: u32,
    /// The samples on each axis, in one call.
    pub size: &'static [usize],
    /// Samples in a cell of the first octave.
    pub per_cell: u32,
}

/// Samples in one timed repeat, at least. A small job is called several times.
const SAMPLES: usize = 1 << 16;

impl Job {
    /// Its name in the table.
    pub fn name(&self) -> String {
        let Self { title, basis, kind, octaves, per_cell, .. } = self;
        let size: Vec<String> = self.size.iter().map(usize::to_string).collect();
        let place = match self.route {
            Route::Batch(Order::Scattered)
            | Route::Point(Order::Scattered)
            | Route::Prepared(Order::Scattered) => {
                format!("{}-D, {} scattered", size.len(), self.count())
            }
            _ => format!("{} at 1/{per_cell}", size.join("×")),
        };
        let by =
            if let Route::Warped(by) = self.route { format!(" by {by}") } else { String::new() };
        format!("{title}, {basis:?} {} {octaves}{by}, {place}", format!("{kind:?}").to_lowercase())
    }

    /// The samples in one call.
    pub fn count(&self) -> usize {
        self.size.iter().product()
    }

    /// The calls in one timed repeat.
    pub fn calls(&self) -> usize {
        SAMPLES.div_ceil(self.count())
    }

    /// The distance between samples, in cells.
    pub fn step(&self) -> f32 {
        1.0 / self.per_cell as f32
    }

    /// The index of the first sample of a call's grid.
    pub fn start<const D: usize>(&self, call: usize) -> [i64; D] {
        std::array::from_fn(|axis| ((call >> (2 * axis)) as i64 % 4 - 2) * self.size[axis] as i64)
    }

    /// Its points, one slice per axis.
    pub fn points<const D: usize>(&self, order: Order) -> [&'static [f32]; D] {
        if order == Order::Neighbouring {
            return crate::workload::points(
                std::array::from_fn(|axis| self.size[axis]),
                self.step(),
            );
        }
        let mut state = 1_u64;
        std::array::from_fn(|_| {
            let coordinates = buffer(self.count());
            for coordinate in &mut *coordinates {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                *coordinate = (state >> 40) as f32 / (1 << 24) as f32 * 200.0 - 100.0;
            }
            &*coordinates
        })
    }

    /// A repeat of this job as a loop over its points, each hidden from the compiler.
    pub fn point_loop<const D: usize>(
        &self,
        order: Order,
        sample: impl Fn([f32; D]) -> f32 + 'static,
    ) -> Box<dyn FnMut()> {
        let (axes, out, calls) =
            (self.points::<D>(order), buffer::<f32>(self.count()), self.calls());
        let points: Vec<[f32; D]> =
            (0..out.len()).map(|index| axes.map(|axis| axis[index])).collect();
        Box::new(move || {
            for _ in 0..calls {
                for (value, point) in out.iter_mut().zip(&points) {
                    *value = sample(*std::hint::black_box(point));
                }
                std::hint::black_box(&mut *out);
            }
        })
    }
}

/// Every job, with its settings hidden from the compiler.
pub fn jobs() -> Vec<Job> {
    use Basis::{Perlin, Simplex, Value, Worley};
    use Kind::{Cascade, Fbm, Hybrid, Turbulence};
    use Order::{Neighbouring, Scattered};
    use Route::{Batch, Grid, Point, Prepared, Warped};

    /// The fields of a job, in order.
    type Row = (&'static str, Route, Basis, Kind, u32, &'static [usize], u32);
    #[rustfmt::skip]
    let mut table: Vec<Row> = vec![
        ("Voxel chunk", Grid, Perlin, Fbm, 4, &[32, 32, 32], 32),
        ("Voxel chunk", Grid, Perlin, Fbm, 3, &[16, 16, 16], 24),
        ("Voxel chunk", Grid, Perlin, Fbm, 6, &[64, 64, 64], 150),
        ("Voxel chunk", Grid, Perlin, Fbm, 1, &[34, 34, 34], 20),
        ("Voxel chunk", Grid, Value, Fbm, 3, &[48, 48, 48], 40),
        ("Voxel column", Grid, Perlin, Fbm, 4, &[16, 256, 16], 64),
        ("Voxel column", Grid, Perlin, Fbm, 3, &[16, 16, 384], 48),
        ("Voxel column", Grid, Perlin, Fbm, 3, &[5, 33, 5], 12),
        ("Voxel column", Grid, Perlin, Fbm, 5, &[8, 128, 8], 80),
        ("Height chunk", Grid, Perlin, Fbm, 6, &[16, 16], 128),
        ("Height chunk", Grid, Perlin, Fbm, 6, &[32, 32], 100),
        ("Height chunk", Grid, Perlin, Fbm, 7, &[65, 65], 200),
        ("Height chunk", Grid, Perlin, Fbm, 2, &[129, 129], 90),
        ("Map", Grid, Perlin, Fbm, 8, &[512, 512], 256),
        ("Map", Grid, Perlin, Fbm, 10, &[1000, 700], 700),
        ("Map", Grid, Perlin, Fbm, 5, &[4000, 3000], 500),
        ("Map", Grid, Perlin, Fbm, 1, &[256, 256], 50),
        ("Map", Grid, Value, Fbm, 6, &[1920, 1080], 300),
        ("Simplex map", Grid, Simplex, Fbm, 5, &[512, 512], 100),
        ("Simplex map", Grid, Simplex, Fbm, 1, &[300, 200], 40),
        ("Simplex map", Grid, Simplex, Fbm, 8, &[640, 480], 400),
        ("Simplex map", Grid, Simplex, Fbm, 3, &[48, 48, 48], 30),
        ("Worley volume", Grid, Worley, Fbm, 1, &[64, 64, 64], 16),
        ("Worley volume", Grid, Worley, Fbm, 3, &[32, 32, 32], 20),
        ("Worley volume", Grid, Worley, Fbm, 2, &[100, 50, 20], 7),
        ("Worley map", Grid, Worley, Fbm, 2, &[500, 500], 32),
        ("Warped map", Warped(3), Perlin, Fbm, 4, &[512, 512], 128),
        ("Warped map", Warped(1), Perlin, Fbm, 6, &[200, 150], 80),
        ("Warped map", Warped(4), Perlin, Fbm, 2, &[1024, 768], 200),
        ("Turbulence", Grid, Perlin, Turbulence, 5, &[512, 512], 128),
        ("Turbulence", Grid, Perlin, Turbulence, 3, &[100, 100], 40),
        ("Turbulence", Grid, Perlin, Turbulence, 4, &[40, 40, 40], 50),
        ("Hybrid fractal", Grid, Perlin, Hybrid, 6, &[512, 512], 200),
        ("Hybrid fractal", Grid, Perlin, Hybrid, 9, &[128, 128], 600),
        ("Hybrid fractal", Grid, Perlin, Hybrid, 4, &[32, 32, 32], 64),
        ("Ridged cascade", Grid, Perlin, Cascade, 6, &[256, 256], 128),
        ("Batch", Batch(Scattered), Perlin, Fbm, 4, &[100, 100], 1),
        ("Batch", Batch(Neighbouring), Perlin, Fbm, 1, &[200, 200], 64),
        ("Batch", Batch(Scattered), Perlin, Turbulence, 8, &[10, 25], 1),
        ("Batch", Batch(Scattered), Perlin, Fbm, 6, &[10, 10, 10], 1),
        ("Batch", Batch(Neighbouring), Value, Fbm, 5, &[64, 64], 30),
        ("Batch", Batch(Scattered), Simplex, Fbm, 3, &[300, 300], 1),
        ("Batch", Batch(Scattered), Simplex, Fbm, 2, &[20, 20, 20], 1),
        ("Batch", Batch(Scattered), Worley, Fbm, 1, &[100, 50], 1),
        ("Batch", Batch(Scattered), Worley, Fbm, 2, &[16, 16, 16], 1),
    ];
    #[rustfmt::skip]
    let points: [(Order, Basis, Kind, u32, &[usize]); 9] = [
        (Scattered, Perlin, Fbm, 1, &[64, 64]),
        (Neighbouring, Perlin, Fbm, 2, &[64, 64]),
        (Scattered, Perlin, Fbm, 4, &[64, 64]),
        (Neighbouring, Perlin, Fbm, 6, &[64, 64]),
        (Scattered, Perlin, Fbm, 10, &[64, 64]),
        (Scattered, Perlin, Fbm, 4, &[16, 16, 16]),
        (Scattered, Simplex, Fbm, 5, &[64, 64]),
        (Neighbouring, Simplex, Fbm, 3, &[16, 16, 16]),
        (Neighbouring, Perlin, Cascade, 8, &[64, 64]),
    ];
    for (title, route) in [("Point", Point as fn(Order) -> Route), ("Prepared point", Prepared)] {
        table.extend(points.map(|(order, basis, kind, octaves, size)| {
            (title, route(order), basis, kind, octaves, size, 50)
        }));
    }
    let job = |(title, route, basis, kind, octaves, size, per_cell)| {
        std::hint::black_box(Job { title, route, basis, kind, octaves, size, per_cell })
    };
    table.into_iter().map(job).collect()
}
