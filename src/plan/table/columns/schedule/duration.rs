//! Chooses the column of a flight's duration, and the unit of the bare numbers in it.

use jiff::SignedDuration;

use crate::plan::table::Role;
use crate::plan::table::cell::{Moment, Value};
use crate::plan::table::columns::profile::{CellType, Profile};
use crate::plan::table::columns::profiles::Profiles;
use crate::plan::timetable::clock::DAY;

const HOUR: SignedDuration = SignedDuration::from_hours(1);
const MINUTE: SignedDuration = SignedDuration::from_mins(1);
const SECOND: SignedDuration = SignedDuration::from_secs(1);

/// Three days in hours. No flight takes that long.
const MAX_FLIGHT_HOURS: f64 = 72.0;
const MAX_FLIGHT_MINUTES: f64 = MAX_FLIGHT_HOURS * 60.0;
/// Half an hour in seconds. Few flights are shorter.
const MIN_FLIGHT_SECONDS: f64 = 1800.0;

/// Returns the best of the columns that have the role of a duration, or `None` if none will do.
///
/// A header with `duration` or `elapsed` is best. After that, a header with `actual` or `air` is
/// worst, because `actual duration` and `air time` are not the scheduled length of the journey.
pub(super) fn best_column(profiles: &Profiles, has_departure_time: bool) -> Option<usize> {
    // A `flight time` of `07:10` may be the time of departure, unless another column gives that.
    let is_usable = |profile: &&Profile| {
        has_departure_time || profile.is_given() || !may_be_time_of_day(profile)
    };
    let usable = profiles.with_role(Role::Duration).filter(is_usable);
    let best: &Profile = usable.min_by_key(|profile| {
        let is_vague = !profile.words.has("duration* elapsed");
        let is_not_scheduled_length = profile.words.has("actual air");
        (is_vague, is_not_scheduled_length)
    })?;
    Some(best.index())
}

/// Returns whether the header says `time`, and every cell could be read from a clock.
fn may_be_time_of_day(profile: &Profile) -> bool {
    let has_other_cells = || profile.any(|cell| !is_time_of_day(cell));
    profile.kind == CellType::Time && profile.words.has("time") && !has_other_cells()
}

/// Returns whether `cell` has a time before `24:00`.
fn is_time_of_day(cell: &str) -> bool {
    let Some(moment) = Moment::read(cell, Value::Text) else {
        return false;
    };
    moment.time.is_some_and(|time| time < DAY)
}

/// Returns the unit that a header such as `duration (h)` names, if it names one.
pub(super) fn unit_in_header(profile: &Profile) -> Option<SignedDuration> {
    if profile.words.has("m min mins minute*") {
        Some(MINUTE)
    } else if profile.words.has("h hr hrs hour*") {
        Some(HOUR)
    } else if profile.words.has("s sec*") {
        Some(SECOND)
    } else {
        None
    }
}

/// Guesses the unit of a column's bare numbers from their size. The default is minutes.
pub(super) fn guess_unit(profile: &Profile) -> SignedDuration {
    if looks_like_hours(profile) {
        HOUR
    } else if looks_like_seconds(profile) {
        SECOND
    } else {
        MINUTE
    }
}

/// Recognises small numbers with fractions, such as `2.5` and `11`. Minutes would be whole.
fn looks_like_hours(profile: &Profile) -> bool {
    let has_fraction = |cell: &str| parse_number(cell).is_some_and(|number| number.fract() != 0.0);
    let is_plausible =
        |cell: &str| parse_number(cell).is_some_and(|hours| hours < MAX_FLIGHT_HOURS);
    profile.any(has_fraction) && profile.mostly(is_plausible)
}

/// Recognises large multiples of 60, such as `3600` and `9000`. At least one must be too large to
/// be a flight's minutes.
fn looks_like_seconds(profile: &Profile) -> bool {
    let is_plausible = |cell: &str| {
        parse_number(cell)
            .is_some_and(|seconds| seconds >= MIN_FLIGHT_SECONDS && seconds % 60.0 == 0.0)
    };
    let is_too_large_for_minutes =
        |cell: &str| parse_number(cell).is_some_and(|minutes| minutes > MAX_FLIGHT_MINUTES);
    profile.mostly(is_plausible) && profile.any(is_too_large_for_minutes)
}

/// Parses a number that has either decimal mark.
fn parse_number(cell: &str) -> Option<f64> {
    cell.replace(',', ".").parse().ok()
}
