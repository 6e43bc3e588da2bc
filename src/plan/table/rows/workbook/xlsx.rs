//! The sheets of an xlsx file.

use std::io::Cursor;

use calamine::{Data, Xlsx, XlsxError};

use super::cell::{currency_of, typed, unworked};
use super::damaged;
use super::sheet::{At, Sheet};
use crate::memory::Grow;
use crate::plan::table::TableError;
use crate::plan::table::cell::Mark;

/// It is read cell by cell, so that two in far corners do not take the room of all those between.
/// `is_stale` if the file asks for its formulas to be worked out when it is opened.
pub(super) fn sheet(
    book: &mut Xlsx<Cursor<Vec<u8>>>,
    name: &str,
    is_stale: bool,
) -> Result<Sheet, TableError> {
    let (mut sheet, mut formulas) = (Sheet::default(), Vec::<At>::new());
    let mut cells = match book.worksheet_cells_reader(name) {
        Err(XlsxError::NotAWorksheet(_)) => return Ok(sheet),
        cells => cells.map_err(damaged)?,
    };
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        cell.formula.map_or(Ok(()), |_| formulas.try_push(cell.pos))?;
    }
    drop(cells);

    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
    let marks: Vec<Option<Mark>> =
        formats.map(|format| currency_of(&format?.format_code)).collect();
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
        let (at, data) = (cell.get_position(), Data::from(cell.get_value().clone()));
        let shown = typed(&data, marks.get(style).copied().flatten());
        let shown = shown.or_else(|| formulas.binary_search(&at).is_ok().then(unworked));
        shown.map_or(Ok(()), |shown| sheet.add(at, at, shown))?;
    }
    drop(cells);
    if is_stale {
        sheet.doubt(&formulas);
    }
    for range in book.merge_cells_by_sheet_name(name).map_err(damaged)? {
        sheet.merge(range.start, range.end)?;
    }
    Ok(sheet)
}
