//! Recognises a matrix of fares: a row for each origin, and a column for each destination.

use std::collections::HashSet;

use super::head::Head;
use super::words::Words;
use crate::plan::table::cell::{Amount, is_missing, key};
use crate::plan::table::rows::{Delimiter, Row};

/// A matrix has no more than this many rows of titles that are tried as its header.
const MOST_TITLES: usize = 10;

#[derive(Clone, Copy)]
pub(crate) struct Matrix {
    /// The column of the origins.
    pub(crate) origins: usize,
    /// 1 if the header has no cell above the origins, and otherwise 0.
    pub(crate) shift: usize,
}

/// Whether `cell` says that a matrix has no fare there.
pub(crate) fn is_blank(cell: &str) -> bool {
    is_missing(cell) || matches!(cell, "x" | "X" | "×" | "*")
}

/// The header of the matrix in `head`, if there is one.
pub(super) fn find<'a>(head: &'a Head, homes: &[String]) -> Option<(&'a Row, Matrix)> {
    let rows: Vec<&Row> = head.content().collect();
    let mut headers = rows.iter().enumerate().take(MOST_TITLES);
    headers.find_map(|(index, &header)| {
        Some((header, under(head, header, &rows[index + 1..], homes)?))
    })
}

fn under(head: &Head, header: &Row, body: &[&Row], homes: &[String]) -> Option<Matrix> {
    let origins =
        body.iter().filter_map(|row| row.cells().position(|cell| !cell.is_empty())).min()?;
    let names: HashSet<String> = body.iter().map(|row| key(row.cell(origins))).collect();
    let corner = header.cell(origins);
    let is_spaced = matches!(head.delimiter, Delimiter::Spaces(_));
    let is_short = body.iter().any(|row| row.cells().len() > header.cells().len());
    let shift = usize::from(
        !corner.is_empty() && (names.contains(&key(corner)) || (is_short && is_spaced)),
    );
    let destinations: Vec<&str> =
        header.cells().skip(origins + 1 - shift).filter(|c| !c.is_empty()).collect();

    let cells =
        || body.iter().flat_map(|row| row.cells().skip(origins + 1)).filter(|cell| !is_blank(cell));
    let (filled, amounts) = (cells().count(), cells().filter(|cell| Amount::is_like(cell)).count());
    // A stray word is left for the reader to name, but a column of them is no matrix.
    let is_numeric = amounts > 0 && (filled - amounts) * 2 < body.len().min(amounts + 1);
    if destinations.len() < 2 || !is_numeric || 2 * names.len() <= body.len() {
        return None;
    }
    let shared = destinations.iter().filter(|name| names.contains(&key(name))).count();
    let is_square = shared > 0 && 2 * shared >= destinations.len().min(names.len());
    // Places that go by number make any rows of numbers look so, unless the corner marks a matrix.
    let is_numbered = destinations.iter().any(|name| Amount::is_like(name));
    let is_marked = corner.is_empty() || Words::of(corner).is_route();
    let has_home = || homes.iter().any(|home| names.contains(&key(home)));
    let is_matrix = match is_numbered {
        true => is_square && is_marked && shared >= 2,
        false => is_square || (is_marked && has_home()),
    };
    is_matrix.then_some(Matrix { origins, shift })
}
