//! Problems that several of these tests use.

use crate::generate::{Recipe, Shape};
use crate::{Flight, Network, Problem, Traveller};

/// Returns a generated problem for two travellers who have `k` free flights each.
pub(super) fn generated(seed: u64, shape: Shape, flights: u32, k: u32) -> Problem {
    let recipe = Recipe::new(seed).with_shape(shape).with_flights(flights).with_free_flights(k);
    recipe.build().unwrap().into_problem()
}

/// Returns `problem` with its fares of 1 to 1000 stretched over nine orders of magnitude.
pub(super) fn with_widely_varying_fares(problem: &Problem) -> Problem {
    let mut flights = problem.network().flights().to_vec();
    for flight in &mut flights {
        flight.fare = 10_f64.powf(f64::from(flight.fare) * 0.009) as u32;
    }
    let network = Network::new(problem.network().countries(), flights).unwrap();
    Problem::new(network, problem.travellers()).unwrap()
}

/// Returns a square grid with flights both ways between neighbours. Two travellers live in its
/// middle row, `distance` flights apart, and have `k` free flights each.
pub(super) fn grid(side: u32, distance: u32, k: u32) -> Problem {
    let scrambled_fare = |from: u32, to: u32| {
        1 + (from.wrapping_mul(2_654_435_761) ^ to.wrapping_mul(40_503)) % 1000
    };
    let mut flights = Vec::new();
    let mut join = |one: u32, other: u32| {
        flights.push(Flight::new(one, other, scrambled_fare(one, other)));
        flights.push(Flight::new(other, one, scrambled_fare(other, one)));
    };
    let country = |row: u32, column: u32| row * side + column;
    for line in 0..side {
        for step in 1..side {
            join(country(line, step - 1), country(line, step));
            join(country(step - 1, line), country(step, line));
        }
    }
    let first_home = country(side / 2, (side - distance) / 2);
    let travellers = [Traveller::new(first_home, k), Traveller::new(first_home + distance, k)];
    Problem::new(Network::new(side * side, flights).unwrap(), travellers).unwrap()
}
