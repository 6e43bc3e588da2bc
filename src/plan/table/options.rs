//! The builder with which a caller says how to read a table.

use std::num::NonZero;
use std::ops::RangeInclusive;

use jiff::civil::Date;

use super::bytes::Encoding;
use super::cell::{DateOrder, DecimalMark};
use super::choices::{Choices, Columns, FilterAction, GivenFilter, GivenRole, Needs, When};
use super::role::Role;

/// The options for reading a table.
///
/// By default, the reader works out all that it can from the table itself. Options correct its
/// assumptions, settle what is ambiguous, and choose which rows to keep. A column is always named
/// by its header, or by its number from 1. Passing `None` to a method restores its default.
///
/// ```
/// use kticket::plan::table::{self, Options};
///
/// let text = "from,to,fare,cabin\nA,B,90,economy\nA,B,400,business\n";
/// let options = Options::default().with_filter("cabin", "economy");
/// let table = table::read(text.as_bytes(), &options)?;
/// assert_eq!(table.network().flights().len(), 1);
/// # Ok::<(), table::TableError>(())
/// ```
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
    /// Reads a long text on up to `threads` threads, including the caller's. The default is two.
    /// The table, or the error, is the same for any number of threads.
    pub fn with_thread_limit(mut self, threads: impl Into<Option<NonZero<usize>>>) -> Self {
        self.choices.thread_limit = threads.into();
        self
    }

    /// Reads the origin, the destination and the fare from these columns. By default, the reader
    /// finds them from their headers and their cells.
    pub fn with_columns(mut self, columns: impl Into<Option<Columns>>) -> Self {
        self.choices.columns.places_and_fare = columns.into();
        self
    }

    /// Reads fares with this decimal mark. By default, the reader uses the mark that fits every
    /// fare.
    pub fn with_decimal_mark(mut self, decimal_mark: impl Into<Option<DecimalMark>>) -> Self {
        self.choices.cells.decimal_mark = decimal_mark.into();
        self
    }

    /// Sets whether a fare of zero is a real fare. By default, zero means that the row has no fare,
    /// and the row is [skipped](super::Skipped).
    pub fn with_zero_is_free(mut self, zero_is_free: bool) -> Self {
        self.choices.cells.zero_is_free = zero_is_free;
        self
    }

    /// Names some places that the table may have, such as the travellers' homes. They help the
    /// reader to find the columns of places when the headers do not say.
    pub fn with_homes(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.needs.homes = names.into_iter().map(Into::into).collect();
        self
    }

    /// Reads this sheet of a workbook, by name or by number from 1. By default, the reader takes
    /// the first visible sheet that holds fares.
    pub fn with_sheet(mut self, sheet: impl Into<Option<String>>) -> Self {
        self.choices.file.sheet = sheet.into();
        self
    }

    /// Keeps only the rows that have `value` in `column`, in any letter case.
    ///
    /// If several values are given for one column, a row may have any of them. If several columns
    /// are filtered, a row must match in all of them.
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

    /// Gives `role` to `column`, in place of any column that the reader would have chosen for it.
    pub fn with_role(mut self, column: impl Into<String>, role: Role) -> Self {
        self.choices.columns.roles.push(GivenRole { column: column.into(), role });
        self
    }

    /// Decodes text from `encoding`, unless the text has a byte-order mark. By default, text is
    /// read as UTF-8 or UTF-16, or else as Windows-1252.
    pub fn with_encoding(mut self, encoding: impl Into<Option<Encoding>>) -> Self {
        self.choices.file.encoding = encoding.into();
        self
    }

    /// Reads the table as a [timetable](super::FareTable::timetable), and keeps only the flights
    /// that leave on one of `days`. By default, dates and times of travel are ignored.
    pub fn with_days(mut self, days: impl IntoIterator<Item = RangeInclusive<Date>>) -> Self {
        self.needs.days = Some(days.into_iter().collect());
        self
    }

    /// Sets the days on which everyone is to arrive.
    ///
    /// A timetable then also keeps the flights that land on one of these days, whenever they leave.
    /// A date without a year is given the year that puts it nearest to these days.
    pub fn with_arrival(mut self, days: RangeInclusive<Date>) -> Self {
        self.needs.arrival = Some(days);
        self
    }

    /// Leaves `column` unused, whatever it seems to hold. Its role becomes [`Role::Ignored`].
    pub fn with_ignored(mut self, column: impl Into<String>) -> Self {
        self.choices.columns.ignored.push(column.into());
        self
    }

    /// Leaves out the rows whose stops or route name `place`, and reports them in a
    /// [`Note::Avoided`](super::Note::Avoided).
    ///
    /// To leave out the flights from or to a place, use
    /// [`FareTable::avoiding`](super::FareTable::avoiding).
    pub fn with_avoided(mut self, place: impl Into<String>) -> Self {
        self.needs.avoided.push(place.into());
        self
    }

    /// Sets whether rows with different numbers of stops are different flights. By default, they
    /// are not.
    ///
    /// A [`Ranking`](crate::plan::Ranking) needs this to count a row's stops towards a limit.
    pub fn with_stops_counted(mut self, counts_stops: bool) -> Self {
        self.needs.counts_stops = counts_stops;
        self
    }

    /// Sets whether a [`Ranking`](crate::plan::Ranking) takes each row for a round-trip fare, from
    /// its origin and back. By default, fares are for one way, and a row with a return date is
    /// refused.
    pub fn with_round_trips(mut self, has_round_trips: bool) -> Self {
        self.choices.has_round_trips = has_round_trips;
        self
    }

    /// Sets whether a [`Ranking`](crate::plan::Ranking) may also fly each row from its destination
    /// to its origin. By default, it may not. In a timetable, only round trips can be reversed.
    pub fn with_both_ways(mut self, is_both_ways: bool) -> Self {
        self.choices.is_both_ways = is_both_ways;
        self
    }

    /// Reads dates and times from these columns. By default, the reader finds them from their
    /// headers and their cells.
    pub fn with_when(mut self, when: impl Into<Option<When>>) -> Self {
        self.choices.columns.when = when.into();
        self
    }

    /// Reads the day and the month of a date such as `04/05/2027` in this order. By default, the
    /// reader uses the order that fits every date.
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
