//! Tells fares from the rows that hold no data: comments, repeated headers and titles.

use super::options::{FareOptions, Keep};
use crate::format::text::quoted;
use crate::plan::table::cell::{Amount, has_digit, is_missing_or_error, key};
use crate::plan::table::columns::{FareColumns, Layout, Shape};
use crate::plan::table::money::UNREADABLE;
use crate::plan::table::pairs::Ends;
use crate::plan::table::places::PlaceNumbers;
use crate::plan::table::rows::Row;
use crate::plan::table::{TableError, message};

/// Returns whether a `row` that [looks like a comment](Row::is_like_comment) really is one.
///
/// Under the usual headers, a place or an id may start with `#`, so such a row may be data.
pub(super) fn is_comment(row: &Row, layout: &Layout, keep: Keep) -> bool {
    if layout.always_skips_comments() {
        return true;
    }
    let Shape::Fares(columns) = layout.shape() else {
        return false;
    };
    if !looks_like_data(row, columns, keep) {
        return true;
    }
    starts_like_prose(row) && layout.check_width(row).is_err()
}

/// Returns whether a `row` that looks like a comment also looks like data.
///
/// A row of data is later read as a flight, counted as a row without a fare, or refused. So a row
/// that is nearly a valid flight counts as data, because it must be refused and not silently lost.
fn looks_like_data(row: &Row, columns: &FareColumns, keep: Keep) -> bool {
    let Ends { from, to } = columns.places.map(|column| row.cell(column));
    let has_both_places = !from.is_empty() && !to.is_empty();
    let fare: &str = first_fare(row, &columns.fares);
    if fare.is_empty() {
        // With `Keep::All`, a row without a fare is counted even if it lacks a place.
        return has_both_places || keep == Keep::All;
    }
    if !has_both_places {
        return false;
    }
    if is_missing_or_error(fare) && row.cell(0).starts_with('#') {
        return true;
    }
    let has_ascii_digit = fare.contains(|character: char| character.is_ascii_digit());
    has_ascii_digit && (Amount::looks_like_amount(fare) || !starts_like_prose(row))
}

/// Returns whether `row` starts with `#` and a space, as `# Prices in May` does and `#12` does not.
fn starts_like_prose(row: &Row) -> bool {
    row.cell(0).starts_with("# ")
}

/// Returns the first cell in `fare_columns` that has a digit, or else the first of those cells.
fn first_fare<'a>(row: &'a Row, fare_columns: &[usize]) -> &'a str {
    let mut cells = fare_columns.iter().map(|&column| row.cell(column));
    cells.find(|cell| has_digit(cell)).unwrap_or(row.cell(fare_columns[0]))
}

/// Returns whether `row` repeats the header in all the columns that are used. A table that was made
/// by joining several files has such rows.
///
/// # Errors
///
/// Fails if the row is a different header, because the rows after it would be misread.
pub(super) fn is_repeated_header(row: &Row, layout: &Layout) -> Result<bool, TableError> {
    let Shape::Fares(FareColumns { places, fares }) = layout.shape() else {
        return Ok(false);
    };
    let Some(header) = layout.header() else {
        return Ok(false);
    };
    let matches_header = |column: usize| {
        let is_place_or_fare =
            column == places.from || column == places.to || fares.contains(&column);
        let is_used = is_place_or_fare || !layout.role(column).is_unused();
        !is_used || key(row.cell(column)) == key(layout.header_of(column))
    };
    if (0..layout.width()).all(matches_header) && row.width() <= layout.width() {
        return Ok(true);
    }
    if layout.is_like_header(row) {
        return Err(TableError::table(&message::SECOND_HEADER, &[&row.number, &header.number]));
    }
    Ok(false)
}

/// The true kind of a row above the body of a table.
#[derive(PartialEq, Eq)]
pub(super) enum RowAboveBody {
    TitleOrHeader,
    /// The row was taken for the header, but is a flight without a fare.
    UnpricedFlight,
}

/// Returns what a `row` that was taken for a title or the header proves to be, now that the rest of
/// the table has shown the `known_places`.
///
/// # Errors
///
/// Fails if the row joins a known place to another name and has a fare. Such a row is a flight,
/// and would otherwise be lost.
pub(super) fn check_above_body(
    row: &Row,
    layout: &Layout,
    options: &FareOptions<'_>,
    known_places: &PlaceNumbers,
) -> Result<RowAboveBody, TableError> {
    let Shape::Fares(FareColumns { places, fares }) = layout.shape() else {
        return Ok(RowAboveBody::TitleOrHeader);
    };
    let Ends { from, to } = places.map(|column| row.cell(column));
    let fare: &str = first_fare(row, fares);
    let is_filled_in = !from.is_empty() && !to.is_empty() && !fare.is_empty();
    let looks_like_flight = is_filled_in
        && (known_places.has(from) || known_places.has(to))
        && !row.cell(0).starts_with('#');
    if !looks_like_flight {
        return Ok(RowAboveBody::TitleOrHeader);
    }

    let fare_column: usize = fares[0];
    let error = |message: String| -> TableError {
        TableError::Cell { row: row.number, column: (fare_column + 1).to_string(), message }
    };
    let Some(header) = layout.header() else {
        // Without a header, a row was taken for a title only because it differs from the rows
        // below. It may be a fare all the same.
        if Amount::looks_like_amount(fare) {
            return Err(error("this fare is above the rows that look alike".into()));
        }
        return Ok(RowAboveBody::TitleOrHeader);
    };
    if row.number < header.number
        && (!layout.always_skips_comments() || Amount::looks_like_amount(fare))
    {
        let message = format!("this fare is above the header, which is row {}", header.number);
        return Err(error(message));
    }
    // If the columns are given by number, a first row whose fare is not an amount is mistaken for
    // a header.
    if row.number == header.number && options.columns_are_numbered {
        if has_digit(fare) {
            let message = format!("the fare {} {UNREADABLE}", quoted(row.cell(fare_column)));
            return Err(error(message));
        }
        return Ok(RowAboveBody::UnpricedFlight);
    }
    Ok(RowAboveBody::TitleOrHeader)
}
