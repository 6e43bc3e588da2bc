//! Proves an answer right, even on problems that are too large for the reference solver.
//!
//! A *label* holds a traveller's least costs between home and one country, with one cost for each
//! number of free flights. Labels are much easier to check than to find, so the proof asks the fast
//! solver for its labels, but does not trust them. It checks them against the problem's own
//! flights, and shares no solving code with any solver. For each traveller, it takes time
//! proportional to k times the number of flights.
//!
//! The proof has three steps:
//!
//! 1. It checks each traveller's labels, and adds them up to the cost of each round trip.
//! 2. It checks the ranking against those costs.
//! 3. If asked, it replays an itinerary flight by flight.
//!
//! ```
//! use kticket::generate::{Recipe, Shape};
//! use kticket::verify::Proof;
//! use kticket::{fast, itinerary};
//!
//! let instance = Recipe::new(1).with_shape(Shape::Grid).with_flights(100_000).build()?;
//! let problem = instance.problem();
//! let options = fast::Options::default();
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

use crate::fast::{FullSearch, Labels, Options};
use crate::itinerary::Trip;
use crate::{Error, Meeting, Problem, memory, reference};
use labels::LabelChecker;
use replay::NetworkIndex;

pub use flaw::{Failure, Flaw, TripFlaw};
pub(crate) use ranking::{HostingRules, Totals};

/// The evidence that a proof rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fast solver's labels were checked. A label holds the costs between home and one country.
    /// No flight can lower any of those costs, and some route costs exactly that much.
    Labels,
    /// The costs were computed by the reference solver.
    Reference,
}

/// One traveller's least cost for each meeting of a ranking, or `None` if there is no round trip.
type MeetingCosts = Vec<Option<u64>>;

/// Evidence that a ranking is right, against which costs and itineraries can be checked too.
#[derive(Debug)]
pub struct Proof {
    problem: Problem,
    meetings: Vec<Meeting>,
    method: Method,
    /// The proved costs of each traveller.
    costs: Vec<MeetingCosts>,
    /// The index for replaying trips, which is built when the first trip is checked.
    index: OnceLock<Result<NetworkIndex, Error>>,
}

impl Proof {
    /// Proves that `meetings` are exactly the best `top` meetings, in order and with the right
    /// totals.
    ///
    /// If fewer than `top` meetings are given, this also proves that there are no more. The fast
    /// solver is run with `options` to find the labels that are checked. If the problem limits
    /// stopovers, the proof is made by [`Self::by_reference`] instead.
    ///
    /// # Errors
    ///
    /// Returns [`Failure::Flaw`] if the meetings or the fast solver's labels are wrong, and
    /// [`Failure::Error`] if the problem is too large to check.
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
        let checker = LabelChecker::new(problem, search.graph())?;
        let threads = search.threads_per_visit();
        let totals = Mutex::new(Totals::for_problem(problem, checker.countries())?);

        // `visit_each` can fail only with an `Error`, so this closure returns a nested result. The
        // outer one holds an `Error`, and the inner one holds a `Flaw` in the traveller's labels.
        let check_traveller = |traveller: usize, labels: &dyn Labels| {
            let trip_costs = match checker.prove_trip_costs(traveller, labels, threads) {
                Ok(trip_costs) => trip_costs,
                Err(Failure::Flaw(flaw)) => return Ok(Err(flaw)),
                Err(Failure::Error(error)) => return Err(error),
            };
            let mut totals = totals.lock().unwrap_or_else(PoisonError::into_inner);
            totals.add_traveller(traveller, 1, &trip_costs);
            totals.select_costs(&trip_costs, meetings).map(Ok)
        };
        let verdicts: Vec<Result<MeetingCosts, Flaw>> = search.visit_each(&check_traveller)?;
        let costs: Vec<MeetingCosts> = verdicts.into_iter().collect::<Result<_, Flaw>>()?;

