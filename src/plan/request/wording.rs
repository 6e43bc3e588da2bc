//! The pieces of wording that several of a request's messages share.

use crate::format::text::{list_at_most, printable};
use crate::plan::table::Column;

/// The number of items that a long list shows before it says how many more there are.
const MAX_JOINED_ITEMS: usize = 12;

/// Returns what a message calls the input with this `name`. The result is safe to print.
pub(super) fn input_title(name: &str) -> String {
    if name == "-" { "standard input".into() } else { printable(name) }
}

/// Joins `items` as in "a, b and c". A long list ends as in "k, l and 5 more".
pub(super) fn join_with_and(items: &[String]) -> String {
    if let Some((last, before_last)) = items.split_last()
        && (1..=MAX_JOINED_ITEMS).contains(&before_last.len())
    {
        return format!("{} and {last}", before_last.join(", "));
    }
    list_at_most(MAX_JOINED_ITEMS, items)
}

/// Returns the value of a command-line option that names `column`, such as `team.csv=Size=count`,
/// in a form that the user can paste into a shell.
///
/// The value starts with `file_name` unless that is empty, and ends with `suffix`. The file's other
/// columns, in `all_columns`, decide whether the header is enough to name the column.
pub(super) fn column_option(
    file_name: &str,
    column: &Column,
    all_columns: &[Column],
    suffix: &str,
) -> String {
    let separator = if file_name.is_empty() { "" } else { "=" };
    let reference = column.reference(all_columns);
    let value = format!("{file_name}{separator}{reference}{suffix}");
    let is_plain = |character: char| character.is_alphanumeric() || "=._-/".contains(character);
    if value.chars().all(is_plain) {
        printable(&value)
    } else {
        printable(&shell_words::quote(&value))
    }
}
