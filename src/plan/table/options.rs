//! What a table does not say for itself.

use std::num::NonZero;
use std::ops::RangeInclusive;
use std::str::FromStr;

use jiff::civil::Date;

use super::bytes::Encoding;
use super::cell::{DateOrder, DecimalMark};
use super::role::{Role, TableKind};
use super::rows::{Delimiter, Row};

/// What a table does not say for itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) kind: TableKind,
    pub(crate) columns: Option<Columns>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) zero_is_free: bool,
    pub(crate) homes: Vec<String>,
    pub(crate) sheet: Option<String>,
    /// Each a column, a value, and whether the rows that have it are kept or left out.
    pub(crate) filters: Vec<(String, String, bool)>,
    pub(crate) roles: Vec<(String, Role)>,
    pub(crate) encoding: Option<Encoding>,
    /// Whether a list's first row is its header, where its roles are given by number.
    pub(crate) has_header: bool,
    pub(crate) days: Option<Vec<RangeInclusive<Date>>>,
    pub(crate) when: Option<When>,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) arrival: Option<RangeInclusive<Date>>,
    pub(crate) ignored: Vec<String>,
    pub(crate) avoided: Vec<String>,
    pub(crate) counts_stops: bool,
    pub(crate) has_round_trips: bool,
    pub(crate) is_both_ways: bool,
    pub(crate) threads: Option<NonZero<usize>>,
    pub(crate) is_one_of_many: bool,
}

impl Options {
    /// Reads a long text on up to `threads` threads, the caller's included. By default it takes
    /// two. The table and any error are the same on any number.
    pub fn with_thread_limit(self, threads: impl Into<Option<NonZero<usize>>>) -> Self {
        Options { threads: threads.into(), ..self }
    }

    /// Reads these columns. By default they are found from their headers and their cells.
    pub fn with_columns(self, columns: impl Into<Option<Columns>>) -> Self {
        Options { columns: columns.into(), ..self }
    }

    /// Reads fares with this decimal mark. By default it is the one that fits every fare.
    pub fn with_decimal_mark(self, decimal_mark: impl Into<Option<DecimalMark>>) -> Self {
        Options { decimal_mark: decimal_mark.into(), ..self }
    }

    /// Says whether a fare of zero is a free flight. By default it means that there is no fare.
    pub fn with_zero_is_free(self, zero_is_free: bool) -> Self {
        Options { zero_is_free, ..self }
    }

