//! Finds the header and the columns that a table needs: by the usual words, or as they were given.

use std::cmp::Reverse;
use std::iter;

use super::first_rows::{ColumnRole, FirstRows, HEAD_ROWS};
use super::list_roles;
use super::options::ColumnOptions;
use super::words::Words;
use crate::format::text::quoted;
use crate::plan::table::cell::{Amount, currency, is_missing_or_error, key};
use crate::plan::table::error::{NEEDED_COLUMN_NAMES, listed};
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::Row;
use crate::plan::table::{Columns, Role, TableError, message};

/// Returns the usual headers of a column that has `role`, which a table of fares needs.
fn usual_headers(role: Role) -> &'static [&'static str] {
    match role {
        Role::Origin => &["from", "origin", "source"],
        Role::Destination => &["to", "destination", "dest"],
        _ => &["fare", "price", "cost"],
    }
}

/// Words that leave a header's meaning as it is, as in "Origin airport".
const FILLER: &[&str] = &["airport", "city", "code", "iata", "in", "name", "place"];

/// Where a table starts among its first rows, and the columns that show it.
pub(super) struct Header<'a> {
    pub(super) head: &'a FirstRows,
    /// Columns from 0, each with its role. For fares, the origin and the destination are first.
    pub(super) roles: Vec<ColumnRole>,
    /// The header if there is one, and otherwise the first row of values.
    pub(super) first: &'a Row,
    pub(super) has_header: bool,
}

impl<'a> Header<'a> {
    pub(super) fn new(
        head: &'a FirstRows,
        columns: &[usize],
        first: &'a Row,
        has_header: bool,
    ) -> Self {
        Header { head, roles: with_needed_roles(head, columns), first, has_header }
    }

    /// How well a list's header and its delimiter fit: more is better. Roles count most. Next is
    /// the first header that heads a full grid, as a header inside a grid is only the text of a
    /// cell.
    fn fit(&self) -> impl Ord + use<> {
        let cells = if self.head.is_spaced() { 0 } else { self.first.cells().len() };
        let below = self.head.rows.iter().filter(|row| row.number > self.first.number);
        let is_grid = cells > 1 && below.map(|row| row.cells().len() == cells).min() == Some(true);
        (role_count(&self.roles), is_grid.then_some(Reverse(self.first.number)), cells)
    }
}

/// How many different roles the `columns` have. Columns that share a role must be next to each
/// other.
pub(super) fn role_count(columns: &[ColumnRole]) -> usize {
    columns.chunk_by(|one, other| one.role == other.role).count()
}

/// Gives `columns` the roles that their table needs, in order. Any further ones are fares.
fn with_needed_roles(head: &FirstRows, columns: &[usize]) -> Vec<ColumnRole> {
    let roles = head.kind.needed().iter().copied().chain(iter::repeat(Role::Fare));
    columns.iter().copied().zip(roles).map(|(column, role)| ColumnRole { column, role }).collect()
}

/// Tries each of `heads`. Of a list's, the one that fits best wins, and otherwise the first.
pub(super) fn find<'a>(heads: &'a [FirstRows], options: &ColumnOptions<'_>) -> Option<Header<'a>> {
    let by_position = options.given_columns.and_then(Columns::indices);
    let fitting = heads.iter().filter_map(|head| by_headers(head, options));
    let by_headers = || best(fitting, options, Header::fit);
    by_position.and_then(|columns| self::by_position(heads, &columns)).or_else(by_headers)
}

/// The first of `fitting` that has the highest `score`. Every header of fares has the same roles.
fn best<'a, S: Ord>(
    mut fitting: impl Iterator<Item = Header<'a>>,
    options: &ColumnOptions<'_>,
    score: impl Fn(&Header<'a>) -> S,
) -> Option<Header<'a>> {
    if options.kind.is_list() {
        fitting.min_by_key(|it| Reverse(score(it)))
    } else {
        fitting.next()
    }
}

