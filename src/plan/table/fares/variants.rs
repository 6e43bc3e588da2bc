//! What sets a row's flight apart from others between the same places: its times and its terms.

use hashbrown::HashMap;

use super::date_order::DateOrders;
use super::history::{History, LastCollected, RouteAndDay, UNDATED};
use super::options::FareOptions;
use super::wanted_days::{WantedDays, WantedFlight};
use crate::limits::MAX_PAIRS;
use crate::memory::{self, Grow};
use crate::plan::table::columns::{Layout, StopsColumns};
use crate::plan::table::pairs::{ByOrder, DaySpan, Ends, Times};
use crate::plan::table::rows::Row;
use crate::plan::table::{DateOrder, Limit, Note, Refusal, Role, TableError};
use crate::plan::timetable::Terms;
use crate::plan::timetable::clock::{Day, Minute};

/// A row's times and terms, with its dates parsed as either day-month or month-day.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Variant {
    pub(super) times: Times<Minute>,
    /// The number of its terms. Few rows differ in those, and plain ones are 0.
    pub(super) terms: u32,
    pub(super) collected: Day,
}

impl Variant {
    const PLAIN: Variant =
        Variant { times: Times { departs: 0, arrives: 0 }, terms: 0, collected: UNDATED };

    #[inline(always)]
    fn of_flight(flight: WantedFlight) -> Self {
        Variant { times: flight.times, terms: flight.terms, ..Variant::PLAIN }
    }
}

pub(super) struct Variants<'a> {
    layout: &'a Layout,
    dates: DateOrders<'a>,
    wanted_days: Option<WantedDays<'a>>,
    history: Option<History<'a>>,
    stops: Option<StopsColumns>,
    terms: TermsNumbers,
    /// The last row by each order, if that fits and its day is wanted. It is kept here, not
    /// returned, as copying it for each row would take a fifth of the time of reading a table.
    latest: ByOrder<Option<Variant>>,
}

/// What is known only once every row is read.
pub(crate) struct VariantSummary {
    pub(super) date_order: DateOrder,
    /// By their numbers.
    pub(crate) terms: Vec<Terms>,
    /// The days on which the flights leave, if it is a timetable and they have an end.
    pub(crate) covered_days: Option<DaySpan>,
    /// The latest day of collection of each journey, if it is a history of prices.
    pub(crate) last_collected: Option<Vec<LastCollected>>,
}

impl<'a> Variants<'a> {
    pub(super) fn new(layout: &'a Layout, options: &FareOptions<'_>) -> Self {
        let has_stops = options.counts_stops && layout.first_with_role(Role::Stops).is_some();
        Variants {
            layout,
            dates: DateOrders::new(layout, options.cells.date_order),
            wanted_days: layout
                .schedule()
                .timing
                .map(|timing| WantedDays::new(layout, timing, options)),
            history: layout
                .first_with_role(Role::Collected)
                .map(|it| History::new(layout, it.index)),
            latest: ByOrder::both(Some(Variant::PLAIN)),
            stops: if has_stops { Some(layout.stops_columns()) } else { None },
            terms: TermsNumbers { all: vec![Terms::PLAIN], numbers: HashMap::new() },
        }
    }

    /// Returns the row that was last [read](Self::read), in each order in which its dates are valid
    /// and its day is wanted.
    #[inline(always)]
    pub(super) fn latest(&self) -> &ByOrder<Option<Variant>> {
        &self.latest
    }

    pub(super) fn is_history(&self) -> bool {
        self.history.is_some()
    }

    /// Makes `row` the [latest](Self::latest).
    #[inline(always)]
    pub(super) fn read(&mut self, row: &Row, ends: Ends<u32>) -> Result<(), TableError> {
        if let Some(wanted_days) = &mut self.wanted_days {
            let flights =
                wanted_days.add(row, &mut self.dates, |terms| self.terms.number(terms))?;
            self.latest.day_first = flights.day_first.map(Variant::of_flight);
            self.latest.month_first = flights.month_first.map(Variant::of_flight);
        }
        if self.history.is_some() || self.stops.is_some() {
            self.refine(row, ends)?;
        }
        Ok(())
    }

    fn refine(&mut self, row: &Row, ends: Ends<u32>) -> Result<(), TableError> {
        if let Some(history) = &mut self.history {
            let days = history.day(row, &mut self.dates)?;
            for &order in DateOrder::ALL {
                let Some(variant) = &mut self.latest[order] else { continue };
                let terms = &self.terms.all[variant.terms as usize];
                variant.collected = days[order];
                history.add(
                    RouteAndDay::new(ends, variant.times.departs, terms),
                    order,
                    days[order],
                )?;
            }
        }
        if let Some(stops) = self.stops.as_ref()
            && self.latest != ByOrder::both(None)
        {
            let expected = "a number of stops such as 2, 1 stop or nonstop";
            let count = stops.read(|column| row.cell(column));
            let count =
                count.map_err(|error| self.layout.unreadable_cell(row, error.column, expected))?;
            let stops = count.least.try_into().unwrap_or(u8::MAX);
            for &order in DateOrder::ALL {
                let Some(variant) = &mut self.latest[order] else { continue };
                let terms = Terms { stops, ..self.terms.all[variant.terms as usize] };
                variant.terms = self.terms.number(&terms)?;
            }
        }
        Ok(())
    }

    pub(super) fn finish(self, notes: &mut Vec<Note>) -> Result<VariantSummary, TableError> {
        let ambiguous_collection_date = self.history.as_ref().and_then(History::ambiguous);
        let date_order: DateOrder = self.dates.settle(ambiguous_collection_date)?;
        let covered_days = match self.wanted_days {
            Some(wanted_days) => wanted_days.finish(date_order, notes)?,
            None => None,
        };
        let last_collected = match self.history {
            Some(history) => Some(memory::collect(history.finish(date_order))?),
            None => None,
        };
        Ok(VariantSummary { date_order, terms: self.terms.all, covered_days, last_collected })
    }
}

struct TermsNumbers {
    all: Vec<Terms>,
    numbers: HashMap<Terms, u32>,
}

impl TermsNumbers {
    fn number(&mut self, terms: &Terms) -> Result<u32, TableError> {
        let next = self.all.len() as u32;
        if *terms == Terms::PLAIN {
            return Ok(0);
        } else if next > 2 * MAX_PAIRS {
            return Err(Refusal::OverLimit(Limit::Pairs).into());
        }
        self.numbers.try_reserve(1).map_err(|_| memory::refused::<Terms>(2 * self.all.len()))?;
        let number = *self.numbers.entry(*terms).or_insert(next);
        if number == next {
            self.all.try_push(*terms)?;
        }
        Ok(number)
    }
}
