//! Infers the origin, the destination and the fare of a table that lacks the usual headers.
//!
//! The evidence is the words of the headers, what the cells hold, and the columns in which the
//! travellers' homes occur. The steps are:
//!
//! 1. [`body`] tells the header from the rows of values, by the shape of the rows.
//! 2. [`places`] finds the likeliest pairs of columns for the origin and the destination.
//! 3. [`fare`] finds the likeliest fares among the other columns.
//!
//! If that leaves anything but one pair and one fare, the user is asked a [`Question`].

mod body;
mod homes;
mod places;

use body::HeaderAndBody;
use homes::HomeMatches;
use places::{LikeliestPairs, Pair};

use super::first_rows::{ColumnRole, FirstRows, NEEDED_FARE_COLUMNS};
use super::headers::{TableStart, with_needed_roles};
use super::options::ColumnOptions;
use super::profile::{CellType, Profile};
use super::{fare, unreadable_price};
use crate::plan::table::cell::Name;
use crate::plan::table::rows::{Delimiter, Preview, Row, Rows};
use crate::plan::table::{Column, Question, Refusal, Role, TableError, message};

/// The numbers of bytes at the start of a table that are searched for the travellers' homes. A
/// larger size is tried only if the one before did not settle which columns hold the places.
const LOOKAHEAD_BYTES: [usize; 3] = [64 << 10, 1 << 20, 16 << 20];

/// The maximum number of *readings* that a question offers. A reading is one choice of all the
/// needed columns. The limit is generous because a request later keeps only the readings that work.
const MAX_READINGS: usize = 60;

/// The columns that the evidence points to.
pub(super) struct Inferred<'a> {
    pub(super) start: TableStart<'a>,
    /// Whether the evidence is weak: the places were chosen only because no other columns fit
    /// better, and the fare's header does not name money.
    pub(super) is_guess: bool,
}

/// Returns the number of the row that [`body::find`] takes for the header, if there is one.
pub(super) fn header_number(split: &FirstRows) -> Option<u64> {
    body::find(split).header.map(|header| header.number)
}

/// Infers the origin, destination and fare columns of the table that starts with `split`. The homes
/// may be looked for further down in `rows`, of which none is consumed.
///
/// # Errors
///
/// Fails with a question if the evidence does not settle the columns. Also fails if the table is
/// empty or cannot be read, if it is the fare rules of a GTFS public transport feed, if it has both
/// places in one cell, if its prices cannot be read, or if it has only round-trip fares and
/// `options` do not ask for those.
pub(super) fn infer_columns<'a>(
    split: &'a FirstRows,
    rows: &mut Rows<'_>,
    options: &ColumnOptions<'_>,
) -> Result<Inferred<'a>, TableError> {
    let HeaderAndBody { header, body } = body::find(split);
    let first_body_row: Option<&Row> = body.first().copied();
    let Some(first_row) = header.or(first_body_row) else {
        return Err(TableError::table(&message::EMPTY, &[]));
    };
    if body.is_empty() && first_row.width() >= NEEDED_FARE_COLUMNS {
        return Err(TableError::table(&message::NO_ROWS_OF_FARES, &[]));
    }

    let mut profiles: Vec<Profile> = split.profiles_of(header, &body);
    for &ColumnRole { column, role } in &split.given {
        if let Some(profile) = profiles.get_mut(column) {
            profile.given = Some(role);
        }
    }
    if is_gtfs_fare_rules(&profiles) {
        return Err(Refusal::GtfsFareRules.into());
    }

    let LikeliestPairs { mut pairs, is_by_elimination, are_homes_elsewhere } =
        find_places(&profiles, rows, split.delimiter, first_body_row, options.homes)?;
    let fares: Vec<&Profile> = find_fares(&profiles, &pairs, options);

    // Text under a header such as `price` proves nothing in a table that has no other sign of
    // holding fares.
    let may_hold_fares = !is_by_elimination || !fares.is_empty();
    if may_hold_fares && split.given_for(Role::Fare).is_empty() {
        unreadable_price::check(&profiles, &fares, &body, options)?;
    }

    // Several columns of fares are accepted only if the user gave them that role.
    if let [pair] = pairs[..]
        && let Some(first_fare) = fares.first()
        && (fares.len() == 1 || first_fare.given == Some(Role::Fare))
    {
        let mut columns: Vec<usize> = vec![pair.from.index(), pair.to.index()];
        columns.extend(fares.iter().map(|fare| fare.index()));
        let roles: Vec<ColumnRole> = with_needed_roles(split.kind, &columns);
        return Ok(Inferred {
            start: TableStart { split, roles, first_row, has_header: header.is_some() },
            is_guess: is_by_elimination && !first_fare.words.is_money(),
        });
    }

    if fares.is_empty()
        && !options.has_round_trips
        && let Some(fare) = profiles.iter().find(|profile| is_round_trip_fare(profile))
    {
        return Err(Refusal::RoundTripPrices(fare.column.clone()).into());
    }
    if are_homes_elsewhere {
        pairs.clear();
    }
    let mut offered_fares: Vec<&Profile> = fares;
    offered_fares.retain(|fare| fare.is_given() || !fare.numbers_rows());
    let question: Question = question(first_row.number, &profiles, &pairs, &offered_fares, &body);
    Err(Refusal::UnclearColumns(question.into()).into())
}

