//! Reads the table as the arguments say.

use std::path::Path;

use anyhow::{Context, Result, anyhow};
use kticket::format::fares::{
    self, Booking, DateOrder, FareTable, Options, Reader, Source, TableError,
};
use kticket::format::printable;
use kticket::timetable::Stay;

use super::lists::Lists;
use super::scope::Scope;
use super::{Args, refusal};
use crate::input;
use crate::progress::Reading;

/// Its unit suits the costs of any stays too.
pub fn read(args: &Args, lists: &Lists, stay: Option<&Stay>) -> Result<FareTable> {
    let table = fares(args, lists, stay)?;
    match &lists.stays {
        Some(stays) => stays.list.fit(table).context(stays.name.clone()),
        None => Ok(table),
    }
}

fn fares(args: &Args, lists: &Lists, stay: Option<&Stay>) -> Result<FareTable> {
    let advised = |error: TableError, file: Option<&Path>| match error {
        TableError::Refused(refusal) => {
            anyhow!("{refusal}{}", refusal::advice(args, file, &refusal))
        }
        error => error.into(),
    };
    let mut reader = Reader::default();
    for file in &args.files {
        let (options, input) =
            (options(args, lists, stay, file)?, input::open(Some(file), "a table of fares")?);
        let bytes = Reading::new(input.reader, input.length);
        if args.files.len() == 1 {
            return fares::read_cheapest(bytes, &options)
                .map_err(|it| advised(it, None))
                .context(input.name);
        }
        let added = reader.add(file.to_string_lossy(), bytes, &options);
        added.map_err(|error| advised(error, Some(file))).context(input.name)?;
    }
    reader.finish().map_err(|error| advised(error, None))
}

fn options(args: &Args, lists: &Lists, stay: Option<&Stay>, file: &Path) -> Result<Options> {
    let (table, scope) = (&args.table, Scope::new(args, file));
    let order = |text: &str| match text {
        "dmy" | "day" | "day-first" => Ok(DateOrder::DayFirst),
        "mdy" | "month" | "month-first" => Ok(DateOrder::MonthFirst),
        _ => Err("expected dmy or mdy".into()),
    };
    let mut options = Options::default()
        .with_columns(scope.one("--columns", &table.columns, str::parse)?)
        .with_decimal_mark(scope.decimal_mark()?)
        .with_sheet(scope.one("--sheet", &table.sheet, |text| Ok(text.to_owned()))?)
        .with_when(scope.one("--when", &args.dates.when, str::parse)?)
        .with_date_order(scope.one("--date-order", &args.dates.date_order, order)?)
        .with_zero_is_free(table.zero_is_free)
        .with_both_ways(table.both_ways)
        .with_thread_limit(args.solving.threads)
        .with_round_trips(table.round_trips)
        .with_stops_counted(args.max_stops.is_some())
        .with_homes(lists.possible_homes(args));
    options = args.avoid.iter().fold(options, Options::with_avoided);
    options =
        scope.all(&table.ignore).fold(options, |options, (_, column)| options.with_ignored(column));
    for (column, value) in &table.filters {
        options = options.with_filter(column, value);
    }
    if let Some(stay) = stay {
        options = options.with_days(stay.days()?).with_arrival(stay.arrive());
    }
    Ok(options)
}

/// Refuses a column of `--show` that no file has.
pub fn check_shown(args: &Args, table: &FareTable) -> Result<()> {
    let is_missing =
        |name: &&String| table.sources().iter().all(|source| source.column(name).is_err());
    args.show
        .iter()
        .filter(is_missing)
        .try_for_each(|name| table.column(name).map(drop).context("--show"))
}

/// The columns that end a flight's line, after its row. `None` if there is nothing more to tell.
pub fn shown_columns(args: &Args, source: &Source) -> Option<Vec<Option<usize>>> {
    match &args.show[..] {
        [] => source.details().map(|columns| columns.iter().copied().map(Some).collect()),
        names => {
            Some(names.iter().map(|name| source.column(name).ok().map(|it| it.index())).collect())
        }
    }
}

/// The cells of `booking` in its [`shown_columns`], safe to show.
pub fn shown_cells(args: &Args, booking: Booking<'_>) -> Option<Vec<String>> {
    let cell = |column: Option<usize>| {
        printable(column.and_then(|it| booking.cells().nth(it)).unwrap_or_default())
    };
    Some(shown_columns(args, booking.source())?.into_iter().map(cell).collect())
}
