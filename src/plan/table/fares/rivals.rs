//! Sums up the *rivals* of each flight, which are all the rows that give a fare for it.
//!
//! Only the cheapest of them is kept, and it may be a student's fare or an old price. So a plan
//! says how many rows it beat, what the most expensive of them costs, and in which
//! [kinds](crate::plan::table::kinds) they differ from it.

use super::entry::{Entry, NO_RIVALS};
use crate::Error;
use crate::memory::Grow;
use crate::plan::table::kinds::KindSet;

/// The number of rows for one flight, and the highest of their fares.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Summary {
    pub(crate) row_count: u64,
    pub(crate) max_billionths: u64,
}

impl Summary {
    /// Returns the summary of a flight that has only the row of `entry`.
    #[inline(always)]
    pub(super) fn of_one_row(entry: &Entry) -> Self {
        Summary { row_count: 1, max_billionths: entry.billionths }
    }

    /// Adds the rows of `other` to this summary.
    #[inline(always)]
    pub(super) fn add(&mut self, other: Summary) {
        self.row_count += other.row_count;
        self.max_billionths = self.max_billionths.max(other.max_billionths);
    }
}

/// The summaries of one file's flights. An [`Entry`] has the position of its own.
///
/// A flight gets a summary only when it needs one, so a table that neither repeats a flight nor has
/// columns of kinds takes no memory here.
#[derive(Clone, Debug)]
pub(crate) struct Rivals {
    summaries: Vec<Summary>,
    /// For each summary in turn, the kinds that its rows have in each column of kinds.
    kinds: Vec<KindSet>,
    kind_column_count: usize,
}

impl Rivals {
    pub(super) fn new(kind_column_count: usize) -> Self {
        Rivals { summaries: Vec::new(), kinds: Vec::new(), kind_column_count }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.summaries.is_empty()
    }

    /// Returns the summary at `position`, or `None` for [`NO_RIVALS`].
    pub(crate) fn summary_at(&self, position: u32) -> Option<Summary> {
        self.summaries.get(position as usize).copied()
    }

    /// Returns the summary of all the rows for the flight of `entry`.
    pub(super) fn summary_of(&self, entry: &Entry) -> Summary {
        self.summary_at(entry.rivals).unwrap_or(Summary::of_one_row(entry))
    }

    /// Returns the kinds in each column for the summary at `position`, or none for [`NO_RIVALS`].
    pub(crate) fn kinds_at(&self, position: u32) -> &[KindSet] {
        if position == NO_RIVALS {
            return &[];
        }
        let start: usize = position as usize * self.kind_column_count;
        &self.kinds[start..start + self.kind_column_count]
    }

    /// Makes the row of `entry`, which has these `kinds`, the only row for its flight.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    #[inline(always)]
    pub(super) fn start(&mut self, entry: &mut Entry, kinds: &[KindSet]) -> Result<(), Error> {
        if entry.rivals == NO_RIVALS && kinds.is_empty() {
            return Ok(());
        }
        self.set(entry, Summary::of_one_row(entry), kinds)
    }

    /// Replaces the summary and the kinds of the flight of `entry`.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    pub(super) fn set(
        &mut self,
        entry: &mut Entry,
        summary: Summary,
        kinds: &[KindSet],
    ) -> Result<(), Error> {
        if entry.rivals == NO_RIVALS {
            self.push(entry)?;
        }
        self.summaries[entry.rivals as usize] = summary;
        let own_kinds: &mut [KindSet] = self.kinds_mut(entry);
        own_kinds.fill(KindSet::EMPTY);
        KindSet::add_each(own_kinds, kinds);
        Ok(())
    }

    /// Adds more rows for the flight of `entry`, which have this `summary` and these `kinds`.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        entry: &mut Entry,
        summary: Summary,
        kinds: &[KindSet],
    ) -> Result<(), Error> {
        if entry.rivals == NO_RIVALS {
            self.push(entry)?;
        }
        self.summaries[entry.rivals as usize].add(summary);
        if !kinds.is_empty() {
            KindSet::add_each(self.kinds_mut(entry), kinds);
        }
        Ok(())
    }

    /// Gives `entry` a new summary, which has only its own row.
    #[cold]
    fn push(&mut self, entry: &mut Entry) -> Result<(), Error> {
        entry.rivals = self.summaries.len() as u32;
        self.summaries.try_push(Summary::of_one_row(entry))?;
        self.kinds.make_room(self.kind_column_count)?;
        self.kinds.resize(self.kinds.len() + self.kind_column_count, KindSet::EMPTY);
        Ok(())
    }

    fn kinds_mut(&mut self, entry: &Entry) -> &mut [KindSet] {
        let start: usize = entry.rivals as usize * self.kind_column_count;
        &mut self.kinds[start..start + self.kind_column_count]
    }
}
