//! `kticket generate`

use std::io::{self, IsTerminal};

use anyhow::Result;
use kticket::generate::{Recipe, Shape};

use crate::output::{print, tell};
use crate::{Outcome, args};

/// Write a random instance in the contest format
///
/// Whatever is not set is drawn from the seed, within the contest's limits. The same options and
/// seed give the same bytes on every platform.
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// The shape of the network
    #[arg(long, value_parser = args::one_of(Shape::ALL, Shape::name))]
    shape: Option<Shape>,
    /// The number of countries, n
    #[arg(long, value_name = "N")]
    countries: Option<u32>,
    /// The number of flights, m
    #[arg(long, value_name = "M")]
    flights: Option<u32>,
    /// The free flights on each ticket, k
    #[arg(long, value_name = "K")]
    free: Option<u32>,
    /// The lowest cost of a flight [default: 1]
    #[arg(long, value_name = "W")]
    min_cost: Option<u32>,
    /// The highest cost of a flight [default: 1000]
    #[arg(long, value_name = "W")]
    max_cost: Option<u32>,
    /// The seed [default: a new one, shown if standard error is a terminal]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
}

pub fn run(args: &Args) -> Result<Outcome> {
    let seed = args.seed.unwrap_or_else(args::fresh_seed);
    let recipe = Recipe::new(seed)
        .with_shape(args.shape)
        .with_countries(args.countries)
        .with_flights(args.flights)
        .with_free_flights(args.free)
        .with_min_cost(args.min_cost)
        .with_max_cost(args.max_cost);
    print(recipe.build()?)?;
    if args.seed.is_none() && io::stderr().is_terminal() {
        tell(format_args!("seed {seed}"));
    }
    Ok(Outcome::Success)
}
