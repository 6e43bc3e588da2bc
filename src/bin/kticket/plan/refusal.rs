//! Turns a table's refusal into commands that settle it.

use std::env;
use std::ffi::{OsStr, OsString};

use kticket::format::printable;
use kticket::plan::table::{Column, DateOrder, Question, Refusal, Role};

use super::Args;
use crate::output::shell_line;

/// A longer value is cut short in a list of samples.
const MOST_CHARACTERS: usize = 30;
const MOST_SAMPLED_COLUMNS: usize = 40;

/// What follows the refusal's own words. `file` is the one that it is about.
pub fn advice(args: &Args, file: Option<&str>, refusal: &Refusal) -> String {
    let scope = file.filter(|_| args.files.len() > 1).map_or(String::new(), |it| format!("{it}="));
    let command_with = |option: &str, value: &str| command(&[option, &format!("{scope}{value}")]);
    match refusal {
        Refusal::UnclearColumns(question) => choose_columns(question, command_with),
        Refusal::RoundTripPrices(_) => {
            format!(
                "\nto take each row for a whole ticket, add --round-trips:{}",
                command(&["--round-trips"])
            )
        }
        Refusal::ReturnDate { column, .. } => format!(
            "\nto take each row for a whole ticket, add --round-trips, or if its price is for one \
             way, ignore the column:{}{}",
            command(&["--round-trips"]),
            command_with("--ignore", &column.reference(&[]))
        ),
        Refusal::NoReturnDates => "\nleave out --arrive".into(),
        Refusal::UnclearDates { columns, likeliest } => {
            let side = |side: &Vec<Column>| {
                side.iter()
                    .map(|column| column.reference(columns))
                    .collect::<Vec<String>>()
                    .join("+")
            };
            let sides: Vec<String> =
                likeliest.iter().filter(|side| !side.is_empty()).map(side).collect();
            let command = command_with("--when", &sides.join(","));
            format!(
                "{}\nchoose with --when DEPARTS[,ARRIVES], where DATE+TIME joins two columns, as \
                 in:{command}",
                samples(columns)
            )
        }
        Refusal::DateOrder { .. } => {
            let commands: String = DateOrder::ALL
                .iter()
                .map(|order| command_with("--date-order", order.name()))
                .collect();
            format!("\nsay which, for the day first or for the month first:{commands}")
        }
        Refusal::NoDates { others }
            if !others.is_empty() && others.iter().all(|it| it.role() == Role::Collected) =>
        {
            "\nthat is when the prices were collected; leave out --arrive".into()
        }
        Refusal::NoDates { .. } => {
            "\nname the columns with --when DEPARTS[,ARRIVES], or leave out --arrive".into()
        }
        Refusal::NoSheetOfFares { .. } => "\nchoose one with --sheet to see why".into(),
        Refusal::NoRowMatches { .. } => {
            let given = args.table.filters.iter().map(|filter| format!("--where={filter}"));
            format!("\nbut the rows must match {}", shell_line(given))
        }
        Refusal::UnclearRole { candidates, columns, readings, .. } => {
            let dismiss = match (&candidates[..], shell_line(file)) {
                ([], _) => String::new(),
                ([it], file) => format!(
                    "; call it `count`, or dismiss it with --ignore {file}={}",
                    it.index() + 1
                ),
                (_, file) => format!("; dismiss all but one with --ignore {file}=COLUMN"),
            };
            let option = |(column, role): &(Column, Role)| {
                let value = format!(
                    "{}={}={}",
                    file.unwrap_or_default(),
                    column.reference(columns),
                    role.name()
                );
                ["--role".into(), value]
            };
            let commands = readings
                .iter()
                .map(|it| command(&it.iter().flat_map(option).collect::<Vec<String>>()));
            let (commands, example) =
                (commands.collect::<String>(), if readings.is_empty() { "" } else { ", as in:" });
            format!(
                "{dismiss}{}\nsay which is which with --role FILE=COLUMN=ROLE{example}{commands}",
                samples(columns)
            )
        }
        _ => String::new(),
    }
}

fn choose_columns(question: &Question, command_with: impl Fn(&str, &str) -> String) -> String {
    let choose = "choose with --columns FROM,TO,FARE, by header or by number";
    if question.readings.is_empty() {
        return format!("{}\nif they are there, {choose}", samples(&question.columns));
    }
    let open = question.candidates.iter().filter(|candidates| candidates.len() > 1).flatten();
    let command = |reading: &[Column; 3]| {
        command_with(
            "--columns",
            &reading.each_ref().map(|column| column.reference(&question.columns)).join(","),
        )
    };
    let commands: String = question.readings.iter().map(command).collect();
    let name = |column: &Column| column.reference(&question.columns);
    let least = match (&question.rivals[..], &question.readings[0]) {
        ([], _) => String::new(),
        (rivals, [from, to, _]) => {
            let fares: Vec<String> = rivals.iter().map(name).collect();
            let columns = format!("{},{},{}", name(from), name(to), fares.join("+"));
            format!(
                "\nor if each carrier has a column, take the least:{}",
                command_with("--columns", &columns)
            )
        }
    };
    format!("{}\n{choose}:{commands}{least}", samples(open))
}

/// A line for each of `columns`, with its first values.
fn samples<'a>(columns: impl IntoIterator<Item = &'a Column>) -> String {
    let short = |value: &String| match value.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("\"{}...\"", printable(&value[..end])),
        None => format!("\"{}\"", printable(value)),
    };
    let line = |column: &Column| match column.samples() {
        [] => format!("\n  column {column} is empty"),
        values => format!(
            "\n  column {column} has {}",
            values.iter().map(short).collect::<Vec<String>>().join(", ")
        ),
    };
    columns.into_iter().take(MOST_SAMPLED_COLUMNS).map(line).collect()
}

/// This run's command with `more` words, on a line of its own.
fn command(more: &[impl AsRef<OsStr>]) -> String {
    let mut words: Vec<OsString> = env::args_os().skip(1).collect();
    let end = words.iter().position(|word| word == "--").unwrap_or(words.len());
    words.splice(end..end, more.iter().map(|it| it.as_ref().into()));
    format!("\n  kticket {}", shell_line(words))
}