    /// Names some places that the table may have, as evidence of which columns hold places.
    pub fn with_homes(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Options { homes: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Reads this sheet of a workbook, by name or by number from 1. By default it is the first that
    /// holds fares.
    pub fn with_sheet(self, sheet: impl Into<Option<String>>) -> Self {
        Options { sheet: sheet.into(), ..self }
    }

    /// Keeps only the rows that have `value` in `column`, in any letter case. Several values for one
    /// column are alternatives.
    pub fn with_filter(mut self, column: impl Into<String>, value: impl Into<String>) -> Self {
        self.filters.push((column.into(), value.into(), true));
        self
    }

    /// Leaves out the rows that have `value` in `column`, in any letter case.
    pub fn with_filter_out(mut self, column: impl Into<String>, value: impl Into<String>) -> Self {
        self.filters.push((column.into(), value.into(), false));
        self
    }

    /// Gives `role` to `column`, by header or by number from 1, in place of any column that would
    /// otherwise have it.
    pub fn with_role(mut self, column: impl Into<String>, role: Role) -> Self {
        self.roles.push((column.into(), role));
        self
    }

    /// Decodes text from `encoding`, unless it has a byte-order mark. By default it is UTF-8 or
    /// UTF-16, or else Windows-1252.
    pub fn with_encoding(self, encoding: impl Into<Option<Encoding>>) -> Self {
        Options { encoding: encoding.into(), ..self }
    }

    /// The columns that were given, with any roles of the places and the fare in place of theirs.
    pub(crate) fn needed_columns(&self) -> Option<Columns> {
        let name = |nth: usize| {
            let given = self.roles.iter().filter(|it| it.1 == TableKind::Fares.needed()[nth]);
            let given = given.map(|it| it.0.clone()).reduce(|all, next| all + "+" + &next);
            given.or(self.columns.as_ref().map(|it| it.0[nth].clone()))
        };
        Some(Columns([name(0)?, name(1)?, name(2)?]))
    }

    /// Reads the table as a [timetable](super::FareTable::timetable), and keeps only the flights
    /// that leave on one of `days`.
    pub fn with_days(self, days: impl IntoIterator<Item = RangeInclusive<Date>>) -> Self {
        Options { days: Some(days.into_iter().collect()), ..self }
    }

    /// Says on which days everyone is to arrive. A timetable then also keeps the flights that land
    /// on one of them, whenever they leave, and a date without a year takes the nearest.
    pub fn with_arrival(self, days: RangeInclusive<Date>) -> Self {
        Options { arrival: Some(days), ..self }
    }

    /// Dismisses `column`, by header or by number from 1, whatever it seems to hold.
    pub fn with_ignored(mut self, column: impl Into<String>) -> Self {
        self.ignored.push(column.into());
        self
    }

    /// Leaves out the rows whose stops or route name `place`, and [notes](super::Note::Avoided) them.
    pub fn with_avoided(mut self, place: impl Into<String>) -> Self {
        self.avoided.push(place.into());
        self
    }

    /// Says whether rows with different numbers of stops are different flights, as they must be for
    /// a [`Ranking`](crate::plan::Ranking) to count those stops toward a limit.
    pub fn with_stops_counted(self, counts_stops: bool) -> Self {
        Options { counts_stops, ..self }
    }

    /// Says whether each row is a whole ticket, from its origin and back, for a
    /// [`Ranking`](crate::plan::Ranking). By default a row with a return date is refused.
    pub fn with_round_trips(self, has_round_trips: bool) -> Self {
        Options { has_round_trips, ..self }
    }

    /// Says whether a [`Ranking`](crate::plan::Ranking) may also use each row from its other end. In
    /// a timetable, only round trips can be.
    pub fn with_both_ways(self, is_both_ways: bool) -> Self {
        Options { is_both_ways, ..self }
    }

    /// Reads dates and times from these columns. By default they are found as the others are.
    pub fn with_when(self, when: impl Into<Option<When>>) -> Self {
        Options { when: when.into(), ..self }
    }

    /// Reads `04/05/2027` in this order. By default it is the one that fits every date.
    pub fn with_date_order(self, date_order: impl Into<Option<DateOrder>>) -> Self {
        Options { date_order: date_order.into(), ..self }
    }

    /// Sets what a request needs from the table. Places that were already avoided stay avoided.
    pub(crate) fn with_needs(mut self, needs: Needs) -> Self {
        self.homes = needs.homes;
        self.days = needs.days;
        self.arrival = needs.arrival;
        self.counts_stops = needs.counts_stops;
        self.avoided.extend(needs.avoided);
        self
    }

    /// Reads a list's first row as its header, although the roles are given by number.
    pub(crate) fn with_first_row_as_header(self) -> Self {
        Options { has_header: true, ..self }
    }

    pub(crate) fn is_both_ways(&self) -> bool {
        self.is_both_ways
    }

    pub(crate) fn has_round_trips(&self) -> bool {
        self.has_round_trips
    }

    /// Returns whether the user gave any column a role.
    pub(crate) fn has_roles(&self) -> bool {
        !self.roles.is_empty()
    }
}

/// What a request works out from its travellers and rules, and needs from a table of fares.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Needs {
    /// Names that the table may have, as evidence of which columns hold places.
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

/// The origin, destination and fare columns, each by header or by number from 1.
///
/// It is parsed from `FROM,TO,FARE`, where a FARE of `A+B` is the least of those columns. A header
/// that has a comma goes in quotes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(pub(crate) [String; 3]);

impl FromStr for Columns {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match <[String; 3]>::try_from(list(text)) {
            Ok(cells) if cells.iter().any(|cell| cell.parse() == Ok(0_usize)) => {
                Err("columns are numbered from 1".into())
            }
            Ok(cells) if cells.iter().all(|cell| !cell.is_empty()) => Ok(Columns(cells)),
            _ => Err("expected three columns, FROM,TO,FARE, by header or by number".into()),
        }
    }
}

impl Columns {
    /// The columns from 0, if all are given by number: the origin, the destination, and each fare.
    pub(crate) fn numbers(&self) -> Option<Vec<usize>> {
        let [from, to, fare] = self.0.each_ref().map(String::as_str);
        let all = [from, to].into_iter().chain(fare.split('+').filter(|it| !it.is_empty()));
        all.map(|column| column.trim().parse::<usize>().ok()?.checked_sub(1)).collect()
    }
}

/// The columns that say when a flight departs and, optionally, when it arrives.
///
/// It is parsed from `DEPARTS[,ARRIVES]`. Each is a header or a number from 1, or two of those
/// joined as `DATE+TIME`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct When(pub(crate) Vec<String>);

impl FromStr for When {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match list(text) {
            sides if (1..=2).contains(&sides.len()) && sides.iter().all(|s| !s.is_empty()) => {
                Ok(When(sides))
            }
            _ => Err("expected DEPARTS or DEPARTS,ARRIVES, each a column or DATE+TIME".into()),
        }
    }
}

fn list(text: &str) -> Vec<String> {
    let row = Row::all(text, Delimiter::Byte(b',')).next();
    row.iter().flat_map(|row| row.cells()).map(String::from).collect()
}
