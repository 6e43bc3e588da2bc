//! Lays out the ranking of places as a table of text.
//!
//! A row has a meeting's rank, place and dates, then its *summary columns*, such as the total, and
//! then what each attendee pays.

use anyhow::Result;
use kticket::Objective;
use kticket::format::printable;
use kticket::plan::{Attendee, Money, RankedPlace};

use super::report::Report;
use crate::columns;

/// If `--travellers` is given and there are more attendees than this, the table shows the mean cost
/// and the highest, instead of each attendee's cost. Without `--travellers`, every attendee's cost
/// is shown.
const MAX_ATTENDEES_SHOWN_WITH_LIST: usize = 5;

/// If the costs of more attendees than this are shown, they move to a second table, because a
/// column for each would not fit a terminal.
const MAX_ATTENDEE_COLUMNS: usize = 8;

const RANK_COLUMN: usize = 0;
const PLACE_COLUMN: usize = 1;

/// A column with an amount that sums up a meeting.
#[derive(Clone, Copy)]
enum SummaryColumn {
    Total,
    Fares,
    Hotels,
    Mean,
    Max,
}

impl SummaryColumn {
    fn header(self) -> &'static str {
        match self {
            SummaryColumn::Total => "total",
            SummaryColumn::Fares => "fares",
            SummaryColumn::Hotels => "stay",
            SummaryColumn::Mean => "mean",
            SummaryColumn::Max => "most",
        }
    }

    fn amount<'a>(self, meeting: &'a RankedPlace<'_>) -> &'a Money<'a> {
        match self {
            SummaryColumn::Total => &meeting.total,
            SummaryColumn::Fares => &meeting.fares,
            SummaryColumn::Hotels => &meeting.stay,
            SummaryColumn::Mean => &meeting.mean,
            SummaryColumn::Max => &meeting.most,
        }
    }
}

/// Returns the table of the best places.
///
/// If a column for each attendee would not fit, their costs follow in a second table, which has a
/// row for each attendee and a column for each place.
///
/// # Errors
///
/// Fails if the attendees' costs cannot be found or proved.
pub fn render(report: &Report<'_>) -> Result<String> {
    let mut header: Vec<String> = vec!["#".into(), "place".into()];
    let has_dates = report.outcome.ranking().range().is_some();
    if has_dates {
        header.push("arrive".into());
        header.push("leave".into());
    }
    let first_summary_column = header.len();
    let summary_columns = choose_summary_columns(report);
    for column in &summary_columns {
        header.push(column.header().into());
    }
    let first_attendee_column = header.len();
    if shows_each_attendee(report) {
        header.extend(report.outcome.attendees().iter().map(attendee_header));
    }
    let attendee_columns = first_attendee_column..header.len();

    let mut rows: Vec<Vec<String>> = vec![header];
    for (rank, meeting) in report.outcome.meetings().enumerate() {
        rows.push(meeting_row(report, rank, &meeting, &summary_columns)?);
    }

    let is_number = |column: usize| column == RANK_COLUMN || column >= first_summary_column;
    if attendee_columns.len() <= MAX_ATTENDEE_COLUMNS {
        return Ok(columns::aligned(&rows, is_number));
    }

    let mut attendee_rows: Vec<Vec<String>> = vec![column_as_row(&rows, PLACE_COLUMN)];
    for column in attendee_columns {
        attendee_rows.push(column_as_row(&rows, column));
    }
    for row in &mut rows {
        row.truncate(first_attendee_column);
    }
    let ranking_table = columns::aligned(&rows, is_number);
    let attendee_table = columns::aligned(&attendee_rows, |column| column != 0);
    Ok(format!("{ranking_table}\n{attendee_table}"))
}

/// Returns whether the table shows what each attendee pays.
fn shows_each_attendee(report: &Report<'_>) -> bool {
    !report.has_traveller_list()
        || report.outcome.attendees().len() <= MAX_ATTENDEES_SHOWN_WITH_LIST
}

fn choose_summary_columns(report: &Report<'_>) -> Vec<SummaryColumn> {
    let mut columns = vec![SummaryColumn::Total];
    if report.has_hotels() {
        columns.push(SummaryColumn::Fares);
        columns.push(SummaryColumn::Hotels);
    }
    if !shows_each_attendee(report) {
        columns.push(SummaryColumn::Mean);
        columns.push(SummaryColumn::Max);
    } else if report.args.minimize == Objective::Max {
        columns.push(SummaryColumn::Max);
    }
    columns
}

/// Returns the header of the column that shows the cost per person for `attendee`.
fn attendee_header(attendee: &Attendee) -> String {
    let name = if attendee.name.is_empty() {
        format!("from {}", printable(&attendee.homes))
    } else {
        printable(&attendee.name)
    };
    if attendee.count > 1 { format!("{name} (each of {})", attendee.count) } else { name }
}

/// Returns the cells for `meeting`, whose `rank` is counted from 0.
fn meeting_row(
    report: &Report<'_>,
    rank: usize,
    meeting: &RankedPlace<'_>,
    summary_columns: &[SummaryColumn],
) -> Result<Vec<String>> {
    let mut row: Vec<String> = vec![(rank + 1).to_string(), printable(meeting.place)];
    if let Some([arrive, leave]) = meeting.dates {
        row.push(arrive.to_string());
        row.push(leave.to_string());
    }
    for column in summary_columns {
        row.push(column.amount(meeting).to_string());
    }
    if shows_each_attendee(report) {
        for cost in report.outcome.ranking().costs(rank)? {
            row.push(report.money(cost));
        }
    }
    Ok(row)
}

/// Returns the cell that each of `rows` has in `column`.
fn column_as_row(rows: &[Vec<String>], column: usize) -> Vec<String> {
    rows.iter().map(|row| row[column].clone()).collect()
}
