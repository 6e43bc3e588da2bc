//! Numbers the different terms of a file's flights, so that a stored fare needs only an index.
//!
//! A flight's [`Terms`] are its offsets from UTC, its duration, the days on which it runs, its
//! number of stops and its return. Few rows differ in them.

use hashbrown::HashMap;

use crate::limits::MAX_PAIRS;
use crate::memory::{self, Grow};
use crate::plan::table::{Limit, Refusal, TableError};
use crate::plan::timetable::Terms;

/// The index of [`Terms::PLAIN`] in every list.
pub(super) const PLAIN_TERMS_INDEX: u32 = 0;

/// The largest index that terms may have. It allows for different terms for each flight in each of
/// the two orders of day and month.
const MAX_TERMS_INDEX: u32 = 2 * MAX_PAIRS;

/// A list of terms without repeats.
pub(super) struct TermsList {
    terms: Vec<Terms>,
    /// The index in `terms` of all but the plain terms.
    index_of: HashMap<Terms, u32>,
}

impl TermsList {
    /// Returns a list that has only the plain terms.
    pub(super) fn new() -> Self {
        TermsList { terms: vec![Terms::PLAIN], index_of: HashMap::new() }
    }

    /// Returns the terms at `index`, which must have come from this list.
    #[inline]
    pub(super) fn get(&self, index: u32) -> &Terms {
        &self.terms[index as usize]
    }

    /// Returns the index of `terms`, and adds them to the list if they are new.
    ///
    /// # Errors
    ///
    /// Fails if the list is full, or if memory runs out.
    pub(super) fn intern(&mut self, terms: &Terms) -> Result<u32, TableError> {
        if *terms == Terms::PLAIN {
            return Ok(PLAIN_TERMS_INDEX);
        }
        let next_index = self.terms.len() as u32;
        if next_index > MAX_TERMS_INDEX {
            return Err(Refusal::OverLimit(Limit::Pairs).into());
        }
        self.index_of.try_reserve(1).map_err(|_| memory::refused::<Terms>(2 * self.terms.len()))?;
        let index: u32 = *self.index_of.entry(*terms).or_insert(next_index);
        if index == next_index {
            self.terms.try_push(*terms)?;
        }
        Ok(index)
    }

    /// Returns all the terms, in the order of their indices.
    pub(super) fn into_vec(self) -> Vec<Terms> {
        self.terms
    }
}
