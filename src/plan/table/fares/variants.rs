//! What sets a row's flight apart from others between the same places: its times and its terms.

use hashbrown::HashMap;

use super::date_order::DateOrders;
use super::history::{History, RouteAndDay, UNDATED};
use super::wanted_days::WantedDays;
use crate::limits::MAX_PAIRS;
use crate::memory::{self, Grow};
use crate::plan::table::columns::{Layout, Schedule, Stops};
use crate::plan::table::rows::Row;
use crate::plan::table::{Limit, Note, Options, Refusal, Role, TableError};
use crate::plan::timetable::Terms;
use crate::plan::timetable::clock::{Day, Minute};

/// A row, by one order of day and month.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Variant {
    pub(super) times: [Minute; 2],
    /// The number of its terms. Few rows differ in those, and plain ones are 0.
    pub(super) terms: u32,
    pub(super) collected: Day,
}

impl Variant {
    const PLAIN: Variant = Variant { times: [0; 2], terms: 0, collected: UNDATED };
}

pub(super) struct Variants<'a> {
    layout: &'a Layout,
    dates: DateOrders<'a>,
    wanted_days: Option<WantedDays<'a>>,
    history: Option<History<'a>>,
    stops: Option<Stops>,
    terms: TermsNumbers,
    /// The last row by each order, if that fits and its day is wanted. It is kept here, not
    /// returned, as copying it for each row would take a fifth of the time of reading a table.
    pub(super) latest: [Option<Variant>; 2],
}

/// What is known only once every row is read.
pub(crate) struct VariantSummary {
    pub(super) order: usize,
    /// By their numbers.
    pub(crate) terms: Vec<Terms>,
    /// The days on which the flights leave, if it is a timetable and they have an end.
    pub(crate) covered: Option<[Day; 2]>,
    /// The latest day of collection of each journey, if it is a history of prices.
    pub(crate) latest: Option<Vec<(RouteAndDay, Day)>>,
}

impl<'a> Variants<'a> {
    pub(super) fn new(layout: &'a Layout, schedule: &'a Schedule, options: &Options) -> Self {
        let has_stops = options.counts_stops && layout.with_role(Role::Stops).is_some();
        Variants {
            layout,
            dates: DateOrders::new(layout, options.date_order),
            wanted_days: schedule
                .timing
                .map(|timing| WantedDays::new(layout, schedule, timing, options)),
            history: layout.with_role(Role::Collected).map(|it| History::new(layout, it.index)),
            latest: [Some(Variant::PLAIN); 2],
            stops: has_stops.then(|| Stops::new(layout)),
            terms: TermsNumbers { all: vec![Terms::PLAIN], numbers: HashMap::new() },
        }
    }

    /// Whether the cells of a column with `role` are read.
    pub(super) fn reads(&self, role: Role) -> bool {
        (role.is_of_time() && self.wanted_days.is_some())
            || (role == Role::Stops && self.stops.is_some())
            || role == Role::Collected
    }

    pub(super) fn is_history(&self) -> bool {
        self.history.is_some()
    }

    /// Makes `row` the [latest](Self::latest).
    #[inline(always)]
    pub(super) fn read(&mut self, row: &Row, ends: [u32; 2]) -> Result<(), TableError> {
        if let Some(wanted_days) = &mut self.wanted_days {
            let flights =
                wanted_days.add(row, &mut self.dates, |terms| self.terms.number(terms))?;
            for (variant, flight) in self.latest.iter_mut().zip(flights) {
                *variant = flight.map(|(times, terms)| Variant { times, terms, ..Variant::PLAIN });
            }
        }
        if self.history.is_some() || self.stops.is_some() {
            self.refine(row, ends)?;
        }
        Ok(())
    }

    fn refine(&mut self, row: &Row, ends: [u32; 2]) -> Result<(), TableError> {
        if let Some(history) = &mut self.history {
            let days = history.day(row, &mut self.dates)?;
            for (order, variant) in self.latest.iter_mut().enumerate() {
                let Some(variant) = variant else { continue };
                let terms = &self.terms.all[variant.terms as usize];
                variant.collected = days[order];
                history.add(RouteAndDay::new(ends, variant.times[0], terms), order, days[order])?;
            }
        }
        if let Some(stops) = self.stops.as_ref().filter(|_| self.latest != [None; 2]) {
            let expected = "a number of stops such as 2, 1 stop or nonstop";
            let count = stops.read(|column| row.cell(column));
            let count = count.map_err(|column| self.layout.unreadable(row, column, expected))?;
            let stops = count.least.try_into().unwrap_or(u8::MAX);
            for variant in self.latest.iter_mut().flatten() {
                let terms = Terms { stops, ..self.terms.all[variant.terms as usize] };
                variant.terms = self.terms.number(&terms)?;
            }
        }
        Ok(())
    }

    pub(super) fn finish(mut self, notes: &mut Vec<Note>) -> Result<VariantSummary, TableError> {
        self.dates.ambiguous =
            self.dates.ambiguous.or(self.history.as_ref().and_then(History::ambiguous));
        let order = self.dates.settle()?;
        let covered = self.wanted_days.map(|it| it.finish(order, notes)).transpose()?.flatten();
        let latest = self.history.map(|it| memory::collect(it.finish(order))).transpose()?;
        Ok(VariantSummary { order, terms: self.terms.all, covered, latest })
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
