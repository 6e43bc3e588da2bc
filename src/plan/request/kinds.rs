//! Warns of the unused columns that the user may have meant to filter a file by.
//!
//! A column such as "Cabin" or "Status" repeats a few values, and so divides the rows into
//! [*kinds*](Column::kinds). The plan treats all the rows alike, but the user may have wanted only
//! the economy fares, or only the travellers who have accepted. Each file gets one warning for all
//! such columns. It shows their values, and suggests `--where` to filter by a column or `--ignore`
//! to silence the warning.

use std::collections::{BTreeMap, HashSet};

use super::collector::FileNotices;
use super::notice::{Level, Topic};
use super::wording::{column_option, join_with_and};
use crate::format::text::{counted, quoted};
use crate::plan::table::Column;

/// The greatest number of columns that the warning describes.
const MAX_COLUMNS_SHOWN: usize = 30;

/// The rows of a file that a plan uses.
pub(super) enum UsedRows<'a> {
    /// The plan uses every row. This is the case for a list of travellers.
    All { row_count: usize },
    /// The plan uses only the rows that it chose to book. This is the case for fares and hotels.
    Chosen {
        /// The words that come before the rows' values, such as "the flights to book have".
        introduction: &'a str,
        /// Returns the chosen rows' cells in the column with the given index.
        cells_in: &'a dyn Fn(usize) -> Vec<&'a str>,
    },
}

/// Adds the warning for a file with these `columns`, if any of them may divide its rows into kinds.
///
/// The value of each suggested option starts with `file_name` and `=`, unless the name is empty.
/// `exempt_columns` has the indices of the columns that need no warning, because they were used as
/// states or countries.
pub(super) fn warn(
    columns: &[Column],
    file_name: &str,
    used_rows: UsedRows<'_>,
    exempt_columns: &HashSet<usize>,
    notices: &mut FileNotices<'_, '_>,
) {
    let mut reported: Vec<Column> = Vec::new();
    let mut paragraphs: Vec<String> = Vec::new();
    for column in columns {
        if column.kinds().is_empty() || exempt_columns.contains(&column.index()) {
            continue;
        }
        let Some(values) = describe_values(column, &used_rows) else { continue };
        let advice = advice(file_name, column, columns, &used_rows);
        reported.push(column.clone());
        paragraphs.push(format!("column {column} is not used, {values}\n  {advice}"));
    }
    if reported.is_empty() {
        return;
    }
    if reported.len() > MAX_COLUMNS_SHOWN {
        paragraphs.truncate(MAX_COLUMNS_SHOWN);
        paragraphs.push(format!("and {} more", reported.len() - MAX_COLUMNS_SHOWN));
    }
    notices.add(Level::Warning, Topic::KindsOfRow(reported), paragraphs.join("\n  "));
}

/// Returns the advice that suggests `--where` to filter by `column`, or `--ignore` to silence the
/// warning.
///
/// If the column has numbers, the reader may have failed to recognise what it holds, such as head
/// counts. The advice then also suggests `--role`, with which the user says what a column holds.
fn advice(
    file_name: &str,
    column: &Column,
    all_columns: &[Column],
    used_rows: &UsedRows<'_>,
) -> String {
    let option = |suffix: &str| column_option(file_name, column, all_columns, suffix);
    let filter_advice = format!(
        "to keep some rows: --where {}    to accept them all: --ignore {}",
        option("=VALUE"),
        option("")
    );
    let has_numbers = column.kinds().iter().any(|(value, _)| starts_with_number(value));
    if !has_numbers {
        return filter_advice;
    }
    let role_advice = match used_rows {
        UsedRows::All { .. } => format!("if it counts people: --role {}", option("=count")),
        UsedRows::Chosen { .. } => format!("to read it: --role {}", option("=ROLE")),
    };
    format!("{filter_advice}    {role_advice}")
}

/// Describes the values of `column`. Returns `None` if every row has the same value, since there is
/// then nothing to filter by.
fn describe_values(column: &Column, used_rows: &UsedRows<'_>) -> Option<String> {
    match used_rows {
        UsedRows::All { row_count } => describe_all_rows(column, *row_count),
        UsedRows::Chosen { introduction, cells_in } => {
            describe_chosen_rows(column, introduction, &cells_in(column.index()))
        }
    }
}

/// Says how many rows have each value, as in `so all 5 rows count: 4 have "yes" and 1 has "no"`.
fn describe_all_rows(column: &Column, row_count: usize) -> Option<String> {
    let mut phrases: Vec<String> = Vec::new();
    let mut rows_left = row_count;
    for (value, count) in column.kinds() {
        phrases.push(rows_have(*count, &quoted(value)));
        rows_left = rows_left.saturating_sub(*count);
    }
    if rows_left > 0 {
        phrases.push(rows_have(rows_left, "other values"));
    }
    if phrases.len() <= 1 {
        return None;
    }
    Some(format!("so all {} count: {}", counted(row_count, "row"), join_with_and(&phrases)))
}

fn rows_have(row_count: usize, value: &str) -> String {
    let verb = if row_count == 1 { "has" } else { "have" };
    format!("{row_count} {verb} {value}")
}

/// Contrasts the values in `chosen_cells` with the other values of `column`, ignoring letter case.
///
/// For fares, [`Column::kinds`] has only the values in the file's first rows, so a chosen row may
/// have a value that is not among them.
fn describe_chosen_rows(
    column: &Column,
    introduction: &str,
    chosen_cells: &[&str],
) -> Option<String> {
    let chosen_by_lower_case: BTreeMap<String, &str> =
        chosen_cells.iter().map(|&cell| (cell.to_lowercase(), cell)).collect();
    let mut other_values: Vec<String> = Vec::new();
    for (value, _) in column.kinds() {
        if !chosen_by_lower_case.contains_key(&value.to_lowercase()) {
            other_values.push(quoted(value));
        }
    }
    let chosen_values: Vec<String> = chosen_by_lower_case.into_values().map(quoted).collect();
    if chosen_values.len() + other_values.len() <= 1 {
        return None;
    }

    let chosen = join_with_and(&chosen_values);
    let others = join_with_and(&other_values);
    let values = if chosen_values.is_empty() {
        format!("its rows have {others}")
    } else if other_values.is_empty() {
        format!("{introduction} {chosen}")
    } else {
        format!("{introduction} {chosen}, and other rows have {others}")
    };
    Some(format!("but may matter: {values}"))
}

/// Returns whether the first word of `value` is a number, as in `2` or `1 stop` but not in a date.
fn starts_with_number(value: &str) -> bool {
    let first_word = value.split(' ').next().unwrap_or_default();
    let with_decimal_point = first_word.replace(',', ".");
    with_decimal_point.parse().is_ok_and(f64::is_finite)
}
