//! Draws how the total at each of the best places varies with the day of arrival.
//!
//! A *sparkline* is a bar chart in one line of text, such as `▁▃█·▂`. Each of its characters is a
//! *mark*, which stands for one day, or for the best of several days if the range is long.

use super::report::Report;
use crate::columns;

/// The most places that get a sparkline.
const MAX_SPARKLINES: usize = 5;

/// The most marks in a sparkline, which is enough for two months at one mark a day.
const MAX_MARKS: usize = 62;

/// The marks for totals, from the lowest to the highest.
const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

/// The mark for days on which a place has no meeting.
const NO_MEETING: char = '·';

/// The totals at one place, each of which is `None` where the place has no meeting.
struct Sparkline {
    place: u32,
    totals_by_day: Vec<Option<u64>>,
    /// The lowest total among the days of each mark.
    totals_by_mark: Vec<Option<u64>>,
}

/// The lowest and the highest of some totals.
#[derive(Clone, Copy)]
struct Bounds {
    min: u64,
    max: u64,
}

impl Bounds {
    /// Returns the bounds of `totals`. Both are 0 if there is no total.
    fn of<'a>(totals: impl Iterator<Item = &'a Option<u64>> + Clone) -> Self {
        let totals = totals.flatten().copied();
        let min = totals.clone().min().unwrap_or(0);
        let max = totals.max().unwrap_or(0);
        Bounds { min, max }
    }

    /// Returns the mark for `total`, which must be within these bounds if there is one.
    fn mark(self, total: Option<u64>) -> char {
        let Some(total) = total else {
            return NO_MEETING;
        };
        // The product below could overflow 64 bits.
        let height = u128::from(total - self.min);
        let possible_heights = u128::from(self.max - self.min) + 1;
        let index = height * BARS.len() as u128 / possible_heights;
        BARS[index as usize]
    }
}

/// Returns a heading and a sparkline for each of the best places, all on one scale. The text is
/// empty unless several days of arrival were tried.
pub fn render(report: &Report<'_>) -> String {
    let ranking = report.outcome.ranking();
    let Some([first_day, last_day]) = ranking.range() else {
        return String::new();
    };
    if first_day >= last_day {
        return String::new();
    }

    // Every place has the same days, and so the same number of days to a mark.
    let mut days_per_mark: usize = 1;
    let mut sparklines: Vec<Sparkline> = Vec::new();
    for meeting in ranking.meetings().iter().take(MAX_SPARKLINES) {
        let Some(totals_by_day) = ranking.by_day(meeting.place) else {
            continue;
        };
        days_per_mark = totals_by_day.len().div_ceil(MAX_MARKS);
        let totals_by_mark = totals_by_day.chunks(days_per_mark).map(lowest_total).collect();
        sparklines.push(Sparkline { place: meeting.place, totals_by_day, totals_by_mark });
    }

    let scale = Bounds::of(sparklines.iter().flat_map(|sparkline| &sparkline.totals_by_mark));
    let rows: Vec<Vec<String>> =
        sparklines.iter().map(|sparkline| sparkline_row(report, sparkline, scale)).collect();
    let lines = columns::aligned(&rows, |_| false);

    let mut legend = String::new();
    if days_per_mark > 1 {
        legend += &format!("a mark is the best of {days_per_mark} days; ");
    }
    legend += &format!("{NO_MEETING} is no meeting");
    format!("\nTotal by day of arrival, {first_day} to {last_day} ({legend})\n{lines}")
}

fn lowest_total(totals: &[Option<u64>]) -> Option<u64> {
    totals.iter().flatten().min().copied()
}

/// Returns three cells: the place's name, its marks on `scale`, and the range of its totals.
fn sparkline_row(report: &Report<'_>, sparkline: &Sparkline, scale: Bounds) -> Vec<String> {
    let marks: String = sparkline.totals_by_mark.iter().map(|&total| scale.mark(total)).collect();
    let bounds = Bounds::of(sparkline.totals_by_day.iter());
    let range = format!("{} to {}", report.money(bounds.min), report.money(bounds.max));
    vec![report.place_name(sparkline.place), marks, range]
}
