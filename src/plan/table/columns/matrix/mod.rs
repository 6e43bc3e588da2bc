//! Recognises a matrix of fares: a row for each origin, and a column for each destination.
//!
//! ```text
//!      SEA  BOS  JFK
//! SEA       120  150
//! BOS  110        60
//! ```
//!
//! The names of the places are the matrix's *labels*. The origins' labels run down its *side*, and
//! the destinations' labels run along its *top*. The *corner* is where the side and the top meet.
//! The main sign of a matrix is that it is *square*: its side and its top have many of the same
//! labels. The labels may be [repeated](position) on the right and below.

mod labels;
mod position;

use std::cmp::Reverse;
use std::ops::Range;

use super::first_rows::FirstRows;
use super::words::Words;
use crate::plan::table::cell::{Amount, key};
use crate::plan::table::rows::Row;
use labels::{Labels, are_words, labels_of, means_no_fare};
use position::MIN_DESTINATIONS;

pub(crate) use position::Matrix;

/// The number of rows that are tried as a matrix's header, which may come after titles.
const MAX_TRIED_HEADERS: usize = 10;

/// The sizes that the corner may have if places are labelled twice, in the order that is tried.
const DOUBLE_CORNERS: [CornerSize; 3] = [
    CornerSize { rows: 2, columns: 2 },
    CornerSize { rows: 1, columns: 2 },
    CornerSize { rows: 2, columns: 1 },
];

/// The number of rows of labels along the top, and of columns of labels down the side.
#[derive(Clone, Copy)]
struct CornerSize {
    rows: usize,
    columns: usize,
}

/// Returns the row of destinations and the position of the matrix in `split`, if it is a matrix.
pub(super) fn find<'a>(split: &'a FirstRows, homes: &[String]) -> Option<(&'a Row, Matrix)> {
    let rows: Vec<&Row> = split.without_comments().collect();
    for (index, &header) in rows.iter().enumerate().take(MAX_TRIED_HEADERS) {
        for corner in DOUBLE_CORNERS {
            if let Some(found) = with_double_labels(&rows[index..], corner, homes) {
                return Some(found);
            }
        }
        if let Some(matrix) = with_single_labels(split, header, &rows[index + 1..], homes) {
            return Some((header, matrix));
        }
    }
    None
}

/// Recognises an ordinary matrix, which has its destinations in `header` and one column of origins.
fn with_single_labels(
    split: &FirstRows,
    header: &Row,
    body: &[&Row],
    homes: &[String],
) -> Option<Matrix> {
    let origin_column: usize = first_filled_column(body)?;
    let mut matrix: Matrix = at_corner(&[header], origin_column..origin_column + 1);
    if lacks_corner(split, &matrix, header, body) {
        matrix.shift = 1;
    }
    let body: &[&Row] = &without_rows_of_labels(&matrix, &[header], body);
    let origins: Labels = body.iter().map(|row| key(row.cell(origin_column))).collect();
    matrix.right_labels = matrix.find_right_labels(&[header], body);

    let destinations: Vec<&str> =
        matrix.top_cells(header).filter(|cell| !cell.is_empty()).collect();
    if destinations.len() < MIN_DESTINATIONS
        || !holds_fares(body, matrix.fare_columns(header))
        || !has_mostly_different_labels(&origins, body)
    {
        return None;
    }

    let shared = destinations.iter().filter(|name| origins.contains(&key(name))).count();
    let is_square = shared > 0 && 2 * shared >= destinations.len().min(origins.len());
    let corner: &str = header.cell(origin_column);
    let corner_suggests_matrix = corner.is_empty() || Words::of(corner).is_route();
    let has_numbered_places = destinations.iter().any(|name| Amount::looks_like_amount(name));
    let is_matrix = if has_numbered_places {
        // Any rows of numbers may look square by chance, so the corner must also suggest a matrix,
        // by being empty or saying something like "from/to".
        is_square && corner_suggests_matrix && shared >= 2
    } else {
        // A matrix from the travellers' homes to other places is not square.
        is_square || (corner_suggests_matrix && count_homes(&origins, homes) > 0)
    };
    if is_matrix { Some(matrix) } else { None }
}