        let totals = totals.into_inner().unwrap_or_else(PoisonError::into_inner);
        totals.check(top, meetings)?;
        Self::from_proved(problem, meetings, Method::Labels, costs)
    }

    /// Proves the same as [`Self::new`], but from the reference solver's costs. This is as slow as
    /// the reference solver.
    ///
    /// # Errors
    ///
    /// Returns [`Failure::Flaw`] if the meetings are wrong, and [`Failure::Error`] if the problem
    /// is too large to check.
    pub fn by_reference(
        problem: &Problem,
        top: usize,
        meetings: &[Meeting],
    ) -> Result<Self, Failure> {
        let places = homes_and_destinations(problem)?;
        let mut totals = Totals::for_problem(problem, &places)?;
        let mut costs = reference::costs(problem, &places)?;
        for (traveller, trip_costs) in costs.iter_mut().enumerate() {
            totals.add_traveller(traveller, 1, trip_costs);
            // Only the costs of the ranked meetings are kept.
            *trip_costs = totals.select_costs(trip_costs, meetings)?;
        }
        totals.check(top, meetings)?;
        Self::from_proved(problem, meetings, Method::Reference, costs)
    }

    /// Creates the proof of `meetings` and `costs`, which have passed every check.
    fn from_proved(
        problem: &Problem,
        meetings: &[Meeting],
        method: Method,
        costs: Vec<MeetingCosts>,
    ) -> Result<Self, Failure> {
        let meetings = memory::collect(meetings.iter().copied())?;
        Ok(Proof { problem: problem.clone(), meetings, method, costs, index: OnceLock::new() })
    }

    /// Returns the evidence that the proof rests on.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Checks that `costs` are the travellers' least costs for the meeting at `rank`, counted from
    /// 0.
    ///
    /// # Errors
    ///
    /// Returns [`Flaw::Costs`] if they are not, or if there is no meeting at `rank`.
    pub fn check_costs(&self, rank: usize, costs: &[u64]) -> Result<(), Flaw> {
        let mut proved: Vec<u64> = Vec::new();
        for meeting_costs in &self.costs {
            if let Some(&Some(cost)) = meeting_costs.get(rank) {
                proved.push(cost);
            }
        }
        if rank >= self.meetings.len() || proved != costs {
            return Err(Flaw::Costs { rank, claimed: costs.to_vec(), proved });
        }
        Ok(())
    }

    /// Replays each traveller's trip to the meeting at `rank`, counted from 0. The `trips` are in
    /// the order of the problem's travellers.
    ///
    /// # Errors
    ///
    /// Returns [`Failure::Flaw`] unless every trip can be flown within the rules, for the least
    /// cost. Returns [`Failure::Error`] if there is no memory to index the flights.
    pub fn check_trips(&self, rank: usize, trips: &[Trip]) -> Result<(), Failure> {
        let claimed_costs: Vec<u64> = trips.iter().map(|trip| trip.cost).collect();
        self.check_costs(rank, &claimed_costs)?;

        let index = self.index.get_or_init(|| NetworkIndex::new(self.problem.network()));
        let index = index.as_ref().map_err(Error::clone)?;
        let place = self.meetings[rank].place;
        for (traveller, trip) in trips.iter().enumerate() {
            if let Err(flaw) = index.replay(&self.problem, traveller, place, trip) {
                return Err(Flaw::Trip { rank, traveller, flaw }.into());
            }
        }
        Ok(())
    }
}

/// Returns the homes and every country that a flight or a [wait](crate::Wait) leads to, sorted and
/// without repeats. No traveller can be in any other country.
fn homes_and_destinations(problem: &Problem) -> Result<Vec<u32>, Error> {
    let network = problem.network();
    let after_flights = network.flights().iter().map(|flight| flight.to);
    let after_waits = network.waits().iter().map(|wait| wait.to);
    let mut places = memory::collect(after_flights.chain(after_waits).chain(problem.all_homes()))?;
    places.sort_unstable();
    places.dedup();
    Ok(places)
}
