//! Makes the contest instances that the benchmarks solve.

use kticket::format::contest::{self, Instance};
use kticket::generate::{Recipe, Shape};
use kticket::{Flight, Network};

use super::answers::solve_with_fast;

/// The largest number of flights that the contest allows.
pub const CONTEST_FLIGHTS: u32 = 10_000;

/// The number of flights in a large workload.
pub const MILLION: u32 = 1_000_000;

/// The usual k of a workload, which is the largest that the contest allows.
pub const FREE_FLIGHTS: u32 = 10;

/// The shapes that are timed at the contest's limits.
pub const CONTEST_SHAPES: [Shape; 5] =
    [Shape::Ring, Shape::Chords, Shape::Grid, Shape::Uniform, Shape::AntiOrder];

/// The shapes that are timed at a million flights or more.
pub const LARGE_SHAPES: [Shape; 3] = [Shape::Chords, Shape::Grid, Shape::Uniform];

/// Returns the instance of the first seed that gives a meeting. Its fares are from 1 to 1000.
pub fn instance_with_meeting(shape: Shape, flights: u32, free_flights: u32) -> Instance {
    for seed in 1..100 {
        let recipe = Recipe::new(seed)
            .with_shape(shape)
            .with_flights(flights)
            .with_free_flights(free_flights);
        let Ok(instance) = recipe.build() else { continue };
        if solve_with_fast(&instance).is_some() {
            return instance;
        }
    }
    panic!("no {shape} instance of {flights} flights has a meeting");
}

/// Returns a copy of `instance` in which each fare is replaced by `new_fare(fare)`.
pub fn with_fares_changed(instance: &Instance, new_fare: fn(u32) -> u32) -> Instance {
    let mut flights: Vec<Flight> = instance.network().flights().to_vec();
    for flight in &mut flights {
        flight.fare = new_fare(flight.fare);
    }
    let network = Network::new(instance.network().countries(), flights).expect("valid fares");
    Instance::new(network, instance.homes(), instance.free_flights()).expect("valid homes")
}

/// Parses an instance in the contest format, and lets the reader choose its number of threads.
pub fn parse_instance(text: &str) -> Instance {
    contest::read_with_threads(text.as_bytes(), None).expect("a valid instance")
}
