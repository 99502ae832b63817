use crate::error::{checked_mean, require, require_length};
use crate::periodogram::{Periodograms, mirror_count};
use crate::spectrum::Bin;
use crate::{Error, PlaneSpectrum, Spectrum, leakage};

const SHORTEST_SEGMENT: usize = 4;

/// The taper applied to each segment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Window {
    /// A raised cosine, with segments overlapping by half. It follows slopes down to about −11: where
    /// its leakage would hide one below −5, the signal's second differences are measured too.
    #[default]
    Hann,
    /// No taper and no overlap, for signals whose period is the segment. For others, leakage
    /// hides any slope below −2.
    Rectangular,
}

impl Window {
    /// How many neighbouring frequencies along an axis are worth one independent estimate.
    pub(crate) fn coupling(self) -> f64 {
        match self {
            Self::Hann => 2.0,
            Self::Rectangular => 1.0,
        }
    }

    /// The cycles per segment below which leakage bends a steep spectrum. Hann's taper raises one of
    /// slope −2 by 7% at four cycles, and by half at two.
    pub(crate) fn clear_from(self, segment: usize) -> f64 {
        match self {
            // A very short segment would have nothing left.
            Self::Hann => (segment as f64 / 8.0).min(4.0),
            Self::Rectangular => 0.0,
        }
    }

    /// The distance between segments, and the correlation of their periodograms.
    fn overlap(self, segment: usize) -> (usize, f64) {
        match self {
            Self::Hann => (segment.div_ceil(2), 1.0 / 36.0),
            Self::Rectangular => (segment, 0.0),
        }
    }

    /// How many independent segments those along an axis are worth.
    fn worth(self, length: usize, segment: usize) -> f64 {
        let (hop, correlation) = self.overlap(segment);
        let count = ((length - segment) / hop + 1) as f64;
        count / (1.0 + 2.0 * correlation * (1.0 - 1.0 / count))
    }

    /// Where they start, and their worth. Margins move the last one back a little, so that none is lost.
    fn place(self, length: usize, segment: usize, margin: usize) -> (Vec<usize>, f64) {
        let starts = (0..=length - segment).step_by(self.overlap(segment).0);
        (
            starts.map(|start| start.min(length - segment - 2 * margin)).collect(),
            self.worth(length, segment),
        )
    }
}

/// Welch's estimate of spectral density: the mean periodogram of windowed segments.
///
/// Longer segments reach lower frequencies, and shorter ones give a steadier estimate. The
/// window blurs each frequency over two neighbours either side, which bends a steep spectrum below four
/// cycles per segment. The assertions and a fit of the [slope](Spectrum::slope) allow for that.
///
/// ```
/// use noise_spectra::Welch;
///
/// let tone = |t: f64| 3.0 * (std::f64::consts::TAU * 50.0 * t).sin();
/// let spectrum = Welch::new(0.001).segment(200).line_fn(4000, tone)?;
/// assert!((spectrum.power(40.0..=60.0) - 4.5).abs() < 1e-9);
/// # Ok::<(), noise_spectra::Error>(())
/// ```
///
/// The method is from P. D. Welch, IEEE Transactions on Audio and Electroacoustics 15 (1967).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Welch {
    spacing: f64,
    segment: Option<usize>,
    window: Window,
    mean: Option<f64>,
}

/// The mean periodogram of some records.
struct Average {
    densities: Vec<f64>,
    segment: usize,
    independent_segments: f64,
    /// The slope along an axis of the leakage that remains. With no taper, a signal is taken to have none.
    leakage_slope: Option<f64>,
    /// The same by one more round of second differences, if the spectrum is steep.
    by_differences: Option<Box<Self>>,
}

impl Average {
    fn white(segment: usize, rows: usize, independent_segments: f64) -> Self {
        let densities = vec![1.0; (segment / 2 + 1) * rows];
        Self { densities, segment, independent_segments, leakage_slope: None, by_differences: None }
    }
}

impl Welch {
    /// An estimator for samples that lie `spacing` apart, in time or along each axis.
    pub const fn new(spacing: f64) -> Self {
        Self { spacing, segment: None, window: Window::Hann, mean: None }
    }

    /// Sets the samples per segment, or per side of a square one; at least 4.
    ///
    /// The default is the largest power of two within an eighth of a line or half a plane's
    /// shorter side, but 64 or the whole record if that is more.
    pub const fn segment(mut self, samples: usize) -> Self {
        self.segment = Some(samples);
        self
    }

    /// Sets the taper.
    pub const fn window(mut self, window: Window) -> Self {
        self.window = window;
        self
    }

    /// Sets the mean to subtract. The default is the mean of all samples, which lowers the
    /// density at frequency 0 by about one part in the number of segments.
    pub const fn mean(mut self, mean: f64) -> Self {
        self.mean = Some(mean);
        self
    }

