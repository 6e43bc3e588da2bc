//! Turns the files in the arguments into inputs, each with the options that apply to it.
//!
//! A file holds fares or a *list*, which is a table of travellers or of hotels. A workbook may hold
//! several of these, and is then given once for each.
//!
//! An option's value [*names* a file](super::by_file) if it starts with `FILE=`, as in
//! `--sheet back.xlsx=2`, and is then for that file alone. A value that names no file is for every
//! file of fares, with these exceptions:
//!
//! - `--encoding` and `--decimal-mark` are for every file.
//! - A role that only one list has, such as `count`, is for that list if the list is given.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use kticket::format::printable;
use kticket::plan::table::{DateOrder, DecimalMark, Encoding, Options, Role};
use kticket::plan::{Input, Request};

use super::args::Args;
use super::by_file::{Files, Value, Values};
use crate::input;
use crate::progress::ProgressReader;

/// The kind of table that a file holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FileKind {
    Fares,
    Travellers,
    Hotels,
}

impl FileKind {
    /// Returns what to call the file in the prompt that appears when standard input is a terminal.
    fn description(self) -> &'static str {
        match self {
            FileKind::Fares => "a table of fares",
            FileKind::Travellers => "a list of travellers",
            FileKind::Hotels => "a list of stays",
        }
    }
}

/// Returns a request for the files in `args`, each with its options for reading. The caller adds
/// the other settings.
///
/// # Errors
///
/// Fails if more than one file is standard input, or if an option's value is invalid.
pub fn request_with_files(args: &Args) -> Result<Request<'_>> {
    let stdin_count = all_paths(args).filter(|&path| path == Path::new(input::STDIN_PATH)).count();
    let how_often = if stdin_count == 2 { "twice".into() } else { format!("{stdin_count} times") };
    ensure!(stdin_count <= 1, "standard input is given {how_often}, but only one file can be `-`");

    let grouped = GroupedArgs::new(args);
    let travellers = grouped.optional_input(args.travellers.as_deref(), FileKind::Travellers)?;
    let hotels = grouped.optional_input(args.hotels.as_deref(), FileKind::Hotels)?;
    // clap requires at least one file of fares.
    let first_fares = grouped.input(&args.files[0], FileKind::Fares)?;

    let mut request = Request::new(first_fares).with_travellers(travellers).with_stays(hotels);
    for path in &args.files[1..] {
        let fares = grouped.input(path, FileKind::Fares)?;
        request = request.with_fares(fares);
    }
    Ok(request)
}

/// Returns the paths of the fares and of the lists, each as often as it is given.
fn all_paths(args: &Args) -> impl Iterator<Item = &Path> {
    let paths = args.files.iter().chain(&args.travellers).chain(&args.hotels);
    paths.map(PathBuf::as_path)
}

/// The command's arguments, with the values of some options grouped by the file that they are for.
/// Each [`Values`] field holds one option that accepts a `FILE=` prefix.
struct GroupedArgs<'a> {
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

impl<'a> GroupedArgs<'a> {
    fn new(args: &'a Args) -> Self {
        let files = Files::new(all_paths(args));
        GroupedArgs {
            args,
            columns: files.group(&args.table.columns),
            date_order: files.group(&args.dates.date_order),
            decimal_mark: files.group(&args.table.decimal_mark),
            encoding: files.group(&args.table.encoding),
            // A filter is `[FILE=]COLUMN=VALUE`. So `fares.csv=yes`, with only one `=`, filters on
            // a column called `fares.csv`, and does not name a file.
            filters: files.group_if(&args.table.filters, |rest| rest.contains('=')),
            ignore: files.group(&args.table.ignore),
            roles: files.group(&args.table.roles),
            sheet: files.group(&args.table.sheet),
            when: files.group(&args.dates.when),
            files,
        }
    }

