//! Recognises a matrix of fares: a row for each origin, and a column for each destination.

use std::collections::HashSet;
use std::ops::Range;

use super::first_rows::FirstRows;
use super::words::Words;
use crate::plan::table::cell::{Amount, is_missing_or_error, key};
use crate::plan::table::rows::Row;

/// A matrix has no more than this many rows of titles that are tried as its header.
const MOST_TITLES: usize = 10;

#[derive(Clone, Copy)]
pub(crate) struct Matrix {
    /// The column of the origins.
    pub(crate) origin_column: usize,
    /// 1 if the header has no cell above the origins, and otherwise 0.
    pub(crate) shift: usize,
    /// The first column of fares, and the last row of the header. Places may be named twice over.
    pub(crate) first_column: usize,
    pub(crate) last_header: u64,
}

/// Whether `cell` says that a matrix has no fare there.
fn is_blank(cell: &str) -> bool {
    is_missing_or_error(cell) || matches!(cell, "x" | "X" | "×" | "*")
}

/// The header of the matrix in `head`, if there is one.
pub(super) fn find<'a>(head: &'a FirstRows, homes: &[String]) -> Option<(&'a Row, Matrix)> {
    let rows: Vec<&Row> = head.content().collect();
    let mut headers = rows.iter().enumerate().take(MOST_TITLES);
    headers.find_map(|(index, &header)| {
        let single = || Some((header, under(head, header, &rows[index + 1..], homes)?));
        [(2, 2), (1, 2), (2, 1)]
            .into_iter()
            .find_map(|size| doubled(&rows[index..], size, homes))
            .or_else(single)
    })
}

fn under(head: &FirstRows, header: &Row, body: &[&Row], homes: &[String]) -> Option<Matrix> {
    let origins =
        body.iter().filter_map(|row| row.cells().position(|cell| !cell.is_empty())).min()?;
    let names: HashSet<String> = body.iter().map(|row| key(row.cell(origins))).collect();
    let corner = header.cell(origins);
    let is_short = body.iter().any(|row| row.cells().len() > header.cells().len());
    let shift = usize::from(
        !corner.is_empty() && (names.contains(&key(corner)) || (is_short && head.is_spaced())),
    );
    let destinations: Vec<&str> =
        header.cells().skip(origins + 1 - shift).filter(|c| !c.is_empty()).collect();

    let fares = origins + 1..header.width() + shift;
    if destinations.len() < 2 || !is_numeric(body, fares) || 2 * names.len() <= body.len() {
        return None;
    }
    let shared = destinations.iter().filter(|name| names.contains(&key(name))).count();
    let is_square = shared > 0 && 2 * shared >= destinations.len().min(names.len());
    // Places that go by number make any rows of numbers look so, unless the corner marks a matrix.
    let is_numbered = destinations.iter().any(|name| Amount::looks_like_amount(name));
    let is_marked = corner.is_empty() || Words::of(corner).is_route();
    let has_home = || homes.iter().any(|home| names.contains(&key(home)));
    let is_matrix = match is_numbered {
        true => is_square && is_marked && shared >= 2,
        false => is_square || (is_marked && has_home()),
    };
    is_matrix.then_some(Matrix {
        origin_column: origins,
        shift,
        first_column: origins + 1,
        last_header: header.number,
    })
}

/// Whether `columns` hold fares. A stray word is left for the reader, but a column of them is no
/// matrix.
fn is_numeric(body: &[&Row], columns: Range<usize>) -> bool {
    let (mut all_words, mut all_amounts) = (0, 0);
    for column in columns {
        let cells = body.iter().map(|row| row.cell(column)).filter(|cell| !is_blank(cell));
        let words = cells.clone().filter(|cell| !Amount::looks_like_amount(cell)).count();
        if 2 * words >= body.len().max(3) || words == body.len() {
            return false;
        }
        (all_words, all_amounts) = (all_words + words, all_amounts + cells.count() - words);
    }
    all_amounts > 0 && 2 * all_words <= all_amounts
}

/// A matrix at the start of `rows`, whose places have `depth` rows and `width` columns of names,
/// such as in full and by code. It is read by the names that have the most `homes`.
fn doubled<'a>(
    rows: &[&'a Row],
    (depth, width): (usize, usize),
    homes: &[String],
) -> Option<(&'a Row, Matrix)> {
    let (headers, body) = rows.split_at_checked(depth)?;
    let left = body.iter().filter_map(|row| row.cells().position(|cell| !cell.is_empty())).min()?;
    let (first_column, end) = (left + width, headers[0].width());
    let keys = |cells: &mut dyn Iterator<Item = &str>| -> HashSet<String> {
        cells.filter(|it| !it.is_empty()).map(key).collect()
    };
    let tops: Vec<HashSet<String>> =
        headers.iter().map(|row| keys(&mut row.cells().skip(first_column))).collect();
    let sides: Vec<HashSet<String>> = (left..first_column)
        .map(|column| keys(&mut body.iter().map(|row| row.cell(column))))
        .collect();
    let is_square = |top: usize, side: usize| {
        let shared = tops[top].intersection(&sides[side]).count();
        shared >= 2 && 2 * shared >= tops[top].len().max(sides[side].len())
    };
    // Numbers are names only where both sides have them, and no name stands in the corner.
    let is_words = |names: &HashSet<String>| {
        !names.iter().any(|it| Amount::looks_like_amount(it) || is_blank(it))
    };
    let is_top = |top: usize| (0..width).any(|side| is_square(top, side)) || is_words(&tops[top]);
    let is_side = |side: usize| {
        (0..depth).any(|top| is_square(top, side)) || is_words(&sides[side]) || side == 0
    };
    let corner = keys(&mut headers.iter().flat_map(|row| row.cells().take(first_column)));
    // In a symmetric matrix, the first row's fares are the first column's too. Only a gap in the
    // corner shows such numbers to be names.
    let is_plain = depth == 2
        && !is_words(&tops[1])
        && !headers[1].cell(left).is_empty()
        && (width == 1 || !headers[0].cell(left + 1).is_empty());
    let is_sound = !is_plain
        && (0..depth).all(is_top)
        && (0..width).all(is_side)
        && tops.iter().all(|top| top.len() == tops[0].len() && top.is_disjoint(&corner))
        && sides.iter().all(|side| 2 * side.len() > body.len() && side.is_disjoint(&corner))
        && tops.iter().chain(&sides).any(is_words)
        && is_numeric(body, first_column..end);
    let pairs = (0..depth).flat_map(|top| (0..width).map(move |side| (top, side)));
    let score = |&(_, side): &(usize, usize)| {
        (
            homes.iter().filter(|home| sides[side].contains(&key(home))).count(),
            is_words(&sides[side]),
        )
    };
    let (top, side) =
        pairs.filter(|&(top, side)| is_sound && is_square(top, side)).rev().max_by_key(score)?;
    let last_header = headers[depth - 1].number;
    Some((headers[top], Matrix { origin_column: left + side, shift: 0, first_column, last_header }))
}