/// Returns whether the `header` of a `matrix` with single labels has no cell for the corner.
///
/// The header lacks its corner if it starts with a place. Splitting by spaces also loses an empty
/// corner, which leaves the header shorter than the rows of the `body`.
fn lacks_corner(split: &FirstRows, matrix: &Matrix, header: &Row, body: &[&Row]) -> bool {
    let corner: &str = header.cell(matrix.origin_column);
    if corner.is_empty() {
        return false;
    }
    let body: Vec<&Row> = without_rows_of_labels(matrix, &[header], body);
    let origins: Labels = labels_of(body.iter().map(|row| row.cell(matrix.origin_column)));
    let is_longer_than_header = |row: &&Row| {
        let repeated_labels: usize = if matrix.ends_with_own_label(row) { 1 } else { 0 };
        row.cells().len() - repeated_labels > header.cells().len()
    };
    origins.contains(&key(corner))
        || (split.uses_spaces() && body.iter().any(is_longer_than_header))
}

/// Returns the position of a matrix that has labels only in `headers` and in `side_columns`.
fn at_corner(headers: &[&Row], side_columns: Range<usize>) -> Matrix {
    Matrix {
        side_column: side_columns.start,
        origin_column: side_columns.start,
        shift: 0,
        first_column: side_columns.end,
        right_labels: None,
        first_header_row: headers[0].number,
        last_header_row: headers[headers.len() - 1].number,
    }
}

/// Returns the rows of `body` that do not repeat the labels in the `headers` of `matrix`.
fn without_rows_of_labels<'a>(matrix: &Matrix, headers: &[&Row], body: &[&'a Row]) -> Vec<&'a Row> {
    let has_labels = |row: &Row| {
        headers.iter().any(|header| row.repeats(header)) || matrix.is_row_of_labels(row, headers)
    };
    body.iter().copied().filter(|row| !has_labels(row)).collect()
}

/// Recognises a matrix at the start of `rows` that labels its places twice, such as in full and by
/// code. Returns the row of destinations that matches the chosen column of origins.
///
/// ```text
///               Seattle  Boston
///               SEA      BOS
/// Seattle  SEA           120
/// Boston   BOS  110
/// ```
fn with_double_labels<'a>(
    rows: &[&'a Row],
    corner: CornerSize,
    homes: &[String],
) -> Option<(&'a Row, Matrix)> {
    let (headers, body) = rows.split_at_checked(corner.rows)?;
    let left: usize = first_filled_column(body)?;
    let mut matrix: Matrix = at_corner(headers, left..left + corner.columns);
    let body: &[&Row] = &without_rows_of_labels(&matrix, headers, body);
    matrix.right_labels = matrix.find_right_labels(headers, body);
    let labels = DoubleLabels::read(&matrix, headers, body);

    // In a symmetric matrix, the first row's fares are also the first column's, so they look like a
    // second set of labels. Only a gap in the corner shows that such numbers really are labels.
    let has_fares_in_second_row = corner.rows == 2
        && !are_words(&labels.tops[1])
        && !headers[1].cell(left).is_empty()
        && (corner.columns == 1 || !headers[0].cell(left + 1).is_empty());
    let fare_columns = matrix.fare_columns(headers[0]);
    if has_fares_in_second_row || !labels.are_plausible(body) || !holds_fares(body, fare_columns) {
        return None;
    }

    let LabelChoice { top, side } = labels.choose(homes)?;
    matrix.origin_column = left + side;
    Some((headers[top], matrix))
}

/// The cells that may be the labels of a matrix that labels its places twice.
struct DoubleLabels {
    /// The labels in each row along the top.
    tops: Vec<Labels>,
    /// The labels in each column down the side.
    sides: Vec<Labels>,
    /// The text in the corner's cells.
    corner: Labels,
}

/// The labels by which a matrix is read, as indices into [`DoubleLabels`].
struct LabelChoice {
    top: usize,
    side: usize,
}

