//! Reads a table's dates, and settles whether the day or the month comes first.
//!
//! A later date may decide how to read an earlier, so both orders are followed while they fit.

use crate::format::text::quoted;
use crate::plan::table::cell::Moment;
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::{Row, SavedCell};
use crate::plan::table::{DateOrder, Refusal, TableError};

pub(super) struct DateOrders<'a> {
    layout: &'a Layout,
    /// Whether each of [`DateOrder::ALL`] still fits, and the date that ruled one out.
    is_open: [bool; 2],
    decisive: Option<SavedCell>,
    /// The first date that the two orders read differently, where that matters.
    pub(super) ambiguous: Option<SavedCell>,
}

impl<'a> DateOrders<'a> {
    pub(super) fn new(layout: &'a Layout, given: Option<DateOrder>) -> Self {
        let is_open = [0, 1].map(|order| given.is_none_or(|given| given as usize == order));
        DateOrders { layout, is_open, decisive: None, ambiguous: None }
    }

    #[inline]
    pub(super) fn is_open(&self, order: usize) -> bool {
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
            return Err(self.layout.unreadable(row, column, expected));
        };
        if let Some(date) = moment.date.filter(|date| date.days[0] != date.days[1]) {
            self.narrow(date.days.map(|day| day.is_some()), row, column, matters)?;
        }
        Ok(moment)
    }

    fn narrow(
        &mut self,
        fits: [bool; 2],
        row: &Row,
        column: usize,
        matters: bool,
    ) -> Result<(), TableError> {
        let is_open = [0, 1].map(|order| self.is_open[order] && fits[order]);
        let complaint = match (is_open, &self.decisive) {
            ([false, false], None) => "is not a date in the order given".into(),
            ([false, false], Some(SavedCell { row, text, .. })) => {
                format!("has its day and month in another order than {} in row {row}", quoted(text))
            }
            _ => {
                if is_open != self.is_open {
                    (self.is_open, self.decisive) = (is_open, Some(row.save(column)));
                } else if matters && is_open == [true; 2] && self.ambiguous.is_none() {
                    self.ambiguous = Some(row.save(column));
                }
                return Ok(());
            }
        };
        Err(self.layout.complaint(row, column, &complaint))
    }

    /// Which of [`DateOrder::ALL`] all the dates are in.
    pub(super) fn settle(self) -> Result<usize, Refusal> {
        match (self.is_open, self.ambiguous) {
            ([true, true], Some(SavedCell { row, column, text })) => Err(Refusal::DateOrder {
                row,
                column: self.layout.columns().swap_remove(column),
                text,
            }),
            _ => Ok(usize::from(!self.is_open[0])),
        }
    }
}