    /// The spectrum of a time series, or of samples along a line.
    ///
    /// # Errors
    /// Like every estimate here: a bad setting, a record shorter than a segment, or a sample that
    /// is not finite.
    pub fn line<T: Copy + Into<f64>>(&self, samples: &[T]) -> Result<Spectrum, Error> {
        self.lines(&[samples])
    }

    /// The mean spectrum of independent records, such as one per seed.
    pub fn lines<T: Copy + Into<f64>>(
        &self,
        records: &[impl AsRef<[T]>],
    ) -> Result<Spectrum, Error> {
        Ok(self.line_of(self.average(records, None)?))
    }

    /// The spectrum of `length` samples of a function, taken in order at 0, spacing, and so on.
    pub fn line_fn<T: Copy + Into<f64>>(
        &self,
        length: usize,
        mut signal: impl FnMut(f64) -> T,
    ) -> Result<Spectrum, Error> {
        self.line(&(0..length).map(|i| signal(i as f64 * self.spacing)).collect::<Vec<T>>())
    }

    /// The spectrum of a picture of `[width, height]` samples, with x running fastest.
    pub fn plane<T: Copy + Into<f64>>(
        &self,
        samples: &[T],
        size: [usize; 2],
    ) -> Result<PlaneSpectrum, Error> {
        self.planes(&[samples], size)
    }

    /// The mean spectrum of independent pictures of one size.
    pub fn planes<T: Copy + Into<f64>>(
        &self,
        records: &[impl AsRef<[T]>],
        size: [usize; 2],
    ) -> Result<PlaneSpectrum, Error> {
        Ok(self.plane_of(self.average(records, Some(size))?))
    }

    /// The spectrum of a function of `[x, y]`, sampled on a grid that starts at the origin.
    pub fn plane_fn<T: Copy + Into<f64>>(
        &self,
        size: [usize; 2],
        field: impl FnMut([f64; 2]) -> T,
    ) -> Result<PlaneSpectrum, Error> {
        let along = |count: usize| (0..count).map(|i| i as f64 * self.spacing);
        let points = along(size[1]).flat_map(|y| along(size[0]).map(move |x| [x, y]));
        self.plane(&points.map(field).collect::<Vec<T>>(), size)
    }

    /// The segment, where there is no record to choose one from.
    pub(crate) fn chosen_segment(&self, axes: u32) -> Result<usize, Error> {
        let (segment, allowed) = (self.segment.unwrap_or(0), "set, and cover at most 2^24 samples");
        require(
            self.segment.is_some() && segment <= 1 << (24 / axes),
            "segment",
            segment as f64,
            allowed,
        )?;
        self.checked_segment(&[usize::MAX], None)
    }

    /// What a line of white noise gives on average.
    pub(crate) fn white_line(&self, length: usize, segment: usize) -> Spectrum {
        self.line_of(Average::white(segment, 1, self.window.worth(length, segment)))
    }

    /// What a square of white noise gives on average.
    pub(crate) fn white_plane(&self, side: usize, segment: usize) -> PlaneSpectrum {
        self.plane_of(Average::white(segment, segment, self.window.worth(side, segment).powi(2)))
    }

    fn line_of(&self, average: Average) -> Spectrum {
        let Average { densities, segment, independent_segments, leakage_slope, by_differences } =
            average;
        let resolution = 1.0 / (segment as f64 * self.spacing);
        let bins = densities.iter().enumerate().map(|(index, &density)| Bin {
            frequency: index as f64 * resolution,
            density,
            extent: mirror_count(index, segment) * resolution,
            freedom: mirror_count(index, segment) * independent_segments,
        });
        let mut spectrum =
            Spectrum::new(bins.collect(), resolution, self.window, segment, leakage_slope);
        spectrum.by_differences = by_differences.map(|average| Box::new(self.line_of(*average)));
        spectrum
    }

    fn plane_of(&self, average: Average) -> PlaneSpectrum {
        let Average { densities, segment, independent_segments, leakage_slope, by_differences } =
            average;
        PlaneSpectrum {
            densities,
            side: segment,
            resolution: 1.0 / (segment as f64 * self.spacing),
            independent_segments,
            window: self.window,
            leakage_slope,
            by_differences: by_differences.map(|average| Box::new(self.plane_of(*average))),
        }
    }

