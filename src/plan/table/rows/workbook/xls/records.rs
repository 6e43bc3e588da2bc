//! Reads the binary records (BIFF8) of an xls file.
//!
//! An xls file is a compound file whose `Workbook` stream is a sequence of records. The records
//! form *substreams*, each from a BOF record to an EOF record: first one for the whole workbook,
//! and then one for each sheet. Record types have the names that Microsoft's specification, MS-XLS,
//! gives them. Offsets are in bytes from the start of a record's data.

use std::io::{Cursor, Read};
use std::ops::RangeInclusive;

use super::super::position::Position;
use crate::plan::table::Refusal;

/// The type of record that holds a cell with a formula.
pub(super) const FORMULA: u16 = 0x0006;
/// The type of record that ends a substream.
const EOF: u16 = 0x000a;
/// The type of record that says that the workbook has a password.
pub(super) const FILE_PASS: u16 = 0x002f;
/// The type of record that says where a sheet's substream starts.
pub(super) const BOUND_SHEET: u16 = 0x0085;
/// The type of record that holds several adjacent cells with short numbers.
const MUL_RK: u16 = 0x00bd;
/// The type of record that defines a cell style.
pub(super) const XF: u16 = 0x00e0;
/// The type of record that holds a cell with a floating-point number.
const NUMBER: u16 = 0x0203;
/// The type of record that describes a row.
pub(super) const ROW: u16 = 0x0208;
/// The type of record that holds a cell with a short number.
const RK: u16 = 0x027e;
/// The type of record that defines a number format.
pub(super) const FORMAT: u16 = 0x041e;
/// The type of record that starts a substream.
const BOF: u16 = 0x0809;

// A record's header holds its type, and then the length of its data.
const HEADER_TYPE_OFFSET: usize = 0;
const HEADER_LENGTH_OFFSET: usize = 2;
const HEADER_BYTES: usize = 4;

// The record of a cell starts with its row, its column and the index of its style.
const CELL_ROW_OFFSET: usize = 0;
const CELL_COLUMN_OFFSET: usize = 2;
const CELL_STYLE_OFFSET: usize = 4;

/// The size of each cell in a `MUL_RK` record: the index of a style, and a short number.
const MUL_RK_CELL_BYTES: usize = 6;
/// The size of the other fields of a `MUL_RK` record: its row, and its first and last columns.
const MUL_RK_FIXED_BYTES: usize = 6;

// A `FORMULA` record holds the length of its tokens, and then the tokens in postfix order.
const FORMULA_LENGTH_OFFSET: usize = 20;
const FORMULA_TOKENS_OFFSET: usize = 22;
/// The tokens that add, subtract, multiply, divide and raise to a power.
const ARITHMETIC_TOKENS: RangeInclusive<u8> = 0x03..=0x07;

const ROW_INDEX_OFFSET: usize = 0;
const ROW_FLAGS_OFFSET: usize = 12;
const ROW_IS_HIDDEN_FLAG: u16 = 0x20;

const FORMAT_ID_OFFSET: usize = 0;
/// The offset of the code in a `FORMAT` record. The code is a byte of flags, and then characters.
const FORMAT_CODE_OFFSET: usize = 4;
/// The flag that says that a string is in UTF-16, and not in one byte for each character.
const STRING_IS_UTF_16_FLAG: u8 = 0x01;

const XF_FORMAT_ID_OFFSET: usize = 2;

// A `BOUND_SHEET` record starts with a 32-bit offset into the stream, which is read in halves.
const SHEET_START_LOW_OFFSET: usize = 0;
const SHEET_START_HIGH_OFFSET: usize = 2;

/// Returns the stream of records in the xls `file`. The stream is empty if the file is damaged, or
/// is in a format older than BIFF8.
///
/// # Errors
///
/// Fails if the file is an xlsx file with a password, which is kept in the same kind of container.
pub(super) fn workbook_stream(file: &[u8]) -> Result<Vec<u8>, Refusal> {
    let Ok(mut container) = cfb::CompoundFile::open(Cursor::new(file)) else {
        return Ok(Vec::new());
    };
    if container.exists("/EncryptedPackage") {
        return Err(Refusal::Password);
    }
    let Ok(reader) = container.open_stream("/Workbook") else {
        return Ok(Vec::new());
    };
    let mut stream: Vec<u8> = Vec::new();
    match reader.take(file.len() as u64).read_to_end(&mut stream) {
        Ok(_) => Ok(stream),
        Err(_) => Ok(Vec::new()),
    }
}

/// An iterator over the records of one substream, which stops early at a truncated record.
///
/// A chart is a substream within that of its sheet. The records of such a substream are skipped.
pub(super) struct Records<'a> {
    unread: &'a [u8],
    /// The number of substreams that have started and not yet ended.
    depth: usize,
}

