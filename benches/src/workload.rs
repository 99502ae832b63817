//! The sizes and points that both sides of a comparison share.

/// Octaves in every fractal workload.
pub const OCTAVES: u32 = 3;
/// The distance between samples, in cells of the first octave.
pub const STEP: f32 = 1.0 / 64.0;
/// How far a warp displaces, in cells.
pub const WARP_STRENGTH: f32 = 0.5;
/// The usual 2-D grid.
pub const PLANE: [usize; 2] = [1024; 2];
/// The usual 3-D grid.
pub const VOLUME: [usize; 3] = [128; 3];

/// The number of samples in a grid.
pub fn count<const D: usize>(size: [usize; D]) -> usize {
    size.iter().product()
}

/// A buffer that starts on a cache line, so that neither side's time depends on the allocator.
pub fn buffer<T: Copy + Default + 'static>(len: usize) -> &'static mut [T] {
    let spare = vec![T::default(); len + 64].leak();
    let skip = spare.as_ptr().align_offset(64);
    &mut spare[skip..skip + len]
}

/// The points of a grid, one slice per axis, with x running fastest.
pub fn points<const D: usize>(size: [usize; D], step: f32) -> [&'static [f32]; D] {
    std::array::from_fn(|axis| {
        let stride: usize = size[..axis].iter().product();
        let coordinates = buffer(count(size));
        for (index, coordinate) in coordinates.iter_mut().enumerate() {
            *coordinate = (index / stride % size[axis]) as f32 * step;
        }
        &*coordinates
    })
}

impl crate::Suite {
    /// Declares the scattering of points a unit apart in boxes, given a seed and their sides, and gives their names.
    /// A peer's workloads have its name as their `ending`.
    pub fn time_scatters(
        &mut self,
        ending: &str,
        plane: fn(u64, [f64; 2]),
        space: fn(u64, [f64; 3]),
    ) -> [String; 4] {
        let names =
            ["map", "chunk", "volume", "chunk 3-D"].map(|it| format!("scatter a {it}{ending}"));
        self.time_scatter(&names[0], 256, plane);
        self.time_scatter(&names[1], 4, plane);
        self.time_scatter(&names[2], 32, space);
        self.time_scatter(&names[3], 8, space);
        names
    }

    /// Small boxes differ in their work, so they take several seeds.
    fn time_scatter<const D: usize>(&mut self, name: &str, side: u32, scatter: fn(u64, [f64; D])) {
        let volume = count([side as usize; D]);
        let seeds = 4096_usize.div_ceil(volume);
        self.time(name, seeds * volume, || {
            || (0..seeds as u64).for_each(|seed| scatter(seed, [side.into(); D]))
        });
    }

    /// Declares a plain loop over the points of a grid, which the compiler may vectorise if it can.
    pub fn time_loop<const D: usize>(
        &mut self,
        name: &str,
        size: [usize; D],
        sample: impl Fn([f32; D]) -> f32,
    ) {
        self.time(name, count(size), || {
            let (points, out) = (points(size, STEP), buffer(count(size)));
            move || {
                let points = points.map(|axis| &axis[..out.len()]);
                for index in 0..out.len() {
                    out[index] = sample(points.map(|axis| axis[index]));
                }
                std::hint::black_box(&mut *out);
            }
        });
    }
}
