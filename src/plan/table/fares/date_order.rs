//! Reads a table's dates, and settles whether the day or the month comes first.
//!
//! A later date may decide how to read an earlier, so both orders are followed while they fit.

use crate::format::text::quoted;
use crate::plan::table::cell::Moment;
use crate::plan::table::columns::Layout;
use crate::plan::table::pairs::ByOrder;
use crate::plan::table::rows::{Row, SavedCell};
use crate::plan::table::{DateOrder, Refusal, TableError};

pub(super) struct DateOrders<'a> {
    layout: &'a Layout,
    /// Whether each order still fits, and the date that ruled one out.
    is_open: ByOrder<bool>,
    decisive: Option<SavedCell>,
    /// The first date that the two orders read differently, where that matters.
    ambiguous: Option<SavedCell>,
}

impl<'a> DateOrders<'a> {
    pub(super) fn new(layout: &'a Layout, given: Option<DateOrder>) -> Self {
        let is_open = ByOrder {
            day_first: given != Some(DateOrder::MonthFirst),
            month_first: given != Some(DateOrder::DayFirst),
        };
        DateOrders { layout, is_open, decisive: None, ambiguous: None }
    }

    #[inline]
    pub(super) fn is_open(&self, order: DateOrder) -> bool {
        self.is_open[order]
    }

    /// The date or time in `column`. If its order `matters`, leaving that ambiguous is an error.
    #[inline]
    pub(super) fn read(
        &mut self,
        row: &Row,
        column: usize,
        matters: bool,
    ) -> Result<Moment, TableError> {
        let Some(moment) = Moment::read(row.cell(column), row.value(column)) else {
            let expected = "a date or time such as 2027-04-09, 9 Apr 2027 or 7:05 PM";
            return Err(self.layout.unreadable_cell(row, column, expected));
        };
        if let Some(days) = moment.date.map(ByOrder::days_of)
            && days.differs()
        {
            self.narrow(days.map(|day| day.is_some()), row, column, matters)?;
        }
        Ok(moment)
    }

    fn narrow(
        &mut self,
        fits: ByOrder<bool>,
        row: &Row,
        column: usize,
        matters: bool,
    ) -> Result<(), TableError> {
        let is_open = ByOrder {
            day_first: self.is_open.day_first && fits.day_first,
            month_first: self.is_open.month_first && fits.month_first,
        };
        if is_open == ByOrder::both(false) {
            let complaint: String = match &self.decisive {
                None => "is not a date in the order given".into(),
                Some(SavedCell { row, text, .. }) => {
                    format!(
                        "has its day and month in another order than {} in row {row}",
                        quoted(text)
                    )
                }
            };
            return Err(self.layout.bad_cell(row, column, &complaint));
        }
        if is_open != self.is_open {
            self.is_open = is_open;
            self.decisive = Some(row.save(column));
        } else if matters && is_open == ByOrder::both(true) && self.ambiguous.is_none() {
            self.ambiguous = Some(row.save(column));
        }
        Ok(())
    }

    /// Returns the order that all the dates are in. Fails if both orders fit and the choice matters
    /// to a date of travel, or to the `ambiguous_collection_date`.
    pub(super) fn settle(
        self,
        ambiguous_collection_date: Option<SavedCell>,
    ) -> Result<DateOrder, Refusal> {
        if self.is_open == ByOrder::both(true)
            && let Some(SavedCell { row, column, text }) =
                self.ambiguous.or(ambiguous_collection_date)
        {
            let column = self.layout.columns().swap_remove(column);
            return Err(Refusal::DateOrder { row, column, text });
        }
        Ok(if self.is_open.day_first { DateOrder::DayFirst } else { DateOrder::MonthFirst })
    }
}
