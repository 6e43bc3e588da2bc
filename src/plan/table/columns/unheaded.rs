//! Finds the columns of a list whose header, if it has one, has no known words.

use super::evidence::MOST_READINGS;
use super::first_rows::{FirstRows, filled};
use super::headers::Header;
use super::list_roles;
use super::options::ColumnOptions;
use super::profile::{CellType, Profile, find_column};
use crate::plan::table::cell::{Amount, is_missing_or_error, yes_or_no};
use crate::plan::table::rows::Row;
use crate::plan::table::{Column, Refusal, Role};

/// The delimiter is the first that splits most rows, or else the first that fits.
pub(super) fn find<'a>(heads: &'a [FirstRows], options: &ColumnOptions<'_>) -> Option<Header<'a>> {
    let tried = heads.iter().position(FirstRows::splits_most).map_or(heads, |at| &heads[at..=at]);
    tried
        .iter()
        .find_map(|head| if head.is_numbered() { numbered(head, options) } else { bare(head) })
}

/// Just the columns that are needed, in order. A cost marks the first row of values.
fn bare(head: &FirstRows) -> Option<Header<'_>> {
    let columns: Vec<usize> = (0..head.kind.needed().len()).collect();
    let rows: Vec<&Row> = head.rows.iter().filter(|row| !row.is_like_comment()).collect();
    let is_full = |row: &Row| row.width() == columns.len();
    let first = rows
        .iter()
        .position(|it| is_full(it) && (it.width() == 1 || Amount::looks_like_amount(it.cell(1))))?;
    let header =
        rows[..first].last().filter(|it| filled(it) == 2 && !is_missing_or_error(it.cell(1)));
    let found = Header::new(head, &columns, header.unwrap_or(&rows[first]), header.is_some());
    (rows.iter().all(|row| row.width() <= columns.len())
        && head.given.iter().all(|it| found.roles.contains(it)))
    .then_some(found)
}

/// The first full row is the header if it has a word where a number belongs, or if `options` say
/// so.
fn numbered<'a>(head: &'a FirstRows, options: &ColumnOptions<'_>) -> Option<Header<'a>> {
    let at = head.first_full_row()?;
    let is_word = |cell: &str| {
        !(Amount::looks_like_amount(cell) || is_missing_or_error(cell) || yes_or_no(cell).is_some())
    };
    let mut numbers = head
        .given
        .iter()
        .filter(|given| matches!(given.role, Role::FreeFlights | Role::HeadCount | Role::Cost));
    if options.first_row_is_header || numbers.any(|given| is_word(head.rows[at].cell(given.column)))
    {
        return Some(Header {
            head,
            roles: list_roles::under(head, at)?,
            first: &head.rows[at],
            has_header: true,
        });
    }
    // The rows above may be titles, but may as well be travellers.
    let first = head.rows.iter().find(|row| !row.is_like_comment())?;
    let first = if head.kind.needed().len() == 1 { first } else { &head.rows[at] };
    Some(Header {
        head,
        roles: list_roles::in_order(head, head.given.clone()),
        first,
        has_header: false,
    })
}

/// Shows the columns, with the likeliest choices of those that are needed.
pub(super) fn question(heads: &[FirstRows], options: &ColumnOptions<'_>) -> Refusal {
    let head = heads.iter().find(|it| it.splits_most()).unwrap_or(&heads[0]);
    let first = head.first_full_row().map(|at| &head.rows[at]);
    // A row with a number is no header.
    let header =
        first.filter(|row| !row.cells().any(Amount::looks_like_amount) && head.rows.len() > 1);
    let row = first.map_or(1, |row| row.number);
    let profiles = head.profiles(header, row + u64::from(header.is_some()));
    let columns: Vec<Column> = profiles.iter().map(|it| it.column.clone()).collect();
    if let Some(refusal) =
        options.roles.iter().find_map(|given| find_column(&columns, &given.column).err())
    {
        return refusal;
    }
    let mut readings: Vec<Vec<(Column, Role)>> = vec![Vec::new()];
    for &role in head.kind.needed().iter().filter(|&&it| head.given_for(it).is_empty()) {
        let suits = |it: &&Profile| {
            if role == Role::Cost {
                it.is_numeric
            } else {
                it.kind == CellType::Text && !it.mostly(|cell| yes_or_no(cell).is_some())
            }
        };
        let mut choices: Vec<&Profile> = profiles.iter().filter(suits).collect();
        // Homes repeat, where names do not.
        choices.sort_by_key(|it| {
            (
                it.has_gaps,
                if role == Role::Origin {
                    it.values.len()
                } else {
                    usize::from(!it.words.is_money())
                },
            )
        });
        let longer = |reading: &Vec<(Column, Role)>| -> Vec<Vec<(Column, Role)>> {
            choices.iter().map(|it| [&reading[..], &[(it.column.clone(), role)]].concat()).collect()
        };
        readings = readings.iter().flat_map(longer).take(MOST_READINGS).collect();
    }
    readings.retain(|it| !it.is_empty());
    Refusal::UnclearRole {
        row,
        role: head.kind.needed()[0],
        candidates: Vec::new(),
        columns,
        readings,
    }
}
