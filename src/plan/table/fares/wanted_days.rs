//! Selects the rows of a timetable that fly on the wanted days, which are the days on which the
//! travellers may fly. It also gathers the notes about the table's times.

use std::ops::RangeInclusive;

use jiff::civil::Date;

use super::date_order::DateReader;
use super::flight_times::{FlightTimes, TimeCells, TimeError};
use super::options::FareOptions;
use super::terms_list::TermsList;
use super::time_columns::TimeColumns;
use super::times_cache::{Lookup, TimesCache};
use crate::plan::table::columns::{Layout, Schedule};
use crate::plan::table::pairs::{ByOrder, DaySpan, Times, other_order};
use crate::plan::table::rows::Row;
use crate::plan::table::{DateOrder, Note, Role, TableError, Tally};
use crate::plan::timetable::Timing;
use crate::plan::timetable::clock::{self, DAY, Day, Minute};

/// A row's flight on a day that is wanted.
#[derive(Clone, Copy)]
pub(super) struct WantedFlight {
    pub(super) times: Times<Minute>,
    /// The index of the flight's terms in the [`TermsList`].
    pub(super) terms_index: u32,
}

/// The result of parsing the times of one row.
#[derive(Clone, Default)]
struct ParsedRow {
    /// The row's flight in each order of day and month in which it is valid and wanted.
    flights: ByOrder<Option<WantedFlight>>,
    /// Whether any of the `flights` [may be westward](FlightTimes::may_be_westward).
    may_be_westward: bool,
}

/// A reader of each row's times, which keeps only the flights on the wanted days.
pub(super) struct WantedDays<'a> {
    layout: &'a Layout,
    timing: Timing,
    time_columns: TimeColumns<'a>,
    cache: TimesCache<ParsedRow>,
    /// The spans of days on which a flight may leave.
    departure_spans: Vec<DaySpan>,
    /// The days on which everyone may arrive at the meeting.
    arrival_span: Option<DaySpan>,
    /// A date without a year takes the year that puts it nearest to this day.
    reference_day: Day,
    /// The first and the last day of departure among all the rows, wanted or not.
    covered_days: ByOrder<DaySpan>,
    /// The error for the first row whose times are impossible in each order. It is reported only if
    /// that order proves to be the table's.
    deferred_errors: ByOrder<Option<TableError>>,
    /// The wanted rows that [may be westward](FlightTimes::may_be_westward).
    westward_rows: Option<Tally>,
    has_date_without_year: bool,
    /// Whether every time so far is in UTC, or `None` if there has been no time.
    is_all_utc: Option<bool>,
}

impl<'a> WantedDays<'a> {
    pub(super) fn new(layout: &'a Layout, timing: Timing, options: &FareOptions<'_>) -> Self {
        let departure_spans: Vec<DaySpan> = options.days.iter().map(day_span).collect();
        let arrival_span: Option<DaySpan> = options.arrival.map(day_span);
        let reference_day: Day = match arrival_span.or(departure_spans.first().copied()) {
            Some(span) => span.first.midpoint(span.last),
            None => 0,
        };
        WantedDays {
            layout,
            timing,
            time_columns: TimeColumns::new(layout, timing),
            cache: TimesCache::new(layout),
            departure_spans,
            arrival_span,
            reference_day,
            covered_days: ByOrder::both(DaySpan::EMPTY),
            deferred_errors: ByOrder::default(),
            westward_rows: None,
            has_date_without_year: false,
            is_all_utc: None,
        }
    }

    /// Returns the flight of `row` in each order of day and month in which it is valid and wanted.
    /// The terms of those flights are added to `terms_list`.
    ///
    /// # Errors
    ///
    /// Fails if the row's times are unreadable, or are impossible whichever order the table has.
    #[inline(always)]
    pub(super) fn read(
        &mut self,
        row: &Row,
        dates: &mut DateReader<'_>,
        terms_list: &mut TermsList,
    ) -> Result<&ByOrder<Option<WantedFlight>>, TableError> {
        let lookup: Lookup = self.cache.look_up(row);
        if !lookup.is_hit {
            let parsed: ParsedRow = self.parse(row, dates, terms_list)?;
            self.cache.insert(lookup, parsed);
        }
        let parsed: &ParsedRow = self.cache.get(lookup);
        if parsed.may_be_westward {
            Tally::add(&mut self.westward_rows, row.number);
        }
        Ok(&parsed.flights)
    }

    /// Parses the times of a row that is not in the cache.
    fn parse(
        &mut self,
        row: &Row,
        dates: &mut DateReader<'_>,
        terms_list: &mut TermsList,
    ) -> Result<ParsedRow, TableError> {
        let cells: TimeCells = self.time_columns.read(row, dates)?;
        let mut order_matters = false;
        for date in cells.dates() {
            order_matters |= ByOrder::days_of(date).differs();
            self.has_date_without_year |= date.lacks_year;
        }

        let near: Day = self.day_for_missing_year();
        let mut parsed = ParsedRow::default();
        for &order in DateOrder::ALL {
            // If the order does not matter, the row is parsed once, and the result holds for both.
            let is_tried =
                if order_matters { dates.is_possible(order) } else { order == DateOrder::DayFirst };
            if !is_tried {
                continue;
            }
            let flight: FlightTimes = match cells.flight_times(order, near, self.timing) {
                Ok(flight) => flight,
                Err(cause) if order_matters && dates.is_possible(other_order(order)) => {
                    self.defer_error(order, row, cause);
                    continue;
                }
                Err(cause) => return Err(self.error(row, cause)),
            };

            let days: DaySpan = self.departure_days(&flight);
            let mut wanted_flight: Option<WantedFlight> = None;
            if self.is_wanted(&flight, days) {
                parsed.may_be_westward |= flight.may_be_westward;
                let terms_index: u32 = terms_list.intern(&flight.terms)?;
                wanted_flight = Some(WantedFlight { times: flight.times, terms_index });
            }
            let holds_for: &[DateOrder] = if order_matters { &[order] } else { DateOrder::ALL };
            for &order in holds_for {
                self.covered_days[order] = self.covered_days[order].union(days);
                parsed.flights[order] = wanted_flight;
            }
        }

        if self.timing.has_times {
            let is_utc = cells.departs.offset == Some(0) && cells.arrives.offset == Some(0);
            self.is_all_utc = Some(is_utc && self.is_all_utc.unwrap_or(true));
        }
        Ok(parsed)
    }

