//! Finds the latest day on which the prices of each journey were collected.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::date_order::DateOrders;
use crate::memory;
use crate::plan::table::cell::is_missing;
use crate::plan::table::columns::Layout;
use crate::plan::table::pairs::{ByOrder, Ends};
use crate::plan::table::rows::{Row, SavedCell};
use crate::plan::table::{DateOrder, TableError};
use crate::plan::timetable::Terms;
use crate::plan::timetable::clock::{DAY, Day, Minute};

/// The day of a price that does not say when it was collected, which is before any other.
pub(crate) const UNDATED: Day = Day::MIN;

/// Two places, and in a timetable the days of leaving and of returning.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct RouteAndDay {
    ends: Ends<u32>,
    departs: Day,
    returns: Option<Day>,
}

impl RouteAndDay {
    pub(crate) fn new(ends: Ends<u32>, departs: Minute, terms: &Terms) -> Self {
        RouteAndDay {
            ends,
            departs: departs.div_euclid(DAY),
            returns: terms.away.map(|away| (departs + away).div_euclid(DAY)),
        }
    }
}

/// The latest day on which the prices of one journey were collected.
pub(crate) struct LastCollected {
    pub(crate) journey: RouteAndDay,
    pub(crate) day: Day,
}

pub(super) struct History<'a> {
    layout: &'a Layout,
    column: usize,
    /// By each order of day and month.
    latest: HashMap<RouteAndDay, ByOrder<Day>>,
    /// Every day of collection, and the first date that the two orders read differently.
    days: BTreeSet<ByOrder<Day>>,
    ambiguous: Option<SavedCell>,
}

impl<'a> History<'a> {
    pub(super) fn new(layout: &'a Layout, column: usize) -> Self {
        History { layout, column, latest: HashMap::new(), days: BTreeSet::new(), ambiguous: None }
    }

    /// The day on which `row` was collected, by each order.
    pub(super) fn day(
        &mut self,
        row: &Row,
        dates: &mut DateOrders<'_>,
    ) -> Result<ByOrder<Day>, TableError> {
        if is_missing(row.cell(self.column)) {
            return Ok(ByOrder::both(UNDATED));
        }
        let date = dates.read(row, self.column, false)?.date.filter(|date| !date.lacks_year);
        let date = date
            .ok_or_else(|| self.layout.unreadable_cell(row, self.column, "a date with its year"))?;
        let days = ByOrder::days_of(date).map(|day| day.unwrap_or(UNDATED));
        if self.days.insert(days) && days.differs() && self.ambiguous.is_none() {
            self.ambiguous = Some(row.save(self.column));
        }
        Ok(days)
    }

    pub(super) fn add(
        &mut self,
        journey: RouteAndDay,
        order: DateOrder,
        day: Day,
    ) -> Result<(), TableError> {
        self.latest
            .try_reserve(1)
            .map_err(|_| memory::refused::<RouteAndDay>(2 * self.latest.len()))?;
        let latest = &mut self.latest.entry(journey).or_insert(ByOrder::both(UNDATED))[order];
        *latest = day.max(*latest);
        Ok(())
    }

    /// A date whose order matters, if the two would put the days in different sequences.
    pub(super) fn ambiguous(&self) -> Option<SavedCell> {
        self.ambiguous
            .clone()
            .filter(|_| !self.days.iter().is_sorted_by_key(|days| days.month_first))
    }

    pub(super) fn finish(self, order: DateOrder) -> impl Iterator<Item = LastCollected> {
        self.latest
            .into_iter()
            .map(move |(journey, days)| LastCollected { journey, day: days[order] })
    }
}
