//! The files that the arguments name, each with the options that are for it.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use kticket::format::fares::{DateOrder, DecimalMark, Options};
use kticket::format::printable;
use kticket::plan::{Input, Request};

use super::Args;
use crate::input;
use crate::progress::ProgressReader;

/// A request that has its files, and nothing else yet.
pub fn request(args: &Args) -> Result<Request<'_>> {
    let lists = args.travellers.iter().chain(&args.stay).filter(|&it| it == Path::new("-"));
    let piped = lists.count() + usize::from(args.files.contains(&"-".into()));
    ensure!(piped <= 1, "only one file can be standard input");
    let list =
        |file, what| Option::map(file, |file| InputFile { args, file, is_list: true }.input(what));
    let travellers = list(args.travellers.as_ref(), "a list of travellers").transpose()?;
    let stays = list(args.stay.as_ref(), "a list of stays").transpose()?;
    let fares = |file| InputFile { args, file, is_list: false }.input("a table of fares");
    let request =
        Request::new(fares(&args.files[0])?).with_travellers(travellers).with_stays(stays);
    args.files[1..].iter().try_fold(request, |request, file| Ok(request.with_fares(fares(file)?)))
}

/// One of the files. A value that starts with `FILE=` is for that one alone.
#[derive(Clone, Copy)]
struct InputFile<'a> {
    args: &'a Args,
    file: &'a PathBuf,
    is_list: bool,
}

impl<'a> InputFile<'a> {
    /// `what` says what the file is, to someone who is to type it.
    fn input(self, what: &'a str) -> Result<Input<'a>> {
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
        // A decimal mark holds for the lists too.
        let any = InputFile { is_list: false, ..self };
        let mut options = Options::default()
            .with_columns(self.one("--columns", &table.columns, str::parse)?)
            .with_decimal_mark(any.one("--decimal-mark", &table.decimal_mark, mark)?)
            .with_sheet(self.one("--sheet", &table.sheet, |text| Ok(text.to_owned()))?)
            .with_when(self.one("--when", &dates.when, str::parse)?)
            .with_date_order(self.one("--date-order", &dates.date_order, order)?)
            .with_zero_is_free(table.zero_is_free)
            .with_both_ways(table.both_ways)
            .with_round_trips(table.round_trips);
        options =
            self.all(&table.ignore).fold(options, |options, (_, it)| options.with_ignored(it));
        for (column, value) in &table.filters {
            options = options.with_filter(column, value);
        }
        let open = move || {
            input::try_open(self.file, what).map(|it| ProgressReader::new(it.reader, it.length))
        };
        Ok(Input::opened_by(self.file.to_string_lossy(), open).with_options(options))
    }

    /// Those of `values` that are for this file, each after whether it is for this one alone. A list
    /// takes only its own.
    fn all(self, values: &'a [String]) -> impl Iterator<Item = (bool, &'a str)> {
        let rest = |value: &'a str, file: &Path| {
            value.strip_prefix(&*file.to_string_lossy())?.strip_prefix('=')
        };
        values.iter().filter_map(move |value| match rest(value, self.file) {
            Some(rest) => Some((true, rest)),
            None if self.is_list => None,
            None => {
                let Args { files, travellers, stay, .. } = self.args;
                let mut all = files.iter().chain(travellers).chain(stay);
                all.all(|file| rest(value, file).is_none()).then_some((false, &**value))
            }
        })
    }

    /// The last that is for this file alone, or else the last that is for all.
    fn one<T>(
        self,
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
