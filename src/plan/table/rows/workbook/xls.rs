//! The sheets of an xls file. `calamine` gives their values, but not their number formats.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use calamine::{Reader, Xls, XlsError, XlsOptions};

use super::cell::{currency_of, typed};
use super::damaged;
use super::sheet::{At, Sheet};
use crate::memory;
use crate::plan::table::cell::CurrencySign;
use crate::plan::table::{Limit, Refusal, TableError};

/// `calamine` takes 64 bytes for each cell of the rectangle around a sheet's values. It may have
/// this many, and one for each two bytes of the file.
const SPARE_CELLS: usize = 700_000;

// The kinds of record.
const FORMULA: u16 = 0x0006;
const END: u16 = 0x000a;
const SHEET: u16 = 0x0085;
const NUMBERS: u16 = 0x00bd;
const STYLE: u16 = 0x00e0;
const NUMBER: u16 = 0x0203;
const SHORT_NUMBER: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
const START: u16 = 0x0809;

pub(super) struct Xls97 {
    pub(super) values: Xls<Cursor<Vec<u8>>>,
    stream: Vec<u8>,
    /// Where each sheet starts in the stream, and the currency of each style.
    starts: Vec<usize>,
    marks: Vec<Option<CurrencySign>>,
}

impl Xls97 {
    pub(super) fn open(bytes: Vec<u8>) -> Result<Self, TableError> {
        let mut options = XlsOptions::default();
        options.max_cells = SPARE_CELLS + bytes.len() / 2;
        memory::check_room(bytes.len().saturating_mul(48))?;
        let stream = stream(&bytes).unwrap_or_default();
        let values =
            Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
                XlsError::CellLimitExceeded { .. } => Refusal::OverLimit(Limit::EmptyCells).into(),
                error => damaged(error),
            })?;
        let (mut starts, mut marks, mut formats) = (Vec::new(), Vec::new(), HashMap::new());
        for (kind, data) in records(&stream) {
            match kind {
                FORMAT => _ = formats.insert(word(data, 0), currency_of(&format_code(data))),
                STYLE => marks.push(formats.get(&word(data, 2)).copied().flatten()),
                SHEET => starts.push(usize::from(word(data, 0)) | usize::from(word(data, 2)) << 16),
                _ => {}
            }
        }
        Ok(Xls97 { values, stream, starts, marks })
    }

    pub(super) fn sheet(&mut self, index: usize, name: &str) -> Result<Sheet, TableError> {
        let (mut marks, mut formulas) = (HashMap::<At, CurrencySign>::new(), Vec::<At>::new());
        let own = self.starts.get(index).and_then(|&start| self.stream.get(start..));
        for (kind, data) in records(own.unwrap_or_default()) {
            let (row, first) = (u32::from(word(data, 0)), u32::from(word(data, 2)));
            let count = match kind {
                NUMBER | SHORT_NUMBER | FORMULA => 1,
                NUMBERS => data.len().saturating_sub(6) / 6,
                _ => 0,
            };
            let mark = |nth: usize| *self.marks.get(usize::from(word(data, 4 + 6 * nth)))?;
            marks
                .extend((0..count).filter_map(|nth| Some(((row, first + nth as u32), mark(nth)?))));
            formulas.extend((kind == FORMULA).then_some((row, first)));
        }

        let (mut sheet, range) =
            (Sheet::default(), self.values.worksheet_range(name).map_err(damaged)?);
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            let at = (top + row as u32, left + column as u32);
            typed(data, marks.get(&at).copied())
                .map_or(Ok(()), |shown| sheet.add(at, at, shown))?;
        }
        // A program that cannot work formulas out saves each as empty text.
        if formulas.iter().all(|&at| range.get_value(at).is_none_or(|it| it.to_string().is_empty()))
        {
            sheet.mark_unworked(&formulas);
        }
        for range in self.values.merge_cells_by_sheet_name(name).map_err(damaged)? {
            sheet.merge(range.start, range.end)?;
        }
        Ok(sheet)
    }
}

fn stream(bytes: &[u8]) -> Option<Vec<u8>> {
    let (mut file, mut stream) = (cfb::CompoundFile::open(Cursor::new(bytes)).ok()?, Vec::new());
    file.open_stream("/Workbook").ok()?.take(bytes.len() as u64).read_to_end(&mut stream).ok()?;
    Some(stream)
}

/// Each record's kind and data, up to the end of the part that `stream` starts with.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth: usize = 0;
    std::iter::from_fn(move || {
        let (kind, data);
        (kind, (data, stream)) =
            (word(stream, 0), stream.get(4..)?.split_at_checked(word(stream, 2).into())?);
        // A chart is a part within its sheet's.
        depth = (depth + usize::from(kind == START)).checked_sub(usize::from(kind == END))?;
        (depth > 0).then_some(if depth == 1 { (kind, data) } else { (START, data) })
    })
}

/// The two bytes at `at`, or 0.
fn word(data: &[u8], at: usize) -> u16 {
    data.get(at..at + 2).map_or(0, |pair| u16::from_le_bytes([pair[0], pair[1]]))
}

fn format_code(data: &[u8]) -> String {
    match data.get(4..).and_then(<[u8]>::split_first) {
        Some((flags, text)) if flags & 1 == 1 => encoding_rs::UTF_16LE.decode(text).0.into(),
        Some((_, text)) => text.iter().map(|&byte| char::from(byte)).collect(),
        None => String::new(),
    }
}
