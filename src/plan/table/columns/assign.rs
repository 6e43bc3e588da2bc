//! Gives every column its role, once the columns that the table needs are known.
//!
//! [`assign_roles`] lists the stages in order. Each stage changes only the profiles that it is
//! given.

use super::detection::Detection;
use super::first_rows::ColumnRole;
use super::layout::Layout;
use super::options::ColumnOptions;
use super::outline::{Outline, Shape};
use super::profile::Profile;
use super::profiles::Profiles;
use super::roles;
use super::schedule::Schedule;
use crate::plan::table::cell::currency;
use crate::plan::table::choices::{GivenFilter, GivenRole};
use crate::plan::table::role::TableKind;
use crate::plan::table::{Column, Note, Refusal, Role, TableError, message};

/// Returns the layout of the table that was detected, in which every column has its role.
pub(crate) fn assign_roles(
    detection: Detection,
    options: &ColumnOptions<'_>,
) -> Result<Layout, TableError> {
    let Detection { outline, mut profiles, chosen_sheet, columns_note, .. } = detection;
    let ignored: Vec<usize> =
        options.ignored.iter().flat_map(|name| outline.columns_named(name)).collect();
    let given: Vec<ColumnRole> = find_given_roles(&outline, &profiles, options.roles);
    check_given_roles(&outline.found, &given, &ignored)?;

    infer_roles(&mut profiles, outline.kind);
    for &column in &ignored {
        profiles.set_role(column, Role::Ignored);
    }
    set_known_roles(&mut profiles, &outline.found, &given);

    let mut notes: Vec<Note> = Vec::new();
    if let Some(name) = chosen_sheet {
        notes.push(Note::Sheet(name));
    }
    match &outline.shape {
        Shape::Fares(columns) => {
            notes.extend(doubts_about_fares(&profiles, options));
            let fare = columns.fares[0];
            keep_one_currency(&mut profiles, fare, outline.header_of(fare));
            if !options.has_round_trips && are_fares_one_way(&profiles) {
                // A return date says nothing about a fare that is for one way.
                profiles.clear_roles(|profile| profile.column.role == Role::Return);
            }
        }
        Shape::Matrix(_) => {
            if let Some(header) = &outline.header {
                notes.push(Note::Matrix(header.number));
            }
        }
        Shape::List => check_list(&outline, &profiles, options.roles)?,
    }
    if let Some(note) = columns_note {
        notes.push(note);
    }

    let schedule = Schedule::choose(&mut profiles, options, &mut notes)?;
    profiles.keep_first(Role::Collected);
    profiles.keep_first(Role::Seats);
    mark_filtered_columns(&mut profiles, options.filters)?;
    if let Some(note) = runs_daily_note(&profiles, &schedule) {
        notes.push(note);
    }
    Ok(Layout::new(outline, profiles, schedule, ignored, notes))
}

/// Returns the columns that the user gave roles, as far as the table has them.
fn find_given_roles(
    outline: &Outline,
    profiles: &Profiles,
    roles: &[GivenRole],
) -> Vec<ColumnRole> {
    let mut found: Vec<ColumnRole> = Vec::new();
    for given in roles {
        for column in outline.columns_named(&given.column) {
            if column < profiles.len() {
                found.push(ColumnRole { column, role: given.role });
            }
        }
    }
    found
}

/// Refuses a column that is both read and ignored, a column with two roles, and two columns that
/// were given a role that only one may have.
fn check_given_roles(
    found: &[ColumnRole],
    given: &[ColumnRole],
    ignored: &[usize],
) -> Result<(), TableError> {
    let all: Vec<ColumnRole> = [found, given].concat();
    for &ColumnRole { column, role } in &all {
        let number = column + 1;
        if ignored.contains(&column) {
            return Err(TableError::table(&message::READ_AND_IGNORED, &[&number]));
        }
        if let Some(other) = all.iter().find(|other| other.column == column && other.role != role) {
            return Err(TableError::table(
                &message::CONFLICTING_ROLES,
                &[&number, &role.name(), &other.role.name()],
            ));
        }
        if !roles::may_repeat(role)
            && let Some(other) =
                given.iter().find(|other| other.role == role && other.column != column)
        {
            let other_number = other.column + 1;
            return Err(TableError::table(
                &message::REPEATED_ROLE,
                &[&number, &other_number, &role.name()],
            ));
        }
    }
    Ok(())
}

/// Gives each column the role that its header and its cells suggest. The rules are those for fares,
/// so a list takes from them only that a column is blank.
fn infer_roles(profiles: &mut Profiles, kind: TableKind) {
    for profile in profiles.iter_mut() {
        let role: Role = roles::of(profile);
        let is_usable = !kind.is_list() || role == Role::Blank;
        profile.column.role = if is_usable { role } else { Role::Unknown };
    }
}

