//! The largest problems that kticket accepts.

/// The most countries in a [`Network`](crate::Network).
pub const MAX_COUNTRIES: u32 = 100_000_000;

/// The most flights in a [`Network`](crate::Network).
pub const MAX_FLIGHTS: u32 = 100_000_000;

/// The highest fare of one flight.
pub const MAX_FARE: u32 = 1_000_000_000;

/// The most free flights on one ticket.
pub const MAX_FREE_FLIGHTS: u32 = 1000;

/// The most memory that labels may take: 8 GiB.
///
/// One traveller's take about `16 * (k + 1)` bytes for each country that has a flight.
/// A job that needs more is refused before any search starts.
pub const MAX_LABEL_BYTES: u64 = 8 << 30;

/// The longest fare table of which [every row is kept](crate::plan::table::read), as UTF-8:
/// 256 MiB. One that is [streamed](crate::plan::table::read_cheapest) may have any length.
pub const MAX_TABLE_BYTES: u64 = 256 << 20;

/// The longest row of a fare table, as UTF-8: 256 MiB, so that any table that can be kept whole
/// can also be streamed.
pub const MAX_ROW_BYTES: u64 = MAX_TABLE_BYTES;

/// The most places in a fare table.
pub const MAX_PLACES: u32 = 50_000_000;

/// The most fares kept from a table: one for each pair of places, or with dates, for each pair and
/// time on the days asked for.
pub const MAX_PAIRS: u32 = 50_000_000;

/// The largest workbook, packed or unpacked, and the most text in one of its sheets: 256 MiB.
pub const MAX_WORKBOOK_BYTES: u64 = 256 << 20;

/// The most people that one traveller of a [`Party`](crate::plan::Party) may stand for.
pub const MAX_HEAD_COUNT: u32 = 1_000_000;

/// The most rows in a [list](crate::plan::table::lists) of travellers or of stays.
pub const MAX_LIST_ROWS: u32 = 100_000;

/// The most days of arrival, nights, or days of travel in a [`Stay`](crate::plan::timetable::Stay).
pub const MAX_DAYS: u32 = 1000;

/// The most days of travel where [extra nights cost](crate::plan::timetable::Stay::with_extra_night_costs)
/// something. The work grows with their square.
pub const MAX_PAID_TRAVEL_DAYS: u32 = 14;

/// The contest's own, narrower limits. It also wants different homes, and no flight from a
/// country to itself.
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
