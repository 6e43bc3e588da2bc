//! Checks a ranking against the proved costs of meeting in every country.
//!
//! The rules for who may host and for breaking ties are written again here on purpose, so that a
//! mistake in a solver's version of them cannot pass the proof.

use std::collections::{BTreeSet, HashSet};

use super::Flaw;
use crate::{Error, Meeting, Objective, Problem, memory};

/// The cost of meeting in each country, added up one traveller at a time.
pub(crate) struct Totals<'a> {
    objective: Objective,
    /// The countries to consider, in ascending order. No other country can be reached.
    countries: &'a [u32],
    /// The meeting in each of `countries`, for the travellers counted so far. It is `None` if the
    /// country may not host, or if one of those travellers has no round trip to it.
    meetings: Vec<Option<Meeting>>,
    /// Whether each traveller has been counted.
    is_counted: Vec<bool>,
}

/// The rules that say which countries may host a meeting.
pub(crate) struct HostingRules<'a> {
    /// The countries at which some traveller may start or end.
    pub(crate) homes: HashSet<u32>,
    /// Whether one of `homes` may host.
    pub(crate) homes_allowed: bool,
    /// The only countries that may host, if the choice is limited.
    pub(crate) only: Option<&'a BTreeSet<u32>>,
    /// The countries that may not host.
    pub(crate) excluded: &'a BTreeSet<u32>,
}

impl HostingRules<'_> {
    fn may_host(&self, place: u32) -> bool {
        if self.excluded.contains(&place) {
            return false;
        }
        if self.only.is_some_and(|only| !only.contains(&place)) {
            return false;
        }
        self.homes_allowed || !self.homes.contains(&place)
    }
}

/// The key by which meetings are ranked. Its fields are compared in order, and lower is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SortKey {
    /// The highest cost of any traveller, or 0 if the objective ignores that.
    max: u64,
    total: u64,
    place: u32,
}

impl SortKey {
    fn new(meeting: &Meeting, objective: Objective) -> Self {
        let max = match objective {
            Objective::Total => 0,
            Objective::Max => meeting.max,
        };
        SortKey { max, total: meeting.total, place: meeting.place }
    }
}

impl<'a> Totals<'a> {
    /// Creates totals of zero for `countries`, which must be in ascending order.
    pub(crate) fn new(
        objective: Objective,
        traveller_count: usize,
        rules: &HostingRules<'_>,
        countries: &'a [u32],
    ) -> Result<Self, Error> {
        let mut meetings: Vec<Option<Meeting>> = memory::with_room(countries.len())?;
        for &place in countries {
            if rules.may_host(place) {
                meetings.push(Some(Meeting { place, total: 0, max: 0 }));
            } else {
                meetings.push(None);
            }
        }
        let is_counted = vec![false; traveller_count];
        Ok(Totals { objective, countries, meetings, is_counted })
    }

    /// Creates totals as [`Self::new`] does, for the travellers and the rules of `problem`.
    pub(super) fn for_problem(problem: &Problem, countries: &'a [u32]) -> Result<Self, Error> {
        let rules = HostingRules {
            homes: problem.all_homes().collect(),
            homes_allowed: problem.homes_allowed(),
            only: problem.only(),
            excluded: problem.excluded(),
        };
        Totals::new(problem.objective(), problem.travellers().len(), &rules, countries)
    }

    /// Adds `traveller` to the totals, as a number of `people` who each pay `costs`.
    ///
    /// `costs` has the cost of a round trip to each country. A search may report a traveller twice,
    /// so a second call for the same traveller does nothing.
    pub(crate) fn add_traveller(&mut self, traveller: usize, people: u64, costs: &[Option<u64>]) {
        if self.is_counted[traveller] {
            return;
        }
        self.is_counted[traveller] = true;

        for (entry, &cost) in self.meetings.iter_mut().zip(costs) {
            let Some(cost) = cost else {
                *entry = None;
                continue;
            };
            if let Some(meeting) = entry {
                meeting.total += people * cost;
                meeting.max = meeting.max.max(cost);
            }
        }
    }

    /// Returns the cost of each of `meetings`, given `costs` for each country.
    pub(super) fn select_costs(
        &self,
        costs: &[Option<u64>],
        meetings: &[Meeting],
    ) -> Result<Vec<Option<u64>>, Error> {
        let cost_of = |meeting: &Meeting| {
            let row = self.row_of(meeting.place)?;
            costs[row]
        };
        memory::collect(meetings.iter().map(cost_of))
    }

    /// Checks that `claimed` are exactly the best `top` meetings, in order. Every traveller must
    /// have been counted.
    pub(crate) fn check(mut self, top: usize, claimed: &[Meeting]) -> Result<(), Flaw> {
        let objective = self.objective;
        let key = |meeting: &Meeting| SortKey::new(meeting, objective);

        for (rank, meeting) in claimed.iter().enumerate() {
            let is_in_order = rank == 0 || key(&claimed[rank - 1]) < key(meeting);
            if rank >= top || !is_in_order {
                return Err(Flaw::Order { rank });
            }
            let proved = self.take_meeting(meeting.place);
            if proved != Some(*meeting) {
                return Err(Flaw::Meeting { rank, claimed: *meeting, proved });
            }
        }

        // The claimed meetings have been taken out, so those that remain are the unclaimed ones.
        let Some(best_unclaimed) = self.meetings.into_iter().flatten().min_by_key(key) else {
            return Ok(());
        };
        let ranking_has_room = claimed.len() < top;
        let beats_last = claimed.last().is_some_and(|last| key(&best_unclaimed) < key(last));
        if ranking_has_room || beats_last {
            return Err(Flaw::Missing(best_unclaimed));
        }
        Ok(())
    }

    /// Removes and returns the meeting at `place`, if there is one.
    fn take_meeting(&mut self, place: u32) -> Option<Meeting> {
        let row = self.row_of(place)?;
        self.meetings[row].take()
    }

    /// Returns the index of `place` in `countries`.
    fn row_of(&self, place: u32) -> Option<usize> {
        self.countries.binary_search(&place).ok()
    }
}
