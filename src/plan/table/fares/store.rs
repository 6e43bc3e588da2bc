//! The fares that are kept, and the rows that they came from.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use crate::Error;
use crate::limits::MAX_PAIRS;
use crate::memory::{self, Grow};
use crate::plan::table::rows::Row;
use crate::plan::table::{DateOrder, DecimalMark, Limit, Refusal, TableError};
use crate::plan::timetable::clock::Minute;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    All,
    Cheapest,
}

/// The ways of reading the table that a fare depends on. One that the table has not yet settled is
/// kept once for each.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Assumes {
    pub(crate) mark: Option<u8>,
    pub(crate) order: Option<u8>,
}

/// What makes two rows the same flight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    pub(crate) ends: [u32; 2],
    pub(crate) times: [Minute; 2],
    pub(crate) assumes: Assumes,
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) key: Key,
    pub(crate) billionths: u64,
    /// Where its row is in the [`Records`].
    pub(crate) record: usize,
}

pub(crate) struct Store {
    keep: Keep,
    entries: Vec<Entry>,
    /// The entry that the last row was for. Most tables have a pair's rows together.
    last: usize,
    /// The latest times of each pair. While each row's are later still, it repeats no other, and
    /// the index is not needed.
    latest: HashMap<[u32; 2], [Minute; 2]>,
    /// The places in `entries`, by key.
    index: HashTable<u32>,
    hasher: DefaultHashBuilder,
    records: Records,
    /// Whether one row has many fares, which then share its record.
    is_matrix: bool,
}

impl Store {
    pub(crate) fn new(keep: Keep, is_matrix: bool) -> Self {
        let (latest, index, hasher, records) = Default::default();
        Store { keep, entries: Vec::new(), last: 0, latest, index, hasher, records, is_matrix }
    }

    #[inline]
    pub(crate) fn add(&mut self, key: Key, billionths: u64, row: &Row) -> Result<(), TableError> {
        let is_last = self.entries.get(self.last).is_some_and(|last| last.key == key);
        let found = match self.keep {
            Keep::All => None,
            Keep::Cheapest if is_last => Some(self.last),
            Keep::Cheapest => self.find(key)?,
        };
        self.last = found.unwrap_or(self.entries.len());
        if self.last == MAX_PAIRS as usize {
            return Err(Refusal::OverLimit(Limit::Pairs).into());
        }
        let known = self.entries.get(self.last);
        let record = match known {
            Some(known) if known.billionths <= billionths => return Ok(()),
            _ if self.is_matrix => self.records.shared(row)?,
            Some(known) => self.records.replace(known.record, row)?,
            None => self.records.push(row, 1)?,
        };
        let entry = Entry { key, billionths, record };
        match found {
            Some(at) => self.entries[at] = entry,
            None => self.entries.try_push(entry)?,
        }
        Ok(())
    }

    /// Where `key` is among the entries, if it is.
    fn find(&mut self, key: Key) -> Result<Option<usize>, Error> {
        let Store { entries, latest, index, hasher, .. } = self;
        let refused = |count: usize| memory::refused::<Entry>(count);
        if index.is_empty() {
            latest.try_reserve(1).map_err(|_| refused(entries.len()))?;
            if latest.insert(key.ends, key.times).is_none_or(|before| before < key.times) {
                return Ok(None);
            }
            *latest = HashMap::new();
        }
        let hash = |key: &Key| {
            hasher.hash_one(bytemuck::cast::<_, u128>([key.ends, bytemuck::cast(key.times)]))
        };
        let rehash = |&at: &u32| hash(&entries[at as usize].key);
        if entries.len() > index.capacity() {
            // Filling a new index in order is quicker than moving the old one.
            *index = HashTable::new();
            index.try_reserve(2 * entries.len(), rehash).map_err(|_| refused(entries.len()))?;
        }
        (index.len() as u32..entries.len() as u32)
            .for_each(|at| _ = index.insert_unique(rehash(&at), at, rehash));
        Ok(index.find(hash(&key), |&at| entries[at as usize].key == key).map(|&at| at as usize))
    }

