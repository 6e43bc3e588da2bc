//! Describes the columns of the file that a warning is about, and words the options that name them.

use std::collections::HashSet;

use crate::plan::request::wording::column_option;
use crate::plan::table::{Column, KindColumn};

/// The gap between two pieces of advice on one line.
pub(super) const ADVICE_GAP: &str = "    ";

/// The columns of one file.
pub(crate) struct FileColumns<'a> {
    /// The name that starts the value of a suggested option, unless it is empty.
    pub(crate) file_name: &'a str,
    pub(crate) columns: &'a [Column],
    pub(crate) kind_columns: &'a [KindColumn],
    /// The indices of the columns that need no warning, because they were used as states or
    /// countries.
    pub(crate) exempt: &'a HashSet<usize>,
    /// The indices of the columns that could say when each price was collected.
    pub(crate) collection_dates: &'a [usize],
}

impl FileColumns<'_> {
    /// Returns the value of an option that names `column` and ends with `suffix`.
    pub(super) fn option(&self, column: &Column, suffix: &str) -> String {
        column_option(self.file_name, column, self.columns, suffix)
    }

    /// Returns the advice to filter the rows by `column`, or else to silence its warning.
    pub(super) fn filter_advice(&self, column: &Column) -> String {
        format!(
            "to keep some rows: --where {}{ADVICE_GAP}to accept them all: --ignore {}",
            self.option(column, "=VALUE"),
            self.option(column, "")
        )
    }
}
