//! Tells the cells that may be a matrix's labels from those that may be its fares.

use std::collections::HashSet;

use crate::plan::table::cell::{Amount, is_missing_or_error, key};

/// The different labels in one row or column, each as its [`key`].
pub(super) type Labels = HashSet<String>;

pub(super) fn labels_of<'a>(cells: impl Iterator<Item = &'a str>) -> Labels {
    cells.filter(|cell| !cell.is_empty()).map(key).collect()
}

/// Returns whether none of `labels` could be a cell among the fares.
pub(super) fn are_words(labels: &Labels) -> bool {
    labels.iter().all(|label| is_word(label))
}

/// Returns whether `cell` is neither an amount nor a way to say that there is no fare.
pub(super) fn is_word(cell: &str) -> bool {
    !Amount::looks_like_amount(cell) && !means_no_fare(cell)
}

/// Returns whether `cell` says that a matrix has no fare there, as on its diagonal.
pub(super) fn means_no_fare(cell: &str) -> bool {
    is_missing_or_error(cell) || matches!(cell, "x" | "X" | "×" | "*")
}
