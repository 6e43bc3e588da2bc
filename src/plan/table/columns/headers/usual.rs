//! Recognises the usual headers of a table of fares, such as `from,to,fare`.
//!
//! A header is *usual* if it has exactly one word that matters, and that word is a common name for
//! its role. "Origin airport" and "Price (EUR)" are usual. "Cost centre" and "Valid from" are not.

use crate::plan::table::Role;
use crate::plan::table::cell::{currency, key};
use crate::plan::table::columns::first_rows::FirstRows;
use crate::plan::table::rows::Row;

/// Words that do not change a header's meaning, as in "Origin airport".
const FILLER: &[&str] = &["airport", "city", "code", "iata", "in", "name", "place"];

/// Returns the common names of `role`, which must be the origin, the destination or the fare.
fn common_names(role: Role) -> &'static [&'static str] {
    match role {
        Role::Origin => &["from", "origin", "source"],
        Role::Destination => &["to", "destination", "dest"],
        _ => &["fare", "price", "cost"],
    }
}

/// Returns the columns of the origin, the destination and each fare, if `row` is the header of
/// `split`. A role that the user gave with `--role` needs no usual header.
///
/// Returns `None` if a role has no column, or has several. Several columns of fares are accepted
/// only if the user gave them that role.
pub(super) fn find_columns(row: &Row, split: &FirstRows) -> Option<Vec<usize>> {
    let mut columns: Vec<usize> = Vec::new();
    for &role in split.kind.needed() {
        let mut candidates: Vec<usize> = split.given_for(role);
        let is_given = !candidates.is_empty();
        if !is_given {
            candidates = columns_for(row, role);
            candidates.retain(|&column| !split.is_given(column));
        }
        let are_given_fares = is_given && role == Role::Fare;
        if candidates.len() != 1 && !are_given_fares {
            return None;
        }
        columns.extend(candidates);
    }
    Some(columns)
}

/// Returns the columns that have a usual header for `role` in `row`.
///
/// Unless one of those headers is a single word, every header that mentions the role is returned
/// too, because "Origin city" is no more likely to be meant than "Origin abbreviation".
pub(super) fn columns_for(row: &Row, role: Role) -> Vec<usize> {
    let usual: Vec<usize> = columns_where(row, |header| is_usual(header, role));
    let is_single_word = |&column: &usize| split_words(row.cell(column)).count() == 1;
    if usual.is_empty() || usual.iter().any(is_single_word) {
        return usual;
    }
    columns_where(row, |header| mentions(header, role))
}

/// Returns the columns whose cell in `row` passes `test`.
fn columns_where(row: &Row, test: impl Fn(&str) -> bool) -> Vec<usize> {
    (0..row.cells().len()).filter(|&column| test(row.cell(column))).collect()
}

/// Returns whether any word of `header` is a common name of `role`.
fn mentions(header: &str, role: Role) -> bool {
    split_words(&key(header)).any(|word| common_names(role).contains(&word))
}

/// Returns whether `header` is only a common name of `role`, apart from filler and currency codes.
fn is_usual(header: &str, role: Role) -> bool {
    let header: String = key(header);
    let mut significant_words = split_words(&header)
        .filter(|word| !FILLER.contains(word) && !currency::is_common_code(word));
    let Some(first) = significant_words.next() else { return false };
    common_names(role).contains(&first) && significant_words.next().is_none()
}

/// Returns the runs of letters and digits in `header`.
fn split_words(header: &str) -> impl Iterator<Item = &str> {
    header.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty())
}
