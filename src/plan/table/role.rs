//! What a column is taken for.

use std::str::FromStr;

use jiff::civil::Weekday;

/// What a column is taken for. Each either changes the answer and is honoured, or is harmless, or
/// is [not used](Role::is_unused).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// Where a flight leaves from, or a traveller's home.
    Origin,
    /// Where it goes.
    Destination,
    /// What it costs. Of several, the least counts.
    Fare,
    /// The fare's currency, which must be the same in every row.
    Currency,
    /// How many stops it makes on the way.
    Stops,
    /// How many seats it has.
    Seats,
    /// The date or the time at which a round trip flies back.
    Return,
    /// The day on which the price was collected.
    Collected,
    /// The date or the time at which it leaves.
    Departure,
    /// The date or the time at which it lands.
    Arrival,
    /// The year in which it leaves.
    Year,
    /// The month.
    Month,
    /// The day of the month.
    Day,
    /// The days of the week on which it runs.
    Weekdays,
    /// Whether it runs on this one.
    RunsOn(Weekday),
    /// The first day of its season.
    FirstDay,
    /// The last.
    LastDay,
    /// How long it takes.
    Duration,
    /// How many days after leaving it lands.
    DaysAhead,
    /// A filter tests it, and it has no other use.
    Filter,
    /// Harmless: a number or a code for the row.
    Id,
    /// Harmless: who flies it.
    Carrier,
    /// Harmless: its number.
    FlightNumber,
    /// Harmless: where to book it.
    Link,
    /// Harmless: how far it goes.
    Distance,
    /// Harmless: another name for a place, or where that is.
    PlaceName,
    /// Harmless: the state or the country of a place.
    Region,
    /// Harmless: it has no header, and its first cells are empty.
    Blank,
    /// It was [dismissed](super::Options::with_ignored).
    Ignored,
    /// None of these, or one that this table has no use for.
    Unknown,
    /// What a traveller is called. Several are joined, as a first name and a last.
    Name,
    /// A traveller's number of free flights.
    FreeFlights,
    /// How many people a row of travellers is for.
    HeadCount,
    /// The place that a hotel is in.
    Place,
    /// What one person pays for one night in a hotel.
    Cost,
}

/// Which of the three tables a file is. They differ in their roles, and in what is made of a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum TableKind {
    #[default]
    Fares,
    Travellers,
    Hotels,
}

impl TableKind {
    /// The roles that it must have, in the order of a table without a header.
    pub(crate) fn needed(self) -> &'static [Role] {
        match self {
            TableKind::Fares => &[Role::Origin, Role::Destination, Role::Fare],
            TableKind::Travellers => &[Role::Origin],
            TableKind::Hotels => &[Role::Place, Role::Cost],
        }
    }

    /// Whether a column of it can be given `role`.
    pub(crate) fn has(self, role: Role) -> bool {
        use Role::*;
        match role {
            Region | Id | Link => true,
            Origin => self != TableKind::Hotels,
            Currency => self != TableKind::Travellers,
            Name | FreeFlights | HeadCount => self == TableKind::Travellers,
            Place | Cost => self == TableKind::Hotels,
            _ => self == TableKind::Fares && !role.name().is_empty(),
        }
    }

    pub(crate) fn is_list(self) -> bool {
        self != TableKind::Fares
    }
}

/// The roles that a user can give, by name.
#[rustfmt::skip]
const NAMES: &[(&str, Role)] = {
    use {Role::*, Weekday::*};
    &[
        ("from", Origin), ("to", Destination), ("fare", Fare), ("currency", Currency),
        ("stops", Stops), ("seats", Seats), ("return", Return), ("collected", Collected),
        ("departs", Departure), ("arrives", Arrival), ("year", Year), ("month", Month), ("day", Day),
        ("weekdays", Weekdays), ("monday", RunsOn(Monday)), ("tuesday", RunsOn(Tuesday)),
        ("wednesday", RunsOn(Wednesday)), ("thursday", RunsOn(Thursday)), ("friday", RunsOn(Friday)),
        ("saturday", RunsOn(Saturday)), ("sunday", RunsOn(Sunday)), ("first-day", FirstDay),
        ("last-day", LastDay), ("duration", Duration), ("days-ahead", DaysAhead), ("carrier", Carrier),
        ("flight", FlightNumber), ("link", Link), ("id", Id), ("distance", Distance),
        ("region", Region), ("name", Name), ("free", FreeFlights), ("count", HeadCount),
        ("place", Place), ("cost", Cost),
    ]
};

impl FromStr for Role {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = NAMES.iter().find(|it| it.0.eq_ignore_ascii_case(name.trim()));
        found.map(|it| it.1).ok_or_else(|| format!("expected one of the roles {}", names(|_| true)))
    }
}

/// The names of the roles that pass `test`.
pub(crate) fn names(test: impl Fn(Role) -> bool) -> String {
    NAMES.iter().filter(|it| test(it.1)).map(|it| it.0).collect::<Vec<&str>>().join(", ")
}

impl Role {
    /// Its name in `--role`, from which it is also parsed. Empty if it cannot be given.
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|it| it.1 == self).map_or("", |it| it.0)
    }

    /// Whether the column might have changed the answer, but was not used.
    pub fn is_unused(self) -> bool {
        matches!(self, Role::Ignored | Role::Unknown)
    }

    /// Whether it says when a flight is, which counts only in a timetable.
    pub fn is_of_time(self) -> bool {
        use Role::*;
        self.is_recurring()
            || matches!(self, Departure | Arrival | Year | Month | Day | Duration | DaysAhead)
    }

    pub(crate) fn is_recurring(self) -> bool {
        matches!(self, Role::Weekdays | Role::RunsOn(_) | Role::FirstDay | Role::LastDay)
    }
}