impl<'a> Records<'a> {
    /// Returns the records of the substream that `stream` starts with.
    pub(super) fn new(stream: &'a [u8]) -> Self {
        Records { unread: stream, depth: 0 }
    }

    /// Reads the next record, whichever substream it is in.
    fn read_record(&mut self) -> Option<Record<'a>> {
        let (header, after_header) = self.unread.split_at_checked(HEADER_BYTES)?;
        let length = usize::from(read_u16(header, HEADER_LENGTH_OFFSET));
        let (data, after_data) = after_header.split_at_checked(length)?;
        self.unread = after_data;
        Some(Record { kind: read_u16(header, HEADER_TYPE_OFFSET), data })
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Record<'a>;

    fn next(&mut self) -> Option<Record<'a>> {
        loop {
            let record = self.read_record()?;
            match record.kind {
                BOF => self.depth += 1,
                EOF => self.depth = self.depth.checked_sub(1)?,
                _ => {}
            }
            match self.depth {
                0 => return None,
                1 => return Some(record),
                _ => continue,
            }
        }
    }
}

/// One record. Each method assumes the types of record that it names, and reads a field that lies
/// past the end of the data as 0.
pub(super) struct Record<'a> {
    /// The record's type, such as [`FORMULA`].
    pub(super) kind: u16,
    data: &'a [u8],
}

impl Record<'_> {
    /// Returns how many cells that may hold a number are in this record, which may be of any type.
    pub(super) fn numeric_cell_count(&self) -> usize {
        match self.kind {
            NUMBER | RK | FORMULA => 1,
            MUL_RK => self.data.len().saturating_sub(MUL_RK_FIXED_BYTES) / MUL_RK_CELL_BYTES,
            _ => 0,
        }
    }

    /// Returns the position of the cell at `index` in a record that holds cells.
    pub(super) fn cell_position(&self, index: usize) -> Position {
        let row = u32::from(read_u16(self.data, CELL_ROW_OFFSET));
        let first_column = u32::from(read_u16(self.data, CELL_COLUMN_OFFSET));
        Position { row, column: first_column + index as u32 }
    }

    /// Returns the style of the cell at `index` in a record that holds cells. A style is an index
    /// among the workbook's [`XF`] records.
    pub(super) fn cell_style(&self, index: usize) -> usize {
        usize::from(read_u16(self.data, CELL_STYLE_OFFSET + MUL_RK_CELL_BYTES * index))
    }

    /// Returns whether the last operation of a [`FORMULA`] is arithmetic, as it is in `=A1*2`.
    pub(super) fn is_arithmetic_formula(&self) -> bool {
        let length = usize::from(read_u16(self.data, FORMULA_LENGTH_OFFSET));
        let last_token = self.data.get(FORMULA_TOKENS_OFFSET + length - 1);
        last_token.is_some_and(|token| ARITHMETIC_TOKENS.contains(token))
    }

    /// Returns the row, counted from 0, that a [`ROW`] record describes.
    pub(super) fn row_index(&self) -> u32 {
        u32::from(read_u16(self.data, ROW_INDEX_OFFSET))
    }

    /// Returns whether a [`ROW`] record hides its row.
    pub(super) fn is_hidden_row(&self) -> bool {
        read_u16(self.data, ROW_FLAGS_OFFSET) & ROW_IS_HIDDEN_FLAG != 0
    }

    /// Returns the identifier of the number format that a [`FORMAT`] record defines.
    pub(super) fn format_id(&self) -> u16 {
        read_u16(self.data, FORMAT_ID_OFFSET)
    }

    /// Returns the code in a [`FORMAT`] record, such as `h:mm`.
    pub(super) fn format_code(&self) -> String {
        let Some([flags, characters @ ..]) = self.data.get(FORMAT_CODE_OFFSET..) else {
            return String::new();
        };
        if flags & STRING_IS_UTF_16_FLAG == 0 {
            return characters.iter().map(|&byte| char::from(byte)).collect();
        }
        let (code, _encoding, _had_errors) = encoding_rs::UTF_16LE.decode(characters);
        code.into_owned()
    }

    /// Returns the identifier of the number format that the style in an [`XF`] record uses.
    pub(super) fn style_format_id(&self) -> u16 {
        read_u16(self.data, XF_FORMAT_ID_OFFSET)
    }

    /// Returns the offset in the stream at which the sheet of a [`BOUND_SHEET`] record starts.
    pub(super) fn sheet_start(&self) -> usize {
        let low = usize::from(read_u16(self.data, SHEET_START_LOW_OFFSET));
        let high = usize::from(read_u16(self.data, SHEET_START_HIGH_OFFSET));
        high << 16 | low
    }
}

/// Returns the little-endian number at `offset`, or 0 if `bytes` is too short.
fn read_u16(bytes: &[u8], offset: usize) -> u16 {
    match bytes.get(offset..offset + 2) {
        Some(&[low, high]) => u16::from_le_bytes([low, high]),
        _ => 0,
    }
}