/// Whether `row` would do as a header by the usual words.
pub(super) fn is_usual_header(row: &Row) -> bool {
    TableKind::Fares.needed().iter().all(|&role| usual_columns(row, role).len() == 1)
}

/// Three columns with no header are the origin, the destination and the fare.
pub(super) fn bare(heads: &[FirstRows]) -> Option<Header<'_>> {
    let fits = |it: &Header<'_>| {
        let is_as_given = |role: &Role| {
            it.head
                .given_for(*role)
                .iter()
                .all(|&column| it.roles.contains(&ColumnRole { column, role: *role }))
        };
        !it.has_header && it.first.width() <= 3 && it.head.kind.needed().iter().all(is_as_given)
    };
    by_position(heads, &[0, 1, 2]).filter(fits)
}

fn by_headers<'a>(head: &'a FirstRows, options: &ColumnOptions<'_>) -> Option<Header<'a>> {
    // The price of a round trip comes before a plain one, if round trips are asked for.
    let has_rival = |row: &Row| {
        let is_rival = |words: Words| words.is_round_trip() && words.is_money();
        options.has_round_trips
            && options.given_columns.is_none()
            && row.cells().map(Words::of).any(is_rival)
    };
    let header = |(at, row): (usize, &'a Row)| {
        let roles = match options.kind.is_list() {
            true if !head.named_row.map_or(!head.is_numbered(), |it| it == row.number) => None?,
            true => list_roles::under(head, at)?,
            false => match options.given_columns {
                Some(given) => settled(given_columns(row, given)),
                None => settled(usual_or_given_columns(row, head)),
            }
            .filter(|_| !has_rival(row))
            .map(|columns| with_needed_roles(head, &columns))?,
        };
        // Headers that are merged down over two rows leave the others to the lower.
        let is_same = |next: &&Row| {
            roles.iter().all(|found| next.cell(found.column) == row.cell(found.column))
        };
        let first = head.rows.get(at + 1).filter(|it| head.is_sheet && is_same(it)).unwrap_or(row);
        Some(Header { head, roles, first, has_header: true })
    };
    best(head.top().iter().enumerate().filter_map(header), options, |it| role_count(&it.roles))
}

/// Titles end at the first row that has both places. If its fare is no amount, it is a header.
fn by_position<'a>(heads: &'a [FirstRows], columns: &[usize]) -> Option<Header<'a>> {
    let (&[from, to], priced) = columns.split_first_chunk()?;
    let fare = *priced.first()?;
    let has_both = |row: &&Row| !row.cell(from).is_empty() && !row.cell(to).is_empty();
    let has_fare =
        |row: &&Row| priced.iter().any(|&fare| Amount::looks_like_amount(row.cell(fare)));
    let fares = |head: &&FirstRows| head.top().iter().filter(has_fare).count();
    let head = heads.iter().rev().max_by_key(fares).filter(|head| fares(head) > 0)?;
    let is_first = |row: &&Row| has_fare(row) || (has_both(row) && row.cells().len() > fare);
    // Spaces split any comment into cells.
    let is_skipped = |row: &Row| !head.is_usual() && row.is_like_comment() && head.has_comments();
    let first = head.top().iter().filter(|row| !is_skipped(row)).find(is_first)?;
    Some(Header::new(
        head,
        columns,
        first,
        !has_fare(&first) && !is_missing_or_error(first.cell(fare)),
    ))
}

/// Splits the `given` columns into names. A `+` that is part of a header in `row` does not split.
fn names<'a>(row: &Row, given: &'a Columns) -> Vec<&'a str> {
    let fare: &str = &given.fare;
    let is_own = |name: &str| row.cells().any(|header| key(header) == key(name));
    let (parts, mut names): (Vec<&str>, Vec<&str>) =
        (fare.split_inclusive('+').collect(), vec![&given.origin, &given.destination]);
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

