//! Ranks meetings by what everyone pays, with head counts and hotels.
//!
//! The solvers know nothing of head counts or hotels. So the problem is solved once for each
//! traveller alone, which gives that traveller's fares to every place. This module adds the hotels,
//! multiplies by the head counts, and sums the results.

use std::sync::{Mutex, PoisonError};

use super::group::Group;
use super::merged_group::MergedGroup;
use crate::verify::{Failure, HostingRules, Method, Totals};
use crate::{Answer, Approach, Error, Meeting, Objective, Problem, memory, parallel};

/// Some meetings, best first.
pub(crate) struct RankedMeetings {
    pub(crate) meetings: Vec<Meeting>,
    /// How the solvers' answers were proved, if a proof was asked for.
    pub(crate) method: Option<Method>,
}

impl RankedMeetings {
    /// Returns a copy of the ranking in `answer`.
    pub(super) fn of(answer: &Answer) -> Result<Self, Error> {
        let meetings = memory::collect(answer.meetings().iter().copied())?;
        Ok(RankedMeetings { meetings, method: answer.method() })
    }
}

/// One traveller's cost per person at each place that they can get to and back from.
pub(crate) struct TravellerCosts {
    pub(crate) places: Vec<PlaceCost>,
    /// How the costs were proved, if a proof was asked for.
    pub(crate) method: Option<Method>,
}

/// One person's fares for meeting at one place, plus the cost of any extra nights. The hotel for
/// the meeting itself is not included, because [`add_to_meeting`] adds that.
pub(crate) struct PlaceCost {
    pub(crate) place: u32,
    pub(crate) cost: u64,
}

/// The key by which meetings are ranked. A lower score is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score {
    /// The most that one person pays, or 0 if the objective ignores that.
    max: u64,
    total: u64,
}

impl Score {
    /// Returns the score of `meeting` under `objective`.
    ///
    /// The proofs do not call this. They have their own copies of the rule, so that a fault here
    /// cannot hide from them.
    pub(crate) fn of(meeting: &Meeting, objective: Objective) -> Self {
        match objective {
            Objective::Total => Score { max: 0, total: meeting.total },
            Objective::Max => Score { max: meeting.max, total: meeting.total },
        }
    }
}

/// Returns the best `top` meetings of `merged`. To get the trips as well, use
/// [`GroupAnswer`](super::costs::GroupAnswer).
///
/// Node `d` of `problem` must stand for the meeting at the group's place `d`, and only such nodes
/// may host.
pub(crate) fn rank(
    problem: Problem,
    merged: &MergedGroup,
    top: usize,
    approach: &Approach,
) -> Result<RankedMeetings, Failure> {
    if merged.has_plain_costs() {
        let answer = Answer::new(problem, top, approach)?;
        return Ok(RankedMeetings::of(&answer)?);
    }
    let flights = problem.network().flights().len();
    let (threads, approach_per_thread) =
        approach.split_threads(merged.traveller_count(), flights, problem.travellers());
    let costs_of = |traveller: usize| solve_alone(&problem, traveller, &approach_per_thread);
    add_up(merged, top, threads, approach, costs_of)
}

/// Returns the fares that `traveller` of `problem` pays to get to each place and back.
fn solve_alone(
    problem: &Problem,
    traveller: usize,
    approach: &Approach,
) -> Result<TravellerCosts, Failure> {
    let problem_alone = problem.with_only_travellers(&[traveller]);
    let answer = Answer::new(problem_alone, usize::MAX, approach)?;
    let to_cost = |meeting: &Meeting| PlaceCost { place: meeting.place, cost: meeting.total };
    let places: Vec<PlaceCost> = memory::collect(answer.meetings().iter().map(to_cost))?;
    Ok(TravellerCosts { places, method: answer.method() })
}

/// Returns the best `top` meetings by the sum of every person's costs and hotel.
///
/// `costs_of` returns the costs of one merged traveller, and is called on up to `threads` threads.
/// If `approach` asks for a proof, the sums and their order are checked by separate code.
pub(crate) fn add_up(
    merged: &MergedGroup,
    top: usize,
    threads: usize,
    approach: &Approach,
    costs_of: impl Fn(usize) -> Result<TravellerCosts, Failure> + Sync,
) -> Result<RankedMeetings, Failure> {
    let mut sums = Sums::new(merged)?;
    // The proof borrows this list, so the list must outlive the block that starts the proof.
    let all_places: Vec<u32>;
    if approach.is_proved() {
        all_places = memory::collect(0..merged.group.places())?;
        sums.proof = Some(start_proof(&merged.group, &all_places)?);
    }

    let sums = Mutex::new(sums);
    let add_traveller = |traveller: usize| -> Result<Option<Method>, Failure> {
        let costs = costs_of(traveller)?;
        let mut sums = sums.lock().unwrap_or_else(PoisonError::into_inner);
        sums.add(traveller, costs.places)?;
        Ok(costs.method)
    };
    // Every traveller is proved by the same method, so only the last method is kept.
    let mut method: Option<Method> = None;
    for result in parallel::map(threads, 0..merged.traveller_count(), add_traveller) {
        method = result?;
    }

    let sums = sums.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok(RankedMeetings { meetings: sums.best(top)?, method })
}

