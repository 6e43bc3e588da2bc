//! Stores the fares of one file: either all of them, or only the best one for each flight. The best
//! fare is the cheapest, or in a price history the cheapest from the latest day.
//!
//! To keep only the best fare, the store must find any earlier entry for the same flight. It tries
//! three ways, the quickest first:
//!
//! 1. The row may be for the same flight as the row before it.
//! 2. As long as each row has later times than the previous row for its route, no earlier entry can
//!    be for the same flight, and no search is needed.
//! 3. Once a row is out of that order, a hash index of all the entries is built and used.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use super::entry::{Entry, Key};
use super::kept::KeptFares;
use super::options::Keep;
use super::records::Records;
use super::rivals::Rivals;
use crate::Error;
use crate::limits::MAX_PAIRS;
use crate::memory::{self, Grow};
use crate::plan::table::columns::Shape;
use crate::plan::table::kinds::KindSet;
use crate::plan::table::pairs::{Ends, Times};
use crate::plan::table::rows::Row;
use crate::plan::table::{Limit, Refusal, TableError};
use crate::plan::timetable::clock::Minute;

/// The row that a fare comes from.
#[derive(Clone, Copy)]
pub(super) struct FareSource<'a> {
    pub(super) row: &'a Row,
    /// The position of the fare's column among the table's columns of fares.
    pub(super) fare_index: usize,
}

/// The fares that have been kept so far, and their rows.
pub(super) struct Store {
    keep: Keep,
    entries: Vec<Entry>,
    /// The position in `entries` of the flight that the previous fare was for. Most tables have the
    /// rows of one route together.
    previous_position: usize,
    /// The latest times on each route. They are tracked only until the `index` is built.
    latest_times: HashMap<Ends<u32>, Times<Minute>>,
    /// The positions in `entries`, hashed by key. The index is empty until it is first needed, and
    /// then lags behind `entries` until the next search.
    index: HashTable<u32>,
    hasher: DefaultHashBuilder,
    records: Records,
    rivals: Rivals,
    /// Whether the table is a matrix, in which the many fares of a row share one copy of that row
    /// in `records`.
    is_matrix: bool,
}

impl Store {
    pub(super) fn new(keep: Keep, shape: &Shape, kind_column_count: usize) -> Self {
        Store {
            keep,
            entries: Vec::new(),
            previous_position: 0,
            latest_times: HashMap::new(),
            index: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            records: Records::default(),
            rivals: Rivals::new(kind_column_count),
            is_matrix: matches!(shape, Shape::Matrix(_)),
        }
    }

    /// Stores `entry` and its row, unless the store keeps an entry for the same flight that is at
    /// least as good. The row has these `kinds`.
    ///
    /// # Errors
    ///
    /// Fails if there would be more than [`MAX_PAIRS`] entries, or if memory runs out.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        entry: Entry,
        source: FareSource<'_>,
        kinds: &[KindSet],
    ) -> Result<(), TableError> {
        if self.keep == Keep::Cheapest
            && let Some(position) = self.find(entry.key)?
        {
            self.previous_position = position;
            return self.add_rival(position, entry, source, kinds);
        }
        self.previous_position = self.entries.len();
        self.push(entry, source, kinds)
    }

    /// Appends `entry` and its row.
    #[inline(always)]
    fn push(
        &mut self,
        mut entry: Entry,
        source: FareSource<'_>,
        kinds: &[KindSet],
    ) -> Result<(), TableError> {
        if self.entries.len() == MAX_PAIRS as usize {
            return Err(Refusal::OverLimit(Limit::Pairs).into());
        }
        entry.record = if self.is_matrix {
            self.records.reuse_or_push(source.row)?
        } else {
            self.records.push(source.row, source.fare_index)?
        };
        self.rivals.start(&mut entry, kinds)?;
        self.entries.try_push(entry)?;
        Ok(())
    }

    /// Counts `entry` as a rival of the entry at `position`, and puts it there if it is better.
    #[inline(always)]
    fn add_rival(
        &mut self,
        position: usize,
        entry: Entry,
        source: FareSource<'_>,
        kinds: &[KindSet],
    ) -> Result<(), TableError> {
        let stored: &mut Entry = &mut self.entries[position];
        // Prices from different days are no rivals, as the earlier one is out of date.
        let is_same_day = stored.collected == entry.collected;
        if is_same_day {
            self.rivals.add_row(stored, &entry, kinds)?;
        }
        if stored.rank() <= entry.rank() {
            return Ok(());
        }
        let record: usize = if self.is_matrix {
            // Other fares may share the old record, so it must not be overwritten.
            self.records.reuse_or_push(source.row)?
        } else {
            self.records.replace(stored.record, source.row, source.fare_index)?
        };
        *stored = Entry { record, summary: stored.summary, ..entry };
        if !is_same_day {
            self.rivals.start(stored, kinds)?;
        }
        Ok(())
    }

    /// Returns the position of the entry that has `key`. If there is none, the caller must add one,
    /// because `latest_times` may already have been updated for it.
    #[inline(always)]
    fn find(&mut self, key: Key) -> Result<Option<usize>, Error> {
        if let Some(previous) = self.entries.get(self.previous_position)
            && previous.key == key
        {
            return Ok(Some(self.previous_position));
        }
        self.search(key)
    }

    /// Does the work of [`Self::find`] for a key that differs from the previous one.
    fn search(&mut self, key: Key) -> Result<Option<usize>, Error> {
        if self.index.is_empty() {
            self.latest_times
                .try_reserve(1)
                .map_err(|_| memory::refused::<Entry>(self.entries.len()))?;
            let earlier_times = self.latest_times.insert(key.ends, key.times);
            let is_in_order = earlier_times.is_none_or(|earlier| earlier < key.times);
            if is_in_order {
                return Ok(None);
            }
            // The index takes over from here on.
            self.latest_times = HashMap::new();
        }
        self.update_index()?;
        let hash: u64 = self.hasher.hash_one(key.packed());
        let found = self.index.find(hash, |&position| self.entries[position as usize].key == key);
        Ok(found.map(|&position| position as usize))
    }

    /// Adds to the index all the entries that it lacks.
    #[inline(always)]
    fn update_index(&mut self) -> Result<(), Error> {
        let Store { entries, index, hasher, .. } = self;
        let hash_at = |&position: &u32| hasher.hash_one(entries[position as usize].key.packed());
        if entries.len() > index.capacity() {
            // Filling a new index in order is quicker than moving the old one.
            *index = HashTable::new();
            index
                .try_reserve(2 * entries.len(), hash_at)
                .map_err(|_| memory::refused::<Entry>(entries.len()))?;
        }
        let unindexed = index.len() as u32..entries.len() as u32;
        for position in unindexed {
            index.insert_unique(hash_at(&position), position, hash_at);
        }
        Ok(())
    }

    pub(super) fn finish(self) -> KeptFares {
        let Store { keep, entries, records, rivals, .. } = self;
        KeptFares { keep, entries, records, rivals }
    }
}
