//! The public builder of all that a table does not say for itself.

use std::num::NonZero;
use std::ops::RangeInclusive;

use jiff::civil::Date;

use super::bytes::Encoding;
use super::cell::{DateOrder, DecimalMark};
use super::choices::{Choices, Columns, FilterAction, GivenFilter, GivenRole, Needs, When};
use super::role::Role;

/// What a table does not say for itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(super) choices: Choices,
    pub(super) needs: Needs,
    /// Whether a request has found that a list's first row is its header, although the roles are
    /// given by number.
    pub(super) first_row_is_header: bool,
}

impl Options {
    /// Reads a long text on up to `threads` threads, the caller's included. By default it takes
    /// two. The table and any error are the same on any number.
    pub fn with_thread_limit(mut self, threads: impl Into<Option<NonZero<usize>>>) -> Self {
        self.choices.thread_limit = threads.into();
        self
    }

    /// Reads these columns. By default they are found from their headers and their cells.
    pub fn with_columns(mut self, columns: impl Into<Option<Columns>>) -> Self {
        self.choices.columns.places_and_fare = columns.into();
        self
    }

    /// Reads fares with this decimal mark. By default it is the one that fits every fare.
    pub fn with_decimal_mark(mut self, decimal_mark: impl Into<Option<DecimalMark>>) -> Self {
        self.choices.cells.decimal_mark = decimal_mark.into();
        self
    }

    /// Says whether a fare of zero is a free flight. By default it means that there is no fare.
    pub fn with_zero_is_free(mut self, zero_is_free: bool) -> Self {
        self.choices.cells.zero_is_free = zero_is_free;
        self
    }

    /// Names some places that the table may have, as evidence of which columns hold places.
    pub fn with_homes(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.needs.homes = names.into_iter().map(Into::into).collect();
        self
    }

    /// Reads this sheet of a workbook, by name or by number from 1. By default it is the first that
    /// holds fares.
    pub fn with_sheet(mut self, sheet: impl Into<Option<String>>) -> Self {
        self.choices.file.sheet = sheet.into();
        self
    }

    /// Keeps only the rows that have `value` in `column`, in any letter case. Several values for
    /// one column are alternatives.
    pub fn with_filter(mut self, column: impl Into<String>, value: impl Into<String>) -> Self {
        let filter =
            GivenFilter { column: column.into(), value: value.into(), action: FilterAction::Keep };
        self.choices.columns.filters.push(filter);
        self
    }

    /// Leaves out the rows that have `value` in `column`, in any letter case.
    pub fn with_filter_out(mut self, column: impl Into<String>, value: impl Into<String>) -> Self {
        let filter = GivenFilter {
            column: column.into(),
            value: value.into(),
            action: FilterAction::LeaveOut,
        };
        self.choices.columns.filters.push(filter);
        self
    }

    /// Gives `role` to `column`, by header or by number from 1, in place of any column that would
    /// otherwise have it.
    pub fn with_role(mut self, column: impl Into<String>, role: Role) -> Self {
        self.choices.columns.roles.push(GivenRole { column: column.into(), role });
        self
    }

    /// Decodes text from `encoding`, unless it has a byte-order mark. By default it is UTF-8 or
    /// UTF-16, or else Windows-1252.
    pub fn with_encoding(mut self, encoding: impl Into<Option<Encoding>>) -> Self {
        self.choices.file.encoding = encoding.into();
        self
    }

    /// Reads the table as a [timetable](super::FareTable::timetable), and keeps only the flights
    /// that leave on one of `days`.
    pub fn with_days(mut self, days: impl IntoIterator<Item = RangeInclusive<Date>>) -> Self {
        self.needs.days = Some(days.into_iter().collect());
        self
    }

    /// Says on which days everyone is to arrive. A timetable then also keeps the flights that land
    /// on one of them, whenever they leave, and a date without a year takes the nearest.
    pub fn with_arrival(mut self, days: RangeInclusive<Date>) -> Self {
        self.needs.arrival = Some(days);
        self
    }

    /// Dismisses `column`, by header or by number from 1, whatever it seems to hold.
    pub fn with_ignored(mut self, column: impl Into<String>) -> Self {
        self.choices.columns.ignored.push(column.into());
        self
    }

    /// Leaves out the rows whose stops or route name `place`, and [notes](super::Note::Avoided)
    /// them.
    pub fn with_avoided(mut self, place: impl Into<String>) -> Self {
        self.needs.avoided.push(place.into());
        self
    }

    /// Says whether rows with different numbers of stops are different flights, as they must be for
    /// a [`Ranking`](crate::plan::Ranking) to count those stops toward a limit.
    pub fn with_stops_counted(mut self, counts_stops: bool) -> Self {
        self.needs.counts_stops = counts_stops;
        self
    }

    /// Says whether each row is a round-trip fare, from its origin and back, for a
    /// [`Ranking`](crate::plan::Ranking). By default a row with a return date is refused.
    pub fn with_round_trips(mut self, has_round_trips: bool) -> Self {
        self.choices.has_round_trips = has_round_trips;
        self
    }

    /// Says whether a [`Ranking`](crate::plan::Ranking) may also use each row from its other end.
    /// In a timetable, only round trips can be.
    pub fn with_both_ways(mut self, is_both_ways: bool) -> Self {
        self.choices.is_both_ways = is_both_ways;
        self
    }

    /// Reads dates and times from these columns. By default they are found as the others are.
    pub fn with_when(mut self, when: impl Into<Option<When>>) -> Self {
        self.choices.columns.when = when.into();
        self
    }

    /// Reads `04/05/2027` in this order. By default it is the one that fits every date.
    pub fn with_date_order(mut self, date_order: impl Into<Option<DateOrder>>) -> Self {
        self.choices.cells.date_order = date_order.into();
        self
    }

    /// Sets what a request needs from the table. Places that were already avoided stay avoided.
    pub(crate) fn with_needs(mut self, needs: Needs) -> Self {
        let mut avoided: Vec<String> = self.needs.avoided;
        avoided.extend(needs.avoided);
        self.needs = Needs { avoided, ..needs };
        self
    }

    /// Returns the same options without any filter.
    pub(super) fn without_filters(mut self) -> Self {
        self.choices.columns.filters.clear();
        self
    }

    /// Reads a list's first row as its header, although the roles are given by number.
    pub(crate) fn with_first_row_as_header(mut self) -> Self {
        self.first_row_is_header = true;
        self
    }

    pub(crate) fn is_both_ways(&self) -> bool {
        self.choices.is_both_ways
    }

    pub(crate) fn has_round_trips(&self) -> bool {
        self.choices.has_round_trips
    }

    /// Returns whether the user gave any column a role.
    pub(crate) fn has_roles(&self) -> bool {
        !self.choices.columns.roles.is_empty()
    }
}
