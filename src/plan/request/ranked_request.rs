//! Holds a request with its ranking, and orders places by how likely a mistake about them is to
//! change the plan.
//!
//! A warning lists at most [`MAX_LISTED`] places, so it must choose the ones that matter. A mistake
//! about a hotel matters at a place that is ranked high, or that would be by its fares alone.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::attendees::Attendee;
use super::collector::MAX_LISTED;
use super::rules::Rules;
use crate::plan::group::Group;
use crate::plan::table::FareTable;
use crate::plan::{Party, Ranking};

/// The number of places that are ranked by their fares alone. Any others count as equally unlikely.
const MAX_RANKED_BY_FARES: usize = 1000;

/// A request whose places have been ranked. The warnings about a plan are made from it.
pub(super) struct RankedRequest<'a> {
    pub(super) table: &'a FareTable,
    pub(super) group: &'a Group,
    attendees: &'a [Attendee],
    pub(super) rules: &'a Rules,
    pub(super) ranking: &'a Ranking<'a>,
    /// The better of each place's two ranks: in the plan, and by its fares alone. Finding the
    /// second takes another search, so it is done only if some list is too long to show.
    best_ranks: OnceCell<HashMap<u32, usize>>,
}

impl<'a> RankedRequest<'a> {
    pub(super) fn new(
        table: &'a FareTable,
        group: &'a Group,
        attendees: &'a [Attendee],
        rules: &'a Rules,
        ranking: &'a Ranking<'a>,
    ) -> Self {
        RankedRequest { table, group, attendees, rules, ranking, best_ranks: OnceCell::new() }
    }

    /// Moves to the front the `items` whose places could best host the meeting, if there are
    /// too many items to list. The order is otherwise kept.
    pub(super) fn put_likely_hosts_first<T>(&self, items: &mut [T], place_of: impl Fn(&T) -> u32) {
        if items.len() <= MAX_LISTED {
            return;
        }
        let ranks: &HashMap<u32, usize> = self.best_ranks.get_or_init(|| self.find_best_ranks());
        items.sort_by_key(|item| ranks.get(&place_of(item)).copied().unwrap_or(usize::MAX));
    }

    fn find_best_ranks(&self) -> HashMap<u32, usize> {
        let mut ranks: HashMap<u32, usize> = self.ranks_by_fares();
        for (rank, meeting) in self.ranking.meetings().iter().enumerate() {
            let best: &mut usize = ranks.entry(meeting.place).or_insert(rank);
            *best = rank.min(*best);
        }
        ranks
    }

    /// Returns the rank that each place would have if every hotel were free.
    fn ranks_by_fares(&self) -> HashMap<u32, usize> {
        let head_counts = self.attendees.iter().map(|attendee| attendee.count);
        let party = Party::default().with_counts(head_counts);
        let dates = self.rules.dates.as_ref();
        let approach = self.rules.approach.with_proof(false);
        let ranking = Ranking::for_group(
            self.table,
            self.group,
            &party,
            dates,
            MAX_RANKED_BY_FARES,
            &approach,
        );
        // The plan is already made, and must not fail for the sake of a warning's order.
        let Ok(ranking) = ranking else { return HashMap::new() };
        let meetings = ranking.meetings().iter().enumerate();
        meetings.map(|(rank, meeting)| (meeting.place, rank)).collect()
    }
}
