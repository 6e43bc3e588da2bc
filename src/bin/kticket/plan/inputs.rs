//! The files that the arguments name, each with the options that are for it.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use kticket::format::printable;
use kticket::plan::table::{DateOrder, DecimalMark, Encoding, Options, Role};
use kticket::plan::{Input, Request};

use super::Args;
use super::by_file::{Files, Value, Values};
use crate::input;
use crate::progress::ProgressReader;

/// What a file holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FileKind {
    Fares,
    Travellers,
    Hotels,
}

impl FileKind {
    /// Returns what to call the file when asking someone to type it in.
    fn description(self) -> &'static str {
        match self {
            FileKind::Fares => "a table of fares",
            FileKind::Travellers => "a list of travellers",
            FileKind::Hotels => "a list of stays",
        }
    }
}

/// A request that has its files, and nothing else yet.
pub fn request(args: &Args) -> Result<Request<'_>> {
    let lists = args.travellers.iter().chain(&args.hotels).filter(|&it| it == Path::new("-"));
    let piped = lists.count() + usize::from(args.files.contains(&"-".into()));
    ensure!(piped <= 1, "only one file can be standard input");
    let given = &Given::new(args);
    let list = |file, kind| Option::map(file, |file| InputFile { given, file, kind }.input());
    let travellers = list(args.travellers.as_ref(), FileKind::Travellers).transpose()?;
    let hotels = list(args.hotels.as_ref(), FileKind::Hotels).transpose()?;
    let fares = |file| InputFile { given, file, kind: FileKind::Fares }.input();
    let request =
        Request::new(fares(&args.files[0])?).with_travellers(travellers).with_stays(hotels);
    args.files[1..].iter().try_fold(request, |request, file| Ok(request.with_fares(fares(file)?)))
}

/// The arguments, with the values of each option that can name a file sorted by their files.
struct Given<'a> {
    args: &'a Args,
    files: Files<'a>,
    columns: Values<'a>,
    date_order: Values<'a>,
    decimal_mark: Values<'a>,
    encoding: Values<'a>,
    filters: Values<'a>,
    ignore: Values<'a>,
    roles: Values<'a>,
    sheet: Values<'a>,
    when: Values<'a>,
}

impl<'a> Given<'a> {
    fn new(args: &'a Args) -> Self {
        let paths = args.files.iter().chain(&args.travellers).chain(&args.hotels);
        let files = Files::new(paths.map(PathBuf::as_path));
        Given {
            args,
            columns: files.sort(&args.table.columns),
            date_order: files.sort(&args.dates.date_order),
            decimal_mark: files.sort(&args.table.decimal_mark),
            encoding: files.sort(&args.table.encoding),
            // In `fares.csv=yes`, the name is that of a column.
            filters: files.sort_if(&args.table.filters, |rest| rest.contains('=')),
            ignore: files.sort(&args.table.ignore),
            roles: files.sort(&args.table.roles),
            sheet: files.sort(&args.table.sheet),
            when: files.sort(&args.dates.when),
            files,
        }
    }
}

/// One of the files. A value that starts with `FILE=` is for that one alone.
#[derive(Clone, Copy)]
struct InputFile<'given, 'a> {
    given: &'given Given<'a>,
    file: &'a PathBuf,
    kind: FileKind,
}