    /// `plane` is the size of each record, or `None` for lines of any length.
    fn average<T: Copy + Into<f64>>(
        &self,
        records: &[impl AsRef<[T]>],
        plane: Option<[usize; 2]>,
    ) -> Result<Average, Error> {
        let records: Vec<&[T]> = records.iter().map(AsRef::as_ref).collect();
        let lengths: Vec<usize> = records.iter().map(|record| record.len()).collect();
        let segment = self.checked_segment(&lengths, plane)?;
        let mut mean = 0.0;
        for record in &records {
            mean += checked_mean(record)? / records.len() as f64;
        }
        let mean = self.mean.unwrap_or(mean);

        let rows = if plane.is_some() { segment } else { 1 };
        let size = |record: &[T]| plane.unwrap_or([record.len(), 1]);
        let sample = |record: &[T], at: usize| record[at].into() - mean;
        let (densities, independent_segments) =
            self.densities(&records, &size, [segment, rows], [0, 0], &sample)?;

        let leakage_slope = (self.window == Window::Hann).then_some(leakage::SLOPE);
        let mut estimates = vec![Average {
            densities,
            segment,
            independent_segments,
            leakage_slope,
            by_differences: None,
        }];
        let axes = 1 + usize::from(plane.is_some());
        let sides = records.iter().flat_map(|record| size(record).into_iter().take(axes));
        let shortest = sides.min().unwrap_or(segment);
        let rows_of = |segment: usize| if plane.is_some() { segment } else { 1 };
        for rounds in 1..=leakage::ROUNDS {
            let (gained, so_far) = (leakage::gain(rounds - 1), &estimates[rounds - 1]);
            let falls_as = |slope| {
                leakage::falls_as(slope - gained, &so_far.densities, rows_of(so_far.segment))
            };
            if leakage_slope.is_none() || !falls_as(leakage::STEEP - 0.5) {
                break;
            }
            // Differences shorten a record. Those of a shorter segment serve only the fit of a slope.
            let segment = segment.min(shortest - 2 * rounds);
            let (rows, hides) =
                (rows_of(segment), falls_as(leakage::SLOPE) && segment == estimates[0].segment);
            let bend = |record: &[T], at: usize| {
                leakage::second_differences(record, at, &[1, size(record)[0]][..axes], rounds)
            };
            let margin = [rounds, rounds * (axes - 1)];
            let (mut densities, independent_segments) =
                self.densities(&records, &size, [segment, rows], margin, &bend)?;
            (0..rounds).for_each(|_| leakage::undo_differences(&mut densities, [segment, rows]));
            let leakage_slope = Some(leakage::floor(rounds));
            if hides {
                leakage::remove(&mut estimates[0].densities, &densities, rows);
                estimates[0].leakage_slope = leakage_slope;
            }
            estimates.push(Average {
                densities,
                segment,
                independent_segments,
                leakage_slope,
                by_differences: None,
            });
        }
        let nest = |inner, outer| Average { by_differences: Some(Box::new(inner)), ..outer };
        Ok(estimates.into_iter().rev().reduce(nest).expect("there is a direct one"))
    }

    /// The mean periodogram of what `read` finds at each index but those within `margin` of a record's edge,
    /// and the number of independent segments that it is worth.
    fn densities<T>(
        &self,
        records: &[&[T]],
        size: &dyn Fn(&[T]) -> [usize; 2],
        [segment, rows]: [usize; 2],
        margin: [usize; 2],
        read: &impl Fn(&[T], usize) -> f64,
    ) -> Result<(Vec<f64>, f64), Error> {
        let mut periodograms = Periodograms::new([segment, rows], self.window);
        let mut independent_segments = 0.0;
        for record in records {
            let [width, height] = size(record);
            let (lefts, worth_x) = self.window.place(width, segment, margin[0]);
            let (tops, worth_y) = self.window.place(height, rows, margin[1]);
            independent_segments += worth_x * worth_y;
            for corner in tops.iter().flat_map(|top| lefts.iter().map(move |x| top * width + x)) {
                periodograms.add(&|y, row| {
                    let first = corner + (y + margin[1]) * width + margin[0];
                    (first..).zip(row).for_each(|(at, value)| *value = read(record, at));
                });
            }
        }
        let depth = if rows > 1 { self.spacing } else { 1.0 };
        let densities = periodograms.densities(self.spacing * depth);
        if !densities.iter().all(|density| density.is_finite()) {
            return Err(Error::Overflow);
        }
        Ok((densities, independent_segments))
    }

    /// Checks the settings against the records, and chooses the segment.
    fn checked_segment(
        &self,
        lengths: &[usize],
        plane: Option<[usize; 2]>,
    ) -> Result<usize, Error> {
        let Self { spacing, segment, mean, .. } = *self;
        require((1e-100..=1e100).contains(&spacing), "spacing", spacing, "from 1e-100 to 1e100")?;
        let mean = mean.unwrap_or(0.0);
        require(mean.is_finite(), "mean", mean, "finite")?;
        require(!lengths.is_empty(), "the number of records", 0.0, "at least 1")?;
        let (shortest, parts) = match plane {
            None => (lengths.iter().copied().min().unwrap_or(0), 8),
            Some([width, height]) => {
                let expected = width.saturating_mul(height);
                if let Some(&found) = lengths.iter().find(|&&length| length != expected) {
                    return Err(Error::Length { found, expected });
                }
                (width.min(height), 2)
            }
        };
        require_length(shortest, SHORTEST_SEGMENT)?;
        let segment = segment.unwrap_or(shortest.min(1 << (shortest / parts).max(64).ilog2()));
        require(segment >= SHORTEST_SEGMENT, "segment", segment as f64, "at least 4")?;
        require_length(shortest, segment)?;
        Ok(segment)
    }
}
