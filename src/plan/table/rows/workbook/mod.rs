//! Opens a workbook, and reads the cells of its sheets.

mod cell;
mod ods;
mod sheet;
mod xls;
mod xlsx;

use std::io::{self, BufReader, Cursor, Read};
use std::panic::{self, AssertUnwindSafe};

use calamine::{Reader, SheetVisible, Xlsx};
use zip::ZipArchive;

use crate::limits::MAX_WORKBOOK_BYTES;
use crate::memory;
use crate::plan::table::{Refusal, TableError};
use crate::text::printable;
use sheet::within_limit;
use xlsx::UsedFeatures;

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
    Xlsx(Box<Xlsx<Cursor<Vec<u8>>>>, UsedFeatures),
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

    /// The sheet of the tab at `index`. Each can be read once.
    pub(crate) fn sheet(&mut self, index: usize) -> Result<Sheet, TableError> {
        let name = &self.sheets[index].name;
        guarded(|| match &mut self.book {
            FileFormat::Xlsx(book, features) => xlsx::sheet(book, name, features),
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
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    within_limit(
        archive.decompressed_size().map_or(0, |bytes| bytes.try_into().unwrap_or(u64::MAX)),
    )?;
    // The sizes that an archive declares may be false.
    let (mut unpacked, mut features): (u64, UsedFeatures) = Default::default();
    for index in 0..archive.len() {
        let mut part =
            archive.by_index(index).map_err(damaged)?.take(MAX_WORKBOOK_BYTES + 1 - unpacked);
        unpacked += io::copy(&mut part, &mut features).map_err(damaged)?;
        within_limit(unpacked)?;
    }
    memory::check_room((unpacked * ROOM_PER_BYTE) as usize)?;
    if let Ok(content) = archive.by_name("content.xml") {
        let (sheets, cells) = ods::sheets(BufReader::new(content))?.into_iter().unzip();
        return Ok(Workbook { sheets, book: FileFormat::Ods(cells) });
    }
    archive.index_for_name("[Content_Types].xml").ok_or(Refusal::Archive)?;
    let book = Xlsx::new(archive.into_inner()).map_err(damaged)?;
    Ok(Workbook {
        sheets: sheets(book.sheets_metadata()),
        book: FileFormat::Xlsx(book.into(), features),
    })
}

fn sheets(sheets: &[calamine::Sheet]) -> Vec<SheetInfo> {
    let tab = |it: &calamine::Sheet| SheetInfo {
        name: it.name.clone(),
        is_hidden: it.visible != SheetVisible::Visible,
    };
    sheets.iter().map(tab).collect()
}

fn damaged(cause: impl ToString) -> TableError {
    Refusal::DamagedWorkbook(printable(&cause.to_string())).into()
}
