//! Draws the speed-ups as a horizontal bar chart, on a logarithmic scale.
//!
//! A bar's x coordinate is the logarithm of its speed-up. The first workload's bars are centred on
//! y = 0, the second's on y = -1, and so on down the chart.

use std::error::Error;

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

/// The speed-ups on one workload.
pub struct Row {
    pub workload: String,
    /// The other solvers, in the same order in every row. Any row but the first may lack the last.
    pub speed_ups: Vec<SpeedUp>,
}

/// The fast solver's lead over one other solver.
pub struct SpeedUp {
    /// The name of the other solver.
    pub solver: &'static str,
    /// The other solver's time divided by the fast solver's.
    pub ratio: f64,
}

/// The colour of each solver's bars.
const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(230, 159, 0), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];

/// The height of a bar, as a share of the height of a row.
const BAR_HEIGHT: f64 = 0.21;

const FONT: &str = "sans-serif";

type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// The position of one bar, in the chart's coordinates.
struct Bar {
    /// The x coordinate of the bar's right end. Its left end is at 0.
    length: f64,
    /// The y coordinate of the bar's upper edge.
    top: f64,
}

/// Draws `rows` as an SVG file at `path`.
///
/// # Errors
///
/// Returns an error if the file cannot be written.
pub fn draw(path: &str, rows: &[Row]) -> Result<(), Box<dyn Error>> {
    let canvas = SVGBackend::new(path, (800, 680)).into_drawing_area();
    canvas.fill(&WHITE)?;

    let longest_bar = highest_ratio(rows).log10();
    // The extra tenth leaves room for the longest bar's label.
    let x_range = 0.0..longest_bar * 1.1;
    let y_range = 0.5 - rows.len() as f64..0.5;
    let mut chart = ChartBuilder::on(&canvas)
        .caption("How many times as long as kticket each solver takes (k = 10)", (FONT, 22))
        .margin(16)
        .x_label_area_size(28)
        .y_label_area_size(170)
        .build_cartesian_2d(x_range, y_range)?;

    draw_axes(&mut chart, rows, longest_bar)?;
    for solver_index in 0..COLOURS.len() {
        draw_bars(&mut chart, rows, solver_index)?;
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::LowerRight)
        .label_font((FONT, 16))
        .background_style(WHITE)
        .draw()?;
    canvas.present()?;
    Ok(())
}

/// Returns the highest speed-up in `rows`, or 1 if that is higher.
fn highest_ratio(rows: &[Row]) -> f64 {
    let speed_ups = rows.iter().flat_map(|row| &row.speed_ups);
    speed_ups.map(|speed_up| speed_up.ratio).fold(1.0, f64::max)
}

/// Labels the x axis with powers of ten, and the y axis with the workloads.
fn draw_axes(
    chart: &mut Chart<'_, '_>,
    rows: &[Row],
    longest_bar: f64,
) -> Result<(), Box<dyn Error>> {
    let workload_at = |height: &f64| rows[(-height).round() as usize].workload.clone();
    chart
        .configure_mesh()
        .disable_y_mesh()
        .max_light_lines(0)
        .label_style((FONT, 16))
        .x_labels(longest_bar as usize + 2)
        .x_label_formatter(&|&length| ratio_label(length))
        .y_labels(rows.len())
        .y_label_formatter(&workload_at)
        .draw()?;
    Ok(())
}

/// Draws one solver's bar in each row, with its label, and adds the solver to the legend.
fn draw_bars(
    chart: &mut Chart<'_, '_>,
    rows: &[Row],
    solver_index: usize,
) -> Result<(), Box<dyn Error>> {
    let bars = bars_of_solver(rows, solver_index);
    let fill = COLOURS[solver_index].filled();

    let rectangles = bars.iter().map(|bar| {
        let corners = [(0.0, bar.top), (bar.length, bar.top - BAR_HEIGHT)];
        Rectangle::new(corners, fill)
    });
    let legend_swatch = move |(left, middle): (i32, i32)| {
        Rectangle::new([(left, middle - 6), (left + 14, middle + 6)], fill)
    };
    let solver_name = rows[0].speed_ups[solver_index].solver;
    chart.draw_series(rectangles)?.label(solver_name).legend(legend_swatch);

    let labels = bars.iter().map(|bar| {
        let text = Text::new(ratio_label(bar.length), (4, 2), (FONT, 14));
        EmptyElement::at((bar.length, bar.top)) + text
    });
    chart.draw_series(labels)?;
    Ok(())
}

/// Returns a bar for each row in which the solver was run.
fn bars_of_solver(rows: &[Row], solver_index: usize) -> Vec<Bar> {
    // Two of a row's four bars are above its centre.
    let height_above_centre = (2.0 - solver_index as f64) * BAR_HEIGHT;
    let mut bars: Vec<Bar> = Vec::new();
    for (row_index, row) in rows.iter().enumerate() {
        if let Some(speed_up) = row.speed_ups.get(solver_index) {
            let top = height_above_centre - row_index as f64;
            bars.push(Bar { length: speed_up.ratio.log10(), top });
        }
    }
    bars
}

/// Returns the speed-up that a bar of this `length` stands for, such as "100x" for 2.
fn ratio_label(length: f64) -> String {
    format!("{:.0}x", 10_f64.powf(length))
}
