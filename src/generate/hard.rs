//! Full-size instances on which the usual shortcuts of a search are ruinous.

use super::{Recipe, Shape};
use crate::format::contest::Instance;
use crate::limits::contest::{COUNTRIES, FARE, FLIGHTS, FREE_FLIGHTS};
use crate::{Flight, Network};

/// An instance within the contest's limits that is made to be slow.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HardCase {
    /// The name of its shape.
    pub name: &'static str,
    /// The searches that it makes slow, in words.
    pub defeats: &'static str,
    /// The instance.
    pub instance: Instance,
}

/// The round that `kticket stress` ends with. It depends on no seed.
///
/// ```
/// let round = kticket::generate::hard_cases();
/// assert!(round.iter().all(|case| case.instance.is_within_contest_limits()));
/// ```
pub fn hard_cases() -> Vec<HardCase> {
    let of = |shape: Shape, countries: u32| {
        let recipe = Recipe::new(1).with_shape(shape).with_countries(countries);
        let recipe = recipe.with_flights(*FLIGHTS.end()).with_free_flights(*FREE_FLIGHTS.end());
        let instance = recipe.build().expect("every setting here is within the limits");
        HardCase { name: shape.name(), defeats: shape.defeats().unwrap_or_default(), instance }
    };
    let (stale_hub, decoys) =
        (of(Shape::StaleHub, *COUNTRIES.end() / 2), of(Shape::Decoys, *COUNTRIES.end() / 2));
    let parallel = HardCase {
        name: "parallel-hub",
        defeats: "Dijkstra without the check for stale entries",
        instance: parallel_hub(),
    };
    let reversed =
        HardCase { name: "decoys-reversed", instance: reversed(&decoys.instance), ..decoys };
    vec![parallel, stale_hub, decoys, reversed, of(Shape::AntiBellmanFord, *COUNTRIES.end() / 2)]
}

/// A dear chain uses up the free flights, then parallel flights lead into a hub. They get cheaper
/// towards the middle of the input, so it does not matter from which end they are read.
fn parallel_hub() -> Instance {
    let (k, dearest) = (*FREE_FLIGHTS.end(), *FARE.end());
    let (entrance, hub) = (k + 1, k + 2);
    let mut flights: Vec<Flight> =
        (0..entrance).map(|from| Flight::new(from, from + 1, dearest)).collect();
    flights.extend(FARE.rev().chain(2..=dearest).map(|fare| Flight::new(entrance, hub, fare)));
    let last = hub + (*FLIGHTS.end() - flights.len() as u32 - 1);
    flights.extend((hub + 1..=last).map(|leaf| Flight::new(hub, leaf, 1 + leaf % dearest)));
    flights.push(Flight::new(last, 0, 1));
    instance(last + 1, flights, [0, 1], k)
}

/// The same trouble, but for the searches of the way back.
fn reversed(forward: &Instance) -> Instance {
    let flights = forward.network().flights().iter().map(|f| Flight::new(f.to, f.from, f.fare));
    instance(
        forward.network().countries(),
        flights.collect(),
        forward.homes(),
        forward.free_flights(),
    )
}

pub(super) fn instance(countries: u32, flights: Vec<Flight>, homes: [u32; 2], k: u32) -> Instance {
    let network = Network::new(countries, flights);
    network
        .and_then(|network| Instance::new(network, homes, k))
        .expect("every number here is in range")
}
