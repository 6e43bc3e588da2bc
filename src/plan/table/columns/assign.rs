//! Gives every column its role, once the columns that the table needs are known.
//!
//! The body of [`assign_roles`] calls the steps in order. The steps change nothing but the columns'
//! profiles, and the notes for the user.

use super::detection::Detection;
use super::first_rows::ColumnRole;
use super::layout::Layout;
use super::options::ColumnOptions;
use super::outline::{Outline, Shape};
use super::profiles::Profiles;
use super::schedule::Schedule;
use super::{fare_details, roles};
use crate::plan::table::choices::{GivenFilter, GivenRole};
use crate::plan::table::role::TableKind;
use crate::plan::table::{Column, Note, Refusal, Role, TableError, message};

/// Returns the layout of the table that was detected, in which every column has its role.
///
/// # Errors
///
/// Fails if the user's options contradict each other or name a column that does not exist, or if
/// the columns of a list or of a timetable are unclear.
pub(crate) fn assign_roles(
    detection: Detection,
    options: &ColumnOptions<'_>,
) -> Result<Layout, TableError> {
    let Detection { outline, mut profiles, chosen_sheet, columns_note, .. } = detection;
    let ignored: Vec<usize> =
        options.ignored.iter().flat_map(|name| outline.columns_named(name)).collect();
    let given: Vec<ColumnRole> = find_given_roles(&outline, &profiles, options.roles);
    check_given_roles(&outline.found, &given, &ignored)?;

    // Infer a role for every column, and then override those that are already known.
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
            notes.extend(fare_details::doubts_about_fares(&profiles, options));
            let first_fare: usize = columns.fares[0];
            fare_details::keep_one_currency(
                &mut profiles,
                first_fare,
                outline.header_of(first_fare),
            );
            if !options.has_round_trips && fare_details::are_fares_one_way(&profiles) {
                // A return date says nothing about a one-way fare.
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

/// Pairs each role that the user gave with the index of its column. A name that matches no column
/// is skipped.
fn find_given_roles(
    outline: &Outline,
    profiles: &Profiles,
    roles: &[GivenRole],
) -> Vec<ColumnRole> {
    let mut columns: Vec<ColumnRole> = Vec::new();
    for given in roles {
        for column in outline.columns_named(&given.column) {
            if column < profiles.len() {
                columns.push(ColumnRole { column, role: given.role });
            }
        }
    }
    columns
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

/// Gives each column the role that its header and its cells suggest. The rules are written for a
/// table of fares, so in a list they are used only to find blank columns.
fn infer_roles(profiles: &mut Profiles, kind: TableKind) {
    for profile in profiles.iter_mut() {
        let role: Role = roles::infer(profile);
        let is_usable = !kind.is_list() || role == Role::Blank;
        profile.column.role = if is_usable { role } else { Role::Unknown };
    }
}

/// Sets the roles that were `found` with the header, and then those that the user has `given`.
///
/// Columns of departures and of arrivals both get [`Role::Departure`] for now. At this stage that
/// role means only that a column is a candidate for either, and [`Schedule::choose`] tells the two
/// apart later.
fn set_known_roles(profiles: &mut Profiles, found: &[ColumnRole], given: &[ColumnRole]) {
    // A given role replaces the same inferred role in any other column. Candidates for the
    // departure stay, because the user may have given only its time, and not its date.
    profiles.clear_roles(|profile| {
        let inferred: Role = profile.column.role;
        !is_departure_or_arrival(inferred) && given.iter().any(|given| given.role == inferred)
    });

    for &ColumnRole { column, role } in found.iter().chain(given) {
        let role_for_now = if is_departure_or_arrival(role) { Role::Departure } else { role };
        profiles.set_role(column, role_for_now);
    }

    for &ColumnRole { column, role } in given {
        let Some(profile) = profiles.get_mut(column) else { continue };
        profile.given = Some(role);
        // If the user gave the role, a number such as `0705` is read as a time, and one such as
        // `20270409` as a date.
        if is_departure_or_arrival(role)
            && let Some(cell_type) = profile.numbers_as
        {
            profile.kind = cell_type;
        }
    }
}

fn is_departure_or_arrival(role: Role) -> bool {
    matches!(role, Role::Departure | Role::Arrival)
}

/// Refuses a list whose headers are those of a table of fares, as `from,to,price` are, unless the
/// user gave roles. Also refuses a list in which two columns fit one role equally well, as in
/// `city,town`.
fn check_list(
    outline: &Outline,
    profiles: &Profiles,
    given_roles: &[GivenRole],
) -> Result<(), TableError> {
    if profiles.are_headed_as_fares() && given_roles.is_empty() {
        return Err(TableError::table(&message::FARES_INSTEAD_OF_LIST, &[]));
    }
    for same_role in outline.found.chunk_by(|one, other| one.role == other.role) {
        let role: Role = same_role[0].role;
        // Several columns may hold a name, because a first name and a last name are joined.
        let may_be_shared =
            role == Role::Name || given_roles.iter().any(|given| given.role == role);
        if same_role.len() > 1 && !may_be_shared {
            if profiles.iter().all(|profile| profile.values.is_empty()) {
                return Err(TableError::table(&message::NO_ROWS_IN_LIST, &[]));
            }
            let header_row: u64 = outline.header.as_ref().map_or(1, |header| header.number);
            let candidates: Vec<usize> = outline.columns_found_for(role).collect();
            return Err(profiles.unclear_role(header_row, role, &candidates));
        }
    }
    Ok(())
}

/// Records which columns the filters test. A column with no other use gets [`Role::Filter`].
fn mark_filtered_columns(profiles: &mut Profiles, filters: &[GivenFilter]) -> Result<(), Refusal> {
    for filter in filters {
        let column: usize = profiles.filter_target(filter)?.column.index;
        let Some(profile) = profiles.get_mut(column) else { continue };
        if profile.given.is_none() {
            profile.given = Some(Role::Filter);
        }
        if profile.column.role == Role::Unknown {
            profile.column.role = Role::Filter;
        }
    }
    Ok(())
}

/// Returns a note if every row is taken to run daily, although an unused column may say otherwise.
/// In `from,to,fare,departs,Tage`, for example, the last column may hold days of the week.
fn runs_daily_note(profiles: &Profiles, schedule: &Schedule) -> Option<Note> {
    let timing = schedule.timing?;
    if !timing.is_daily || profiles.has_weekdays() {
        return None;
    }
    let unused: Vec<Column> =
        profiles.with_role(Role::Unknown).map(|profile| profile.column.clone()).collect();
    if unused.is_empty() { None } else { Some(Note::RunsDaily(unused)) }
}
