//! Reports how the list of travellers and the list of hotels were read.

use super::choices::add_choices;
use super::matching::add_matches;
use super::shared_notes::{note_text, row_warning_text};
use super::unused_columns::add_unused_columns;
use crate::format::text::{counted, printable};
use crate::plan::request::collector::{FileNotices, Notices};
use crate::plan::request::list_file::ListFile;
use crate::plan::request::notice::{Level, Topic};
use crate::plan::request::wording::{input_title, join_with_and};
use crate::plan::table::lists::{Remarks, Stays, Travellers};
use crate::plan::table::{Column, Role, key};

/// Reports the notes and warnings of the list of travellers.
pub(crate) fn report_travellers(file: &ListFile<Travellers>, notices: &mut Notices<'_>) {
    let mut file_notices = notices.about_file(input_title(&file.name));
    add_remarks(&file.name, &file.list.remarks, &mut file_notices);
    notices.end_step();
}

/// Reports the notes and warnings of the list of hotels.
pub(crate) fn report_hotels(file: &ListFile<Stays>, notices: &mut Notices<'_>) {
    let mut file_notices = notices.about_file(input_title(&file.name));
    add_remarks(&file.name, &file.list.remarks, &mut file_notices);
    if file.list.are_rounded {
        file_notices.add(Level::Warning, Topic::RoundedCosts, "costs are rounded to cents");
    }
    notices.end_step();
}

/// Adds the notices that either kind of list may have.
fn add_remarks(file_name: &str, remarks: &Remarks, notices: &mut FileNotices<'_, '_>) {
    let roles: Vec<String> = remarks.columns.iter().filter_map(describe_role).collect();
    let mut column_choices: Vec<String> = Vec::new();
    if !roles.is_empty() {
        column_choices.push(format!("column {}", join_with_and(&roles)));
    }
    add_choices(&remarks.notes, column_choices, notices);

    for note in &remarks.notes {
        if let Some(text) = row_warning_text(note) {
            notices.add(Level::Warning, Topic::Reading(vec![note.clone()]), text);
        } else if let Some(text) = note_text(note) {
            notices.add(Level::Note, Topic::Reading(vec![note.clone()]), text);
        }
    }
    add_matches(&remarks.notes, notices);

    let option_prefix = printable(&shell_words::quote(file_name)) + "=";
    add_unused_columns(remarks.unused.clone(), &option_prefix, "", notices);

    if let Some(comments) = remarks.comments {
        let text = format!(
            "skipped {} that a # makes a comment, starting at row {}",
            counted(comments.count, "row"),
            comments.first_row
        );
        notices.add(Level::Warning, Topic::Comments(comments), text);
    }
}

/// Says what a list's `column` is read as, in words such as `2 "Office" as the home`.
///
/// Returns `None` if the header is the role's own name, as the choice is then no surprise, or if
/// the column has none of a list's main roles.
fn describe_role(column: &Column) -> Option<String> {
    if key(column.header()) == column.role().name() {
        return None;
    }
    let meaning = match column.role() {
        Role::Origin => "the home",
        Role::Name => "the name",
        Role::FreeFlights => "each person's number of free flights",
        Role::HeadCount => "the number of people",
        Role::Place => "the place",
        Role::Cost => "the cost of one night for one person",
        Role::Currency => "the currency",
        _ => return None,
    };
    Some(format!("{column} as {meaning}"))
}
