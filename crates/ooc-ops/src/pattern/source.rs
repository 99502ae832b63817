//! The function that a pattern samples.

use fractal_combinators::basis::{BoxedNoise, Layer, Noise, Tile};
use noise_math::{Real, derive_seed};
use num_complex::Complex;
use stochastic::PlaneWaves;

use super::mapping::Mapping;
use crate::FieldValue;
use crate::split::{JOB, Threads};
use crate::value::View;

/// Points mapped and sampled at a time. It sets the stack use and the speed, never a result.
const BLOCK: usize = if cfg!(any(target_os = "none", target_os = "espidf")) { 32 } else { 1024 };
/// A grid repays its set-up over many rows, so it is shared out in larger jobs.
const GRID_JOB: usize = 4 * JOB;
const AGREE: &str = "the lengths agree";

#[derive(Clone, Debug)]
pub(super) enum Source<T: Real> {
    LineWaves(PlaneWaves<T, 1>),
    PlaneWaves(PlaneWaves<T, 2>),
    /// The real and the imaginary part, and their one seed.
    LineNoise([BoxedNoise<T, 1>; 2], u64),
    PlaneNoise(BoxedNoise<T, 2>, u64),
}

/// So that a coordinate's vectors never straddle a cache line.
#[repr(align(64))]
struct Block<T>([T; BLOCK]);

impl<T: Real> Source<T> {
    /// Whether it is a function of u alone.
    pub(super) const fn is_profile(&self) -> bool {
        matches!(self, Self::LineWaves(_) | Self::LineNoise(..))
    }

    pub(super) fn wave_count(&self) -> usize {
        match self {
            Self::LineWaves(waves) => waves.waves().len(),
            Self::PlaneWaves(waves) => waves.waves().len(),
            _ => 0,
        }
    }

    /// Samples a profile at phase 0.
    pub(super) fn sample_line(&self, us: &[T], out: &mut [Complex<T>]) {
        for (us, out) in us.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
            self.sample_block([us, us], T::ZERO, out);
        }
    }

    /// Samples every column and row of the mapping.
    pub(super) fn sample_plane<V: FieldValue<T>>(
        &self,
        threads: Threads,
        mapping: &Mapping<T>,
        phase: T,
        out: &mut [V],
    ) {
        let [xs, ys] = mapping.axes();
        let gridded = mapping.is_identity() && !self.is_profile();
        let job = if gridded { GRID_JOB } else { JOB / 8 };
        threads.split(job, [1, ys.len(), xs.len()], out, |piece, out| {
            let xs = &xs[piece.start[2]..][..piece.size[2]];
            let ys = &ys[piece.start[1]..][..piece.size[1]];
            match (self, V::view(out)) {
                (Self::PlaneWaves(waves), _) if gridded => {
                    waves.fill([xs, ys], phase, out).expect(AGREE);
                }
                (Self::PlaneNoise(noise, seed), View::Real(out)) if gridded => {
                    for ([left, top], tile) in Tile::new(xs, ys, [T::ZERO; 2]).pieces(1024, 256) {
                        let out = &mut out[top * xs.len() + left..];
                        noise.tile_values(&[Layer::new(*seed)], &tile, out, xs.len());
                    }
                }
                _ => self.sample_points(mapping, [xs, ys], phase, out),
            }
        });
    }

    fn sample_points<V: FieldValue<T>>(
        &self,
        mapping: &Mapping<T>,
        [xs, ys]: [&[T]; 2],
        phase: T,
        out: &mut [V],
    ) {
        let (Block(us), Block(vs)) = (&mut Block([T::ZERO; BLOCK]), &mut Block([T::ZERO; BLOCK]));
        let (mut column, mut row) = (0, 0);
        for out in out.chunks_mut(BLOCK) {
            let mut done = 0;
            while done < out.len() {
                let length = (xs.len() - column).min(out.len() - done);
                let vs = (!self.is_profile()).then(|| &mut vs[done..]);
                mapping.map(&xs[column..][..length], ys[row], &mut us[done..], vs);
                (done, column) = (done + length, column + length);
                if column == xs.len() {
                    (column, row) = (0, row + 1);
                }
            }
            self.sample_block([&us[..done], &vs[..done]], phase, out);
        }
    }

    /// Samples at most [`BLOCK`] points.
    fn sample_block<V: FieldValue<T>>(&self, [us, vs]: [&[T]; 2], phase: T, out: &mut [V]) {
        match self {
            Self::LineWaves(waves) => waves.sample_many([us], phase, out).expect(AGREE),
            Self::PlaneWaves(waves) => waves.sample_many([us, vs], phase, out).expect(AGREE),
            Self::LineNoise(parts, seed) => by_parts(out, |part, out| {
                parts[part].block_values(&[Layer::new(*seed)], [us], out);
            }),
            Self::PlaneNoise(noise, seed) => by_parts(out, |part, out| {
                // No octave of the real part has this child of the seed.
                let seed = [*seed, derive_seed(*seed, u64::MAX)][part];
                noise.block_values(&[Layer::new(seed)], [us, vs], out);
            }),
        }
    }
}

/// Has `sample` write part 0, and part 1 if the values are complex.
fn by_parts<T: Real, V: FieldValue<T>>(out: &mut [V], sample: impl Fn(usize, &mut [T])) {
    match V::view(out) {
        View::Real(out) => sample(0, out),
        View::Complex(out) => {
            let (mut re, mut im) = (Block([T::ZERO; BLOCK]), Block([T::ZERO; BLOCK]));
            sample(0, &mut re.0[..out.len()]);
            sample(1, &mut im.0[..out.len()]);
            for (out, (&re, &im)) in out.iter_mut().zip(re.0.iter().zip(&im.0)) {
                *out = Complex::new(re, im);
            }
        }
    }
}
