//! Parses a row's cells about time other than its departure, its arrival and its return.
//!
//! These cells give a date in parts, days of the week, a season, a number of days ahead or a
//! duration.

use super::date_order::{DateReader, DateUse};
use super::flight_times::TimeCells;
use crate::plan::table::cell::{
    Moment, ParsedDate, Value, days_later, is_missing, minutes, month, weekdays, yes_or_no,
};
use crate::plan::table::columns::Layout;
use crate::plan::table::pairs::ByOrder;
use crate::plan::table::rows::Row;
use crate::plan::table::{Role, TableError};
use crate::plan::timetable::clock::{self, Day};

/// The largest number of days between a departure and its arrival that a cell may give.
const MAX_DAYS_AHEAD: Day = 30;

/// The columns about time other than those of the departure, the arrival and the return.
pub(super) struct ExtraTimeColumns<'a> {
    layout: &'a Layout,
    columns: Vec<ExtraColumn>,
}

#[derive(Clone, Copy)]
struct ExtraColumn {
    index: usize,
    role: Role,
}

/// A date of departure that is spread over columns of year, month and day.
#[derive(Default)]
struct DateParts {
    year: Option<i16>,
    month: i16,
    day: i16,
    /// The column that gave the day. Without one, the row has no such date.
    day_column: Option<usize>,
}

