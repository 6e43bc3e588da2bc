//! Opens a workbook, and reads the cells of its sheets.

use std::io::{self, Cursor, Read};
use std::panic::{self, AssertUnwindSafe};

use calamine::{Data, Ods, Reader, Sheets, Xls, Xlsx};
use jiff::civil::{DateTime, Time};
use zip::ZipArchive;

use super::sheet::{Sheet, within_limit};
use crate::limits::MAX_WORKBOOK_BYTES;
use crate::memory;
use crate::plan::table::cell::Value;
use crate::plan::table::{Refusal, TableError};
use crate::text::printable;

/// About how many bytes `calamine` needs for each that it holds whole.
const ROOM_PER_BYTE: u64 = 4;

pub(crate) struct Workbook(Sheets<Cursor<Vec<u8>>>);

impl Workbook {
    pub(crate) fn open(input: impl Read) -> Result<Self, TableError> {
        let mut bytes: Vec<u8> = Vec::new();
        input.take(MAX_WORKBOOK_BYTES + 1).read_to_end(&mut bytes)?;
        within_limit(bytes.len() as u64)?;
        guarded(|| book(bytes)).map(Workbook)
    }

    pub(crate) fn names(&self) -> Vec<String> {
        self.0.sheet_names()
    }

    pub(crate) fn sheet(&mut self, name: &str) -> Result<Sheet, TableError> {
        guarded(|| sheet(&mut self.0, name))
    }
}

/// `calamine` trusts some of the offsets in a file.
fn guarded<T>(read: impl FnOnce() -> Result<T, TableError>) -> Result<T, TableError> {
    panic::catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(damaged("its parts do not fit together")))
}

fn book(bytes: Vec<u8>) -> Result<Sheets<Cursor<Vec<u8>>>, TableError> {
    if !bytes.starts_with(b"PK") {
        memory::check_room(bytes.len().saturating_mul(4 * ROOM_PER_BYTE as usize))?;
        return Xls::new(Cursor::new(bytes)).map(Sheets::Xls).map_err(damaged);
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    within_limit(
        archive.decompressed_size().map_or(0, |bytes| bytes.try_into().unwrap_or(u64::MAX)),
    )?;
    // The sizes that an archive declares may be false.
    let mut unpacked: u64 = 0;
    for index in 0..archive.len() {
        let mut part =
            archive.by_index(index).map_err(damaged)?.take(MAX_WORKBOOK_BYTES + 1 - unpacked);
        unpacked += io::copy(&mut part, &mut io::sink()).map_err(damaged)?;
        within_limit(unpacked)?;
    }
    memory::check_room((unpacked * ROOM_PER_BYTE) as usize)?;
    if archive.index_for_name("content.xml").is_some() {
        Ods::new(archive.into_inner()).map(Sheets::Ods).map_err(damaged)
    } else if archive.index_for_name("[Content_Types].xml").is_some() {
        Xlsx::new(archive.into_inner()).map(Sheets::Xlsx).map_err(damaged)
    } else {
        Err(Refusal::Archive.into())
    }
}

fn sheet(book: &mut Sheets<Cursor<Vec<u8>>>, name: &str) -> Result<Sheet, TableError> {
    let mut sheet = Sheet::default();
    let mut add = |at: (u32, u32), data: &Data| {
        typed(data).map_or(Ok(()), |(text, value)| sheet.add(at, text, value))
    };
    if let Sheets::Xlsx(book) = book {
        // Cell by cell, so that two in far corners do not take the room of all those between.
        let mut cells = match book.worksheet_cells_reader(name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(sheet),
            cells => cells.map_err(damaged)?,
        };
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            add(cell.get_position(), &cell.get_value().clone().into())?;
        }
    } else {
        let range = book.worksheet_range(name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            add((top + row as u32, left + column as u32), value)?;
        }
    }
    Ok(sheet)
}

/// What a cell shows as, and what it is, unless it is empty.
fn typed(data: &Data) -> Option<(String, Value)> {
    let time =
        |minutes: i32| (format!("{:02}:{:02}", minutes / 60, minutes % 60), Value::Time(minutes));
    let text = || data.to_string().replace("\r\n", "\n");
    let typed = match data {
        Data::Empty => return None,
        &Data::Int(number) => Some((text(), Value::Number(number as f64))),
        &Data::Float(number) => Some((text(), Value::Number(number))),
        Data::DateTime(at) if at.is_duration() || at.as_f64() < 1.0 => {
            Some(time((at.as_f64() * 1440.0 + 0.001).max(0.0) as i32))
        }
        Data::DateTime(at) => {
            let (year, month, day, hour, minute, ..) = at.to_ymd_hms_milli();
            let at = DateTime::new(year as _, month as _, day as _, hour as _, minute as _, 0, 0);
            at.ok().map(|at| {
                let format = if at.time() == Time::MIN { "%F" } else { "%F %R" };
                (at.strftime(format).to_string(), Value::Date(at))
            })
        }
        Data::DateTimeIso(iso) => iso.parse().ok().map(|at| (text(), Value::Date(at))),
        // OpenDocument writes a time of day as a duration.
        Data::DurationIso(iso) => iso
            .parse()
            .ok()
            .map(|it: jiff::SignedDuration| time(it.as_mins().unsigned_abs() as i32)),
        _ => None,
    };
    Some(typed.unwrap_or_else(|| (text(), Value::Text)))
}

fn damaged(cause: impl ToString) -> TableError {
    Refusal::DamagedWorkbook(printable(&cause.to_string())).into()
}
