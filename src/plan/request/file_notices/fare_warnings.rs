//! Words the warnings that a file of fares may have been read in a way that the user did not mean.

use std::collections::BTreeSet;

use super::collection_dates::collection_advice;
use super::shared_notes::row_warning_text;
use crate::format::text::{counted, noun_with_list, quoted_whole};
use crate::plan::request::collector::FileNotices;
use crate::plan::request::notice::{Level, Topic};
use crate::plan::request::wording::column_option;
use crate::plan::table::{Column, FareTable, Note, Role, Skipped, Source, Tally};

/// Adds every warning about `source`, which is one of the files of `table`.
pub(super) fn add_fare_warnings(
    table: &FareTable,
    source: &Source,
    notices: &mut FileNotices<'_, '_>,
) {
    warn_of_missing_fares(source, notices);
    for note in source.notes() {
        if let Some(text) = warning_text(note, table, source) {
            notices.add(Level::Warning, Topic::Reading(vec![note.clone()]), text);
        }
    }
}

/// Warns of the rows that were skipped because their fare is empty or zero.
fn warn_of_missing_fares(source: &Source, notices: &mut FileNotices<'_, '_>) {
    let skipped = source.skipped();
    let Skipped { empty, zero, first_row: Some(first_row) } = skipped else { return };
    let is_matrix = source.notes().iter().any(|note| matches!(note, Note::Matrix(_)));
    let noun = if is_matrix { "cell" } else { "row" };
    let count = counted(empty + zero, noun);
    let advice = if zero > 0 { "; --zero-is-free keeps the zeros" } else { "" };
    let text = format!(
        "skipped {count} with no fare ({empty} empty, {zero} zero), starting at row \
         {first_row}{advice}"
    );
    notices.add(Level::Warning, Topic::NoFare(skipped), text);
}

/// Returns the warning for `note`, or `None` if the note needs no warning of its own.
fn warning_text(note: &Note, table: &FareTable, source: &Source) -> Option<String> {
    let text = match note {
        Note::Rounded { row, text: fare } => format!(
            "fares are rounded to cents, as some have too many decimals, such as {} in row {row}",
            quoted_whole(fare)
        ),
        Note::FareIsId(column) => {
            format!("column {column} looks like an id, not a price, but is taken for the fare")
        }
        Note::FareIsRoundTrip(column) => format!(
            "column {column} says that it is for a round trip, but each fare is taken for one way, \
             so costs may be twice what they should; --round-trips takes each row for a whole \
             ticket"
        ),
        Note::FareIsOneWay(column) => format!(
            "column {column} says that it is for one way, but each fare is taken for a round trip"
        ),
        Note::OneWayRows(Tally { count, first_row }) => format!(
            "skipped {} with no return date, starting at row {first_row}, as only round trips \
             count",
            counted(*count, "row")
        ),
        Note::MayBeWestward(rows) => westward_text(*rows),
        Note::NoRowMatches => "--where leaves none of its rows".into(),
        Note::RunsDaily(unused_columns) => runs_daily_text(source, unused_columns),
        Note::DatesIgnored(_) => format!(
            "the dates in column {} are ignored, so flights on any days may be combined; {}{}",
            ignored_date_columns(table),
            ignored_dates_advice(table, source),
            first_collection_advice(table).unwrap_or_default()
        ),
        _ => return row_warning_text(note),
    };
    Some(text)
}

/// Returns the warning that `rows` are taken to land on the next day, although they may only have
/// crossed time zones westward.
fn westward_text(rows: Tally) -> String {
    let Tally { count, first_row } = rows;
    let others = if count > 1 { format!(" (as do {} more)", count - 1) } else { String::new() };
    format!(
        "row {first_row} lands a little earlier by the clock than it leaves{others}, so it is \
         taken to land the next day, but it may be a flight westward; a column of durations, of \
         days ahead or of dates of arrival would settle it"
    )
}

/// Returns the warning that every flight is taken to run daily, although one of `unused_columns`
/// may say otherwise. There must be at least one such column.
fn runs_daily_text(source: &Source, unused_columns: &[Column]) -> String {
    let columns = noun_with_list("column", unused_columns);
    let verb = if unused_columns.len() > 1 { "are" } else { "is" };
    let example = &unused_columns[0];
    let role_option = column_option(source.name(), example, source.columns(), "=ROLE");
    let ignore_option = column_option(source.name(), example, source.columns(), "");
    format!(
        "every row is taken to run daily, but {columns} {verb} not used\n  if one says when a \
         flight runs: --role {role_option}    to accept one: --ignore {ignore_option}"
    )
}

/// Names the columns whose dates are ignored, in all the files of `table`. Every file's warning
/// then has the same words, so that the warnings are merged into one.
fn ignored_date_columns(table: &FareTable) -> String {
    let mut columns: BTreeSet<String> = BTreeSet::new();
    for note in table.sources().iter().flat_map(Source::notes) {
        if let Note::DatesIgnored(column) = note {
            columns.insert(column.to_string());
        }
    }
    Vec::from_iter(columns).join(" or ")
}

/// Returns the advice for the first column of ignored dates, in any file of `table`, that may say
/// when each price was collected. Every file's warning has this same advice.
fn first_collection_advice(table: &FareTable) -> Option<String> {
    for source in table.sources() {
        for note in source.notes() {
            if let Note::DatesIgnored(column) = note
                && let Some(advice) = collection_advice(source, &[column])
            {
                return Some(advice);
            }
        }
    }
    None
}

/// Returns how to make the plan obey the dates of `source`, or why it cannot.
fn ignored_dates_advice(table: &FareTable, source: &Source) -> &'static str {
    if table.has_round_trips {
        if source.first_with_role(Role::Return).is_none() {
            return "they cannot be obeyed without dates of return";
        }
    } else if table.is_one_way() {
        return "they cannot be obeyed, as the table has flights in one direction only";
    } else if table.is_both_ways {
        return "--arrive DATE obeys them, in place of --both-ways";
    }
    "--arrive DATE obeys them"
}
