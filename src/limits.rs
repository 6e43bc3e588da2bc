//! The largest problems that kticket accepts.

/// The most countries in a [`Network`](crate::Network).
pub const MAX_COUNTRIES: u32 = 100_000_000;

/// The most flights in a [`Network`](crate::Network).
pub const MAX_FLIGHTS: u32 = 100_000_000;

/// The highest fare of one flight.
pub const MAX_FARE: u32 = 1_000_000_000;

/// The most free flights on one ticket.
pub const MAX_FREE_FLIGHTS: u32 = 1000;

/// The most memory that a solver's labels, which are its tables of costs, may take: 8 GiB.
///
/// The labels of a traveller with k free flights take about `16 * (k + 1)` bytes for each country
/// that has a flight. A problem that needs more is refused before any search starts.
pub const MAX_LABEL_BYTES: u64 = 8 << 30;

/// The longest fare table that [`read`](crate::plan::table::read) accepts: 256 MiB of UTF-8.
///
/// [`read_cheapest`](crate::plan::table::read_cheapest) does not keep every row, so it accepts a
/// table of any length.
pub const MAX_TABLE_BYTES: u64 = 256 << 20;

/// The longest row of a fare table, as UTF-8: 256 MiB. It equals [`MAX_TABLE_BYTES`], so that
/// `read_cheapest` accepts every table that `read` does.
pub const MAX_ROW_BYTES: u64 = MAX_TABLE_BYTES;

/// The most places in a fare table.
pub const MAX_PLACES: u32 = 50_000_000;

/// The most fares that are kept from a table.
///
/// One fare is kept for each pair of places. With dates, one is kept for each pair of places and
/// each time of departure on the days that were asked for.
pub const MAX_PAIRS: u32 = 50_000_000;

/// The largest workbook, packed or unpacked, and the most text in one of its sheets: 256 MiB.
pub const MAX_WORKBOOK_BYTES: u64 = 256 << 20;

/// The most people that one traveller of a [`Party`](crate::plan::Party) may stand for.
pub const MAX_HEAD_COUNT: u32 = 1_000_000;

/// The most rows in a [list](crate::plan::table::lists) of travellers or of hotel costs.
pub const MAX_LIST_ROWS: u32 = 100_000;

/// The most days of arrival, nights, or days of travel in a [`Stay`](crate::plan::timetable::Stay).
pub const MAX_DAYS: u32 = 1000;

/// The most days of travel when [extra nights have a
/// cost](crate::plan::timetable::Stay::with_extra_night_costs). The work grows with the square of
/// the number of days.
pub const MAX_PAID_TRAVEL_DAYS: u32 = 14;

/// The narrower limits of the programming contest whose input
/// [`format::contest`](crate::format::contest) reads. The contest also requires two different
/// homes, and allows no flight from a country to itself.
pub mod contest {
    use std::ops::RangeInclusive;

    /// The number of countries, n.
    pub const COUNTRIES: RangeInclusive<u32> = 3..=10_000;

    /// The number of flights, m.
    pub const FLIGHTS: RangeInclusive<u32> = 3..=10_000;

    /// The number of free flights, k.
    pub const FREE_FLIGHTS: RangeInclusive<u32> = 0..=10;

    /// The cost of a flight, w.
    pub const FARE: RangeInclusive<u32> = 1..=1000;
}
