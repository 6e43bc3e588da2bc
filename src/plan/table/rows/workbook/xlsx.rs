//! The sheets of an xlsx file.

use std::io::{self, Cursor, Write};

use calamine::{Data, Xlsx, XlsxError};

use super::cell::{currency_of, typed, unworked};
use super::damaged;
use super::sheet::{At, Sheet};
use crate::memory::Grow;
use crate::plan::table::TableError;
use crate::plan::table::cell::CurrencySign;

/// The features that a file uses, found by searching the bytes that are written to this. Each takes
/// another pass over a sheet, which most files can be spared.
#[derive(Default)]
pub(super) struct UsedFeatures {
    has_formulas: bool,
    has_merged_cells: bool,
    /// Whether it asks for its formulas to be worked out when it is opened.
    is_stale: bool,
    /// The last bytes so far, as a sign may be cut in two.
    bytes: Vec<u8>,
}

impl Write for UsedFeatures {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const LONGEST_SIGN: usize = 20;
        self.bytes.drain(..self.bytes.len().saturating_sub(LONGEST_SIGN));
        self.bytes.extend_from_slice(bytes);
        let has = |sign: &str| memchr::memmem::find(&self.bytes, sign.as_bytes()).is_some();
        self.has_formulas |= has("</f>") || has(":f>");
        self.has_merged_cells |= has("mergeCell");
        self.is_stale |= has("fullCalcOnLoad=\"1") || has("fullCalcOnLoad=\"t");
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// It is read cell by cell, so that two in far corners do not take the room of all those between.
pub(super) fn sheet(
    book: &mut Xlsx<Cursor<Vec<u8>>>,
    name: &str,
    features: &UsedFeatures,
) -> Result<Sheet, TableError> {
    let (mut sheet, mut formulas) = (Sheet::default(), Vec::<At>::new());
    let mut cells = match book.worksheet_cells_reader(name) {
        Err(XlsxError::NotAWorksheet(_)) => return Ok(sheet),
        cells => cells.map_err(damaged)?,
    };
    while features.has_formulas
        && let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)?
    {
        cell.formula.map_or(Ok(()), |_| formulas.try_push(cell.pos))?;
    }
    drop(cells);

    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
    let marks: Vec<Option<CurrencySign>> =
        formats.map(|format| currency_of(&format?.format_code)).collect();
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
        let (at, data) = (cell.get_position(), Data::from(cell.get_value().clone()));
        let shown = typed(&data, marks.get(style).copied().flatten());
        let shown = shown.or_else(|| formulas.binary_search(&at).is_ok().then(unworked));
        shown.map_or(Ok(()), |shown| sheet.add(at, at, shown))?;
    }
    drop(cells);
    if features.is_stale {
        sheet.mark_unworked(&formulas);
    }
    let merged = features.has_merged_cells.then(|| book.merge_cells_by_sheet_name(name));
    for range in merged.transpose().map_err(damaged)?.into_iter().flatten() {
        sheet.merge(range.start, range.end)?;
    }
    Ok(sheet)
}
