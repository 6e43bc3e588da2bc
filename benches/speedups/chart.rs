//! Draws the speed-ups as a bar chart, on a scale of powers of ten.

use std::error::Error;

use plotters::prelude::*;

/// A workload, and how many times as long as the fast solver each other solver takes on it.
pub struct Row {
    pub workload: String,
    pub ratios: Vec<(&'static str, f64)>,
}

const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(230, 159, 0), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];

/// The height of a bar, where a workload has 1.
const BAR: f64 = 0.21;

pub fn draw(path: &str, rows: &[Row]) -> Result<(), Box<dyn Error>> {
    let canvas = SVGBackend::new(path, (800, 680)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let longest = rows.iter().flat_map(|row| &row.ratios).fold(1.0_f64, |most, (_, r)| r.max(most));
    // The first workload is at 0, and the others go down from it.
    let mut chart = ChartBuilder::on(&canvas)
        .caption("How many times as long as kticket each solver takes (k = 10)", ("sans-serif", 22))
        .margin(16)
        .x_label_area_size(28)
        .y_label_area_size(170)
        .build_cartesian_2d(0.0..longest.log10() * 1.1, 0.5 - rows.len() as f64..0.5)?;
    chart
        .configure_mesh()
        .disable_y_mesh()
        .max_light_lines(0)
        .label_style(("sans-serif", 16))
        .x_labels(longest.log10() as usize + 2)
        .x_label_formatter(&|power| format!("{:.0}x", 10_f64.powf(*power)))
        .y_labels(rows.len())
        .y_label_formatter(&|y| rows[(-y).round() as usize].workload.clone())
        .draw()?;

    for (peer, colour) in COLOURS.into_iter().enumerate() {
        let top = |index: usize| (2.0 - peer as f64) * BAR - index as f64;
        let ends = || {
            rows.iter()
                .enumerate()
                .filter_map(|(index, row)| Some((row.ratios.get(peer)?.1.log10(), top(index))))
        };
        chart
            .draw_series(
                ends().map(|(x, y)| Rectangle::new([(0.0, y), (x, y - BAR)], colour.filled())),
            )?
            .label(rows[0].ratios[peer].0)
            .legend(move |(x, y)| Rectangle::new([(x, y - 6), (x + 14, y + 6)], colour.filled()));
        chart.draw_series(ends().map(|(x, y)| {
            EmptyElement::at((x, y))
                + Text::new(format!("{:.0}x", 10_f64.powf(x)), (4, 2), ("sans-serif", 14))
        }))?;
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::LowerRight).label_font(("sans-serif", 16));
    legend.background_style(WHITE).draw()?;
    Ok(canvas.present()?)
}
