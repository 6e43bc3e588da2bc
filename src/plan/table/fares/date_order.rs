//! Reads a table's dates, and settles whether the day or the month comes first.
//!
//! A later date may decide how to read an earlier one, as `25/05` does for `04/05`. So both orders
//! are followed until a date rules one out.

use crate::format::text::quoted;
use crate::plan::table::cell::Moment;
use crate::plan::table::columns::Layout;
use crate::plan::table::pairs::ByOrder;
use crate::plan::table::rows::{Row, SavedCell};
use crate::plan::table::{DateOrder, Refusal, TableError};

/// The purpose of a date in a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DateUse {
    /// The date says when a flight flies, so it must not stay ambiguous.
    Travel,
    /// The date says when a price was collected. It may stay ambiguous if both orders put the days
    /// of collection in the same sequence.
    Collection,
}

/// A reader of dates, which keeps track of the orders of day and month that fit all of them.
pub(super) struct DateReader<'a> {
    layout: &'a Layout,
    /// Whether each order fits the user's choice and every date so far.
    possible_orders: ByOrder<bool>,
    /// The date that ruled out one of the orders.
    deciding_date: Option<SavedCell>,
    /// The first date of travel that the two orders read differently.
    ambiguous_date: Option<SavedCell>,
}

impl<'a> DateReader<'a> {
    /// Returns a reader that allows only the user's `given_order`, or both orders if there is none.
    pub(super) fn new(layout: &'a Layout, given_order: Option<DateOrder>) -> Self {
        let possible_orders = ByOrder {
            day_first: given_order != Some(DateOrder::MonthFirst),
            month_first: given_order != Some(DateOrder::DayFirst),
        };
        DateReader { layout, possible_orders, deciding_date: None, ambiguous_date: None }
    }

    /// Returns whether the table's dates may still prove to be in `order`.
    #[inline]
    pub(super) fn is_possible(&self, order: DateOrder) -> bool {
        self.possible_orders[order]
    }

    /// Returns the date or time that `row` has in `column`, and rules out an order that it does not
    /// fit.
    ///
    /// # Errors
    ///
    /// Fails if the cell is neither a date nor a time, or if it fits no order that is possible.
    #[inline]
    pub(super) fn read(
        &mut self,
        row: &Row,
        column: usize,
        date_use: DateUse,
    ) -> Result<Moment, TableError> {
        let Some(moment) = Moment::read(row.cell(column), row.value(column)) else {
            let expected = "a date or time such as 2027-04-09, 9 Apr 2027 or 7:05 PM";
            return Err(self.layout.unreadable_cell(row, column, expected));
        };
        if let Some(days) = moment.date.map(ByOrder::days_of)
            && days.differs()
        {
            let valid_orders: ByOrder<bool> = days.map(|day| day.is_some());
            self.narrow_orders(valid_orders, row, column, date_use)?;
        }
        Ok(moment)
    }

    /// Keeps only the `valid_orders` of the date in `column`, which the two orders read
    /// differently.
    fn narrow_orders(
        &mut self,
        valid_orders: ByOrder<bool>,
        row: &Row,
        column: usize,
        date_use: DateUse,
    ) -> Result<(), TableError> {
        let remaining_orders = ByOrder {
            day_first: self.possible_orders.day_first && valid_orders.day_first,
            month_first: self.possible_orders.month_first && valid_orders.month_first,
        };
        if remaining_orders == ByOrder::both(false) {
            return Err(self.wrong_order_error(row, column));
        }
        if remaining_orders != self.possible_orders {
            self.possible_orders = remaining_orders;
            self.deciding_date = Some(row.save(column));
        } else if date_use == DateUse::Travel
            && self.is_undecided()
            && self.ambiguous_date.is_none()
        {
            self.ambiguous_date = Some(row.save(column));
        }
        Ok(())
    }

    /// Returns whether both orders are still possible.
    fn is_undecided(&self) -> bool {
        self.possible_orders == ByOrder::both(true)
    }

    /// Returns the error for a date that is valid only in an order that has been ruled out.
    fn wrong_order_error(&self, row: &Row, column: usize) -> TableError {
        let complaint: String = match &self.deciding_date {
            None => "is not a date in the order given".into(),
            Some(deciding) => format!(
                "has its day and month in another order than {} in row {}",
                quoted(&deciding.text),
                deciding.row
            ),
        };
        self.layout.bad_cell(row, column, &complaint)
    }

    /// Returns the order that all the dates are in.
    ///
    /// # Errors
    ///
    /// Fails if both orders fit, and the choice matters to a date of travel or to the
    /// `ambiguous_collection_date`.
    pub(super) fn settle_order(
        self,
        ambiguous_collection_date: Option<SavedCell>,
    ) -> Result<DateOrder, Refusal> {
        if self.is_undecided()
            && let Some(date) = self.ambiguous_date.or(ambiguous_collection_date)
        {
            let column = self.layout.columns().swap_remove(date.column);
            return Err(Refusal::DateOrder { row: date.row, column, text: date.text });
        }
        if self.possible_orders.day_first {
            Ok(DateOrder::DayFirst)
        } else {
            Ok(DateOrder::MonthFirst)
        }
    }
}
