//! Finds the rows of a list that repeat an earlier row, and so may have been entered twice.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap};

use crate::memory::{self, Grow};
use crate::plan::table::rows::Row;
use crate::plan::table::{Note, TableError};

/// A finder of the rows that are the same in every cell as an earlier row, in any letter case.
///
/// Rows are compared by a 64-bit hash, so that their text need not be kept.
#[derive(Default)]
pub(super) struct RepeatFinder {
    hasher: DefaultHashBuilder,
    /// The number of the first row that has each hash.
    first_row_by_hash: HashMap<u64, u64>,
    /// For each repeat, its own row number and then that of the row that it repeats.
    repeats: Vec<[u64; 2]>,
}

impl RepeatFinder {
    /// Compares `row` with the rows that were added before it. Fails only if memory runs out.
    pub(super) fn add(&mut self, row: &Row) -> Result<(), TableError> {
        let cells: Vec<String> = row.cells().take(row.width()).map(str::to_lowercase).collect();
        let hash: u64 = self.hasher.hash_one(cells);

        if self.first_row_by_hash.try_reserve(1).is_err() {
            // A full map doubles in size, and each of its entries is two numbers.
            let wanted_entries = 2 * self.first_row_by_hash.len();
            return Err(memory::refused::<[u64; 2]>(wanted_entries).into());
        }
        let first_row: u64 = *self.first_row_by_hash.entry(hash).or_insert(row.number);
        if first_row != row.number {
            self.repeats.try_push([row.number, first_row])?;
        }
        Ok(())
    }

    /// Adds a note about the repeats to `notes`, if there were any.
    pub(super) fn add_note(self, notes: &mut Vec<Note>) {
        if !self.repeats.is_empty() {
            notes.push(Note::RepeatedRows(self.repeats));
        }
    }
}
