//! Keeps only the rows that have certain values.

use crate::plan::table::cell::key;
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::Row;
use crate::plan::table::{Column, Refusal};

/// How many of a column's values are named when no row matches.
const MOST_SAMPLES: usize = 12;

struct Condition {
    /// Its samples are the first values that it was seen to have.
    column: Column,
    /// Each as given, and as its key.
    values: Vec<[String; 2]>,
}

pub(super) struct Filter {
    tests: Vec<Condition>,
    has_matched: bool,
}

impl Filter {
    pub(super) fn new(layout: &Layout, filters: &[(String, String)]) -> Result<Self, Refusal> {
        let mut tests: Vec<Condition> = Vec::new();
        for (name, value) in filters {
            let (column, value) = (layout.column(name)?, [value.trim().into(), key(value)]);
            match tests.iter_mut().find(|test| test.column.index == column.index) {
                Some(test) => test.values.push(value),
                None => tests.push(Condition {
                    column: Column { samples: Vec::new(), ..column },
                    values: vec![value],
                }),
            }
        }
        Ok(Filter { has_matched: tests.is_empty(), tests })
    }

    pub(super) fn tests(&self, column: usize) -> bool {
        self.tests.iter().any(|test| test.column.index == column)
    }

    #[inline]
    pub(super) fn keeps(&mut self, row: &Row) -> bool {
        let is_kept = self.tests.iter().all(|test| test.passes(row.cell(test.column.index)));
        self.has_matched |= is_kept;
        if !self.has_matched {
            for Column { index, samples, .. } in self.tests.iter_mut().map(|test| &mut test.column)
            {
                if samples.len() < MOST_SAMPLES
                    && !samples.iter().any(|seen| seen == row.cell(*index))
                {
                    samples.push(row.cell(*index).into());
                }
            }
        }
        is_kept
    }

    pub(super) fn finish(self) -> Result<(), Refusal> {
        if self.has_matched {
            return Ok(());
        }
        Err(Refusal::NoRowMatches {
            columns: self.tests.into_iter().map(|test| test.column).collect(),
        })
    }
}

impl Condition {
    fn passes(&self, cell: &str) -> bool {
        self.values.iter().any(|[given, wanted]| match cell.is_ascii() && given.is_ascii() {
            true => cell.eq_ignore_ascii_case(given),
            false => key(cell) == *wanted,
        })
    }
}
