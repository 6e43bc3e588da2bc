//! Remembers the parsed times of recent rows, by the text of their cells.
//!
//! Most tables repeat a few days, so most rows need no parsing.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;

use crate::plan::table::Role;
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::Row;

/// The number of keys that can be remembered at once.
const SLOT_COUNT: usize = 1024;

/// The length of the longest key that is remembered.
const MAX_KEY_BYTES: usize = 100;

/// The byte that follows each cell in a key. It never occurs in UTF-8.
const CELL_END: u8 = 0xff;

/// A cache from a row's *key*, which is the text of its cells about time, to a value of type `T`.
///
/// Each key has only one possible slot, and evicts whatever was there before.
pub(super) struct TimesCache<T> {
    /// The columns whose cells make up a key.
    columns: Vec<usize>,
    /// The key of the row that was last [looked up](Self::look_up).
    current_key: Vec<u8>,
    slots: Vec<Slot<T>>,
    hasher: DefaultHashBuilder,
}

#[derive(Clone, Default)]
struct Slot<T> {
    key: Vec<u8>,
    value: T,
}

/// The result of looking for a row in the cache.
#[derive(Clone, Copy)]
pub(super) struct Lookup {
    /// Whether the slot already has the row's value.
    pub(super) is_hit: bool,
    slot_index: usize,
    /// Whether the row's key is short enough to be remembered.
    is_cacheable: bool,
}

impl<T: Clone + Default> TimesCache<T> {
    pub(super) fn new(layout: &Layout) -> Self {
        let is_in_key = |&column: &usize| {
            let role: Role = layout.role(column);
            role.is_of_time() || role == Role::Return
        };
        TimesCache {
            columns: (0..layout.width()).filter(is_in_key).collect(),
            current_key: Vec::new(),
            slots: vec![Slot::default(); SLOT_COUNT],
            hasher: DefaultHashBuilder::default(),
        }
    }

    /// Finds the slot for `row`.
    #[inline(always)]
    pub(super) fn look_up(&mut self, row: &Row) -> Lookup {
        self.current_key.clear();
        let mut is_cacheable = true;
        for &column in &self.columns {
            let cell: &[u8] = row.cell(column).as_bytes();
            is_cacheable &= self.current_key.len() + cell.len() < MAX_KEY_BYTES;
            if is_cacheable {
                self.current_key.extend_from_slice(cell);
            }
            self.current_key.push(CELL_END);
        }
        let slot_index = self.hasher.hash_one(&self.current_key) as usize % SLOT_COUNT;
        let is_hit = is_cacheable && self.slots[slot_index].key == self.current_key;
        Lookup { is_hit, slot_index, is_cacheable }
    }

    /// Stores `value` for the row of the latest `lookup`. If that row's key is too long, the value
    /// is stored without a key, so that [`Self::get`] returns it but no later row finds it.
    #[inline(always)]
    pub(super) fn insert(&mut self, lookup: Lookup, value: T) {
        let slot: &mut Slot<T> = &mut self.slots[lookup.slot_index];
        slot.value = value;
        slot.key.clear();
        if lookup.is_cacheable {
            slot.key.extend_from_slice(&self.current_key);
        }
    }

    /// Returns the value for the row of the latest `lookup`. Unless the lookup was a hit, the value
    /// must have been [inserted](Self::insert) first.
    #[inline(always)]
    pub(super) fn get(&self, lookup: Lookup) -> &T {
        &self.slots[lookup.slot_index].value
    }
}
