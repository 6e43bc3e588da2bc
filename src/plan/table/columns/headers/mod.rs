//! Finds a table's header and its needed columns by the simple rules.
//!
//! | rule | example |
//! |---|---|
//! | columns that are given by number | `--columns 2,3,5` |
//! | columns that are [`given`] by header | `--columns Start,End,Tarif` |
//! | the [`usual`] headers of fares | `Origin,Destination,Price (EUR)` |
//! | the known headers of a list, which are in [`list_roles`] | `Name,Home` |
//! | three bare columns, which have no header | `SEA,BOS,120` |

mod given;
mod usual;

use std::cmp::Reverse;

pub(super) use given::given_columns_error;

use super::first_rows::{ColumnRole, FirstRows, NEEDED_FARE_COLUMNS};
use super::list_roles;
use super::options::ColumnOptions;
use super::words::Words;
use crate::plan::table::cell::{Amount, is_missing_or_error};
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::Row;
use crate::plan::table::{Columns, Role};

/// The row at which a table starts, and the columns that were found along with it.
pub(super) struct TableStart<'a> {
    /// The first rows, as split by the table's delimiter.
    pub(super) split: &'a FirstRows,
    /// The columns that were found. The needed ones come first, in order.
    pub(super) roles: Vec<ColumnRole>,
    /// The header if there is one, and otherwise the first row of values.
    pub(super) first_row: &'a Row,
    pub(super) has_header: bool,
}

/// How well a list's header and its delimiter fit. A greater value is better, and earlier fields
/// count most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ListHeaderFit {
    /// The number of different roles that the header has.
    roles: usize,
    /// The header's row number, if all the rows below have as many cells as the header. The
    /// earliest such header is best, because a header inside a grid is only the text of a cell.
    top_of_grid: Option<Reverse<u64>>,
    /// The number of cells in the header, or 0 if it is split by spaces.
    cells: usize,
}

impl<'a> TableStart<'a> {
    /// Returns the header, if the table has one.
    pub(super) fn header(&self) -> Option<&'a Row> {
        if self.has_header { Some(self.first_row) } else { None }
    }

    fn fit_as_list(&self) -> ListHeaderFit {
        let header: &Row = self.first_row;
        let cells = if self.split.uses_spaces() { 0 } else { header.cells().len() };
        let mut below = self.split.rows.iter().filter(|row| row.number > header.number).peekable();
        let has_body = below.peek().is_some();
        let is_grid = cells > 1 && has_body && below.all(|row| row.cells().len() == cells);
        ListHeaderFit {
            roles: role_count(&self.roles),
            top_of_grid: if is_grid { Some(Reverse(header.number)) } else { None },
            cells,
        }
    }
}

/// Returns the number of different roles that `columns` have. Columns that share a role must be
/// next to each other in the slice.
pub(super) fn role_count(columns: &[ColumnRole]) -> usize {
    columns.chunk_by(|one, other| one.role == other.role).count()
}

/// Gives `columns` the roles that a table of this `kind` needs, in order. Any further columns are
/// fares.
pub(super) fn with_needed_roles(kind: TableKind, columns: &[usize]) -> Vec<ColumnRole> {
    let mut roles: Vec<ColumnRole> = Vec::new();
    for (index, &column) in columns.iter().enumerate() {
        let role: Role = kind.needed().get(index).copied().unwrap_or(Role::Fare);
        roles.push(ColumnRole { column, role });
    }
    roles
}

/// Finds the needed columns in one of `splits`, by the numbers that the user gave or by headers.
///
/// For fares, the first split that has a header wins, because every such header has the same roles.
/// For a list, the first of the splits that fit best wins.
pub(super) fn find<'a>(
    splits: &'a [FirstRows],
    options: &ColumnOptions<'_>,
) -> Option<TableStart<'a>> {
    if let Some(columns) = options.given_columns.and_then(Columns::indices)
        && let Some(start) = find_by_position(splits, &columns)
    {
        return Some(start);
    }
    if options.kind.is_list() {
        let starts = splits.iter().filter_map(find_list_header);
        return starts.min_by_key(|start| Reverse(start.fit_as_list()));
    }
    splits.iter().find_map(|split| find_fares_header(split, options))
}

/// Returns whether `row` has exactly one [`usual`] header for each needed column of fares.
pub(super) fn is_usual_header(row: &Row) -> bool {
    TableKind::Fares.needed().iter().all(|&role| usual::columns_for(row, role).len() == 1)
}

