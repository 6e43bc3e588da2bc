//! The files that the arguments name, each with the options that are for it.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use kticket::format::fares::{DateOrder, DecimalMark, Encoding, Options, Role};
use kticket::format::printable;
use kticket::plan::{Input, Request};

use super::Args;
use crate::input;
use crate::progress::ProgressReader;

// What each file is, in the words for someone who is to type it.
const FARES: &str = "a table of fares";
const TRAVELLERS: &str = "a list of travellers";
const STAYS: &str = "a list of stays";

/// A request that has its files, and nothing else yet.
pub fn request(args: &Args) -> Result<Request<'_>> {
    let lists = args.travellers.iter().chain(&args.stay).filter(|&it| it == Path::new("-"));
    let piped = lists.count() + usize::from(args.files.contains(&"-".into()));
    ensure!(piped <= 1, "only one file can be standard input");
    let list = |file, kind| Option::map(file, |file| InputFile { args, file, kind }.input());
    let travellers = list(args.travellers.as_ref(), TRAVELLERS).transpose()?;
    let stays = list(args.stay.as_ref(), STAYS).transpose()?;
    let fares = |file| InputFile { args, file, kind: FARES }.input();
    let request =
        Request::new(fares(&args.files[0])?).with_travellers(travellers).with_stays(stays);
    args.files[1..].iter().try_fold(request, |request, file| Ok(request.with_fares(fares(file)?)))
}

/// One of the files. A value that starts with `FILE=` is for that one alone.
#[derive(Clone, Copy)]
struct InputFile<'a> {
    args: &'a Args,
    file: &'a PathBuf,
    kind: &'static str,
}

impl<'a> InputFile<'a> {
    fn input(self) -> Result<Input<'a>> {
        let (table, dates) = (&self.args.table, &self.args.dates);
        let mark = |text: &str| {
            let mark = DecimalMark::ALL.iter().copied().find(|it| it.name() == text);
            mark.ok_or("expected point or comma".into())
        };
        let order = |text: &str| match text {
            "dmy" | "day" | "day-first" => Ok(DateOrder::DayFirst),
            "mdy" | "month" | "month-first" => Ok(DateOrder::MonthFirst),
            _ => Err("expected dmy or mdy".into()),
        };
        // A decimal mark and an encoding hold for the lists too. Of several files, some may be UTF-8.
        let any = InputFile { kind: FARES, ..self };
        let is_for_several =
            self.files().count() > 1 && any.all(&table.encoding).all(|(is_own, _)| !is_own);
        let encoding: Option<Encoding> = any.one("--encoding", &table.encoding, str::parse)?;
        let mut options = Options::default()
            .with_columns(self.one("--columns", &table.columns, str::parse)?)
            .with_decimal_mark(any.one("--decimal-mark", &table.decimal_mark, mark)?)
            .with_sheet(self.one("--sheet", &table.sheet, |text| Ok(text.to_owned()))?)
            .with_when(self.one("--when", &dates.when, str::parse)?)
            .with_date_order(self.one("--date-order", &dates.date_order, order)?)
            .with_encoding(encoding.map(|it| if is_for_several { it.or_unicode() } else { it }))
            .with_zero_is_free(table.zero_is_free)
            .with_both_ways(table.both_ways)
            .with_round_trips(table.round_trips);
        options =
            self.all(&table.ignore).fold(options, |options, (_, it)| options.with_ignored(it));
        for text in &table.filters {
            // In `fares.csv=yes`, the name is that of a column.
            let (owner, rest) =
                Some(self.owner(text)).filter(|it| it.1.contains('=')).unwrap_or((None, text));
            let (column, value) = rest.split_once('=').unwrap_or_default();
            options = match column.strip_suffix('!') {
                _ if !owner.map_or(self.kind == FARES, |it| self.is_meant(it, true)) => options,
                Some(column) => options.with_filter_out(column, value),
                None => options.with_filter(column, value),
            };
        }
        for text in &table.roles {
            let invalid = |why: String| invalid_value("--role", text, &why);
            let (owner, rest) = self.owner(text);
            let (column, role) =
                rest.rsplit_once('=').ok_or_else(|| invalid("expected COLUMN=ROLE".into()))?;
            let role: Role = role.parse().map_err(invalid)?;
            let usual = match role {
                Role::Name | Role::FreeFlights | Role::HeadCount
                    if self.args.travellers.is_some() =>
                {
                    TRAVELLERS
                }
                Role::Place | Role::Cost if self.args.stay.is_some() => STAYS,
                _ => FARES,
            };
            let has_role = usual == self.kind || (role == Role::Origin && self.kind == TRAVELLERS);
            if owner.map_or(self.kind == usual, |it| self.is_meant(it, has_role)) {
                options = options.with_role(column, role);
            }
        }
        let open = move || {
            input::try_open(self.file, self.kind)
                .map(|it| ProgressReader::new(it.reader, it.length))
        };
        Ok(Input::opened_by(self.file.to_string_lossy(), open).with_options(options))
    }

    /// The `values` that apply to this file, each paired with whether it names the file. A list takes
    /// only the values that name it.
    fn all(self, values: &'a [String]) -> impl Iterator<Item = (bool, &'a str)> {
        values.iter().filter_map(move |value| match self.owner(value) {
            (Some(file), rest) => (file == self.file).then_some((true, rest)),
            (None, value) => (self.kind == FARES).then_some((false, value)),
        })
    }

    /// The file that `value` starts with, this one before others, and the rest of it.
    fn owner(self, value: &'a str) -> (Option<&'a PathBuf>, &'a str) {
        let rest = |file: &'a PathBuf| {
            Some((Some(file), value.strip_prefix(&*file.to_string_lossy())?.strip_prefix('=')?))
        };
        [self.file].into_iter().chain(self.files()).find_map(rest).unwrap_or((None, value))
    }

    /// Whether a filter or a role for `file` is for this table. Where a workbook has both the fares and
    /// a list, it is for a list that `has_role`.
    fn is_meant(self, file: &PathBuf, has_role: bool) -> bool {
        let is_shared = self.files().filter(|&it| it == file).count() > 1;
        file == self.file && (!is_shared || (self.kind != FARES && has_role))
    }

    fn files(self) -> impl Iterator<Item = &'a PathBuf> {
        self.args.files.iter().chain(&self.args.travellers).chain(&self.args.stay)
    }

    /// The last value that names this file, or else the last value that names no file.
    fn one<T>(
        self,
        option: &str,
        values: &'a [String],
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>> {
        let parse = |(_, text)| parse(text).map_err(|why| invalid_value(option, text, &why));
        self.all(values).max_by_key(|&(is_own, _)| is_own).map(parse).transpose()
    }
}

fn invalid_value(option: &str, value: &str, why: &str) -> anyhow::Error {
    anyhow!("invalid value '{}' for '{option}': {why}", printable(value))
}
