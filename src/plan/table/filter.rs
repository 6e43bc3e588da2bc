//! Keeps only the rows that have certain values, or lack them.

use super::cell::key;
use super::columns::Layout;
use super::rows::Row;
use super::{Column, Options, Refusal};

/// How many of a column's values are named when no row matches.
const MOST_SAMPLES: usize = 12;

struct Condition {
    /// Its samples are the first values that it was seen to have.
    column: Column,
    /// Whether a row must have one of the values, or none.
    is_wanted: bool,
    /// Each as given, and as its key.
    values: Vec<[String; 2]>,
}

pub(super) struct Filter {
    conditions: Vec<Condition>,
    /// How many cells a row of text should have.
    width: usize,
    has_matched: bool,
}

impl Filter {
    pub(super) fn new(layout: &Layout, options: &Options) -> Result<Self, Refusal> {
        let mut conditions: Vec<Condition> = Vec::new();
        for (name, value, is_wanted) in &options.filters {
            let ((column, is_wanted), value) =
                (layout.filtered(name, *is_wanted)?, [value.trim().into(), key(value)]);
            match conditions
                .iter_mut()
                .find(|it| (it.column.index, it.is_wanted) == (column.index, is_wanted))
            {
                Some(condition) => condition.values.push(value),
                None => {
                    let column = Column { samples: Vec::new(), ..column };
                    conditions.push(Condition { column, is_wanted, values: vec![value] });
                }
            }
        }
        let width = if layout.is_sheet { usize::MAX } else { layout.width() };
        Ok(Filter { has_matched: conditions.is_empty(), conditions, width })
    }

    /// Fails only if a cell that it tests is a formula without its result.
    #[inline(always)]
    pub(super) fn keeps(&mut self, row: &Row) -> Result<bool, Refusal> {
        if self.conditions.is_empty() { Ok(true) } else { self.test(row) }
    }

    fn test(&mut self, row: &Row) -> Result<bool, Refusal> {
        row.check_formulas(|column| self.conditions.iter().any(|it| it.column.index == column))?;
        // In a row with too many cells, a wanted value may have moved right. Such a row is kept, and
        // then refused.
        let extra = row.width().saturating_sub(self.width);
        let is_kept = self.conditions.iter().all(|it| match it.is_wanted {
            true => (0..=extra).any(|shift| it.has(row.cell(it.column.index + shift))),
            false => !it.has(row.cell(it.column.index)),
        });
        self.has_matched |= is_kept;
        for Condition { column, .. } in self.conditions.iter_mut().filter(|_| !self.has_matched) {
            let (cell, samples) = (row.cell(column.index), &mut column.samples);
            if samples.len() < MOST_SAMPLES && !samples.iter().any(|seen| seen == cell) {
                samples.push(cell.into());
            }
        }
        Ok(is_kept)
    }

    pub(super) fn finish(self) -> Result<(), Refusal> {
        let columns = self.conditions.into_iter().map(|it| it.column).collect();
        if self.has_matched { Ok(()) } else { Err(Refusal::NoRowMatches { columns }) }
    }
}

impl Condition {
    fn has(&self, cell: &str) -> bool {
        self.values.iter().any(|[given, wanted]| match cell.is_ascii() && given.is_ascii() {
            true => cell.eq_ignore_ascii_case(given),
            false => key(cell) == *wanted,
        })
    }
}
