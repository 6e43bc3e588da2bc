//! Pairs of values with a name for each half, which all the steps of reading share.
//!
//! Two of the pairs exist because a cell can be ambiguous. The order of a date and the decimal mark
//! of an amount may be settled only by a later row, so [`ByOrder`] and [`ByMark`] hold both
//! readings until then.

use std::ops::{Index, IndexMut};

use super::cell::{DateOrder, DecimalMark, ParsedDate};
use crate::plan::timetable::clock::Day;

/// One end of a flight.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum End {
    /// The place and the time at which the flight leaves.
    From,
    /// The place and the time at which the flight lands.
    To,
}

/// A value for a flight's origin and one for its destination. Pairs are ordered by origin first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ends<T> {
    pub(crate) from: T,
    pub(crate) to: T,
}

impl<T> Ends<T> {
    #[inline(always)]
    pub(crate) fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Ends<U> {
        Ends { from: convert(self.from), to: convert(self.to) }
    }

    /// Returns the origin's value and then the destination's.
    #[inline(always)]
    pub(crate) fn into_array(self) -> [T; 2] {
        [self.from, self.to]
    }
}

impl<T> Ends<Option<T>> {
    /// Returns both values, or `None` if either is missing.
    #[inline(always)]
    pub(crate) fn transpose(self) -> Option<Ends<T>> {
        Some(Ends { from: self.from?, to: self.to? })
    }
}

/// A value for a flight's departure and one for its arrival. Pairs are ordered by departure first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Times<T> {
    pub(crate) departs: T,
    pub(crate) arrives: T,
}

impl<T> Times<T> {
    #[inline(always)]
    pub(crate) fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Times<U> {
        Times { departs: convert(self.departs), arrives: convert(self.arrives) }
    }

    pub(crate) fn as_ref(&self) -> Times<&T> {
        Times { departs: &self.departs, arrives: &self.arrives }
    }

    /// Returns the departure's value and then the arrival's.
    #[inline(always)]
    pub(crate) fn into_array(self) -> [T; 2] {
        [self.departs, self.arrives]
    }
}

impl Times<Vec<usize>> {
    /// Returns the departure's columns and then the arrival's.
    pub(crate) fn all_columns(&self) -> impl Iterator<Item = usize> {
        self.departs.iter().chain(&self.arrives).copied()
    }
}

impl<T> Index<End> for Times<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, end: End) -> &T {
        match end {
            End::From => &self.departs,
            End::To => &self.arrives,
        }
    }
}

/// The days from `first` to `last`, both included.
#[derive(Clone, Copy)]
pub(crate) struct DaySpan {
    pub(crate) first: Day,
    pub(crate) last: Day,
}

impl DaySpan {
    /// The span without any day, which adds nothing to a [union](Self::union).
    pub(crate) const EMPTY: DaySpan = DaySpan { first: Day::MAX, last: Day::MIN };

    /// Returns the shortest span that includes both spans.
    pub(crate) fn union(self, other: DaySpan) -> DaySpan {
        DaySpan { first: self.first.min(other.first), last: self.last.max(other.last) }
    }
}

/// A value for each order in which a date such as `04/05/2027` can be read.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ByOrder<T> {
    pub(crate) day_first: T,
    pub(crate) month_first: T,
}

impl<T: Copy> ByOrder<T> {
    /// Returns the pair that has `value` for both orders.
    #[inline(always)]
    pub(crate) fn both(value: T) -> Self {
        ByOrder { day_first: value, month_first: value }
    }

    #[inline(always)]
    pub(crate) fn map<U>(self, mut convert: impl FnMut(T) -> U) -> ByOrder<U> {
        ByOrder { day_first: convert(self.day_first), month_first: convert(self.month_first) }
    }
}

impl<T: PartialEq> ByOrder<T> {
    /// Returns whether the two orders have different values.
    #[inline(always)]
    pub(crate) fn differs(&self) -> bool {
        self.day_first != self.month_first
    }
}

impl ByOrder<Option<Day>> {
    /// Returns the day that `date` stands for in each order in which it is a valid date.
    #[inline(always)]
    pub(crate) fn days_of(date: ParsedDate) -> Self {
        let [day_first, month_first] = date.days;
        ByOrder { day_first, month_first }
    }
}

impl<T> Index<DateOrder> for ByOrder<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, order: DateOrder) -> &T {
        match order {
            DateOrder::DayFirst => &self.day_first,
            DateOrder::MonthFirst => &self.month_first,
        }
    }
}

impl<T> IndexMut<DateOrder> for ByOrder<T> {
    #[inline(always)]
    fn index_mut(&mut self, order: DateOrder) -> &mut T {
        match order {
            DateOrder::DayFirst => &mut self.day_first,
            DateOrder::MonthFirst => &mut self.month_first,
        }
    }
}

/// Returns the order that is not `order`.
pub(crate) fn other_order(order: DateOrder) -> DateOrder {
    match order {
        DateOrder::DayFirst => DateOrder::MonthFirst,
        DateOrder::MonthFirst => DateOrder::DayFirst,
    }
}

/// A value for each decimal mark with which an amount such as `1,234` can be read.
#[derive(Clone, Copy, Default)]
pub(crate) struct ByMark<T> {
    pub(crate) point: T,
    pub(crate) comma: T,
}

impl<T> Index<DecimalMark> for ByMark<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, mark: DecimalMark) -> &T {
        match mark {
            DecimalMark::Point => &self.point,
            DecimalMark::Comma => &self.comma,
        }
    }
}

impl<T> IndexMut<DecimalMark> for ByMark<T> {
    #[inline(always)]
    fn index_mut(&mut self, mark: DecimalMark) -> &mut T {
        match mark {
            DecimalMark::Point => &mut self.point,
            DecimalMark::Comma => &mut self.comma,
        }
    }
}

/// Returns the decimal mark that is not `mark`.
pub(crate) fn other_mark(mark: DecimalMark) -> DecimalMark {
    match mark {
        DecimalMark::Point => DecimalMark::Comma,
        DecimalMark::Comma => DecimalMark::Point,
    }
}
