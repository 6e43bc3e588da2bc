//! Finds the unused columns that may divide a table's rows into categories, or *kinds*, as a status
//! or a cabin does.
//!
//! Such a column repeats a few values, such as `scheduled` and `cancelled`. Some of the rows should
//! then perhaps not count, so the user is warned.

use super::Column;
use super::columns::{KindCandidate, Layout, MAX_KINDS, SAMPLED_ROWS};
use super::rows::Row;

/// Counts the values of each column that may have kinds, in the rows that are not skipped.
pub(crate) struct KindCounter {
    candidates: Vec<Candidate>,
    counted_rows: usize,
    /// The number of rows after which counting stops.
    max_rows: usize,
}

/// A column that may have kinds.
struct Candidate {
    column: usize,
    /// Whether the column repeats a few values among the first rows, including skipped rows.
    has_repeats: bool,
    /// The different values so far, of which there are at most [`MAX_KINDS`].
    values: Vec<CountedValue>,
}

/// A value of a column, in any letter case, and the number of rows that have it.
struct CountedValue {
    lower_case: String,
    /// The value as it was first written.
    text: String,
    rows: usize,
}

impl KindCounter {
    /// Returns a counter for all the rows of a list, or for the first rows of a table of fares.
    pub(crate) fn new(layout: &Layout) -> Self {
        let mut candidates: Vec<Candidate> = Vec::new();
        for KindCandidate { column, has_repeats } in layout.kind_candidates() {
            candidates.push(Candidate { column, has_repeats, values: Vec::new() });
        }
        let max_rows = if layout.kind().is_list() { usize::MAX } else { SAMPLED_ROWS };
        KindCounter { candidates, counted_rows: 0, max_rows }
    }

    /// Counts the values in `row`, unless enough rows have been counted.
    #[inline(always)]
    pub(crate) fn add(&mut self, row: &Row) {
        if self.counted_rows < self.max_rows {
            self.count(row);
        }
    }

    fn count(&mut self, row: &Row) {
        self.counted_rows += 1;
        // A column is dropped if its first rows have too many different values. In later rows, a
        // new value that does not fit is left uncounted, and the column stays.
        let is_past_first_rows = self.counted_rows > SAMPLED_ROWS;
        self.candidates.retain_mut(|candidate| {
            let was_counted: bool = candidate.try_count(row.cell(candidate.column));
            was_counted || is_past_first_rows
        });
    }

    /// Returns the indices of the columns that may still turn out to have kinds.
    pub(crate) fn columns(&self) -> impl Iterator<Item = usize> {
        self.candidates.iter().map(|candidate| candidate.column)
    }

    /// Returns all the table's columns, with their [kinds](Column::kinds) filled in.
    pub(crate) fn finish(self, layout: &Layout) -> Vec<Column> {
        let mut columns: Vec<Column> = layout.columns();
        for Candidate { column, has_repeats, values } in self.candidates {
            if has_repeats || values.iter().any(|value| value.rows > 1) {
                let kinds = values.into_iter().map(|value| (value.text, value.rows));
                columns[column].kinds = kinds.collect();
            }
        }
        columns
    }
}

impl Candidate {
    /// Counts `cell`, or returns `false` if it is a new value and the column has no room for one.
    fn try_count(&mut self, cell: &str) -> bool {
        let lower_case: String = cell.to_lowercase();
        if let Some(known) = self.values.iter_mut().find(|value| value.lower_case == lower_case) {
            known.rows += 1;
            return true;
        }
        if self.values.len() == MAX_KINDS {
            return false;
        }
        self.values.push(CountedValue { lower_case, text: cell.into(), rows: 1 });
        true
    }
}
