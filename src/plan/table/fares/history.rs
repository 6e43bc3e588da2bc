//! Finds the latest day on which the prices of each journey were collected.
//!
//! A *price history* is a table with a column that says when each price was collected. It may list
//! the same journey for many such days, and only the prices from the latest day count.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::date_order::{DateReader, DateUse};
use crate::memory;
use crate::plan::table::cell::{Moment, ParsedDate, is_missing};
use crate::plan::table::columns::Layout;
use crate::plan::table::pairs::{ByOrder, Ends};
use crate::plan::table::rows::{Row, SavedCell};
use crate::plan::table::{DateOrder, TableError};
use crate::plan::timetable::Terms;
use crate::plan::timetable::clock::{DAY, Day, Minute};

/// The day of collection of a price that has none. It is earlier than any real day.
pub(crate) const UNDATED: Day = Day::MIN;

/// A journey, whose newer prices supersede its older ones.
///
/// A journey is an origin and a destination. In a timetable it also has a day of departure, and a
/// day of return if it is a round trip.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Journey {
    ends: Ends<u32>,
    departure_day: Day,
    return_day: Option<Day>,
}

impl Journey {
    /// Returns the journey of a flight between `ends` that leaves at `departs` and has `terms`.
    pub(crate) fn new(ends: Ends<u32>, departs: Minute, terms: &Terms) -> Self {
        Journey {
            ends,
            departure_day: departs.div_euclid(DAY),
            return_day: terms.away.map(|away| (departs + away).div_euclid(DAY)),
        }
    }
}

/// The latest day on which the prices of one journey were collected.
pub(crate) struct LastCollected {
    pub(crate) journey: Journey,
    pub(crate) day: Day,
}

/// The days of collection in one price history, in each order of day and month.
pub(super) struct History<'a> {
    layout: &'a Layout,
    /// The column that says when each price was collected.
    column: usize,
    /// The latest day of collection of each journey.
    latest_days: HashMap<Journey, ByOrder<Day>>,
    /// Every day of collection, sorted by what it means with the day first.
    all_days: BTreeSet<ByOrder<Day>>,
    /// The first date of collection that the two orders read differently.
    first_ambiguous_date: Option<SavedCell>,
}

impl<'a> History<'a> {
    /// Returns an empty history whose dates of collection are in `column`.
    pub(super) fn new(layout: &'a Layout, column: usize) -> Self {
        History {
            layout,
            column,
            latest_days: HashMap::new(),
            all_days: BTreeSet::new(),
            first_ambiguous_date: None,
        }
    }

    /// Returns the day on which `row` was collected, in each order. The day is [`UNDATED`] if the
    /// cell is empty, or is not valid in that order.
    ///
    /// # Errors
    ///
    /// Fails if the cell is not a date with a year, or fits no order that is still possible.
    pub(super) fn read_day(
        &mut self,
        row: &Row,
        dates: &mut DateReader<'_>,
    ) -> Result<ByOrder<Day>, TableError> {
        if is_missing(row.cell(self.column)) {
            return Ok(ByOrder::both(UNDATED));
        }
        let moment: Moment = dates.read(row, self.column, DateUse::Collection)?;
        let date: ParsedDate = match moment.date {
            Some(date) if !date.lacks_year => date,
            _ => return Err(self.layout.unreadable_cell(row, self.column, "a date with its year")),
        };
        let days: ByOrder<Day> = ByOrder::days_of(date).map(|day| day.unwrap_or(UNDATED));
        let is_new = self.all_days.insert(days);
        if is_new && days.differs() && self.first_ambiguous_date.is_none() {
            self.first_ambiguous_date = Some(row.save(self.column));
        }
        Ok(days)
    }

    /// Records that `journey` was collected on `day`, if the dates are read in `order`.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    pub(super) fn add(
        &mut self,
        journey: Journey,
        order: DateOrder,
        day: Day,
    ) -> Result<(), TableError> {
        self.latest_days
            .try_reserve(1)
            .map_err(|_| memory::refused::<Journey>(2 * self.latest_days.len()))?;
        let latest: &mut ByOrder<Day> =
            self.latest_days.entry(journey).or_insert(ByOrder::both(UNDATED));
        latest[order] = day.max(latest[order]);
        Ok(())
    }

    /// Returns a date that the two orders read differently, if they also put the days of collection
    /// in different sequences. Otherwise the same prices are the latest in both orders.
    pub(super) fn ambiguous_date(&self) -> Option<SavedCell> {
        let is_same_sequence = self.all_days.iter().is_sorted_by_key(|days| days.month_first);
        if is_same_sequence { None } else { self.first_ambiguous_date.clone() }
    }

    /// Returns the latest day of collection of each journey, with the dates read in `order`.
    pub(super) fn finish(self, order: DateOrder) -> impl Iterator<Item = LastCollected> {
        self.latest_days
            .into_iter()
            .map(move |(journey, days)| LastCollected { journey, day: days[order] })
    }
}
