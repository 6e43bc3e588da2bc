//! The `nearby` section, which times queries with close homes on a prepared network.

use kticket::format::contest::Instance;
use kticket::{Flight, Network, fast};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::early_stopping::EarlyStoppingDijkstra;
use crate::shared::answers::solve_with_fast;
use crate::shared::timing::warm_milliseconds;
use crate::shared::workloads::FREE_FLIGHTS;

/// The side of each square grid. The second grid has ten times as many countries as the first.
const GRID_SIDES: [u32; 2] = [500, 1582];

/// Prints the fast solver's time for a query, and how many times as long two other methods take.
pub fn print() {
    println!(
        "\n| grid | flights apart | later query | textbook that stops early | searching it all |"
    );
    println!("|---|--:|--:|--:|--:|");
    for side in GRID_SIDES {
        let network = square_grid(side);
        for flights_apart in [30, 100] {
            print_row(&network, side, flights_apart);
        }
    }
}

/// Times a query whose homes are in the middle of the grid's middle row.
fn print_row(network: &Network, side: u32, flights_apart: u32) {
    let row = side / 2;
    let first_column = (side - flights_apart) / 2;
    let first_home = row * side + first_column;
    let homes = [first_home, first_home + flights_apart];
    let instance = Instance::new(network.clone(), homes, FREE_FLIGHTS).expect("valid homes");

    let mut textbook = EarlyStoppingDijkstra::new(&instance);
    // This call also builds the fast solver's graph, which the network keeps for the timed calls.
    let expected = solve_with_fast(&instance);
    let fast_time = warm_milliseconds(|| assert_eq!(solve_with_fast(&instance), expected));
    let textbook_time = warm_milliseconds(|| assert_eq!(textbook.solve(homes), expected));
    let full_search_time = warm_milliseconds(|| fast::meetings(instance.problem()));

    let textbook_ratio = textbook_time / fast_time;
    let full_search_ratio = full_search_time / fast_time;
    println!(
        "| {side} by {side} | {flights_apart} | {fast_time:.2} ms \
         | {textbook_ratio:.0}x | {full_search_ratio:.0}x |"
    );
}

/// Returns a grid that is numbered row by row, with flights both ways between neighbours.
fn square_grid(side: u32) -> Network {
    let countries = side * side;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut flights: Vec<Flight> = Vec::new();
    let mut join = |country: u32, neighbour: u32| {
        flights.push(Flight::new(country, neighbour, rng.random_range(1..=1000)));
        flights.push(Flight::new(neighbour, country, rng.random_range(1..=1000)));
    };

    for country in 0..countries {
        let is_in_last_column = country % side == side - 1;
        if !is_in_last_column {
            join(country, country + 1);
        }
    }
    for country in 0..countries - side {
        join(country, country + side);
    }
    Network::new(countries, flights).expect("within the limits")
}
