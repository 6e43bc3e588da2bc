//! Holds the fares that were kept from one file, and merges those that turn out to be for the same
//! flight once the whole table is known.

use super::avoided::MentionId;
use super::entry::{Assumptions, Entry};
use super::options::Keep;
use super::records::Records;
use super::rivals::{Rivals, Summary};
use super::stop_matcher::AvoidedMentions;
use crate::Error;
use crate::plan::table::pairs::{other_mark, other_order};
use crate::plan::table::{DateOrder, DecimalMark};

/// The fares that are kept from one file.
pub(crate) struct KeptFares {
    pub(super) keep: Keep,
    pub(crate) entries: Vec<Entry>,
    /// The rows that the entries came from.
    pub(crate) records: Records,
    pub(crate) rivals: Rivals,
}

impl KeptFares {
    /// Drops the entries that assumed another decimal `mark`, or another `order` of day and month,
    /// than the file proved to use.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    pub(super) fn settle(&mut self, mark: DecimalMark, order: DateOrder) -> Result<(), Error> {
        if !self.entries.iter().any(|entry| entry.key.has_assumptions()) {
            return Ok(());
        }
        let wrong = Assumptions { mark: Some(other_mark(mark)), order: Some(other_order(order)) };
        self.entries.retain(|entry| !entry.key.assumes_any_of(wrong));
        for entry in &mut self.entries {
            entry.key.clear_assumptions();
        }
        self.merge_equal_keys()
    }

    /// Drops the entries that stop at an avoided place, and merges the entries that only
    /// mention one with the other rows for their flights.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    pub(crate) fn drop_avoided(&mut self, decided: &AvoidedMentions) -> Result<(), Error> {
        self.entries.retain(|entry| !decided.leaves_out(entry.key.mention));
        if self.entries.iter().all(|entry| entry.key.mention == MentionId::NONE) {
            return Ok(());
        }
        for entry in &mut self.entries {
            entry.key.mention = MentionId::NONE;
        }
        self.merge_equal_keys()
    }

    /// Keeps the best of the entries that have the same key, unless every row is to be kept. The
    /// earliest row wins a tie.
    fn merge_equal_keys(&mut self) -> Result<(), Error> {
        let KeptFares { keep, entries, records, rivals } = self;
        if *keep == Keep::All {
            return Ok(());
        }
        entries.sort_unstable_by_key(|entry| {
            (entry.key, entry.rank(), records.row_number(entry.record))
        });
        for same_flight in entries.chunk_by_mut(|one, other| one.key == other.key) {
            let Some((best, others)) = same_flight.split_first_mut() else { continue };
            for other in others {
                // A price from an earlier day is out of date, and so is no rival.
                if other.collected == best.collected {
                    let summary: Summary = rivals.summary_of(other);
                    rivals.summary_mut(best)?.add(summary);
                    rivals.add_kinds(best, other);
                }
            }
        }
        entries.dedup_by_key(|entry| entry.key);
        Ok(())
    }
}
