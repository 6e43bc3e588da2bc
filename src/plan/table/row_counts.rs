//! Counts of the rows that have something in common, with enough row numbers to find them.

use std::fmt;

use crate::format::text::noun_with_list;

/// The number of rows whose numbers [`SomeRows`] keeps.
const MAX_LISTED_ROWS: usize = 10;

/// The number of rows that have something in common, and the first of those rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The number of rows.
    pub count: usize,
    /// The number of the first of the rows, counted from 1.
    pub first_row: u64,
}

impl Tally {
    /// Counts `row` in `tally`, which is `None` until it has a first row.
    pub(crate) fn add(tally: &mut Option<Tally>, row: u64) {
        let tally: &mut Tally = tally.get_or_insert(Tally { count: 0, first_row: row });
        tally.count += 1;
    }
}

/// The number of rows that have something in common, and the first ten of those rows.
///
/// The rows display as `row 4` or `rows 4, 7`, followed by the count of any that are not listed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SomeRows {
    /// The number of rows, including those that are not in `first`.
    pub count: usize,
    /// The numbers of up to ten of the first rows, counted from 1.
    pub first: Vec<u64>,
    /// The number of the row that was added last, or 0 before the first.
    last: u64,
}

impl SomeRows {
    /// Counts `row`, unless it is the row that was added last.
    pub(crate) fn add(&mut self, row: u64) {
        if row == self.last {
            return;
        }
        self.last = row;
        self.count += 1;
        if self.count <= MAX_LISTED_ROWS {
            self.first.push(row);
        }
    }
}

impl fmt::Display for SomeRows {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = noun_with_list("row", &self.first);
        match self.count - self.first.len() {
            0 => write!(out, "{listed}"),
            unlisted => write!(out, "{listed} and {unlisted} more"),
        }
    }
}

/// The number of rows that were skipped because they had no fare. In a matrix, cells are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// The number of rows whose fare was empty or had no digit, such as `N/A`.
    pub empty: usize,
    /// The number of rows whose fare was zero, unless
    /// [zero is free](super::Options::with_zero_is_free).
    pub zero: usize,
    /// The number of the first row that was skipped for either reason, counted from 1.
    pub first_row: Option<u64>,
}

impl Skipped {
    pub(crate) fn add_empty(&mut self, row: u64) {
        self.empty += 1;
        self.first_row.get_or_insert(row);
    }

    pub(crate) fn add_zero(&mut self, row: u64) {
        self.zero += 1;
        self.first_row.get_or_insert(row);
    }
}
