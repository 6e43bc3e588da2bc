//! Opens a workbook in xlsx, xls or ods format, and reads its sheets.
//!
//! Each format has a folder of its own. All three read number formats with [`number_format`],
//! convert their cells with [`cell`], and collect the cells in a [`Sheet`].

mod cell;
mod error;
mod iso_duration;
mod locale;
mod merged;
mod number_format;
mod ods;
mod position;
mod sheet;
mod xls;
mod xlsx;
mod xml;

use std::io::{self, Cursor, Read};
use std::panic::{self, AssertUnwindSafe};

use zip::ZipArchive;
use zip::result::ZipError;

use crate::limits::MAX_WORKBOOK_BYTES;
use crate::memory;
use crate::plan::table::{Refusal, TableError};
use error::{check_size, damaged};
use sheet::SheetInfo;
use xls::XlsFile;
use xlsx::{UsedFeatures, XlsxFile};
use xml::{Archive, SharedBytes};

pub(crate) use sheet::Sheet;

/// The bytes that a zip archive starts with. Both xlsx and ods files are zip archives.
const ZIP_SIGNATURE: &[u8] = b"PK";

/// A part that the archive of every xlsx or xlsb file has.
const CONTENT_TYPES_PART: &str = "[Content_Types].xml";

/// A part that only the archive of an xlsb file has.
const XLSB_WORKBOOK_PART: &str = "xl/workbook.bin";

/// The approximate number of bytes of memory that `calamine` needs for each byte of a part that it
/// holds whole.
const MEMORY_PER_UNPACKED_BYTE: u64 = 4;

/// An open workbook.
pub(crate) struct Workbook {
    source: SheetSource,
    /// The name and visibility of each sheet, in the workbook's order.
    pub(crate) sheets: Vec<SheetInfo>,
}

/// The source of a workbook's sheets, which depends on its file format.
enum SheetSource {
    Xlsx(Box<XlsxFile>),
    Xls(Box<XlsFile>),
    /// The sheets of an ods file, which are all read when the file is opened.
    Ods(Vec<Sheet>),
}

impl Workbook {
    /// Reads all of `input` into memory, and opens it in the format that its contents show.
    ///
    /// # Errors
    ///
    /// Fails if the input cannot be read, or if the workbook is too large, is damaged, has a
    /// password or is in another format.
    pub(crate) fn open(input: impl Read) -> Result<Self, TableError> {
        let mut bytes: Vec<u8> = Vec::new();
        input.take(MAX_WORKBOOK_BYTES + 1).read_to_end(&mut bytes)?;
        check_size(bytes.len() as u64)?;
        if bytes.starts_with(ZIP_SIGNATURE) {
            catch_panic(|| Self::open_archive(bytes))
        } else {
            catch_panic(|| Self::open_xls(bytes))
        }
    }

    /// Returns the sheet at `index` in [`Workbook::sheets`]. Each sheet can be read only once.
    ///
    /// # Errors
    ///
    /// Fails if the sheet is damaged or is too large.
    pub(crate) fn sheet(&mut self, index: usize) -> Result<Sheet, TableError> {
        let name = &self.sheets[index].name;
        catch_panic(|| match &mut self.source {
            SheetSource::Xlsx(file) => file.read_sheet(name),
            SheetSource::Xls(file) => file.read_sheet(index, name),
            SheetSource::Ods(sheets) => Ok(std::mem::take(&mut sheets[index])),
        })
    }

    fn open_xls(bytes: Vec<u8>) -> Result<Self, TableError> {
        let file = XlsFile::open(bytes)?;
        Ok(Workbook { sheets: file.sheets(), source: SheetSource::Xls(Box::new(file)) })
    }

    /// Opens a zip archive as an ods or an xlsx file, according to the parts that it has.
    fn open_archive(bytes: Vec<u8>) -> Result<Self, TableError> {
        let reader = Cursor::new(SharedBytes::new(bytes));
        let mut archive: Archive = ZipArchive::new(reader).map_err(damaged)?;
        if ods::is_encrypted(&mut archive) {
            return Err(Refusal::Password.into());
        }
        let features = scan_archive(&mut archive)?;

        if has_part(&archive, ods::CONTENT_PART) {
            let ods::OdsSheets { infos, sheets } = ods::read_sheets(&mut archive)?;
            return Ok(Workbook { sheets: infos, source: SheetSource::Ods(sheets) });
        }
        if has_part(&archive, XLSB_WORKBOOK_PART) {
            return Err(Refusal::OtherFormat("an xlsb workbook").into());
        }
        if !has_part(&archive, CONTENT_TYPES_PART) {
            return Err(Refusal::Archive.into());
        }
        let file = XlsxFile::open(archive, features)?;
        Ok(Workbook { sheets: file.sheets(), source: SheetSource::Xlsx(Box::new(file)) })
    }
}

/// Runs `read`, and reports a panic as a damaged workbook. `calamine` trusts some of the offsets in
/// a file, and may panic if they are wrong.
fn catch_panic<T>(read: impl FnOnce() -> Result<T, TableError>) -> Result<T, TableError> {
    match panic::catch_unwind(AssertUnwindSafe(read)) {
        Ok(result) => result,
        Err(_) => Err(damaged("its parts do not fit together")),
    }
}

fn has_part(archive: &Archive, name: &str) -> bool {
    archive.index_for_name(name).is_some()
}

/// Unpacks every part of `archive` without keeping it, to check that the workbook is within the
/// size limit and will fit in memory. Returns the features of xlsx that were seen on the way.
fn scan_archive(archive: &mut Archive) -> Result<UsedFeatures, TableError> {
    if let Some(declared_bytes) = archive.decompressed_size() {
        check_size(u64::try_from(declared_bytes).unwrap_or(u64::MAX))?;
    }

    // The sizes that an archive declares may be false, so the real bytes are counted too.
    let mut unpacked_bytes: u64 = 0;
    let mut features = UsedFeatures::default();
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(convert_zip_error)?;
        let mut limited_part = part.take(MAX_WORKBOOK_BYTES + 1 - unpacked_bytes);
        unpacked_bytes += io::copy(&mut limited_part, &mut features).map_err(damaged)?;
        check_size(unpacked_bytes)?;
    }
    memory::check_room((unpacked_bytes * MEMORY_PER_UNPACKED_BYTE) as usize)?;
    Ok(features)
}

fn convert_zip_error(error: ZipError) -> TableError {
    match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => Refusal::Password.into(),
        error => damaged(error),
    }
}
