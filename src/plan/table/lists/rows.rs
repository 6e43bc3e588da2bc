//! Which rows of a list count.

use std::io::Read;

use super::Remarks;
use crate::limits::{MAX_LIST_ROWS, MAX_TABLE_BYTES};
use crate::memory::Headroom;
use crate::plan::table::cell::folded;
use crate::plan::table::columns::Layout;
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::{Row, Rows};
use crate::plan::table::{Note, Options, Role, TableError, Tally, open};

/// What marks a row that adds the others up.
const SUMS: [&str; 4] = ["total", "totals", "grand total", "sum"];

/// Opens a list, with those of the `options` that a list heeds.
pub(super) fn open<'a>(
    input: impl Read + 'a,
    kind: TableKind,
    options: &Options,
) -> Result<(Rows<'a>, Layout), TableError> {
    let Options { sheet, ignored, .. } = options.clone();
    let options = Options { kind, sheet, ignored, ..Options::default() };
    let (rows, mut layout) = open::open(Box::new(input), &options)?;
    layout.assign(&options).map(|_| (rows, layout))
}

/// Shows `add` each row that has a place, of which there must be one.
pub(super) fn visit(
    (rows, layout): (Rows<'_>, &Layout),
    options: &Options,
    add: &mut dyn FnMut(&Row) -> Result<(), TableError>,
) -> Result<Remarks, TableError> {
    let (place, read) = (layout.found[0].0, || layout.found.iter().map(|&(column, _)| column));
    let (mut count, mut comments, mut headroom) = (0, None::<Tally>, Headroom::default());
    layout.visit(rows, (MAX_TABLE_BYTES, options.threads), |row| {
        let has_place = !row.cell(place).is_empty();
        let says_sum = |cell: &str| SUMS.contains(&&*folded(cell));
        let is_sum = says_sum(row.cell(place)) || (!has_place && row.cells().any(says_sum));
        let is_blank = read().all(|it| row.cell(it).is_empty()) || row.cell(0).starts_with("```");
        let is_header =
            !layout.is_in_body(row) || layout.header().is_some_and(|it| row.repeats(it));
        if is_header || is_sum || is_blank {
            return Ok(());
        } else if row.is_like_comment() {
            let is_filled = has_place && row.width() > read().min().unwrap_or(0).max(1);
            if is_filled && row.cell(0).starts_with('#') {
                Tally::add(&mut comments, row.number);
            }
            return Ok(());
        }
        layout.check_width(row)?;
        row.check_formulas(|column| read().any(|it| it == column))?;
        count += 1;
        if !has_place {
            return Err(layout.fault(row.number, place, "the place is empty".into()));
        } else if count > MAX_LIST_ROWS {
            return Err(TableError::Table(format!(
                "the list is over the limit of {MAX_LIST_ROWS} rows"
            )));
        }
        headroom.spend(read().map(|it| row.cell(it).len() + 32).sum())?;
        add(row)
    })?;
    if count == 0 {
        return Err(TableError::Table("the list has no rows below its header".into()));
    }
    let sheet = match layout.notes.first() {
        Some(Note::Sheet(name)) => Some(name.clone()),
        _ => None,
    };
    let unused = layout.columns().into_iter().filter(|it| it.role == Role::Unknown).collect();
    Ok(Remarks { sheet, unused, comments })
}