/// The columns that would match the origin, the destination and each fare, if `row` were the
/// header.
fn usual_or_given_columns(row: &Row, head: &FirstRows) -> impl Iterator<Item = Vec<usize>> {
    let columns = move |&role: &Role| match head.given_for(role) {
        given if given.is_empty() => {
            vec![usual_columns(row, role).into_iter().filter(|&it| !head.is_given(it)).collect()]
        }
        given if role == Role::Fare => given.into_iter().map(|it| vec![it]).collect(),
        given => vec![given],
    };
    head.kind.needed().iter().flat_map(columns)
}

/// The same for the columns that are `given`.
fn given_columns(row: &Row, given: &Columns) -> Vec<Vec<usize>> {
    let columns = |name: &str| match name.parse::<usize>() {
        Ok(number) if (1..=row.cells().len()).contains(&number) => vec![number - 1],
        // A number past the last column can only be a header, such as a year.
        _ => {
            let wanted = key(name);
            matching(row, |header| !name.is_empty() && key(header) == wanted)
        }
    };
    names(row, given).into_iter().map(columns).collect()
}

/// The columns, if there is exactly one for each role.
fn settled(matches: impl IntoIterator<Item = Vec<usize>>) -> Option<Vec<usize>> {
    matches.into_iter().map(|columns| (columns.len() == 1).then(|| columns[0])).collect()
}

/// Returns an error that says which of the `given` columns is missing or ambiguous, in the row that
/// is most like a header.
pub(super) fn given_columns_error(heads: &[FirstRows], given: &Columns) -> TableError {
    let rows =
        heads.iter().flat_map(FirstRows::top).rev().map(|row| (row, given_columns(row, given)));
    let likeness = |(row, matches): &(&Row, Vec<Vec<usize>>)| {
        (matches.iter().filter(|columns| !columns.is_empty()).count(), row.width() >= 3)
    };
    let Some((row, matches)) = rows.max_by_key(likeness) else {
        return TableError::table(&message::EMPTY, &[]);
    };
    if let Some(&[_, _, fare, ..]) = settled(matches.clone()).as_deref() {
        return TableError::table(&message::NO_FARE_IN_COLUMN, &[&(fare + 1), &HEAD_ROWS]);
    }
    let named = |column: usize| format!("{} {}", column + 1, quoted(row.cell(column)));
    let mut lines: Vec<String> = Vec::new();
    for (index, (given, columns)) in names(row, given).into_iter().zip(&matches).enumerate() {
        let role = NEEDED_COLUMN_NAMES[index.min(2)];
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
    let details: String = lines.iter().flat_map(|line| ["\n", line]).collect();
    TableError::table(&message::GIVEN_COLUMNS_NOT_FOUND, &[&row.number, &details])
}

fn matching(row: &Row, matches: impl Fn(&str) -> bool) -> Vec<usize> {
    row.cells().enumerate().filter(|(_, cell)| matches(cell)).map(|(column, _)| column).collect()
}

/// The columns with a usual header. Unless one is a single word, their rivals count too: "Origin
/// city" is no likelier to be meant than "Origin abbreviation".
fn usual_columns(row: &Row, role: Role) -> Vec<usize> {
    let usual = matching(row, |header| is_usual(header, role));
    if usual.is_empty() || usual.iter().any(|&column| words(row.cell(column)).count() == 1) {
        return usual;
    }
    matching(row, |header| mentions(header, role))
}

fn mentions(header: &str, role: Role) -> bool {
    words(&key(header)).any(|word| usual_headers(role).contains(&word))
}

/// "Price (EUR)" is a usual header. "Cost centre" and "Valid from" are not.
fn is_usual(header: &str, role: Role) -> bool {
    let header = key(header);
    let mut telling =
        words(&header).filter(|w| !FILLER.contains(w) && !currency::is_common_code(w));
    telling.next().is_some_and(|word| usual_headers(role).contains(&word))
        && telling.next().is_none()
}

fn words(header: &str) -> impl Iterator<Item = &str> {
    header.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty())
}
