//! How the numbers of one path or many lie in memory: in rows, each with one number for every path.

use noise_math::Real;
use noise_math::check::{Checked, count};

/// Unless there are `MANY` paths, a row is known to be one number, and its loop costs nothing.
#[derive(Clone, Copy)]
pub(super) struct Shape<const MANY: bool> {
    pub(super) parts: usize,
    pub(super) noises: usize,
    /// Whether each part has a noise of its own, and the diffusion holds only those entries.
    pub(super) is_diagonal: bool,
    pub(super) paths: usize,
}

impl<const MANY: bool> Shape<MANY> {
    /// For one path, with a whole matrix.
    pub(super) fn new(parts: usize, noises: usize) -> Checked<Self> {
        count("parts", parts, parts >= 1, "at least 1")?;
        count("noises", noises, noises >= 1, "at least 1")?;
        Ok(Self { parts, noises, is_diagonal: false, paths: 1 })
    }

    #[inline(always)]
    pub(super) const fn paths(self) -> usize {
        if MANY { self.paths } else { 1 }
    }

    /// The rows that the diffusion has for each part.
    pub(super) const fn columns(self) -> usize {
        if self.is_diagonal { 1 } else { self.noises }
    }

    /// The lengths of a state, of a diffusion, and of the increments.
    pub(super) fn lengths(self) -> [usize; 3] {
        [self.parts, self.parts.saturating_mul(self.columns()), self.noises]
            .map(|rows| rows.saturating_mul(self.paths()))
    }

    /// Adds `factor` times each path's product of `matrix` and `vector` to `sums`.
    pub(super) fn add_product<T: Real>(
        self,
        matrix: &[T],
        vector: &[T],
        factor: T,
        sums: &mut [T],
    ) {
        if self.is_diagonal {
            for (sum, (&a, &b)) in sums.iter_mut().zip(matrix.iter().zip(vector)) {
                *sum += factor * (T::ZERO + a * b);
            }
            return;
        }
        let paths = self.paths();
        for (sums, rows) in sums.chunks_exact_mut(paths).zip(matrix.chunks_exact(vector.len())) {
            for (path, sum) in sums.iter_mut().enumerate() {
                let places = (0..self.noises).map(|noise| noise * paths + path);
                *sum += factor * places.fold(T::ZERO, |dot, at| dot + rows[at] * vector[at]);
            }
        }
    }
}

/// The numbers of the path in this place, among rows of so many `paths`.
pub(super) fn column(rows: &[f64], paths: usize, place: usize) -> impl Iterator<Item = f64> {
    (0..rows.len() / paths).map(move |row| rows[row * paths + place])
}
