//! Finds the unused columns that may sort a table's rows into kinds, as a status or a cabin does.

use super::Column;
use super::columns::{Layout, MOST_KINDS, SAMPLED_ROWS};
use super::rows::Row;

struct Candidate {
    column: usize,
    /// Whether it repeats a few values among the first rows, those that do not count included.
    has_repeats: bool,
    /// Each value in lower case, as first written, and with its number of rows.
    values: Vec<(String, String, usize)>,
}

/// Counts the values in the rows that count.
pub(crate) struct KindCounter {
    candidates: Vec<Candidate>,
    rows: usize,
    most_rows: usize,
}

impl KindCounter {
    /// It counts all of a list, and the first rows of fares.
    pub(crate) fn new(layout: &Layout) -> Self {
        let candidate =
            |(column, has_repeats)| Candidate { column, has_repeats, values: Vec::new() };
        let most_rows = if layout.kind.is_list() { usize::MAX } else { SAMPLED_ROWS };
        KindCounter {
            candidates: layout.unexplained().map(candidate).collect(),
            rows: 0,
            most_rows,
        }
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, row: &Row) {
        if self.rows < self.most_rows {
            self.count(row);
        }
    }

    fn count(&mut self, row: &Row) {
        self.rows += 1;
        self.candidates.retain_mut(|Candidate { column, values, .. }| {
            let (cell, is_full) = (row.cell(*column), values.len() == MOST_KINDS);
            let lower = cell.to_lowercase();
            match values.iter_mut().find(|it| it.0 == lower) {
                Some(known) => known.2 += 1,
                None if is_full => return self.rows > SAMPLED_ROWS,
                None => values.push((lower, cell.into(), 1)),
            }
            true
        });
    }

    /// The columns that may still turn out to have kinds.
    pub(crate) fn columns(&self) -> impl Iterator<Item = usize> {
        self.candidates.iter().map(|it| it.column)
    }

    /// The table's columns, with their [kinds](Column::kinds).
    pub(crate) fn finish(self, layout: &Layout) -> Vec<Column> {
        let mut columns: Vec<Column> = layout.columns();
        for Candidate { column, has_repeats, values } in self.candidates {
            if has_repeats || values.iter().any(|it| it.2 > 1) {
                columns[column].kinds = values.into_iter().map(|it| (it.1, it.2)).collect();
            }
        }
        columns
    }
}
