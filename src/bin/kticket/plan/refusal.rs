//! Advises the user how to get a table read, after the library has refused it.
//!
//! Where it can, the advice repeats the user's own command with the missing options added. Advice
//! is appended to the refusal's message, so each line of it starts with its own newline.

use std::env;
use std::ffi::OsString;

use kticket::format::printable;
use kticket::plan::table::{Column, DateOrder, Question, Refusal, Role};

use super::args::Args;
use crate::output::shell_line;

/// The number of characters after which a sample of a column's values is cut short.
const MAX_SAMPLE_CHARACTERS: usize = 30;

/// The most columns whose samples are shown.
const MAX_SAMPLED_COLUMNS: usize = 40;

/// Returns the text to append to the message of `refusal`, which is about `file`. The text is empty
/// if there is no advice to give.
pub fn advice(args: &Args, file: Option<&str>, refusal: &Refusal) -> String {
    let commands = FileCommands::new(args, file);
    match refusal {
        Refusal::UnclearColumns(question) => advise_on_columns(question, &commands),
        Refusal::RoundTripPrices(column) => advise_on_round_trips(args, column),
        Refusal::ReturnDate { column, .. } => {
            advise_on_round_trips(args, column) + &advise_on_one_way(args, column, &commands)
        }
        Refusal::UnreadablePrice { role, .. } => {
            let prefix: String = match role {
                Role::Fare => commands.file_prefix,
                _ => format!("{}=", file.unwrap_or_default()),
            };
            let option: String = shell_line([format!("{prefix}COLUMN={}", role.name())]);
            format!("\ncorrect the prices, or if another column has them, add --role {option}")
        }
        Refusal::NoSuchColumn { columns, .. } if columns.is_empty() => advise_on_matrix(args),
        Refusal::NoReturnDates => "\nleave out --arrive".into(),
        Refusal::UnclearDates { columns, likeliest } => {
            advise_on_dates(columns, likeliest, &commands)
        }
        Refusal::DateOrder { .. } => {
            let mut text = String::from("\nsay which, for the day first or for the month first:");
            for order in DateOrder::ALL.iter() {
                text += &commands.with_option("--date-order", order.name());
            }
            text
        }
        Refusal::NoDates { others } => advise_on_missing_dates(others).into(),
        Refusal::NoSheetOfFares { .. } => "\nchoose one with --sheet to see why".into(),
        Refusal::NoRowMatches { .. } => {
            let options = args.table.filters.iter().map(|filter| format!("--where={filter}"));
            format!("\nbut the rows must match {}", shell_line(options))
        }
        Refusal::UnclearRole { candidates, columns, readings, .. } => {
            advise_on_ignoring(file, candidates, !readings.is_empty())
                + &sample_lines(columns)
                + &advise_on_roles(file, columns, readings)
        }
        _ => String::new(),
    }
}

/// A maker of commands that add an option for one file of fares.
struct FileCommands {
    /// The `FILE=` that starts the option's value. It is empty if there is only one file of fares.
    file_prefix: String,
}

impl FileCommands {
    fn new(args: &Args, file: Option<&str>) -> Self {
        let file_prefix = match file {
            Some(file) if args.files.len() > 1 => format!("{file}="),
            _ => String::new(),
        };
        FileCommands { file_prefix }
    }

    /// Returns a line with the user's command, in which the file is also given `option`.
    fn with_option(&self, option: &str, value: &str) -> String {
        let value_for_file = format!("{}{value}", self.file_prefix);
        // A separate word would look like an option if it started with standard input's `-`.
        if value_for_file.starts_with('-') {
            return command_with([format!("{option}={value_for_file}")]);
        }
        command_with([option, &value_for_file])
    }
}

