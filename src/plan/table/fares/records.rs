//! Stores the rows that the kept fares came from, packed into one buffer.
//!
//! Each row is a *record*, which is identified by the offset at which it starts. Its parts are:
//!
//! | bytes        | content                                                           |
//! |--------------|-------------------------------------------------------------------|
//! | 8            | the row's number in the low 48 bits, and its fare index above     |
//! | 4            | the capacity, which is the number of bytes reserved for the cells |
//! | the capacity | each cell followed by [`CELL_END`], and then [`ROW_END`]          |
//!
//! The *fare index* says which of the table's columns of fares has the fare that was kept.

use crate::Error;
use crate::memory::Grow;
use crate::plan::table::rows::Row;

/// The byte that ends a cell. It never occurs in UTF-8.
const CELL_END: u8 = 0xff;
/// The byte that ends a row. It never occurs in UTF-8.
const ROW_END: u8 = 0xfe;

/// The number of bits in a record's first word that hold the row's number.
const ROW_NUMBER_BITS: u32 = 48;
const ROW_NUMBER_MASK: u64 = (1 << ROW_NUMBER_BITS) - 1;

/// The offset of the capacity within a record.
const CAPACITY_OFFSET: usize = size_of::<u64>();
/// The offset of the first cell within a record.
const CELLS_OFFSET: usize = CAPACITY_OFFSET + size_of::<u32>();

/// The records of one file. A method that takes a `record` assumes that it came from this value.
#[derive(Clone, Debug, Default)]
pub(crate) struct Records {
    bytes: Vec<u8>,
    /// The record that was appended last.
    last_record: Option<usize>,
}

// The methods in this block write records, and fail only if memory runs out.
impl Records {
    /// Appends `row`, and returns its record.
    pub(super) fn push(&mut self, row: &Row, fare_index: usize) -> Result<usize, Error> {
        self.push_with_capacity(row, fare_index, packed_length(row))
    }

    /// Returns the last record if that is `row`, and otherwise appends the row. In this way all the
    /// fares in one row of a matrix share a record.
    pub(super) fn reuse_or_push(&mut self, row: &Row) -> Result<usize, Error> {
        if let Some(record) = self.last_record
            && self.row_number(record) == row.number
        {
            return Ok(record);
        }
        self.push(row, 0)
    }

    /// Overwrites `record` with `row` if the row fits, and otherwise appends the row. Returns the
    /// row's record.
    pub(super) fn replace(
        &mut self,
        record: usize,
        row: &Row,
        fare_index: usize,
    ) -> Result<usize, Error> {
        let length: usize = packed_length(row);
        if length > self.capacity(record) {
            // The old record is wasted. Doubling the capacity bounds that waste, so that a run of
            // ever cheaper and longer rows cannot fill the memory.
            return self.push_with_capacity(row, fare_index, 2 * length);
        }
        self.write(record, row, fare_index);
        Ok(record)
    }

    /// Appends `row` with `capacity` bytes for its cells, and returns its record.
    fn push_with_capacity(
        &mut self,
        row: &Row,
        fare_index: usize,
        capacity: usize,
    ) -> Result<usize, Error> {
        let record: usize = self.bytes.len();
        self.bytes.make_room(CELLS_OFFSET + capacity)?;
        self.bytes.resize(record + CELLS_OFFSET + capacity, ROW_END);
        let capacity_bytes = (capacity as u32).to_le_bytes();
        self.bytes[record + CAPACITY_OFFSET..record + CELLS_OFFSET]
            .copy_from_slice(&capacity_bytes);
        self.write(record, row, fare_index);
        self.last_record = Some(record);
        Ok(record)
    }

    /// Writes `row` into `record`, whose capacity must be large enough.
    fn write(&mut self, record: usize, row: &Row, fare_index: usize) {
        let first_word: u64 = row.number | ((fare_index as u64) << ROW_NUMBER_BITS);
        self.bytes[record..record + CAPACITY_OFFSET].copy_from_slice(&first_word.to_le_bytes());

        let mut unwritten: &mut [u8] = &mut self.bytes[record + CELLS_OFFSET..];
        for cell in row.cells() {
            let (target, rest) = unwritten.split_at_mut(cell.len() + 1);
            target[..cell.len()].copy_from_slice(cell.as_bytes());
            target[cell.len()] = CELL_END;
            unwritten = rest;
        }
        unwritten[0] = ROW_END;
    }
}

// The methods in this block read records.
impl Records {
    /// Returns the number, from 1, of the row in `record`.
    pub(crate) fn row_number(&self, record: usize) -> u64 {
        self.first_word(record) & ROW_NUMBER_MASK
    }

    /// Returns the position of the kept fare's column among the table's columns of fares.
    pub(crate) fn fare_index(&self, record: usize) -> usize {
        (self.first_word(record) >> ROW_NUMBER_BITS) as usize
    }

    /// Returns the cells of the row in `record`.
    pub(crate) fn cells(&self, record: usize) -> impl Iterator<Item = &str> {
        let bytes: &[u8] = &self.bytes[record + CELLS_OFFSET..];
        let pieces = bytes.split_inclusive(|&byte| byte == CELL_END || byte == ROW_END);
        // The first piece that does not end in `CELL_END` is the end of the row.
        pieces.map_while(|piece| {
            let cell: &[u8] = piece.strip_suffix(&[CELL_END])?;
            str::from_utf8(cell).ok()
        })
    }

    fn first_word(&self, record: usize) -> u64 {
        u64::from_le_bytes(self.bytes_at(record))
    }

    fn capacity(&self, record: usize) -> usize {
        u32::from_le_bytes(self.bytes_at(record + CAPACITY_OFFSET)) as usize
    }

    /// Returns the `N` bytes from `start` on.
    fn bytes_at<const N: usize>(&self, start: usize) -> [u8; N] {
        std::array::from_fn(|offset| self.bytes[start + offset])
    }
}

/// Returns the number of bytes that the cells of `row` take, with the bytes that end them.
fn packed_length(row: &Row) -> usize {
    let cell_bytes: usize = row.cells().map(|cell| cell.len() + 1).sum();
    cell_bytes + 1
}
