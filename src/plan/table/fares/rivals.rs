//! Sums up the *rivals* of each flight, which are all the rows that give a fare for it.
//!
//! Only the cheapest of them is kept, and it may be a student's fare or an old price. So a plan
//! says how many rows it beat, what the most expensive of them costs, and in which
//! [kinds](crate::plan::table::kinds) they differ from it.

use std::cmp::Ordering;
use std::ops::Range;

use super::entry::{Entry, NO_SUMMARY};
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

/// The kinds that the rows for one flight have in one column.
#[derive(Clone, Copy, Debug)]
struct RivalKinds {
    /// The kinds of the rows that have the lowest fare.
    cheapest: KindSet,
    /// The kinds of the more expensive rows.
    beaten: KindSet,
}

impl RivalKinds {
    const NONE: RivalKinds = RivalKinds { cheapest: KindSet::EMPTY, beaten: KindSet::EMPTY };

    fn of_one_row(kind: KindSet) -> Self {
        RivalKinds { cheapest: kind, beaten: KindSet::EMPTY }
    }

    /// Adds the kinds of `other` rows. `other_fare` says whether their lowest fare is below, equal
    /// to or above the lowest fare so far.
    fn add(&mut self, other: RivalKinds, other_fare: Ordering) {
        self.beaten.add(other.beaten);
        match other_fare {
            Ordering::Less => {
                self.beaten.add(self.cheapest);
                self.cheapest = other.cheapest;
            }
            Ordering::Equal => self.cheapest.add(other.cheapest),
            Ordering::Greater => self.beaten.add(other.cheapest),
        }
    }
}

/// The summaries of one file's flights. An [`Entry`] has the index of its own.
///
/// A flight gets a summary only when it needs one, so a table that neither repeats a flight nor has
/// columns of kinds takes no memory here. The methods that change a summary fail only if memory
/// runs out.
#[derive(Clone, Debug)]
pub(crate) struct Rivals {
    summaries: Vec<Summary>,
    /// For each summary in turn, the kinds that its rows have in each column of kinds.
    kinds: Vec<RivalKinds>,
    kind_column_count: usize,
}

impl Rivals {
    pub(super) fn new(kind_column_count: usize) -> Self {
        Rivals { summaries: Vec::new(), kinds: Vec::new(), kind_column_count }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.summaries.is_empty()
    }

    /// Returns the summary at `index`, or `None` for [`NO_SUMMARY`].
    pub(crate) fn summary_at(&self, index: u32) -> Option<Summary> {
        self.summaries.get(index as usize).copied()
    }

    /// Returns the summary of all the rows for the flight of `entry`.
    pub(super) fn summary_of(&self, entry: &Entry) -> Summary {
        self.summary_at(entry.summary).unwrap_or(Summary::of_one_row(entry))
    }

    /// Returns, for each column of kinds, the kinds of the more expensive rows in the summary at
    /// `index`. The list is empty for [`NO_SUMMARY`].
    pub(crate) fn beaten_kinds_at(&self, index: u32) -> Vec<KindSet> {
        self.kinds[self.kinds_range(index)].iter().map(|kinds| kinds.beaten).collect()
    }

    /// Makes the row of `entry`, which has these `kinds`, the only row for its flight.
    #[inline(always)]
    pub(super) fn start(&mut self, entry: &mut Entry, kinds: &[KindSet]) -> Result<(), Error> {
        if entry.summary == NO_SUMMARY && kinds.is_empty() {
            return Ok(());
        }
        *self.summary_mut(entry)? = Summary::of_one_row(entry);
        let range: Range<usize> = self.kinds_range(entry.summary);
        for (own, &kind) in self.kinds[range].iter_mut().zip(kinds) {
            *own = RivalKinds::of_one_row(kind);
        }
        Ok(())
    }

    /// Adds the row of a `new` entry, which has these `kinds`, to the flight of the `best` so far.
    #[inline(always)]
    pub(super) fn add_row(
        &mut self,
        best: &mut Entry,
        new: &Entry,
        kinds: &[KindSet],
    ) -> Result<(), Error> {
        self.summary_mut(best)?.add(Summary::of_one_row(new));
        // Most long tables have no kinds, and this code runs for each of their rows.
        if kinds.is_empty() {
            return Ok(());
        }
        let new_fare: Ordering = new.billionths.cmp(&best.billionths);
        let range: Range<usize> = self.kinds_range(best.summary);
        for (own, &kind) in self.kinds[range].iter_mut().zip(kinds) {
            own.add(RivalKinds::of_one_row(kind), new_fare);
        }
        Ok(())
    }

    /// Adds the kinds of all the rows of `other` to the flight of `best`, which must not be more
    /// expensive.
    pub(super) fn add_kinds(&mut self, best: &Entry, other: &Entry) {
        let other_fare: Ordering = other.billionths.cmp(&best.billionths);
        let own_range: Range<usize> = self.kinds_range(best.summary);
        for (own_index, other_index) in own_range.zip(self.kinds_range(other.summary)) {
            let other_kinds: RivalKinds = self.kinds[other_index];
            self.kinds[own_index].add(other_kinds, other_fare);
        }
    }

    /// Returns the summary of the flight of `entry`, and creates the summary if there is none.
    #[inline(always)]
    pub(super) fn summary_mut(&mut self, entry: &mut Entry) -> Result<&mut Summary, Error> {
        if entry.summary == NO_SUMMARY {
            self.push(entry)?;
        }
        Ok(&mut self.summaries[entry.summary as usize])
    }

    /// Gives `entry` a new summary, which has only its own row.
    #[cold]
    fn push(&mut self, entry: &mut Entry) -> Result<(), Error> {
        entry.summary = self.summaries.len() as u32;
        self.summaries.try_push(Summary::of_one_row(entry))?;
        self.kinds.make_room(self.kind_column_count)?;
        self.kinds.resize(self.kinds.len() + self.kind_column_count, RivalKinds::NONE);
        Ok(())
    }

    /// Returns the range in `kinds` for the summary at `index`, which is empty for [`NO_SUMMARY`].
    fn kinds_range(&self, index: u32) -> Range<usize> {
        if index == NO_SUMMARY {
            return 0..0;
        }
        let start: usize = index as usize * self.kind_column_count;
        start..start + self.kind_column_count
    }
}
