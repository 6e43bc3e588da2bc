//! The one warning for a file's unused columns that may sort its rows into kinds.

use std::collections::BTreeMap;

use super::notice::{FileNotices, Level, Topic};
use crate::format::text::{counted, list_at_most, printable, quoted};
use crate::plan::table::Column;

const MOST_COLUMNS: usize = 30;
const MOST_VALUES: usize = 12;

/// The rows of a file that a plan rests on.
pub(super) enum UsedRows<'a> {
    /// Every row of a list of so many travellers.
    AllRows(usize),
    /// Some rows: the words that come before their values, and their cells in a column.
    Rows(&'a str, &'a dyn Fn(usize) -> Vec<&'a str>),
}

/// `option_file` is the file's name in an option, if that needs one. `is_settled` excuses a column.
pub(super) fn warn(
    columns: &[Column],
    option_file: &str,
    used_rows: UsedRows<'_>,
    is_settled: impl Fn(usize) -> bool,
    notices: &mut FileNotices<'_, '_>,
) {
    let open = columns.iter().filter(|it| !it.kinds().is_empty() && !is_settled(it.index()));
    let text = |column: &Column| {
        let (values, option) =
            (values(column, &used_rows)?, |value| option(option_file, column, columns, value));
        let role = match (column.kinds().iter().any(|it| starts_with_number(&it.0)), &used_rows) {
            (false, _) => String::new(),
            (true, UsedRows::AllRows(_)) => {
                format!("    if it counts people: --role {}", option("=count"))
            }
            (true, _) => format!("    to read it: --role {}", option("=ROLE")),
        };
        let (keep, accept) = (option("=VALUE"), option(""));
        let advice = format!(
            "to keep some rows: --where {keep}    to accept them all: --ignore {accept}{role}"
        );
        Some((column.clone(), format!("column {column} is not used, {values}\n  {advice}")))
    };
    let (columns, mut texts): (Vec<Column>, Vec<String>) = open.filter_map(text).unzip();
    if columns.len() > MOST_COLUMNS {
        texts.truncate(MOST_COLUMNS);
        texts.push(format!("and {} more", columns.len() - MOST_COLUMNS));
    }
    if !columns.is_empty() {
        notices.add(Level::Warning, Topic::KindsOfRow(columns), texts.join("\n  "));
    }
}

/// The value of an option that names `column` and goes on with `rest`, as a shell needs it.
pub(super) fn option(file: &str, column: &Column, all: &[Column], rest: &str) -> String {
    let value =
        format!("{file}{}{}{rest}", if file.is_empty() { "" } else { "=" }, column.reference(all));
    let is_plain = value.chars().all(|it| it.is_alphanumeric() || "=._-/".contains(it));
    printable(&if is_plain { value } else { shell_words::quote(&value).into_owned() })
}

/// `None` if the column has only one value. A row of the plan may show one that the first rows
/// lack.
fn values(column: &Column, used_rows: &UsedRows<'_>) -> Option<String> {
    let kinds = column.kinds();
    let (subject, cells) = match used_rows {
        UsedRows::Rows(subject, cells) => (subject, cells(column.index())),
        UsedRows::AllRows(rows) => {
            let have = |count: usize, what: &str| {
                format!("{count} {} {what}", if count == 1 { "has" } else { "have" })
            };
            let mut all: Vec<String> =
                kinds.iter().map(|(value, count)| have(*count, &quoted(value))).collect();
            let others = rows.saturating_sub(kinds.iter().map(|it| it.1).sum());
            all.extend((others > 0).then(|| have(others, "other values")));
            return (all.len() > 1)
                .then(|| format!("so all {} count: {}", counted(*rows, "row"), joined(&all)));
        }
    };
    let own: BTreeMap<String, &str> = cells.into_iter().map(|it| (it.to_lowercase(), it)).collect();
    let others = kinds.iter().filter(|it| !own.contains_key(&it.0.to_lowercase()));
    let (others, own): (Vec<String>, Vec<String>) =
        (others.map(|it| quoted(&it.0)).collect(), own.into_values().map(quoted).collect());
    let values = match (own.len(), others.len()) {
        (0, 0 | 1) | (1, 0) => return None,
        (0, _) => format!("its rows have {}", joined(&others)),
        (_, 0) => format!("{subject} {}", joined(&own)),
        _ => format!("{subject} {}, and other rows have {}", joined(&own), joined(&others)),
    };
    Some(format!("but may matter: {values}"))
}

/// As in "a, b and c".
pub(super) fn joined(all: &[String]) -> String {
    match all {
        [first @ .., last] if (1..=MOST_VALUES).contains(&first.len()) => {
            format!("{} and {last}", first.join(", "))
        }
        _ => list_at_most(MOST_VALUES, all),
    }
}

/// As `2` and `1 escala` do, and a date does not.
fn starts_with_number(value: &str) -> bool {
    value
        .split(' ')
        .next()
        .is_some_and(|word| word.replace(',', ".").parse().is_ok_and(f64::is_finite))
}
