//! Applies the user's filters, which keep or leave out the rows that have certain values.

use super::cell::key;
use super::choices::{FilterAction, GivenFilter};
use super::columns::{FilterTarget, Layout};
use super::rows::Row;
use super::{Column, Refusal};

/// The number of a column's values that are named when no row matches.
const MAX_SAMPLES: usize = 12;

/// All the filters that have the same column and the same action. A cell matches the condition if
/// it has any one of their values.
struct Condition {
    /// The column, whose samples are the first values that it was seen to have.
    column: Column,
    action: FilterAction,
    values: Vec<FilterValue>,
}

/// A value that a filter looks for.
struct FilterValue {
    /// The value as it was given, which is quick to compare with an ASCII cell.
    text: String,
    /// The normalised value, as [`key`] returns it, for comparing any other cell.
    key: String,
}

/// Tests rows against all the user's filters.
pub(super) struct Filter {
    conditions: Vec<Condition>,
    /// The number of cells that a row of text should have. A sheet's rows may have any number.
    width: usize,
    /// Whether any row has passed the filters. It is true from the start if there are no filters.
    has_matched: bool,
}

impl Filter {
    /// Finds the column of each of `filters` in `layout`, and fails if one is missing.
    pub(super) fn new(layout: &Layout, filters: &[GivenFilter]) -> Result<Self, Refusal> {
        let mut conditions: Vec<Condition> = Vec::new();
        for filter in filters {
            let FilterTarget { column, action } = layout.filter_target(filter)?;
            let value = FilterValue { text: filter.value.trim().into(), key: key(&filter.value) };
            let existing = conditions
                .iter_mut()
                .find(|other| other.column.index == column.index && other.action == action);
            match existing {
                Some(condition) => condition.values.push(value),
                None => {
                    let column = Column { samples: Vec::new(), ..column };
                    conditions.push(Condition { column, action, values: vec![value] });
                }
            }
        }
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
        let is_kept = self.conditions.iter().all(|condition| condition.keeps(row, extra_cells));
        self.has_matched |= is_kept;
        if !self.has_matched {
            for condition in &mut self.conditions {
                condition.add_sample(row);
            }
        }
        Ok(is_kept)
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

impl Condition {
    /// Returns whether `row` meets the condition. `extra_cells` is the number of cells by which the
    /// row is wider than the table.
    fn keeps(&self, row: &Row, extra_cells: usize) -> bool {
        let column = self.column.index;
        match self.action {
            // In a row with too many cells, the value may have moved right. Such a row is kept
            // here, so that it is refused later.
            FilterAction::Keep => {
                (0..=extra_cells).any(|shift| self.matches(row.cell(column + shift)))
            }
            FilterAction::LeaveOut => !self.matches(row.cell(column)),
        }
    }

    /// Returns whether `cell` has one of the values, in any letter case.
    fn matches(&self, cell: &str) -> bool {
        self.values.iter().any(|value| {
            if cell.is_ascii() && value.text.is_ascii() {
                cell.eq_ignore_ascii_case(&value.text)
            } else {
                key(cell) == value.key
            }
        })
    }

    fn add_sample(&mut self, row: &Row) {
        let cell = row.cell(self.column.index);
        let samples = &mut self.column.samples;
        if samples.len() < MAX_SAMPLES && !samples.iter().any(|seen| seen == cell) {
            samples.push(cell.into());
        }
    }
}
