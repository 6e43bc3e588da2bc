//! The flights behind an answer.
//!
//! The solvers find costs, not routes. Routes come from a search outward from the home, one flight
//! a round, so the first to reach a cost has the fewest flights. The fast solver's costs confine
//! that search to the cheapest routes (`ceilings.rs`), unless a limit on stopovers rules those out.

mod ceilings;
mod halving;
mod legs;
mod planner;
mod routes;
mod trail;

use crate::fast::Options;
use crate::{Error, Problem};

pub use routes::Routes;

/// One flight of a trip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Leg {
    /// The country it leaves.
    pub from: u32,
    /// The country it lands in.
    pub to: u32,
    /// The fare, whether or not it is paid. Of repeated flights, it is the cheapest.
    pub fare: u32,
    /// Whether the ticket covers it.
    pub free: bool,
}

/// One traveller's round trip. Any waits between its flights are left out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Trip {
    /// The traveller's [`home`](crate::Traveller::home).
    pub home: u32,
    /// The sum of the fares that are not free.
    pub cost: u64,
    /// The flights from home to the meeting. Empty if the meeting is at home.
    pub outbound: Vec<Leg>,
    /// The flights from the meeting back home.
    pub inbound: Vec<Leg>,
}

/// Each traveller's cheapest round trip to `place`, in the problem's order of travellers. Of
/// equally cheap trips, each is one with the fewest flights.
///
/// ```
/// use kticket::{Flight, Network, Problem, Traveller, itinerary};
///
/// let network = Network::new(2, [Flight::new(0, 1, 30), Flight::new(1, 0, 40)])?;
/// let problem = Problem::new(network, [Traveller::new(0, 1)])?;
///
/// let trip = &itinerary::trips(&problem, 1)?[0];
/// assert_eq!((trip.cost, trip.outbound[0].free, trip.inbound[0].free), (30, false, true));
/// # Ok::<(), kticket::Error>(())
/// ```
///
/// # Errors
///
/// As for [`Routes::new`].
pub fn trips(problem: &Problem, place: u32) -> Result<Vec<Trip>, Error> {
    Routes::new(problem, &[place], &Options::default())?.trips(0)
}

/// The [`trips`] to each of `places`, for little more than the cost of one. Fails as it does.
///
/// To many places along long routes, [`Routes`] takes far less memory.
pub fn trips_to_each(problem: &Problem, places: &[u32]) -> Result<Vec<Vec<Trip>>, Error> {
    let routes = Routes::new(problem, places, &Options::default())?;
    (0..places.len()).map(|index| routes.trips(index)).collect()
}
