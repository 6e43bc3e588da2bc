//! The largest problems that kticket accepts.

/// The most countries in a [`Network`](crate::Network).
pub const MAX_COUNTRIES: u32 = 100_000_000;

/// The most flights in a [`Network`](crate::Network).
pub const MAX_FLIGHTS: u32 = 100_000_000;

/// The highest fare of one flight.
pub const MAX_FARE: u32 = 1_000_000_000;

/// The most free flights on one ticket.
pub const MAX_FREE_FLIGHTS: u32 = 1000;

/// The most memory that one traveller's labels may take: 8 GiB.
///
/// Labels take about `16 * (k + 1)` bytes for each country that has a flight.
/// A job that needs more is refused before any search starts.
pub const MAX_LABEL_BYTES: u64 = 8 << 30;

/// The longest fare table, as UTF-8: 256 MiB.
pub const MAX_TABLE_BYTES: u64 = 256 << 20;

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
