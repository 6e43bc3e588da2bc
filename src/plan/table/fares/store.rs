//! The fares that are kept.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use super::records::Records;
use super::variants::Variant;
use crate::Error;
use crate::limits::MAX_PAIRS;
use crate::memory::{self, Grow};
use crate::plan::table::rows::Row;
use crate::plan::table::{DecimalMark, Limit, Refusal, TableError};
use crate::plan::timetable::clock::{Day, Minute};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    All,
    Cheapest,
}

/// What makes two rows the same flight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    pub(crate) ends: [u32; 2],
    pub(crate) times: [Minute; 2],
    /// The number of its terms, then two bits for the decimal mark and two for the order it assumes.
    variety: u32,
}

impl Key {
    /// A fare that depends on a decimal `mark` or on an `order` of day and month, which the table has
    /// not yet settled, is kept once for each.
    #[inline(always)]
    pub(super) fn new(
        ends: [u32; 2],
        variant: &Variant,
        [mark, order]: [Option<usize>; 2],
    ) -> Self {
        let bit = |choice: Option<usize>| choice.map_or(0, |choice| 1 << choice);
        Key {
            ends,
            times: variant.times,
            variety: variant.terms << 4 | bit(mark) << 2 | bit(order),
        }
    }

    pub(crate) fn terms(&self) -> usize {
        self.variety as usize >> 4
    }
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
    /// Prefers the newest price, and then the cheapest: the least value wins.
    fn preference(&self) -> (Reverse<Day>, u64) {
        (Reverse(self.collected), self.billionths)
    }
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

    /// Adds one of the fares of `row`, and `which` says which.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        key: Key,
        (collected, billionths): (Day, u64),
        row: &Row,
        which: usize,
    ) -> Result<(), TableError> {
        let mut entry = Entry { key, collected, billionths, record: 0 };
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
            Some(known) => self.records.replace(known.record, row, which)?,
            None => self.records.push(row, which, 1)?,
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
        let hash = |key: &Key| {
            hasher.hash_one((
                bytemuck::cast::<_, u128>([key.ends, bytemuck::cast(key.times)]),
                key.variety,
            ))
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

    /// The fares that hold for a table with this `mark`, and this `order` of day and month.
    pub(crate) fn finish(self, mark: DecimalMark, order: usize) -> (Vec<Entry>, Records) {
        let Store { mut entries, records, .. } = self;
        if entries.iter().any(|entry| entry.key.variety & 0xf != 0) {
            let others = 4 << (1 - mark as usize) | 1 << (1 - order);
            entries.retain(|entry| entry.key.variety & others == 0);
            entries.iter_mut().for_each(|entry| entry.key.variety &= !0xf);
            if self.keep == Keep::Cheapest {
                entries.sort_unstable_by_key(|it| {
                    (it.key, it.preference(), records.number(it.record))
                });
                entries.dedup_by_key(|entry| entry.key);
            }
        }
        (entries, records)
    }
}
