//! Looks for the travellers' homes in each column, as evidence that the column holds places.

use std::collections::HashSet;

use crate::plan::table::cell::{Name, NameMatch};
use crate::plan::table::pairs::Ends;
use crate::plan::table::rows::Row;

/// The number of different values after which a column is searched no further. A column whose
/// values are always new does not hold places, and would fill the memory.
const MAX_DIFFERENT_VALUES: usize = 20_000;

/// How well each home is matched in each column.
pub(super) struct HomeMatches {
    /// The best match of any cell, indexed by column and then by home.
    best: Vec<Vec<NameMatch>>,
}

impl HomeMatches {
    /// Looks for `homes` in the `searched` columns of `rows`. The table has `column_count` columns,
    /// and the others count as having no match.
    pub(super) fn find(
        homes: &[Name],
        rows: impl Iterator<Item = Row>,
        searched: &[usize],
        column_count: usize,
    ) -> Self {
        let mut best: Vec<Vec<NameMatch>> = vec![vec![NameMatch::None; homes.len()]; column_count];
        if homes.is_empty() {
            return HomeMatches { best };
        }

        let mut seen: Vec<HashSet<String>> = vec![HashSet::new(); column_count];
        for row in rows {
            for &column in searched {
                let cell: &str = row.cell(column);
                if seen[column].len() >= MAX_DIFFERENT_VALUES || seen[column].contains(cell) {
                    continue;
                }
                seen[column].insert(cell.into());
                let name = Name::new(cell);
                for (best_match, home) in best[column].iter_mut().zip(homes) {
                    *best_match = name.match_with(home).max(*best_match);
                }
            }
        }
        HomeMatches { best }
    }

    /// Returns a score that is higher if more homes are in either of `columns`, and if they match
    /// more exactly. The score is 0 if no home matches at all.
    pub(super) fn score(&self, columns: Ends<usize>) -> usize {
        let mut score = 0;
        for (&as_origin, &as_destination) in
            self.best[columns.from].iter().zip(&self.best[columns.to])
        {
            score += as_origin.max(as_destination) as usize;
        }
        score
    }

    /// Returns whether some home is the whole of a cell in `column`, and not only its first words.
    pub(super) fn has_whole_home(&self, column: usize) -> bool {
        self.best[column].iter().any(|&likeness| likeness > NameMatch::Start)
    }
}
