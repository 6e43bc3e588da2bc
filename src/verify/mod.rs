//! Proves an answer right, at sizes that the reference cannot reach.
//!
//! The proof takes the fast solver's labels as a hint and trusts nothing in them. It reads the
//! problem's own flights, shares no solving code with any solver, and takes time linear in k
//! times the flights for each traveller.
//!
//! ```
//! use kticket::generate::{Recipe, Shape};
//! use kticket::verify::Proof;
//! use kticket::{fast, itinerary};
//!
//! let instance = Recipe::new(1).with_shape(Shape::Grid).with_flights(100_000).build()?;
//! let (problem, options) = (instance.problem(), fast::Options::default());
//! let mut ranking = fast::rank(problem, 3)?;
//!
//! let proof = Proof::new(problem, 3, &ranking, &options)?;
//! proof.check_trips(0, &itinerary::trips(problem, ranking[0].place)?)?;
//!
//! ranking.swap(0, 1);
//! assert!(Proof::new(problem, 3, &ranking, &options).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod flaw;
mod labels;
mod one_way;
mod ranking;
mod replay;
#[cfg(test)]
mod tests;

use std::sync::{Mutex, OnceLock, PoisonError};

use crate::fast::{FullSearch, Options};
use crate::itinerary::Trip;
use crate::{Meeting, Problem, memory, reference};
use labels::Checker;
use replay::Schedule;

pub use flaw::{Failure, Flaw, TripFlaw};
pub(crate) use ranking::Totals;

/// What a proof rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// No flight can lower a label, and each is reached by flights that cost exactly as much.
    Labels,
    /// The reference solver's costs.
    Reference,
}

/// Evidence that a ranking is right, against which costs and itineraries can be checked too.
#[derive(Debug)]
pub struct Proof {
    problem: Problem,
    meetings: Vec<Meeting>,
    method: Method,
    /// For each traveller, the cost of each meeting.
    costs: Vec<Vec<Option<u64>>>,
    schedule: OnceLock<Result<Schedule, crate::Error>>,
}

impl Proof {
    /// Proves that `meetings` are exactly the best `top`, in order, with their totals. If there are
    /// fewer, that includes that there are no more. Under a limit on stopovers it is
    /// [`Self::by_reference`].
    ///
    /// # Errors
    ///
    /// [`Failure::Flaw`] if they are not, or if the labels are wrong. [`Failure::Error`] if the job
    /// is too large to check.
    pub fn new(
        problem: &Problem,
        top: usize,
        meetings: &[Meeting],
        options: &Options,
    ) -> Result<Self, Failure> {
        if problem.max_stops().is_some() {
            return Self::by_reference(problem, top, meetings);
        }
        let search = FullSearch::new(problem, options)?;
        let checker = Checker::new(problem, search.graph())?;
        let threads = search.threads_per_visit();
        let totals = Mutex::new(Totals::new(problem, checker.countries())?);
        let costs = search.visit_each(&|traveller, labels| match checker
            .round_trips(traveller, labels, threads)
        {
            Ok(trips) => {
                let mut totals = totals.lock().unwrap_or_else(PoisonError::into_inner);
                totals.add(traveller, &trips, meetings).map(Ok)
            }
            Err(Failure::Flaw(flaw)) => Ok(Err(flaw)),
            Err(Failure::Error(error)) => Err(error),
        })?;
        let costs = costs.into_iter().collect::<Result<_, Flaw>>()?;
        totals.into_inner().unwrap_or_else(PoisonError::into_inner).check(top, meetings)?;
        Self::holding(problem, meetings, Method::Labels, costs)
    }

    /// As [`Self::new`], but from the reference solver's costs, and as slowly as it.
    pub fn by_reference(
        problem: &Problem,
        top: usize,
        meetings: &[Meeting],
    ) -> Result<Self, Failure> {
        let network = problem.network();
        let landings = network.flights().iter().map(|flight| flight.to);
        let landings = landings.chain(network.waits().iter().map(|wait| wait.to));
        let mut places: Vec<u32> = memory::collect(landings.chain(problem.all_homes()))?;
        places.sort_unstable();
        places.dedup();
        let mut totals = Totals::new(problem, &places)?;
        let mut costs = reference::costs(problem, &places)?;
        for (traveller, trips) in costs.iter_mut().enumerate() {
            *trips = totals.add(traveller, trips, meetings)?;
        }
        totals.check(top, meetings)?;
        Self::holding(problem, meetings, Method::Reference, costs)
    }

    fn holding(
        problem: &Problem,
        meetings: &[Meeting],
        method: Method,
        costs: Vec<Vec<Option<u64>>>,
    ) -> Result<Self, Failure> {
        let meetings = memory::collect(meetings.iter().copied())?;
        Ok(Proof { problem: problem.clone(), meetings, method, costs, schedule: OnceLock::new() })
    }

    /// What it rests on.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Checks what each traveller is said to pay for the meeting at `rank`, counted from 0.
    ///
    /// # Errors
    ///
    /// [`Flaw::Costs`] unless those are their least costs.
    pub fn check_costs(&self, rank: usize, costs: &[u64]) -> Result<(), Flaw> {
        let proved: Vec<u64> = self.costs.iter().filter_map(|trips| *trips.get(rank)?).collect();
        if proved == costs && rank < self.meetings.len() {
            return Ok(());
        }
        Err(Flaw::Costs { rank, claimed: costs.into(), proved })
    }

    /// Replays each traveller's trip to the meeting at `rank`, counted from 0.
    ///
    /// # Errors
    ///
    /// [`Failure::Flaw`] unless each can be flown within the rules, for the least cost.
    pub fn check_trips(&self, rank: usize, trips: &[Trip]) -> Result<(), Failure> {
        self.check_costs(rank, &trips.iter().map(|trip| trip.cost).collect::<Vec<u64>>())?;
        let schedule = self.schedule.get_or_init(|| Schedule::new(self.problem.network()));
        let schedule = schedule.as_ref().map_err(Clone::clone)?;
        for (traveller, trip) in trips.iter().enumerate() {
            let replayed =
                schedule.replay(&self.problem, traveller, self.meetings[rank].place, trip);
            replayed.map_err(|flaw| Flaw::Trip { rank, traveller, flaw })?;
        }
        Ok(())
    }
}
