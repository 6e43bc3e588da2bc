//! Reads each row's *variant*, which is all that sets it apart from other rows between the same two
//! places, other than its fare: its times, its terms and the day on which it was collected.

use super::date_order::DateReader;
use super::history::{History, Journey, LastCollected, UNDATED};
use super::options::FareOptions;
use super::terms_list::{PLAIN_TERMS_INDEX, TermsList};
use super::wanted_days::{WantedDays, WantedFlight};
use crate::memory;
use crate::plan::table::columns::{Layout, StopsColumns};
use crate::plan::table::pairs::{ByOrder, DaySpan, Ends, Times};
use crate::plan::table::rows::Row;
use crate::plan::table::{Count, DateOrder, Note, Role, TableError};
use crate::plan::timetable::Terms;
use crate::plan::timetable::clock::{Day, Minute};

/// A row's times and terms, with its dates parsed as either day-month or month-day.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Variant {
    pub(super) times: Times<Minute>,
    /// The index of the row's terms in the [`TermsList`].
    pub(super) terms_index: u32,
    /// The day on which the row's price was collected, or [`UNDATED`].
    pub(super) collected: Day,
}

impl Variant {
    /// The variant of a row of which only the places and the fare are read.
    const PLAIN: Variant = Variant {
        times: Times { departs: 0, arrives: 0 },
        terms_index: PLAIN_TERMS_INDEX,
        collected: UNDATED,
    };

    #[inline(always)]
    fn of_flight(flight: WantedFlight) -> Self {
        Variant { times: flight.times, terms_index: flight.terms_index, ..Variant::PLAIN }
    }
}

/// A reader of the variants of one file's rows.
pub(super) struct VariantReader<'a> {
    layout: &'a Layout,
    dates: DateReader<'a>,
    /// The reader of the rows' times, if the table is read as a timetable.
    wanted_days: Option<WantedDays<'a>>,
    /// The days of collection, if the table is a price history.
    history: Option<History<'a>>,
    /// The columns of stops, if the table has any and stops are counted.
    stops_columns: Option<StopsColumns>,
    terms_list: TermsList,
    /// The variants of the row that was last read. They are kept here and not returned, because
    /// copying them for each row would take a fifth of the time of reading a table.
    current: ByOrder<Option<Variant>>,
}

/// The facts about a file's variants that are known once every row has been read.
pub(crate) struct VariantSummary {
    /// The order of day and month that the file's dates proved to have.
    pub(super) date_order: DateOrder,
    /// The different terms of the file's flights, in the order of their indices.
    pub(crate) terms: Vec<Terms>,
    /// The days on which the flights leave, if the file is a timetable and those days have an end.
    pub(crate) covered_days: Option<DaySpan>,
    /// The latest day of collection of each journey, if the file is a price history.
    pub(crate) last_collected: Option<Vec<LastCollected>>,
}

impl<'a> VariantReader<'a> {
    pub(super) fn new(layout: &'a Layout, options: &FareOptions<'_>) -> Self {
        let timing = layout.schedule().timing;
        let collected_column = layout.first_with_role(Role::Collected);
        let reads_stops = options.counts_stops && layout.first_with_role(Role::Stops).is_some();
        VariantReader {
            layout,
            dates: DateReader::new(layout, options.cells.date_order),
            wanted_days: timing.map(|timing| WantedDays::new(layout, timing, options)),
            history: collected_column.map(|column| History::new(layout, column.index)),
            stops_columns: if reads_stops { Some(layout.stops_columns()) } else { None },
            terms_list: TermsList::new(),
            current: ByOrder::both(Some(Variant::PLAIN)),
        }
    }

    /// Returns the variant of the row that was last [read](Self::read), in each order in which its
    /// dates are valid and its day is wanted.
    #[inline(always)]
    pub(super) fn current(&self) -> &ByOrder<Option<Variant>> {
        &self.current
    }

    /// Returns whether the table is a [price history](super::history).
    pub(super) fn is_history(&self) -> bool {
        self.history.is_some()
    }

    /// Reads the variants of `row`, which flies between `ends`, and makes them
    /// [current](Self::current).
    ///
    /// # Errors
    ///
    /// Fails if the row's times, its day of collection or its stops are not valid, or if the table
    /// outgrows its limit or the memory.
    #[inline(always)]
    pub(super) fn read(&mut self, row: &Row, ends: Ends<u32>) -> Result<(), TableError> {
        if let Some(wanted_days) = &mut self.wanted_days {
            let flights = wanted_days.read(row, &mut self.dates, &mut self.terms_list)?;
            self.current.day_first = flights.day_first.map(Variant::of_flight);
            self.current.month_first = flights.month_first.map(Variant::of_flight);
        }
        if self.history.is_some() {
            self.read_collection_day(row, ends)?;
        }
        if self.stops_columns.is_some() {
            self.read_stops(row)?;
        }
        Ok(())
    }

    /// Gives the current variants the day on which `row` was collected, and adds that day to the
    /// history.
    fn read_collection_day(&mut self, row: &Row, ends: Ends<u32>) -> Result<(), TableError> {
        let Some(history) = &mut self.history else {
            return Ok(());
        };
        let days: ByOrder<Day> = history.read_day(row, &mut self.dates)?;
        for &order in DateOrder::ALL {
            let Some(variant) = &mut self.current[order] else {
                continue;
            };
            variant.collected = days[order];
            let terms: &Terms = self.terms_list.get(variant.terms_index);
            let journey = Journey::new(ends, variant.times.departs, terms);
            history.add(journey, order, days[order])?;
        }
        Ok(())
    }

    /// Puts the number of stops in `row` into the terms of the current variants.
    fn read_stops(&mut self, row: &Row) -> Result<(), TableError> {
        let Some(stops_columns) = &self.stops_columns else {
            return Ok(());
        };
        let is_wanted = self.current.day_first.is_some() || self.current.month_first.is_some();
        if !is_wanted {
            return Ok(());
        }
        let count: Count = match stops_columns.read(|column| row.cell(column)) {
            Ok(count) => count,
            Err(unreadable) => {
                let expected = "a number of stops such as 2, 1 stop or nonstop";
                return Err(self.layout.unreadable_cell(row, unreadable.column, expected));
            }
        };
        let stops: u8 = count.least.try_into().unwrap_or(u8::MAX);
        for &order in DateOrder::ALL {
            let Some(variant) = &mut self.current[order] else {
                continue;
            };
            let terms = Terms { stops, ..*self.terms_list.get(variant.terms_index) };
            variant.terms_index = self.terms_list.intern(&terms)?;
        }
        Ok(())
    }

    /// Settles the order of day and month, adds to `notes`, and returns what holds in that order.
    ///
    /// # Errors
    ///
    /// Fails if the order matters and is still unknown, if a row's times are impossible in that
    /// order, or if memory runs out.
    pub(super) fn finish(self, notes: &mut Vec<Note>) -> Result<VariantSummary, TableError> {
        let ambiguous_collection_date = self.history.as_ref().and_then(History::ambiguous_date);
        let date_order: DateOrder = self.dates.settle_order(ambiguous_collection_date)?;
        let covered_days: Option<DaySpan> = match self.wanted_days {
            Some(wanted_days) => wanted_days.finish(date_order, notes)?,
            None => None,
        };
        let last_collected: Option<Vec<LastCollected>> = match self.history {
            Some(history) => Some(memory::collect(history.finish(date_order))?),
            None => None,
        };
        let terms: Vec<Terms> = self.terms_list.into_vec();
        Ok(VariantSummary { date_order, terms, covered_days, last_collected })
    }
}
