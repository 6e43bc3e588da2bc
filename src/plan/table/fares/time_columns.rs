//! Reads the cells of a row that say when it flies.

use super::date_order::DateOrders;
use super::flight_times::TimeCells;
use crate::plan::table::cell::{
    Moment, ParsedDate, Value, days_later, is_missing, minutes, month, weekdays, yes_or_no,
};
use crate::plan::table::columns::{Layout, Schedule};
use crate::plan::table::pairs::{ByOrder, End};
use crate::plan::table::rows::Row;
use crate::plan::table::{Role, TableError};
use crate::plan::timetable::Timing;
use crate::plan::timetable::clock::{self, Day};

pub(super) struct TimeColumns<'a> {
    layout: &'a Layout,
    schedule: &'a Schedule,
    timing: Timing,
    /// The columns of time other than the departure, the arrival and the return.
    others: Vec<(usize, Role)>,
}

impl<'a> TimeColumns<'a> {
    pub(super) fn new(layout: &'a Layout, timing: Timing) -> Self {
        let is_other =
            |role: Role| role.is_of_time() && !matches!(role, Role::Departure | Role::Arrival);
        let others =
            layout.columns().into_iter().map(|it| (it.index, it.role)).filter(|it| is_other(it.1));
        TimeColumns { layout, schedule: layout.schedule(), timing, others: others.collect() }
    }

    #[inline]
    pub(super) fn read(
        &self,
        row: &Row,
        dates: &mut DateOrders<'_>,
    ) -> Result<TimeCells, TableError> {
        let departs = self.moment(End::From, row, dates)?;
        let arrives = self.moment(End::To, row, dates)?;
        let mut cells = TimeCells { departs, arrives, ..TimeCells::default() };
        if !self.others.is_empty() {
            self.read_others(&mut cells, row, dates)?;
        }
        // If the date that is hidden in the time of departure is wrong, so is that of the arrival.
        let hidden =
            |end: End| match self.schedule.time_columns[end].last().map(|&it| row.value(it)) {
                Some(Value::TimeOnly(at)) => ParsedDate::from_date(at.date()),
                _ => None,
            };
        if hidden(End::From).is_some_and(|it| Some(it) != cells.departs.date)
            && hidden(End::To) == cells.arrives.date
        {
            cells.arrives.date = None;
        }
        if self.timing.has_round_trips {
            for (nth, &column) in self.schedule.return_columns.iter().enumerate() {
                if nth == 0 || !is_missing(row.cell(column)) {
                    cells.returns = cells.returns.and(dates.read(row, column, true)?);
                }
            }
            cells.returns.date.ok_or_else(|| {
                self.layout.bad_cell(row, self.schedule.return_columns[0], "has no date")
            })?;
        }
        match self.schedule.time_columns.departs.first() {
            Some(&first) if cells.departs.date.is_none() && !self.timing.is_daily => {
                Err(self.layout.bad_cell(row, first, "has no date"))
            }
            Some(&first)
                if cells.departs.date.is_some()
                    && self.timing.is_daily
                    && !self.layout.is_sheet() =>
            {
                Err(self.layout.bad_cell(
                    row,
                    first,
                    "has a date, where the first rows have only times",
                ))
            }
            _ => Ok(cells),
        }
    }

    /// Returns the date and time that `row` gives for one `end` of its flight.
    #[inline(always)]
    fn moment(
        &self,
        end: End,
        row: &Row,
        dates: &mut DateOrders<'_>,
    ) -> Result<Moment, TableError> {
        let (columns, mut whole) = (&self.schedule.time_columns[end], Moment::default());
        for &column in columns {
            if end == End::From || self.timing.has_times || !row.cell(column).is_empty() {
                whole = whole.and(dates.read(row, column, true)?);
            }
        }
        if self.timing.has_times {
            whole.offset = whole.offset.or(self.schedule.is_utc[end].then_some(0));
            // A workbook does not tell midnight from no time, nor does a serial number.
            let may_be_midnight =
                |column: usize| self.layout.is_sheet() || Moment::is_timestamp(row.cell(column));
            if let Some(&last) =
                columns.last().filter(|&&it| whole.time.is_none() && !may_be_midnight(it))
            {
                return Err(self.layout.bad_cell(row, last, "has no time"));
            }
        }
        Ok(whole)
    }

