//! A spectrum on logarithmic axes, as SVG.

use anyhow::Result;
use plotters::prelude::*;

const SLATE: RGBColor = RGBColor(44, 62, 92);
const AMBER: RGBColor = RGBColor(236, 160, 56);
/// Lower densities than this below the peak are rounding error.
const MAX_DECADES: f64 = 16.0;

/// Draws `(frequency, density)` points: the measured ones over a labelled reference.
pub(crate) fn draw(
    [title, unit]: [&str; 2],
    measured: &[(f64, f64)],
    label: &str,
    reference: &[(f64, f64)],
) -> Result<String> {
    let [left, right] = range(measured.iter().map(|point| point.0.log10()));
    let densities = measured.iter().chain(reference).map(|point| point.1.log10());
    let [least, greatest] = range(densities);
    let (bottom, top) =
        ((least - 0.1).max(greatest - MAX_DECADES).floor(), (greatest + 0.1).ceil());
    // The library escapes markup, but XML has no way to write these.
    let is_unwritable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let title = title.replace(is_unwritable, "\u{fffd}");

    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (560, 380)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .caption(title, ("sans-serif", 20))
            .margin(12)
            .x_label_area_size(42)
            .y_label_area_size(64)
            .build_cartesian_2d(left..right, bottom..top)?;
        let decades = |span: f64| (span.ceil() as usize + 1).clamp(3, 9);
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.12))
            .x_labels(decades(right - left))
            .y_labels(decades(top - bottom))
            .x_label_formatter(&power_of_ten)
            .y_label_formatter(&power_of_ten)
            .label_style(("sans-serif", 15))
            .x_desc(format!("frequency ({unit})"))
            .y_desc("two-sided density")
            .draw()?;
        let curves = [
            (label, reference, AMBER.stroke_width(5)),
            ("measured", measured, SLATE.stroke_width(2)),
        ];
        for (name, points, style) in curves {
            let points = points.iter().map(|&(x, y)| (x.log10(), y.log10().clamp(bottom, top)));
            chart
                .draw_series(LineSeries::new(points, style))?
                .label(name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::LowerLeft)
            .background_style(WHITE.mix(0.85))
            .label_font(("sans-serif", 15))
            .draw()?;
        area.present()?;
    }
    Ok(svg)
}

/// The least and the greatest of the finite values.
fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let finite = values.filter(|value| value.is_finite());
    finite.fold([f64::INFINITY, -f64::INFINITY], |[low, high], value| {
        [low.min(value), high.max(value)]
    })
}

/// The label of a tick, to two digits.
fn power_of_ten(exponent: &f64) -> String {
    let label = format!("{:.1e}", 10f64.powf(*exponent));
    match label.parse::<f64>() {
        Ok(value) if (1e-3..=1e3).contains(&value) => value.to_string(),
        _ => label.replace(".0e", "e"),
    }
}
