//! `kticket solve`

use std::path::PathBuf;

use anyhow::{Context, Result};
use kticket::format::contest;
use kticket::{Meeting, Problem, Solver, itinerary};

use crate::output::print;
use crate::{Outcome, args, explain, input, json};

/// Solve an instance in the contest format
///
/// The input is `n m` (countries and flights), `a b k` (two homes, and each traveller's free
/// flights), then m one-way flights `u v w` (from, to, cost). The answer is `d total` for the
/// cheapest country d that is not a home, or `>:(` if there is none.
#[derive(clap::Args, Default)]
pub struct Args {
    /// The instance. Without it, or with `-`, standard input is read
    file: Option<PathBuf>,
    /// Which solver to use. The reference is slow but simple
    #[arg(long, default_value_t, value_parser = args::solver())]
    solver: Solver,
    /// Also show each traveller's flights, and which are free
    #[arg(long)]
    explain: bool,
    /// Print the meeting and the flights as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<Outcome> {
    let input = input::open(args.file.as_deref(), "an instance (`n m`, `a b k`, m times `u v w`)")?;
    let instance = contest::read(input.reader).context(input.name)?;
    let problem = instance.problem();
    let meeting = args.solver.solve(problem)?;

    if args.json {
        let places: Vec<u32> = meeting.iter().map(|meeting| meeting.place).collect();
        let trips = itinerary::trips_to_each(problem, &places)?;
        print(json::render(meeting.as_slice(), &trips, |place| place, |money| money)?)?;
    } else {
        let trips = if args.explain { explanation(problem, meeting)? } else { String::new() };
        print(format_args!("{}\n{trips}", contest::answer(meeting)))?;
    }
    Ok(Outcome::Success)
}

/// The trips behind `meeting`, by country numbers. Empty if there is no meeting.
pub fn explanation(problem: &Problem, meeting: Option<Meeting>) -> Result<String> {
    let Some(meeting) = meeting else { return Ok(String::new()) };
    let trips = itinerary::trips(problem, meeting.place)?;
    Ok(explain::render(&trips, |place| place.to_string(), |money| money.to_string()))
}
