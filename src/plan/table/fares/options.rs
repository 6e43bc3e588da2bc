//! Defines the options that decide which fares are collected.

use std::num::NonZero;
use std::ops::RangeInclusive;

use jiff::civil::Date;

use crate::plan::table::choices::{CellChoices, GivenFilter};

/// The rule for keeping rows when several are for the same flight.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    /// Every row is kept, as a flight of its own.
    All,
    /// Only the first of the cheapest rows is kept. In a price history, the newest price comes
    /// before the cheapest.
    Cheapest,
}

/// All that collecting a file's fares may depend on, apart from its rows and its layout.
pub(crate) struct FareOptions<'a> {
    pub(crate) keep: Keep,
    /// The user's choices about how to read a cell, such as its decimal mark.
    pub(crate) cells: CellChoices,
    /// The conditions that a row must meet to be read.
    pub(crate) filters: &'a [GivenFilter],
    /// Whether the user gave the origin, destination and fare columns by number.
    pub(crate) columns_are_numbered: bool,
    /// Whether the rows are to be read as round-trip fares, and not as one-way fares.
    pub(crate) has_round_trips: bool,
    /// The days on which a flight of a timetable may leave.
    pub(crate) days: &'a [RangeInclusive<Date>],
    /// The days on which everyone may arrive at the meeting.
    pub(crate) arrival: Option<&'a RangeInclusive<Date>>,
    /// Whether rows with different numbers of stops are different flights.
    pub(crate) counts_stops: bool,
    /// The places at which no row may stop.
    pub(crate) avoided: &'a [String],
    /// The largest number of threads that may split the text into rows.
    pub(crate) thread_limit: Option<NonZero<usize>>,
}
