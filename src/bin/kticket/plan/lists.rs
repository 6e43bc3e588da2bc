//! Reads the lists of travellers and of stays, as the arguments say.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use kticket::format::fares::lists::{self, Remarks, Stays, Travellers};
use kticket::format::fares::{Options, TableError, Tally};

use super::scope::Scope;
use super::{Args, names};
use crate::input;
use crate::output::{counted, named, quoted, shell_line, tell};

/// A few homes are as good evidence of which columns hold places as thousands.
const MOST_HOMES_AS_EVIDENCE: usize = 50;

pub struct File<T> {
    /// What to call it in a message.
    pub name: String,
    pub list: T,
}

pub struct Lists {
    pub travellers: Option<File<Travellers>>,
    pub stays: Option<File<Stays>>,
}

impl Lists {
    pub fn read(args: &Args) -> Result<Self> {
        let lists = || args.travellers.iter().chain(&args.stay).filter(|&it| it == Path::new("-"));
        let piped = lists().count() + usize::from(args.files.contains(&"-".into()));
        ensure!(piped <= 1, "only one file can be standard input");
        let travellers = args.travellers.as_deref().map(|path| {
            read(args, (path, "a list of travellers"), lists::read_travellers, |it| &it.remarks)
        });
        let travellers = travellers.transpose()?;
        let stays = args
            .stay
            .as_deref()
            .map(|path| read(args, (path, "a list of stays"), lists::read_stays, |it| &it.remarks));
        let stays = stays.transpose()?;
        if let Some(File { name, .. }) = stays.as_ref().filter(|it| it.list.are_rounded) {
            tell(format_args!("warning: {name}: costs are rounded to cents"));
        }
        Ok(Lists { travellers, stays })
    }

    /// The names that the homes could turn out to hold: those of `--from`, and some from the list.
    pub fn possible_homes<'a>(&'a self, args: &'a Args) -> impl Iterator<Item = &'a str> {
        let rows = self.travellers.iter().flat_map(|file| &file.list.rows);
        let listed: BTreeSet<&str> = rows.map(|row| row.home.as_str()).collect();
        let given = args.from.iter().map(String::as_str);
        given.chain(listed.into_iter().take(MOST_HOMES_AS_EVIDENCE)).flat_map(names::possible)
    }
}

fn read<T>(
    args: &Args,
    (path, what): (&Path, &str),
    read: fn(Box<dyn Read>, &Options) -> Result<T, TableError>,
    remarks: fn(&T) -> &Remarks,
) -> Result<File<T>> {
    let (scope, input) = (Scope::new(args, path), input::open(Some(path), what)?);
    let options = Options::default()
        .with_decimal_mark(scope.decimal_mark()?)
        .with_sheet(scope.own(&args.table.sheet).last().map(String::from));
    let options = scope.own(&args.table.ignore).fold(options, Options::with_ignored);
    let (name, typed) = (input.name, shell_line([path]));
    let advised = |error: TableError| match error {
        TableError::Table(text) => {
            anyhow!(text.replace("--ignore FILE=", &format!("--ignore {typed}=")))
        }
        error => error.into(),
    };
    let list = read(input.reader, &options).map_err(advised).context(name.clone())?;

    let Remarks { sheet, unused, comments, .. } = remarks(&list);
    if let Some(sheet) = sheet {
        tell(format_args!("note: {name}: reading sheet {}", quoted(sheet)));
    }
    if !unused.is_empty() {
        let columns = named("column", unused);
        tell(format_args!(
            "note: {name}: not using {columns}; --ignore {typed}=COLUMN dismisses one"
        ));
    }
    if let Some(Tally { count, first_row, .. }) = *comments {
        let rows = counted(count, "row");
        tell(format_args!(
            "warning: {name}: skipped {rows} that a # makes a comment, starting at row {first_row}"
        ));
    }
    Ok(File { name, list })
}
