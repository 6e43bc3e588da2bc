//! Applies the user's filters, which keep or leave out the rows that have certain values.
//!
//! A value is compared with cells [as any name is](super::cell::NameMatch), except that the value
//! must match the whole cell, so `economy` never means `Economy Plus`. A loose match counts only
//! if no cell of the file matches exactly, which [`look_ahead`] finds out before any row is tested.

mod condition;
mod look_ahead;

use super::choices::GivenFilter;
use super::columns::{FilterTarget, Layout};
use super::rows::{Row, Rows};
use super::{Note, Refusal, TableError};
use condition::Condition;

/// Tests rows against all the user's filters.
pub(super) struct Filter {
    conditions: Vec<Condition>,
    /// The number of cells that a row of text should have. A sheet's rows may have any number.
    width: usize,
    /// Whether any row has passed the filters. It is true from the start if there are no filters.
    has_matched: bool,
}

impl Filter {
    /// Prepares to apply `filters` to `rows`, of which it consumes none.
    ///
    /// # Errors
    ///
    /// Fails if `layout` lacks the column of a filter, or if the rows cannot be read.
    pub(super) fn new(
        layout: &Layout,
        filters: &[GivenFilter],
        rows: &mut Rows<'_>,
    ) -> Result<Self, TableError> {
        let mut conditions: Vec<Condition> = Vec::new();
        for filter in filters {
            let FilterTarget { column, action } = layout.filter_target(filter)?;
            let existing = conditions
                .iter_mut()
                .find(|other| other.column.index == column.index && other.action == action);
            match existing {
                Some(condition) => condition.add_value(&filter.value),
                None => conditions.push(Condition::new(column, action, &filter.value)),
            }
        }
        look_ahead::allow_loose_matches(&mut conditions, layout, rows)?;
        let width = if layout.is_sheet() { usize::MAX } else { layout.width() };
        Ok(Filter { has_matched: conditions.is_empty(), conditions, width })
    }

    /// Returns whether `row` passes every filter. Fails only if a cell that is tested is a formula
    /// without its result.
    #[inline(always)]
    pub(super) fn keeps(&mut self, row: &Row) -> Result<bool, Refusal> {
        if self.conditions.is_empty() { Ok(true) } else { self.test(row) }
    }

    /// Tests `row` against the conditions. Until some row passes, it also collects the samples that
    /// [`Self::finish`] would report.
    fn test(&mut self, row: &Row) -> Result<bool, Refusal> {
        row.check_formulas(|column| {
            self.conditions.iter().any(|condition| condition.column.index == column)
        })?;
        let extra_cells = row.width().saturating_sub(self.width);
        // Every condition sees every row, so that it knows which of its values have matched.
        let mut is_kept = true;
        for condition in &mut self.conditions {
            is_kept &= condition.keeps(row, extra_cells);
        }
        self.has_matched |= is_kept;
        if !self.has_matched {
            for condition in &mut self.conditions {
                condition.add_sample(row);
            }
        }
        Ok(is_kept)
    }

    /// Returns the notes on the values that matched only loosely, and on the cells that nearly did.
    pub(super) fn notes(&self) -> Vec<Note> {
        self.conditions.iter().flat_map(Condition::notes).collect()
    }

    /// Fails if there are filters and no row has passed them.
    pub(super) fn finish(self) -> Result<(), Refusal> {
        if self.has_matched {
            return Ok(());
        }
        let columns = self.conditions.into_iter().map(|condition| condition.column).collect();
        Err(Refusal::NoRowMatches { columns })
    }
}
