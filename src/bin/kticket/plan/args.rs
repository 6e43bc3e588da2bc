//! Defines the arguments of `kticket plan`.
//!
//! The doc comments on the arguments are the text of `--help`. An option that can be given for one
//! file alone is a list of plain strings here, and [`super::inputs`] parses its values.

use std::num::NonZero;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::value_parser;
use kticket::Objective;
use kticket::jiff::civil::{Date, Time};
use kticket::limits::{MAX_DAYS, MAX_FREE_FLIGHTS};
use kticket::plan::timetable::Stay;

use crate::{args, solving};

/// The first year that has four digits. An earlier year is taken for a mistake, as in `27-05-04`.
const MIN_YEAR: i16 = 1000;

/// Plan a meeting from a table of fares
///
/// The table has a row for each one-way fare, or is a matrix of them, as text or in a workbook.
/// With --arrive, its dates and times are obeyed. Without it, any fare can follow any other.
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
#[command(after_help = "Examples:
  kticket plan fares.csv --from SEA --from BOS:2 --from MIA
  kticket plan fares.csv --from EDI --from LTN+LPL:1 --arrive 2027-04-01..2027-04-30 --nights 2
  kticket plan fares.csv --travellers team.xlsx --stay hotels.csv --csv > bookings.csv
  kticket plan fares.csv --travellers form.csv --role form.csv=2=from --where 'form.csv=Coming!=no'
  kticket plan out.csv back.xlsx --from SEA --columns back.xlsx=2,1,5

To give one file its own --columns, --role, --where, --ignore, --sheet, --encoding, --decimal-mark,
--when or --date-order, start the value with FILE=. Without that, a value is for the fares, but
--encoding and --decimal-mark are for every file, and a role that only one list has is for that list.")]
#[command(group = clap::ArgGroup::new("has_nights").args(["arrive", "stay"]).multiple(true))]
pub struct Args {
    /// The table, or `-` for standard input. Several files are read as one table
    #[arg(value_name = "FARES", required = true)]
    pub files: Vec<PathBuf>,
    /// A traveller's home and free flights. Repeat it for each. A+B may use either airport
    #[arg(long, value_name = "PLACE[:K]", required_unless_present = "travellers")]
    pub from: Vec<String>,
    /// A table of more travellers, with the column `from`, and perhaps `name`, `free` and `count`
    #[arg(long, value_name = "FILE", alias = "travelers")]
    pub travellers: Option<PathBuf>,
    /// A table of `place,cost`: what one person pays for one night. No other place may host
    #[arg(id = "stay", long = "stay", value_name = "FILE")]
    pub hotels: Option<PathBuf>,
    /// Free flights for those who give none
    #[arg(long, value_name = "K", default_value_t = 0)]
    #[arg(value_parser = value_parser!(u32).range(0..=i64::from(MAX_FREE_FLIGHTS)))]
    pub free: u32,
    /// How many places to rank
    #[arg(long, value_name = "N", default_value = "5")]
    pub top: NonZero<usize>,
    /// The least total, or the fairest: the least for whoever pays most, then the total
    #[arg(long, value_name = "WHAT", default_value = "total")]
    #[arg(value_parser = args::one_of(Objective::ALL, Objective::name))]
    pub minimize: Objective,
    /// At most this many stopovers each way; 0 is nonstop
    #[arg(long, value_name = "N")]
    pub max_stops: Option<u32>,
    /// Let a home be the meeting place; its resident pays nothing
    #[arg(long)]
    pub allow_homes: bool,
    /// Meet only here. Repeatable; stopovers are unaffected
    #[arg(long, value_name = "PLACE")]
    pub only: Vec<String>,
    /// Do not meet here. Repeatable; stopovers are unaffected
    #[arg(long, value_name = "PLACE")]
    pub exclude: Vec<String>,
    /// Neither meet nor change flights here. Repeatable
    #[arg(long, value_name = "PLACE")]
    pub avoid: Vec<String>,
    /// Print the meetings and everyone's flights as JSON
    #[arg(long)]
    pub json: bool,
    /// Print the flights to the best place as CSV, a row for each traveller and flight. --csv=excel
    /// suits a spreadsheet in the table's own language. A workbook does not show its language, so
    /// add --decimal-mark FILE=comma to get decimal commas and semicolons
    #[arg(long, value_name = "STYLE", conflicts_with = "json", value_parser = ["plain", "excel"])]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "plain")]
    pub csv: Option<String>,
    /// End each flight's line with this column, such as a link. Repeatable
    #[arg(long, value_name = "COLUMN")]
    pub show: Vec<String>,
    #[command(flatten)]
    pub solving: solving::Args,
    #[command(flatten)]
    pub dates: DateArgs,
    #[command(flatten)]
    pub table: TableArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the table")]
pub struct TableArgs {
    /// The columns to read, by header or by number from 1. A FARE of A+B is the least of those
    /// [default: found from the table]
    #[arg(long, value_name = "FROM,TO,FARE")]
    pub columns: Vec<String>,
    /// Dismiss this column, whatever it seems to hold. Repeatable
    #[arg(long, value_name = "COLUMN", allow_hyphen_values = true)]
    pub ignore: Vec<String>,
    /// Say what a column holds. Repeatable. In fares: from, to, fare, currency, stops, seats, return,
    /// collected, departs, arrives, year, month, day, weekdays, monday to sunday, first-day, last-day,
    /// duration, days-ahead, carrier, flight, link, id, distance, region. In travellers: from, name,
    /// free, count, region. In stays: place, cost, currency, region
    #[arg(long = "role", value_name = "COLUMN=ROLE", allow_hyphen_values = true)]
    pub roles: Vec<String>,
    /// Keep only the rows with this value, in any letter case, or with COLUMN!=VALUE those without it.
    /// Repeated, the values to keep in one column are alternatives
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = parse_filter, allow_hyphen_values = true)]
    pub filters: Vec<String>,
    /// The encoding of text that has no byte-order mark, such as windows-1250 or shift_jis [default:
    /// UTF-8 or UTF-16, or else Windows-1252]
    #[arg(long, value_name = "LABEL", allow_hyphen_values = true)]
    pub encoding: Vec<String>,
    /// The sheet of a workbook, by name or by number from 1 [default: the first that holds fares]
    #[arg(long)]
    pub sheet: Vec<String>,
    /// Each row is also a flight in the other direction
    #[arg(long)]
    pub both_ways: bool,
    /// Each row is a whole ticket, from its origin and back
    #[arg(long)]
    pub round_trips: bool,
    /// A fare of zero is a free flight, not a missing fare
    #[arg(long)]
    pub zero_is_free: bool,
    /// The decimal mark, for tables that leave it ambiguous, as 1.234 does [possible values: point,
    /// comma]
    #[arg(long, value_name = "MARK")]
    pub decimal_mark: Vec<String>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Dates and times")]
