//! Looks ahead in a table, to find the filters' values that match cells only loosely.
//!
//! Rows are tested as they are read, but an exact match in the last row still beats a loose one in
//! the first. So a loose match counts only if the whole file has been seen to have no exact one,
//! and no second spelling that matches loosely. Seeing the whole file takes time and memory, so
//! the search goes on only if a loose match is near the start. In any other case, a warning names
//! the cells that nearly match.

use hashbrown::HashSet;

use super::condition::Condition;
use crate::plan::table::TableError;
use crate::plan::table::cell::{NameMatch, TypedName, key};
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::{Preview, Rows};

/// The number of bytes in which a loose match is sought.
const BYTES_FOR_LOOSE_MATCH: usize = 1 << 20;

/// The number of bytes in which an exact match, or a second spelling, is then sought.
const BYTES_FOR_EXACT_MATCH: usize = 16 << 20;

/// The most cells that are remembered, so as not to compare them again.
const MAX_SEEN_CELLS: usize = 4096;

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

/// Returns the first cell of `column` that matches `name` loosely, if the whole file can be seen to
/// have no other spelling that matches as well or better.
fn only_loose_match(
    name: &TypedName,
    column: usize,
    layout: &Layout,
    rows: &mut Rows<'_>,
) -> Result<Option<String>, TableError> {
    let mut loose_cell: Option<String> = None;
    // Most columns repeat a few values, and folding a cell takes longer than looking it up.
    let mut seen_cells: HashSet<String> = HashSet::new();
    for bytes in [BYTES_FOR_LOOSE_MATCH, BYTES_FOR_EXACT_MATCH] {
        let Preview { rows, is_whole_table } = rows.peek(bytes, layout.delimiter())?;
        for row in rows.filter(|row| layout.is_in_body(row)) {
            let cell: &str = row.cell(column);
            if seen_cells.contains(cell) {
                continue;
            }
            if seen_cells.len() < MAX_SEEN_CELLS {
                seen_cells.insert(cell.into());
            }
            match name.match_of(cell) {
                NameMatch::Exact => return Ok(None),
                NameMatch::Loose => {
                    let first_spelling: &String = loose_cell.get_or_insert_with(|| cell.into());
                    if key(first_spelling) != key(cell) {
                        return Ok(None);
                    }
                }
                NameMatch::Start | NameMatch::None => {}
            }
        }
        if is_whole_table || loose_cell.is_none() {
            return Ok(loose_cell);
        }
    }
    Ok(None)
}
