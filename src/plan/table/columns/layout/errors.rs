//! Builds the errors that name a column of a table.

use super::Layout;
use crate::format::text::quoted;
use crate::plan::table::columns::profile::Profile;
use crate::plan::table::rows::{Row, SavedCell};
use crate::plan::table::{Role, TableError};

/// The length in bytes of the longest header that an error suggests typing in an option.
const MAX_SUGGESTED_HEADER_BYTES: usize = 40;

impl Layout {
    /// Returns an error with `message` about the cell at `row` and `column`.
    pub(crate) fn cell_error(&self, row: u64, column: usize, message: String) -> TableError {
        let number: usize = column + 1;
        let label: String = match self.header_of(column) {
            "" => number.to_string(),
            header => format!("{number} ({})", quoted(header)),
        };
        TableError::Cell { row, column: label, message }
    }

    /// Returns an error that quotes the cell of `row` in `column`, and goes on with `complaint`.
    pub(crate) fn bad_cell(&self, row: &Row, column: usize, complaint: &str) -> TableError {
        let message = format!("{} {complaint}", quoted(row.cell(column)));
        self.cell_error(row.number, column, message)
    }

    /// Returns the word that messages use for an amount in this table.
    pub(crate) fn amount_noun(&self) -> &'static str {
        if self.kind().is_list() { "cost" } else { "fare" }
    }

    /// Returns an error that quotes a fare or a cost, and goes on with `complaint`.
    pub(crate) fn bad_amount(&self, amount: &SavedCell, complaint: &str) -> TableError {
        let message = format!("the {} {} {complaint}", self.amount_noun(), quoted(&amount.text));
        self.cell_error(amount.row, amount.column, message)
    }

    /// Returns an error for a cell that is not what was `expected`, in a column other than the
    /// places and the fare. The message says how to do without the column, if that is possible.
    pub(crate) fn unreadable_cell(&self, row: &Row, column: usize, expected: &str) -> TableError {
        let mut complaint = format!("is not {expected}; correct it");
        if self.is_chosen_by_user(column) {
            complaint += ", or leave out the option that names the column";
        } else if self.is_only_departure(column) {
            complaint += ", or leave out --arrive";
        } else {
            let name: String = self.name_for_option(column);
            complaint += &format!(", or dismiss the column with --ignore {name}");
        }
        self.bad_cell(row, column, &complaint)
    }

    /// Returns whether `--role` or `--when` names `column`, which then cannot also be ignored.
    fn is_chosen_by_user(&self, column: usize) -> bool {
        let has_times = self.schedule.time_columns.all_columns().any(|other| other == column);
        let has_given_role = self.profiles.get(column).is_some_and(Profile::is_given);
        has_given_role || (has_times && self.schedule.are_times_named)
    }

    /// Returns whether a timetable has no other column that could say when a flight leaves.
    fn is_only_departure(&self, column: usize) -> bool {
        let may_say_when = |profile: &Profile| match profile.column.role {
            Role::Unknown => profile.is_moment(),
            role => role.is_recurring() || matches!(role, Role::Departure | Role::Day),
        };
        let mut others = self.profiles.iter().filter(|profile| profile.index() != column);
        let is_needed = self.profiles.get(column).is_some_and(may_say_when);
        self.schedule.timing.is_some() && is_needed && !others.any(may_say_when)
    }

    /// Returns the name by which the user can refer to `column` in an option. That is its header if
    /// the header is short, is unique and needs no quotes in a shell, and otherwise its number.
    fn name_for_option(&self, column: usize) -> String {
        let header: &str = self.header_of(column);
        let is_word = header.starts_with(char::is_alphabetic)
            && header.chars().all(|character| character.is_alphanumeric() || character == '_');
        let is_short = header.len() <= MAX_SUGGESTED_HEADER_BYTES;
        if is_word && is_short && self.outline.columns_named(header) == [column] {
            return header.into();
        }
        (column + 1).to_string()
    }

    /// Returns the error that asks whether `column` has `role`.
    pub(crate) fn unclear_role(&self, role: Role, column: usize) -> TableError {
        let header_row = self.header().map_or(1, |header| header.number);
        self.profiles.unclear_role(header_row, role, &[column])
    }
}
