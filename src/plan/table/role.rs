//! The roles that a column can have, their names, and the kinds of table that have each of them.

use std::str::FromStr;

use jiff::civil::Weekday;

/// The meaning of a column's cells.
///
/// The reader gives every column a role, from its header and its first rows, and
/// [`Options::with_role`](super::Options::with_role) corrects it. Roles are of three sorts:
///
/// - Most roles affect the answer, and the reader uses the values in their cells.
/// - A *harmless* role, such as [`Carrier`](Role::Carrier), is known not to affect the answer.
/// - An [*unused*](Role::is_unused) column might have affected the answer, but was not read.
///
/// The roles from [`Name`](Role::Name) on belong to the [lists](super::lists) of travellers and
/// hotels. A role is parsed from its [name](Role::name), in any letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// The place that a flight leaves from, or a traveller's home.
    Origin,
    /// The place that a flight goes to.
    Destination,
    /// The price of a flight. If several columns have this role, the lowest price counts.
    Fare,
    /// The currency of the fare, which must be the same in every row.
    Currency,
    /// The stops that a flight makes on the way.
    Stops,
    /// The number of seats that a flight has.
    Seats,
    /// The date or the time at which a round trip flies back.
    Return,
    /// The day on which the price was collected.
    Collected,
    /// The date or the time at which a flight leaves.
    Departure,
    /// The date or the time at which a flight lands.
    Arrival,
    /// The year in which a flight leaves.
    Year,
    /// The month in which a flight leaves.
    Month,
    /// The day of the month on which a flight leaves.
    Day,
    /// The days of the week on which a flight runs.
    Weekdays,
    /// Whether a flight runs on this day of the week.
    RunsOn(Weekday),
    /// The first day of the season in which a flight runs.
    FirstDay,
    /// The last day of the season in which a flight runs.
    LastDay,
    /// The time that a flight takes.
    Duration,
    /// The number of days from the day on which a flight leaves to the day on which it lands.
    DaysAhead,
    /// A value that a [filter](super::Options::with_filter) tests, and that has no other use.
    Filter,
    /// A number or a code for the row. This role is harmless.
    Id,
    /// The airline that operates a flight. This role is harmless.
    Carrier,
    /// The number that an airline gives to a flight. This role is harmless.
    FlightNumber,
    /// The address at which to book a flight. This role is harmless.
    Link,
    /// The distance that a flight covers. This role is harmless.
    Distance,
    /// Another name for a place, or the place's location. This role is harmless.
    PlaceName,
    /// The state or the country of a place. This role is harmless.
    Region,
    /// A column that has no header, and whose first cells are empty. This role is harmless.
    Blank,
    /// A column that the options [ignore](super::Options::with_ignored).
    Ignored,
    /// A column that fits no other role, or only a role that this table has no use for.
    Unknown,
    /// A traveller's name. Several such columns are joined, as a first name and a last name are.
    Name,
    /// A traveller's number of free flights.
    FreeFlights,
    /// The number of people that a row of travellers stands for.
    HeadCount,
    /// The place that a hotel is in.
    Place,
    /// The price that one person pays for one night in a hotel.
    Cost,
}