impl<'a> ExtraTimeColumns<'a> {
    pub(super) fn new(layout: &'a Layout) -> Self {
        let mut columns: Vec<ExtraColumn> = Vec::new();
        for column in layout.columns() {
            if column.role.is_of_time() && !matches!(column.role, Role::Departure | Role::Arrival) {
                columns.push(ExtraColumn { index: column.index, role: column.role });
            }
        }
        ExtraTimeColumns { layout, columns }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// Adds what `row` has in these columns to `cells`, which must already have the row's arrival.
    ///
    /// # Errors
    ///
    /// Fails if a cell that is needed is unreadable, or if the parts of a date make no date.
    pub(super) fn read(
        &self,
        cells: &mut TimeCells,
        row: &Row,
        dates: &mut DateReader<'_>,
    ) -> Result<(), TableError> {
        let mut date_parts = DateParts::default();
        for &column in &self.columns {
            self.read_cell(column, row, dates, cells, &mut date_parts)?;
        }

        let Some(day_column) = date_parts.day_column else {
            return Ok(());
        };
        let Some(date) = ParsedDate::new(date_parts.year, date_parts.month, date_parts.day) else {
            return Err(self.layout.bad_cell(row, day_column, "is no day of that month and year"));
        };
        cells.departs.date = Some(date);
        Ok(())
    }

    /// Parses the cell of `row` in `column`, and records its value in `cells` or in `date_parts`.
    #[inline]
    fn read_cell(
        &self,
        column: ExtraColumn,
        row: &Row,
        dates: &mut DateReader<'_>,
        cells: &mut TimeCells,
        date_parts: &mut DateParts,
    ) -> Result<(), TableError> {
        let cell: &str = row.cell(column.index);
        let unreadable = |expected: &str| self.layout.unreadable_cell(row, column.index, expected);
        // A row with a date of arrival can do without its days ahead and its duration.
        let has_arrival_date = cells.arrives.date.is_some();
        match column.role {
            Role::Year => {
                let year: i16 = parse_integer(cell).ok_or_else(|| unreadable("a year"))?;
                date_parts.year = Some(year);
            }
            Role::Month => {
                date_parts.month = parse_month(cell).ok_or_else(|| unreadable("a month"))?;
            }
            Role::Day => {
                let expected = "a day of the month";
                date_parts.day = parse_integer(cell).ok_or_else(|| unreadable(expected))?;
                date_parts.day_column = Some(column.index);
            }
            Role::Weekdays => {
                let expected =
                    "days of the week such as Mon-Fri, Sat Sun, daily, or 135 with Monday as 1";
                let days: u8 = weekdays(cell).ok_or_else(|| unreadable(expected))?;
                cells.weekdays = Some(cells.weekdays.unwrap_or(0) | days);
            }
            Role::RunsOn(weekday) => {
                let runs: bool = parse_runs_on_day(cell).ok_or_else(|| unreadable("yes or no"))?;
                let days: u8 = if runs { 1 << weekday.to_monday_zero_offset() } else { 0 };
                cells.weekdays = Some(cells.weekdays.unwrap_or(0) | days);
            }
            // A cell with any of the remaining roles may be left empty.
            _ if is_missing(cell) => {}
            Role::FirstDay => {
                cells.season_start = Some(self.read_date(row, column.index, dates)?)
            }
            Role::LastDay if means_no_end(cell) => cells.season_end = None,
            Role::LastDay => cells.season_end = Some(self.read_date(row, column.index, dates)?),
            Role::DaysAhead => {
                cells.days_ahead = parse_days_ahead(cell);
                if cells.days_ahead.is_none() && !has_arrival_date {
                    return Err(unreadable("a number of days such as 0 or +1"));
                }
            }
            // The only other role about time is the duration.
            _ => {
                let unit = self.layout.schedule().duration_unit;
                cells.duration = minutes(cell, row.value(column.index), unit);
                if cells.duration.is_none() && !has_arrival_date {
                    return Err(unreadable("a duration such as 3h 5m, 3:05 or 185"));
                }
            }
        }
        Ok(())
    }

    /// Returns the date that `row` has in `column`.
    fn read_date(
        &self,
        row: &Row,
        column: usize,
        dates: &mut DateReader<'_>,
    ) -> Result<ParsedDate, TableError> {
        let moment: Moment = dates.read(row, column, DateUse::Travel)?;
        moment.date.ok_or_else(|| self.layout.unreadable_cell(row, column, "a date"))
    }
}

/// Parses a whole number, which may be written as `4` or as `4.0`.
fn parse_integer(cell: &str) -> Option<i16> {
    let digits: &str = cell.strip_suffix(".0").unwrap_or(cell);
    digits.parse().ok()
}

/// Returns the number, from 1, of a month such as `9`, `September` or `Sept.`.
fn parse_month(cell: &str) -> Option<i16> {
    if let Some(number @ 1..=12) = parse_integer(cell) {
        return Some(number);
    }
    month(cell.to_lowercase().trim_end_matches('.'))
}

/// Returns whether a cell in the column of one weekday says that the flight runs on that day. An
/// empty cell, or one with only a mark such as `-`, says that it does not.
fn parse_runs_on_day(cell: &str) -> Option<bool> {
    if let Some(answer) = yes_or_no(cell) {
        return Some(answer);
    }
    let is_blank = !cell.contains(char::is_alphanumeric) && is_missing(cell);
    if is_blank { Some(false) } else { None }
}

/// Parses the number of days from a departure to its arrival, such as `0`, `+1` or `same day`.
/// `yes` means one day, and `no` means none.
fn parse_days_ahead(cell: &str) -> Option<Day> {
    let days: Day = if let Some(number) = parse_integer(cell) {
        Day::from(number)
    } else if let Some(days) = days_later(cell) {
        days
    } else if let Some(lands_next_day) = yes_or_no(cell) {
        if lands_next_day { 1 } else { 0 }
    } else if cell.eq_ignore_ascii_case("same day") {
        0
    } else {
        return None;
    };
    if days.abs() <= MAX_DAYS_AHEAD { Some(days) } else { None }
}

/// Returns whether `cell` marks a season without an end. Such a cell is a date in the year 9999, or
/// has no digits but nines.
fn means_no_end(cell: &str) -> bool {
    if !cell.contains("9999") || year_of(cell).is_some() {
        return false;
    }
    // No date after the year 4999 can be parsed, so an earlier year stands in for 9999.
    let is_in_year_9999 = year_of(&cell.replace("9999", "2999")) == Some(2999);
    let mut digits = cell.bytes().filter(u8::is_ascii_digit);
    is_in_year_9999 || digits.all(|digit| digit == b'9')
}

/// Returns the year of the date in `text`, or `None` if the text has no date that can be parsed.
fn year_of(text: &str) -> Option<i16> {
    let date: ParsedDate = Moment::read(text, Value::Text)?.date?;
    let days: ByOrder<Option<Day>> = ByOrder::days_of(date);
    let day: Day = days.day_first.or(days.month_first)?;
    Some(clock::date_of(day).year())
}
