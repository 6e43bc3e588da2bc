//! Defines a stored fare, and the key that says which flight it is for.

use std::cmp::Reverse;

use super::avoided::MentionId;
use super::variants::Variant;
use crate::plan::table::pairs::{Ends, Times};
use crate::plan::table::{DateOrder, DecimalMark};
use crate::plan::timetable::clock::{Day, Minute};

/// The decimal mark and the order of day and month that a stored fare assumes.
///
/// A later row may settle either of them, so a fare that depends on one is stored once for each
/// choice. `None` means that the fare is the same either way.
#[derive(Clone, Copy)]
pub(super) struct Assumptions {
    pub(super) mark: Option<DecimalMark>,
    pub(super) order: Option<DateOrder>,
}

impl Assumptions {
    pub(super) const NONE: Assumptions = Assumptions { mark: None, order: None };

    /// The number of bits that [`Self::bits`] uses.
    const BITS: u32 = 4;
    const MASK: u32 = (1 << Self::BITS) - 1;

    /// Returns the assumptions as a set, with one bit for each mark and each order.
    #[inline(always)]
    fn bits(self) -> u32 {
        let order_bit = match self.order {
            None => 0,
            Some(DateOrder::DayFirst) => 0b0001,
            Some(DateOrder::MonthFirst) => 0b0010,
        };
        let mark_bit = match self.mark {
            None => 0,
            Some(DecimalMark::Point) => 0b0100,
            Some(DecimalMark::Comma) => 0b1000,
        };
        order_bit | mark_bit
    }
}

/// The two places of a row, and any avoided name that its stops [mention](super::avoided).
#[derive(Clone, Copy)]
pub(super) struct Route {
    pub(super) ends: Ends<u32>,
    pub(super) mention: MentionId,
}

/// The identity of a flight. Two rows with equal keys are fares for the same flight.
#[derive(Clone, Copy, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    pub(crate) ends: Ends<u32>,
    /// The departure and the arrival, which are both 0 unless the table is a timetable.
    pub(crate) times: Times<Minute>,
    /// The index of the flight's terms, above the bits of its [`Assumptions`]. The two share a word
    /// to keep an [`Entry`] small.
    terms_and_assumptions: u32,
    /// The id of the row's stops, if they mention an avoided name.
    pub(super) mention: MentionId,
}

impl PartialEq for Key {
    /// Compares every field. Each row does this, and the derived method would not be inlined.
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.ends == other.ends
            && self.times == other.times
            && self.terms_and_assumptions == other.terms_and_assumptions
            && self.mention == other.mention
    }
}

impl Key {
    /// Returns the index of the flight's terms among those of its file.
    pub(crate) fn terms_index(&self) -> usize {
        (self.terms_and_assumptions >> Assumptions::BITS) as usize
    }

    /// Returns whether the key depends on a decimal mark or on an order of day and month.
    #[inline]
    pub(super) fn has_assumptions(&self) -> bool {
        self.terms_and_assumptions & Assumptions::MASK != 0
    }

    /// Returns whether the key makes either of these `assumptions`.
    #[inline]
    pub(super) fn assumes_any_of(&self, assumptions: Assumptions) -> bool {
        self.terms_and_assumptions & assumptions.bits() != 0
    }

    #[inline]
    pub(super) fn clear_assumptions(&mut self) {
        self.terms_and_assumptions &= !Assumptions::MASK;
    }

    /// Returns the key in two integers, which are quicker to hash than its six fields.
    #[inline(always)]
    pub(super) fn packed(&self) -> (u128, u64) {
        let Times { departs, arrives } = self.times.map(|minute| minute as u32);
        let places_and_times: u128 =
            bytemuck::cast([self.ends.from, self.ends.to, departs, arrives]);
        let MentionId(mention) = self.mention;
        (places_and_times, bytemuck::cast([self.terms_and_assumptions, mention]))
    }
}

/// One stored fare.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) key: Key,
    /// The day on which the price was collected, or [`UNDATED`](super::history::UNDATED).
    pub(crate) collected: Day,
    /// The fare, in billionths of a unit of its currency.
    pub(crate) billionths: u64,
    /// The position of the fare's row in the [`Records`](super::Records).
    pub(crate) record: usize,
    /// The index of the flight's summary among the [`Rivals`](super::Rivals) of its file, or
    /// [`NO_SUMMARY`].
    pub(crate) summary: u32,
}

/// The index of the summary of a flight that has none. Such a flight has only one row.
pub(crate) const NO_SUMMARY: u32 = u32::MAX;

impl Entry {
    /// Returns an entry that has no record until it is [stored](super::store::Store::add).
    #[inline(always)]
    pub(super) fn new(
        route: Route,
        variant: &Variant,
        assumptions: Assumptions,
        billionths: u64,
    ) -> Self {
        let terms_and_assumptions = (variant.terms_index << Assumptions::BITS) | assumptions.bits();
        let Route { ends, mention } = route;
        let key = Key { ends, times: variant.times, terms_and_assumptions, mention };
        Entry { key, collected: variant.collected, billionths, record: 0, summary: NO_SUMMARY }
    }

    /// Returns a value that is lowest for the best entry of a flight. The newest price is best, and
    /// of equally new prices the cheapest.
    #[inline]
    pub(super) fn rank(&self) -> (Reverse<Day>, u64) {
        (Reverse(self.collected), self.billionths)
    }
}