impl DoubleLabels {
    /// Collects the labels in `headers`, and those down the side of `body`.
    fn read(matrix: &Matrix, headers: &[&Row], body: &[&Row]) -> Self {
        let first_fare_column: usize = matrix.first_column;
        let side_columns = matrix.side_column..first_fare_column;
        let top = |row: &&Row| labels_of(matrix.top_cells(row));
        let side = |column: usize| labels_of(body.iter().map(|row| row.cell(column)));
        let corner_cells = headers.iter().flat_map(|row| row.cells().take(first_fare_column));
        DoubleLabels {
            tops: headers.iter().map(top).collect(),
            sides: side_columns.map(side).collect(),
            corner: labels_of(corner_cells),
        }
    }

    /// Returns whether all these rows and columns look like labels, and not like fares.
    ///
    /// Numbers count as labels only if both the top and the side have them, or if they are in the
    /// first column. No label may also be in the corner, and some labels must be words.
    fn are_plausible(&self, body: &[&Row]) -> bool {
        for top in &self.tops {
            let is_labels = are_words(top) || self.sides.iter().any(|side| is_square(top, side));
            let is_as_long_as_first = top.len() == self.tops[0].len();
            if !is_labels || !is_as_long_as_first || !top.is_disjoint(&self.corner) {
                return false;
            }
        }
        for (index, side) in self.sides.iter().enumerate() {
            let is_labels =
                index == 0 || are_words(side) || self.tops.iter().any(|top| is_square(top, side));
            let are_different = has_mostly_different_labels(side, body);
            if !is_labels || !are_different || !side.is_disjoint(&self.corner) {
                return false;
            }
        }
        self.tops.iter().chain(&self.sides).any(are_words)
    }

    /// Chooses a top and a side that make a square. The side with the most `homes` wins. A tie goes
    /// to words before numbers, and then to the earliest.
    fn choose(&self, homes: &[String]) -> Option<LabelChoice> {
        let mut squares: Vec<LabelChoice> = Vec::new();
        for (top, top_labels) in self.tops.iter().enumerate() {
            for (side, side_labels) in self.sides.iter().enumerate() {
                if is_square(top_labels, side_labels) {
                    squares.push(LabelChoice { top, side });
                }
            }
        }
        squares.into_iter().min_by_key(|choice| {
            let origins: &Labels = &self.sides[choice.side];
            Reverse((count_homes(origins, homes), are_words(origins)))
        })
    }
}

/// Returns whether `top` and `side` share at least two labels, and at least half of each one's.
/// This is stricter than the test for a matrix with single labels.
fn is_square(top: &Labels, side: &Labels) -> bool {
    let shared = top.intersection(side).count();
    shared >= 2 && 2 * shared >= top.len().max(side.len())
}

/// Returns whether there are more than half as many different `origins` as rows. A table that has a
/// row for each fare tends to repeat its origins, but a matrix does not.
fn has_mostly_different_labels(origins: &Labels, body: &[&Row]) -> bool {
    2 * origins.len() > body.len()
}

fn count_homes(labels: &Labels, homes: &[String]) -> usize {
    homes.iter().filter(|home| labels.contains(&key(home))).count()
}

/// Returns the leftmost column in which any of `rows` has something.
fn first_filled_column(rows: &[&Row]) -> Option<usize> {
    rows.iter().filter_map(|row| row.cells().position(|cell| !cell.is_empty())).min()
}

/// Returns whether `columns` hold fares, with at least two amounts for each word.
///
/// A stray word is left to be dealt with when its row is read. But a table is not a matrix if words
/// fill a whole column, or fill at least two cells and half of a column.
fn holds_fares(body: &[&Row], columns: impl Iterator<Item = usize>) -> bool {
    let mut total_words: usize = 0;
    let mut total_amounts: usize = 0;
    for column in columns {
        let mut words: usize = 0;
        for row in body {
            let cell: &str = row.cell(column);
            if means_no_fare(cell) {
                continue;
            }
            if Amount::looks_like_amount(cell) {
                total_amounts += 1;
            } else {
                words += 1;
            }
        }
        if words == body.len() || (words >= 2 && 2 * words >= body.len()) {
            return false;
        }
        total_words += words;
    }
    total_amounts > 0 && 2 * total_words <= total_amounts
}
