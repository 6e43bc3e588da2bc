//! The shapes of network that the generator can draw.

use std::fmt;

/// The shape of a generated network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// Flights between random pairs.
    Uniform,
    /// One cycle through every country, with the homes opposite.
    Ring,
    /// A ring with short chords either way.
    Chords,
    /// A square grid, with flights both ways.
    Grid,
    /// Spokes joined both ways to a few hubs.
    Hubs,
    /// Flights between nearly all pairs.
    Dense,
    /// A grid with only the two lowest costs, so that many routes and places tie.
    Ties,
    /// Two halves with flights between them one way only, and a home in each.
    NoMeeting,
    /// One long chain with flights both ways, and a home at each end.
    Line,
    /// A cheap ring with dear shortcuts, so that each cost is lowered again and again.
    AntiBellmanFord,
    /// Ever cheaper ways into one large region, each found later than the last. It makes the
    /// fast solver scan that region again and again.
    AntiOrder,
    /// Every country joined both ways to one centre, which fills the heap at once.
    Star,
    /// A cheap ring with a few of the dearest flights. With costs near 10^9, the fast solver finds
    /// only near the end of a search that its lanes are too narrow.
    LateOverflow,
    /// Ever cheaper ways into a hub with most of the flights, in every layer. A search that scans
    /// stale heap entries, or in no order of cost, scans the hub again for each.
    StaleHub,
    /// The same, with a cheap dead end at each step, which also misleads a queue that puts the
    /// smallest label first.
    Decoys,
}

impl Shape {
    /// Every shape.
    pub const ALL: &[Shape] = &[
        Shape::Uniform,
        Shape::Ring,
        Shape::Chords,
        Shape::Grid,
        Shape::Hubs,
        Shape::Dense,
        Shape::Ties,
        Shape::NoMeeting,
        Shape::Line,
        Shape::AntiBellmanFord,
        Shape::AntiOrder,
        Shape::Star,
        Shape::LateOverflow,
        Shape::StaleHub,
        Shape::Decoys,
    ];

    /// The shapes that a seed chooses from. It can never change, as seeds would.
    pub(super) const MIX: &[Shape] = Shape::ALL.split_at(13).0;

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Shape::Uniform => "uniform",
            Shape::Ring => "ring",
            Shape::Chords => "chords",
            Shape::Grid => "grid",
            Shape::Hubs => "hubs",
            Shape::Dense => "dense",
            Shape::Ties => "ties",
            Shape::NoMeeting => "no-meeting",
            Shape::Line => "line",
            Shape::AntiBellmanFord => "anti-bellman-ford",
            Shape::AntiOrder => "anti-order",
            Shape::Star => "star",
            Shape::LateOverflow => "late-overflow",
            Shape::StaleHub => "stale-hub",
            Shape::Decoys => "decoys",
        }
    }

    /// The searches that a large network of this shape makes slow, in words, if it is made to.
    pub fn defeats(self) -> Option<&'static str> {
        Some(match self {
            Shape::Ring | Shape::Line | Shape::LateOverflow => {
                "Bellman-Ford in passes, and a search for the cheapest country without a heap"
            }
            Shape::AntiBellmanFord => "Bellman-Ford with a queue (SPFA)",
            Shape::AntiOrder => "a search that is not in order of cost",
            Shape::StaleHub => {
                "Dijkstra without the check for stale entries or with its heap in the wrong order, \
                 and Bellman-Ford with a queue (SPFA)"
            }
            Shape::Decoys => {
                "Bellman-Ford with a queue (SPFA), even with the smallest label first, and Dijkstra \
                 without the check for stale entries or with its heap in the wrong order"
            }
            _ => return None,
        })
    }

    /// The usual number of flights for each country, unless that grows with the network.
    fn degree(self) -> Option<u32> {
        match self {
            Shape::Ring | Shape::LateOverflow => Some(1),
            Shape::Star | Shape::StaleHub | Shape::Decoys => Some(2),
            Shape::Chords | Shape::Line | Shape::AntiBellmanFord | Shape::AntiOrder => Some(2),
            Shape::Uniform | Shape::Hubs | Shape::NoMeeting => Some(3),
            Shape::Grid | Shape::Ties => Some(4),
            Shape::Dense => None,
        }
    }

    /// The usual number of flights for so many countries.
    pub(super) fn flights_for(self, countries: u32) -> u32 {
        countries.saturating_mul(self.degree().unwrap_or(countries - 1))
    }

    /// The usual number of countries for so many flights.
    pub(super) fn countries_for(self, flights: u32) -> u32 {
        self.degree().map_or(flights.isqrt() + 1, |degree| flights / degree)
    }

    /// The most countries that so many flights can give this shape.
    pub(super) fn most_countries_for(self, flights: u32) -> u32 {
        match self {
            Shape::Uniform => 2 * flights,
            Shape::Chords | Shape::AntiBellmanFord => flights - flights / 4,
            Shape::Hubs => flights / 2,
            _ => self.countries_for(flights),
        }
    }

    /// Roughly how many flights the shortest trip to a meeting has.
    pub(super) fn flights_per_trip(self, countries: u32) -> u32 {
        match self {
            Shape::Hubs | Shape::Dense | Shape::Star => 2,
            Shape::Uniform | Shape::NoMeeting | Shape::AntiOrder => countries.ilog2(),
            Shape::StaleHub | Shape::Decoys => countries.ilog2(),
            Shape::Grid | Shape::Ties | Shape::Chords => countries.isqrt(),
            Shape::Ring | Shape::Line | Shape::AntiBellmanFord | Shape::LateOverflow => countries,
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}