impl<'a> InputFile<'_, 'a> {
    fn input(self) -> Result<Input<'a>> {
        let InputFile { given, file, kind } = self;
        let table = &given.args.table;
        let mark = |text: &str| {
            let mark = DecimalMark::ALL.iter().copied().find(|it| it.name() == text);
            mark.ok_or("expected point or comma".into())
        };
        let order = |text: &str| match text {
            "dmy" | "day" | "day-first" => Ok(DateOrder::DayFirst),
            "mdy" | "month" | "month-first" => Ok(DateOrder::MonthFirst),
            _ => Err("expected dmy or mdy".into()),
        };
        // A decimal mark and an encoding hold for the lists too. Of several files, some may be
        // UTF-8.
        let encodings = given.encoding.of(file);
        let decimal_marks = given.decimal_mark.of(file);
        let has_own_encoding = encodings.iter().any(|value| value.names_file);
        let is_for_several = given.files.count > 1 && !has_own_encoding;
        let encoding: Option<Encoding> = parse_last("--encoding", encodings, str::parse)?;
        let mut options = Options::default()
            .with_columns(parse_last("--columns", self.all(&given.columns), str::parse)?)
            .with_decimal_mark(parse_last("--decimal-mark", decimal_marks, mark)?)
            .with_sheet(parse_last("--sheet", self.all(&given.sheet), |text| Ok(text.to_owned()))?)
            .with_when(parse_last("--when", self.all(&given.when), str::parse)?)
            .with_date_order(parse_last("--date-order", self.all(&given.date_order), order)?)
            .with_encoding(encoding.map(|it| if is_for_several { it.or_unicode() } else { it }))
            .with_zero_is_free(table.zero_is_free)
            .with_both_ways(table.both_ways)
            .with_round_trips(table.round_trips);
        for ignored in self.all(&given.ignore) {
            options = options.with_ignored(ignored.text);
        }
        for filter in given.filters.of(file) {
            let is_meant =
                if filter.names_file { self.is_meant(true) } else { kind == FileKind::Fares };
            let (column, value) = filter.text.split_once('=').unwrap_or_default();
            options = match column.strip_suffix('!') {
                _ if !is_meant => options,
                Some(column) => options.with_filter_out(column, value),
                None => options.with_filter(column, value),
            };
        }
        for value in given.roles.of(file) {
            let invalid = |why: String| invalid_value("--role", value.typed, &why);
            let (column, role) = value
                .text
                .rsplit_once('=')
                .ok_or_else(|| invalid("expected COLUMN=ROLE".into()))?;
            let role: Role = role.parse().map_err(invalid)?;
            let usual = match role {
                Role::Name | Role::FreeFlights | Role::HeadCount
                    if given.args.travellers.is_some() =>
                {
                    FileKind::Travellers
                }
                Role::Place | Role::Cost if given.args.hotels.is_some() => FileKind::Hotels,
                _ => FileKind::Fares,
            };
            let has_role = usual == kind || (role == Role::Origin && kind == FileKind::Travellers);
            let is_meant = if value.names_file { self.is_meant(has_role) } else { kind == usual };
            if is_meant {
                options = options.with_role(column, role);
            }
        }
        let open = move || {
            input::try_open(file, kind.description())
                .map(|it| ProgressReader::new(it.reader, it.length))
        };
        Ok(Input::opened_by(file.to_string_lossy(), open).with_options(options))
    }

    /// Returns the `values` that apply to this file. A list takes only those that name it.
    fn all(self, values: &Values<'a>) -> impl Iterator<Item = Value<'a>> {
        let is_fares = self.kind == FileKind::Fares;
        values.of(self.file).into_iter().filter(move |value| value.names_file || is_fares)
    }

    /// Returns whether a filter or a role that names this file is for this table. Where a workbook
    /// has both the fares and a list, it is for a list that `has_role`.
    fn is_meant(self, has_role: bool) -> bool {
        !self.given.files.is_named_twice(self.file) || (self.kind != FileKind::Fares && has_role)
    }
}

/// Parses the last of one file's `values` that names the file, or else the last that names no file.
fn parse_last<'a, T>(
    option: &str,
    values: impl IntoIterator<Item = Value<'a>>,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<Option<T>> {
    let Some(value) = values.into_iter().max_by_key(|value| value.names_file) else {
        return Ok(None);
    };
    let parsed = parse(value.text).map_err(|why| invalid_value(option, value.text, &why))?;
    Ok(Some(parsed))
}

fn invalid_value(option: &str, value: &str, why: &str) -> anyhow::Error {
    anyhow!("invalid value '{}' for '{option}': {why}", printable(value))
}
