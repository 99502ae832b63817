use std::ops::RangeInclusive;

use crate::{Error, Window};

/// Frequencies that differ only by rounding count as inside a band.
const EDGE_SLACK: f64 = 1e-12;

/// The estimate at one frequency, or on one ring.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bin {
    pub(crate) frequency: f64,
    pub(crate) density: f64,
    /// The length or area of frequency space that it stands for.
    pub(crate) extent: f64,
    /// Degrees of freedom of its chi-squared scatter, for a Gaussian signal.
    pub(crate) freedom: f64,
}

/// Two-sided spectral density against frequency: along a line, or averaged on rings in the plane.
///
/// ```
/// let zigzag: Vec<f32> = (0..256).map(|i| if i % 2 == 0 { 2.0 } else { -2.0 }).collect();
/// let spectrum = noise_spectra::Welch::new(0.5).line(&zigzag)?;
///
/// let (peak, _) = spectrum.points().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
/// assert_eq!(peak, 1.0); // the Nyquist frequency
/// assert!((spectrum.total_power() - 4.0).abs() < 1e-12);
/// # Ok::<(), noise_spectra::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Spectrum {
    pub(crate) bins: Vec<Bin>,
    resolution: f64,
    /// How many neighbouring bins are worth one independent one.
    pub(crate) coupling: f64,
    clear_from: f64,
    pub(crate) nyquist: f64,
    pub(crate) window: Window,
    pub(crate) leakage_slope: Option<f64>,
    pub(crate) is_rings: bool,
    /// The same by one more round of second differences, for the fit of a steep slope.
    pub(crate) by_differences: Option<Box<Self>>,
}

impl Spectrum {
    pub(crate) fn new(
        bins: Vec<Bin>,
        resolution: f64,
        window: Window,
        segment: usize,
        leakage_slope: Option<f64>,
    ) -> Self {
        let clear_from = window.clear_from(segment) * resolution;
        let nyquist = 0.5 * segment as f64 * resolution;
        Self {
            bins,
            resolution,
            coupling: window.coupling(),
            clear_from,
            nyquist,
            window,
            leakage_slope,
            is_rings: false,
            by_differences: None,
        }
    }

    /// Each `(frequency, density)`, from frequency 0 upwards.
    pub fn points(&self) -> impl ExactSizeIterator<Item = (f64, f64)> + Clone {
        self.bins.iter().map(|bin| (bin.frequency, bin.density))
    }

    /// The points above frequency 0, averaged in bands of `1 / per_octave` octaves: for plots.
    pub fn smoothed(&self, per_octave: u32) -> Vec<(f64, f64)> {
        let mean_point =
            |bins: &[Bin]| (mean_of(bins, |bin| bin.frequency), mean_of(bins, |bin| bin.density));
        split_octaves(&self.bins[1..], per_octave).map(mean_point).collect()
    }

    /// The distance between frequencies: one cycle per segment.
    pub fn resolution(&self) -> f64 {
        self.resolution
    }

    /// The lowest frequency that is clear of the window's leakage from those below it: four cycles
    /// per segment with the default window, or fewer if a segment has under 32 samples.
    pub fn lowest_clear_frequency(&self) -> f64 {
        self.clear_from
    }

    /// The variance carried by frequencies whose magnitude lies in `band`.
    pub fn power(&self, band: RangeInclusive<f64>) -> f64 {
        self.within(&band).iter().map(|bin| bin.density * bin.extent).sum()
    }

    /// The variance carried by all frequencies.
    pub fn total_power(&self) -> f64 {
        self.power(0.0..=f64::INFINITY)
    }

    fn within(&self, band: &RangeInclusive<f64>) -> &[Bin] {
        let first = self.bins.iter().position(|bin| contains(band, bin.frequency)).unwrap_or(0);
        let rest = &self.bins[first..];
        &rest[..rest.partition_point(|bin| contains(band, bin.frequency))]
    }

    /// The bins in a band that must hold at least `needed`.
    pub(crate) fn band(&self, band: &RangeInclusive<f64>, needed: usize) -> Result<&[Bin], Error> {
        let bins = self.within(band);
        if bins.len() < needed {
            return Err(narrow_band(band, self.resolution));
        }
        self.check_upper_edge(band).map(|()| bins)
    }

