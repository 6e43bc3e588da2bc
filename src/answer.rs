//! Ranks the meetings with any solver, and provides each traveller's costs and flights.

use std::num::NonZero;
use std::sync::OnceLock;

use crate::fast::{FromRanking, KeptLabels, Options};
use crate::itinerary::{Routes, Trip};
use crate::limits::MAX_LABEL_BYTES;
use crate::verify::{Failure, Flaw, Method, Proof};
use crate::{Meeting, Problem, Solver, Traveller, memory};

/// The way in which an [`Answer`] is found: by which solver, on how many threads, and whether with
/// a proof. The default is the fast solver, with no proof.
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

    /// Sets the options of the fast solver. They apply to itineraries and proofs too, whichever
    /// solver ranks the meetings.
    pub fn with_options(self, options: Options) -> Self {
        Approach { options, ..self }
    }

    /// Sets whether the answer is to be [proved](crate::verify).
    pub fn with_proof(self, is_proved: bool) -> Self {
        Approach { is_proved, ..self }
    }

    /// Sets whether the [`Answer`] will be asked for its trips or its costs. If so, the answer
    /// may keep some of the fast solver's search results in memory until then, which makes the
    /// trips and the costs quicker to find. They are the same either way.
    pub fn with_trips_expected(self, expects_trips: bool) -> Self {
        Approach { expects_trips, ..self }
    }

    pub(crate) fn is_proved(&self) -> bool {
        self.is_proved
    }

    pub(crate) fn thread_limit(&self) -> Option<NonZero<usize>> {
        self.options.max_threads
    }

    /// Shares the threads among `jobs` problems, each of which has these `travellers` and at
    /// most `flights` flights. Returns how many problems to solve at once, and the approach for
    /// each.
    pub(crate) fn split_threads(
        &self,
        jobs: usize,
        flights: usize,
        travellers: &[Traveller],
    ) -> (usize, Self) {
        let threads = self.options.threads_for(flights.saturating_mul(jobs));
        let free_flights = travellers.iter().map(|traveller| traveller.free_flights);
        // A label has k + 1 lanes, rounded up to a multiple of four. That is at most k + 4.
        let max_lanes = u64::from(free_flights.max().unwrap_or(0)) + 4;
        // A flight adds at most two nodes, a node has two labels, and a lane takes up to 8 bytes.
        let max_bytes_per_job = (flights as u64 + 1) * 2 * 2 * max_lanes * 8;
        let jobs_that_fit = (MAX_LABEL_BYTES / max_bytes_per_job) as usize;
        let jobs_at_once = threads.min(jobs).min(jobs_that_fit).max(1);
        let options = self.options.with_thread_limit(NonZero::new(threads / jobs_at_once));
        (jobs_at_once, self.with_options(options))
    }
}

/// The best meetings, each traveller's cost for each, and their trips.
///
/// Costs and trips are worked out when they are first asked for, and always by the fast solver. If
/// another solver ranked the meetings, the costs are checked against its totals. If that solver was
/// the reference, each traveller's cost is checked against the reference too.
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
    /// Whether the fast solver found `meetings` by ranking `problem`. If so, no trip costs more
    /// than its meeting's `max`, which bounds the searches for trips. It is false for meetings that
    /// `for_places` took as given, because their costs may come from a different problem.
    is_ranked_by_fast: bool,
    /// The labels that the fast solver's ranking ended with, if any were kept.
    kept_labels: KeptLabels,
    details: OnceLock<Result<Details, Failure>>,
}

/// The parts of an answer that are worked out only when costs or trips are first asked for.
#[derive(Debug)]
struct Details {
    routes: Routes,
    /// A proof by the reference solver, against which each traveller's cost is checked. It is made
    /// only if that solver ranked the meetings, and the answer has no such proof already.
    reference_proof: Option<Proof>,
}

