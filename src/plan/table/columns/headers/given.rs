//! Finds the columns that `--columns` names in a header, or explains why they cannot be found.

use std::cmp::Reverse;

use crate::format::text::quoted;
use crate::plan::table::cell::key;
use crate::plan::table::columns::first_rows::{FirstRows, NEEDED_FARE_COLUMNS};
use crate::plan::table::error::{NEEDED_COLUMN_NAMES, listed};
use crate::plan::table::rows::Row;
use crate::plan::table::{Columns, TableError, message};

/// Returns the columns of the origin, the destination and each fare, if every `given` name matches
/// exactly one column of `row`.
pub(super) fn find_columns(row: &Row, given: &Columns) -> Option<Vec<usize>> {
    let mut columns: Vec<usize> = Vec::new();
    for name in given_names(row, given) {
        let [column] = columns_named(row, name)[..] else { return None };
        columns.push(column);
    }
    Some(columns)
}

/// Returns an error that says which of the `given` columns is missing or ambiguous, in the row that
/// is most like a header.
pub(in crate::plan::table::columns) fn given_columns_error(
    splits: &[FirstRows],
    given: &Columns,
) -> TableError {
    let Some(row) = likeliest_header(splits, given) else {
        return TableError::table(&message::EMPTY, &[]);
    };
    let details: String = describe_mismatches(row, given);
    TableError::table(&message::GIVEN_COLUMNS_NOT_FOUND, &[&row.number, &details])
}

/// Returns the row that has the most of the `given` names. A tie goes to a row that is wide enough
/// to be a header, and then to the earliest.
fn likeliest_header<'a>(splits: &'a [FirstRows], given: &Columns) -> Option<&'a Row> {
    let rows = splits.iter().flat_map(FirstRows::header_candidates);
    rows.min_by_key(|row| {
        let names = given_names(row, given).into_iter();
        let found_names = names.filter(|name| !columns_named(row, name).is_empty()).count();
        let is_wide_enough = row.width() >= NEEDED_FARE_COLUMNS;
        Reverse((found_names, is_wide_enough))
    })
}

/// Returns a line for each `given` name that matches no column of `row`, or several. Each line
/// starts with a newline.
fn describe_mismatches(row: &Row, given: &Columns) -> String {
    let describe = |column: usize| format!("{} {}", column + 1, quoted(row.cell(column)));
    let mut details = String::new();
    let mut is_any_missing = false;
    for (index, name) in given_names(row, given).into_iter().enumerate() {
        let columns: Vec<usize> = columns_named(row, name);
        if columns.is_empty() {
            is_any_missing = true;
            details += &format!("\n  there is no column {}", quoted(name));
        } else if columns.len() > 1 {
            // Every name after the two places is that of a fare.
            let role = NEEDED_COLUMN_NAMES[index.min(2)];
            let choices = listed(columns.into_iter().map(describe));
            details += &format!("\n  the {role} could be {choices}");
        }
    }
    if is_any_missing {
        let all_columns = listed((0..row.width()).map(describe));
        details += &format!("\n  that row has {all_columns}");
    }
    details
}

/// Returns the column with the number `name`, or else the columns that have that header in `row`.
///
/// A number past the last column can only be a header, such as a year.
fn columns_named(row: &Row, name: &str) -> Vec<usize> {
    let cell_count = row.cells().len();
    if let Ok(number) = name.parse::<usize>()
        && (1..=cell_count).contains(&number)
    {
        return vec![number - 1];
    }
    if name.is_empty() {
        return Vec::new();
    }
    let wanted: String = key(name);
    (0..cell_count).filter(|&column| key(row.cell(column)) == wanted).collect()
}

/// Returns the `given` names of the origin, the destination and each fare.
///
/// The names of several fares are joined by `+`. But a `+` that is part of a header in `row` joins
/// nothing, so `Fare+tax` is one name if the table has such a column.
fn given_names<'a>(row: &Row, given: &'a Columns) -> Vec<&'a str> {
    let mut names: Vec<&str> = vec![&given.origin, &given.destination];
    let mut remaining: &str = &given.fare;
    while !remaining.is_empty() {
        let name: &str = first_fare_name(row, remaining);
        names.push(name.trim());
        let after_name: &str = &remaining[name.len()..];
        remaining = after_name.strip_prefix('+').unwrap_or(after_name);
    }
    names
}

/// Returns the first of the names that are joined in `names`. This is the longest run of them that
/// is a header in `row`, or else the text up to the first `+`. A final `+` is part of its name.
fn first_fare_name<'a>(row: &Row, names: &'a str) -> &'a str {
    let mut prefixes: Vec<&str> = Vec::new();
    for (position, _) in names.match_indices('+') {
        let is_final = position + 1 == names.len();
        if !is_final {
            prefixes.push(&names[..position]);
        }
    }
    prefixes.push(names);

    for &prefix in prefixes[1..].iter().rev() {
        if row.cells().any(|header| key(header) == key(prefix)) {
            return prefix;
        }
    }
    prefixes[0]
}
