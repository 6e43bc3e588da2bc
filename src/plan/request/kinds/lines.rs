//! Fits the descriptions of many columns into a few lines.

use crate::format::text::{list_at_most, quoted};
use crate::plan::table::Column;

/// The number of lines that a warning has for its columns. One more line has the advice.
pub(super) const MAX_LINES: usize = 4;

/// The number of characters after which a line takes no further column.
const LINE_WIDTH: usize = 120;

/// The number of characters that are kept free on the last line for words such as " and 12 more".
const WIDTH_OF_REST: usize = 14;

/// A column, and what a warning says about its values.
pub(super) struct Described<'a> {
    pub(super) column: &'a Column,
    /// The words that follow the column's name, with their leading space or punctuation.
    pub(super) values: String,
}

/// Returns at most `max_lines` lines that start with `introduction` and list `columns` in order.
///
/// The lines name all the columns if they can, and give the values of as many as then fit. If not
/// even the names fit, the lines describe the first columns and count the rest.
pub(super) fn fit(introduction: &str, columns: &[Described<'_>], max_lines: usize) -> Vec<String> {
    // Every column takes several characters, so this bounds the work for a very wide table.
    let max_listed: usize = columns.len().min(max_lines * LINE_WIDTH / 2);
    if max_listed == columns.len() {
        for described_count in (1..=columns.len()).rev() {
            let lines: Vec<String> = wrap(introduction, columns, described_count, LINE_WIDTH);
            if lines.len() <= max_lines {
                return lines;
            }
        }
    }

    let describe_first =
        |count: usize| wrap(introduction, &columns[..count], count, LINE_WIDTH - WIDTH_OF_REST);
    let mut listed_count: usize = 1;
    while listed_count < max_listed && describe_first(listed_count + 1).len() <= max_lines {
        listed_count += 1;
    }
    let mut lines: Vec<String> = describe_first(listed_count);
    if let Some(last_line) = lines.last_mut() {
        *last_line += &format!(" and {} more", columns.len() - listed_count);
    }
    lines
}

/// Lists all the `columns` after `introduction`, the first `described_count` with their values.
fn wrap(
    introduction: &str,
    columns: &[Described<'_>],
    described_count: usize,
    width: usize,
) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut line: String = introduction.into();
    for (index, Described { column, values }) in columns.iter().enumerate() {
        let values: &str = if index < described_count { values } else { "" };
        let text = format!("column {column}{values}");
        if index > 0 {
            line.push(';');
            if line.chars().count() + text.chars().count() >= width {
                lines.push(line);
                line = text;
                continue;
            }
        }
        line = format!("{line} {text}");
    }
    lines.push(line);
    lines
}

/// Lists the first few of `values` in quotes, as in `"a", "b", "c" and 2 more`.
pub(super) fn some_values(values: &[&str]) -> String {
    const MAX_VALUES: usize = 3;
    let quoted_values: Vec<String> = values.iter().map(|value| quoted(value)).collect();
    list_at_most(MAX_VALUES, &quoted_values)
}
