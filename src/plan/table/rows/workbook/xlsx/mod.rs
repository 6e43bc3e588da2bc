//! The sheets of an xlsx file.

use std::io::{self, Cursor, Write};

use calamine::{Data, Reader, Xlsx, XlsxError};

use super::cell::{EPOCH_1900, EPOCH_1904, typed, unworked};
use super::number_format::NumberFormat;
use super::sheet::{At, Sheet};
use super::xml::{Archive, SharedBytes, Xml, damaged};
use crate::memory::Grow;
use crate::plan::table::TableError;

/// The features that a file uses, found by searching the bytes that are written to this. Each takes
/// another pass over a sheet, which most files can be spared.
#[derive(Default)]
pub(super) struct UsedFeatures {
    has_formulas: bool,
    has_merged_cells: bool,
    has_hidden_parts: bool,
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
        self.has_hidden_parts |=
            ["hidden=\"1", "hidden=\"t", "hidden='", "hidden ="].into_iter().any(has);
        self.is_stale |= has("fullCalcOnLoad=\"1") || has("fullCalcOnLoad=\"t");
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) struct XlsxFile {
    pub(super) values: Xlsx<Cursor<SharedBytes>>,
    archive: Archive,
    features: UsedFeatures,
}

impl XlsxFile {
    pub(super) fn open(archive: Archive, features: UsedFeatures) -> Result<Self, TableError> {
        let values = Xlsx::new(archive.clone().into_inner()).map_err(damaged)?;
        Ok(XlsxFile { values, archive, features })
    }

    /// It is read cell by cell, so that two in far corners do not take the room of all those between.
    pub(super) fn sheet(&mut self, name: &str) -> Result<Sheet, TableError> {
        let XlsxFile { values, archive, features } = self;
        let epoch = if values.has_1904_epoch() { EPOCH_1904 } else { EPOCH_1900 };
        let (mut sheet, mut formulas) = (Sheet::default(), Vec::<At>::new());
        let mut cells = match values.worksheet_cells_reader(name) {
            Err(XlsxError::NotAWorksheet(_)) => return Ok(sheet),
            cells => cells.map_err(damaged)?,
        };
        while features.has_formulas
            && let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)?
        {
            cell.formula.map_or(Ok(()), |_| formulas.try_push(cell.pos))?;
        }
        drop(cells);

        let mut cells = values.worksheet_cells_reader(name).map_err(damaged)?;
        let codes = cells
            .styles()
            .iter()
            .map(|style| style.number_format.as_ref().map_or("", |it| &it.format_code));
        let formats: Vec<NumberFormat> = codes.map(NumberFormat::of).collect();
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let (at, data) = (cell.get_position(), Data::from(cell.get_value().clone()));
            let shown = typed(&data, formats.get(style).copied().unwrap_or_default(), epoch);
            let shown = shown.or_else(|| formulas.binary_search(&at).is_ok().then(unworked));
            shown.map_or(Ok(()), |shown| sheet.add(at, at, shown))?;
        }
        drop(cells);
        if features.is_stale {
            sheet.mark_unworked(&formulas);
        }
        let merged = features.has_merged_cells.then(|| values.merge_cells_by_sheet_name(name));
        for range in merged.transpose().map_err(damaged)?.into_iter().flatten() {
            sheet.merge(range.start, range.end)?;
        }
        if features.has_hidden_parts {
            hide_rows(archive, name, &mut sheet)?;
        }
        Ok(sheet)
    }
}

/// `calamine` does not say which rows are hidden, so the sheet called `name` is read once more.
fn hide_rows(archive: &mut Archive, name: &str, sheet: &mut Sheet) -> Result<(), TableError> {
    let is_book = |xml: &Xml<'_>| xml.get("Type").is_some_and(|it| it.ends_with("/officeDocument"));
    let book = related(archive, "", is_book)?.unwrap_or("xl/workbook.xml".into());
    let (mut xml, mut id) = (Xml::open(archive, &book), None::<String>);
    while id.is_none() && xml.find("sheet")? {
        id = xml.get("id").filter(|_| xml.get("name") == Some(name)).map(String::from);
    }
    drop(xml);
    let part = related(archive, &book, |xml| xml.get("Id") == id.as_deref())?.unwrap_or_default();
    let (mut xml, mut number) = (Xml::open(archive, &part), 0_u32);
    while xml.find("row")? {
        number = if xml.get("r").is_some() { xml.count("r") } else { number.saturating_add(1) };
        if matches!(xml.get("hidden"), Some("1" | "true")) {
            sheet.hide(number - 1, number - 1)?;
        }
    }
    Ok(())
}

/// The name of the first part that is related to `part` in a way that `is_wanted`.
fn related(
    archive: &mut Archive,
    part: &str,
    is_wanted: impl Fn(&Xml<'_>) -> bool,
) -> Result<Option<String>, TableError> {
    let (folder, file) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
    let mut xml = Xml::open(archive, &format!("{folder}_rels/{file}.rels"));
    while xml.find("Relationship")? {
        if let Some(target) = xml.get("Target").filter(|_| is_wanted(&xml)) {
            return Ok(Some(
                target.strip_prefix('/').map_or_else(|| format!("{folder}{target}"), String::from),
            ));
        }
    }
    Ok(None)
}