/// Returns the proof's own totals for `group` at each of `places`, with no traveller added yet.
///
/// The proof is given the rules for hosting, and not [`Group::candidates`], so that it applies
/// those rules by its own code.
fn start_proof<'a>(group: &Group, places: &'a [u32]) -> Result<Totals<'a>, Error> {
    let rules = HostingRules {
        homes: group.all_homes().collect(),
        homes_allowed: group.homes_allowed,
        only: group.only.as_ref(),
        excluded: &group.excluded,
    };
    Totals::new(group.objective, group.travellers().len(), &rules, places)
}

/// Adds the costs of the merged `traveller` to the `total` and the `max` of `meeting`. `trip_cost`
/// is per person, and excludes the hotel for the meeting. Returns the cost per person with that
/// hotel.
pub(super) fn add_to_meeting(
    meeting: &mut Meeting,
    merged: &MergedGroup,
    traveller: usize,
    trip_cost: u64,
) -> Result<u64, Error> {
    let too_large = || merged.total_too_large();
    let hotel_cost = merged.hotel_cost(traveller, meeting.place);
    let cost_each = trip_cost.checked_add(hotel_cost).ok_or_else(too_large)?;
    let cost_for_all =
        cost_each.checked_mul(merged.head_counts[traveller]).ok_or_else(too_large)?;
    meeting.total = meeting.total.checked_add(cost_for_all).ok_or_else(too_large)?;
    meeting.max = meeting.max.max(cost_each);
    Ok(cost_each)
}

/// The cost of meeting at each place, for the travellers who have been added so far.
struct Sums<'a> {
    merged: &'a MergedGroup,
    /// The sum at each place, or `None` if the place may not host.
    by_place: Vec<Option<PlaceSum>>,
    /// The proof's own sums, if a proof was asked for.
    proof: Option<Totals<'a>>,
}

/// The cost of meeting at one place, for the travellers who have been added so far.
#[derive(Clone)]
struct PlaceSum {
    meeting: Meeting,
    /// The number of travellers so far who can get to the place and back.
    travellers: usize,
}

impl<'a> Sums<'a> {
    fn new(merged: &'a MergedGroup) -> Result<Self, Error> {
        let mut by_place: Vec<Option<PlaceSum>> =
            memory::filled(merged.group.places() as usize, None)?;
        for place in merged.group.candidates() {
            let meeting = Meeting { place, total: 0, max: 0 };
            by_place[place as usize] = Some(PlaceSum { meeting, travellers: 0 });
        }
        Ok(Sums { merged, by_place, proof: None })
    }

    /// Adds the `costs` of the merged `traveller` to the sums, and to the proof if there is one.
    fn add(&mut self, traveller: usize, costs: Vec<PlaceCost>) -> Result<(), Error> {
        let places_to_prove = if self.proof.is_some() { self.by_place.len() } else { 0 };
        let mut costs_to_prove: Vec<Option<u64>> = memory::filled(places_to_prove, None)?;
        for PlaceCost { place, cost } in costs {
            let Some(sum) = &mut self.by_place[place as usize] else { continue };
            let cost_each = add_to_meeting(&mut sum.meeting, self.merged, traveller, cost)?;
            sum.travellers += 1;
            if self.proof.is_some() {
                costs_to_prove[place as usize] = Some(cost_each);
            }
        }
        if let Some(proof) = &mut self.proof {
            proof.add_traveller(traveller, self.merged.head_counts[traveller], &costs_to_prove);
        }
        Ok(())
    }

    /// Returns the best `top` of the meetings that every traveller can attend.
    fn best(self, top: usize) -> Result<Vec<Meeting>, Failure> {
        let traveller_count = self.merged.traveller_count();
        let candidate_sums = self.by_place.into_iter().flatten();
        let complete = candidate_sums.filter(|sum| sum.travellers == traveller_count);
        let mut meetings: Vec<Meeting> = memory::collect(complete.map(|sum| sum.meeting))?;
        let objective = self.merged.group.objective;
        meetings.sort_unstable_by_key(|meeting| (Score::of(meeting, objective), meeting.place));
        meetings.truncate(top);
        if let Some(proof) = self.proof {
            proof.check(top, &meetings)?;
        }
        Ok(meetings)
    }
}
