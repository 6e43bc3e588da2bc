//! Looks ahead in a table, to find the filters' values that match cells only loosely.
//!
//! Rows are tested as they are read, but an exact match in the last row still beats a loose one in
//! the first. So a loose match counts only if the whole table has been seen to have no exact one.
//! In a longer table the value must be exact, and a warning names the cells that nearly match it.

use hashbrown::HashSet;

use super::condition::Condition;
use crate::plan::table::TableError;
use crate::plan::table::cell::{NameMatch, TypedName};
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::{Preview, Rows};

/// The number of bytes in which a loose match is sought.
const BYTES_FOR_LOOSE_MATCH: usize = 1 << 20;

/// The number of bytes in which an exact match is then sought.
const BYTES_FOR_EXACT_MATCH: usize = 16 << 20;

/// Lets each value of `conditions` match loosely, if some cell matches that way and none exactly.
///
/// # Errors
///
/// Fails if the rows cannot be read.
pub(super) fn allow_loose_matches(
    conditions: &mut [Condition],
    layout: &Layout,
    rows: &mut Rows<'_>,
) -> Result<(), TableError> {
    for condition in conditions {
        let column: usize = condition.column.index;
        for value in condition.values.iter_mut().filter(|value| value.may_match_loosely()) {
            value.loose_cell = only_loose_match(&value.name, column, layout, rows)?;
        }
    }
    Ok(())
}

/// Returns the first cell of `column` that matches `name` loosely, if the whole table can be seen
/// to have none that matches it exactly.
fn only_loose_match(
    name: &TypedName,
    column: usize,
    layout: &Layout,
    rows: &mut Rows<'_>,
) -> Result<Option<String>, TableError> {
    let mut loose_cell: Option<String> = None;
    // Most columns repeat a few values, and folding a cell takes longer than looking it up.
    let mut unlike_cells: HashSet<String> = HashSet::new();
    for bytes in [BYTES_FOR_LOOSE_MATCH, BYTES_FOR_EXACT_MATCH] {
        let Preview { rows, is_whole_table } = rows.peek(bytes, layout.delimiter())?;
        for row in rows.filter(|row| layout.is_in_body(row)) {
            let cell: &str = row.cell(column);
            if unlike_cells.contains(cell) {
                continue;
            }
            if name.is_exactly(cell) {
                return Ok(None);
            }
            if loose_cell.is_some() {
                continue;
            }
            if name.match_of(cell) == NameMatch::Loose {
                loose_cell = Some(cell.into());
            } else {
                unlike_cells.insert(cell.into());
            }
        }
        if is_whole_table || loose_cell.is_none() {
            return Ok(loose_cell);
        }
    }
    Ok(None)
}
