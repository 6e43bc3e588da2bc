//! The rows that the kept fares came from, packed.

use crate::Error;
use crate::memory::Grow;
use crate::plan::table::rows::Row;

/// Rows, one after another. Each has its number, the index of the fare that counts, the bytes set
/// aside for its cells, and its cells.
#[derive(Clone, Debug, Default)]
pub(crate) struct Records {
    bytes: Vec<u8>,
    /// Where the last row starts.
    last: Option<usize>,
}

/// Bytes that UTF-8 never has, which end a cell and a row.
const CELL_END: u8 = 0xff;
const ROW_END: u8 = 0xfe;
/// The bits of a row's number. Those above them say which fare.
const NUMBER_BITS: u32 = 48;
const NUMBER_BYTES: usize = size_of::<u64>();
const PREFIX_BYTES: usize = NUMBER_BYTES + size_of::<u32>();

impl Records {
    fn length(row: &Row) -> usize {
        row.cells().map(|cell| cell.len() + 1).sum::<usize>() + 1
    }

    /// Adds `row`, with `growth` times the room that it needs.
    pub(super) fn push(
        &mut self,
        row: &Row,
        fare_index: usize,
        growth: usize,
    ) -> Result<usize, Error> {
        let (record, room) = (self.bytes.len(), growth * Self::length(row));
        self.bytes.make_room(PREFIX_BYTES + room)?;
        self.bytes.resize(record + PREFIX_BYTES + room, ROW_END);
        self.bytes[record + NUMBER_BYTES..record + PREFIX_BYTES]
            .copy_from_slice(&(room as u32).to_le_bytes());
        self.write(record, row, fare_index);
        Ok(*self.last.insert(record))
    }

    pub(super) fn shared(&mut self, row: &Row) -> Result<usize, Error> {
        self.last
            .filter(|&last| self.row_number(last) == row.number)
            .map_or_else(|| self.push(row, 0, 1), Ok)
    }

    /// Puts `row` in place of `record`. One that outgrows its room gets twice as much, so that
    /// ever cheaper rows cannot fill the memory.
    pub(super) fn replace(
        &mut self,
        record: usize,
        row: &Row,
        fare_index: usize,
    ) -> Result<usize, Error> {
        let room =
            u32::from_le_bytes(std::array::from_fn(|at| self.bytes[record + NUMBER_BYTES + at]));
        if Self::length(row) > room as usize {
            return self.push(row, fare_index, 2);
        }
        self.write(record, row, fare_index);
        Ok(record)
    }

    fn write(&mut self, record: usize, row: &Row, fare_index: usize) {
        self.bytes[record..][..NUMBER_BYTES]
            .copy_from_slice(&(row.number | (fare_index as u64) << NUMBER_BITS).to_le_bytes());
        let mut rest = &mut self.bytes[record + PREFIX_BYTES..];
        for cell in row.cells() {
            let written;
            (written, rest) = rest.split_at_mut(cell.len() + 1);
            written[..cell.len()].copy_from_slice(cell.as_bytes());
            written[cell.len()] = CELL_END;
        }
        rest[0] = ROW_END;
    }

    pub(crate) fn row_number(&self, record: usize) -> u64 {
        self.prefix(record) & ((1 << NUMBER_BITS) - 1)
    }

    /// Which of the table's columns of fares has the one that counts.
    pub(crate) fn fare_index(&self, record: usize) -> usize {
        (self.prefix(record) >> NUMBER_BITS) as usize
    }

    fn prefix(&self, record: usize) -> u64 {
        u64::from_le_bytes(std::array::from_fn(|at| self.bytes[record + at]))
    }

    pub(crate) fn cells(&self, record: usize) -> impl Iterator<Item = &str> {
        let cells = self.bytes[record + PREFIX_BYTES..].split_inclusive(|&byte| byte >= ROW_END);
        cells.map_while(|cell| str::from_utf8(cell.strip_suffix(&[CELL_END])?).ok())
    }
}
