//! The function that a pattern samples.

use fractal_combinators::Error as NoiseError;
use fractal_combinators::basis::{Layer, Noise, Tile};
use noise_core::machinery::{Bulk, check_noise, check_values};
use noise_math::{Real, SMALL_STACK, derive_seed};
use num_complex::Complex;
use stochastic::PlaneWaves;

use super::add::add_scaled;
use super::mapping::Mapping;
use crate::error::Checked;
use crate::split::{JOB, Shared, Threads};
use crate::value::View;
use crate::{Error, FieldValue};

// These sizes set the stack use and the speed, never a result.
/// Points mapped and sampled at a time.
const BLOCK: usize = if SMALL_STACK { 32 } else { 1024 };
/// Samples of a moving pattern held at a time.
const TILE: usize = if SMALL_STACK { 64 } else { 16_384 };
const AGREE: &str = "the lengths agree";

#[derive(Clone, Debug)]
pub(super) enum Source<T: Real> {
    LineWaves(PlaneWaves<T, 1>),
    PlaneWaves(PlaneWaves<T, 2>),
    /// The real and the imaginary part, and their one seed.
    LineNoise([Bulk<T, 1>; 2], u64),
    PlaneNoise(Bulk<T, 2>, u64),
    /// A `PlaneNoise` that is a single Worley layer.
    Cells(Bulk<T, 2>, u64),
}

