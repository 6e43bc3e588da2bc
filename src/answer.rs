//! A ranking with everything that is printed beside it, checked as far as was asked.

use std::num::NonZero;
use std::sync::OnceLock;

use crate::fast::{FromRanking, Leftovers, Options};
use crate::itinerary::{Routes, Trip};
use crate::limits::MAX_LABEL_BYTES;
use crate::verify::{Failure, Flaw, Method, Proof};
use crate::{Meeting, Problem, Solver, memory};

/// Which solver to use, on how many threads, and whether to prove its answer.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Approach {
    solver: Solver,
    options: Options,
    is_proved: bool,
    expects_trips: bool,
}

impl Approach {
    /// Ranks the meetings with `solver`.
    pub fn with_solver(self, solver: Solver) -> Self {
        Approach { solver, ..self }
    }

    /// Configures the fast solver, which also finds itineraries and the labels for a proof.
    pub fn with_options(self, options: Options) -> Self {
        Approach { options, ..self }
    }

    /// Says whether the answer is to be [proved](crate::verify).
    pub fn with_proof(self, is_proved: bool) -> Self {
        Approach { is_proved, ..self }
    }

    /// Says whether an [`Answer`] will be asked for its trips or its costs. If so, it keeps some of the
    /// fast solver's memory until then, and finds them sooner. They are the same either way.
    pub fn with_trips_expected(self, expects_trips: bool) -> Self {
        Approach { expects_trips, ..self }
    }

    pub(crate) fn is_proved(&self) -> bool {
        self.is_proved
    }

    pub(crate) fn thread_limit(&self) -> Option<NonZero<usize>> {
        self.options.most_threads
    }

    /// For `jobs` problems like `group`, on parts of `flights` flights: how many to solve at once,
    /// and how to solve each.
    pub(crate) fn side_by_side(
        &self,
        jobs: usize,
        flights: usize,
        group: &Problem,
    ) -> (usize, Self) {
        let threads = self.options.threads_for(flights.saturating_mul(jobs));
        let layers = group.travellers().iter().fold(0, |k, t| k.max(u64::from(t.free_flights))) + 4;
        // A flight has at most a node each way, and each of those a label each way.
        let affordable = MAX_LABEL_BYTES / (32 * layers * (flights as u64 + 1));
        let at_once = threads.min(jobs).min(affordable as usize).max(1);
        (
            at_once,
            self.with_options(self.options.with_thread_limit(NonZero::new(threads / at_once))),
        )
    }
}

/// The best meetings, each traveller's cost for each, and their trips.
///
/// Costs and trips are worked out when first asked for. They come from the fast solver's labels, so
/// if the ranking is another solver's, they must add up to its totals. If it is the reference's, each
/// traveller's cost is checked against the reference too.
///
/// ```
/// use kticket::{Answer, Approach, Solver};
///
/// let instance = kticket::format::contest::read("3 4  0 1 1  0 2 5  2 0 7  1 2 1  2 1 9".as_bytes())?;
/// let approach = Approach::default().with_solver(Solver::Reference).with_proof(true);
/// let answer = Answer::new(instance.problem().clone(), 5, &approach)?;
/// assert_eq!((answer.meetings().len(), answer.costs(0)?), (1, vec![5, 1]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Answer {
    problem: Problem,
    top: usize,
    approach: Approach,
    meetings: Vec<Meeting>,
    proof: Option<Proof>,
    /// The labels that the fast solver ended with. `None` unless the fast solver ranked the meetings.
    leftovers: Option<Leftovers>,
    details: OnceLock<Result<Details, Failure>>,
}

#[derive(Debug)]
struct Details {
    routes: Routes,
    by_reference: Option<Proof>,
}

impl Answer {
    /// Finds the best `top` meetings.
    ///
    /// # Errors
    ///
    /// [`Failure::Error`] if the job is too large, and [`Failure::Flaw`] if a proof was asked for
    /// and fails.
    pub fn new(problem: Problem, top: usize, approach: &Approach) -> Result<Self, Failure> {
        let leftovers = (approach.solver == Solver::Fast).then(Leftovers::default);
        // No labels are kept during a proof, which needs the memory for labels of its own.
        let keep = leftovers.as_ref().filter(|_| approach.expects_trips && !approach.is_proved);
        let meetings = match approach.solver {
            Solver::Fast => approach.options.meet(&problem, Some(top), keep)?,
            solver => solver.rank(&problem, top)?,
        };
        let proof =
            approach.is_proved.then(|| Proof::new(&problem, top, &meetings, &approach.options));
        let (approach, proof) = (*approach, proof.transpose()?);
        Ok(Answer { problem, top, approach, meetings, proof, leftovers, details: OnceLock::new() })
    }

