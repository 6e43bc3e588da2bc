//! Lists the shapes of network that can be generated, with their names and proportions.

use std::fmt;

/// The shape of a generated network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// Flights between random pairs.
    Uniform,
    /// One cycle through every country, with the homes on opposite sides.
    Ring,
    /// A ring with extra flights, in either direction, between countries that are near on it.
    Chords,
    /// A square grid, with flights both ways.
    Grid,
    /// A few hubs, with every other country joined both ways to one of them.
    Hubs,
    /// Flights between nearly all pairs.
    Dense,
    /// A grid with only the two lowest costs, so that many routes and places tie.
    Ties,
    /// Two halves with flights between them one way only, and a home in each.
    NoMeeting,
    /// One long chain with flights both ways, and a home at each end.
    Line,
    /// A cheap ring with expensive shortcuts, so that Bellman-Ford lowers the cost of reaching each
    /// country again and again.
    AntiBellmanFord,
    /// One large region with many ways into it, each cheaper and found later than the last. This
    /// shape makes the fast solver scan the region again and again.
    AntiOrder,
    /// One centre that is joined both ways to every country, so that a search's heap fills at once.
    Star,
    /// A cheap ring with a few flights of the highest cost. With costs near 10^9, the fast solver
    /// finds only near the end of a search that 32-bit costs are too small, and that it needs
    /// 64-bit ones.
    LateOverflow,
    /// A hub that has most of the flights, and ever cheaper ways into it for every number of free
    /// flights. A search scans the hub again for each way if it does not skip stale heap entries,
    /// or does not go in order of cost.
    StaleHub,
    /// A [`Shape::StaleHub`] with a cheap dead end beside each way into the hub. The dead ends also
    /// mislead Bellman-Ford with a queue (SPFA) if it uses the "smallest label first" heuristic.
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

    /// The shapes that a seed chooses from, which are the first 13 of [`Self::ALL`].
    ///
    /// If this list changed, a seed would give a different problem. So add any new shape at the end
    /// of [`Self::ALL`], where no seed chooses it.
    pub(super) const DRAWN_FROM_SEED: &[Shape] = Shape::ALL.split_at(13).0;

    /// Returns the shape's name on the command line.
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

    /// Returns a phrase that names the algorithms which are slow on a large network of this shape.
    /// Returns `None` if the shape is not meant to be slow.
    pub fn defeats(self) -> Option<&'static str> {
        let searches = match self {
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
                "Bellman-Ford with a queue (SPFA), even with the smallest label first, and \
                 Dijkstra without the check for stale entries or with its heap in the wrong order"
            }
            _ => return None,
        };
        Some(searches)
    }

    /// Returns the usual number of flights out of each country, or `None` if every country has a
    /// flight to every other.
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

    /// Returns the usual number of flights in a network of `countries` countries.
    pub(super) fn usual_flights(self, countries: u32) -> u32 {
        let degree = self.degree().unwrap_or(countries - 1);
        countries.saturating_mul(degree)
    }

    /// Returns the usual number of countries in a network of `flights` flights.
    pub(super) fn usual_countries(self, flights: u32) -> u32 {
        match self.degree() {
            Some(degree) => flights / degree,
            None => flights.isqrt() + 1,
        }
    }

    /// Returns the most countries that `flights` flights can cover in this shape.
    pub(super) fn max_countries(self, flights: u32) -> u32 {
        match self {
            Shape::Uniform => 2 * flights,
            Shape::Chords | Shape::AntiBellmanFord => flights - flights / 4,
            Shape::Hubs => flights / 2,
            _ => self.usual_countries(flights),
        }
    }

    /// Returns roughly how many flights the shortest trip to a meeting has.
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
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
