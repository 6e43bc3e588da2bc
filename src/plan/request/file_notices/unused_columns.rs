//! Names the columns that a plan does not use.

use crate::format::text::{noun_with_list, printable};
use crate::plan::request::collector::FileNotices;
use crate::plan::request::notice::{Level, Topic};
use crate::plan::table::{Column, FareTable, Role};

/// Adds a note that `columns` are not used, unless there are none.
///
/// `option_prefix`, such as `team.csv=`, makes the suggested option apply to the right file. The
/// note ends with `further_advice`.
pub(super) fn add_unused_columns(
    columns: Vec<Column>,
    option_prefix: &str,
    further_advice: &str,
    notices: &mut FileNotices<'_, '_>,
) {
    if columns.is_empty() {
        return;
    }
    let listed = noun_with_list("column", &columns);
    let text =
        format!("not using {listed}; --ignore {option_prefix}COLUMN dismisses one{further_advice}");
    notices.add(Level::Note, Topic::UnusedColumns(columns), text);
}

/// Names the unused columns of `table` that might have changed the plan, or returns `None` if there
/// are none. The words are meant to follow a negative: `column 4 of a.csv, nor column 5 of b.csv`.
pub(crate) fn describe_unused_columns(table: &FareTable) -> Option<String> {
    let mut descriptions: Vec<String> = Vec::new();
    for source in table.sources() {
        let columns: Vec<&Column> =
            source.columns().iter().filter(|column| might_matter(column, table)).collect();
        if columns.is_empty() {
            continue;
        }
        let listed = noun_with_list("column", &columns);
        if source.name().is_empty() {
            descriptions.push(listed);
        } else {
            descriptions.push(format!("{listed} of {}", printable(source.name())));
        }
    }
    if descriptions.is_empty() { None } else { Some(descriptions.join(", nor ")) }
}

/// Returns whether `column` is not used, and is not known to be harmless. Dates and times are used
/// only if the table was read as a timetable.
fn might_matter(column: &Column, table: &FareTable) -> bool {
    let role = column.role();
    let is_date_or_time = role.is_of_time() && role != Role::Duration;
    role.is_unused() || (is_date_or_time && table.timetable().is_none())
}
