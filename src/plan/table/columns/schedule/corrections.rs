//! Corrects the roles of dates and times by looking at the columns together.
//!
//! The rules for roles judge each column alone, but what a column means can depend on which other
//! columns the table has. These corrections run before the departure and the arrival are chosen.

use crate::plan::table::columns::profile::{CellType, Profile};
use crate::plan::table::columns::profiles::Profiles;
use crate::plan::table::pairs::End;
use crate::plan::table::{Role, TableError, message};

/// Returns whether `role` is one part of a date that is split over columns.
pub(super) fn is_date_part(role: Role) -> bool {
    matches!(role, Role::Year | Role::Month | Role::Day)
}

/// Takes away the roles of a date's parts, unless both the day and the month have a column. In
/// `from,to,fare,year`, the year does not say when a flight leaves.
///
/// # Errors
///
/// Fails if the date is incomplete although the user gave the role of one of its parts.
pub(super) fn clear_incomplete_date(profiles: &mut Profiles) -> Result<(), TableError> {
    if profiles.has_role(Role::Month) && profiles.has_role(Role::Day) {
        return Ok(());
    }
    if let Some(part) = profiles.iter().find(|profile| profile.given.is_some_and(is_date_part)) {
        return Err(TableError::table(&message::INCOMPLETE_DATE, &[&part.column]));
    }

    // Without a month, the numbers under `day` are days of the week.
    for profile in profiles.iter_mut() {
        if profile.column.role == Role::Day && profile.words.has("day") {
            profile.column.role = Role::Weekdays;
        }
    }
    profiles.clear_roles(|profile| is_date_part(profile.column.role));
    Ok(())
}

/// Treats the columns that hide their dates as columns of times, if another column gives the date
/// of departure.
///
/// A workbook's cell may display `07:10` but hold a date too, which its author may never have seen.
pub(super) fn ignore_hidden_dates(profiles: &mut Profiles) {
    if !profiles.iter().any(shows_departure_date) {
        return;
    }
    for profile in profiles.iter_mut() {
        if profile.hides_dates {
            profile.kind = CellType::Time;
        }
    }
}

/// Returns whether a column visibly gives the date of departure, or its day of the month.
fn shows_departure_date(profile: &Profile) -> bool {
    match profile.column.role {
        Role::Day => true,
        Role::Departure => {
            profile.has_dates()
                && !profile.hides_dates
                && profile.flight_end() != Some(End::To)
                && !profile.words.rules_out_travel_date()
        }
        _ => false,
    }
}

/// Turns each bound of a season that has a matching column of times into a candidate for the
/// departure or the arrival. Returns the columns that were changed.
///
/// A `start date` alone starts a season, but beside a `start time` it is the date of departure.
pub(super) fn pair_dates_with_times(profiles: &mut Profiles) -> Vec<usize> {
    let mut paired: Vec<usize> = Vec::new();
    for profile in profiles.iter() {
        let is_bound_of_season = matches!(profile.column.role, Role::FirstDay | Role::LastDay);
        if is_bound_of_season && !profile.is_given() && has_matching_times(profiles, profile) {
            paired.push(profile.index());
        }
    }
    for &column in &paired {
        profiles.set_role(column, Role::Departure);
    }
    paired
}

/// Returns whether a column of times has a header with the same subject as that of `date`.
fn has_matching_times(profiles: &Profiles, date: &Profile) -> bool {
    let subject: String = header_subject(date);
    profiles.iter().any(|other| other.kind == CellType::Time && header_subject(other) == subject)
}

/// Returns a header's words without `date` and `time`, which is `start` for `Start time`.
fn header_subject(profile: &Profile) -> String {
    profile.words.all().filter(|word| !["date", "time"].contains(word)).collect()
}

/// Makes a candidate of each column that has a header such as `departure`, although its cells were
/// not recognised as dates or times. A cell that cannot be read then causes an error that names its
/// row, and is not silently left unused.
///
/// The cells must look like an attempt at dates or times, unless no other column says when the
/// flights leave.
pub(super) fn trust_schedule_headers(profiles: &mut Profiles) {
    let has_other_departure = profiles.iter().any(says_when_flight_leaves);
    for profile in profiles.iter_mut() {
        let has_schedule_header =
            profile.words.is_of_schedule() && !profile.words.rules_out_travel_date();
        if profile.column.role != Role::Unknown || !has_schedule_header {
            continue;
        }
        if has_other_departure && !resembles_dates_or_times(profile) {
            continue;
        }
        let type_by_header = if profile.words.is_date() { CellType::Date } else { CellType::Time };
        profile.column.role = Role::Departure;
        profile.kind = profile.numbers_as.unwrap_or(type_by_header);
    }
}

/// Returns whether a column gives the days on which a flight runs, or may give its departure.
fn says_when_flight_leaves(profile: &Profile) -> bool {
    let words = &profile.words;
    match profile.column.role {
        Role::Day => true,
        Role::Departure => !words.rules_out_travel_date() && words.flight_end() != Some(End::To),
        role => role.is_recurring(),
    }
}

/// Returns whether a column's cells seem to be meant as dates or times, as `0705` and `7ish` do.
fn resembles_dates_or_times(profile: &Profile) -> bool {
    if profile.kind == CellType::Amount {
        return profile.numbers_as.is_some() || profile.words.is_date();
    }
    profile.mostly(|cell| cell.starts_with(|first: char| first.is_ascii_digit()))
}
