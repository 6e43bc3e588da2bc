//! The tests' seed, and a small builder.

use std::env;

use kticket::{Flight, Network, Problem, Traveller};

pub fn problem(countries: u32, flights: &[(u32, u32, u32)], travellers: &[(u32, u32)]) -> Problem {
    let flights: Vec<_> = flights.iter().map(|&(u, v, w)| Flight::new(u, v, w)).collect();
    let travellers: Vec<_> = travellers.iter().map(|&(home, k)| Traveller::new(home, k)).collect();
    Problem::new(Network::new(countries, flights).unwrap(), travellers).unwrap()
}

/// `KTICKET_SEED` tries other cases than the usual ones.
pub fn seed() -> u64 {
    env::var("KTICKET_SEED").map_or(1, |seed| seed.parse().expect("KTICKET_SEED is a number"))
}
