//! The rows that are no fares: titles, comments, repeated headers and notes.

use super::options::{FareOptions, Keep};
use crate::format::text::quoted;
use crate::plan::table::cell::{Amount, has_digit, is_missing_or_error, key};
use crate::plan::table::columns::{FareColumns, Layout, Shape};
use crate::plan::table::money::UNREADABLE;
use crate::plan::table::pairs::Ends;
use crate::plan::table::places::PlaceNumbers;
use crate::plan::table::rows::Row;
use crate::plan::table::{TableError, message};

/// Under the usual headers, a place or an id may start with `#`. A row that is sound is then a
/// flight, and one with both places but no fare is counted. [`Keep::All`] counts any without.
pub(super) fn is_comment(row: &Row, layout: &Layout, keep: Keep) -> bool {
    let Shape::Fares(FareColumns { places, fares }) = layout.shape() else {
        return layout.always_skips_comments();
    };
    let Ends { from, to } = places.map(|column| row.cell(column));
    let is_sound = match first_fare(row, fares) {
        "" => keep == Keep::All || !(from.is_empty() || to.is_empty()),
        _ if from.is_empty() || to.is_empty() => false,
        // One that is nearly sound must be refused, not lost.
        fare => {
            (is_missing_or_error(fare) && row.cell(0).starts_with('#'))
                || fare.contains(|c: char| c.is_ascii_digit())
                    && (Amount::looks_like_amount(fare) || !row.cell(0).starts_with("# "))
        }
    };
    layout.always_skips_comments()
        || !is_sound
        || (row.cell(0).starts_with("# ") && layout.check_width(row).is_err())
}

fn first_fare<'a>(row: &'a Row, fares: &[usize]) -> &'a str {
    let mut cells = fares.iter().map(|&column| row.cell(column));
    cells.find(|cell| has_digit(cell)).unwrap_or(row.cell(fares[0]))
}

/// Whether `row` is the header again, in the columns that are used, as where files were joined.
/// Another header is refused: the rows after it would be misread.
pub(super) fn is_header(row: &Row, layout: &Layout) -> Result<bool, TableError> {
    let Shape::Fares(FareColumns { places, fares }) = layout.shape() else { return Ok(false) };
    let is_read =
        |column: usize| column == places.from || column == places.to || fares.contains(&column);
    let is_same = |column: usize| {
        (layout.role(column).is_unused() && !is_read(column))
            || key(row.cell(column)) == key(layout.header_of(column))
    };
    match layout.header() {
        Some(_) if (0..layout.width()).all(is_same) && row.width() <= layout.width() => Ok(true),
        Some(header) if layout.is_like_header(row) => {
            Err(TableError::table(&message::SECOND_HEADER, &[&row.number, &header.number]))
        }
        _ => Ok(false),
    }
}

/// What a row above the body of a table proves to be.
#[derive(PartialEq, Eq)]
pub(super) enum RowAboveBody {
    TitleOrHeader,
    /// The row was taken for the header, but is a flight without a fare.
    UnpricedFlight,
}

/// Refuses a title or header that joins one of the `known_places` to another name and has a fare.
/// Such a row is a flight, and would otherwise be lost.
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
    let is_flight = [from, to, fare].iter().all(|cell| !cell.is_empty())
        && (known_places.has(from) || known_places.has(to))
        && !row.cell(0).starts_with('#');
    let by_number = options.columns_are_numbered;
    let message = match layout.header() {
        _ if !is_flight => return Ok(RowAboveBody::TitleOrHeader),
        Some(header)
            if header.number > row.number
                && (!layout.always_skips_comments() || Amount::looks_like_amount(fare)) =>
        {
            format!("this fare is above the header, which is row {}", header.number)
        }
        // With columns by number, a first row whose fare is no amount looks like a header.
        Some(header) if by_number && header.number == row.number && has_digit(fare) => {
            format!("the fare {} {UNREADABLE}", quoted(row.cell(fares[0])))
        }
        Some(header) if by_number && header.number == row.number => {
            return Ok(RowAboveBody::UnpricedFlight);
        }
        // Without a header, a row that the evidence took for a title may be a fare all the same.
        None if Amount::looks_like_amount(fare) => {
            "this fare is above the rows that look alike".into()
        }
        _ => return Ok(RowAboveBody::TitleOrHeader),
    };
    Err(TableError::Cell { row: row.number, column: (fares[0] + 1).to_string(), message })
}
