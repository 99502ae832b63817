//! Noise of any spectrum, as a sum of independent segments that fade in and out.
//!
//! Four segments cover each sample. Their window is sin³, whose squares then add up to a constant, so the variance
//! is steady. It spreads a frequency over about one bin, and its leakage falls as f⁻⁸.

use alloc::vec::Vec;

use noise_math::check::{Checked, count, positive, require};
use noise_math::{Real, sin_turns};

use super::table::Table;
use crate::circulant::{Circulant, Period, signed};
use crate::draws::{Draws, Purpose};
use crate::memory::filled;

const OVERLAP: usize = 4;
/// The sum of the squared windows.
const WINDOW_POWER: f64 = 1.25;
const SHORTEST: usize = 1 << 12;
/// The longest that is taken unasked, and the longest of all.
const LONGEST: [usize; 2] = [1 << 22, 1 << 26];
/// The bins that a feature should span, and the fewest that it may.
const BINS: [f64; 2] = [8.0, 2.0];

/// A *hop* is a quarter of a segment. Segment s ends with hop s.
#[derive(Clone)]
pub(super) struct Segments<T> {
    circulant: Circulant<T>,
    deviation: T,
    window: Vec<T>,
    segment: Vec<T>,
    /// The samples of one hop, and what its segments add to the next three.
    sums: Vec<T>,
    /// That hop, if the sums are whole.
    hop: Option<u64>,
}

impl<T: Real> Segments<T> {
    pub(super) fn length_for_feature(width: f64, dt: f64) -> Checked<usize> {
        let [wanted, fewest] = BINS.map(|bins| bins / (width * dt));
        let allowed = "at least 4.8e-7 of the sample rate: widen it, or give a resolution";
        require(
            "the width of the table's narrowest feature",
            width,
            fewest <= LONGEST[0] as f64,
            allowed,
        )?;
        Ok(Self::at_least(wanted.min(LONGEST[0] as f64)))
    }

    pub(super) fn length_for_resolution(resolution: f64, dt: f64) -> Checked<usize> {
        let length = 1.0 / (positive("resolution", resolution)? * dt);
        require(
            "resolution",
            resolution,
            length <= LONGEST[1] as f64,
            "at least 1.5e-8 of the sample rate",
        )?;
        Ok(Self::at_least(length))
    }

    fn at_least(length: f64) -> usize {
        (libm::ceil(length) as usize).max(SHORTEST).next_power_of_two()
    }

    pub(super) fn new(table: &Table, length: usize, dt: f64) -> Checked<Self> {
        let is_known = length.is_power_of_two() && (SHORTEST..=LONGEST[1]).contains(&length);
        count("the length of a segment", length, is_known, "a power of two from 2^12 to 2^26")?;
        let (top, bin) = (0.5 / dt, 1.0 / (length as f64 * dt));
        let variance = 2.0 * table.integral([0.0, top]);
        require(
            "the variance below half the sample rate",
            variance.abs(),
            variance.is_normal(),
            "finite and above 0: the step must be short enough for the table's frequencies",
        )?;
        let deviation = T::from_f64(Real::sqrt(variance));
        let is_held = deviation * T::EPSILON >= T::MIN_POSITIVE && deviation.is_finite();
        require("the variance", variance, is_held, "within the range of f32: use f64")?;
        let faintest = table.faintest(top);
        let allowed =
            "at least 1e-12 of the mean density, or rounding in f32 would bury it: use f64";
        require(
            "the least density",
            faintest,
            T::IS_DOUBLE || faintest >= 1e-12 * variance * dt,
            allowed,
        )?;

        let sides = [length, 1, 1];
        let power = |index: [usize; 3]| {
            let middle = signed(index, sides)[0].abs();
            let edges = [middle - 0.5, middle + 0.5].map(|edge| (edge * bin).clamp(0.0, top));
            // The bins at 0 and at half the rate each hold their own mirror image.
            let mirrored = if index[0].is_multiple_of(length / 2) { 2.0 } else { 1.0 };
            mirrored * table.integral(edges) / variance
        };
        let circulant = Circulant::new(Period::new(sides, false)?, sides, power)?;
        let mut window = filled(length, T::ZERO)?;
        for (at, weight) in window.iter_mut().enumerate() {
            let sine = sin_turns((at as f64 + 0.5) / (2 * length) as f64);
            *weight = T::from_f64(sine * sine * sine / Real::sqrt(WINDOW_POWER));
        }
        let (segment, sums) = (filled(length, T::ZERO)?, filled(length, T::ZERO)?);
        Ok(Self { circulant, deviation, window, segment, sums, hop: None })
    }

    pub(super) const fn length(&self) -> usize {
        self.sums.len()
    }

    /// Overwrites `block` with the samples from `position` on.
    pub(super) fn fill(
        &mut self,
        seed: u64,
        mut position: u64,
        mut block: &mut [T],
    ) -> Checked<()> {
        let stride = self.length() / OVERLAP;
        while !block.is_empty() {
            self.move_to(seed, position / stride as u64)?;
            let ready = &self.sums[(position % stride as u64) as usize..stride];
            let (now, later) = block.split_at_mut(ready.len().min(block.len()));
            now.copy_from_slice(&ready[..now.len()]);
            (position, block) = (position.wrapping_add(now.len() as u64), later);
        }
        Ok(())
    }

    /// Segments are added in their order, so the sums have the same bits from wherever they are reached.
    fn move_to(&mut self, seed: u64, hop: u64) -> Checked<()> {
        let (stride, last) = (self.length() / OVERLAP, hop + OVERLAP as u64 - 1);
        let first = match self.hop.take() {
            Some(held) if held <= hop => hop.max(held + OVERLAP as u64),
            _ => hop,
        };
        for segment in first..=last {
            let draws = Draws::new(seed, segment).purpose(Purpose::Stream);
            self.circulant.fill(draws, self.deviation, &mut self.segment)?;
            self.sums.copy_within(stride.., 0);
            self.sums[(OVERLAP - 1) * stride..].fill(T::ZERO);
            for (sum, (&weight, &sample)) in
                self.sums.iter_mut().zip(self.window.iter().zip(&self.segment))
            {
                *sum += weight * sample;
            }
        }
        self.hop = Some(hop);
        Ok(())
    }
}