/// So that no vector straddles a cache line.
#[repr(align(64))]
struct Aligned<A>(A);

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

    /// Refuses coordinates up to `reach` if the noise would scale them beyond the float.
    pub(super) fn check_reach(&self, reach: T) -> Checked {
        match self {
            Self::LineWaves(_) | Self::PlaneWaves(_) => Ok(()),
            Self::LineNoise([real, _], _) => check_within(real, reach),
            Self::PlaneNoise(noise, _) | Self::Cells(noise, _) => check_within(noise, reach),
        }
    }

    /// Samples a profile at phase 0.
    pub(super) fn sample_line(&self, us: &[T], out: &mut [Complex<T>]) {
        for (us, out) in us.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
            self.sample_block([us, us], T::ZERO, out);
        }
    }

    /// Whether [`add_afresh`](Self::add_afresh) suits. Most grids need taller tiles to repay their set-up.
    pub(super) fn streams(&self, mapping: &Mapping<T>) -> bool {
        !self.is_gridded(mapping) || matches!(self, Self::Cells(..))
    }

    /// Samples every column and row of the mapping.
    pub(super) fn sample_plane<V: FieldValue<T>>(
        &self,
        threads: Threads,
        mapping: &Mapping<T>,
        phase: T,
        out: &mut [V],
    ) {
        self.split(threads, mapping, out, |axes, out| self.sample_box(mapping, axes, phase, out));
    }

    /// Adds `gain` times what [`sample_plane`](Self::sample_plane) gives, by tiles that stay in the cache.
    pub(super) fn add_afresh<V: FieldValue<T>>(
        &self,
        threads: Threads,
        mapping: &Mapping<T>,
        (phase, gain): (T, T),
        values: &mut [V],
    ) {
        self.split(threads, mapping, values, |[xs, ys], values| {
            let (Aligned(samples), stride) = (&mut Aligned([V::NOUGHT; TILE]), xs.len());
            let width = BLOCK.min(stride);
            for ([left, top], tile) in Tile::new(xs, ys, [T::ZERO; 2]).pieces(width, TILE / width) {
                let samples = &mut samples[..tile.xs().len() * tile.ys().len()];
                self.sample_box(mapping, [tile.xs(), tile.ys()], phase, samples);
                let rows = values[top * stride + left..].chunks_mut(stride);
                for (values, samples) in rows.zip(samples.chunks(tile.xs().len())) {
                    add_scaled(values, gain, samples);
                }
            }
        });
    }

    /// Whether this is a chain whose range nears the largest float, or that has none and no pole.
    pub(super) fn may_overflow(&self) -> bool {
        let Self::PlaneNoise(noise, _) = self else { return false };
        let profile = noise.profile();
        let is_unbounded = !profile.bounds().iter().all(|end| end.is_finite());
        profile.may_overflow()
            || (is_unbounded && !profile.has_poles() && noise.outline().has_arithmetic)
    }

    /// Samples a chain's whole window, to refuse values that have overflowed before any is added.
    #[cold]
    pub(super) fn check_values<V: FieldValue<T>>(&self, mapping: &Mapping<T>) -> Checked {
        let Self::PlaneNoise(noise, _) = self else { return Ok(()) };
        let ([xs, ys], mut samples) = (mapping.axes(), [V::NOUGHT; BLOCK]);
        for (_, tile) in Tile::new(xs, ys, [T::ZERO; 2]).pieces(BLOCK, 1) {
            let samples = &mut samples[..tile.xs().len()];
            self.sample_box(mapping, [tile.xs(), tile.ys()], T::ZERO, samples);
            let outcome = match V::view(samples) {
                View::Real(samples) => check_values(noise, samples),
                View::Complex(samples) => {
                    samples.iter().try_for_each(|z| check_values(noise, &[z.re, z.im]))
                }
            };
            outcome.map_err(as_own)?;
        }
        Ok(())
    }

    fn is_gridded(&self, mapping: &Mapping<T>) -> bool {
        mapping.chart().is_none() && !self.is_profile()
    }

    /// Hands `work` pieces of a plane, each with the x of its columns and the y of its rows.
    fn split<V: Send>(
        &self,
        threads: Threads,
        mapping: &Mapping<T>,
        plane: &mut [V],
        work: impl Fn([&[T]; 2], &mut [V]) + Shared,
    ) {
        let [xs, ys] = mapping.axes();
        // A grid repays its set-up over many rows, and other work is slow enough for small jobs.
        let job = if self.is_gridded(mapping) { 2 * JOB } else { JOB / 4 };
        threads.split(job, [1, ys.len(), xs.len()], plane, |piece, plane| {
            let [[_, top, left], [_, rows, columns]] = [piece.start, piece.size];
            work([&xs[left..][..columns], &ys[top..][..rows]], plane);
        });
    }

    pub(super) fn sample_box<V: FieldValue<T>>(
        &self,
        mapping: &Mapping<T>,
        [xs, ys]: [&[T]; 2],
        phase: T,
        out: &mut [V],
    ) {
        match (self, V::view(out), self.is_gridded(mapping)) {
            (Self::PlaneWaves(waves), _, true) => waves.fill([xs, ys], phase, out).expect(AGREE),
            (Self::PlaneNoise(noise, seed) | Self::Cells(noise, seed), View::Real(out), true) => {
                let tile = Tile::new(xs, ys, [T::ZERO; 2]);
                noise.tile_values(&[Layer::new(*seed)], &tile, out, xs.len());
            }
            _ => self.sample_points(mapping, [xs, ys], phase, out),
        }
    }

    fn sample_points<V: FieldValue<T>>(
        &self,
        mapping: &Mapping<T>,
        [xs, ys]: [&[T]; 2],
        phase: T,
        out: &mut [V],
    ) {
        let Aligned([across, down, us, vs]) = &mut Aligned([[T::ZERO; BLOCK]; 4]);
        let tile = Tile::new(xs, ys, [T::ZERO; 2]);
        let slab = tile.slab(xs.len());
        // Such a piece has whole rows, or part of one, and so has no gaps.
        slab.for_each_piece(slab.piece_size(BLOCK, BLOCK), &mut |first, piece| {
            let len = piece.count();
            piece.write_axis(0, T::ONE, across);
            piece.write_axis(1, T::ONE, down);
            let mut points = [&across[..len], &down[..len]];
            if let Some(chart) = mapping.chart() {
                chart.write(0, points, &mut us[..len]);
                if !self.is_profile() {
                    chart.write(1, points, &mut vs[..len]);
                }
                points = [&us[..len], &vs[..len]];
            }
            self.sample_block(points, phase, &mut out[first..][..len]);
        });
    }

    /// Samples at most [`BLOCK`] points.
    fn sample_block<V: FieldValue<T>>(&self, [us, vs]: [&[T]; 2], phase: T, out: &mut [V]) {
        match self {
            Self::LineWaves(waves) => waves.sample_many([us], phase, out).expect(AGREE),
            Self::PlaneWaves(waves) => waves.sample_many([us, vs], phase, out).expect(AGREE),
            Self::LineNoise(parts, seed) => by_parts(out, |part, out| {
                parts[part].block_values(&[Layer::new(*seed)], [us], out);
            }),
            Self::PlaneNoise(noise, seed) | Self::Cells(noise, seed) => {
                by_parts(out, |part, out| {
                    // No octave of the real part has this child of the seed.
                    let seed = [*seed, derive_seed(*seed, u64::MAX)][part];
                    noise.block_values(&[Layer::new(seed)], [us, vs], out);
                })
            }
        }
    }
}

/// Checks a noise for coordinates up to `reach`.
pub(super) fn check_within<T: Real, const D: usize>(noise: &Bulk<T, D>, reach: T) -> Checked {
    check_noise(noise, [reach; D]).map_err(as_own)
}

fn as_own(fault: NoiseError) -> Error {
    match fault {
        NoiseError::Parameter(fault) => fault.into(),
        fault => Error::Noise(fault),
    }
}

/// Has `sample` write part 0, and part 1 if the values are complex.
fn by_parts<T: Real, V: FieldValue<T>>(out: &mut [V], sample: impl Fn(usize, &mut [T])) {
    match V::view(out) {
        View::Real(out) => sample(0, out),
        View::Complex(out) => {
            let (mut re, mut im) = (Aligned([T::ZERO; BLOCK]), Aligned([T::ZERO; BLOCK]));
            sample(0, &mut re.0[..out.len()]);
            sample(1, &mut im.0[..out.len()]);
            for (out, (&re, &im)) in out.iter_mut().zip(re.0.iter().zip(&im.0)) {
                *out = Complex::new(re, im);
            }
        }
    }
}