    /// Returns the day from which a date's missing year is chosen.
    #[inline]
    fn day_for_missing_year(&self) -> Day {
        if self.timing.is_daily {
            // The dates of a recurring flight give its season, which is the period in which it
            // runs. Their year is chosen so that the season has not ended by the first wanted day.
            self.departure_spans.first().map_or(0, |span| span.first)
        } else {
            self.reference_day
        }
    }

    /// Returns the first and the last day on which `flight` may leave.
    #[inline]
    fn departure_days(&self, flight: &FlightTimes) -> DaySpan {
        if self.timing.is_daily {
            let [first, last] = flight.terms.runs.season;
            return DaySpan { first, last };
        }
        let day: Day = flight.times.departs.div_euclid(DAY);
        DaySpan { first: day, last: day }
    }

    /// Returns whether `flight` can leave within one of the `departure_spans`, or land in time for
    /// the `arrival_span`. `days` is the span of days on which the flight may leave.
    #[inline]
    fn is_wanted(&self, flight: &FlightTimes, days: DaySpan) -> bool {
        let may_leave_in = |span: &DaySpan| days.first <= span.last && days.last >= span.first;
        if self.departure_spans.iter().any(may_leave_in) {
            return true;
        }
        let Some(arrival_span) = self.arrival_span else {
            return false;
        };
        let Times { departs, arrives } = flight.times.map(|minute| minute.div_euclid(DAY));
        let days_later: Day = arrives - departs;
        // Shift the span of arrival back by `days_later`, to get the days on which to leave. Over
        // the date line, `days_later` may be negative. The start of the span then stays where it
        // is, because a flight that leaves on that first day lands early, and so is still in time.
        let first: Day = arrival_span.first - days_later.max(0);
        let last: Day = arrival_span.last - days_later;
        may_leave_in(&DaySpan { first, last })
    }

    /// Remembers that `row` is impossible in one `order`, unless an earlier row was too.
    fn defer_error(&mut self, order: DateOrder, row: &Row, cause: TimeError) {
        if self.deferred_errors[order].is_none() {
            self.deferred_errors[order] = Some(self.error(row, cause));
        }
    }

    /// Returns the error for a `row` whose times are impossible. It names the cell most at fault.
    fn error(&self, row: &Row, cause: TimeError) -> TableError {
        let schedule: &Schedule = self.layout.schedule();
        let column_with = |role: Role| self.layout.first_with_role(role).map(|column| column.index);
        let blame = |column: Option<usize>, complaint: &str| {
            self.layout.bad_cell(row, column.unwrap_or(0), complaint)
        };
        match cause {
            TimeError::LandsBeforeLeaving => {
                let arrival_column = schedule.time_columns.arrives.first().copied();
                let column = arrival_column.or(column_with(Role::DaysAhead));
                blame(column, "has the flight land before it leaves")
            }
            TimeError::ReturnsBeforeLeaving => {
                let column = schedule.return_columns.first().copied();
                blame(column, "has the trip return before it leaves")
            }
            TimeError::SeasonEndsBeforeStarting => {
                blame(column_with(Role::LastDay), "has the season end before it starts")
            }
        }
    }

    /// Adds the notes about the table's times to `notes`, and returns the span from the first day
    /// of departure to the last, with the dates read in `order`. Returns `None` if there were no
    /// flights, or if a recurring flight has no first day or no last day.
    ///
    /// # Errors
    ///
    /// Fails if some row's times are impossible in `order`.
    pub(super) fn finish(
        mut self,
        order: DateOrder,
        notes: &mut Vec<Note>,
    ) -> Result<Option<DaySpan>, TableError> {
        if let Some(error) = self.deferred_errors[order].take() {
            return Err(error);
        }
        if self.has_date_without_year {
            notes.push(Note::NoYear(clock::date_of(self.reference_day)));
        }
        if self.is_all_utc == Some(true) {
            notes.push(Note::Utc);
        }
        if let Some(rows) = self.westward_rows {
            notes.push(Note::MayBeWestward(rows));
        }

        let covered: DaySpan = self.covered_days[order];
        let is_bounded = covered.first > Day::MIN && covered.last < Day::MAX;
        let is_empty = covered.first > covered.last;
        if is_bounded && !is_empty { Ok(Some(covered)) } else { Ok(None) }
    }
}

/// Converts a range of `dates` to numbered days.
fn day_span(dates: &RangeInclusive<Date>) -> DaySpan {
    DaySpan {
        first: clock::unchecked_day(*dates.start()),
        last: clock::unchecked_day(*dates.end()),
    }
}