    fn read_others(
        &self,
        cells: &mut TimeCells,
        row: &Row,
        dates: &mut DateOrders<'_>,
    ) -> Result<(), TableError> {
        let (mut year, mut month_of, mut day) = (None::<i16>, 0, None::<(i16, usize)>);
        for &(column, role) in &self.others {
            let (cell, unreadable) = (row.cell(column), |expected: &str| {
                self.layout.unreadable_cell(row, column, expected)
            });
            let number = || cell.strip_suffix(".0").unwrap_or(cell).parse::<i16>().ok();
            match role {
                Role::Year => year = Some(number().ok_or_else(|| unreadable("a year"))?),
                Role::Month => {
                    let named = || month(cell.to_lowercase().trim_end_matches('.'));
                    month_of = number()
                        .filter(|it| (1..=12).contains(it))
                        .or_else(named)
                        .ok_or_else(|| unreadable("a month"))?;
                }
                Role::Day => {
                    day = Some((number().ok_or_else(|| unreadable("a day of the month"))?, column))
                }
                Role::Weekdays => {
                    let expected =
                        "days of the week such as Mon-Fri, Sat Sun, daily, or 135 with Monday as 1";
                    let days = weekdays(cell).ok_or_else(|| unreadable(expected))?;
                    cells.weekdays = Some(cells.weekdays.unwrap_or(0) | days);
                }
                Role::RunsOn(weekday) => {
                    let is_empty = !cell.contains(char::is_alphanumeric) && is_missing(cell);
                    let runs = yes_or_no(cell)
                        .or(is_empty.then_some(false))
                        .ok_or_else(|| unreadable("yes or no"))?;
                    let bit = u8::from(runs) << weekday.to_monday_zero_offset();
                    cells.weekdays = Some(cells.weekdays.unwrap_or(0) | bit);
                }
                _ if is_missing(cell) => {}
                Role::FirstDay | Role::LastDay => {
                    let date = match role == Role::LastDay && is_endless(cell) {
                        true => None,
                        false => Some(
                            dates
                                .read(row, column, true)?
                                .date
                                .ok_or_else(|| unreadable("a date"))?,
                        ),
                    };
                    if role == Role::FirstDay {
                        cells.season_start = date;
                    } else {
                        cells.season_end = date;
                    }
                }
                // An arrival with its own date needs neither of the rest.
                Role::DaysAhead => {
                    let days = number()
                        .map(Day::from)
                        .or(days_later(cell))
                        .or(yes_or_no(cell).map(Day::from));
                    let days = days.or(cell.eq_ignore_ascii_case("same day").then_some(0));
                    cells.days_ahead = days.filter(|days| days.abs() <= 30);
                    cells
                        .days_ahead
                        .map(drop)
                        .or(cells.arrives.date.map(drop))
                        .ok_or_else(|| unreadable("a number of days such as 0 or +1"))?;
                }
                _ => {
                    cells.duration = minutes(cell, row.value(column), self.schedule.duration_unit);
                    cells
                        .duration
                        .map(drop)
                        .or(cells.arrives.date.map(drop))
                        .ok_or_else(|| unreadable("a duration such as 3h 5m, 3:05 or 185"))?;
                }
            }
        }
        if let Some((day, column)) = day {
            let date = ParsedDate::new(year, month_of, day);
            cells.departs.date = Some(date.ok_or_else(|| {
                self.layout.bad_cell(row, column, "is no day of that month and year")
            })?);
        }
        Ok(())
    }
}

/// Whether `cell` is a date in the year 9999, or has only nines, as a season without an end does.
fn is_endless(cell: &str) -> bool {
    let year = |text: &str| {
        let days = ByOrder::days_of(Moment::read(text, Value::Text)?.date?);
        days.day_first.or(days.month_first).map(|day| clock::date_of(day).year())
    };
    let mut digits = cell.bytes().filter(u8::is_ascii_digit);
    // No date after the year 4999 can be read, so the year is tested as an earlier one.
    cell.contains("9999")
        && year(cell).is_none()
        && (year(&cell.replace("9999", "2999")) == Some(2999) || digits.all(|it| it == b'9'))
}
