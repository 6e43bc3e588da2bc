//! Tells round-trip fares from one-way fares, by whether a row has a date of return.

use super::options::FareOptions;
use crate::plan::table::cell::has_digit;
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::Row;
use crate::plan::table::{Column, Refusal};

/// The column of return dates, and the kind of fare that the user asked for.
pub(super) struct ReturnDates {
    column: Column,
    wants_round_trips: bool,
}

impl ReturnDates {
    /// Returns the table's column of return dates, or `None` if it has none.
    pub(super) fn find(layout: &Layout, options: &FareOptions<'_>) -> Option<Self> {
        let &index = layout.schedule().return_columns.first()?;
        let column: Column = layout.columns().swap_remove(index);
        Some(ReturnDates { column, wants_round_trips: options.has_round_trips })
    }

    /// Returns whether `row` has the kind of fare that was asked for.
    ///
    /// # Errors
    ///
    /// Fails if the row is a round-trip fare, although one-way fares were asked for.
    pub(super) fn is_wanted(&self, row: &Row) -> Result<bool, Refusal> {
        let text: &str = row.cell(self.column.index);
        let is_round_trip = has_digit(text);
        if is_round_trip && !self.wants_round_trips {
            let column = self.column.clone();
            return Err(Refusal::ReturnDate { row: row.number, column, text: text.into() });
        }
        Ok(is_round_trip == self.wants_round_trips)
    }
}