    /// Returns the input for the file at `path`. The file is opened only when it is to be read.
    fn input(&self, path: &'a Path, kind: FileKind) -> Result<Input<'a>> {
        let options = InputFile { grouped: self, path, kind }.options()?;
        let open = move || {
            let opened = input::try_open(path, kind.description())?;
            Ok(ProgressReader::new(opened.reader, opened.length))
        };
        Ok(Input::opened_by(path.to_string_lossy(), open).with_options(options))
    }

    /// Returns the input for the file at `path`, if there is a path.
    fn optional_input(&self, path: Option<&'a Path>, kind: FileKind) -> Result<Option<Input<'a>>> {
        match path {
            Some(path) => Ok(Some(self.input(path, kind)?)),
            None => Ok(None),
        }
    }

    /// Returns the kind of file that `--role COLUMN=ROLE` applies to when it has no `FILE=` prefix.
    /// A role says what a column holds, such as a head count.
    fn default_kind(&self, role: Role) -> FileKind {
        let is_traveller_role = matches!(role, Role::Name | Role::FreeFlights | Role::HeadCount);
        let is_hotel_role = matches!(role, Role::Place | Role::Cost);
        if is_traveller_role && self.args.travellers.is_some() {
            FileKind::Travellers
        } else if is_hotel_role && self.args.hotels.is_some() {
            FileKind::Hotels
        } else {
            FileKind::Fares
        }
    }
}

/// One of the files in the arguments. Its methods select the options' values that apply to it.
struct InputFile<'grouped, 'a> {
    grouped: &'grouped GroupedArgs<'a>,
    path: &'a Path,
    kind: FileKind,
}

impl<'a> InputFile<'_, 'a> {
    /// Returns the options with which this file is to be read.
    fn options(&self) -> Result<Options> {
        let grouped = self.grouped;
        let encoding = self.encoding()?;
        let columns = parse_effective_value(
            "--columns",
            &self.applicable_values(&grouped.columns),
            str::parse,
        )?;
        let decimal_marks = grouped.decimal_mark.for_file(self.path);
        let decimal_mark =
            parse_effective_value("--decimal-mark", &decimal_marks, parse_decimal_mark)?;
        let sheets = self.applicable_values(&grouped.sheet);
        let sheet = parse_effective_value("--sheet", &sheets, |text| Ok(text.to_owned()))?;
        let when =
            parse_effective_value("--when", &self.applicable_values(&grouped.when), str::parse)?;
        let date_orders = self.applicable_values(&grouped.date_order);
        let date_order = parse_effective_value("--date-order", &date_orders, parse_date_order)?;

        let table_args = &grouped.args.table;
        let mut options = Options::default()
            .with_columns(columns)
            .with_decimal_mark(decimal_mark)
            .with_sheet(sheet)
            .with_when(when)
            .with_date_order(date_order)
            .with_encoding(encoding)
            .with_zero_is_free(table_args.zero_is_free)
            .with_both_ways(table_args.both_ways)
            .with_round_trips(table_args.round_trips);
        for ignored in self.applicable_values(&grouped.ignore) {
            options = options.with_ignored(ignored.text);
        }
        options = self.add_filters(options);
        self.add_roles(options)
    }

    /// Returns the `values` that apply to this file. A value without a `FILE=` prefix applies to a
    /// file of fares, but not to a list.
    fn applicable_values(&self, values: &Values<'a>) -> Vec<Value<'a>> {
        let mut applicable_values = values.for_file(self.path);
        if self.kind != FileKind::Fares {
            applicable_values.retain(|value| value.names_file);
        }
        applicable_values
    }

    /// Returns the encoding that `--encoding` gives this file, if it gives one.
    fn encoding(&self) -> Result<Option<Encoding>> {
        let values = self.grouped.encoding.for_file(self.path);
        let encoding: Option<Encoding> = parse_effective_value("--encoding", &values, str::parse)?;
        let has_own_encoding = values.iter().any(|value| value.names_file);
        if self.grouped.files.are_several() && !has_own_encoding {
            // This `--encoding` is for all the files, but they may differ. A file that is plainly
            // UTF-8 or UTF-16 is still read as such.
            return Ok(encoding.map(Encoding::or_unicode));
        }
        Ok(encoding)
    }

    /// Adds each `--where` that applies to this file to `options`.
    fn add_filters(&self, mut options: Options) -> Options {
        for filter in self.applicable_values(&self.grouped.filters) {
            // A `--where` that names a shared file applies only to its lists. To filter the fares,
            // the user leaves out the `FILE=` prefix.
            if filter.names_file && self.kind == FileKind::Fares && self.is_shared_with_a_list() {
                continue;
            }
            let (column, value) = filter.text.split_once('=').unwrap_or_default();
            options = match column.strip_suffix('!') {
                Some(column) => options.with_filter_out(column, value),
                None => options.with_filter(column, value),
            };
        }
        options
    }

    /// Adds each `--role` that applies to this file to `options`.
    fn add_roles(&self, mut options: Options) -> Result<Options> {
        for value in self.grouped.roles.for_file(self.path) {
            let invalid = |reason: &str| invalid_value("--role", value.typed, reason);
            let Some((column, role_name)) = value.text.rsplit_once('=') else {
                return Err(invalid("expected COLUMN=ROLE"));
            };
            let role: Role = role_name.parse().map_err(|reason: String| invalid(&reason))?;
            if self.takes_role(value, role) {
                options = options.with_role(column, role);
            }
        }
        Ok(options)
    }

    /// Returns whether the `--role` option with this `value` applies to this file. `role` is the
    /// role that was parsed from it. The caller must have left out the values that name other
    /// files.
    fn takes_role(&self, value: Value<'_>, role: Role) -> bool {
        let is_default_kind = self.kind == self.grouped.default_kind(role);
        if !value.names_file {
            return is_default_kind;
        }
        if !self.is_shared_with_a_list() {
            return true;
        }
        // The file is given more than once, so its name does not say which table is meant. The
        // value applies to the list that can have such a column, and never to the fares. In a list
        // of travellers, `Role::Origin` is the column of homes.
        match self.kind {
            FileKind::Fares => false,
            FileKind::Travellers => is_default_kind || role == Role::Origin,
            FileKind::Hotels => is_default_kind,
        }
    }

    /// Returns whether this path is given more than once, and at least once as a list. That is so
    /// when one workbook holds both the fares and a list.
    fn is_shared_with_a_list(&self) -> bool {
        let args = self.grouped.args;
        let mut list_paths = args.travellers.iter().chain(&args.hotels);
        self.grouped.files.is_repeated(self.path) && list_paths.any(|path| path == self.path)
    }
}

/// Parses the one value of `option` that takes effect, out of the `values` that apply to a file.
/// Returns `None` if there are no values.
///
/// A value with a `FILE=` prefix overrides any value without one. Otherwise the last value wins.
fn parse_effective_value<T>(
    option: &str,
    values: &[Value<'_>],
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<Option<T>> {
    let last_naming_file = values.iter().rfind(|value| value.names_file);
    let Some(value) = last_naming_file.or(values.last()) else {
        return Ok(None);
    };
    let parsed = parse(value.text).map_err(|reason| invalid_value(option, value.text, &reason))?;
    Ok(Some(parsed))
}

fn parse_decimal_mark(text: &str) -> Result<DecimalMark, String> {
    match DecimalMark::ALL.iter().find(|mark| mark.name() == text) {
        Some(&mark) => Ok(mark),
        None => Err("expected point or comma".into()),
    }
}

fn parse_date_order(text: &str) -> Result<DateOrder, String> {
    match text {
        "dmy" | "day" | "day-first" => Ok(DateOrder::DayFirst),
        "mdy" | "month" | "month-first" => Ok(DateOrder::MonthFirst),
        _ => Err("expected dmy or mdy".into()),
    }
}

/// Returns the error for an invalid value of `option`, worded as clap words its own.
fn invalid_value(option: &str, value: &str, reason: &str) -> anyhow::Error {
    anyhow!("invalid value '{}' for '{option}': {reason}", printable(value))
}
