//! Turns a table's refusal into commands that settle it.

use std::env;
use std::ffi::OsString;

use kticket::format::fares::{Column, DateOrder, Question, Refusal};

use super::Args;
use crate::output::{quoted, shell_line};

/// A longer value is cut short in a list of samples.
const MOST_CHARACTERS: usize = 30;
const MOST_SAMPLED_COLUMNS: usize = 40;

/// What follows the refusal's own words.
pub fn advice(args: &Args, refusal: &Refusal) -> String {
    match refusal {
        Refusal::UnclearColumns(question) => choose_columns(question),
        Refusal::UnclearDates { columns, likeliest } => {
            let side = |side: &Vec<Column>| {
                side.iter()
                    .map(|column| reference(column, columns))
                    .collect::<Vec<String>>()
                    .join("+")
            };
            let sides: Vec<String> =
                likeliest.iter().filter(|side| !side.is_empty()).map(side).collect();
            let command = command_with("--when", &sides.join(","));
            format!(
                "{}\nchoose with --when DEPARTS[,ARRIVES], where DATE+TIME joins two columns, as in:{command}",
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
        Refusal::NoDates { .. } => {
            "\nname the columns with --when DEPARTS[,ARRIVES], or leave out --arrive".into()
        }
        Refusal::NoSheetOfFares { .. } => "\nchoose one with --sheet to see why".into(),
        Refusal::NoRowMatches { .. } => {
            let given = args
                .table
                .filters
                .iter()
                .map(|(column, value)| format!("--where={column}={value}"));
            format!("\nbut the rows must match {}", shell_line(given))
        }
        _ => String::new(),
    }
}

fn choose_columns(question: &Question) -> String {
    let choose = "choose with --columns FROM,TO,FARE, by header or by number";
    if question.readings.is_empty() {
        return format!("{}\nif they are there, {choose}", samples(&question.columns));
    }
    let open = question.candidates.iter().filter(|candidates| candidates.len() > 1).flatten();
    let command = |reading: &[Column; 3]| {
        command_with(
            "--columns",
            &reading.each_ref().map(|column| reference(column, &question.columns)).join(","),
        )
    };
    let commands: String = question.readings.iter().map(command).collect();
    format!("{}\n{choose}:{commands}", samples(open))
}

/// A line for each of `columns`, with its first values.
fn samples<'a>(columns: impl IntoIterator<Item = &'a Column>) -> String {
    let short = |value: &String| match value.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => quoted(&format!("{}...", &value[..end])),
        None => quoted(value),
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

/// How to name `column` in an option: by its header if that is plain and its own, or by number.
fn reference(column: &Column, all: &[Column]) -> String {
    let header = column.header();
    let is_plain = header.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && header.chars().all(|c| c.is_alphanumeric() || " _-()".contains(c))
        && all
            .iter()
            .filter(|other| other.header().to_lowercase() == header.to_lowercase())
            .count()
            == 1;
    if is_plain { header.into() } else { (column.index() + 1).to_string() }
}

/// This run's command with one more option, on a line of its own.
fn command_with(option: &str, value: &str) -> String {
    let mut words: Vec<OsString> = env::args_os().skip(1).collect();
    let end = words.iter().position(|word| word == "--").unwrap_or(words.len());
    words.splice(end..end, [option.into(), value.into()]);
    format!("\n  kticket {}", shell_line(words))
}
