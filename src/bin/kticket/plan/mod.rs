//! The `plan` command, which turns its arguments into a [`Request`] and prints the outcome.

mod args;
mod by_file;
mod flight_lines;
mod inputs;
mod ranking_table;
mod refusal;
mod report;
mod report_csv;
mod report_json;
mod report_text;
mod sparklines;
mod why_not;

use anyhow::{Result, anyhow};
use kticket::plan::table::TableError;
use kticket::plan::{Notice, Request, RequestError};

use crate::CommandStatus;
use crate::output::{ERROR_PREFIX, print, tell};
use crate::progress::Ticker;
use crate::solving::{self, Printed};
use report::Report;

pub use args::Args;

/// Plans a meeting, and prints the best places or else the reasons why no place works.
///
/// # Errors
///
/// Fails if a file cannot be read, if an option is not valid, if the proof of the answer fails, or
/// if printing fails.
pub fn run(args: &Args) -> Result<CommandStatus> {
    let request = build_request(args)?;

    let ticker = Ticker::start("looking for the best places");
    let planned = request.plan_with(|notice| tell(notice));
    let outcome = planned.map_err(|error| command_error(error, args))?;

    ticker.set_stage("finding the flights");
    let report = Report { args, outcome: &outcome };
    let meetings_with_trips = print_plan(&report)?;
    print_why_not(&report)?;
    tell_proof(&report, meetings_with_trips);
    Ok(CommandStatus::Success)
}

/// Returns the request that `args` describe. No file is opened yet.
fn build_request(args: &Args) -> Result<Request<'_>> {
    let request = inputs::request_with_files(args)?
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
    Ok(request)
}

/// Prints the plan in the chosen format, and returns the number of meetings whose trips it printed.
fn print_plan(report: &Report<'_>) -> Result<usize> {
    if report.args.json {
        return report_json::print(report);
    }
    if report.args.csv.is_some() {
        report_csv::print(report)?;
    } else {
        report_text::print(report)?;
    }
    // Text and CSV have only the trips to the best meeting, if there is one.
    Ok(report.outcome.meetings().len().min(1))
}

/// Explains why no place works. Prints nothing if some place does.
fn print_why_not(report: &Report<'_>) -> Result<()> {
    let Some(reasons) = report.outcome.why_not()? else {
        return Ok(());
    };
    let explanation = why_not::explain(report, &reasons)?;
    if report.args.is_machine_readable() {
        // Standard output must stay valid JSON or CSV.
        tell(explanation);
        return Ok(());
    }
    print(explanation + "\n")
}

/// Says on standard error what was proved, if a proof was asked for.
fn tell_proof(report: &Report<'_>, meetings_with_trips: usize) {
    let outcome = report.outcome;
    let ranking = outcome.ranking();
    // `by_day` returns one entry per day of arrival for any place, so place 0 will do to count the
    // days.
    let totals_by_day = ranking.by_day(0);
    let printed = Printed {
        meeting_count: outcome.meetings().len(),
        trip_count: meetings_with_trips * outcome.attendees().len(),
        day_count: totals_by_day.map(|totals| totals.len()),
        unused_columns: outcome.unused_columns(),
    };
    solving::tell_proof(ranking.method(), &printed);
}

/// Returns `error` as this command reports it.
fn command_error(error: RequestError, args: &Args) -> anyhow::Error {
    match &error {
        // `main` checks whether the error is a `Failure`, to distinguish a failed proof from bad
        // input. So the `Failure` must not be wrapped.
        RequestError::Failure(failure) => failure.clone().into(),
        RequestError::Table(file, TableError::Refused(refusal)) => {
            let advice = refusal::advice(args, file.as_deref(), refusal);
            anyhow!("{error}{advice}")
        }
        RequestError::Names(faults) => {
            // Each message is printed as a separate error. `main` writes `ERROR_PREFIX` before the
            // first message, so only the others need it here.
            let messages: Vec<String> = faults.iter().map(Notice::message).collect();
            anyhow!(messages.join(&format!("\n{ERROR_PREFIX}")))
        }
        _ => anyhow!(error),
    }
}
