//! Infers the role of a column in a table of fares, from its header and its first cells.
//!
//! [`RULES`] lists the rules in the order in which they are tried. Each rule is a function in
//! [`time`] or in [`details`], whose doc has an example. No rule finds the origin, the destination
//! or the fare, because those columns are found along with the header.

mod details;
mod time;

use super::profile::Profile;
use crate::plan::table::Role;

/// A test that gives a role to the columns that pass it.
struct Rule {
    role: Role,
    fits: fn(&Profile) -> bool,
}

/// The rules for roles. A column has the role of the first rule that fits, so the order matters.
/// For example, the dates under `return date` would also fit the later rule for a departure.
const RULES: &[Rule] = &[
    Rule { role: Role::Blank, fits: details::is_blank },
    Rule { role: Role::Link, fits: details::is_link },
    Rule { role: Role::Currency, fits: details::is_currency },
    Rule { role: Role::Stops, fits: details::is_count_of_stops },
    Rule { role: Role::Stops, fits: details::is_list_of_stops },
    Rule { role: Role::Seats, fits: details::is_seats },
    Rule { role: Role::Return, fits: time::is_return },
    Rule { role: Role::Collected, fits: time::is_collection_date },
    Rule { role: Role::Collected, fits: time::is_timestamp },
    Rule { role: Role::DaysAhead, fits: time::is_days_ahead },
    Rule { role: Role::Duration, fits: time::is_duration },
    Rule { role: Role::LastDay, fits: time::is_end_of_season },
    Rule { role: Role::FirstDay, fits: time::is_start_of_season },
    Rule { role: Role::Year, fits: time::is_year },
    Rule { role: Role::Day, fits: time::is_day_of_month },
    Rule { role: Role::Month, fits: time::is_month },
    Rule { role: Role::Weekdays, fits: time::is_weekdays },
    Rule { role: Role::Departure, fits: time::may_be_departure_or_arrival },
    Rule { role: Role::Carrier, fits: details::is_carrier },
    Rule { role: Role::FlightNumber, fits: details::is_flight_number },
    Rule { role: Role::Region, fits: details::is_region },
    Rule { role: Role::Distance, fits: details::is_distance },
    Rule { role: Role::PlaceName, fits: details::is_place_name },
    // If no rule has recognised the header, the cells alone may show the role.
    Rule { role: Role::Currency, fits: details::holds_currencies },
    Rule { role: Role::Stops, fits: details::holds_stops },
    Rule { role: Role::Weekdays, fits: time::holds_weekdays },
    Rule { role: Role::Duration, fits: time::holds_durations },
    Rule { role: Role::Link, fits: details::holds_links },
    Rule { role: Role::Id, fits: details::is_id },
];

/// Returns the role that the column's header and cells suggest, or [`Role::Unknown`].
pub(super) fn infer(profile: &Profile) -> Role {
    // This role carries a day of the week, so its rule cannot be listed with the others.
    if let Some(day) = time::single_weekday(profile) {
        return Role::RunsOn(day);
    }
    for rule in RULES {
        if (rule.fits)(profile) {
            return rule.role;
        }
    }
    Role::Unknown
}

/// Returns whether the user may give `role` to several columns.
///
/// For example, a departure may have one column for its date and another for its time. In a list of
/// travellers, several names are joined and several head counts are added up.
pub(super) fn may_repeat(role: Role) -> bool {
    matches!(
        role,
        Role::Fare
            | Role::Stops
            | Role::Departure
            | Role::Arrival
            | Role::Return
            | Role::Carrier
            | Role::FlightNumber
            | Role::Link
            | Role::Id
            | Role::Distance
            | Role::Region
            | Role::Name
            | Role::HeadCount
    )
}