pub struct DateArgs {
    /// The day by which everyone is there, as YYYY-MM-DD. Of a range, each day is tried
    #[arg(long, value_name = "DATE[..DATE]", value_parser = parse_days)]
    pub arrive: Option<RangeInclusive<Date>>,
    /// The nights to stay: the leaving day is this many days later. With --arrive, 0 needs --by and
    /// --until [default: 1]
    #[arg(long, value_name = "N", requires = "has_nights")]
    #[arg(value_parser = value_parser!(u32).range(0..=i64::from(MAX_DAYS)))]
    pub nights: Option<u32>,
    /// Everyone lands by this time on the arrival day [default: 23:59]
    #[arg(long, value_name = "HH:MM", value_parser = parse_time, requires = "arrive")]
    pub by: Option<Time>,
    /// Nobody leaves before this time on the leaving day [default: 00:00]
    #[arg(long, value_name = "HH:MM", value_parser = parse_time, requires = "arrive")]
    pub until: Option<Time>,
    /// Flights out leave on this many days, up to the arrival day, and flights back on as many from
    /// the leaving day
    #[arg(long, value_name = "N", default_value_t = 1, requires = "arrive")]
    #[arg(value_parser = value_parser!(u32).range(1..=i64::from(MAX_DAYS)))]
    pub travel_days: u32,
    /// From a landing to the next departure [default: 60]
    #[arg(long, value_name = "MINUTES", requires = "arrive")]
    pub min_connection: Option<u32>,
    /// The longest wait between two flights
    #[arg(long, value_name = "MINUTES", requires = "arrive")]
    pub max_layover: Option<u32>,
    /// The columns of dates and times; DATE+TIME joins two [default: found from the table]
    #[arg(long, value_name = "DEPARTS[,ARRIVES]", requires = "arrive")]
    pub when: Vec<String>,
    /// Whether the day or the month is first, for tables that leave it ambiguous, as 04/05/2027 does
    /// [possible values: dmy, mdy]
    #[arg(long, value_name = "ORDER")]
    pub date_order: Vec<String>,
}

impl Args {
    /// Returns whether the plan is printed for programs to read, as JSON or as CSV.
    pub fn is_machine_readable(&self) -> bool {
        self.json || self.csv.is_some()
    }
}

impl DateArgs {
    /// Returns the meeting dates, or `None` if `--arrive` is not given.
    pub fn meeting_dates(&self) -> Option<Stay> {
        let arrival_days = self.arrive.clone()?;
        let dates = Stay::new(arrival_days)
            .with_nights(self.nights.unwrap_or(1))
            .with_travel_days(self.travel_days)
            .with_by(self.by)
            .with_until(self.until)
            .with_min_connection(self.min_connection)
            .with_max_layover(self.max_layover);
        Some(dates)
    }
}

/// Checks that a value of `--where` has an `=`, and returns the value as it is.
fn parse_filter(text: &str) -> Result<String, &'static str> {
    if !text.contains('=') {
        return Err("expected COLUMN=VALUE, such as class=economy");
    }
    Ok(text.to_owned())
}

/// Parses one day, or a range of days such as `2027-05-03..2027-05-05`.
fn parse_days(text: &str) -> Result<RangeInclusive<Date>, &'static str> {
    let (first_text, last_text) = text.split_once("..").unwrap_or((text, text));
    let first = parse_day(first_text)?;
    let last = parse_day(last_text)?;
    if last < first {
        return Err("the last day is before the first");
    }
    Ok(first..=last)
}

fn parse_day(text: &str) -> Result<Date, &'static str> {
    match Date::strptime("%Y-%m-%d", text.trim()) {
        Ok(day) if day.year() >= MIN_YEAR => Ok(day),
        _ => Err("expected a day that exists, as YYYY-MM-DD, or two with .. between them"),
    }
}

fn parse_time(text: &str) -> Result<Time, &'static str> {
    Time::strptime("%H:%M", text.trim()).map_err(|_| "expected a time from 00:00 to 23:59")
}
