//! The `solve` command, which answers one instance in the contest format.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use kticket::format::contest;
use kticket::itinerary::Trip;
use kticket::{Answer, Meeting};

use crate::output::print;
use crate::progress::Ticker;
use crate::solving::{self, Printed};
use crate::{CommandStatus, explain, input, json};

/// Solve an instance in the contest format
///
/// The input is `n m` (countries and flights), `a b k` (two homes, and each traveller's free
/// flights), then m one-way flights `u v w` (from, to, cost). The answer is `d total` for the
/// cheapest country d that is not a home, or `>:(` if there is none.
#[derive(clap::Args, Default)]
pub struct Args {
    /// The instance. Without it, or with `-`, standard input is read
    file: Option<PathBuf>,
    /// Also show each traveller's flights, and which are free
    #[arg(long)]
    explain: bool,
    /// Print the meeting and the flights as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    solving: solving::Args,
}

/// Reads an instance and prints its answer, with its flights and its proof if they are asked for.
///
/// # Errors
///
/// Fails if the instance cannot be read or solved, if the proof fails, or if printing fails.
pub fn run(args: &Args) -> Result<CommandStatus> {
    let path = args.file.as_deref().unwrap_or(Path::new(input::STDIN_PATH));
    let input = input::open(path, "an instance (`n m`, `a b k`, m times `u v w`)")?;
    let instance =
        contest::read_with_threads(input.reader, args.solving.threads).context(input.name)?;
    let problem = instance.into_problem();
    let shows_trips = args.json || args.explain;

    let ticker = Ticker::start("looking for the best place");
    if args.solving.is_fast_solver_alone() && !shows_trips {
        // Nothing needs the problem afterwards, so the solver may free its flights early.
        let best = args.solving.options().solve_owned(problem)?;
        print(format_args!("{}\n", contest::answer(best)))?;
        return Ok(CommandStatus::Success);
    }
    let approach = args.solving.approach().with_trips_expected(shows_trips);
    let answer = Answer::new(problem, 1, &approach)?;
    let meetings = answer.meetings();
    let best = meetings.first().copied();

    ticker.set_stage("finding the flights");
    let trips = if shows_trips { answer.trips(0)? } else { Vec::new() };
    if args.json {
        print_json(best, &trips)?;
    } else {
        print(format_args!("{}\n{}", contest::answer(best), explain::contest_trips(&trips)))?;
    }

    let printed = Printed {
        meeting_count: meetings.len(),
        trip_count: trips.len(),
        day_count: None,
        unused_columns: None,
    };
    solving::tell_proof(answer.method(), &printed);
    Ok(CommandStatus::Success)
}

/// Prints a JSON document that lists the `best` meeting, if there is one, with its `trips`.
fn print_json(best: Option<Meeting>, trips: &[Trip]) -> Result<()> {
    let mut document = json::Document::new();
    if let Some(Meeting { place, total, .. }) = best {
        let trips = trips.iter().map(to_json_trip).collect::<Result<_>>()?;
        document.add(&json::Meeting { place, total, extra_fields: (), trips })?;
    }
    document.finish(None)
}

/// Returns the JSON form of `trip`, in which countries and costs are plain numbers.
fn to_json_trip(trip: &Trip) -> Result<json::Trip<u32, u64>> {
    json::Trip::new(trip, Some(trip.home), |place| place, |money| money, |_| ())
}
