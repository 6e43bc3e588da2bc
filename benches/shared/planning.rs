//! The planning workload: a fare table, and a complete plan on it.

use std::fmt::Write;

use kticket::generate::{Recipe, Shape};
use kticket::plan::table::Options;
use kticket::plan::{Input, Request};

/// The number of places that a planning benchmark ranks.
pub const RANKED_PLACES: usize = 5;

/// The gap between the numbers of the airports at which travellers live.
pub const HOME_SPACING: u32 = 5;

/// Returns a CSV table the size of a real one: 14,105 fares between 594 airports.
///
/// Most of the fares are to or from a hub.
pub fn fare_table() -> String {
    let recipe = Recipe::new(1)
        .with_shape(Shape::Hubs)
        .with_countries(594)
        .with_flights(14_105)
        .with_min_cost(40);
    let instance = recipe.build().expect("within the limits");

    let mut text = String::from("from,to,fare\n");
    for flight in instance.network().flights() {
        let _ = writeln!(text, "Airport {},Airport {},${}", flight.from, flight.to, flight.fare);
    }
    text
}

/// Returns a request that reads `fares` as `kticket plan --both-ways` does.
pub fn both_ways_request(fares: &str) -> Request<'_> {
    let options = Options::default().with_both_ways(true);
    Request::new(Input::reader("fares", fares.as_bytes()).with_options(options))
}

/// Does all the work of `kticket plan --both-ways --json`, except the printing.
///
/// It reads `fares` and a list of `traveller_count` people, ranks five places, and finds
/// everyone's flights to each place.
pub fn plan(fares: &str, traveller_count: u32) {
    let list = traveller_list(traveller_count);
    let request = both_ways_request(fares)
        .with_travellers(Input::reader("list", list.as_bytes()))
        .with_top(RANKED_PLACES);
    let outcome = request.plan().expect("a plan");

    assert_eq!(outcome.meetings().len(), RANKED_PLACES);
    for rank in 0..RANKED_PLACES {
        let trips = outcome.trips(rank).expect("a meeting has trips");
        assert_eq!(trips.len(), traveller_count as usize);
    }
}

/// Returns a CSV list of people who all have different homes, and up to two free flights.
fn traveller_list(traveller_count: u32) -> String {
    let mut list = String::from("name,from,free\n");
    for index in 0..traveller_count {
        let home = index * HOME_SPACING;
        let free_flights = index % 3;
        let _ = writeln!(list, "Person {index},Airport {home},{free_flights}");
    }
    list
}
