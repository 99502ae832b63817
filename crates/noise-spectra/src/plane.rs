use std::f64::consts::PI;
use std::ops::RangeInclusive;

use crate::error::{checked_power, require};
use crate::periodogram::mirror_count;
use crate::spectrum::{Bin, contains, narrow_band};
use crate::{Error, Spectrum, Window};

/// How many directions the isotropy test tells apart: the axes, the diagonals and those between.
pub(crate) const ISOTROPY_SECTORS: usize = 8;

/// Spectral density over the frequency plane, made by [`Welch::plane`](crate::Welch::plane).
///
/// ```
/// let stripes = |[x, _]: [f64; 2]| (std::f64::consts::TAU * 2.0 * x).cos();
/// let plane = noise_spectra::Welch::new(0.125).plane_fn([128, 128], stripes)?;
///
/// assert!((plane.rings().power(1.7..=2.3) - 0.5).abs() < 1e-9);
/// let directions = plane.directions(1.9..=2.1, 4)?;
/// assert!(directions[0].power > 3.9); // all of it along x
/// # Ok::<(), noise_spectra::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct PlaneSpectrum {
    /// Non-negative x frequencies only; y runs fastest, in the order of a Fourier transform.
    pub(crate) densities: Vec<f64>,
    pub(crate) side: usize,
    pub(crate) resolution: f64,
    pub(crate) independent_segments: f64,
    pub(crate) window: Window,
    pub(crate) leakage_slope: Option<f64>,
    pub(crate) by_differences: Option<Box<Self>>,
}

/// The power in one sector of the frequency plane.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Direction {
    /// The middle of the sector in radians, from the x axis (0) towards the y axis (π/2).
    pub angle: f64,
    /// Its density relative to the mean of all directions, so 1 for an isotropic field.
    pub power: f64,
    pub(crate) freedom: f64,
}

/// One stored frequency. Coordinates are in cycles per segment.
pub(crate) struct Cell {
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) radius: f64,
    pub(crate) density: f64,
    pub(crate) count: f64,
}

impl PlaneSpectrum {
    /// The mean density on each ring. Rings beyond the Nyquist frequency are cut short by the
    /// corners of the plane, and kept so that the total power is the variance.
    pub fn rings(&self) -> Spectrum {
        let mut sums = vec![[0.0; 3]; self.side];
        for Cell { radius, density, count, .. } in self.cells() {
            let [cells, radii, densities] = &mut sums[radius.round() as usize];
            *cells += count;
            *radii += count * radius;
            *densities += count * density;
        }
        let bins = sums.iter().filter(|sum| sum[0] > 0.0).map(|&[cells, radii, densities]| Bin {
            frequency: radii / cells * self.resolution,
            density: densities / cells,
            extent: cells * self.resolution * self.resolution,
            freedom: (cells / self.window.coupling()).max(1.0) * self.independent_segments,
        });
        let leakage_slope = self.leakage_slope.map(|along_axis| along_axis - 1.0);
        let mut rings =
            Spectrum::new(bins.collect(), self.resolution, self.window, self.side, leakage_slope);
        rings.is_rings = true;
        rings.by_differences = self.by_differences.as_ref().map(|plane| Box::new(plane.rings()));
        rings
    }

    /// The power in a band, in `sectors` directions over half a turn, the first along x.
    ///
    /// Each frequency is measured against its own ring, so the whole band counts however steep
    /// the spectrum is. Choose a band in which the field has power.
    ///
    /// # Errors
    /// If a sector holds no frequency of the band, or the band reaches beyond the measurement or holds no power.
    pub fn directions(
        &self,
        band: RangeInclusive<f64>,
        sectors: usize,
    ) -> Result<Vec<Direction>, Error> {
        require((2..=3600).contains(&sectors), "sectors", sectors as f64, "from 2 to 3600")?;
        let rings = self.rings();
        let width = PI / sectors as f64;
        let mut sums = vec![[0.0; 2]; sectors];
        for Cell { x, y, radius, density, count } in self.cells() {
            let frequency = radius * self.resolution;
            if radius > 0.0 && contains(&band, frequency) {
                let sector = (libm::atan2(y, x) / width).round().rem_euclid(sectors as f64);
                let [cells, ratios] = &mut sums[sector as usize];
                *cells += count;
                if density > 0.0 {
                    *ratios += count * density / ring_density(&rings.bins, frequency);
                }
            }
        }
        if sums.iter().any(|&[cells, _]| cells == 0.0) {
            return Err(narrow_band(&band, self.resolution));
        }
        rings.check_lower_edge(&band).and(rings.check_upper_edge(&band))?;
        let total = checked_power(sums.iter().map(|[cells, ratios]| ratios / cells).sum())?;
        let directions = sums.iter().enumerate().map(|(index, [cells, ratios])| Direction {
            angle: index as f64 * width,
            power: ratios / cells / total * sectors as f64,
            freedom: (cells / self.window.coupling().powi(2)).max(2.0) * self.independent_segments,
        });
        Ok(directions.collect())
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = Cell> {
        let side = self.side;
        self.densities.iter().enumerate().map(move |(index, &density)| {
            let (column, row) = (index / side, index % side);
            let x = column as f64;
            let y = if 2 * row > side { row as f64 - side as f64 } else { row as f64 };
            let radius = (x * x + y * y).sqrt();
            Cell { x, y, radius, density, count: mirror_count(column, side) }
        })
    }
}

/// Interpolates between rings, so that a steep spectrum does not favour cells on a ring's inside.
fn ring_density(rings: &[Bin], frequency: f64) -> f64 {
    let outer = rings.partition_point(|ring| ring.frequency < frequency).clamp(1, rings.len() - 1);
    let (inner, outer) = (rings[outer - 1], rings[outer]);
    let share = (frequency - inner.frequency) / (outer.frequency - inner.frequency);
    let density = inner.density + share.clamp(0.0, 1.0) * (outer.density - inner.density);
    density.max(f64::MIN_POSITIVE)
}
