//! Words the warning about the unused columns of a list of travellers. Such a column may say who is
//! coming, or how many people a row stands for.

use super::file::{ADVICE_GAP, FileColumns};
use super::lines::{self, Described, MAX_LINES, some_values};
use crate::format::text::{counted, list_at_most, quoted};
use crate::plan::request::collector::FileNotices;
use crate::plan::request::notice::{Level, Topic};
use crate::plan::table::{Column, Role};

/// The most values of one column that are shown with their numbers of rows.
const MAX_KINDS_SHOWN: usize = 4;

/// Adds the warning for a list of `row_count` travellers, if any of its unused columns may divide
/// them into kinds, or is among the `possible_head_counts`.
pub(crate) fn warn_of_traveller_columns(
    file: &FileColumns<'_>,
    possible_head_counts: &[usize],
    row_count: usize,
    notices: &mut FileNotices<'_, '_>,
) {
    let mut with_kinds: Vec<&Column> = Vec::new();
    let mut head_counts: Vec<&Column> = Vec::new();
    for column in file.columns.iter().filter(|column| !file.exempt.contains(&column.index())) {
        if possible_head_counts.contains(&column.index()) {
            head_counts.push(column);
        } else if column.kinds().len() > 1 {
            with_kinds.push(column);
        }
    }
    // A column with few values, such as yes and no, is the likeliest to say who is coming.
    with_kinds.sort_by_key(|column| column.kinds().len());

    let mut described: Vec<Described<'_>> = Vec::new();
    described.extend(head_counts.iter().map(|column| describe_head_count(column)));
    described.extend(with_kinds.iter().map(|column| describe_kinds(column)));
    if described.is_empty() {
        return;
    }
    let introduction = format!("the plan counts {}, and does not use", counted(row_count, "row"));
    let mut lines: Vec<String> = lines::fit(&introduction, &described, MAX_LINES);
    lines.push(advice(file, with_kinds.first().copied(), head_counts.first().copied()));
    let columns: Vec<Column> = described.iter().map(|item| item.column.clone()).collect();
    notices.add(Level::Warning, Topic::KindsOfRow(columns), lines.join("\n  "));
}

/// Returns words such as `3 "Adults" (may count people: "2", "1")`.
fn describe_head_count(column: &Column) -> Described<'_> {
    let samples: Vec<&str> = column.samples().iter().map(String::as_str).collect();
    Described { column, values: format!(" (may count people: {})", some_values(&samples)) }
}

/// Returns words such as `4 "Coming?" (4 have "yes", 1 has "no")`.
fn describe_kinds(column: &Column) -> Described<'_> {
    let mut counts: Vec<String> = Vec::new();
    for (value, row_count) in column.kinds() {
        let verb = if *row_count == 1 { "has" } else { "have" };
        counts.push(format!("{row_count} {verb} {}", quoted(value)));
    }
    Described { column, values: format!(" ({})", list_at_most(MAX_KINDS_SHOWN, &counts)) }
}

/// Returns the advice for one column `with_kinds`, and for one possible `head_count`.
fn advice(
    file: &FileColumns<'_>,
    with_kinds: Option<&Column>,
    head_count: Option<&Column>,
) -> String {
    let mut parts: Vec<String> = Vec::new();
    if let Some(column) = with_kinds {
        parts.push(file.filter_advice(column));
    }
    if let Some(column) = head_count {
        parts.push(format!("if it counts people: {}", head_count_options(file, column)));
        if with_kinds.is_none() {
            parts.push(format!("if not: --ignore {}", file.option(column, "")));
        }
    }
    parts.join(ADVICE_GAP)
}

/// Returns the options that add `new_column` to the head count. They repeat the columns that are
/// head counts already, because a role that is given to one column is taken from the others.
fn head_count_options(file: &FileColumns<'_>, new_column: &Column) -> String {
    let known = file.columns.iter().filter(|column| column.role() == Role::HeadCount);
    let as_option = |column: &Column| format!("--role {}", file.option(column, "=count"));
    let options: Vec<String> = known.chain([new_column]).map(as_option).collect();
    options.join(" ")
}
