//! The fares that are kept.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use super::records::Records;
use crate::Error;
use crate::limits::MAX_PAIRS;
use crate::memory::{self, Grow};
use crate::plan::table::rows::Row;
use crate::plan::table::{DecimalMark, Limit, Refusal, TableError};
use crate::plan::timetable::Terms;
use crate::plan::timetable::clock::{Day, Minute};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    All,
    Cheapest,
}

/// The ways of reading the table that a fare depends on. One that the table has not yet settled is
/// kept once for each.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Assumes {
    pub(crate) mark: Option<u8>,
    pub(crate) order: Option<u8>,
}

/// One fare, by one way of reading the table.
pub(super) struct Offer<'a> {
    pub(super) ends: [u32; 2],
    pub(super) times: [Minute; 2],
    pub(super) terms: &'a Terms,
    pub(super) assumes: Assumes,
    pub(super) collected: Day,
    pub(super) billionths: u64,
    /// Which of its row's fares it is.
    pub(super) which: usize,
}

/// What makes two rows the same flight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    pub(crate) ends: [u32; 2],
    pub(crate) times: [Minute; 2],
    /// The number of its terms and of what it assumes. Few rows differ in those.
    pub(crate) variety: u32,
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
    /// Of two for one flight, the less counts: the later price, and then the lower.
    fn standing(&self) -> (Reverse<Day>, u64) {
        (Reverse(self.collected), self.billionths)
    }
}

pub(crate) struct Kept {
    pub(crate) entries: Vec<Entry>,
    /// By the number of each variety.
    pub(crate) terms: Vec<Terms>,
    pub(crate) records: Records,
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
    varieties: Vec<(Terms, Assumes)>,
    numbers: HashMap<(Terms, Assumes), u32>,
    records: Records,
    /// Whether one row has many fares, which then share its record.
    is_matrix: bool,
}

impl Store {
    pub(crate) fn new(keep: Keep, is_matrix: bool) -> Self {
        let (latest, index, hasher, records) = Default::default();
        let plain = (Terms::PLAIN, Assumes::default());
        let (varieties, numbers) = (vec![plain], HashMap::from_iter([(plain, 0)]));
        Store {
            keep,
            entries: Vec::new(),
            last: 0,
            latest,
            index,
            hasher,
            varieties,
            numbers,
            records,
            is_matrix,
        }
    }

    #[inline(always)]
    fn number(&mut self, variety: (Terms, Assumes)) -> Result<u32, Error> {
        if variety == (Terms::PLAIN, Assumes::default()) {
            return Ok(0);
        }
        let next = self.varieties.len();
        self.numbers.try_reserve(1).map_err(|_| memory::refused::<Terms>(2 * next))?;
        let number = *self.numbers.entry(variety).or_insert(next as u32);
        if number as usize == next {
            self.varieties.try_push(variety)?;
        }
        Ok(number)
    }

    #[inline(always)]
    pub(super) fn add(&mut self, offer: &Offer<'_>, row: &Row) -> Result<(), TableError> {
        let &Offer { ends, times, terms, assumes, collected, billionths, which } = offer;
        let key = Key { ends, times, variety: self.number((*terms, assumes))? };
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
            Some(known) if known.standing() <= entry.standing() => return Ok(()),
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
    pub(crate) fn finish(mut self, mark: DecimalMark, order: usize) -> Result<Kept, Error> {
        if self.varieties.iter().any(|(_, assumes)| *assumes != Assumes::default()) {
            // What each variety becomes once nothing is assumed, if it holds.
            let mut settled: Vec<Option<u32>> = memory::with_room(self.varieties.len())?;
            for index in 0..self.varieties.len() {
                let (terms, assumes) = self.varieties[index];
                let holds = assumes.mark.is_none_or(|it| it == mark as u8)
                    && assumes.order.is_none_or(|it| usize::from(it) == order);
                settled.push(holds.then(|| self.number((terms, Assumes::default()))).transpose()?);
            }
            self.entries.retain_mut(|entry| {
                settled[entry.key.variety as usize].inspect(|&it| entry.key.variety = it).is_some()
            });
            if self.keep == Keep::Cheapest {
                self.entries.sort_unstable_by_key(|it| {
                    (it.key, it.standing(), self.records.number(it.record))
                });
                self.entries.dedup_by_key(|entry| entry.key);
            }
        }
        let terms = memory::collect(self.varieties.iter().map(|&(terms, _)| terms))?;
        Ok(Kept { entries: self.entries, terms, records: self.records })
    }
}