    /// An infinite edge claims no frequency, and leaves the band open.
    pub(crate) fn check_upper_edge(&self, band: &RangeInclusive<f64>) -> Result<(), Error> {
        let is_measured = band.end().is_infinite() || contains(&(0.0..=self.nyquist), *band.end());
        if is_measured { Ok(()) } else { Err(self.beyond(band)) }
    }

    /// The first frequency stands for those from half of it, and an edge of 0 leaves the band open.
    pub(crate) fn check_lower_edge(&self, band: &RangeInclusive<f64>) -> Result<(), Error> {
        let is_measured = *band.start() <= 0.0 || *band.start() >= 0.5 * self.resolution;
        if is_measured { Ok(()) } else { Err(self.beyond(band)) }
    }

    fn beyond(&self, band: &RangeInclusive<f64>) -> Error {
        let (low, high) = band.clone().into_inner();
        Error::BeyondMeasurement { low, high, measured: [self.resolution, self.nyquist] }
    }

    /// The parts of a band in which a density is compared with a stated one.
    pub(crate) fn third_octaves(&self, band: &RangeInclusive<f64>) -> Result<Vec<&[Bin]>, Error> {
        let bins = self.band(band, 1)?;
        self.check_lower_edge(band).map(|()| split_octaves(bins, 3).collect())
    }

    /// How far the window spreads a tone either way.
    pub(crate) fn blur(&self) -> f64 {
        if self.window == Window::Hann { 2.0 * self.resolution } else { 0.0 }
    }

    /// The least and the most that a bin's estimate of a stated density can be on average, through the window's blur.
    pub(crate) fn blurred(&self, bin: &Bin, stated: &dyn Fn(f64) -> f64) -> [f64; 2] {
        let own = stated(bin.frequency);
        if self.window != Window::Hann || own.is_nan() || own < 0.0 {
            return [own; 2];
        }
        let index = self.bins.partition_point(|other| other.frequency < bin.frequency);
        let beside = |step: isize| {
            let other = index.checked_add_signed(step).and_then(|index| self.bins.get(index));
            other.map(|other| stated(other.frequency)).filter(|it| *it >= 0.0).unwrap_or(own)
        };
        let ends = |[least, most]: [f64; 2], value: f64| [least.min(value), most.max(value)];
        if contains(&(self.clear_from..=f64::INFINITY), bin.frequency) {
            // The mean with these weights has the variance of Hann's blur.
            ends([own; 2], (beside(-1) + 4.0 * own + beside(1)) / 6.0)
        } else {
            [-2, -1, 1, 2].map(beside).into_iter().fold([own; 2], ends)
        }
    }

    /// Degrees of freedom of the mean of neighbouring bins, erring low.
    pub(crate) fn pooled_freedom(&self, bins: &[Bin]) -> f64 {
        let count = bins.len() as f64;
        count / mean_of(bins, |bin| 1.0 / bin.freedom) / self.coupling.min(count)
    }
}

fn split_octaves(bins: &[Bin], per_octave: u32) -> impl Iterator<Item = &[Bin]> {
    let lowest = bins.iter().map(|bin| bin.frequency).find(|&f| f > 0.0).unwrap_or(1.0);
    let part = move |bin: &Bin| (libm::log2(bin.frequency / lowest) * per_octave as f64).floor();
    // The top bin joins the part below, or it would stand alone in a band of whole octaves.
    let top = bins.last().map(|bin| bin.frequency);
    bins.chunk_by(move |a, b| part(a) == part(b) || (Some(b.frequency) == top && a.frequency > 0.0))
}

pub(crate) fn mean_of(bins: &[Bin], value: impl FnMut(&Bin) -> f64) -> f64 {
    bins.iter().map(value).sum::<f64>() / bins.len() as f64
}

pub(crate) fn contains(band: &RangeInclusive<f64>, frequency: f64) -> bool {
    (band.start() * (1.0 - EDGE_SLACK)..=band.end() * (1.0 + EDGE_SLACK)).contains(&frequency)
}

pub(crate) fn narrow_band(band: &RangeInclusive<f64>, resolution: f64) -> Error {
    Error::NarrowBand { low: *band.start(), high: *band.end(), resolution }
}

pub(crate) fn decibels(ratio: f64) -> f64 {
    10.0 * libm::log10(ratio)
}
