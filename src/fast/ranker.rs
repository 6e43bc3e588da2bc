//! Decides which places may host, and picks the best of their meetings.

use std::collections::{BTreeSet, BinaryHeap};

use super::graph::Graph;
use crate::memory::{self, Grow};
use crate::{Error, Meeting, Objective, Problem};

/// A meeting with its fields in the order in which they are compared. The least key is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SortKey {
    score: u64,
    total: u64,
    place: u32,
    max: u64,
}

impl SortKey {
    const WORST: Self =
        SortKey { score: u64::MAX, total: u64::MAX, place: u32::MAX, max: u64::MAX };

    fn meeting(self) -> Meeting {
        Meeting { place: self.place, total: self.total, max: self.max }
    }
}

/// The rules by which a problem ranks its meetings.
pub(super) struct Ranker<'a> {
    problem: &'a Problem,
    /// The homes that may not host. It is empty if the problem lets homes host.
    closed_homes: BTreeSet<u32>,
}

impl<'a> Ranker<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let mut closed_homes: BTreeSet<u32> = BTreeSet::new();
        if !problem.homes_allowed() {
            closed_homes.extend(problem.all_homes());
        }
        Ranker { problem, closed_homes }
    }

    pub(super) fn may_host(&self, country: u32) -> bool {
        self.problem.only().is_none_or(|only| only.contains(&country))
            && !self.problem.excluded().contains(&country)
            && !self.closed_homes.contains(&country)
    }

    /// Returns the number that the problem's objective minimises. No trip to `meeting` costs more.
    pub(super) fn score(&self, meeting: Meeting) -> u64 {
        match self.problem.objective() {
            Objective::Total => meeting.total,
            Objective::Max => meeting.max,
        }
    }

    pub(super) fn sort_key(&self, meeting: Meeting) -> SortKey {
        let Meeting { place, total, max } = meeting;
        SortKey { score: self.score(meeting), total, place, max }
    }

    /// Returns whether `best` has `top` meetings, and each scores less than `ceiling`. If so, no
    /// meeting with a trip that costs `ceiling` or more can enter the ranking.
    pub(super) fn is_full_below_ceiling(&self, best: &[Meeting], top: usize, ceiling: u64) -> bool {
        best.len() == top && best.iter().all(|&meeting| self.score(meeting) < ceiling)
    }

    /// Returns the best `top` meetings at places that may host, best first.
    ///
    /// The places of `meetings_by_node` are nodes of `graph`. The places of the result are
    /// countries.
    pub(super) fn best(
        &self,
        graph: &Graph,
        meetings_by_node: impl Iterator<Item = Meeting>,
        top: usize,
    ) -> Result<Vec<Meeting>, Error> {
        // The top of this heap is the worst of the best so far, ready to be replaced.
        let mut best: BinaryHeap<SortKey> = BinaryHeap::new();
        let mut key_to_beat = SortKey::WORST;
        for meeting in meetings_by_node {
            // Most meetings lose on their score, which saves looking up their country.
            if self.score(meeting) > key_to_beat.score {
                continue;
            }
            let country = graph.country(meeting.place);
            let key = self.sort_key(Meeting { place: country, ..meeting });
            if key >= key_to_beat || !self.may_host(country) {
                continue;
            }
            best.try_push(key)?;
            if best.len() > top {
                best.pop();
            }
            if best.len() == top
                && let Some(&worst) = best.peek()
            {
                key_to_beat = worst;
            }
        }
        memory::collect(best.into_sorted_vec().into_iter().map(SortKey::meeting))
    }
}
