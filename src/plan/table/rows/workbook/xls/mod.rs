//! The sheets of an xls file. `calamine` gives their values, but not their number formats.

use std::collections::HashMap;
use std::io::{Cursor, Read};
use std::ops::RangeInclusive;

use calamine::{Reader, Xls, XlsError, XlsOptions};

use super::cell::{EPOCH_1900, EPOCH_1904, typed};
use super::number_format::NumberFormat;
use super::sheet::{At, Sheet};
use super::xml::damaged;
use crate::memory;
use crate::plan::table::{Limit, Refusal, TableError};

/// `calamine` takes 64 bytes for each cell of the rectangle around a sheet's values. It may have
/// this many, and one for each two bytes of the file.
const SPARE_CELLS: usize = 700_000;

// The kinds of record.
const FORMULA: u16 = 0x0006;
const END: u16 = 0x000a;
const PASSWORD: u16 = 0x002f;
const SHEET: u16 = 0x0085;
const NUMBERS: u16 = 0x00bd;
const STYLE: u16 = 0x00e0;
const NUMBER: u16 = 0x0203;
const ROW: u16 = 0x0208;
const SHORT_NUMBER: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
const START: u16 = 0x0809;

/// The built-in formats that show only a time.
const CLOCK_FORMATS: [u16; 6] = [18, 19, 20, 21, 45, 47];
/// The last tokens of a formula that adds, subtracts, multiplies, divides or raises to a power.
const ARITHMETIC: RangeInclusive<u8> = 0x03..=0x07;

pub(super) struct Xls97 {
    pub(super) values: Xls<Cursor<Vec<u8>>>,
    stream: Vec<u8>,
    /// Where each sheet starts in the stream, and the number format of each style.
    starts: Vec<usize>,
    formats: Vec<NumberFormat>,
}

impl Xls97 {
    pub(super) fn open(bytes: Vec<u8>) -> Result<Self, TableError> {
        let mut options = XlsOptions::default();
        options.max_cells = SPARE_CELLS + bytes.len() / 2;
        memory::check_room(bytes.len().saturating_mul(48))?;
        let stream = stream(&bytes)?;
        if records(&stream).any(|(kind, _)| kind == PASSWORD) {
            return Err(Refusal::Password.into());
        }
        let values =
            Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
                XlsError::CellLimitExceeded { .. } => Refusal::OverLimit(Limit::EmptyCells).into(),
                XlsError::Password => Refusal::Password.into(),
                error => damaged(error),
            })?;
        let clock = NumberFormat { is_clock: true, ..NumberFormat::default() };
        let mut by_number = HashMap::from(CLOCK_FORMATS.map(|number| (number, clock)));
        let (mut starts, mut formats) = (Vec::new(), Vec::new());
        for (kind, data) in records(&stream) {
            match kind {
                FORMAT => _ = by_number.insert(word(data, 0), NumberFormat::of(&format_code(data))),
                STYLE => formats.push(by_number.get(&word(data, 2)).copied().unwrap_or_default()),
                SHEET => starts.push(usize::from(word(data, 0)) | usize::from(word(data, 2)) << 16),
                _ => {}
            }
        }
        Ok(Xls97 { values, stream, starts, formats })
    }

    pub(super) fn sheet(&mut self, index: usize, name: &str) -> Result<Sheet, TableError> {
        let (mut formats, mut formulas) = (HashMap::<At, NumberFormat>::new(), Vec::<At>::new());
        let (mut sheet, mut has_arithmetic) = (Sheet::default(), false);
        let own = self.starts.get(index).and_then(|&start| self.stream.get(start..));
        for (kind, data) in records(own.unwrap_or_default()) {
            let (row, first) = (u32::from(word(data, 0)), u32::from(word(data, 2)));
            let count = match kind {
                NUMBER | SHORT_NUMBER | FORMULA => 1,
                NUMBERS => data.len().saturating_sub(6) / 6,
                _ => 0,
            };
            let format =
                |nth: usize| self.formats.get(usize::from(word(data, 4 + 6 * nth))).copied();
            let format = |nth: usize| format(nth).filter(|it| it.is_clock || it.currency.is_some());
            formats.extend(
                (0..count).filter_map(|nth| Some(((row, first + nth as u32), format(nth)?))),
            );
            if kind == FORMULA {
                formulas.push((row, first));
                has_arithmetic |= data
                    .get(21 + usize::from(word(data, 20)))
                    .is_some_and(|it| ARITHMETIC.contains(it));
            } else if kind == ROW && word(data, 12) & 0x20 != 0 {
                sheet.hide(row, row)?;
            }
        }

        let range = self.values.worksheet_range(name).map_err(damaged)?;
        let epoch = if self.values.has_1904_epoch() { EPOCH_1904 } else { EPOCH_1900 };
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            let at = (top + row as u32, left + column as u32);
            let shown = typed(data, formats.get(&at).copied().unwrap_or_default(), epoch);
            shown.map_or(Ok(()), |shown| sheet.add(at, at, shown))?;
        }
        // A program that cannot work formulas out saves each as empty text. Among numbers, and unless
        // it does arithmetic, that is a true result.
        if formulas.iter().all(|&at| range.get_value(at).is_none_or(|it| it.to_string().is_empty()))
        {
            let numeric = sheet.numeric_columns();
            formulas.retain(|at| has_arithmetic || !numeric.contains(&at.1));
            sheet.mark_unworked(&formulas);
        }
        for range in self.values.merge_cells_by_sheet_name(name).map_err(damaged)? {
            sheet.merge(range.start, range.end)?;
        }
        Ok(sheet)
    }
}

/// The records of the workbook, or none if it is too old or is damaged. An xlsx file with a password
/// is kept in the same kind of container.
fn stream(bytes: &[u8]) -> Result<Vec<u8>, Refusal> {
    let (Ok(mut file), mut stream) = (cfb::CompoundFile::open(Cursor::new(bytes)), Vec::new())
    else {
        return Ok(Vec::new());
    };
    if file.exists("/EncryptedPackage") {
        return Err(Refusal::Password);
    }
    let read = file
        .open_stream("/Workbook")
        .and_then(|it| it.take(bytes.len() as u64).read_to_end(&mut stream));
    Ok(read.map_or(Vec::new(), |_| stream))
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