/// Sets the roles that were `found` with the header, and then those that the user has `given`.
fn set_known_roles(profiles: &mut Profiles, found: &[ColumnRole], given: &[ColumnRole]) {
    // The schedule settles later which date or time is the departure, and which the arrival.
    let is_moment = |role: Role| matches!(role, Role::Departure | Role::Arrival);
    profiles.clear_roles(|profile| {
        let role: Role = profile.column.role;
        !is_moment(role) && given.iter().any(|given| given.role == role)
    });
    for &ColumnRole { column, role } in found.iter().chain(given) {
        profiles.set_role(column, if is_moment(role) { Role::Departure } else { role });
    }
    for &ColumnRole { column, role } in given {
        let Some(profile) = profiles.get_mut(column) else { continue };
        profile.given = Some(role);
        if is_moment(role)
            && let Some(kind) = profile.numbers_as
        {
            profile.kind = kind;
        }
    }
}

/// Returns a note for each column of fares that seems to hold ids, or the other kind of fare.
fn doubts_about_fares(profiles: &Profiles, options: &ColumnOptions<'_>) -> Vec<Note> {
    let mut notes: Vec<Note> = Vec::new();
    for fare in profiles.with_role(Role::Fare) {
        if fare.is_like_id() {
            notes.push(Note::FareIsId(fare.column.clone()));
        }
        let says_round_trip = fare.words.is_round_trip();
        if says_round_trip && !options.has_round_trips {
            notes.push(Note::FareIsRoundTrip(fare.column.clone()));
        }
        if fare.words.is_one_way() && !says_round_trip && options.has_round_trips {
            notes.push(Note::FareIsOneWay(fare.column.clone()));
        }
    }
    notes
}

/// Chooses the column of the fare's currency: the one called just "currency", or else the nearest.
/// Only the former counts if the fare's header names a currency. A place's currency never counts.
fn keep_one_currency(profiles: &mut Profiles, fare: usize, fare_header: &str) {
    let header_names_currency = currency::find_in_header(fare_header).is_some();
    let is_plain = |profile: &Profile| {
        profile.words.is_only(&["currency ccy code"]) && profile.words.has("currency ccy")
    };
    let may_count = |profile: &&Profile| {
        is_plain(profile) || (!header_names_currency && profile.words.flight_end().is_none())
    };
    let best = profiles.with_role(Role::Currency).filter(may_count).min_by_key(|profile| {
        let distance = profile.index().abs_diff(fare);
        let is_left_of_fare = profile.index() < fare;
        (!is_plain(profile), distance, is_left_of_fare)
    });
    profiles.keep_only(Role::Currency, best.map(Profile::index));
}

/// Returns whether the fares are for one way: by their headers, or because the way back has a price
/// of its own.
fn are_fares_one_way(profiles: &Profiles) -> bool {
    if profiles.with_role(Role::Fare).all(|fare| fare.words.is_one_way()) {
        return true;
    }
    let may_cover_both_ways =
        |fare: &Profile| fare.words.is_round_trip() || fare.words.has("total");
    let is_price_of_way_back = |profile: &Profile| {
        profile.is_numeric
            && profile.words.is_money()
            && profile.words.has("return ret inbound back")
    };
    !profiles.with_role(Role::Fare).any(may_cover_both_ways)
        && profiles.with_role(Role::Unknown).any(is_price_of_way_back)
}

/// Refuses a list that is a table of fares, or in which two columns could have one role.
fn check_list(
    outline: &Outline,
    profiles: &Profiles,
    roles: &[GivenRole],
) -> Result<(), TableError> {
    if profiles.are_headed_as_fares() && roles.is_empty() {
        return Err(TableError::table(&message::FARES_INSTEAD_OF_LIST, &[]));
    }
    for same_role in outline.found.chunk_by(|one, other| one.role == other.role) {
        let role: Role = same_role[0].role;
        let is_settled = role == Role::Name || roles.iter().any(|given| given.role == role);
        if same_role.len() > 1 && !is_settled {
            let header_row = outline.header.as_ref().map_or(1, |header| header.number);
            let candidates: Vec<usize> = outline.columns_found_for(role).collect();
            return Err(profiles.unclear_role(header_row, role, &candidates));
        }
    }
    Ok(())
}

/// Records which columns the filters test. A column with no other use gets the role of a filter.
fn mark_filtered_columns(profiles: &mut Profiles, filters: &[GivenFilter]) -> Result<(), Refusal> {
    for filter in filters {
        let column: usize = profiles.filter_target(filter)?.column.index;
        let Some(profile) = profiles.get_mut(column) else { continue };
        profile.given.get_or_insert(Role::Filter);
        if profile.column.role == Role::Unknown {
            profile.column.role = Role::Filter;
        }
    }
    Ok(())
}

/// Returns a note if every row is taken to run daily, although an unused column may say otherwise.
fn runs_daily_note(profiles: &Profiles, schedule: &Schedule) -> Option<Note> {
    if !schedule.timing?.is_daily || profiles.has_weekdays() {
        return None;
    }
    let unused: Vec<Column> =
        profiles.with_role(Role::Unknown).map(|profile| profile.column.clone()).collect();
    if unused.is_empty() { None } else { Some(Note::RunsDaily(unused)) }
}