impl Answer {
    /// Finds the best `top` meetings.
    ///
    /// # Errors
    ///
    /// Returns [`Failure::Error`] if the problem is too large, and [`Failure::Flaw`] if a proof was
    /// asked for and fails.
    pub fn new(problem: Problem, top: usize, approach: &Approach) -> Result<Self, Failure> {
        let is_ranked_by_fast = approach.solver == Solver::Fast;
        let kept_labels = KeptLabels::default();
        // No labels are kept during a proof, which needs the memory for labels of its own.
        let keeps_labels = approach.expects_trips && !approach.is_proved;
        let meetings = if is_ranked_by_fast {
            let keep_in = if keeps_labels { Some(&kept_labels) } else { None };
            approach.options.find_meetings(&problem, Some(top), keep_in)?
        } else {
            approach.solver.rank(&problem, top)?
        };
        let proof = if approach.is_proved {
            Some(Proof::new(&problem, top, &meetings, &approach.options)?)
        } else {
            None
        };
        Ok(Answer {
            problem,
            top,
            approach: *approach,
            meetings,
            proof,
            is_ranked_by_fast,
            kept_labels,
            details: OnceLock::new(),
        })
    }

    /// Returns an answer for the places of meetings that are already `known`, so that their costs
    /// and trips can be found.
    ///
    /// If the approach asks for a proof or for another solver, the places are ranked again.
    /// Otherwise the meetings keep their order and their totals.
    pub(crate) fn for_places(
        problem: Problem,
        known: &[Meeting],
        approach: &Approach,
    ) -> Result<Self, Failure> {
        let problem = problem.with_only(known.iter().map(|meeting| meeting.place))?;
        if approach.is_proved || approach.solver != Solver::Fast {
            return Answer::new(problem, usize::MAX, approach);
        }
        Ok(Answer {
            problem,
            top: known.len(),
            approach: *approach,
            meetings: memory::collect(known.iter().copied())?,
            proof: None,
            is_ranked_by_fast: false,
            kept_labels: KeptLabels::default(),
            details: OnceLock::new(),
        })
    }

    /// Returns the ranked meetings, best first.
    pub fn meetings(&self) -> &[Meeting] {
        &self.meetings
    }

    /// Returns the method by which the answer was proved, or `None` if no proof was asked for.
    pub fn method(&self) -> Option<Method> {
        self.proof.as_ref().map(Proof::method)
    }

    /// Returns what each traveller pays for the meeting at `rank`, which is counted from 0. The
    /// result is empty if there is no such meeting.
    ///
    /// # Errors
    ///
    /// Returns [`Failure::Error`] if the problem is too large. Returns [`Failure::Flaw`] if the
    /// costs disagree with the proof, or with the solver that ranked the meetings.
    pub fn costs(&self, rank: usize) -> Result<Vec<u64>, Failure> {
        if rank >= self.meetings.len() {
            return Ok(Vec::new());
        }
        let details = self.details()?;
        let costs = details.routes.costs(rank);
        for proof in self.proof.iter().chain(&details.reference_proof) {
            proof.check_costs(rank, &costs)?;
        }
        Ok(costs)
    }

    /// Returns each traveller's trip to the meeting at `rank`, which is counted from 0. The result
    /// is empty if there is no such meeting.
    ///
    /// # Errors
    ///
    /// Returns the same errors as [`Self::costs`].
    pub fn trips(&self, rank: usize) -> Result<Vec<Trip>, Failure> {
        if rank >= self.meetings.len() {
            return Ok(Vec::new());
        }
        let details = self.details()?;
        let trips = details.routes.trips(rank)?;
        for proof in self.proof.iter().chain(&details.reference_proof) {
            proof.check_trips(rank, &trips)?;
        }
        Ok(trips)
    }

    /// Returns the details, and works them out on the first call.
    fn details(&self) -> Result<&Details, Failure> {
        let details = self.details.get_or_init(|| self.find_details());
        details.as_ref().map_err(Failure::clone)
    }

    fn find_details(&self) -> Result<Details, Failure> {
        let Answer { problem, meetings, approach, .. } = self;
        let has_reference_proof = self.method() == Some(Method::Reference);
        let reference_proof = if approach.solver == Solver::Reference && !has_reference_proof {
            Some(Proof::by_reference(problem, self.top, meetings)?)
        } else {
            None
        };

        let ranking = if self.is_ranked_by_fast {
            let max_trip_cost = meetings.iter().map(|meeting| meeting.max).max().unwrap_or(0);
            Some(FromRanking { max_trip_cost, kept_labels: &self.kept_labels })
        } else {
            None
        };
        let places: Vec<u32> = memory::collect(meetings.iter().map(|meeting| meeting.place))?;
        let routes = Routes::find(problem, &places, &approach.options, ranking)?;
        if approach.solver != Solver::Fast {
            check_totals(meetings, &routes)?;
        }
        Ok(Details { routes, reference_proof })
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