/// Returns whether the table is the `fare_rules.txt` of a GTFS public transport feed, such as
/// `fare_id,origin_id,destination_id`. That file has only the ids of fares, and no prices.
fn is_gtfs_fare_rules(profiles: &[Profile]) -> bool {
    let has_header = |name: &str| {
        profiles.iter().any(|profile| profile.column.header.eq_ignore_ascii_case(name))
    };
    has_header("fare_id")
        && (has_header("origin_id") || has_header("route_id"))
        && fare::candidates(profiles, &[], false).is_empty()
}

/// Finds the likeliest pairs of places, and looks further and further down `rows` for the `homes`
/// until that settles the pair.
fn find_places<'a>(
    profiles: &'a [Profile],
    rows: &mut Rows<'_>,
    delimiter: Delimiter,
    first_body_row: Option<&Row>,
    homes: &[String],
) -> Result<LikeliestPairs<'a>, TableError> {
    let homes: Vec<Name> = homes.iter().map(|home| Name::new(home)).collect();
    let is_in_body = |row: &Row| first_body_row.is_some_and(|first| row.number >= first.number);
    let searched: Vec<usize> = places::columns_to_search(profiles);

    let mut likeliest = LikeliestPairs::default();
    for bytes in LOOKAHEAD_BYTES {
        let Preview { rows: previewed, is_whole_table } = rows.peek(bytes, delimiter)?;
        let body = previewed.filter(is_in_body);
        let matches = HomeMatches::find(&homes, body, &searched, profiles.len());
        likeliest = places::likeliest_pairs(profiles, &matches)?;
        if likeliest.is_settled(&matches) || homes.is_empty() || is_whole_table {
            break;
        }
    }
    Ok(likeliest)
}

/// Returns the columns that the user gave as fares, or else the likeliest fares outside `pairs`.
fn find_fares<'a>(
    profiles: &'a [Profile],
    pairs: &[Pair<'_>],
    options: &ColumnOptions<'_>,
) -> Vec<&'a Profile> {
    let given: Vec<&Profile> =
        profiles.iter().filter(|profile| profile.given == Some(Role::Fare)).collect();
    if !given.is_empty() {
        return given;
    }
    let place_columns: Vec<usize> =
        pairs.iter().flat_map(|pair| pair.into_array()).map(Profile::index).collect();
    fare::candidates(profiles, &place_columns, options.has_round_trips)
}

fn is_round_trip_fare(profile: &Profile) -> bool {
    profile.kind == CellType::Amount && profile.words.is_round_trip()
}

/// Returns the question that asks which of `pairs` and which of `fares` to read.
fn question(
    first_row_number: u64,
    profiles: &[Profile],
    pairs: &[Pair<'_>],
    fares: &[&Profile],
    body: &[&Row],
) -> Question {
    let origins =
        columns_where(profiles, |index| pairs.iter().any(|pair| pair.from.index() == index));
    let destinations =
        columns_where(profiles, |index| pairs.iter().any(|pair| pair.to.index() == index));
    let fare_columns =
        columns_where(profiles, |index| fares.iter().any(|fare| fare.index() == index));
    let rivals = if fare::are_rivals(fares, body) { fare_columns.clone() } else { Vec::new() };
    Question {
        row: first_row_number,
        columns: profiles.iter().map(|profile| profile.column.clone()).collect(),
        candidates: [origins, destinations, fare_columns],
        readings: readings(pairs, fares),
        rivals,
    }
}

/// Returns the columns whose index passes `test`, from left to right.
fn columns_where(profiles: &[Profile], test: impl Fn(usize) -> bool) -> Vec<Column> {
    let passing = profiles.iter().filter(|profile| test(profile.index()));
    passing.map(|profile| profile.column.clone()).collect()
}

/// Returns the first few combinations of one of `pairs` with one of `fares`.
fn readings(pairs: &[Pair<'_>], fares: &[&Profile]) -> Vec<[Column; 3]> {
    let mut readings: Vec<[Column; 3]> = Vec::new();
    for pair in pairs {
        for fare in fares {
            if readings.len() == MAX_READINGS {
                return readings;
            }
            readings.push([pair.from.column.clone(), pair.to.column.clone(), fare.column.clone()]);
        }
    }
    readings
}