/// Returns a line with the user's command, to which `extra_words` are added.
fn command_with(extra_words: impl IntoIterator<Item = impl Into<OsString>>) -> String {
    let mut words: Vec<OsString> = env::args_os().skip(1).collect();
    // Any word after `--` would be taken for a file.
    let end_of_options = words.iter().position(|word| word == "--").unwrap_or(words.len());
    words.splice(end_of_options..end_of_options, extra_words.into_iter().map(Into::into));
    format!("\n  kticket {}", shell_line(words))
}

/// Returns advice on reading each row as a round trip, as `column` suggests.
fn advise_on_round_trips(args: &Args, column: &Column) -> String {
    const PURPOSE: &str = "to take each row for a whole ticket";
    if let Some(obstacle) = column.obstacle() {
        return format!("\nthe rows cannot be taken for whole tickets either: {obstacle}");
    }
    if has_free_flights(args) {
        return format!("\n{PURPOSE}, leave out the free flights and add --round-trips");
    }
    format!("\n{PURPOSE}, add --round-trips:{}", command_with(["--round-trips"]))
}

/// Returns whether `--free`, or a home such as `BOS:2`, gives anyone a free flight.
fn has_free_flights(args: &Args) -> bool {
    let ends_in_count = |home: &String| {
        let Some((_, count)) = home.rsplit_once(':') else { return false };
        count.parse().is_ok_and(|count: u32| count > 0)
    };
    args.free > 0 || args.from.iter().any(ends_in_count)
}

/// Returns advice on reading each row as a one-way fare, despite its `column` of return dates.
fn advise_on_one_way(args: &Args, column: &Column, commands: &FileCommands) -> String {
    const CONDITION: &str = "if the price is for one way";
    let gives_return = |option: &&String| {
        let Some((_, role)) = option.rsplit_once('=') else { return false };
        role.parse() == Ok(Role::Return)
    };
    // A column that was given its role cannot also be ignored.
    if let Some(option) = args.table.roles.iter().find(gives_return) {
        return format!("\n{CONDITION}, leave out --role {}", shell_line([option]));
    }
    let command = commands.with_option("--ignore", &column.reference(&[]));
    format!("\n{CONDITION}, ignore the column:{command}")
}

/// Returns advice for an option that names a column of a matrix.
fn advise_on_matrix(args: &Args) -> String {
    let mut text = String::from(
        "\nto rule out some of its places, use --avoid PLACE, --exclude PLACE or --only PLACE",
    );
    if args.files.len() > 1 {
        text += "\nif the option is for another file, start its value with FILE=";
    }
    text
}

/// Returns advice on choosing the columns of the origin, the destination and the fare.
fn advise_on_columns(question: &Question, commands: &FileCommands) -> String {
    const INSTRUCTION: &str = "choose with --columns FROM,TO,FARE, by header or by number";
    let all_columns = &question.columns;
    let Some([likeliest_from, likeliest_to, _]) = question.readings.first() else {
        return format!("{}\nif they are there, {INSTRUCTION}", sample_lines(all_columns));
    };

    let ambiguous_roles = question.candidates.iter().filter(|candidates| candidates.len() > 1);
    let ambiguous: Vec<usize> = ambiguous_roles.flatten().map(Column::index).collect();
    let is_shown = |column: &&Column| {
        ambiguous.is_empty() || ambiguous.contains(&column.index()) || column.obstacle().is_some()
    };
    let mut text = sample_lines(all_columns.iter().filter(is_shown));
    text += &format!("\n{INSTRUCTION}:");
    for reading in &question.readings {
        text += &commands.with_option("--columns", &join_references(reading, all_columns, ","));
    }

    if !question.rivals.is_empty() {
        let from = likeliest_from.reference(all_columns);
        let to = likeliest_to.reference(all_columns);
        let fares = join_references(&question.rivals, all_columns, "+");
        text += "\nor if each carrier has a column, take the least:";
        text += &commands.with_option("--columns", &format!("{from},{to},{fares}"));
    }
    text
}

