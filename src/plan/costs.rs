//! Finds each traveller's cost and trip for the meetings of a merged group.
//!
//! Head counts and hotels can change the order of the places, but not a traveller's cheapest trip
//! to a given place. So the trips come from the solvers' own answer for the same places, which
//! counts one person for each traveller and no hotels. That answer is called the *answer by fares*.

use std::sync::{Arc, OnceLock};

use super::merged_group::MergedGroup;
use super::totals::{self, RankedMeetings};
use crate::itinerary::Trip;
use crate::verify::{Failure, Flaw, Method};
use crate::{Answer, Approach, Meeting, Problem};

/// The counterpart of an [`Answer`] for a merged group, whose costs include head counts and hotels.
#[derive(Debug)]
pub(crate) struct GroupAnswer {
    problem: Problem,
    merged: Arc<MergedGroup>,
    approach: Approach,
    meetings: Vec<Meeting>,
    method: Option<Method>,
    /// The answer by fares, which is solved when it is first needed.
    by_fares: OnceLock<Result<Answer, Failure>>,
}

/// One meeting in the answer by fares.
struct MeetingByFares<'a> {
    answer: &'a Answer,
    /// The meeting's rank in `answer`.
    rank: usize,
}

impl GroupAnswer {
    /// Solves `problem` for the best `top` meetings of `merged`.
    ///
    /// For each place of the group, the node of `problem` with the same number must stand for
    /// meeting at that place. No other node may be allowed to host.
    pub(crate) fn solve(
        problem: Problem,
        merged: &Arc<MergedGroup>,
        top: usize,
        approach: &Approach,
    ) -> Result<Self, Failure> {
        if !merged.has_plain_costs() {
            let ranked = totals::rank(problem.clone(), merged, top, approach)?;
            let answer = GroupAnswer::for_meetings(problem, merged, ranked.meetings, approach);
            return Ok(GroupAnswer { method: ranked.method, ..answer });
        }
        // With no head counts or hotels, the answer by fares is the ranking, and is kept for trips.
        let by_fares = Answer::new(problem.clone(), top, approach)?;
        let ranked = RankedMeetings::of(&by_fares)?;
        let answer = GroupAnswer::for_meetings(problem, merged, ranked.meetings, approach);
        Ok(GroupAnswer { method: ranked.method, by_fares: OnceLock::from(Ok(by_fares)), ..answer })
    }

    /// Returns the answer for `meetings`, which have already been ranked in `problem`.
    pub(crate) fn for_meetings(
        problem: Problem,
        merged: &Arc<MergedGroup>,
        meetings: Vec<Meeting>,
        approach: &Approach,
    ) -> Self {
        GroupAnswer {
            problem,
            merged: Arc::clone(merged),
            approach: *approach,
            meetings,
            method: None,
            by_fares: OnceLock::new(),
        }
    }

    /// Returns the meetings, best first.
    pub(crate) fn meetings(&self) -> &[Meeting] {
        &self.meetings
    }

    /// Returns how [`Self::solve`] proved the ranking, if a proof was asked for.
    pub(crate) fn method(&self) -> Option<Method> {
        self.method
    }

    /// Returns each merged traveller's cost per person for the meeting at `rank`, including the
    /// hotel. The list is empty if there is no such meeting.
    ///
    /// # Errors
    ///
    /// [`Flaw::Meeting`] if the costs do not add up to what the meeting was ranked by.
    pub(crate) fn costs(&self, rank: usize) -> Result<Vec<u64>, Failure> {
        let Some(&claimed) = self.meetings.get(rank) else { return Ok(Vec::new()) };
        let by_fares = self.meeting_by_fares(rank)?;
        let mut costs: Vec<u64> = by_fares.answer.costs(by_fares.rank)?;
        let mut proved = Meeting { total: 0, max: 0, ..claimed };
        for (traveller, cost) in costs.iter_mut().enumerate() {
            *cost = totals::add_to_meeting(&mut proved, &self.merged, traveller, *cost)?;
        }
        if proved != claimed {
            return Err(Flaw::Meeting { rank, claimed, proved: Some(proved) }.into());
        }
        Ok(costs)
    }

    /// Returns each merged traveller's trip to the meeting at `rank`, once [`Self::costs`] has
    /// checked what the trips cost. The list is empty if there is no such meeting.
    pub(crate) fn trips(&self, rank: usize) -> Result<Vec<Trip>, Failure> {
        if self.costs(rank)?.is_empty() {
            return Ok(Vec::new());
        }
        let by_fares = self.meeting_by_fares(rank)?;
        by_fares.answer.trips(by_fares.rank)
    }

    /// Takes the place that has `rank` in this answer, and finds it in the answer by fares, where
    /// its rank may differ.
    fn meeting_by_fares(&self, rank: usize) -> Result<MeetingByFares<'_>, Failure> {
        let solve = || Answer::for_places(self.problem.clone(), &self.meetings, &self.approach);
        let solved = self.by_fares.get_or_init(solve);
        let answer = solved.as_ref().map_err(Failure::clone)?;
        let claimed = self.meetings[rank];
        let is_same_place = |meeting: &Meeting| meeting.place == claimed.place;
        // The two rankings often agree, and then no search is needed.
        if answer.meetings().get(rank).is_some_and(is_same_place) {
            return Ok(MeetingByFares { answer, rank });
        }
        match answer.meetings().iter().position(is_same_place) {
            Some(rank) => Ok(MeetingByFares { answer, rank }),
            None => Err(Flaw::Meeting { rank, claimed, proved: None }.into()),
        }
    }
}
