//! Ranks meetings by what everyone pays, with head counts and stays.
//!
//! The solvers know nothing of either. Each kind of traveller is given to one alone, for their fares
//! to every place, and those are added up here.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::party::Kinds;
use crate::itinerary::Trip;
use crate::verify::{Failure, Flaw, Method, Totals};
use crate::{Answer, Approach, Error, Meeting, Objective, Problem, memory, parallel};

/// As an [`Answer`], but each of its problem's travellers is a kind.
#[derive(Debug)]
pub(crate) struct Bill {
    problem: Problem,
    kinds: Arc<Kinds>,
    approach: Approach,
    pub(crate) meetings: Vec<Meeting>,
    pub(crate) method: Option<Method>,
    /// The same places, by the fares of one person of each kind.
    fares: OnceLock<Result<Answer, Failure>>,
}

struct Itemised<'a> {
    fares: &'a Answer,
    /// Where the meeting comes in that.
    rank: usize,
    costs: Vec<u64>,
}

impl Bill {
    /// The places of `kinds` have the same numbers in `problem`, and no other country may host.
    pub(crate) fn new(
        problem: Problem,
        kinds: &Arc<Kinds>,
        top: usize,
        approach: &Approach,
    ) -> Result<Self, Failure> {
        let (meetings, method, fares) = if kinds.are_plain() {
            let answer = Answer::new(problem.clone(), top, approach)?;
            (
                memory::collect(answer.meetings().iter().copied())?,
                answer.method(),
                Ok(answer).into(),
            )
        } else {
            let (meetings, method) = rank(&problem, kinds, top, approach)?;
            (meetings, method, OnceLock::new())
        };
        Ok(Bill { problem, kinds: Arc::clone(kinds), approach: *approach, meetings, method, fares })
    }

    /// What one person of each kind pays for the meeting at `rank`, with their stay.
    pub(crate) fn costs(&self, rank: usize) -> Result<Vec<u64>, Failure> {
        Ok(self.by_fares(rank)?.map_or(Vec::new(), |it| it.costs))
    }

    pub(crate) fn trips(&self, rank: usize) -> Result<Vec<Trip>, Failure> {
        self.by_fares(rank)?.map_or(Ok(Vec::new()), |it| it.fares.trips(it.rank))
    }

    /// The meeting at `rank` by its fares. What each kind pays must come to what it was ranked by.
    fn by_fares(&self, rank: usize) -> Result<Option<Itemised<'_>>, Failure> {
        let Some(&claimed) = self.meetings.get(rank) else { return Ok(None) };
        let solve = || {
            let ranked = self.problem.clone().with_only(self.meetings.iter().map(|it| it.place))?;
            Answer::new(ranked, usize::MAX, &self.approach)
        };
        let fares = self.fares.get_or_init(solve).as_ref().map_err(Clone::clone)?;
        let is_there = |it: &Meeting| it.place == claimed.place;
        let at = fares.meetings().get(rank).filter(|it| is_there(it)).map(|_| rank);
        let at = at.or_else(|| fares.meetings().iter().position(is_there));
        let at = at.ok_or(Flaw::Meeting { rank, claimed, proved: None })?;

        let (mut proved, mut costs) = (Meeting { total: 0, max: 0, ..claimed }, fares.costs(at)?);
        for (kind, cost) in costs.iter_mut().enumerate() {
            *cost = add(&mut proved, &self.kinds, kind, *cost)?;
        }
        if proved != claimed {
            return Err(Flaw::Meeting { rank, claimed, proved: Some(proved) }.into());
        }
        Ok(Some(Itemised { fares, rank: at, costs }))
    }
}

/// Adds all the people of `kind` to `meeting`. Returns what each pays, whose trip costs `fares`.
fn add(meeting: &mut Meeting, kinds: &Kinds, kind: usize, fares: u64) -> Result<u64, Error> {
    let too_large =
        || Error::TotalTooLarge { travellers: kinds.people.iter().sum::<u64>() as usize };
    let cost = fares.checked_add(kinds.stay(kind, meeting.place)).ok_or_else(too_large)?;
    let total = cost.checked_mul(kinds.people[kind]).and_then(|all| all.checked_add(meeting.total));
    (meeting.total, meeting.max) = (total.ok_or_else(too_large)?, cost.max(meeting.max));
    Ok(cost)
}

fn rank(
    problem: &Problem,
    kinds: &Kinds,
    top: usize,
    approach: &Approach,
) -> Result<(Vec<Meeting>, Option<Method>), Failure> {
    let (count, places) = (kinds.people.len(), kinds.group.network().countries());
    // The meeting at each place that may host, and how many kinds can get to it.
    let mut sums: Vec<Option<(Meeting, usize)>> = memory::filled(places as usize, None)?;
    for place in kinds.group.candidates() {
        sums[place as usize] = Some((Meeting { place, total: 0, max: 0 }, 0));
    }
    let all_places: Vec<u32> = memory::collect(0..places)?;
    let shared = Mutex::new((sums, Totals::new(&kinds.group, &all_places)?));
    let (threads, each) = approach.side_by_side(count, problem.network().flights().len(), problem);
    let methods = parallel::map(threads, 0..count, |kind| -> Result<Option<Method>, Failure> {
        let alone = Answer::new(problem.of_some(&[kind]), usize::MAX, &each)?;
        let mut costs: Vec<Option<u64>> = memory::filled(places as usize, None)?;
        let (sums, totals) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
        for &Meeting { place, total: fares, .. } in alone.meetings() {
            if let Some((sum, reached)) = &mut sums[place as usize] {
                costs[place as usize] = Some(add(sum, kinds, kind, fares)?);
                *reached += 1;
            }
        }
        if alone.method().is_some() {
            totals.count(kind, kinds.people[kind], &costs);
        }
        Ok(alone.method())
    });
    let method = methods.into_iter().try_fold(None, |_, method| method)?;

    let (sums, totals) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
    let open = sums.into_iter().flatten().filter(|&(_, reached)| reached == count);
    let mut meetings: Vec<Meeting> = memory::collect(open.map(|(meeting, _)| meeting))?;
    let is_fair = problem.objective() == Objective::Max;
    meetings.sort_unstable_by_key(|it| (if is_fair { it.max } else { 0 }, it.total, it.place));
    meetings.truncate(top);
    method.map(|_| totals.check(top, &meetings)).transpose()?;
    Ok((meetings, method))
}
