//! Keeps the flights that are on the days asked for, and notes what there is to say of their times.

use std::hash::BuildHasher;
use std::ops::RangeInclusive;

use hashbrown::DefaultHashBuilder;
use jiff::civil::Date;

use super::date_order::DateOrders;
use super::flight_times::{FlightTimes, TimeError};
use super::options::FareOptions;
use super::time_columns::TimeColumns;
use crate::plan::table::columns::{Layout, Schedule};
use crate::plan::table::pairs::{ByOrder, DaySpan, Times, other_order};
use crate::plan::table::rows::Row;
use crate::plan::table::{DateOrder, Note, Role, TableError, Tally};
use crate::plan::timetable::clock::{self, DAY, Day, Minute};
use crate::plan::timetable::{Terms, Timing};

/// How many spellings of a row's times are remembered, and how long one may be.
const CACHE_SLOTS: usize = 1024;
const LONGEST_CACHED: usize = 100;

/// A row's flight on a day that is wanted.
#[derive(Clone, Copy)]
pub(super) struct WantedFlight {
    pub(super) times: Times<Minute>,
    /// The index of the flight's terms.
    pub(super) terms: u32,
}

/// A row's flight in each order of day and month in which its dates are valid and wanted.
type Flights = ByOrder<Option<WantedFlight>>;

/// The parsed times of one spelling of a row's cells. Most tables repeat a few days, so most rows
/// need no parsing.
#[derive(Clone, Default)]
struct CachedTimes {
    cells: Vec<u8>,
    flights: Flights,
    is_doubtful: bool,
}

pub(super) struct WantedDays<'a> {
    layout: &'a Layout,
    schedule: &'a Schedule,
    cells: TimeColumns<'a>,
    timing: Timing,
    /// The columns of time, the current row's cells in them, and the results of earlier rows by
    /// hash.
    columns: Vec<usize>,
    spelling: Vec<u8>,
    cache: Vec<CachedTimes>,
    hasher: DefaultHashBuilder,
    /// The first and the last day of each span on which a flight may leave, and of arrival.
    wanted: Vec<DaySpan>,
    arrival: Option<DaySpan>,
    /// The day that one without a year is nearest to.
    near: Day,
    /// By each order of day and month: the first and the last day of departure, and the first row
    /// whose times are impossible.
    covered: ByOrder<DaySpan>,
    faults: ByOrder<Option<TableError>>,
    westward: Option<Tally>,
    lacks_year: bool,
    /// Whether every time so far is in UTC, if there is any.
    is_utc: Option<bool>,
}

impl<'a> WantedDays<'a> {
    pub(super) fn new(layout: &'a Layout, timing: Timing, options: &FareOptions<'_>) -> Self {
        let span = |days: &RangeInclusive<Date>| DaySpan {
            first: clock::nearest_day(*days.start()),
            last: clock::nearest_day(*days.end()),
        };
        let wanted: Vec<DaySpan> = options.days.iter().map(span).collect();
        let arrival = options.arrival.map(span);
        let is_read = |role: Role| role.is_of_time() || role == Role::Return;
        WantedDays {
            columns: (0..layout.width()).filter(|&column| is_read(layout.role(column))).collect(),
            spelling: Vec::new(),
            cache: vec![CachedTimes::default(); CACHE_SLOTS],
            hasher: DefaultHashBuilder::default(),
            cells: TimeColumns::new(layout, timing),
            near: arrival
                .or(wanted.first().copied())
                .map_or(0, |days| days.first.midpoint(days.last)),
            covered: ByOrder::both(DaySpan::EMPTY),
            faults: ByOrder::default(),
            westward: None,
            lacks_year: false,
            is_utc: None,
            layout,
            schedule: layout.schedule(),
            timing,
            wanted,
            arrival,
        }
    }

