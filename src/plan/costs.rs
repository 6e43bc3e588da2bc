//! Ranks meetings by what everyone pays, with head counts and lodging.
//!
//! The solvers know nothing of either. Each traveller is solved alone, for their fares to every
//! place, and those are added up here.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::party::MergedGroup;
use crate::itinerary::Trip;
use crate::verify::{Failure, Flaw, Method, Totals};
use crate::{Answer, Approach, Error, Meeting, Objective, Problem, memory, parallel};

/// As an [`Answer`], but for a merged group.
#[derive(Debug)]
pub(crate) struct Costs {
    problem: Problem,
    merged: Arc<MergedGroup>,
    approach: Approach,
    pub(crate) meetings: Vec<Meeting>,
    pub(crate) method: Option<Method>,
    /// The same places, with the fares of one person for each traveller.
    fares: OnceLock<Result<Answer, Failure>>,
}

impl Costs {
    /// The places of `merged` have the same numbers in `problem`, and no other country may host.
    pub(crate) fn new(
        problem: Problem,
        merged: &Arc<MergedGroup>,
        top: usize,
        approach: &Approach,
    ) -> Result<Self, Failure> {
        if !merged.are_plain() {
            let (meetings, method) = rank(problem.clone(), merged, top, approach)?;
            return Ok(Costs { method, ..Costs::of_ranked(problem, merged, meetings, approach) });
        }
        let answer = Answer::new(problem.clone(), top, approach)?;
        let (meetings, method) =
            (memory::collect(answer.meetings().iter().copied())?, answer.method());
        Ok(Costs {
            method,
            fares: Ok(answer).into(),
            ..Costs::of_ranked(problem, merged, meetings, approach)
        })
    }

    /// The costs of `meetings`, which are already known.
    pub(crate) fn of_ranked(
        problem: Problem,
        merged: &Arc<MergedGroup>,
        meetings: Vec<Meeting>,
        &approach: &Approach,
    ) -> Self {
        let (merged, fares) = (Arc::clone(merged), OnceLock::new());
        Costs { problem, merged, approach, meetings, method: None, fares }
    }

    /// What one person of each traveller pays for the meeting at `rank`, with their lodging.
    pub(crate) fn costs(&self, rank: usize) -> Result<Vec<u64>, Failure> {
        let Some(&claimed) = self.meetings.get(rank) else { return Ok(Vec::new()) };
        let (fares, at) = self.fares(rank)?;
        let (mut proved, mut costs) = (Meeting { total: 0, max: 0, ..claimed }, fares.costs(at)?);
        for (traveller, cost) in costs.iter_mut().enumerate() {
            *cost = add(&mut proved, &self.merged, traveller, *cost)?;
        }
        let flaw = Flaw::Meeting { rank, claimed, proved: Some(proved) };
        if proved == claimed { Ok(costs) } else { Err(flaw.into()) }
    }

    /// The trips to the meeting at `rank`. Their costs must add up to what it was ranked by.
    pub(crate) fn trips(&self, rank: usize) -> Result<Vec<Trip>, Failure> {
        if self.costs(rank)?.is_empty() {
            return Ok(Vec::new());
        }
        self.fares(rank).and_then(|(fares, at)| fares.trips(at))
    }

    /// The answer by fares alone, and the position in it of the meeting at `rank`.
    fn fares(&self, rank: usize) -> Result<(&Answer, usize), Failure> {
        let solve = || Answer::for_places(self.problem.clone(), &self.meetings, &self.approach);
        let fares = self.fares.get_or_init(solve).as_ref().map_err(Clone::clone)?;
        let (claimed, all) = (self.meetings[rank], fares.meetings());
        let mut ranks = [rank].into_iter().chain(0..all.len());
        let at = ranks.find(|&at| all.get(at).is_some_and(|it| it.place == claimed.place));
        Ok((fares, at.ok_or(Flaw::Meeting { rank, claimed, proved: None })?))
    }
}

