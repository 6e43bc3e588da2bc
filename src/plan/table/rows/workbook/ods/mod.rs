//! Reads the sheets of an ods (OpenDocument) file.
//!
//! The file's XML is read here, and not by `calamine`, which would take memory for every empty cell
//! before a distant one. Nor does `calamine` give number formats, merged cells or hidden rows.

mod cell;
mod cell_text;
mod styles;
mod table;

use super::cell::EPOCH_1900;
use super::sheet::{Sheet, SheetInfo};
use super::xml::{Archive, Step, XmlReader};
use crate::memory::Grow;
use crate::plan::table::TableError;
use styles::Styles;

/// The part that holds the sheets, and the styles that only they use. Every ods file has it.
pub(super) const CONTENT_PART: &str = "content.xml";
/// The part that holds the document's shared styles.
const STYLES_PART: &str = "styles.xml";
/// The part that lists the other parts, and says how any of them is encrypted.
const MANIFEST_PART: &str = "META-INF/manifest.xml";

/// All the sheets of an ods file, in the file's order.
#[derive(Default)]
pub(super) struct OdsSheets {
    /// The name and visibility of each of `sheets`.
    pub(super) infos: Vec<SheetInfo>,
    pub(super) sheets: Vec<Sheet>,
}

/// Returns whether `archive` is an ods file with a password.
pub(super) fn is_encrypted(archive: &mut Archive) -> bool {
    let mut manifest = XmlReader::open(archive, MANIFEST_PART);
    manifest.skip_to("encryption-data").unwrap_or(false)
}

/// Reads every sheet of the ods file in `archive`.
///
/// # Errors
///
/// Fails if a sheet is damaged or is too large.
pub(super) fn read_sheets(archive: &mut Archive) -> Result<OdsSheets, TableError> {
    let mut styles = read_shared_styles(archive);
    let mut epoch = EPOCH_1900;
    let mut all = OdsSheets::default();

    let mut xml = XmlReader::open(archive, CONTENT_PART);
    while let Some(step) = xml.next_step()? {
        match (step, xml.name()) {
            // This element sets the day from which the file counts its serial numbers.
            (Step::Start, "null-date") => {
                if let Some(text) = xml.attribute("date-value")
                    && let Ok(date) = text.parse()
                {
                    epoch = date;
                }
            }
            (Step::Start, "table") => {
                let info = sheet_info(&xml, &styles);
                let sheet = table::read(&mut xml, &styles, epoch)?;
                all.infos.try_push(info)?;
                all.sheets.try_push(sheet)?;
            }
            _ => styles.add_step(step, &xml),
        }
    }
    Ok(all)
}

/// Reads the document's shared styles. If their XML is malformed, keeps those before the fault.
fn read_shared_styles(archive: &mut Archive) -> Styles {
    let mut styles = Styles::default();
    let mut xml = XmlReader::open(archive, STYLES_PART);
    while let Ok(Some(step)) = xml.next_step() {
        styles.add_step(step, &xml);
    }
    styles
}

/// Returns the name and visibility of the sheet whose `table` element has just started.
fn sheet_info(xml: &XmlReader<'_>, styles: &Styles) -> SheetInfo {
    let name = xml.owned_attribute("name").unwrap_or_default();
    let is_hidden = xml.attribute("style-name").is_some_and(|style| styles.hides_sheet(style));
    SheetInfo { name, is_hidden }
}
