//! The fares that are kept.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use super::options::Keep;
use super::records::Records;
use super::variants::Variant;
use crate::Error;
use crate::limits::MAX_PAIRS;
use crate::memory::{self, Grow};
use crate::plan::table::columns::Shape;
use crate::plan::table::pairs::{Ends, Times, other_mark, other_order};
use crate::plan::table::rows::Row;
use crate::plan::table::{DateOrder, DecimalMark, Limit, Refusal, TableError};
use crate::plan::timetable::clock::{Day, Minute};

/// The decimal mark and the order of day and month that a stored fare assumes.
///
/// A later row may settle either of them, so a fare that depends on one is stored once for each
/// choice. `None` means that the fare is the same either way.
#[derive(Clone, Copy)]
pub(super) struct Assumptions {
    pub(super) mark: Option<DecimalMark>,
    pub(super) order: Option<DateOrder>,
}

impl Assumptions {
    pub(super) const NONE: Assumptions = Assumptions { mark: None, order: None };

    /// The number of bits that [`Self::bits`] uses, and a mask of them.
    const BITS: u32 = 4;
    const MASK: u32 = (1 << Self::BITS) - 1;

    /// Returns the assumptions as a set, with one bit for each mark and each order.
    #[inline(always)]
    fn bits(self) -> u32 {
        let order_bit = match self.order {
            None => 0,
            Some(DateOrder::DayFirst) => 0b0001,
            Some(DateOrder::MonthFirst) => 0b0010,
        };
        let mark_bit = match self.mark {
            None => 0,
            Some(DecimalMark::Point) => 0b0100,
            Some(DecimalMark::Comma) => 0b1000,
        };
        order_bit | mark_bit
    }
}

/// What makes two rows the same flight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    pub(crate) ends: Ends<u32>,
    pub(crate) times: Times<Minute>,
    /// The index of the flight's terms, above the bits of its [`Assumptions`]. The two share a word
    /// to keep an [`Entry`] small.
    terms_and_assumptions: u32,
}

impl Key {
    /// Returns the index of the flight's terms among those of its file.
    pub(crate) fn terms_index(&self) -> usize {
        (self.terms_and_assumptions >> Assumptions::BITS) as usize
    }

    /// Returns the key in two integers, which are quicker to hash than its five fields.
    #[inline(always)]
    fn packed(&self) -> (u128, u32) {
        let Times { departs, arrives } = self.times.map(|minute| minute as u32);
        let places_and_times: u128 =
            bytemuck::cast([self.ends.from, self.ends.to, departs, arrives]);
        (places_and_times, self.terms_and_assumptions)
    }
}

/// The row that a fare comes from.
#[derive(Clone, Copy)]
pub(super) struct FareSource<'a> {
    pub(super) row: &'a Row,
    /// The position of the fare's column among the table's columns of fares.
    pub(super) fare_index: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) key: Key,
    pub(crate) collected: Day,
    pub(crate) billionths: u64,
    /// Where its row is in the [`Records`].
    pub(crate) record: usize,
}

impl Entry {
    /// Returns an entry that has no record until it is [stored](Store::add).
    #[inline(always)]
    pub(super) fn new(
        ends: Ends<u32>,
        variant: &Variant,
        assumptions: Assumptions,
        billionths: u64,
    ) -> Self {
        let terms_and_assumptions = variant.terms << Assumptions::BITS | assumptions.bits();
        let key = Key { ends, times: variant.times, terms_and_assumptions };
        Entry { key, collected: variant.collected, billionths, record: 0 }
    }

    /// Prefers the newest price, and then the cheapest: the least value wins.
    fn preference(&self) -> (Reverse<Day>, u64) {
        (Reverse(self.collected), self.billionths)
    }
}

pub(super) struct Store {
    keep: Keep,
    entries: Vec<Entry>,
    /// The entry that the last row was for. Most tables have a pair's rows together.
    last: usize,
    /// The latest times of each pair. While each row's are later still, it repeats no other, and
    /// the index is not needed.
    latest: HashMap<Ends<u32>, Times<Minute>>,
    /// The places in `entries`, by key.
    index: HashTable<u32>,
    hasher: DefaultHashBuilder,
    records: Records,
    /// Whether one row has many fares, which then share its record.
    is_matrix: bool,
}

impl Store {
    pub(super) fn new(keep: Keep, shape: &Shape) -> Self {
        Store {
            keep,
            entries: Vec::new(),
            last: 0,
            latest: HashMap::new(),
            index: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            records: Records::default(),
            is_matrix: matches!(shape, Shape::Matrix(_)),
        }
    }

    /// Stores `entry` and its row, unless the store keeps a better entry for the same flight.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        mut entry: Entry,
        source: FareSource<'_>,
    ) -> Result<(), TableError> {
        let FareSource { row, fare_index } = source;
        let key: Key = entry.key;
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
        entry.record = match known {
            Some(known) if known.preference() <= entry.preference() => return Ok(()),
            _ if self.is_matrix => self.records.shared(row)?,
            Some(known) => self.records.replace(known.record, row, fare_index)?,
            None => self.records.push(row, fare_index, 1)?,
        };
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
        let hash = |key: &Key| hasher.hash_one(key.packed());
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

    /// Returns the fares that hold for a table with this decimal `mark` and this `order` of day and
    /// month, and the rows that they came from.
    pub(super) fn finish(self, mark: DecimalMark, order: DateOrder) -> (Vec<Entry>, Records) {
        let Store { mut entries, records, .. } = self;
        if entries.iter().all(|entry| entry.key.terms_and_assumptions & Assumptions::MASK == 0) {
            return (entries, records);
        }
        let wrong = Assumptions { mark: Some(other_mark(mark)), order: Some(other_order(order)) };
        entries.retain(|entry| entry.key.terms_and_assumptions & wrong.bits() == 0);
        for entry in &mut entries {
            entry.key.terms_and_assumptions &= !Assumptions::MASK;
        }
        if self.keep == Keep::Cheapest {
            // Entries that differed only in their assumptions are now the same flight.
            entries.sort_unstable_by_key(|entry| {
                (entry.key, entry.preference(), records.row_number(entry.record))
            });
            entries.dedup_by_key(|entry| entry.key);
        }
        (entries, records)
    }
}