/// Adds all the people of `traveller` to `meeting`. Returns what each pays, whose trip costs `fares`.
fn add(
    meeting: &mut Meeting,
    merged: &MergedGroup,
    traveller: usize,
    fares: u64,
) -> Result<u64, Error> {
    let too_large = || merged.too_dear();
    let cost = fares.checked_add(merged.lodging(traveller, meeting.place)).ok_or_else(too_large)?;
    let total =
        cost.checked_mul(merged.people[traveller]).and_then(|it| it.checked_add(meeting.total));
    (meeting.total, meeting.max) = (total.ok_or_else(too_large)?, cost.max(meeting.max));
    Ok(cost)
}

/// A ranking, and how it was proved.
type Ranked = Result<(Vec<Meeting>, Option<Method>), Failure>;

/// The best `top` meetings, without what it takes to find their flights.
pub(crate) fn rank(
    problem: Problem,
    merged: &MergedGroup,
    top: usize,
    approach: &Approach,
) -> Ranked {
    if merged.are_plain() {
        let answer = Answer::new(problem, top, approach)?;
        return Ok((memory::collect(answer.meetings().iter().copied())?, answer.method()));
    }
    let (count, flights) = (merged.people.len(), problem.network().flights().len());
    let (threads, each) = approach.side_by_side(count, flights, &problem);
    add_up(merged, (top, threads, approach), |traveller| {
        let alone = Answer::new(problem.of_some(&[traveller]), usize::MAX, &each)?;
        Ok((
            memory::collect(alone.meetings().iter().map(|it| (it.place, it.total)))?,
            alone.method(),
        ))
    })
}

/// Ranks by what `solve` says that each traveller pays to get to each place, and by their lodging.
pub(crate) fn add_up(
    merged: &MergedGroup,
    (top, threads, approach): (usize, usize, &Approach),
    solve: impl Fn(usize) -> Result<(Vec<(u32, u64)>, Option<Method>), Failure> + Sync,
) -> Ranked {
    let (count, places) = (merged.people.len(), merged.group.network().countries());
    // The meeting at each place that may host, and how many travellers can get to it.
    let mut sums: Vec<Option<(Meeting, usize)>> = memory::filled(places as usize, None)?;
    for place in merged.group.candidates() {
        sums[place as usize] = Some((Meeting { place, total: 0, max: 0 }, 0));
    }
    let to_prove: Vec<u32> = memory::collect(0..if approach.is_proved() { places } else { 0 })?;
    let totals = approach.is_proved().then(|| Totals::new(&merged.group, &to_prove));
    let shared = Mutex::new((sums, totals.transpose()?));
    let methods =
        parallel::map(threads, 0..count, |traveller| -> Result<Option<Method>, Failure> {
            let (reachable, method) = solve(traveller)?;
            let mut costs: Vec<Option<u64>> = memory::filled(to_prove.len(), None)?;
            let (sums, totals) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
            for (place, fares) in reachable {
                if let Some((sum, reached)) = &mut sums[place as usize] {
                    let cost = add(sum, merged, traveller, fares)?;
                    costs.get_mut(place as usize).into_iter().for_each(|it| *it = Some(cost));
                    *reached += 1;
                }
            }
            totals.iter_mut().for_each(|it| it.count(traveller, merged.people[traveller], &costs));
            Ok(method)
        });
    let method = methods.into_iter().try_fold(None, |_, method| method)?;

    let (sums, totals) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
    let open = sums.into_iter().flatten().filter(|&(_, reached)| reached == count);
    let mut meetings: Vec<Meeting> = memory::collect(open.map(|(meeting, _)| meeting))?;
    let is_fair = merged.group.objective() == Objective::Max;
    meetings.sort_unstable_by_key(|it| (if is_fair { it.max } else { 0 }, it.total, it.place));
    meetings.truncate(top);
    totals.map(|totals| totals.check(top, &meetings)).transpose()?;
    Ok((meetings, method))
}
