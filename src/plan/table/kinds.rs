//! Finds the unused columns that may sort a table's rows into kinds, as a status or a cabin does.

use super::Column;
use super::columns::{KindCandidate, Layout, MAX_KINDS, SAMPLED_ROWS};
use super::rows::Row;

struct Candidate {
    column: usize,
    /// Whether it repeats a few values among the first rows, those that do not count included.
    has_repeats: bool,
    values: Vec<CountedValue>,
}

struct CountedValue {
    lower_case: String,
    /// The value as it was first written.
    text: String,
    rows: usize,
}

/// Counts the values in the rows that count.
pub(crate) struct KindCounter {
    candidates: Vec<Candidate>,
    rows: usize,
    max_rows: usize,
}

impl KindCounter {
    /// It counts all of a list, and the first rows of fares.
    pub(crate) fn new(layout: &Layout) -> Self {
        let candidate = |KindCandidate { column, has_repeats }| Candidate {
            column,
            has_repeats,
            values: Vec::new(),
        };
        let max_rows = if layout.kind().is_list() { usize::MAX } else { SAMPLED_ROWS };
        KindCounter {
            candidates: layout.kind_candidates().map(candidate).collect(),
            rows: 0,
            max_rows,
        }
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, row: &Row) {
        if self.rows < self.max_rows {
            self.count(row);
        }
    }

    fn count(&mut self, row: &Row) {
        self.rows += 1;
        self.candidates.retain_mut(|Candidate { column, values, .. }| {
            let cell = row.cell(*column);
            let is_full = values.len() == MAX_KINDS;
            let lower_case = cell.to_lowercase();
            match values.iter_mut().find(|value| value.lower_case == lower_case) {
                Some(known) => known.rows += 1,
                None if is_full => return self.rows > SAMPLED_ROWS,
                None => values.push(CountedValue { lower_case, text: cell.into(), rows: 1 }),
            }
            true
        });
    }

    /// The columns that may still turn out to have kinds.
    pub(crate) fn columns(&self) -> impl Iterator<Item = usize> {
        self.candidates.iter().map(|candidate| candidate.column)
    }

    /// The table's columns, with their [kinds](Column::kinds).
    pub(crate) fn finish(self, layout: &Layout) -> Vec<Column> {
        let mut columns: Vec<Column> = layout.columns();
        for Candidate { column, has_repeats, values } in self.candidates {
            if has_repeats || values.iter().any(|value| value.rows > 1) {
                columns[column].kinds =
                    values.into_iter().map(|value| (value.text, value.rows)).collect();
            }
        }
        columns
    }
}
