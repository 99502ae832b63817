//! Sampling a noise at the same places by point, by batch and by grid.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::array::from_fn;

use fractal_combinators::basis::Layer;
use fractal_combinators::prelude::*;
use noise_core::machinery::Slab;
use noise_math::Real;

use crate::Results;

/// Both halves are set, so a target that dropped one would show.
pub(crate) const SEED: u64 = 0x9e37_79b9_0000_0007;
/// Enough for four of the widest vectors, as an unrolled loop takes them, and a remainder.
pub(crate) const ROW: usize = 71;
/// For what is sampled in slices: each route, with the places at which it cuts a row. Single
/// elements are dear, so there are few.
pub(crate) const CUTS: [(&str, &[usize]); 3] =
    [("point", &[0, 1, 2, 3, ROW - 1, ROW]), ("batch", &[0, 29, ROW]), ("grid", &[0, ROW])];

/// A noise's hooks for values. Boxing it instead would compile its gradients too.
pub(crate) trait Values<T: Real, const D: usize> {
    fn point(&self, layer: &Layer<T, D>, point: [T; D]) -> T;
    fn block(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]);
    fn slab(&self, layers: &[Layer<T, D>], slab: &Slab<'_, T, D>, out: &mut [T]);
}

impl<T: Real, const D: usize, N: Noise<T, D>> Values<T, D> for N {
    fn point(&self, layer: &Layer<T, D>, point: [T; D]) -> T {
        self.point_value(layer, point)
    }

    fn block(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
        self.block_values(layers, points, out);
    }

    fn slab(&self, layers: &[Layer<T, D>], slab: &Slab<'_, T, D>, out: &mut [T]) {
        self.slab_values(layers, slab, out);
    }
}

/// Its hooks for gradients as well. A box would compile those for prepared points too.
pub(crate) trait Slopes<T: Real, const D: usize>: Values<T, D> {
    fn point_slopes(&self, layer: &Layer<T, D>, point: [T; D]) -> [T; D];
    fn block_slopes(&self, layer: &Layer<T, D>, points: [&[T]; D], slopes: [&mut [T]; D]);
}

impl<T: Real, const D: usize, N: Noise<T, D>> Slopes<T, D> for N {
    fn point_slopes(&self, layer: &Layer<T, D>, point: [T; D]) -> [T; D] {
        self.point_gradient(layer, point).1
    }

    fn block_slopes(&self, layer: &Layer<T, D>, points: [&[T]; D], slopes: [&mut [T]; D]) {
        self.block_gradients(layer, points, &mut vec![T::ZERO; points[0].len()], slopes);
    }
}

/// Gives any hooks the one compiled copy of `sample`, `sample_many` and `fill`.
struct Shared<'a, T, const D: usize>(&'a dyn Values<T, D>);

impl<T: Real, const D: usize> Noise<T, D> for Shared<'_, T, D> {
    fn sample(&self, seed: u64, point: [T; D]) -> T {
        self.0.point(&Layer::new(seed), point)
    }

    fn block_values(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
        self.0.block(layers, points, out);
    }

    fn slab_values(&self, layers: &[Layer<T, D>], slab: &Slab<'_, T, D>, out: &mut [T]) {
        self.0.slab(layers, slab, out);
    }
}

/// Grids, and all their points as one list for each axis.
pub(crate) struct Places<T, const D: usize> {
    grids: [Grid<T, D>; 4],
    axes: [Vec<T>; D],
}

impl<T: Real, const D: usize> Places<T, D> {
    pub(crate) fn new() -> Self {
        Self::with_sizes([ROW, if D == 2 { 3 } else { 2 }, 1, 1], [3, 2, 2, 2])
    }

    /// For noises that would keep an emulated Cortex-M0 busy for minutes.
    pub(crate) fn few() -> Self {
        Self::with_sizes([19, 1, 1, 1], [1, 2, 1, 1])
    }

    /// With the rows and planes that the grid paths need in order to share work between them.
    pub(crate) fn deep() -> Self {
        let mut places = Self::with_sizes([17, 9, 3, 1], [1; 4]);
        places.grids[0] = places.grids[0].step(T::from_f64(0.07));
        Self::on(places.grids)
    }

    /// With rows so long that a map is filled by rows, on vectors of up to 256 bits.
    pub(crate) fn wide() -> Self {
        Self::with_sizes([128, 3, 1, 1], [1; 4])
    }

    /// Grids with enough samples for a patch.
    pub(crate) fn patches() -> Self {
        Self::with_sizes([17, 9, 1, 1], [3, 2, 1, 1])
    }

    fn with_sizes(fine: [usize; 4], coarse: [usize; 4]) -> Self {
        let grid = |size: [usize; 4], origin: [f64; 4], step: f64| {
            Grid::new(from_fn(|axis| size[axis]))
                .origin(from_fn(|axis| T::from_f64(origin[axis])))
                .step(T::from_f64(step))
        };
        let grids = [
            // Fine and across zero: the route that keeps tables for each cell.
            grid(fine, [-1.3, -0.2, 0.7, 0.1], 0.0)
                .steps(from_fn(|axis| T::from_f64(if axis == 0 { 0.093 } else { 0.51 }))),
            // Coarse, from an index that needs more than 32 bits.
            grid(coarse, [3.25, -700.5, 41.0, -5.0], 1.75)
                .start(from_fn(|axis| if axis == 1 { -(5 << 32) } else { 1000 })),
            grid([1; 4], [1e30, 0.5, -3e9, 0.0], 1.0),
            grid([1; 4], [f64::INFINITY, 0.0, 0.0, 0.0], 1.0),
        ];
        Self::on(grids)
    }

