//! Asks the user which columns of a list to read, and offers the likeliest answers.

use super::first_rows::FirstRows;
use super::options::ColumnOptions;
use super::profile::{CellType, Profile, find_column};
use super::{roles, unreadable_price};
use crate::plan::table::cell::{Amount, has_digit, yes_or_no};
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::Row;
use crate::plan::table::{Column, Refusal, Role, TableError, message};

/// The maximum number of columns that a question offers as the cost.
const MAX_OFFERED_COSTS: usize = 6;

/// The maximum number of readings in a question. It is generous because a request later keeps only
/// the readings whose places are those of the fares.
const MAX_READINGS: usize = 60;

/// One way to read a list that a question offers: a column for each role that is still needed.
type Reading = Vec<(Column, Role)>;

/// Returns the error that shows a list's columns, and offers the likeliest ways to read them.
///
/// The error is a different one if the list has only a header, if its costs cannot be read, or if
/// `--role` names a column that it lacks. There must be at least one split.
pub(super) fn ask(splits: &[FirstRows], options: &ColumnOptions<'_>) -> TableError {
    let split: &FirstRows =
        splits.iter().find(|split| split.splits_most_rows()).unwrap_or(&splits[0]);
    let first_row: Option<&Row> = split.first_row_after_titles().map(|index| &split.rows[index]);
    let row_number: u64 = first_row.map_or(1, |row| row.number);
    let header: Option<&Row> = first_row.filter(|row| may_be_header(row, split));
    let body: Vec<&Row> = header.map_or(Vec::new(), |header| split.rows_below(header));
    if header.is_some() && body.is_empty() {
        return TableError::table(&message::NO_ROWS_IN_LIST, &[]);
    }

    let first_body_row: u64 = if header.is_some() { row_number + 1 } else { row_number };
    let profiles: Vec<Profile> = split.profiles(header, first_body_row);
    let columns: Vec<Column> = profiles.iter().map(|profile| profile.column.clone()).collect();
    for given in options.roles {
        if let Err(refusal) = find_column(&columns, &given.column) {
            return refusal.into();
        }
    }

    let mut unused: Vec<Profile> = profiles;
    unused.retain(|profile| !split.is_given(profile.index()) && !split.is_blanked(profile.index()));
    let needs_cost = split.kind == TableKind::Hotels && split.given_for(Role::Cost).is_empty();
    // A single column was not split at its separator, so its cells are not the prices alone.
    if needs_cost && columns.len() > 1 {
        let costs: Vec<&Profile> = ranked_candidates(&unused, Role::Cost);
        if let Err(refusal) = unreadable_price::check(&unused, &costs, &body, options) {
            return refusal.into();
        }
    }
    let refusal = Refusal::UnclearRole {
        row: row_number,
        role: split.kind.needed()[0],
        candidates: Vec::new(),
        columns,
        readings: likeliest_readings(split, &unused),
    };
    refusal.into()
}

/// Returns whether `row`, which is the first after any titles, may be the header of `split`.
///
/// A row with an amount is not a header. Nor is a row with nothing below it, if it could be a
/// traveller, as `Ann,Oslo` could, or a hotel, as `Oslo,from 80` could.
fn may_be_header(row: &Row, split: &FirstRows) -> bool {
    if row.cells().any(Amount::looks_like_amount) {
        return false;
    }
    let lacks_cost = split.kind == TableKind::Hotels && !row.cells().any(has_digit);
    lacks_cost || !split.rows_below(row).is_empty()
}

/// Returns the likeliest combinations of the `unused` columns for the needed roles that the user
/// has not given.
fn likeliest_readings(split: &FirstRows, unused: &[Profile]) -> Vec<Reading> {
    let mut readings: Vec<Reading> = vec![Vec::new()];
    for &role in split.kind.needed() {
        if split.given_for(role).is_empty() {
            readings = extend_readings(&readings, role, &ranked_candidates(unused, role));
        }
    }
    readings.retain(|reading| !reading.is_empty());
    readings
}

/// Returns each of `readings` with each of the `candidates` for `role` that it does not use yet, up
/// to [`MAX_READINGS`].
fn extend_readings(readings: &[Reading], role: Role, candidates: &[&Profile]) -> Vec<Reading> {
    let mut extended: Vec<Reading> = Vec::new();
    for reading in readings {
        for candidate in candidates {
            if extended.len() == MAX_READINGS {
                return extended;
            }
            if reading.iter().all(|(column, _)| column.index != candidate.index()) {
                let mut longer: Reading = reading.clone();
                longer.push((candidate.column.clone(), role));
                extended.push(longer);
            }
        }
    }
    extended
}

/// Returns the columns whose cells suit `role`, with the likeliest first.
fn ranked_candidates(profiles: &[Profile], role: Role) -> Vec<&Profile> {
    let mut candidates: Vec<&Profile> =
        profiles.iter().filter(|profile| suits(profile, role)).collect();
    match role {
        // Homes repeat but names do not, so the column with fewer different values is likelier.
        Role::Origin => candidates.sort_by_key(|profile| (profile.has_gaps, profile.values.len())),
        Role::Cost => {
            candidates.sort_by_key(|profile| {
                let is_money = profile.words.is_money() || profile.has_currency;
                let is_unlikely = profile.words.rules_out_fare() || profile.is_like_id();
                (!is_money, is_unlikely, profile.has_gaps)
            });
            candidates.truncate(MAX_OFFERED_COSTS);
        }
        _ => candidates.sort_by_key(|profile| profile.has_gaps),
    }
    candidates
}

/// Returns whether a column's cells allow it to have `role` in a list.
pub(super) fn suits(profile: &Profile, role: Role) -> bool {
    match role {
        Role::Origin | Role::Place => {
            let holds_answers = profile.mostly(|cell| yes_or_no(cell).is_some());
            profile.kind == CellType::Text && !holds_answers && !profile.holds_times()
        }
        Role::Cost => {
            let is_id = roles::infer(profile) == Role::Id && !profile.words.is_money();
            profile.is_numeric && !profile.numbers_rows() && (profile.has_currency || !is_id)
        }
        _ => true,
    }
}
