//! Tells a table's header from its *body*, the rows of values, by the shape of the rows.
//!
//! ```text
//! Fares for 2027       a title, which has too few cells to be part of the table
//! city1,city2,amount   the header, which is the last wide row above the body
//! SEA,JFK,sold out     a row without a fare, which is in the body because SEA occurs below
//! SEA,BOS,120          the first fare, which is the first wide row that has an amount
//! ```

use std::collections::HashSet;

use crate::plan::table::cell::is_missing_or_error;
use crate::plan::table::columns::first_rows::{
    FirstRows, NEEDED_FARE_COLUMNS, filled_cells, has_amount,
};
use crate::plan::table::columns::words::Words;
use crate::plan::table::rows::Row;

/// The two parts of a table's first rows. Titles and comments belong to neither.
pub(super) struct HeaderAndBody<'a> {
    pub(super) header: Option<&'a Row>,
    pub(super) body: Vec<&'a Row>,
}

/// Returns the header of `split`, if it has one, and the rows after the header and any titles.
pub(super) fn find(split: &FirstRows) -> HeaderAndBody<'_> {
    let rows: Vec<&Row> = split.without_comments().collect();
    let min_filled_cells: usize = min_cells_of_wide_row(&rows);
    let is_wide = |row: &Row| filled_cells(row) >= min_filled_cells;

    // A header may have a number too, as `from,to,2027` has.
    let first_fare: Option<usize> =
        rows.iter().position(|row| has_amount(row) && is_wide(row) && !names_both_ends(row));
    let Some(first_fare) = first_fare else {
        // No fare shows where the body starts, so the first wide row is taken for the header.
        let header_index = rows.iter().position(|row| is_wide(row)).unwrap_or(0);
        let body: &[&Row] = rows.get(header_index + 1..).unwrap_or_default();
        return HeaderAndBody { header: rows.get(header_index).copied(), body: body.to_vec() };
    };

    let body: &[&Row] = &rows[body_start(&rows, first_fare)..];
    let first_body_row: &Row = body[0];
    let mut header: Option<&Row> = None;
    for row in split.rows.iter().take_while(|row| row.number < first_body_row.number) {
        let may_be_header = if row.is_like_comment() {
            // A comment is taken for the header only if it names both places and is as wide as the
            // body.
            names_both_ends(row) && row.width() == first_body_row.width()
        } else {
            // If the delimiter is spaces, any title looks wide. The row must then also have as many
            // cells as the body, or name both places.
            let matches_body = row.cells().len() == first_body_row.cells().len();
            is_wide(row) && (matches_body || names_both_ends(row) || !split.uses_spaces())
        };
        if may_be_header {
            header = Some(row);
        }
    }
    HeaderAndBody { header, body: body.to_vec() }
}

/// Returns the number of filled cells that make a row *wide*, which means too wide for a title.
///
/// A wide row has more than half as many as the fullest row with an amount. If that fullest row has
/// at least three, which is what a fare needs, a wide row must have three too. If no row has an
/// amount, two cells are enough.
fn min_cells_of_wide_row(rows: &[&Row]) -> usize {
    let rows_with_amounts = rows.iter().filter(|row| has_amount(row));
    let Some(max_filled) = rows_with_amounts.map(|row| filled_cells(row)).max() else {
        return 2;
    };
    let more_than_half = max_filled / 2 + 1;
    more_than_half.max(max_filled.min(NEEDED_FARE_COLUMNS))
}

/// Returns the index at which the body starts. Rows without a fare may come before `first_fare`.
fn body_start(rows: &[&Row], first_fare: usize) -> usize {
    let body_values: HashSet<&str> =
        rows[first_fare..].iter().flat_map(|row| row.cells()).collect();
    let mut start = first_fare;
    while start > 0 && is_row_without_fare(rows[start - 1], &body_values) {
        start -= 1;
    }
    start
}

/// Returns whether `row`, which is just above the body, belongs to it. Such a row repeats one of
/// the `body_values`, or marks a value as missing, as `SEA,JFK,n/a` does.
fn is_row_without_fare(row: &Row, body_values: &HashSet<&str>) -> bool {
    if names_both_ends(row) || filled_cells(row) < 2 {
        return false;
    }
    let mut filled = row.cells().filter(|cell| !cell.is_empty());
    filled.any(|cell| body_values.contains(cell) || is_missing_or_error(cell))
}

/// Returns whether `row` plainly has the headers of an origin and of a destination.
fn names_both_ends(row: &Row) -> bool {
    row.cells().any(names_origin) && row.cells().any(names_destination)
}

fn names_origin(cell: &str) -> bool {
    starts_as_header_of_end(cell, &["from", "orig", "source", "src", "depart"])
}

fn names_destination(cell: &str) -> bool {
    starts_as_header_of_end(cell, &["to", "destinat", "dest_", "dst", "arriv", "target"])
        || cell.eq_ignore_ascii_case("dest")
}

/// Returns whether `cell` starts with one of `prefixes`, after any comment sign, and its words name
/// one end of a flight. The second test keeps "Tokyo" from passing for "to".
fn starts_as_header_of_end(cell: &str, prefixes: &[&str]) -> bool {
    let lower_case: String = cell.trim_start_matches(['#', ' ']).to_lowercase();
    prefixes.iter().any(|prefix| lower_case.starts_with(prefix))
        && Words::of(cell).flight_end().is_some()
}
