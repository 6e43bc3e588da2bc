//! The `corners` section, which times the kinds of input that could be slow for this design.

use kticket::format::contest::Instance;
use kticket::generate::{Recipe, Shape};
use kticket::limits::MAX_FARE;
use kticket::{Answer, Approach};

use crate::shared::answers::solve_with_fast;
use crate::shared::timing::warm_milliseconds;
use crate::shared::workloads::{
    FREE_FLIGHTS, LARGE_SHAPES, MILLION, instance_with_meeting, parse_instance, with_fares_changed,
};

/// A problem whose limit on stopovers rules out its cheapest routes.
struct StopoverCase {
    places: u32,
    free_flights: u32,
    max_stops: u32,
}

const STOPOVER_CASES: [StopoverCase; 2] = [
    StopoverCase { places: 4000, free_flights: 40, max_stops: 900 },
    StopoverCase { places: 10_000, free_flights: 100, max_stops: 2000 },
];

/// Prints the section's two tables.
pub fn print() {
    print_fare_magnitudes();
    print_stopovers();
}

/// Prints the time to parse and solve with fares of every magnitude up to 10^9.
///
/// The last two columns divide that time by the times for evenly spread fares.
fn print_fare_magnitudes() {
    println!("\n| 10^6 flights | spread fares | over even ones to 10^9 | over even ones to 1000 |");
    println!("|---|--:|--:|--:|");
    for shape in LARGE_SHAPES {
        let cheap = instance_with_meeting(shape, MILLION, FREE_FLIGHTS);
        let expensive = with_fares_changed(&cheap, scale_linearly);
        let spread = with_fares_changed(&cheap, scale_exponentially);

        let spread_time = time_parsing_and_solving(spread);
        let over_expensive = spread_time / time_parsing_and_solving(expensive);
        let over_cheap = spread_time / time_parsing_and_solving(cheap);
        println!("| {shape} | {spread_time:.0} ms | {over_expensive:.2} | {over_cheap:.2} |");
    }
}

/// Maps a fare of up to 1000 to one of up to 10^9, so that the fares stay evenly spread.
fn scale_linearly(fare: u32) -> u32 {
    fare * (MAX_FARE / 1000)
}

/// Maps a fare of up to 1000 to one of up to 10^9, so that every magnitude is equally common.
fn scale_exponentially(fare: u32) -> u32 {
    let exponent = f64::from(fare) / 1000.0;
    f64::from(MAX_FARE).powf(exponent) as u32
}

/// Returns the milliseconds that it takes to parse the text of `instance` and solve it.
fn time_parsing_and_solving(instance: Instance) -> f64 {
    let text = instance.to_string();
    warm_milliseconds(|| solve_with_fast(&parse_instance(&text)).expect("a meeting"))
}

/// Prints the time to rank five places, without and with the trips to the best of them.
///
/// The network is a ring with expensive short cuts.
fn print_stopovers() {
    println!("\n| places | free flights | stopovers | ranking | with the flights |");
    println!("|--:|--:|--:|--:|--:|");
    for StopoverCase { places, free_flights, max_stops } in STOPOVER_CASES {
        let recipe = Recipe::new(1)
            .with_shape(Shape::AntiBellmanFord)
            .with_countries(places)
            .with_free_flights(free_flights);
        let instance = recipe.build().expect("within the limits");
        let problem = instance.into_problem().with_max_stops(Some(max_stops));

        let rank = || Answer::new(problem.clone(), 5, &Approach::default()).expect("a ranking");
        let rank_and_find_trips = || {
            let answer = rank();
            let trips = answer.trips(0).expect("a meeting has trips");
            assert_eq!(trips.len(), 2);
        };
        let ranking_seconds = warm_milliseconds(rank) / 1000.0;
        let total_seconds = warm_milliseconds(rank_and_find_trips) / 1000.0;
        println!(
            "| {places} | {free_flights} | {max_stops} \
             | {ranking_seconds:.2} s | {total_seconds:.2} s |"
        );
    }
}
