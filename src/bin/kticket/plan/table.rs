//! Reads the table as the arguments say.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use kticket::format::fares::{
    self, DateOrder, DecimalMark, FareTable, Options, Reader, Source, TableError,
};
use kticket::format::printable;
use kticket::timetable::Stay;

use super::{Args, query, refusal};
use crate::input;
use crate::progress::Reading;

pub fn read(args: &Args, stay: Option<&Stay>) -> Result<FareTable> {
    let advised = |error: TableError, file: Option<&Path>| match error {
        TableError::Refused(refusal) => {
            anyhow!("{refusal}{}", refusal::advice(args, file, &refusal))
        }
        error => error.into(),
    };
    let mut reader = Reader::default();
    for file in &args.files {
        let (options, input) =
            (options(args, stay, file)?, input::open(Some(file), "a table of fares")?);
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

fn options(args: &Args, stay: Option<&Stay>, file: &Path) -> Result<Options> {
    let (table, scope) = (&args.table, Scope { file, files: &args.files });
    let mark = |text: &str| {
        DecimalMark::ALL
            .iter()
            .copied()
            .find(|it| it.name() == text)
            .ok_or("expected point or comma".into())
    };
    let order = |text: &str| match text {
        "dmy" | "day" | "day-first" => Ok(DateOrder::DayFirst),
        "mdy" | "month" | "month-first" => Ok(DateOrder::MonthFirst),
        _ => Err("expected dmy or mdy".into()),
    };
    let mut options = Options::default()
        .with_columns(scope.one("--columns", &table.columns, str::parse)?)
        .with_decimal_mark(scope.one("--decimal-mark", &table.decimal_mark, mark)?)
        .with_sheet(scope.one("--sheet", &table.sheet, |text| Ok(text.to_owned()))?)
        .with_when(scope.one("--when", &args.dates.when, str::parse)?)
        .with_date_order(scope.one("--date-order", &args.dates.date_order, order)?)
        .with_zero_is_free(table.zero_is_free)
        .with_both_ways(table.both_ways)
        .with_thread_limit(args.solving.threads)
        .with_round_trips(table.round_trips)
        .with_stops_counted(args.max_stops.is_some())
        .with_homes(query::possible_homes(args));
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

/// One of the files. A value that starts with `FILE=` is for that one alone.
struct Scope<'a> {
    file: &'a Path,
    files: &'a [PathBuf],
}

impl<'a> Scope<'a> {
    /// Those of `values` that are for this file, each after whether it is for this one alone.
    fn all(&self, values: &'a [String]) -> impl Iterator<Item = (bool, &'a str)> {
        let rest = |value: &'a str, file: &Path| {
            value.strip_prefix(&*file.to_string_lossy())?.strip_prefix('=')
        };
        values.iter().filter_map(move |value| match rest(value, self.file) {
            Some(rest) => Some((true, rest)),
            None => self
                .files
                .iter()
                .all(|file| rest(value, file).is_none())
                .then_some((false, &**value)),
        })
    }

    /// The last that is for this file alone, or else the last that is for all.
    fn one<T>(
        &self,
        option: &str,
        values: &'a [String],
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>> {
        let parse = |(_, text)| {
            parse(text)
                .map_err(|why| anyhow!("invalid value '{}' for '{option}': {why}", printable(text)))
        };
        self.all(values).max_by_key(|&(is_own, _)| is_own).map(parse).transpose()
    }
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
