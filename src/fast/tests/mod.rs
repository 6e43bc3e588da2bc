//! What only shows from inside the fast solver, and the problems that show it.

mod early;
mod paths;
mod storage;
mod work;

use std::cell::Cell;

use crate::generator::{Recipe, Shape};
use crate::{Flight, Network, Problem, Traveller};

thread_local! {
    /// The scans of the last job on this thread that stopped early, and their flights.
    static EARLY_WORK: Cell<Option<usize>> = const { Cell::new(None) };
}

pub(super) fn note_early_stop(work: usize) {
    EARLY_WORK.set(Some(work));
}

fn recipe(shape: Shape, flights: u32, k: u32) -> Problem {
    let recipe = Recipe::new(1).with_shape(shape).with_flights(flights).with_free_flights(k);
    recipe.build().unwrap().problem().clone()
}

/// A square grid, and two homes in its middle that are `apart` flights from each other.
fn grid(side: u32, apart: u32, k: u32) -> Problem {
    let mut flights = Vec::new();
    for (row, column) in (0..side).flat_map(|row| (1..side).map(move |column| (row, column))) {
        for (a, b) in [
            (row * side + column - 1, row * side + column),
            ((column - 1) * side + row, column * side + row),
        ] {
            let fare = |from: u32, to: u32| {
                1 + (from.wrapping_mul(2_654_435_761) ^ to.wrapping_mul(40_503)) % 1000
            };
            flights.extend([Flight::new(a, b, fare(a, b)), Flight::new(b, a, fare(b, a))]);
        }
    }
    let first = side * (side / 2) + (side - apart) / 2;
    let travellers = [first, first + apart].map(|home| Traveller::new(home, k));
    Problem::new(Network::new(side * side, flights).unwrap(), travellers).unwrap()
}
