//! Opens a workbook, and reads the cells of its sheets.

mod cell;
mod number_format;
mod ods;
mod sheet;
mod xls;
mod xlsx;
mod xml;

use std::io::{self, Cursor, Read};
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use calamine::{Reader, SheetVisible};
use zip::ZipArchive;
use zip::result::ZipError;

use crate::limits::MAX_WORKBOOK_BYTES;
use crate::memory;
use crate::plan::table::{Refusal, TableError};
use sheet::within_limit;
use xlsx::UsedFeatures;
use xml::{Archive, SharedBytes, damaged};

pub(crate) use sheet::Sheet;

/// About how many bytes `calamine` needs for each that it holds whole.
const ROOM_PER_BYTE: u64 = 4;

/// What is known of a sheet before it is read.
#[derive(Clone)]
pub(crate) struct SheetInfo {
    pub(crate) name: String,
    pub(crate) is_hidden: bool,
}

enum FileFormat {
    Xlsx(Box<xlsx::XlsxFile>),
    Xls(Box<xls::Xls97>),
    Ods(Vec<Sheet>),
}

pub(crate) struct Workbook {
    book: FileFormat,
    pub(crate) sheets: Vec<SheetInfo>,
}

impl Workbook {
    pub(crate) fn open(input: impl Read) -> Result<Self, TableError> {
        let mut bytes: Vec<u8> = Vec::new();
        input.take(MAX_WORKBOOK_BYTES + 1).read_to_end(&mut bytes)?;
        within_limit(bytes.len() as u64)?;
        guarded(|| open(bytes))
    }

    /// The sheet at `index`. Each can be read once.
    pub(crate) fn sheet(&mut self, index: usize) -> Result<Sheet, TableError> {
        let name = &self.sheets[index].name;
        guarded(|| match &mut self.book {
            FileFormat::Xlsx(book) => book.sheet(name),
            FileFormat::Xls(book) => book.sheet(index, name),
            FileFormat::Ods(sheets) => Ok(std::mem::take(&mut sheets[index])),
        })
    }
}

/// `calamine` trusts some of the offsets in a file.
fn guarded<T>(read: impl FnOnce() -> Result<T, TableError>) -> Result<T, TableError> {
    panic::catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(damaged("its parts do not fit together")))
}

fn open(bytes: Vec<u8>) -> Result<Workbook, TableError> {
    if !bytes.starts_with(b"PK") {
        let book = xls::Xls97::open(bytes)?;
        return Ok(Workbook {
            sheets: sheets(book.values.sheets_metadata()),
            book: FileFormat::Xls(book.into()),
        });
    }
    let mut archive: Archive =
        ZipArchive::new(Cursor::new(SharedBytes(Rc::new(bytes)))).map_err(damaged)?;
    if ods::is_encrypted(&mut archive) {
        return Err(Refusal::Password.into());
    }
    within_limit(
        archive.decompressed_size().map_or(0, |bytes| bytes.try_into().unwrap_or(u64::MAX)),
    )?;
    // The sizes that an archive declares may be false.
    let (mut unpacked, mut features): (u64, UsedFeatures) = Default::default();
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| match error {
            ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => Refusal::Password.into(),
            error => damaged(error),
        })?;
        unpacked += io::copy(&mut part.take(MAX_WORKBOOK_BYTES + 1 - unpacked), &mut features)
            .map_err(damaged)?;
        within_limit(unpacked)?;
    }
    memory::check_room((unpacked * ROOM_PER_BYTE) as usize)?;
    let has = |name: &str| archive.index_for_name(name).is_some();
    if has("content.xml") {
        let (sheets, cells) = ods::sheets(&mut archive)?.into_iter().unzip();
        return Ok(Workbook { sheets, book: FileFormat::Ods(cells) });
    } else if has("xl/workbook.bin") {
        return Err(Refusal::OtherFormat("an xlsb workbook").into());
    } else if !has("[Content_Types].xml") {
        return Err(Refusal::Archive.into());
    }
    let book = xlsx::XlsxFile::open(archive, features)?;
    Ok(Workbook {
        sheets: sheets(book.values.sheets_metadata()),
        book: FileFormat::Xlsx(book.into()),
    })
}

fn sheets(sheets: &[calamine::Sheet]) -> Vec<SheetInfo> {
    let tab = |it: &calamine::Sheet| SheetInfo {
        name: it.name.clone(),
        is_hidden: it.visible != SheetVisible::Visible,
    };
    sheets.iter().map(tab).collect()
}
