//! Finds the three columns that matter by the usual headers, or by those that were given.

use super::head::Head;
use crate::plan::table::Columns;
use crate::plan::table::cell::{Amount, currency, is_missing, key};
use crate::plan::table::error::{ROLES, listed};
use crate::plan::table::rows::Row;
use crate::text::quoted;

const USUAL: [&[&str]; 3] =
    [&["from", "origin", "source"], &["to", "destination", "dest"], &["fare", "price", "cost"]];

/// Words that leave a header's meaning as it is, as in "Origin airport".
const FILLER: &[&str] = &["airport", "city", "code", "iata", "in", "name", "place"];

/// Where the fares are, by one head's rows.
pub(super) struct Found<'a> {
    pub(super) head: &'a Head,
    /// The origin, destination and fare columns, from 0.
    pub(super) columns: [usize; 3],
    /// The header if there is one, and otherwise the first row of fares.
    pub(super) first: &'a Row,
    pub(super) has_header: bool,
}

/// Tries each of `heads`. Where several fit, the first wins.
pub(super) fn find<'a>(heads: &'a [Head], given: Option<&Columns>) -> Option<Found<'a>> {
    let by_headers = || heads.iter().find_map(|head| by_headers(head, given));
    match given.and_then(Columns::numbers) {
        Some(columns) => by_position(heads, columns).or_else(by_headers),
        None => by_headers(),
    }
}

/// Three columns with no header are the origin, the destination and the fare.
pub(super) fn bare(heads: &[Head]) -> Option<Found<'_>> {
    by_position(heads, [0, 1, 2]).filter(|found| !found.has_header && found.first.width() <= 3)
}

fn by_headers<'a>(head: &'a Head, given: Option<&Columns>) -> Option<Found<'a>> {
    head.top().iter().find_map(|row| {
        let columns = settled(&matches(row, given))?;
        Some(Found { head, columns, first: row, has_header: true })
    })
}

/// Titles end at the first row that has both places. If its fare is no amount, it is a header.
fn by_position(heads: &[Head], columns: [usize; 3]) -> Option<Found<'_>> {
    let [from, to, fare] = columns;
    let has_both = |row: &&Row| !row.cell(from).is_empty() && !row.cell(to).is_empty();
    let has_fare = |row: &&Row| Amount::is_like(row.cell(fare));
    let fares = |head: &&Head| head.top().iter().filter(has_fare).count();
    let head = heads.iter().rev().max_by_key(fares).filter(|head| fares(head) > 0)?;
    let is_first = |row: &&Row| has_fare(row) || (has_both(row) && row.cells().len() > fare);
    // Spaces split any comment into cells.
    let is_skipped = |row: &Row| !head.is_usual() && row.is_like_comment() && head.has_comments();
    let first = head.top().iter().filter(|row| !is_skipped(row)).find(is_first)?;
    Some(Found {
        head,
        columns,
        first,
        has_header: !has_fare(&first) && !is_missing(first.cell(fare)),
    })
}

/// The columns that would match each role, if `row` were the header.
fn matches(row: &Row, given: Option<&Columns>) -> [Vec<usize>; 3] {
    [0, 1, 2].map(|role| match given {
        Some(Columns(given)) => match given[role].parse::<usize>() {
            Ok(number) if number <= row.cells().len() => vec![number - 1],
            // A number past the last column can only be a header, such as a year.
            _ => matching(row, |header| key(header) == key(&given[role])),
        },
        None => usual_columns(row, role),
    })
}

/// The columns, if there is exactly one for each role.
fn settled(matches: &[Vec<usize>; 3]) -> Option<[usize; 3]> {
    match matches.each_ref().map(Vec::as_slice) {
        [&[from], &[to], &[fare]] => Some([from, to, fare]),
        _ => None,
    }
}

/// Says which of the `given` columns is missing or ambiguous, in the row that is most like a header.
pub(super) fn complaint(heads: &[Head], given: &Columns) -> String {
    let rows = heads.iter().flat_map(Head::top).rev().map(|row| (row, matches(row, Some(given))));
    let likeness = |(row, matches): &(&Row, [Vec<usize>; 3])| {
        (matches.iter().filter(|columns| !columns.is_empty()).count(), row.width() >= 3)
    };
    let Some((row, matches)) = rows.max_by_key(likeness) else {
        return "the table is empty".into();
    };
    if let Some([.., fare]) = settled(&matches) {
        return format!(
            "column {} has no fare in its first {} rows",
            fare + 1,
            super::head::HEAD_ROWS
        );
    }
    let named = |column: usize| format!("{} {}", column + 1, quoted(row.cell(column)));
    let mut lines = vec![format!("cannot tell from row {} which columns to read", row.number)];
    for ((role, given), columns) in ROLES.iter().zip(&given.0).zip(&matches) {
        match columns.len() {
            0 => lines.push(format!("  there is no column {}", quoted(given))),
            1 => {}
            _ => lines.push(format!(
                "  the {role} could be {}",
                listed(columns.iter().copied().map(named))
            )),
        }
    }
    if matches.iter().any(Vec::is_empty) {
        lines.push(format!("  that row has {}", listed((0..row.width()).map(named))));
    }
    lines.push("choose with --columns FROM,TO,FARE, by header or by number".into());
    lines.join("\n")
}

fn matching(row: &Row, matches: impl Fn(&str) -> bool) -> Vec<usize> {
    row.cells().enumerate().filter(|(_, cell)| matches(cell)).map(|(column, _)| column).collect()
}

/// The columns with a usual header. Unless one is a single word, their rivals count too: "Origin
/// city" is no likelier to be meant than "Origin abbreviation".
fn usual_columns(row: &Row, role: usize) -> Vec<usize> {
    let usual = matching(row, |header| is_usual(header, role));
    if usual.is_empty() || usual.iter().any(|&column| words(row.cell(column)).count() == 1) {
        return usual;
    }
    matching(row, |header| mentions(header, role))
}

fn mentions(header: &str, role: usize) -> bool {
    words(&key(header)).any(|word| USUAL[role].contains(&word))
}

/// "Price (EUR)" is a usual header. "Cost centre" and "Valid from" are not.
fn is_usual(header: &str, role: usize) -> bool {
    let header = key(header);
    let mut telling = words(&header).filter(|w| !FILLER.contains(w) && !currency::is_code(w));
    telling.next().is_some_and(|word| USUAL[role].contains(&word)) && telling.next().is_none()
}

fn words(header: &str) -> impl Iterator<Item = &str> {
    header.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty())
}