/// Returns advice on choosing which of `columns` say when a flight leaves and lands. `likeliest`
/// has the likeliest columns for the departure, and then those for the arrival.
fn advise_on_dates(
    columns: &[Column],
    likeliest: &[Vec<Column>],
    commands: &FileCommands,
) -> String {
    let mut moments: Vec<String> = Vec::new();
    for moment_columns in likeliest {
        if !moment_columns.is_empty() {
            moments.push(join_references(moment_columns, columns, "+"));
        }
    }
    let mut text = sample_lines(columns);
    text += "\nchoose with --when DEPARTS[,ARRIVES], where DATE+TIME joins two columns";
    if !moments.is_empty() {
        text += ", as in:";
        text += &commands.with_option("--when", &moments.join(","));
    }
    text
}

/// Returns advice for a table that has no dates of travel. Any dates that it does have are in
/// `other_date_columns`.
fn advise_on_missing_dates(other_date_columns: &[Column]) -> &'static str {
    let is_collection_date = |column: &Column| column.role() == Role::Collected;
    if !other_date_columns.is_empty() && other_date_columns.iter().all(is_collection_date) {
        "\nthat is when the prices were collected; leave out --arrive"
    } else {
        "\nif some columns do, name them with --when DEPARTS[,ARRIVES], or else leave out --arrive"
    }
}

/// Returns advice on ignoring the `candidates` for a role in a list. The advice continues the last
/// line of the refusal. `can_have_role` says whether any candidate would work in that role.
fn advise_on_ignoring(file: Option<&str>, candidates: &[Column], can_have_role: bool) -> String {
    let quoted_file = shell_line(file);
    match candidates {
        [] => String::new(),
        [column] => {
            let number = column.index() + 1;
            let alternative = if can_have_role { "call it `count`, or " } else { "" };
            format!("; {alternative}dismiss it with --ignore {quoted_file}={number}")
        }
        _ => format!("; dismiss all but one with --ignore {quoted_file}=COLUMN"),
    }
}

/// Returns advice on giving roles to the `columns` of a list, with a command for each of
/// `readings`. A reading is one likely way to assign the roles.
fn advise_on_roles(
    file: Option<&str>,
    columns: &[Column],
    readings: &[Vec<(Column, Role)>],
) -> String {
    let file = file.unwrap_or_default();
    let mut text = String::from("\nsay which is which with --role FILE=COLUMN=ROLE");
    if !readings.is_empty() {
        text += ", as in:";
    }
    for reading in readings {
        let mut words: Vec<String> = Vec::new();
        for (column, role) in reading {
            words.push("--role".into());
            words.push(format!("{file}={}={}", column.reference(columns), role.name()));
        }
        text += &command_with(words);
    }
    text
}

/// Returns the names by which an option can refer to `columns`, joined by `separator`.
fn join_references(columns: &[Column], all_columns: &[Column], separator: &str) -> String {
    let references: Vec<String> =
        columns.iter().map(|column| column.reference(all_columns)).collect();
    references.join(separator)
}

/// Returns a line for each of `columns` that shows its first values, and another line for any
/// obstacle to choosing the column.
fn sample_lines<'a>(columns: impl IntoIterator<Item = &'a Column>) -> String {
    let mut text = String::new();
    for column in columns.into_iter().take(MAX_SAMPLED_COLUMNS) {
        let samples: Vec<String> =
            column.samples().iter().map(|sample| quote_sample(sample)).collect();
        if samples.is_empty() {
            text += &format!("\n  column {column} is empty");
        } else {
            text += &format!("\n  column {column} has {}", samples.join(", "));
        }
        if let Some(obstacle) = column.obstacle() {
            text += &format!("\n    it cannot be chosen: {obstacle}");
        }
    }
    text
}

/// Returns `sample` in quotes, safe to print, and cut short if it is long.
fn quote_sample(sample: &str) -> String {
    match sample.char_indices().nth(MAX_SAMPLE_CHARACTERS) {
        Some((end, _)) => format!("\"{}...\"", printable(&sample[..end])),
        None => format!("\"{}\"", printable(sample)),
    }
}
