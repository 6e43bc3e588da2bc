//! Words the note that lists what the reader chose in a file, such as its sheet and its columns.

use crate::format::text::quoted_whole;
use crate::plan::request::collector::FileNotices;
use crate::plan::request::notice::{Level, Topic};
use crate::plan::table::{Column, Note};

/// Adds one note such as `reading sheet "May"; column 4 as the departure`, if anything was chosen.
///
/// It lists the choices that `notes` record, and then `column_choices`, which are already worded.
pub(super) fn add_choices(
    notes: &[Note],
    column_choices: Vec<String>,
    notices: &mut FileNotices<'_, '_>,
) {
    let mut choice_notes: Vec<Note> = Vec::new();
    let mut choices: Vec<String> = Vec::new();
    for note in notes {
        if let Some(choice) = describe_choice(note) {
            choice_notes.push(note.clone());
            choices.push(choice);
        }
    }
    choices.extend(column_choices);
    if choices.is_empty() {
        return;
    }
    let text = format!("reading {}", choices.join("; "));
    notices.add(Level::Note, Topic::Reading(choice_notes), text);
}

/// Returns the words that follow "reading" for `note`, or `None` if it records no choice.
fn describe_choice(note: &Note) -> Option<String> {
    let text = match note {
        Note::Sheet(name) => format!("sheet {}", quoted_whole(name)),
        Note::Columns([from, to, fare]) => {
            format!("column {from} as the origin, {to} as the destination and {fare} as the fare")
        }
        Note::Matrix(row) => {
            format!("a matrix, with a row for each origin and the destinations in row {row}")
        }
        Note::When([departure_columns, arrival_columns]) => {
            let departure = join_columns(departure_columns);
            if arrival_columns.is_empty() {
                format!("column {departure} as the departure")
            } else {
                let arrival = join_columns(arrival_columns);
                format!("column {departure} as the departure and {arrival} as the arrival")
            }
        }
        Note::DurationUnit(column, unit) => {
            let unit_name = match unit.as_secs() {
                1 => "seconds",
                60 => "minutes",
                _ => "hours",
            };
            format!("column {column} as the duration, in {unit_name}")
        }
        _ => return None,
    };
    Some(text)
}

fn join_columns(columns: &[Column]) -> String {
    let names: Vec<String> = columns.iter().map(Column::to_string).collect();
    names.join(" and ")
}
