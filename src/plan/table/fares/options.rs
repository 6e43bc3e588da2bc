//! The options that bear on which fares are collected.

use std::num::NonZero;
use std::ops::RangeInclusive;

use jiff::civil::Date;

use crate::plan::table::choices::{CellChoices, GivenFilter};

/// Which of the rows for one flight are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    All,
    /// Only the first of the cheapest rows is kept.
    Cheapest,
}

/// All that collecting a file's fares may depend on, apart from its rows and its layout.
pub(crate) struct FareOptions<'a> {
    pub(crate) keep: Keep,
    pub(crate) cells: CellChoices,
    pub(crate) filters: &'a [GivenFilter],
    /// Whether the user gave the origin, destination and fare columns by number.
    pub(crate) columns_are_numbered: bool,
    pub(crate) has_round_trips: bool,
    /// The days on which a flight of a timetable may leave.
    pub(crate) days: &'a [RangeInclusive<Date>],
    /// The days on which everyone may arrive.
    pub(crate) arrival: Option<&'a RangeInclusive<Date>>,
    /// Whether rows with different numbers of stops are different flights.
    pub(crate) counts_stops: bool,
    /// The places in which no row may stop.
    pub(crate) avoided: &'a [String],
    pub(crate) thread_limit: Option<NonZero<usize>>,
}