    /// The flights of `row`. `number` gives each different `Terms` a number.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        row: &Row,
        dates: &mut DateOrders<'_>,
        number: impl FnMut(&Terms) -> Result<u32, TableError>,
    ) -> Result<&Flights, TableError> {
        self.spelling.clear();
        let mut is_short = true;
        for cell in self.columns.iter().map(|&column| row.cell(column).as_bytes()) {
            is_short &= self.spelling.len() + cell.len() < LONGEST_CACHED;
            // The byte after each cell is in no text.
            self.spelling.extend_from_slice(if is_short { cell } else { &[] });
            self.spelling.push(0xff);
        }
        let slot = self.hasher.hash_one(&self.spelling) as usize % CACHE_SLOTS;
        if !is_short || self.cache[slot].cells != self.spelling {
            let (flights, is_doubtful) = self.read(row, dates, number)?;
            let known = &mut self.cache[slot];
            (known.flights, known.is_doubtful) = (flights, is_doubtful);
            known.cells.clear();
            known.cells.extend_from_slice(if is_short { &self.spelling } else { &[] });
        }
        if self.cache[slot].is_doubtful {
            Tally::add(&mut self.westward, row.number);
        }
        Ok(&self.cache[slot].flights)
    }

    /// Also says whether `row` may be a flight westward.
    fn read(
        &mut self,
        row: &Row,
        dates: &mut DateOrders<'_>,
        mut number: impl FnMut(&Terms) -> Result<u32, TableError>,
    ) -> Result<(Flights, bool), TableError> {
        let cells = self.cells.read(row, dates)?;
        let mut order_matters = false;
        for date in cells.dates() {
            order_matters |= ByOrder::days_of(date).differs();
            self.lacks_year |= date.lacks_year;
        }
        // A season without a year must take in the first day that is wanted.
        let near = if self.timing.is_daily {
            self.wanted.first().map_or(0, |days| days.first)
        } else {
            self.near
        };
        let mut flights: Flights = ByOrder::both(None);
        let mut is_doubtful = false;
        for &order in DateOrder::ALL {
            // If the order does not matter, the row is parsed once, and the result holds for both.
            let is_tried =
                if order_matters { dates.is_open(order) } else { order == DateOrder::DayFirst };
            if !is_tried {
                continue;
            }
            let flight: FlightTimes = match cells.flight(order, near, self.timing) {
                Ok(flight) => flight,
                Err(cause) if order_matters && dates.is_open(other_order(order)) => {
                    if self.faults[order].is_none() {
                        self.faults[order] = Some(self.fault(row, cause));
                    }
                    continue;
                }
                Err(cause) => return Err(self.fault(row, cause)),
            };
            let days: DaySpan = self.days(&flight);
            let mut wanted: Option<WantedFlight> = None;
            if self.is_wanted(&flight, days) {
                is_doubtful |= flight.is_doubtful;
                wanted = Some(WantedFlight { times: flight.times, terms: number(&flight.terms)? });
            }
            let holds_for: &[DateOrder] = if order_matters { &[order] } else { DateOrder::ALL };
            for &order in holds_for {
                self.covered[order] = self.covered[order].union(days);
                flights[order] = wanted;
            }
        }
        if self.timing.has_times {
            *self.is_utc.get_or_insert(true) &=
                [cells.departs.offset, cells.arrives.offset] == [Some(0); 2];
        }
        Ok((flights, is_doubtful))
    }

    /// Returns the first and the last day on which `flight` may leave.
    #[inline]
    fn days(&self, flight: &FlightTimes) -> DaySpan {
        if self.timing.is_daily {
            let [first, last] = flight.terms.runs.season;
            return DaySpan { first, last };
        }
        let day: Day = flight.times.departs.div_euclid(DAY);
        DaySpan { first: day, last: day }
    }

    /// Returns whether `flight`, which may leave on `days`, leaves or lands on a day that is
    /// wanted.
    #[inline]
    fn is_wanted(&self, flight: &FlightTimes, days: DaySpan) -> bool {
        let may_leave_in = |span: &DaySpan| days.first <= span.last && days.last >= span.first;
        if self.wanted.iter().any(may_leave_in) {
            return true;
        }
        let Some(arrival) = self.arrival else { return false };
        let Times { departs, arrives } = flight.times.map(|minute| minute.div_euclid(DAY));
        let days_later: Day = arrives - departs;
        // A flight that lands on an earlier day than it leaves may be in time for any day after
        // that.
        let first: Day = arrival.first - days_later.max(0);
        may_leave_in(&DaySpan { first, last: arrival.last - days_later })
    }

    fn fault(&self, row: &Row, cause: TimeError) -> TableError {
        let by_role = |role: Role| self.layout.first_with_role(role).map(|it| it.index);
        let (column, complaint) = match cause {
            TimeError::LandsBeforeLeaving => (
                self.schedule.time_columns.arrives.first().copied().or(by_role(Role::DaysAhead)),
                "has the flight land before it leaves",
            ),
            TimeError::ReturnsBeforeLeaving => (
                self.schedule.return_columns.first().copied(),
                "has the trip return before it leaves",
            ),
            TimeError::SeasonEndsFirst => {
                (by_role(Role::LastDay), "has the season end before it starts")
            }
        };
        self.layout.bad_cell(row, column.unwrap_or(0), complaint)
    }

    /// The days that the whole table covers by `order`, unless they have no end.
    pub(super) fn finish(
        mut self,
        order: DateOrder,
        notes: &mut Vec<Note>,
    ) -> Result<Option<DaySpan>, TableError> {
        self.faults[order].take().map_or(Ok(()), Err)?;
        notes.extend(self.lacks_year.then(|| Note::NoYear(clock::date_of(self.near))));
        notes.extend((self.is_utc == Some(true)).then_some(Note::Utc));
        notes.extend(self.westward.map(Note::MayBeWestward));
        let covered: DaySpan = self.covered[order];
        let is_bounded = covered.first > Day::MIN && covered.last < Day::MAX;
        Ok(if is_bounded && covered.first <= covered.last { Some(covered) } else { None })
    }
}
