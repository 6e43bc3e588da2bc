//! The role of each column.

use super::profile::{Kind, Profile};
use crate::plan::table::cell::key;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Place,
    Fare,
    Currency,
    /// A date or a time of any kind.
    Moment,
    Carrier,
    FlightNumber,
    /// The state or country of a place.
    Region,
    Other,
}

/// The role of each of `profiles`, given those of the origin, the destination and the fare.
pub(super) fn assign(profiles: &[Profile], [from, to, fare]: [usize; 3]) -> Vec<Role> {
    let role = |column @ Profile { words, kind, .. }: &Profile| match column.index() {
        index if index == from || index == to => Role::Place,
        index if index == fare => Role::Fare,
        _ if matches!(&*key(column.column.header()), "currency" | "currency code" | "ccy") => {
            Role::Currency
        }
        // A header that says "date" is believed, so that an unreadable one is an error.
        _ if column.is_moment() || (*kind == Kind::Text && words.is_date()) => Role::Moment,
        _ if words.is_carrier() && !words.is_money() => Role::Carrier,
        _ if words.is_flight_number() => Role::FlightNumber,
        _ if words.region().is_some() => Role::Region,
        _ => Role::Other,
    };
    profiles.iter().map(role).collect()
}