/// The roles that a user can give, each paired with its name. Messages list them in this order.
const NAMED_ROLES: &[(&str, Role)] = &[
    ("from", Role::Origin),
    ("to", Role::Destination),
    ("fare", Role::Fare),
    ("currency", Role::Currency),
    ("stops", Role::Stops),
    ("seats", Role::Seats),
    ("return", Role::Return),
    ("collected", Role::Collected),
    ("departs", Role::Departure),
    ("arrives", Role::Arrival),
    ("year", Role::Year),
    ("month", Role::Month),
    ("day", Role::Day),
    ("weekdays", Role::Weekdays),
    ("monday", Role::RunsOn(Weekday::Monday)),
    ("tuesday", Role::RunsOn(Weekday::Tuesday)),
    ("wednesday", Role::RunsOn(Weekday::Wednesday)),
    ("thursday", Role::RunsOn(Weekday::Thursday)),
    ("friday", Role::RunsOn(Weekday::Friday)),
    ("saturday", Role::RunsOn(Weekday::Saturday)),
    ("sunday", Role::RunsOn(Weekday::Sunday)),
    ("first-day", Role::FirstDay),
    ("last-day", Role::LastDay),
    ("duration", Role::Duration),
    ("days-ahead", Role::DaysAhead),
    ("carrier", Role::Carrier),
    ("flight", Role::FlightNumber),
    ("link", Role::Link),
    ("id", Role::Id),
    ("distance", Role::Distance),
    ("region", Role::Region),
    ("name", Role::Name),
    ("free", Role::FreeFlights),
    ("count", Role::HeadCount),
    ("place", Role::Place),
    ("cost", Role::Cost),
];

impl Role {
    /// Returns the role's name in the option `--role`, such as `from` for [`Role::Origin`].
    ///
    /// The name is empty for a role that only the reader can give, such as [`Role::Unknown`].
    pub fn name(self) -> &'static str {
        for &(name, role) in NAMED_ROLES {
            if role == self {
                return name;
            }
        }
        ""
    }

    /// Returns whether a column with this role might have affected the answer, but was not read.
    pub fn is_unused(self) -> bool {
        matches!(self, Role::Ignored | Role::Unknown)
    }

    /// Returns whether this role says when a flight leaves or lands. Such a role counts only if the
    /// table is read as a [timetable](super::Options::with_days).
    pub fn is_of_time(self) -> bool {
        use Role::*;
        self.is_recurring()
            || matches!(self, Departure | Arrival | Year | Month | Day | Duration | DaysAhead)
    }

    /// Returns whether this role says on which days a repeating flight runs.
    pub(crate) fn is_recurring(self) -> bool {
        matches!(self, Role::Weekdays | Role::RunsOn(_) | Role::FirstDay | Role::LastDay)
    }
}

impl FromStr for Role {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let wanted: &str = text.trim();
        for &(name, role) in NAMED_ROLES {
            if name.eq_ignore_ascii_case(wanted) {
                return Ok(role);
            }
        }
        Err(format!("expected one of the roles {}", list_names(|_| true)))
    }
}

/// Returns the names of the roles for which `is_listed` is true, separated by commas.
pub(crate) fn list_names(is_listed: impl Fn(Role) -> bool) -> String {
    let mut names: Vec<&str> = Vec::new();
    for &(name, role) in NAMED_ROLES {
        if is_listed(role) {
            names.push(name);
        }
    }
    names.join(", ")
}

/// The kind of table that a file holds. The kinds differ in their roles, and in what a row means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum TableKind {
    #[default]
    Fares,
    Travellers,
    Hotels,
}

impl TableKind {
    /// Returns the roles that this kind of table must have, in the order in which a table without a
    /// header has them.
    pub(crate) fn needed(self) -> &'static [Role] {
        match self {
            TableKind::Fares => &[Role::Origin, Role::Destination, Role::Fare],
            TableKind::Travellers => &[Role::Origin],
            TableKind::Hotels => &[Role::Place, Role::Cost],
        }
    }

    /// Returns whether the user may give `role` to a column of this kind of table.
    pub(crate) fn has(self, role: Role) -> bool {
        match role {
            Role::Region | Role::Id | Role::Link => true,
            Role::Origin => self != TableKind::Hotels,
            Role::Currency => self != TableKind::Travellers,
            Role::Name | Role::FreeFlights | Role::HeadCount => self == TableKind::Travellers,
            Role::Place | Role::Cost => self == TableKind::Hotels,
            // Every other role that has a name describes a flight.
            _ => self == TableKind::Fares && !role.name().is_empty(),
        }
    }

    /// Returns whether this is a list of travellers or of hotels, and not a table of fares.
    pub(crate) fn is_list(self) -> bool {
        self != TableKind::Fares
    }
}
