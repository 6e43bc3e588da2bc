//! Turns the fares of one row into entries of the store.
//!
//! A fare may depend on the decimal mark, or on the order of day and month, and a later row may be
//! the first to settle either. Each way of reading the fare then gets an entry of its own.

use super::entry::{Assumptions, Entry, Route};
use super::store::{FareSource, Store};
use super::variants::Variant;
use crate::plan::table::kinds::KindSet;
use crate::plan::table::money::ParsedAmount;
use crate::plan::table::pairs::ByOrder;
use crate::plan::table::rows::Row;
use crate::plan::table::{DateOrder, DecimalMark, TableError};

/// One of the fares in a row.
#[derive(Clone, Copy)]
pub(super) struct RowFare {
    pub(super) amount: ParsedAmount,
    /// The position of the fare's column among the table's columns of fares.
    pub(super) fare_index: usize,
}

/// The flight that a row describes, and the store that its fares go into.
///
/// Each method fails as [`Store::add`] does.
pub(super) struct RowFlight<'a> {
    pub(super) row: &'a Row,
    pub(super) route: Route,
    /// The row's variant in each order of day and month in which it is valid and wanted.
    pub(super) variants: &'a ByOrder<Option<Variant>>,
    pub(super) kinds: &'a [KindSet],
    pub(super) store: &'a mut Store,
}

impl RowFlight<'_> {
    /// Stores one `fare`.
    #[inline(always)]
    pub(super) fn add(&mut self, fare: RowFare) -> Result<(), TableError> {
        let ByOrder { day_first, month_first } = self.variants;
        if day_first.is_none() && month_first.is_none() {
            // Most rows of a timetable end here, as their flights are not on a wanted day.
            return Ok(());
        }
        // Nearly every fare can be read in only one way.
        if let Some(variant) = day_first
            && let ParsedAmount::Unambiguous(billionths) = fare.amount
            && day_first == month_first
        {
            let entry = Entry::new(self.route, variant, Assumptions::NONE, billionths);
            let source = FareSource { row: self.row, fare_index: fare.fare_index };
            return self.store.add(entry, source, self.kinds);
        }
        match fare.amount {
            ParsedAmount::Unambiguous(_) => self.add_with_mark(fare, None),
            ParsedAmount::Ambiguous(_) => self.add_cheapest_with_each_mark(&[fare]),
        }
    }

    /// Stores each of `fares`.
    pub(super) fn add_all(&mut self, fares: &[RowFare]) -> Result<(), TableError> {
        fares.iter().try_for_each(|&fare| self.add(fare))
    }

    /// Stores the cheapest of `fares`. The first wins a tie.
    pub(super) fn add_cheapest(&mut self, fares: &[RowFare]) -> Result<(), TableError> {
        let is_ambiguous = |fare: &RowFare| matches!(fare.amount, ParsedAmount::Ambiguous(_));
        if fares.iter().any(is_ambiguous) {
            return self.add_cheapest_with_each_mark(fares);
        }
        // No fare depends on the mark, so either will do.
        match cheapest(fares, DecimalMark::Point) {
            Some(fare) => self.add(fare),
            None => Ok(()),
        }
    }

    /// Stores, for each decimal mark, the one of `fares` that is cheapest with that mark.
    fn add_cheapest_with_each_mark(&mut self, fares: &[RowFare]) -> Result<(), TableError> {
        for &mark in DecimalMark::ALL {
            if let Some(fare) = cheapest(fares, mark) {
                self.add_with_mark(fare, Some(mark))?;
            }
        }
        Ok(())
    }

    /// Stores `fare` as it is read with `mark`, in each order of day and month.
    fn add_with_mark(
        &mut self,
        fare: RowFare,
        mark: Option<DecimalMark>,
    ) -> Result<(), TableError> {
        let orders: &[Option<DateOrder>] = if self.variants.differs() {
            &[Some(DateOrder::DayFirst), Some(DateOrder::MonthFirst)]
        } else {
            &[None]
        };
        // `None` means that both marks, or both orders, give the same value, so either will do.
        let billionths: u64 = fare.amount.billionths(mark.unwrap_or(DecimalMark::Point));
        for &order in orders {
            let Some(variant) = &self.variants[order.unwrap_or(DateOrder::DayFirst)] else {
                continue;
            };
            let entry = Entry::new(self.route, variant, Assumptions { mark, order }, billionths);
            let source = FareSource { row: self.row, fare_index: fare.fare_index };
            self.store.add(entry, source, self.kinds)?;
        }
        Ok(())
    }
}

/// Returns the first of the `fares` that are cheapest if they are read with `mark`.
fn cheapest(fares: &[RowFare], mark: DecimalMark) -> Option<RowFare> {
    fares.iter().copied().min_by_key(|fare| fare.amount.billionths(mark))
}