/// Finds three columns without a header, such as `SEA,BOS,120`, and takes them for the origin, the
/// destination and the fare. Returns `None` if the user gave one of those roles to another column.
pub(super) fn find_bare_columns(splits: &[FirstRows]) -> Option<TableStart<'_>> {
    let start = find_by_position(splits, &[0, 1, 2])?;
    if start.has_header || start.first_row.width() > NEEDED_FARE_COLUMNS {
        return None;
    }
    let needed: &[Role] = start.split.kind.needed();
    for given in &start.split.given {
        if needed.contains(&given.role) && !start.roles.contains(given) {
            return None;
        }
    }
    Some(start)
}

/// Finds the first row that has a header for each needed column of fares.
fn find_fares_header<'a>(
    split: &'a FirstRows,
    options: &ColumnOptions<'_>,
) -> Option<TableStart<'a>> {
    // If round-trip fares are wanted, then `from,to,price,return price` must not be read by its
    // usual headers. The rules of evidence will prefer its last column.
    let prefers_round_trip_fare = options.has_round_trips && options.given_columns.is_none();

    for (index, row) in split.header_candidates().iter().enumerate() {
        let columns: Option<Vec<usize>> = match options.given_columns {
            Some(given) => given::find_columns(row, given),
            None => usual::find_columns(row, split),
        };
        let Some(columns) = columns else { continue };
        if prefers_round_trip_fare && row.cells().any(names_round_trip_fare) {
            continue;
        }
        return Some(start_at_header(split, index, with_needed_roles(split.kind, &columns)));
    }
    None
}

fn names_round_trip_fare(header: &str) -> bool {
    let words = Words::of(header);
    words.is_round_trip() && words.is_money()
}

/// Finds the first of the rows that, as the header of a list, have the most roles.
fn find_list_header(split: &FirstRows) -> Option<TableStart<'_>> {
    let mut starts: Vec<TableStart<'_>> = Vec::new();
    for (index, row) in split.header_candidates().iter().enumerate() {
        let may_be_header = match split.named_header_row {
            Some(number) => number == row.number,
            // A list whose roles are all given by number is left to the rules for unknown headers.
            None => !split.has_roles_by_number(),
        };
        if may_be_header && let Some(roles) = list_roles::find_under_header(split, index) {
            starts.push(start_at_header(split, index, roles));
        }
    }
    starts.into_iter().min_by_key(|start| Reverse(role_count(&start.roles)))
}

/// Returns the start of a table whose `roles` were found in the row at `index`.
///
/// In a sheet, headers that are merged down over two rows appear in both. The lower row is then
/// taken for the header, because it has the headers of the other columns.
fn start_at_header(split: &FirstRows, index: usize, roles: Vec<ColumnRole>) -> TableStart<'_> {
    let mut header: &Row = &split.rows[index];
    if split.is_sheet
        && let Some(next) = split.rows.get(index + 1)
        && roles.iter().all(|found| next.cell(found.column) == header.cell(found.column))
    {
        header = next;
    }
    TableStart { split, roles, first_row: header, has_header: true }
}

/// Finds where a table starts, given the `columns` of its origin, its destination and its fares.
///
/// The delimiter is the first of those that put the most amounts in the fare columns. The table
/// starts at the first row that has a fare, or that has both places and a cell for the fare. That
/// row is a header if it has a word in place of a fare, as `Start,End,Tarif` has.
fn find_by_position<'a>(splits: &'a [FirstRows], columns: &[usize]) -> Option<TableStart<'a>> {
    let (&[origin, destination], fare_columns) = columns.split_first_chunk()?;
    let first_fare_column: usize = *fare_columns.first()?;
    let has_fare =
        |row: &Row| fare_columns.iter().any(|&column| Amount::looks_like_amount(row.cell(column)));
    let count_fares =
        |split: &FirstRows| split.header_candidates().iter().filter(|row| has_fare(row)).count();

    let split: &FirstRows = splits.iter().min_by_key(|split| Reverse(count_fares(split)))?;
    if count_fares(split) == 0 {
        return None;
    }

    for row in split.header_candidates() {
        // If the delimiter is spaces, the words of a comment would be mistaken for places.
        if !split.uses_usual_delimiter() && row.is_like_comment() && split.has_comments() {
            continue;
        }
        let has_places = !row.cell(origin).is_empty() && !row.cell(destination).is_empty();
        let has_cell_for_fare = row.cells().len() > first_fare_column;
        if has_fare(row) || (has_places && has_cell_for_fare) {
            let has_header = !has_fare(row) && !is_missing_or_error(row.cell(first_fare_column));
            let roles: Vec<ColumnRole> = with_needed_roles(split.kind, columns);
            return Some(TableStart { split, roles, first_row: row, has_header });
        }
    }
    None
}
