//! Finds the sheet of a workbook that holds fares, and writes it out as text.

use std::fmt::Write;
use std::io::{self, Cursor, Read};
use std::panic::{self, AssertUnwindSafe};

use calamine::{Data, Ods, Reader, Sheets, Xls, Xlsx};
use zip::ZipArchive;

use super::Source;
use crate::format::fares::layout::Layout;
use crate::format::fares::places::key;
use crate::format::fares::{Limit, Note, Options, Refusal, TableError};
use crate::format::printable;
use crate::limits::MAX_WORKBOOK_BYTES;
use crate::memory;

/// About how many bytes `calamine` needs for each that it holds whole.
const ROOM_PER_BYTE: u64 = 4;

type Found<'a> = Result<(Source<'a>, Layout), TableError>;
type Book<'a> = Sheets<Cursor<&'a [u8]>>;

pub(super) fn open<'a>(input: impl Read, options: &Options) -> Found<'a> {
    let mut bytes: Vec<u8> = Vec::new();
    input.take(MAX_WORKBOOK_BYTES + 1).read_to_end(&mut bytes)?;
    within_limit(bytes.len() as u64)?;
    // `calamine` trusts some of the offsets in a file.
    let found = panic::catch_unwind(AssertUnwindSafe(|| find_sheet(&mut book(&bytes)?, options)));
    found.unwrap_or_else(|_| Err(damaged("its parts do not fit together")))
}

fn book(bytes: &[u8]) -> Result<Book<'_>, TableError> {
    let file = Cursor::new(bytes);
    if !bytes.starts_with(b"PK") {
        memory::check_room(bytes.len().saturating_mul(4 * ROOM_PER_BYTE as usize))?;
        return Xls::new(file).map(Sheets::Xls).map_err(damaged);
    }
    let mut archive = ZipArchive::new(file.clone()).map_err(damaged)?;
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
        Ods::new(file).map(Sheets::Ods).map_err(damaged)
    } else if archive.index_for_name("[Content_Types].xml").is_some() {
        Xlsx::new(file).map(Sheets::Xlsx).map_err(damaged)
    } else {
        Err(Refusal::Archive.into())
    }
}

fn find_sheet<'a>(book: &mut Book<'_>, options: &Options) -> Found<'a> {
    let sheets: Vec<String> = book.sheet_names();
    let mut try_sheet = |name: &String| {
        let mut source = Source::of(text_of(book, name)?, Some(name.clone()));
        let mut layout = Layout::detect(&mut source, options);
        if let (Ok(layout), None, 2..) = (&mut layout, &options.sheet, sheets.len()) {
            layout.notes.insert(0, Note::Sheet(name.clone()));
        }
        Ok::<_, TableError>(layout.map(|layout| (source, layout)))
    };
    if let Some(wanted) = &options.sheet {
        let by_number = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        return match sheets.iter().find(|name| key(name) == key(wanted)).or_else(by_number) {
            Some(name) => try_sheet(name)?,
            None => Err(Refusal::NoSuchSheet { name: wanted.clone(), sheets }.into()),
        };
    }
    // A sheet that surely holds fares comes before one that only might, and that before the rest.
    let mut best: Option<(u8, Found<'a>)> = None;
    for name in &sheets {
        let found = try_sheet(name)?;
        let likelihood = match &found {
            Ok((_, layout)) if !layout.is_guess => return found,
            Err(TableError::Refused(refusal)) if refusal.is_about_fares() => 3,
            Ok(_) => 2,
            Err(_) => u8::from(sheets.len() == 1),
        };
        if best.as_ref().map_or(0, |(best, _)| *best) < likelihood {
            best = Some((likelihood, found));
        }
    }
    best.map_or_else(|| Err(Refusal::NoSheetOfFares { sheets }.into()), |(_, found)| found)
}

/// The sheet as CSV, with a line for every row so that their numbers hold.
fn text_of(book: &mut Book<'_>, name: &str) -> Result<String, TableError> {
    let mut sheet = Sheet::default();
    if let Sheets::Xlsx(book) = book {
        // Cell by cell, so that two in far corners do not take the room of all those between.
        let mut cells = match book.worksheet_cells_reader(name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(sheet.text),
            cells => cells.map_err(damaged)?,
        };
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            sheet.add(cell.get_position(), &cell.get_value().clone().into())?;
        }
    } else {
        let range = book.worksheet_range(name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            sheet.add((top + row as u32, left + column as u32), value)?;
        }
    }
    Ok(sheet.text)
}

#[derive(Default)]
struct Sheet {
    text: String,
    /// The row and column of the last cell, if there has been one.
    last: Option<(u32, u32)>,
}

impl Sheet {
    fn add(&mut self, (row, column): (u32, u32), value: &Data) -> Result<(), TableError> {
        if *value == Data::Empty {
            return Ok(());
        }
        if self.last >= Some((row, column)) {
            return Err(damaged("its cells are out of order"));
        }
        let (last_row, last_column) = self.last.replace((row, column)).unwrap_or_default();
        let commas = if row > last_row { column } else { column - last_column } as usize;
        let (newlines, cell) = ((row - last_row) as usize, cell_text(value));
        let length = newlines + commas + 2 * cell.len() + 2;
        within_limit((self.text.len() + length) as u64)?;
        self.text.try_reserve(length).map_err(|_| memory::refused::<u8>(self.text.len()))?;
        self.text
            .extend(std::iter::repeat_n('\n', newlines).chain(std::iter::repeat_n(',', commas)));
        let _ = write!(self.text, "\"{}\"", cell.replace('"', "\"\"").replace("\r\n", "\n"));
        Ok(())
    }
}

fn cell_text(value: &Data) -> String {
    match value {
        Data::DateTime(moment) if moment.is_duration() || moment.as_f64() < 1.0 => {
            clock((moment.as_f64() * 1440.0 + 0.001) as u64)
        }
        Data::DateTime(moment) => {
            let (year, month, day, hour, minute, ..) = moment.to_ymd_hms_milli();
            match (hour, minute) {
                (0, 0) => format!("{year}-{month:02}-{day:02}"),
                _ => format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}"),
            }
        }
        // OpenDocument writes a time of day as a duration.
        Data::DurationIso(text) => match text.parse::<jiff::SignedDuration>() {
            Ok(duration) => clock(duration.as_mins().unsigned_abs()),
            Err(_) => text.clone(),
        },
        other => other.to_string(),
    }
}

fn clock(minutes: u64) -> String {
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

fn within_limit(bytes: u64) -> Result<(), TableError> {
    if bytes > MAX_WORKBOOK_BYTES {
        Err(Refusal::OverLimit(Limit::Workbook).into())
    } else {
        Ok(())
    }
}

fn damaged(cause: impl ToString) -> TableError {
    Refusal::DamagedWorkbook(printable(&cause.to_string())).into()
}
