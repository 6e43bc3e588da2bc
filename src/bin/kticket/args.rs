//! Pieces of argument parsing that several commands share.

use std::hash::{BuildHasher, RandomState};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use kticket::Solver;

/// Accepts the `name` of any of `all`.
pub fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&choice| name(choice))).try_map(move |chosen| {
        all.iter().copied().find(|&choice| name(choice) == chosen).ok_or("not a possible value")
    })
}

pub fn solver() -> impl TypedValueParser<Value = Solver> {
    one_of(Solver::ALL, Solver::name)
}

/// A new seed, short enough to type.
pub fn fresh_seed() -> u64 {
    RandomState::new().hash_one(()) % 1_000_000_000
}
