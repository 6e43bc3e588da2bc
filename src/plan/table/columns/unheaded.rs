//! Finds the columns of a list that has no header, or whose header has no known words.
//!
//! Such a list can be read if the user gave its roles by number, or if it has only the needed
//! columns. Otherwise the user is asked a [question](super::list_question).

use super::first_rows::{ColumnRole, FirstRows, filled_cells};
use super::headers::{TableStart, with_needed_roles};
use super::list_roles;
use super::options::ColumnOptions;
use crate::plan::table::Role;
use crate::plan::table::cell::{Amount, is_missing_or_error, yes_or_no};
use crate::plan::table::rows::Row;

/// The column of the cost in a list of hotels that has only its needed columns.
const COST_COLUMN: usize = 1;

/// Finds the columns of a list in one of `splits`.
///
/// The delimiter is the first that splits most rows. If none does, it is the first with which the
/// columns can be found.
pub(super) fn find<'a>(
    splits: &'a [FirstRows],
    options: &ColumnOptions<'_>,
) -> Option<TableStart<'a>> {
    match splits.iter().find(|split| split.splits_most_rows()) {
        Some(split) => find_in_split(split, options),
        None => splits.iter().find_map(|split| find_in_split(split, options)),
    }
}

fn find_in_split<'a>(split: &'a FirstRows, options: &ColumnOptions<'_>) -> Option<TableStart<'a>> {
    if split.has_roles_by_number() {
        find_numbered_columns(split, options)
    } else {
        find_bare_columns(split)
    }
}

/// Recognises a list that has only the needed columns, in order: `SEA` for a traveller, or `BOS,90`
/// for a hotel.
///
/// A list of hotels starts at the first row with a cost. The row above is its header if that row
/// has two words, as `Ort,Preis` has.
fn find_bare_columns(split: &FirstRows) -> Option<TableStart<'_>> {
    let width = split.kind.needed().len();
    let rows: Vec<&Row> = split.rows.iter().filter(|row| !row.is_like_comment()).collect();
    if rows.iter().any(|row| row.width() > width) {
        return None;
    }
    let columns: Vec<usize> = (0..width).collect();
    let roles: Vec<ColumnRole> = with_needed_roles(split.kind, &columns);
    if !split.given.iter().all(|given| roles.contains(given)) {
        return None;
    }

    let needs_cost = width > 1;
    let has_cost = |row: &Row| Amount::looks_like_amount(row.cell(COST_COLUMN));
    let body_start: usize =
        rows.iter().position(|row| row.width() == width && (!needs_cost || has_cost(row)))?;
    if let Some(&above) = rows[..body_start].last()
        && filled_cells(above) == 2
        && !is_missing_or_error(above.cell(COST_COLUMN))
    {
        return Some(TableStart { split, roles, first_row: above, has_header: true });
    }
    Some(TableStart { split, roles, first_row: rows[body_start], has_header: false })
}

/// Finds where a list starts, if the user gave all its needed roles by number.
///
/// The first row after any titles is the header if `options` say so, or if it has a word where a
/// number belongs, as `Ort,Preis` has with `--role 2=cost`.
fn find_numbered_columns<'a>(
    split: &'a FirstRows,
    options: &ColumnOptions<'_>,
) -> Option<TableStart<'a>> {
    let index: usize = split.first_row_after_titles()?;
    let after_titles: &Row = &split.rows[index];
    let has_word_for_number = split.given.iter().any(|given| {
        let is_numeric = matches!(given.role, Role::FreeFlights | Role::HeadCount | Role::Cost);
        is_numeric && is_word(after_titles.cell(given.column))
    });
    if options.first_row_is_header || has_word_for_number {
        let roles: Vec<ColumnRole> = list_roles::find_under_header(split, index)?;
        return Some(TableStart { split, roles, first_row: after_titles, has_header: true });
    }

    // A traveller needs only one cell, so the rows that look like titles may be travellers too.
    let after_comments: &Row = split.rows.iter().find(|row| !row.is_like_comment())?;
    let needs_one_cell = split.kind.needed().len() == 1;
    let first_row: &Row = if needs_one_cell { after_comments } else { after_titles };
    let roles: Vec<ColumnRole> = list_roles::sort_by_rule(split, split.given.clone());
    Some(TableStart { split, roles, first_row, has_header: false })
}

/// Returns whether `cell` is text that cannot be a value in a column of numbers.
fn is_word(cell: &str) -> bool {
    !Amount::looks_like_amount(cell) && !is_missing_or_error(cell) && yes_or_no(cell).is_none()
}
