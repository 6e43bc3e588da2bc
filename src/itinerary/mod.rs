//! Finds the flights behind an answer.
//!
//! Call [`trips`] for one place, or build [`Routes`] for many. To rank meetings and list their
//! flights in one go, use [`Answer`](crate::Answer).
//!
//! The solvers find costs, and store no routes. The routes come from a second search, which starts
//! at the home and adds one flight in each round. So if several routes are equally cheap, the first
//! that it finds has the fewest flights.
//!
//! The second search uses the fast solver's costs to follow only the cheapest routes. If a limit on
//! stopovers rules those routes out, it searches again among all the routes within that limit.

mod bounds;
mod chooser;
mod halving;
mod legs;
mod query;
mod route_search;
mod routes;
mod step;

use crate::fast::Options;
use crate::{Error, Problem};

pub use routes::Routes;

/// One flight of a trip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Leg {
    /// The country that the flight leaves.
    pub from: u32,
    /// The country in which the flight lands.
    pub to: u32,
    /// The fare, whether or not it is paid. If several flights join the two countries, this is
    /// the cheapest of their fares.
    pub fare: u32,
    /// Whether the flight is one of the traveller's free flights.
    pub free: bool,
}

/// One traveller's round trip. Any [waits](crate::Wait) between its flights are left out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Trip {
    /// The traveller's [`home`](crate::Traveller::home).
    pub home: u32,
    /// The sum of the fares that the traveller pays.
    pub cost: u64,
    /// The flights from home to the meeting. There are none if the meeting is at home.
    pub outbound: Vec<Leg>,
    /// The flights from the meeting back home.
    pub inbound: Vec<Leg>,
}

/// Returns each traveller's cheapest round trip to `place`, in the problem's order of travellers.
///
/// If several trips are equally cheap, the one that is returned has the fewest flights. `place`
/// need not be allowed to host a meeting.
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
/// Returns the same errors as [`Routes::new`].
pub fn trips(problem: &Problem, place: u32) -> Result<Vec<Trip>, Error> {
    Routes::new(problem, &[place], &Options::default())?.trips(0)
}

/// Returns the [`trips`] to each of `places`. It takes little more time than finding them for one
/// place.
///
/// If there are many places and the routes are long, [`Routes`] takes far less memory.
///
/// # Errors
///
/// Returns the same errors as [`Routes::new`].
pub fn trips_to_each(problem: &Problem, places: &[u32]) -> Result<Vec<Vec<Trip>>, Error> {
    let routes = Routes::new(problem, places, &Options::default())?;
    (0..places.len()).map(|index| routes.trips(index)).collect()
}
