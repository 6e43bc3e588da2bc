//! `kticket plan`

mod query;
mod report;
mod why_not;

use std::num::NonZero;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::value_parser;
use kticket::format::fares::{self, Columns, DecimalMark, FareTable, Skipped};
use kticket::limits::MAX_FREE_FLIGHTS;
use kticket::{Objective, Solver, itinerary};

use crate::output::{counted, print, tell};
use crate::{Outcome, args, input};

/// Plan a meeting from a table of fares
///
/// The table is a CSV file with a row for each one-way fare. Fares have no dates or times, so
/// connections are not checked against a timetable.
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
#[command(after_help = "Example: kticket plan fares.csv --from SEA --from BOS:2 --from MIA")]
pub struct Args {
    /// The table, or `-` for standard input
    #[arg(value_name = "FARES.csv")]
    file: PathBuf,
    /// A traveller's home and free flights. Repeat it for each; homes may coincide
    #[arg(long, value_name = "PLACE[:K]", required = true)]
    from: Vec<String>,
    /// Free flights for those who give none
    #[arg(long, value_name = "K", default_value_t = 0)]
    #[arg(value_parser = value_parser!(u32).range(0..=i64::from(MAX_FREE_FLIGHTS)))]
    free: u32,
    /// How many places to rank
    #[arg(long, value_name = "N", default_value = "5")]
    top: NonZero<usize>,
    /// The least total, or the fairest: the least for whoever pays most, then the total
    #[arg(long, value_name = "WHAT", default_value = "total")]
    #[arg(value_parser = args::one_of(Objective::ALL, Objective::name))]
    minimize: Objective,
    /// At most this many stopovers each way; 0 is nonstop
    #[arg(long, value_name = "N")]
    max_stops: Option<u32>,
    /// Let a home be the meeting place; its resident pays nothing
    #[arg(long)]
    allow_homes: bool,
    /// Meet only here. Repeatable; stopovers are unaffected
    #[arg(long, value_name = "PLACE")]
    only: Vec<String>,
    /// Do not meet here. Repeatable; stopovers are unaffected
    #[arg(long, value_name = "PLACE")]
    exclude: Vec<String>,
    /// Which solver to use. The reference is slow but simple
    #[arg(long, default_value_t, value_parser = args::solver())]
    solver: Solver,
    /// Print the meetings and everyone's flights as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    table: TableArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the table")]
struct TableArgs {
    /// The columns to read, by header or by number from 1 [default: found by their headers]
    #[arg(long, value_name = "FROM,TO,FARE")]
    columns: Option<Columns>,
    /// Each row is also a flight in the other direction
    #[arg(long)]
    both_ways: bool,
    /// A fare of zero is a free flight, not a missing fare
    #[arg(long)]
    zero_is_free: bool,
    /// The decimal mark, for tables that leave it ambiguous, as 1.234 does
    #[arg(long, value_name = "MARK")]
    #[arg(value_parser = args::one_of(DecimalMark::ALL, DecimalMark::name))]
    decimal_mark: Option<DecimalMark>,
}

pub fn run(args: &Args) -> Result<Outcome> {
    let table = read_table(args)?;
    let problem = query::problem(args, &table, args.table.both_ways)?;
    let meetings = args.solver.rank(&problem, args.top.get())?;
    let places: Vec<u32> = meetings.iter().map(|meeting| meeting.place).collect();
    let trips = itinerary::trips_to_each(&problem, &places)?;

    if args.json {
        print(report::json(&table, &meetings, &trips)?)?;
        if meetings.is_empty() {
            tell(why_not::explain(args, &table, &problem)?);
        }
    } else if meetings.is_empty() {
        print(why_not::explain(args, &table, &problem)? + "\n")?;
    } else {
        print(report::text(&table, &problem, &meetings, &trips))?;
    }
    Ok(Outcome::Success)
}

fn read_table(args: &Args) -> Result<FareTable> {
    let input = input::open(Some(&args.file), "a table of fares")?;
    let options = fares::Options::default()
        .with_columns(args.table.columns.clone())
        .with_decimal_mark(args.table.decimal_mark)
        .with_zero_is_free(args.table.zero_is_free);
    let table = fares::read(input.reader, &options).context(input.name)?;

    if let Skipped { empty, zero, first_row: Some(row), .. } = table.skipped() {
        let rows = counted(empty + zero, "row");
        let advice = if zero > 0 { "; --zero-is-free keeps the zeros" } else { "" };
        tell(format_args!(
            "warning: skipped {rows} with no fare ({empty} empty, {zero} zero), \
             starting at row {row}{advice}"
        ));
    }
    Ok(table)
}