    /// An answer that has the places of `known`, for their costs and trips. They are ranked again only
    /// for a check, and otherwise keep their order and their totals.
    pub(crate) fn for_places(
        problem: Problem,
        known: &[Meeting],
        &approach: &Approach,
    ) -> Result<Self, Failure> {
        let problem = problem.with_only(known.iter().map(|meeting| meeting.place))?;
        if approach.is_proved || approach.solver != Solver::Fast {
            return Answer::new(problem, usize::MAX, &approach);
        }
        let (top, meetings) = (known.len(), memory::collect(known.iter().copied())?);
        Ok(Answer {
            problem,
            top,
            approach,
            meetings,
            proof: None,
            leftovers: None,
            details: OnceLock::new(),
        })
    }

    /// The ranking, best first.
    pub fn meetings(&self) -> &[Meeting] {
        &self.meetings
    }

    /// How it was proved, if that was asked for.
    pub fn method(&self) -> Option<Method> {
        self.proof.as_ref().map(Proof::method)
    }

    /// What each traveller pays for the meeting at `rank`, counted from 0. Empty if there is no such
    /// meeting. Fails as [`Self::new`] does, or if the reference disagrees.
    pub fn costs(&self, rank: usize) -> Result<Vec<u64>, Failure> {
        let Some((routes, mut proofs)) = self.details(rank)? else { return Ok(Vec::new()) };
        let costs = routes.costs(rank);
        proofs.try_for_each(|proof| proof.check_costs(rank, &costs))?;
        Ok(costs)
    }

    /// Each traveller's trip to the meeting at `rank`. Otherwise as [`Self::costs`].
    pub fn trips(&self, rank: usize) -> Result<Vec<Trip>, Failure> {
        let Some((routes, mut proofs)) = self.details(rank)? else { return Ok(Vec::new()) };
        let trips = routes.trips(rank)?;
        proofs.try_for_each(|proof| proof.check_trips(rank, &trips))?;
        Ok(trips)
    }

    fn details(
        &self,
        rank: usize,
    ) -> Result<Option<(&Routes, impl Iterator<Item = &Proof>)>, Failure> {
        if rank >= self.meetings.len() {
            return Ok(None);
        }
        let Answer { problem, top, meetings, approach, .. } = self;
        let find = || {
            let places: Vec<u32> = memory::collect(meetings.iter().map(|meeting| meeting.place))?;
            let is_needed =
                approach.solver == Solver::Reference && self.method() != Some(Method::Reference);
            let by_reference =
                is_needed.then(|| Proof::by_reference(problem, *top, meetings)).transpose()?;
            let most_cost = meetings.iter().map(|meeting| meeting.max).max().unwrap_or(0);
            let ranking =
                self.leftovers.as_ref().map(|leftovers| FromRanking { most_cost, leftovers });
            let routes = Routes::find(problem, &places, &approach.options, ranking)?;
            if approach.solver != Solver::Fast {
                check_totals(meetings, &routes)?;
            }
            Ok(Details { routes, by_reference })
        };
        let details = self.details.get_or_init(find).as_ref().map_err(Clone::clone)?;
        Ok(Some((&details.routes, self.proof.iter().chain(&details.by_reference))))
    }
}

/// Checks that the costs of `routes` add up to the `meetings` that another solver found.
fn check_totals(meetings: &[Meeting], routes: &Routes) -> Result<(), Flaw> {
    for (rank, &claimed) in meetings.iter().enumerate() {
        let costs = routes.costs(rank);
        let max = costs.iter().copied().max().unwrap_or(0);
        let by_routes = Meeting { place: claimed.place, total: costs.iter().sum(), max };
        if by_routes != claimed {
            return Err(Flaw::Meeting { rank, claimed, proved: Some(by_routes) });
        }
    }
    Ok(())
}
