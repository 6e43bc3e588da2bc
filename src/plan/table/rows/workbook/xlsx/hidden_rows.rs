//! Finds the hidden rows of an xlsx sheet. `calamine` does not report them, so the sheet's XML is
//! read once more here.

use super::super::sheet::Sheet;
use super::super::xml::{Archive, XmlReader};
use crate::plan::table::TableError;

/// The usual name of the part that lists the sheets.
const DEFAULT_WORKBOOK_PART: &str = "xl/workbook.xml";

/// The name that stands for the whole archive as the source of a relationship.
const ARCHIVE_ROOT: &str = "";

/// Hides each row of `sheet` that the file marks as hidden, as in `<row r="5" hidden="1">`.
///
/// # Errors
///
/// Fails if a part's XML is malformed, or if memory runs out.
pub(super) fn hide_rows(
    archive: &mut Archive,
    sheet_name: &str,
    sheet: &mut Sheet,
) -> Result<(), TableError> {
    let sheet_part = find_sheet_part(archive, sheet_name)?.unwrap_or_default();
    let mut xml = XmlReader::open(archive, &sheet_part);
    // Rows are numbered from 1. A row without a number follows the previous one.
    let mut row_number: u32 = 0;
    while xml.skip_to("row")? {
        row_number = match xml.attribute("r") {
            Some(_) => xml.count_attribute("r"),
            None => row_number.saturating_add(1),
        };
        if matches!(xml.attribute("hidden"), Some("1" | "true")) {
            let row = row_number - 1;
            sheet.hide_rows(row, row)?;
        }
    }
    Ok(())
}

/// Returns the name of the part that holds a sheet, such as `xl/worksheets/sheet1.xml`.
fn find_sheet_part(archive: &mut Archive, sheet_name: &str) -> Result<Option<String>, TableError> {
    let workbook_part = find_related_part(archive, ARCHIVE_ROOT, |relationship| {
        relationship.attribute("Type").is_some_and(|kind| kind.ends_with("/officeDocument"))
    })?;
    let workbook_part = workbook_part.as_deref().unwrap_or(DEFAULT_WORKBOOK_PART);

    let id = find_relationship_id(archive, workbook_part, sheet_name)?;
    find_related_part(archive, workbook_part, |relationship| {
        relationship.attribute("Id") == id.as_deref()
    })
}

/// Returns the identifier by which `workbook_part` refers to a sheet, which is `rId1` for
/// `<sheet name="Fares" r:id="rId1"/>`.
fn find_relationship_id(
    archive: &mut Archive,
    workbook_part: &str,
    sheet_name: &str,
) -> Result<Option<String>, TableError> {
    let mut xml = XmlReader::open(archive, workbook_part);
    while xml.skip_to("sheet")? {
        if xml.attribute("name") == Some(sheet_name)
            && let Some(id) = xml.owned_attribute("id")
        {
            return Ok(Some(id));
        }
    }
    Ok(None)
}

/// Returns the name of the part that is the target of the first wanted relationship of
/// `source_part`. The predicate is given a reader at the start of each `Relationship` element.
///
/// The relationships of `xl/workbook.xml`, for example, are in `xl/_rels/workbook.xml.rels`.
fn find_related_part(
    archive: &mut Archive,
    source_part: &str,
    is_wanted: impl Fn(&XmlReader<'_>) -> bool,
) -> Result<Option<String>, TableError> {
    let file_start = source_part.rfind('/').map_or(0, |slash| slash + 1);
    let (folder, file) = source_part.split_at(file_start);
    let mut xml = XmlReader::open(archive, &format!("{folder}_rels/{file}.rels"));
    while xml.skip_to("Relationship")? {
        if let Some(target) = xml.attribute("Target")
            && is_wanted(&xml)
        {
            let target_part = match target.strip_prefix('/') {
                Some(from_root) => from_root.to_owned(),
                None => format!("{folder}{target}"),
            };
            return Ok(Some(target_part));
        }
    }
    Ok(None)
}
