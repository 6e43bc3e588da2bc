//! Finds the three columns that matter by the usual headers, or by those that were given.

use super::head::Head;
use super::words::Words;
use crate::plan::table::cell::{Amount, currency, is_missing, key};
use crate::plan::table::error::{ROLES, listed};
use crate::plan::table::rows::Row;
use crate::plan::table::{Columns, Options};
use crate::text::quoted;

const USUAL: [&[&str]; 3] =
    [&["from", "origin", "source"], &["to", "destination", "dest"], &["fare", "price", "cost"]];

/// Words that leave a header's meaning as it is, as in "Origin airport".
const FILLER: &[&str] = &["airport", "city", "code", "iata", "in", "name", "place"];

/// Where the fares are, by one head's rows.
pub(super) struct Found<'a> {
    pub(super) head: &'a Head,
    /// The origin's and the destination's columns, from 0, then those of the fare: at least one.
    pub(super) ends: [usize; 2],
    pub(super) fares: Vec<usize>,
    /// The header if there is one, and otherwise the first row of fares.
    pub(super) first: &'a Row,
    pub(super) has_header: bool,
}

impl<'a> Found<'a> {
    pub(super) fn new(
        head: &'a Head,
        [from, to, fare]: [usize; 3],
        first: &'a Row,
        has_header: bool,
    ) -> Self {
        Found { head, ends: [from, to], fares: vec![fare], first, has_header }
    }
}

/// Tries each of `heads`. Where several fit, the first wins.
pub(super) fn find<'a>(heads: &'a [Head], options: &Options) -> Option<Found<'a>> {
    let given = options.columns.as_ref();
    let by_headers = || heads.iter().find_map(|head| by_headers(head, options));
    match given.and_then(Columns::numbers) {
        Some(columns) => by_position(heads, &columns).or_else(by_headers),
        None => by_headers(),
    }
}

/// Whether `row` would do as a header by the usual words.
pub(super) fn is_usual_header(row: &Row) -> bool {
    settled(&matches(row, None)).is_some()
}

/// Three columns with no header are the origin, the destination and the fare.
pub(super) fn bare(heads: &[Head]) -> Option<Found<'_>> {
    by_position(heads, &[0, 1, 2]).filter(|found| !found.has_header && found.first.width() <= 3)
}

fn by_headers<'a>(head: &'a Head, options: &Options) -> Option<Found<'a>> {
    // The price of a round trip comes before a plain one, if round trips are asked for.
    let has_rival = |row: &Row| {
        let is_rival = |words: Words| words.is_round_trip() && words.is_money();
        options.has_round_trips
            && options.columns.is_none()
            && row.cells().map(Words::of).any(is_rival)
    };
    let columns =
        |row: &Row| settled(&matches(row, options.columns.as_ref())).filter(|_| !has_rival(row));
    let (at, found) =
        head.top().iter().enumerate().find_map(|(at, row)| Some((at, columns(row)?)))?;
    // Headers that are merged down over two rows leave the others to the lower.
    let is_same = |row: &&Row| found.iter().all(|&it| row.cell(it) == head.rows[at].cell(it));
    let first =
        head.rows.get(at + 1).filter(|row| head.is_sheet && is_same(row)).unwrap_or(&head.rows[at]);
    Some(Found {
        head,
        ends: [found[0], found[1]],
        fares: found[2..].into(),
        first,
        has_header: true,
    })
}

/// Titles end at the first row that has both places. If its fare is no amount, it is a header.
fn by_position<'a>(heads: &'a [Head], columns: &[usize]) -> Option<Found<'a>> {
    let (&[from, to], priced) = columns.split_first_chunk()?;
    let fare = *priced.first()?;
    let has_both = |row: &&Row| !row.cell(from).is_empty() && !row.cell(to).is_empty();
    let has_fare = |row: &&Row| priced.iter().any(|&fare| Amount::is_like(row.cell(fare)));
    let fares = |head: &&Head| head.top().iter().filter(has_fare).count();
    let head = heads.iter().rev().max_by_key(fares).filter(|head| fares(head) > 0)?;
    let is_first = |row: &&Row| has_fare(row) || (has_both(row) && row.cells().len() > fare);
    // Spaces split any comment into cells.
    let is_skipped = |row: &Row| !head.is_usual() && row.is_like_comment() && head.has_comments();
    let first = head.top().iter().filter(|row| !is_skipped(row)).find(is_first)?;
    Some(Found {
        head,
        ends: [from, to],
        fares: priced.into(),
        first,
        has_header: !has_fare(&first) && !is_missing(first.cell(fare)),
    })
}

/// The names that are `given`, if `row` were the header. A header's own `+` joins nothing.
fn names<'a>(row: &Row, given: &'a Columns) -> Vec<&'a str> {
    let [from, to, fare] = given.0.each_ref().map(String::as_str);
    let is_own = |name: &str| row.cells().any(|header| key(header) == key(name));
    let (parts, mut names): (Vec<&str>, Vec<&str>) =
        (fare.split_inclusive('+').collect(), vec![from, to]);
    let (mut rest, mut parts) = (fare, &parts[..]);
    while !parts.is_empty() {
        let length = |count: usize| parts[..count].iter().map(|part| part.len()).sum::<usize>();
        let name = |count: usize| &rest[..length(count) - usize::from(count < parts.len())];
        let count = (2..=parts.len()).rfind(|&count| is_own(name(count))).unwrap_or(1);
        names.push(name(count).trim());
        (rest, parts) = (&rest[length(count)..], &parts[count..]);
    }
    names
}

/// The columns that would match the origin, the destination and each fare, if `row` were the header.
fn matches(row: &Row, given: Option<&Columns>) -> Vec<Vec<usize>> {
    let Some(given) = given else { return (0..3).map(|role| usual_columns(row, role)).collect() };
    let columns = |name: &str| match name.parse::<usize>() {
        Ok(number) if (1..=row.cells().len()).contains(&number) => vec![number - 1],
        // A number past the last column can only be a header, such as a year.
        _ => matching(row, |header| !name.is_empty() && key(header) == key(name)),
    };
    names(row, given).into_iter().map(columns).collect()
}

/// The columns, if there is exactly one for each role.
fn settled(matches: &[Vec<usize>]) -> Option<Vec<usize>> {
    matches.iter().map(|columns| columns.first().copied().filter(|_| columns.len() == 1)).collect()
}

/// Says which of the `given` columns is missing or ambiguous, in the row that is most like a header.
pub(super) fn complaint(heads: &[Head], given: &Columns) -> String {
    let rows = heads.iter().flat_map(Head::top).rev().map(|row| (row, matches(row, Some(given))));
    let likeness = |(row, matches): &(&Row, Vec<Vec<usize>>)| {
        (matches.iter().filter(|columns| !columns.is_empty()).count(), row.width() >= 3)
    };
    let Some((row, matches)) = rows.max_by_key(likeness) else {
        return "the table is empty".into();
    };
    if let Some(&[_, _, fare, ..]) = settled(&matches).as_deref() {
        return format!(
            "column {} has no fare in its first {} rows",
            fare + 1,
            super::head::HEAD_ROWS
        );
    }
    let named = |column: usize| format!("{} {}", column + 1, quoted(row.cell(column)));
    let mut lines = vec![format!("cannot tell from row {} which columns to read", row.number)];
    for (index, (given, columns)) in names(row, given).into_iter().zip(&matches).enumerate() {
        let role = ROLES[index.min(2)];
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
