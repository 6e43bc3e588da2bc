//! The workloads and the peers that the benchmarks share.

pub mod early;
pub mod groups;
pub mod peers;
pub mod timing;

use std::fmt::Write;

use kticket::format::contest::Instance;
use kticket::format::fares::{self, Options};
use kticket::generate::{Recipe, Shape};
use kticket::itinerary::{self, Trip};
use kticket::{Meeting, Network, Problem, Traveller, fast};

/// The first instance of this kind that has a meeting.
pub fn instance(shape: Shape, flights: u32, free_flights: u32) -> Instance {
    let recipes = (1..100).map(|seed| Recipe::new(seed).with_shape(shape).with_flights(flights));
    let mut instances = recipes.filter_map(|r| r.with_free_flights(free_flights).build().ok());
    instances.find(|instance| answer(fast::solve(instance.problem())).is_some()).expect("a meeting")
}

/// A copy of `instance` whose network no solver has seen, so that preparing it is timed too.
pub fn unprepared(instance: &Instance) -> Instance {
    let network = Network::new(instance.network().countries(), instance.network().flights());
    network
        .and_then(|network| Instance::new(network, instance.homes(), instance.free_flights()))
        .expect("it was valid")
}

/// The place and the total.
pub type Answer = Option<(u32, u64)>;

pub fn answer(result: Result<Option<Meeting>, kticket::Error>) -> Answer {
    result.expect("within the limits").map(|meeting| (meeting.place, meeting.total))
}

/// A table the size of a real one: 14,105 fares between 594 airports, most of them at a hub.
pub fn fare_table() -> String {
    let recipe = Recipe::new(1).with_shape(Shape::Hubs).with_countries(594).with_flights(14_105);
    let instance = recipe.with_min_cost(40).build().expect("within the limits");
    let mut text = String::from("from,to,fare\n");
    for flight in instance.network().flights() {
        let _ = writeln!(text, "Airport {},Airport {},${}", flight.from, flight.to, flight.fare);
    }
    text
}

/// All that `kticket plan --both-ways` does but print: the top five, with everyone's flights.
pub fn plan(table: &str, travellers: u32) -> (Vec<Meeting>, Vec<Vec<Trip>>) {
    let table = fares::read_cheapest(table.as_bytes(), &Options::default()).expect("a sound table");
    let network = table.network_both_ways().expect("within the limits");
    let travellers: Vec<Traveller> =
        (0..travellers).map(|i| Traveller::new(5 * i, i % 3)).collect();
    let problem = Problem::new(network, travellers).expect("a valid problem");
    let meetings = fast::rank(&problem, 5).expect("within the limits");
    let places: Vec<u32> = meetings.iter().map(|meeting| meeting.place).collect();
    let trips = itinerary::trips_to_each(&problem, &places).expect("meetings have trips");
    for (meeting, trips) in meetings.iter().zip(&trips) {
        assert_eq!(meeting.total, trips.iter().map(|trip| trip.cost).sum::<u64>());
    }
    (meetings, trips)
}
