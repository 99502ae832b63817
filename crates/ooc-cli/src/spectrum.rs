//! `ooc spectrum`: the slope and the plot of an array's spectral density.

use std::ops::RangeInclusive;

use crate::args::spectrum::Args;
use crate::plot;
use anyhow::{Context, Result, bail, ensure};
use noise_spectra::{Error, Spectrum, Welch};

use crate::input::table;
use crate::input::{self, Array, Input, Kind, npy, picture, wav};
use crate::output::{self, AtomicFile};
use crate::{console, lua, resources};

pub(crate) const SHORTEST_SEGMENT: usize = 16;

pub(crate) fn execute(args: Args) -> Result<()> {
    if let Some(path) = &args.output {
        let is_svg = output::extension(path) == "svg";
        ensure!(is_svg, "cannot write {}: the name of a plot must end in .svg", path.display());
        AtomicFile::probe(path)?;
    }
    let name = args.file.display();
    let array = input::open(&args.file, |input| read(input, &args))?;
    let array = if args.paths { array.into_rows()? } else { array };
    let step = args.step.or(array.rate.map(|rate| 1.0 / f64::from(rate))).unwrap_or(1.0);
    let cannot_measure = || format!("cannot measure {name}");
    let spectrum = estimate(&array, step, args.segment).with_context(cannot_measure)?;
    let band = band(&spectrum, step, args.band).with_context(cannot_measure)?;
    let slope = spectrum.slope(band).with_context(cannot_measure)?;
    let (low, high) = slope.band().into_inner();
    let unit = match (args.step, array.rate) {
        (None, Some(_)) => "Hz",
        _ if step == 1.0 => "cycles per sample",
        _ => "cycles per unit",
    };

    let (value, interval) = (slope.value(), slope.interval(0.95));
    let way = match (&array.size[..], array.channels.len()) {
        ([_, _], _) => "averaged on rings in the plane".into(),
        (_, 1) => "along a line".into(),
        (_, count) if array.rate.is_some() => format!("averaged over {count} channels"),
        (_, count) => format!("averaged over {count} paths"),
    };
    let report = format!(
        "slope {value:.3} ± {:.3} (95% confidence)\n\
         band {low:.3e} to {high:.3e} {unit}, {way}\n\
         scatter {:.2} dB about the fit",
        interval.end() - value,
        slope.scatter(),
    );
    let Some(path) = &args.output else { return console::print_line(report.as_bytes()) };

    let nyquist = 0.5 / step;
    let mut measured = spectrum.smoothed(12);
    // The first frequency also holds the leakage of everything below it.
    measured.retain(|(frequency, _)| (1.5 * spectrum.resolution()..=nyquist).contains(frequency));
    let middle = low.sqrt() * high.sqrt();
    let line =
        |power: f64| [low, high].map(|f| (f, slope.density(middle) * (f / middle).powf(power)));
    let (label, reference) = match (&args.stated, args.stated_slope) {
        (Some(source), _) => ("stated".into(), stated(source, &measured).context("in --stated")?),
        (None, Some(power)) => (format!("stated slope {power}"), line(power).into()),
        (None, None) => (format!("fit, slope {value:.2}"), line(value).into()),
    };
    let title = args.file.file_stem().unwrap_or_default().to_string_lossy();
    let svg = plot::draw([&title, unit], &measured, &label, &reference)?;
    let mut file = AtomicFile::create(path)?;
    file.write(svg.as_bytes())?;
    console::print_line(report.as_bytes())?;
    file.commit()
}

fn read(input: Input, args: &Args) -> Result<Array> {
    let column = args.column.as_deref();
    let array = match input.kind {
        Kind::Npy => npy::read(input, column)?,
        Kind::Text => table::read(input, args)?,
        Kind::Wav => wav::read(input, column)?,
        Kind::Png | Kind::Jpeg | Kind::Tiff => return picture::read(input)?.array(column),
        Kind::Empty => bail!("it is empty"),
        Kind::Other => {
            bail!("it is not a .npy file, a CSV table, WAV sound, or a PNG, JPEG or TIFF picture")
        }
    };
    if array.size.len() == 2 && !args.paths {
        console::note(
            "note: it is taken as a plane; --paths takes each row as a path, and --column takes one column",
        );
    }
    Ok(array)
}

fn estimate(array: &Array, step: f64, segment: Option<usize>) -> Result<Spectrum> {
    let shortest = array.size.iter().copied().min().unwrap_or(1);
    if shortest < SHORTEST_SEGMENT && array.size.len() == 2 {
        bail!("an axis has {shortest} samples, but needs at least {SHORTEST_SEGMENT}");
    } else if shortest < SHORTEST_SEGMENT {
        return Err(Error::TooShort { found: shortest, needed: SHORTEST_SEGMENT }.into());
    }
    // These bounds keep the transform's memory small beside the array's.
    let (parts, usual_most, most) =
        if array.size.len() == 2 { (2, 1024, 4096) } else { (8, 1 << 16, 1 << 22) };
    let usual = shortest.min(1 << (shortest / parts).clamp(64, usual_most).ilog2());
    let (segment, most) = (segment.unwrap_or(usual), shortest.min(most));
    ensure!(
        (SHORTEST_SEGMENT..=most).contains(&segment),
        "--segment is {segment}, but must be from {SHORTEST_SEGMENT} to {most} for this array"
    );
    // The estimator aborts where memory runs out, so its share is tried first.
    let bytes = if array.size.len() == 2 { 16 * segment * segment } else { 256 * segment };
    resources::reserve(&mut Vec::<u8>::new(), bytes)?;
    let welch = Welch::new(step).segment(segment);
    Ok(match array.size[..] {
        [width, height] => welch.planes(&array.channels, [width, height])?.rings(),
        _ => welch.lines(&array.channels)?,
    })
}

/// The window blurs the lowest frequencies, and aliasing bends the top octave.
fn band(spectrum: &Spectrum, step: f64, wanted: Option<[f64; 2]>) -> Result<RangeInclusive<f64>> {
    let (resolution, nyquist) = (spectrum.resolution(), 0.5 / step);
    let clear = spectrum.lowest_clear_frequency();
    // A fit needs three frequencies, and a ring lies a little beyond its whole number of cycles.
    let least_high = ((clear / resolution - 1e-9).ceil() + 2.3).max(5.0) * resolution;
    let [low, high] = wanted.unwrap_or([clear, (nyquist / 2.0).max(least_high)]);
    ensure!(
        low < nyquist,
        "the band holds too few frequencies: they end at half the sample rate, {nyquist:.3e}"
    );
    // Any higher edge leaves out no frequency of the estimate.
    if low <= clear - 0.999 * resolution {
        let cause = format!(
            "below {clear:.3e}, power leaks in from lower frequencies; a longer --segment reaches further down"
        );
        ensure!(high > clear + resolution, "the band is too low: {cause}");
        console::warn(format_args!("the band's lower edge is raised from {low:.3e}: {cause}"));
    }
    if high > 1.001 * nyquist {
        console::warn(format_args!(
            "the band's upper edge is lowered to half the sample rate, {nyquist:.3e}"
        ));
    }
    Ok(low.max(clear)..=high.min(nyquist))
}

/// The user's density at the measured frequencies.
fn stated(source: &str, measured: &[(f64, f64)]) -> Result<Vec<(f64, f64)>> {
    let density = lua::density(source)?;
    measured.iter().map(|&(frequency, _)| Ok((frequency, density(frequency)?))).collect()
}
