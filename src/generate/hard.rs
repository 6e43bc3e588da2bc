//! Builds full-size instances on which the common mistakes in a search make it very slow.

use super::recipe::Recipe;
use super::shape::Shape;
use crate::format::contest::Instance;
use crate::limits::contest::{COUNTRIES, FARE, FLIGHTS, FREE_FLIGHTS};
use crate::{Flight, Network};

/// An instance within the contest's limits that is made to be slow for some searches.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HardCase {
    /// The name of the instance's shape.
    pub name: &'static str,
    /// A description of the searches that the instance makes slow.
    pub defeats: &'static str,
    /// The input to give to a solver.
    pub instance: Instance,
}

/// Returns the hard cases that `kticket stress` ends with. They do not depend on a seed.
///
/// ```
/// let cases = kticket::generate::hard_cases();
/// assert!(cases.iter().all(|case| case.instance.is_within_contest_limits()));
/// ```
pub fn hard_cases() -> Vec<HardCase> {
    let parallel_hub = HardCase {
        name: "parallel-hub",
        defeats: "Dijkstra without the check for stale entries",
        instance: parallel_hub_instance(),
    };
    let stale_hub = case_of_shape(Shape::StaleHub);
    let decoys = case_of_shape(Shape::Decoys);
    let decoys_reversed = HardCase {
        name: "decoys-reversed",
        defeats: decoys.defeats,
        instance: reverse_flights(&decoys.instance),
    };
    let anti_bellman_ford = case_of_shape(Shape::AntiBellmanFord);
    vec![parallel_hub, stale_hub, decoys, decoys_reversed, anti_bellman_ford]
}

/// Returns a case of `shape` with the most flights and free flights that the contest allows.
fn case_of_shape(shape: Shape) -> HardCase {
    let recipe = Recipe::new(1)
        .with_shape(shape)
        .with_countries(*COUNTRIES.end() / 2)
        .with_flights(*FLIGHTS.end())
        .with_free_flights(*FREE_FLIGHTS.end());
    let instance = recipe.build().expect("every setting here is within the limits");
    HardCase { name: shape.name(), defeats: shape.defeats().unwrap_or_default(), instance }
}

/// Returns an instance in which many parallel flights lead into a hub.
fn parallel_hub_instance() -> Instance {
    let free_flights = *FREE_FLIGHTS.end();
    let max_fare = *FARE.end();
    let chain_end = free_flights + 1;
    let hub = chain_end + 1;
    let mut flights: Vec<Flight> = Vec::new();

    // A chain of expensive flights uses up the free flights.
    for from in 0..chain_end {
        flights.push(Flight::new(from, from + 1, max_fare));
    }
    // The parallel flights get cheaper towards the middle of the list, so it does not matter from
    // which end a search reads them.
    for fare in FARE.rev().chain(2..=max_fare) {
        flights.push(Flight::new(chain_end, hub, fare));
    }
    // All the remaining flights leave the hub, except for one that leads home.
    let leaf_count = *FLIGHTS.end() - flights.len() as u32 - 1;
    let last_leaf = hub + leaf_count;
    for leaf in hub + 1..=last_leaf {
        flights.push(Flight::new(hub, leaf, 1 + leaf % max_fare));
    }
    flights.push(Flight::new(last_leaf, 0, 1));
    fixed_instance(last_leaf + 1, flights, [0, 1], free_flights)
}

/// Returns `instance` with every flight reversed. Whatever made the search for the way out slow
/// then slows the search for the way back.
fn reverse_flights(instance: &Instance) -> Instance {
    let network = instance.network();
    let reverse = |flight: &Flight| Flight::new(flight.to, flight.from, flight.fare);
    let flights: Vec<Flight> = network.flights().iter().map(reverse).collect();
    fixed_instance(network.countries(), flights, instance.homes(), instance.free_flights())
}

/// Returns an instance whose numbers are fixed in the source code. Panics if one is out of range.
pub(super) fn fixed_instance(
    countries: u32,
    flights: Vec<Flight>,
    homes: [u32; 2],
    free_flights: u32,
) -> Instance {
    Network::new(countries, flights)
        .and_then(|network| Instance::new(network, homes, free_flights))
        .expect("every number here is in range")
}