    fn on(grids: [Grid<T, D>; 4]) -> Self {
        let mut axes = from_fn(|_| Vec::new());
        for grid in &grids {
            for mut rest in 0..count(grid) {
                let sample = grid.size().map(|side| {
                    let index = rest % side;
                    rest /= side;
                    index
                });
                axes.iter_mut().zip(grid.point(sample)).for_each(|(axis, at)| axis.push(at));
            }
        }
        Self { grids, axes }
    }

    fn len(&self) -> usize {
        self.axes[0].len()
    }

    fn points(&self) -> impl Iterator<Item = [T; D]> {
        (0..self.len()).map(|index| from_fn(|axis| self.axes[axis][index]))
    }

    fn slices(&self) -> [&[T]; D] {
        from_fn(|axis| &self.axes[axis][..])
    }

    /// Records a noise's values by all three routes.
    #[inline(never)]
    pub(crate) fn noise(&self, results: &mut Results, name: &str, noise: &dyn Values<T, D>) {
        let (name, noise) = (format!("{name} {D}-D"), Shared(noise));
        let mut values: Vec<T> = self.points().map(|point| noise.sample(SEED, point)).collect();
        results.record(&name, "point", &values);

        values.fill(T::ZERO);
        noise.sample_many(SEED, self.slices(), &mut values).expect(&name);
        results.record(&name, "batch", &values);

        values.clear();
        for grid in &self.grids {
            let mut part = vec![T::ZERO; count(grid)];
            // `fill` refuses a grid that is not finite.
            grid.for_each_slab(|first, slab| {
                noise.slab_values(&[Layer::new(SEED)], slab, &mut part[first..])
            });
            values.extend(part);
        }
        results.record(&name, "grid", &values);
    }

    /// Records a noise's gradients by point and by batch.
    #[inline(never)]
    pub(crate) fn slopes(&self, results: &mut Results, name: &str, noise: &dyn Slopes<T, D>) {
        let (name, layer) = (format!("{name} {D}-D gradient"), Layer::new(SEED));
        let slopes: Vec<[T; D]> = self.points().map(|at| noise.point_slopes(&layer, at)).collect();
        results.record(&name, "point", slopes.as_flattened());

        let mut slopes = self.zeros();
        noise.block_slopes(&layer, self.slices(), lend(&mut slopes));
        results.record(&name, "batch", &interleave::<T, D>(&slopes));
    }

    /// Records a noise's values by every route, and by its own `sample`.
    pub(crate) fn unboxed(&self, results: &mut Results, name: &str, noise: impl Noise<T, D>) {
        self.noise(results, name, &noise);
        let values: Vec<T> = self.points().map(|point| noise.sample(SEED, point)).collect();
        results.record(&format!("{name} {D}-D"), "unboxed point", &values);
    }

    /// Records a noise's values by every route, and its gradients by those that they have.
    #[inline(never)]
    pub(crate) fn gradients(&self, results: &mut Results, name: &str, noise: &BoxedNoise<T, D>) {
        self.noise(results, name, noise);
        let (name, with_gradient) = (format!("{name} {D}-D"), format!("{name} {D}-D gradient"));
        let jets = self.points().map(|point| noise.sample_with_gradient(SEED, point));
        let (mut values, gradients): (Vec<T>, Vec<[T; D]>) = jets.unzip();
        results.record(&name, "point with gradient", &values);
        results.record(&with_gradient, "point", gradients.as_flattened());

        let ready = noise.prepare(SEED).expect(&name);
        let gradients: Vec<[T; D]> =
            self.points().map(|at| ready.sample_with_gradient(at).1).collect();
        values = self.points().map(|point| ready.sample(point)).collect();
        results.record(&name, "prepared", &values);
        results.record(&with_gradient, "prepared", gradients.as_flattened());

        let mut gradients = self.zeros();
        values.fill(T::ZERO);
        noise
            .sample_many_with_gradient(SEED, self.slices(), &mut values, lend(&mut gradients))
            .expect(&name);
        results.record(&name, "batch with gradient", &values);
        results.record(&with_gradient, "batch", &interleave::<T, D>(&gradients));
    }

    /// Records a vector noise by all three routes.
    #[inline(never)]
    pub(crate) fn vectors<const C: usize>(
        &self,
        results: &mut Results,
        name: &str,
        noise: &dyn VectorNoise<T, D, C>,
    ) {
        let name = format!("{name} {D}-D");
        let mut values: Vec<T> = self.points().flat_map(|at| noise.sample(SEED, at)).collect();
        results.record(&name, "point", &values);

        let mut components = self.zeros();
        noise.sample_many(SEED, self.slices(), lend(&mut components)).expect(&name);
        results.record(&name, "batch", &interleave(&components));

        values.clear();
        for grid in &self.grids {
            let mut components = from_fn(|_| vec![T::ZERO; count(grid)]);
            match noise.fill(SEED, grid, lend(&mut components)) {
                Ok(()) => values.extend(interleave(&components)),
                // It is the one point that is not finite.
                Err(_) => values.extend(noise.sample(SEED, grid.point([0; D]))),
            }
        }
        results.record(&name, "grid", &values);
    }

    fn zeros<const C: usize>(&self) -> [Vec<T>; C] {
        from_fn(|_| vec![T::ZERO; self.len()])
    }
}

fn count<T: Real, const D: usize>(grid: &Grid<T, D>) -> usize {
    grid.size().iter().product()
}

fn lend<T, const C: usize>(components: &mut [Vec<T>; C]) -> [&mut [T]; C] {
    components.each_mut().map(|component| &mut component[..])
}

fn interleave<T: Real, const C: usize>(components: &[Vec<T>; C]) -> Vec<T> {
    (0..components[0].len()).flat_map(|index| components.iter().map(move |c| c[index])).collect()
}
