//! `kticket plan`: arguments, one call of the library, and words.

mod args;
mod by_file;
mod inputs;
mod refusal;
mod report;
mod report_csv;
mod report_json;
mod standings;
mod why_not;

use anyhow::{Result, anyhow};
use kticket::plan::table::TableError;
use kticket::plan::{Notice, RequestError};

use crate::Outcome;
use crate::output::{print, tell};
use crate::progress::Ticker;
use crate::solving::{self, Printed};
use report::Report;

pub use args::Args;

pub fn run(args: &Args) -> Result<Outcome> {
    let request = inputs::request(args)?
        .with_homes(&args.from)
        .with_dates(args.dates.meeting_dates())
        .with_nights(args.dates.nights)
        .with_free_flights(args.free)
        .with_top(args.top.get())
        .with_objective(args.minimize)
        .with_max_stops(args.max_stops)
        .with_homes_allowed(args.allow_homes)
        .with_only(&args.only)
        .with_excluded(&args.exclude)
        .with_avoided(&args.avoid)
        .with_shown(&args.show)
        .with_approach(args.solving.approach());
    let ticker = Ticker::start("looking for the best places");
    let planned = request.plan_with(|notice| tell(notice));
    let outcome = &planned.map_err(|error| command_error(error, args))?;
    ticker.set_stage("finding the flights");

    let (report, meetings) = (Report { args, outcome }, outcome.meetings().len());
    let printed = match (args.json, args.csv.is_some()) {
        (true, _) => report.print_json()?,
        (_, true) => report.print_csv().map(|()| meetings.min(1))?,
        _ => report.print_text().map(|()| meetings.min(1))?,
    };
    if let Some(reasons) = outcome.why_not()? {
        let words = report.why_not(&reasons)?;
        if args.json || args.csv.is_some() { tell(words) } else { print(words + "\n")? }
    }
    let (itineraries, unused) = (printed * outcome.attendees().len(), outcome.unused_columns());
    let days = outcome.ranking().by_day(0).map(|days| days.len());
    solving::tell_proof(
        outcome.ranking().method(),
        &Printed {
            meeting_count: meetings,
            trip_count: itineraries,
            day_count: days,
            unused_columns: unused,
        },
    );
    Ok(Outcome::Success)
}

/// Returns `error` as this command reports it.
fn command_error(error: RequestError, args: &Args) -> anyhow::Error {
    match &error {
        // `main` looks for a `Failure` to tell a failed proof from bad input.
        RequestError::Failure(failure) => failure.clone().into(),
        RequestError::Table(file, TableError::Refused(refusal)) => {
            anyhow!("{error}{}", refusal::advice(args, file.as_deref(), refusal))
        }
        RequestError::Names(faults) => {
            // Each fault is printed as an error of its own. `main` writes the first one's prefix.
            let messages: Vec<String> = faults.iter().map(Notice::message).collect();
            anyhow!(messages.join("\nerror: "))
        }
        _ => anyhow!(error),
    }
}
