//! `kticket solve`

use std::path::PathBuf;

use anyhow::{Context, Result};
use kticket::format::contest;
use kticket::{Answer, Meeting};

use crate::output::print;
use crate::progress::Ticker;
use crate::solving::{self, Printed};
use crate::{Outcome, explain, input, json};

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

pub fn run(args: &Args) -> Result<Outcome> {
    let input = input::open(args.file.as_deref(), "an instance (`n m`, `a b k`, m times `u v w`)")?;
    let instance =
        contest::read_with_threads(input.reader, args.solving.threads).context(input.name)?;
    let ticker = Ticker::start("looking for the best place");
    if args.solving.is_fast_alone() && !args.json && !args.explain {
        let best = args.solving.options().solve_owned(instance.into_problem())?;
        print(format_args!("{}\n", contest::answer(best)))?;
        return Ok(Outcome::Success);
    }
    let shows_trips = args.json || args.explain;
    let approach = args.solving.approach().with_trips_expected(shows_trips);
    let answer = Answer::new(instance.into_problem(), 1, &approach)?;
    let meetings = answer.meetings();
    ticker.stage("finding the flights");
    let trips = if shows_trips { answer.trips(0)? } else { Vec::new() };

    if args.json {
        let mut document = json::Document::new();
        if let Some(&Meeting { place, total, .. }) = meetings.first() {
            let trips = trips.iter().map(|trip| {
                json::Trip::new(trip, Some(trip.home), |place| place, |money| money, |_| ())
            });
            document.add(&json::Meeting {
                place,
                total,
                more: (),
                trips: trips.collect::<Result<_>>()?,
            })?;
        }
        document.finish(None)?;
    } else {
        let line = contest::answer(meetings.first().copied());
        print(format_args!("{line}\n{}", explain::by_number(&trips)))?;
    }
    let printed =
        Printed { meetings: meetings.len(), itineraries: trips.len(), days: None, unused: None };
    solving::tell_proof(answer.method(), &printed);
    Ok(Outcome::Success)
}