    /// The fares that hold for a table with this `mark` and this `order`.
    pub(crate) fn finish(self, mark: DecimalMark, order: DateOrder) -> (Vec<Entry>, Records) {
        let Store { mut entries, records, .. } = self;
        if entries.iter().all(|entry| entry.key.assumes == Assumes::default()) {
            return (entries, records);
        }
        entries.retain_mut(|entry| {
            let assumes = std::mem::take(&mut entry.key.assumes);
            assumes.mark.is_none_or(|it| it == mark as u8)
                && assumes.order.is_none_or(|it| it == order as u8)
        });
        if self.keep == Keep::Cheapest {
            entries.sort_unstable_by_key(|e| (e.key, e.billionths, records.number(e.record)));
            entries.dedup_by_key(|entry| entry.key);
        }
        (entries, records)
    }
}

/// Rows, one after another: each its number, the room for its cells, and its cells.
#[derive(Clone, Debug, Default)]
pub(crate) struct Records {
    bytes: Vec<u8>,
    /// Where the last is.
    last: Option<usize>,
}

/// Bytes that UTF-8 never has, which end a cell and a row.
const CELL_END: u8 = 0xff;
const ROW_END: u8 = 0xfe;
const NUMBER_BYTES: usize = size_of::<u64>();
const PREFIX_BYTES: usize = NUMBER_BYTES + size_of::<u32>();

impl Records {
    fn length(row: &Row) -> usize {
        row.cells().map(|cell| cell.len() + 1).sum::<usize>() + 1
    }

    /// Adds `row`, with `growth` times the room that it needs.
    fn push(&mut self, row: &Row, growth: usize) -> Result<usize, Error> {
        let (record, room) = (self.bytes.len(), growth * Self::length(row));
        self.bytes.make_room(PREFIX_BYTES + room)?;
        self.bytes.resize(record + PREFIX_BYTES + room, ROW_END);
        self.bytes[record + NUMBER_BYTES..record + PREFIX_BYTES]
            .copy_from_slice(&(room as u32).to_le_bytes());
        self.write(record, row);
        Ok(*self.last.insert(record))
    }

    fn shared(&mut self, row: &Row) -> Result<usize, Error> {
        self.last
            .filter(|&last| self.number(last) == row.number)
            .map_or_else(|| self.push(row, 1), Ok)
    }

    /// Puts `row` in place of `record`. One that outgrows its room gets twice as much, so that
    /// ever cheaper rows cannot fill the memory.
    fn replace(&mut self, record: usize, row: &Row) -> Result<usize, Error> {
        let room =
            u32::from_le_bytes(std::array::from_fn(|at| self.bytes[record + NUMBER_BYTES + at]));
        if Self::length(row) > room as usize {
            return self.push(row, 2);
        }
        self.write(record, row);
        Ok(record)
    }

    fn write(&mut self, record: usize, row: &Row) {
        self.bytes[record..][..NUMBER_BYTES].copy_from_slice(&row.number.to_le_bytes());
        let mut rest = &mut self.bytes[record + PREFIX_BYTES..];
        for cell in row.cells() {
            let written;
            (written, rest) = rest.split_at_mut(cell.len() + 1);
            written[..cell.len()].copy_from_slice(cell.as_bytes());
            written[cell.len()] = CELL_END;
        }
        rest[0] = ROW_END;
    }

    pub(crate) fn number(&self, record: usize) -> u64 {
        u64::from_le_bytes(std::array::from_fn(|at| self.bytes[record + at]))
    }

    pub(crate) fn cells(&self, record: usize) -> impl Iterator<Item = &str> {
        let cells = self.bytes[record + PREFIX_BYTES..].split_inclusive(|&byte| byte >= ROW_END);
        cells.map_while(|cell| str::from_utf8(cell.strip_suffix(&[CELL_END])?).ok())
    }
}
