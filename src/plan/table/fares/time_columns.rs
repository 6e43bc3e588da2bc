//! Parses the cells of a row that say when it flies.

use super::date_order::{DateReader, DateUse};
use super::extra_time_columns::ExtraTimeColumns;
use super::flight_times::TimeCells;
use crate::plan::table::TableError;
use crate::plan::table::cell::{Moment, ParsedDate, Value, is_missing};
use crate::plan::table::columns::{Layout, Schedule};
use crate::plan::table::pairs::End;
use crate::plan::table::rows::Row;
use crate::plan::timetable::Timing;

/// The columns of a timetable that say when each row flies.
pub(super) struct TimeColumns<'a> {
    layout: &'a Layout,
    schedule: &'a Schedule,
    timing: Timing,
    extra_columns: ExtraTimeColumns<'a>,
}

impl<'a> TimeColumns<'a> {
    pub(super) fn new(layout: &'a Layout, timing: Timing) -> Self {
        let extra_columns = ExtraTimeColumns::new(layout);
        TimeColumns { layout, schedule: layout.schedule(), timing, extra_columns }
    }

    /// Parses all the cells of `row` that are about time.
    ///
    /// # Errors
    ///
    /// Fails if a cell is unreadable, or if the row does not give its dates and times as the
    /// table's [`Timing`] requires.
    #[inline]
    pub(super) fn read(
        &self,
        row: &Row,
        dates: &mut DateReader<'_>,
    ) -> Result<TimeCells, TableError> {
        let departs: Moment = self.read_moment(End::From, row, dates)?;
        let arrives: Moment = self.read_moment(End::To, row, dates)?;
        let mut cells = TimeCells { departs, arrives, ..TimeCells::default() };
        if !self.extra_columns.is_empty() {
            self.extra_columns.read(&mut cells, row, dates)?;
        }
        if self.has_false_arrival_date(&cells, row) {
            cells.arrives.date = None;
        }
        if self.timing.has_round_trips {
            cells.returns = self.read_return(row, dates)?;
        }
        self.check_departure_date(&cells, row)?;
        Ok(cells)
    }

    /// Returns the date and time that `row` gives for one `end` of its flight. They may be spread
    /// over several columns.
    #[inline(always)]
    fn read_moment(
        &self,
        end: End,
        row: &Row,
        dates: &mut DateReader<'_>,
    ) -> Result<Moment, TableError> {
        let columns: &[usize] = &self.schedule.time_columns[end];
        // In a table without times, the arrival may be left empty.
        let is_required = end == End::From || self.timing.has_times;
        let mut moment = Moment::default();
        for &column in columns {
            if is_required || !row.cell(column).is_empty() {
                let part: Moment = dates.read(row, column, DateUse::Travel)?;
                moment = moment.combined_with(part);
            }
        }
        if !self.timing.has_times {
            return Ok(moment);
        }

        if moment.offset.is_none() && self.schedule.is_utc[end] {
            moment.offset = Some(0);
        }
        if moment.time.is_none()
            && let Some(&last_column) = columns.last()
        {
            // A workbook does not tell midnight from no time, and nor does a serial number.
            let may_be_midnight =
                self.layout.is_sheet() || Moment::is_timestamp(row.cell(last_column));
            if !may_be_midnight {
                return Err(self.layout.bad_cell(row, last_column, "has no time"));
            }
        }
        Ok(moment)
    }

    /// Returns whether the date of arrival in `cells` is only a [hidden date](Self::hidden_date)
    /// that cannot be trusted. If the date hidden in the time of departure is wrong, then so is the
    /// one hidden in the time of arrival.
    #[inline]
    fn has_false_arrival_date(&self, cells: &TimeCells, row: &Row) -> bool {
        let Some(hidden_departure) = self.hidden_date(End::From, row) else {
            return false;
        };
        let is_departure_wrong = Some(hidden_departure) != cells.departs.date;
        is_departure_wrong && self.hidden_date(End::To, row) == cells.arrives.date
    }

    /// Returns the date that is hidden in the time of one `end` of the flight. A workbook's cell
    /// may store a date although its format shows only the time.
    #[inline]
    fn hidden_date(&self, end: End, row: &Row) -> Option<ParsedDate> {
        let &last_column = self.schedule.time_columns[end].last()?;
        match row.value(last_column) {
            Value::DateShownAsTime(date_time) => ParsedDate::from_date(date_time.date()),
            _ => None,
        }
    }

    /// Returns the date, and any time, at which the round trip in `row` flies back.
    fn read_return(&self, row: &Row, dates: &mut DateReader<'_>) -> Result<Moment, TableError> {
        let columns: &[usize] = &self.schedule.return_columns;
        let mut moment = Moment::default();
        for (position, &column) in columns.iter().enumerate() {
            let is_required = position == 0;
            if is_required || !is_missing(row.cell(column)) {
                let part: Moment = dates.read(row, column, DateUse::Travel)?;
                moment = moment.combined_with(part);
            }
        }
        if moment.date.is_none() {
            return Err(self.layout.bad_cell(row, columns[0], "has no date"));
        }
        Ok(moment)
    }

    /// Checks that the departure has a date in a table of dated flights, and has none in a text
    /// whose flights run daily. A workbook is exempt from the second rule, as its times may have
    /// [hidden dates](Self::hidden_date).
    #[inline]
    fn check_departure_date(&self, cells: &TimeCells, row: &Row) -> Result<(), TableError> {
        let Some(&column) = self.schedule.time_columns.departs.first() else {
            return Ok(());
        };
        let has_date = cells.departs.date.is_some();
        if !has_date && !self.timing.is_daily {
            return Err(self.layout.bad_cell(row, column, "has no date"));
        }
        if has_date && self.timing.is_daily && !self.layout.is_sheet() {
            let complaint = "has a date, where the first rows have only times";
            return Err(self.layout.bad_cell(row, column, complaint));
        }
        Ok(())
    }
}
