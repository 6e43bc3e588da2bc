//! The workloads and the peers that the benchmarks share.

pub mod criterion_cases;
pub mod peers;
pub mod solver_table;
pub mod timing;

use std::fmt::Write;

use kticket::format::contest::Instance;
use kticket::generate::{Recipe, Shape};
use kticket::plan::table::Options;
use kticket::plan::{Input, Request};
use kticket::{Meeting, fast};

/// The first instance of this kind that has a meeting.
pub fn instance(shape: Shape, flights: u32, free_flights: u32) -> Instance {
    let recipes = (1..100).map(|seed| Recipe::new(seed).with_shape(shape).with_flights(flights));
    let mut instances = recipes.filter_map(|r| r.with_free_flights(free_flights).build().ok());
    instances.find(|instance| answer(fast::solve(instance.problem())).is_some()).expect("a meeting")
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

/// Does all that `kticket plan --both-ways --json` does but print: it reads `table` and a list of
/// travellers, ranks five places, and finds everyone's flights to each.
pub fn plan(table: &str, travellers: u32) {
    let mut list = String::from("name,from,free\n");
    for index in 0..travellers {
        let _ = writeln!(list, "Person {index},Airport {},{}", 5 * index, index % 3);
    }
    let options = Options::default().with_both_ways(true);
    let request = Request::new(Input::reader("fares", table.as_bytes()).with_options(options));
    let request = request.with_travellers(Input::reader("list", list.as_bytes())).with_top(5);
    let outcome = request.plan().expect("a plan");
    assert_eq!(outcome.meetings().len(), 5);
    for rank in 0..5 {
        assert_eq!(outcome.trips(rank).expect("a meeting has trips").len(), travellers as usize);
    }
}
