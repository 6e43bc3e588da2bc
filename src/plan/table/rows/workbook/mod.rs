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
use xlsx::Signs;

pub(crate) use sheet::Sheet;

/// About how many bytes `calamine` needs for each that it holds whole.
const ROOM_PER_BYTE: u64 = 4;

/// What is known of a sheet before it is read.
#[derive(Clone)]
pub(crate) struct Tab {
    pub(crate) name: String,
    pub(crate) is_hidden: bool,
}

enum Book {
    Xlsx(Box<Xlsx<Cursor<Vec<u8>>>>, Signs),
    Xls(Box<xls::Book>),
    Ods(Vec<Sheet>),
}

pub(crate) struct Workbook {
    book: Book,
    pub(crate) tabs: Vec<Tab>,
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
        let name = &self.tabs[index].name;
        guarded(|| match &mut self.book {
            Book::Xlsx(book, signs) => xlsx::sheet(book, name, signs),
            Book::Xls(book) => book.sheet(index, name),
            Book::Ods(sheets) => Ok(std::mem::take(&mut sheets[index])),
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
        let book = xls::Book::open(bytes)?;
        return Ok(Workbook {
            tabs: tabs(book.values.sheets_metadata()),
            book: Book::Xls(book.into()),
        });
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    within_limit(
        archive.decompressed_size().map_or(0, |bytes| bytes.try_into().unwrap_or(u64::MAX)),
    )?;
    // The sizes that an archive declares may be false.
    let (mut unpacked, mut signs): (u64, Signs) = Default::default();
    for index in 0..archive.len() {
        let mut part =
            archive.by_index(index).map_err(damaged)?.take(MAX_WORKBOOK_BYTES + 1 - unpacked);
        unpacked += io::copy(&mut part, &mut signs).map_err(damaged)?;
        within_limit(unpacked)?;
    }
    memory::check_room((unpacked * ROOM_PER_BYTE) as usize)?;
    if let Ok(content) = archive.by_name("content.xml") {
        let (tabs, sheets) = ods::sheets(BufReader::new(content))?.into_iter().unzip();
        return Ok(Workbook { tabs, book: Book::Ods(sheets) });
    }
    archive.index_for_name("[Content_Types].xml").ok_or(Refusal::Archive)?;
    let book = Xlsx::new(archive.into_inner()).map_err(damaged)?;
    Ok(Workbook { tabs: tabs(book.sheets_metadata()), book: Book::Xlsx(book.into(), signs) })
}

fn tabs(sheets: &[calamine::Sheet]) -> Vec<Tab> {
    let tab = |it: &calamine::Sheet| Tab {
        name: it.name.clone(),
        is_hidden: it.visible != SheetVisible::Visible,
    };
    sheets.iter().map(tab).collect()
}

fn damaged(cause: impl ToString) -> TableError {
    Refusal::DamagedWorkbook(printable(&cause.to_string())).into()
}
