//! Pieces of argument parsing that several commands share.

use std::hash::{BuildHasher, RandomState};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use kticket::Solver;

/// Returns a parser that accepts the name of any of `choices`, and gives that choice.
pub fn one_of<T: Copy + Send + Sync>(
    choices: &'static [T],
    name_of: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let names = choices.iter().map(|&choice| name_of(choice));
    PossibleValuesParser::new(names).try_map(move |name| {
        let chosen = choices.iter().find(|&&choice| name_of(choice) == name);
        chosen.copied().ok_or("not a possible value")
    })
}

/// Returns a parser that accepts the name of any solver.
pub fn solver() -> impl TypedValueParser<Value = Solver> {
    one_of(Solver::ALL, Solver::name)
}

/// Returns a random seed that is short enough to type.
pub fn random_seed() -> u64 {
    // The standard library gives each `RandomState` random keys, so any hash is a random number.
    let random = RandomState::new().hash_one(());
    random % 1_000_000_000
}
