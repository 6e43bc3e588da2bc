//! Reports how each file of fares was read.

use super::choices::add_choices;
use super::collection_dates::collection_advice;
use super::fare_warnings::add_fare_warnings;
use super::matching::add_matches;
use super::shared_notes::note_text;
use super::unused_columns::add_unused_columns;
use crate::format::text::printable;
use crate::plan::request::collector::{FileNotices, Notices};
use crate::plan::request::notice::{Level, Topic};
use crate::plan::request::rules::Rules;
use crate::plan::table::{Column, FareTable, Role, Source};

/// Reports the notes and warnings of every file of `table`.
pub(crate) fn report_fares(table: &FareTable, rules: &Rules, notices: &mut Notices<'_>) {
    for source in table.sources() {
        let mut file_notices = notices.about_file(printable(source.name()));
        let column_choices: Vec<String> =
            source.columns().iter().filter_map(describe_schedule_column).collect();
        add_choices(source.notes(), column_choices, &mut file_notices);
        add_fare_warnings(table, source, &mut file_notices);
        for note in source.notes() {
            if let Some(text) = note_text(note) {
                file_notices.add(Level::Note, Topic::Reading(vec![note.clone()]), text);
            }
        }
        add_matches(source.notes(), &mut file_notices);
        add_price_history(table, source, &mut file_notices);
        let unknown: Vec<&Column> = unknown_columns(source, rules);
        let advice: String = collection_advice(source, &unknown).unwrap_or_default();
        add_unused_columns(unknown.into_iter().cloned().collect(), "", &advice, &mut file_notices);
    }
    notices.end_step();
}

/// Says how `column` was read, if it gives the days on which a flight runs and could have been read
/// in another way. For example, the weekday `1` could be Sunday as well as Monday.
fn describe_schedule_column(column: &Column) -> Option<String> {
    let has_digits = column.samples().iter().any(|cell| cell.contains(char::is_numeric));
    let meaning = match column.role() {
        Role::FirstDay => "the first day of a season",
        Role::LastDay => "the last day of a season",
        Role::Weekdays if has_digits => "days of the week, starting with Monday",
        _ => return None,
    };
    Some(format!("column {column} as {meaning}"))
}

/// Adds a note that only the latest prices count, if `source` says when each was collected.
fn add_price_history(table: &FareTable, source: &Source, notices: &mut FileNotices<'_, '_>) {
    let Some(column) = source.first_with_role(Role::Collected) else { return };
    let each_day = if table.timetable().is_some() { " and each day of travel" } else { "" };
    let text = format!(
        "column {column} says when each price was collected, so only the latest day's rows count \
         for each pair of places{each_day}; --ignore that column to count all"
    );
    notices.add(Level::Note, Topic::PriceHistory(column.clone()), text);
}

/// Returns the columns of `source` that have no known role, and are not shown with the flights.
fn unknown_columns<'a>(source: &'a Source, rules: &Rules) -> Vec<&'a Column> {
    let shown_columns = rules.shown_columns(source).unwrap_or_default();
    let mut unknown: Vec<&Column> = Vec::new();
    for column in source.columns() {
        if column.role() == Role::Unknown && !shown_columns.contains(&Some(column.index())) {
            unknown.push(column);
        }
    }
    unknown
}
