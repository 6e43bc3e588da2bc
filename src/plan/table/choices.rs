//! The values that [`Options`](super::Options) holds, grouped by the step that uses them.
//!
//! [`Choices`] come from the user. [`Needs`] are worked out by a [`Request`](crate::plan::Request).

use std::num::NonZero;
use std::ops::RangeInclusive;
use std::str::FromStr;

use jiff::civil::Date;

use super::bytes::Encoding;
use super::cell::{DateOrder, DecimalMark};
use super::role::Role;
use super::rows::{Delimiter, Row};

/// The user's choices of how to read a table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Choices {
    pub(crate) file: FileChoices,
    pub(crate) columns: ColumnChoices,
    pub(crate) cells: CellChoices,
    /// Whether each row is a round-trip fare.
    pub(crate) has_round_trips: bool,
    /// Whether each row may also be flown from its destination to its origin.
    pub(crate) is_both_ways: bool,
    /// The greatest number of threads that may read the table.
    pub(crate) thread_limit: Option<NonZero<usize>>,
}

/// The choices that say how to get rows from a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct FileChoices {
    pub(crate) encoding: Option<Encoding>,
    /// The name of a workbook's sheet, or its number from 1.
    pub(crate) sheet: Option<String>,
}

/// The choices that name columns, each by its header or by its number from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ColumnChoices {
    /// The origin, destination and fare columns, if they were named together.
    pub(crate) places_and_fare: Option<Columns>,
    pub(crate) when: Option<When>,
    pub(crate) roles: Vec<GivenRole>,
    pub(crate) ignored: Vec<String>,
    pub(crate) filters: Vec<GivenFilter>,
}

/// The choices that say what the cells mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CellChoices {
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) date_order: Option<DateOrder>,
    /// Whether a fare of zero is a real fare. Otherwise it means that the row has no fare.
    pub(crate) zero_is_free: bool,
}

/// A role that the user gave to a column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct GivenRole {
    pub(crate) column: String,
    pub(crate) role: Role,
}

/// A value that the user wants rows to have in a column, or not to have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct GivenFilter {
    pub(crate) column: String,
    pub(crate) value: String,
    pub(crate) action: FilterAction,
}

/// The action that a filter takes on the rows that have its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FilterAction {
    Keep,
    LeaveOut,
}

/// The facts that a [`Request`](crate::plan::Request) works out from its travellers and rules, and
/// passes to the reader of fares.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Needs {
    /// The names of the travellers' homes. A column that has them probably holds places.
    pub(crate) homes: Vec<String>,
    /// The days on which a flight may leave, if the table is read as a timetable.
    pub(crate) days: Option<Vec<RangeInclusive<Date>>>,
    /// The days on which everyone may arrive.
    pub(crate) arrival: Option<RangeInclusive<Date>>,
    /// Whether rows with different numbers of stops are different flights.
    pub(crate) counts_stops: bool,
    /// The places in which no row may stop.
    pub(crate) avoided: Vec<String>,
}

impl ColumnChoices {
    /// Returns the origin, destination and fare columns, if the user named all three. A column that
    /// was given one of those roles replaces the one in `places_and_fare`.
    pub(crate) fn given_columns(&self) -> Option<Columns> {
        let listed: Option<&Columns> = self.places_and_fare.as_ref();
        let origin = listed.map(|columns| columns.origin.clone());
        let destination = listed.map(|columns| columns.destination.clone());
        let fare = listed.map(|columns| columns.fare.clone());
        Some(Columns {
            origin: self.names_with_role(Role::Origin).or(origin)?,
            destination: self.names_with_role(Role::Destination).or(destination)?,
            fare: self.names_with_role(Role::Fare).or(fare)?,
        })
    }

    /// Returns the names of the columns that were given `role`, joined by `+`, if there are any.
    fn names_with_role(&self, role: Role) -> Option<String> {
        let with_role = self.roles.iter().filter(|given| given.role == role);
        let names: Vec<&str> = with_role.map(|given| given.column.as_str()).collect();
        if names.is_empty() { None } else { Some(names.join("+")) }
    }
}

/// The origin, destination and fare columns of a table, for
/// [`Options::with_columns`](super::Options::with_columns).
///
/// The columns are parsed from `FROM,TO,FARE`, where each is a header or a number from 1. A header
/// that has a comma goes in quotes. The fare may be several columns joined by `+`, and the lowest
/// price among them then counts.
///
/// ```
/// use kticket::plan::table::{Columns, Options};
///
/// let columns: Columns = "Start,End,5+6".parse()?;
/// let options = Options::default().with_columns(columns);
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns {
    pub(crate) origin: String,
    pub(crate) destination: String,
    /// One column, or several joined by `+`.
    pub(crate) fare: String,
}

impl FromStr for Columns {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const EXPECTED: &str = "expected three columns, FROM,TO,FARE, by header or by number";
        let Ok(names) = <[String; 3]>::try_from(split_at_commas(text)) else {
            return Err(EXPECTED.into());
        };
        if names.iter().any(|name| name.parse() == Ok(0_usize)) {
            return Err("columns are numbered from 1".into());
        }
        if names.iter().any(String::is_empty) {
            return Err(EXPECTED.into());
        }
        let [origin, destination, fare] = names;
        Ok(Columns { origin, destination, fare })
    }
}

impl Columns {
    /// Returns the indices of the origin, the destination and each fare, counted from 0, if all are
    /// given by number.
    pub(crate) fn indices(&self) -> Option<Vec<usize>> {
        let places = [self.origin.as_str(), self.destination.as_str()];
        let fares = self.fare.split('+').filter(|name| !name.is_empty());
        let mut indices: Vec<usize> = Vec::new();
        for name in places.into_iter().chain(fares) {
            let number: usize = name.trim().parse().ok()?;
            indices.push(number.checked_sub(1)?);
        }
        Some(indices)
    }
}

/// The columns that say when a flight departs and, optionally, when it arrives, for
/// [`Options::with_when`](super::Options::with_when).
///
/// The columns are parsed from `DEPARTS` or `DEPARTS,ARRIVES`. Each part is a header or a number
/// from 1. If the date and the time are in separate columns, the part is `DATE+TIME`, as in
/// `Day+Leaves,Lands`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct When {
    pub(crate) departs: String,
    pub(crate) arrives: Option<String>,
}

impl FromStr for When {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const EXPECTED: &str = "expected DEPARTS or DEPARTS,ARRIVES, each a column or DATE+TIME";
        let names: Vec<String> = split_at_commas(text);
        if names.iter().any(String::is_empty) {
            return Err(EXPECTED.into());
        }
        match names.as_slice() {
            [departs] => Ok(When { departs: departs.clone(), arrives: None }),
            [departs, arrives] => {
                Ok(When { departs: departs.clone(), arrives: Some(arrives.clone()) })
            }
            _ => Err(EXPECTED.into()),
        }
    }
}

/// Splits `text` as one row of CSV, so that a name in quotes may have a comma.
fn split_at_commas(text: &str) -> Vec<String> {
    match Row::split_all(text, Delimiter::Byte(b',')).next() {
        Some(row) => row.cells().map(String::from).collect(),
        None => Vec::new(),
    }
}
