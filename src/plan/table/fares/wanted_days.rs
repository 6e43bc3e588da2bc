//! Keeps the flights that are on the days asked for, and notes what there is to say of their times.

use std::hash::BuildHasher;
use std::ops::RangeInclusive;

use hashbrown::DefaultHashBuilder;
use jiff::civil::Date;

use super::date_order::DateOrders;
use super::flight_times::{FlightTimes, TimeError};
use super::time_columns::TimeColumns;
use crate::plan::table::columns::{Layout, Schedule};
use crate::plan::table::rows::Row;
use crate::plan::table::{Note, Options, Role, TableError, Tally};
use crate::plan::timetable::clock::{self, DAY, Day, Minute};
use crate::plan::timetable::{Terms, Timing};

/// How many spellings of a row's times are remembered, and how long one may be.
const CACHE_SLOTS: usize = 1024;
const LONGEST_CACHED: usize = 100;

/// By each order of day and month, if that fits and the day is wanted: when a row leaves and lands,
/// and the number of its terms.
type Flights = [Option<([Minute; 2], u32)>; 2];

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
    /// The columns of time, the current row's cells in them, and the results of earlier rows by hash.
    columns: Vec<usize>,
    spelling: Vec<u8>,
    cache: Vec<CachedTimes>,
    hasher: DefaultHashBuilder,
    /// The first and the last day of each span on which a flight may leave, and of arrival.
    wanted: Vec<[Day; 2]>,
    arrival: Option<[Day; 2]>,
    /// The day that one without a year is nearest to.
    near: Day,
    /// By each order of day and month: the first and the last day of departure, and the first row
    /// whose times are impossible.
    covered: [[Day; 2]; 2],
    faults: [Option<TableError>; 2],
    westward: Option<Tally>,
    lacks_year: bool,
    /// Whether every time so far is in UTC, if there is any.
    is_utc: Option<bool>,
}

impl<'a> WantedDays<'a> {
    pub(super) fn new(
        layout: &'a Layout,
        schedule: &'a Schedule,
        timing: Timing,
        options: &Options,
    ) -> Self {
        let span =
            |days: &RangeInclusive<Date>| [*days.start(), *days.end()].map(clock::nearest_day);
        let wanted: Vec<[Day; 2]> = options.days.iter().flatten().map(span).collect();
        let arrival = options.arrival.as_ref().map(span);
        let is_read = |role: Role| role.is_of_time() || role == Role::Return;
        WantedDays {
            columns: (0..layout.width()).filter(|&column| is_read(layout.role(column))).collect(),
            spelling: Vec::new(),
            cache: vec![CachedTimes::default(); CACHE_SLOTS],
            hasher: DefaultHashBuilder::default(),
            cells: TimeColumns::new(layout, schedule, timing),
            near: arrival
                .or(wanted.first().copied())
                .map_or(0, |[first, last]| first.midpoint(last)),
            covered: [[Day::MAX, Day::MIN]; 2],
            faults: [None, None],
            westward: None,
            lacks_year: false,
            is_utc: None,
            layout,
            schedule,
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
        let (mut flights, mut differs, mut is_doubtful) = ([None; 2], false, false);
        for date in cells.dates() {
            (differs, self.lacks_year) =
                (differs || date.days[0] != date.days[1], self.lacks_year || date.lacks_year);
        }
        // A season without a year must take in the first day that is wanted.
        let near = if self.timing.is_daily {
            self.wanted.first().map_or(0, |days| days[0])
        } else {
            self.near
        };
        for order in (0..2).filter(|&order| if differs { dates.is_open(order) } else { order == 0 })
        {
            let orders = if differs { order..order + 1 } else { 0..2 };
            match cells.flight(order, near, self.timing) {
                Ok(flight) => {
                    let [first, last] = self.days(&flight);
                    for covered in &mut self.covered[orders.clone()] {
                        *covered = [covered[0].min(first), covered[1].max(last)];
                    }
                    if self.is_wanted(&flight, [first, last]) {
                        is_doubtful |= flight.is_doubtful;
                        flights[orders].fill(Some((flight.times, number(&flight.terms)?)));
                    }
                }
                Err(cause) if differs && dates.is_open(1 - order) => {
                    self.faults[order] =
                        self.faults[order].take().or_else(|| Some(self.fault(row, cause)));
                }
                Err(cause) => return Err(self.fault(row, cause)),
            }
        }
        if self.timing.has_times {
            *self.is_utc.get_or_insert(true) &=
                [cells.departs.offset, cells.arrives.offset] == [Some(0); 2];
        }
        Ok((flights, is_doubtful))
    }

    /// The first and the last day on which `flying` may leave.
    #[inline]
    fn days(&self, flight: &FlightTimes) -> [Day; 2] {
        if self.timing.is_daily {
            flight.terms.runs.season
        } else {
            [flight.times[0].div_euclid(DAY); 2]
        }
    }

    #[inline]
    fn is_wanted(&self, flight: &FlightTimes, [first, last]: [Day; 2]) -> bool {
        let meets =
            |&[from, to]: &[Day; 2], later: Day| first <= to - later && last >= from - later;
        let later = flight.times[1].div_euclid(DAY) - flight.times[0].div_euclid(DAY);
        // One that lands on an earlier day than it leaves may be in time for any after that.
        let lands = |&[from, to]: &[Day; 2]| meets(&[from + later.min(0), to], later);
        self.wanted.iter().any(|days| meets(days, 0)) || self.arrival.iter().any(lands)
    }

    fn fault(&self, row: &Row, cause: TimeError) -> TableError {
        let by_role = |role: Role| self.layout.with_role(role).map(|it| it.index);
        let (column, complaint) = match cause {
            TimeError::LandsBeforeLeaving => (
                self.schedule.times[1].first().copied().or(by_role(Role::DaysAhead)),
                "has the flight land before it leaves",
            ),
            TimeError::ReturnsBeforeLeaving => {
                (self.schedule.returns.first().copied(), "has the trip return before it leaves")
            }
            TimeError::SeasonEndsFirst => {
                (by_role(Role::LastDay), "has the season end before it starts")
            }
        };
        self.layout.complaint(row, column.unwrap_or(0), complaint)
    }

    /// The days that the whole table covers by `order`, unless they have no end.
    pub(super) fn finish(
        mut self,
        order: usize,
        notes: &mut Vec<Note>,
    ) -> Result<Option<[Day; 2]>, TableError> {
        self.faults[order].take().map_or(Ok(()), Err)?;
        notes.extend(self.lacks_year.then(|| Note::NoYear(clock::date_of(self.near))));
        notes.extend((self.is_utc == Some(true)).then_some(Note::Utc));
        notes.extend(self.westward.map(Note::MayBeWestward));
        let [first, last] = self.covered[order];
        Ok((first <= last && first > Day::MIN && last < Day::MAX).then_some([first, last]))
    }
}
