//! Offers the role `collected` to a column of dates that the plan does not use.
//!
//! If such a column says when each price was collected, the cheapest row may be an old price.

use crate::plan::request::wording::column_option;
use crate::plan::table::{Column, Source};

/// Returns the advice for the first of `columns` that could say when each price of `source` was
/// collected. The advice starts a new line, to follow a notice about the column.
pub(super) fn collection_advice(source: &Source, columns: &[&Column]) -> Option<String> {
    let column: &Column = columns.iter().find(|column| source.may_be_collection_date(column))?;
    // A header means the same in every file, but a number does not.
    let has_usable_header = column.reference(source.columns()) == column.header();
    let file_name = if has_usable_header { "" } else { source.name() };
    let option = column_option(file_name, column, source.columns(), "=collected");
    Some(format!("\n  if the dates say when each price was collected: --role {option}"))
}
