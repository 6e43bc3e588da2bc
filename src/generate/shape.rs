//! The shapes of network that the generator can draw.

use std::fmt;

use super::Dice;
use crate::Flight;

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
}

impl Shape {
    /// Every shape.
    pub const ALL: &[Shape] = Shape::MIX;

    /// The shapes that a seed chooses from. It can never change, as seeds would.
    pub(super) const MIX: &[Shape] = &[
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
    ];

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
        }
    }

    /// The usual number of flights for each country, unless that grows with the network.
    fn degree(self) -> Option<u32> {
        match self {
            Shape::Ring | Shape::LateOverflow => Some(1),
            Shape::Star => Some(2),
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

/// A network being drawn on countries `0..countries`, of which there are at least 3.
pub(super) struct Sketch<'a> {
    countries: u32,
    wanted: usize,
    min_cost: u32,
    max_cost: u32,
    dice: &'a mut Dice,
    flights: Vec<Flight>,
}

impl Sketch<'_> {
    /// Exactly `wanted` flights, and the two homes.
    pub(super) fn draw(
        shape: Shape,
        countries: u32,
        wanted: u32,
        min_cost: u32,
        max_cost: u32,
        dice: &mut Dice,
    ) -> (Vec<Flight>, [u32; 2]) {
        let max_cost = if shape == Shape::Ties { max_cost.min(min_cost + 1) } else { max_cost };
        let (wanted, flights) = (wanted as usize, Vec::with_capacity(wanted as usize));
        let mut sketch = Sketch { countries, wanted, min_cost, max_cost, dice, flights };
        let homes = match shape {
            Shape::Uniform | Shape::Dense => sketch.uniform(),
            Shape::Ring => sketch.ring(),
            Shape::Chords => sketch.chords(),
            Shape::Grid | Shape::Ties => sketch.grid(countries.isqrt()),
            Shape::Line => sketch.grid(1),
            Shape::Hubs => sketch.hubs(countries.isqrt()),
            Shape::Star => sketch.hubs(1),
            Shape::LateOverflow => sketch.late_overflow(),
            Shape::NoMeeting => sketch.no_meeting(),
            Shape::AntiBellmanFord => sketch.anti_bellman_ford(),
            Shape::AntiOrder => sketch.anti_order(),
        };
        // Any flights still wanted run beside others, which keeps the shape.
        sketch.fill(|sketch| {
            let beside = sketch.dice.pick(&sketch.flights);
            (beside.from, beside.to)
        });
        sketch.flights.truncate(wanted);
        (sketch.flights, homes)
    }

    fn join(&mut self, from: u32, to: u32) {
        let fare = self.dice.between(self.min_cost, self.max_cost);
        self.flights.push(Flight::new(from, to, fare));
    }

    fn join_both_ways(&mut self, one: u32, other: u32) {
        self.join(one, other);
        self.join(other, one);
    }

    /// Adds flights between the pairs that `pair` draws until there are enough.
    fn fill(&mut self, pair: impl Fn(&mut Self) -> (u32, u32)) {
        while self.flights.len() < self.wanted {
            let (from, to) = pair(self);
            self.join(from, to);
        }
    }

    fn uniform(&mut self) -> [u32; 2] {
        self.fill(|sketch| sketch.dice.pair(sketch.countries));
        [0, 1]
    }

    fn ring(&mut self) -> [u32; 2] {
        (0..self.countries).for_each(|from| self.join(from, (from + 1) % self.countries));
        [0, self.countries / 2]
    }

    fn late_overflow(&mut self) -> [u32; 2] {
        let homes = self.ring();
        for (from_end, flight) in self.flights.iter_mut().rev().enumerate() {
            flight.fare = if from_end < 3 { self.max_cost } else { self.min_cost };
        }
        homes
    }

    fn chords(&mut self) -> [u32; 2] {
        let (countries, homes) = (self.countries, self.ring());
        let reach = countries.isqrt().clamp(2, 30);
        self.fill(|sketch| {
            let near = sketch.dice.below(countries);
            let far = (near + sketch.dice.between(1, reach)) % countries;
            if sketch.dice.one_in(2) { (near, far) } else { (far, near) }
        });
        homes
    }

    fn grid(&mut self, width: u32) -> [u32; 2] {
        for country in 1..self.countries {
            if country % width != 0 {
                self.join_both_ways(country - 1, country);
            }
            if country >= width {
                self.join_both_ways(country - width, country);
            }
        }
        [0, self.countries - 1]
    }

    fn hubs(&mut self, most_hubs: u32) -> [u32; 2] {
        let (countries, hubs) = (self.countries, self.dice.scale(1, most_hubs));
        for country in 1..countries {
            let hub = self.dice.below(hubs.min(country));
            self.join_both_ways(hub, country);
        }
        self.fill(|sketch| {
            let hub = sketch.dice.below(hubs);
            let other = (hub + sketch.dice.between(1, countries - 1)) % countries;
            if sketch.dice.one_in(2) { (hub, other) } else { (other, hub) }
        });
        [countries - 2, countries - 1]
    }

    /// No flight leads from an odd country to an even one.
    fn no_meeting(&mut self) -> [u32; 2] {
        self.fill(|sketch| match sketch.dice.pair(sketch.countries) {
            (from, to) if from % 2 > to % 2 => (to, from),
            pair => pair,
        });
        let first = self.dice.below(2);
        [first, 1 - first]
    }

    /// A shortcut over s steps costs s squared, so each way with more flights is cheaper.
    fn anti_bellman_ford(&mut self) -> [u32; 2] {
        let (countries, homes) = (self.countries, self.ring());
        self.flights.iter_mut().for_each(|flight| flight.fare = self.min_cost);
        let longest = self.max_cost.isqrt().clamp(2, 30).min(countries - 1);
        while self.flights.len() < self.wanted {
            let (from, steps) = (self.dice.below(countries), self.dice.between(2, longest));
            let fare = self.min_cost.saturating_add(steps * steps).min(self.max_cost);
            self.flights.push(Flight::new(from, (from + steps) % countries, fare));
        }
        homes
    }

    /// A spine leads away from the first home. Each country on it has a flight to the root of a
    /// cheap tree, for less than the last in all. The tree leads back to that home.
    fn anti_order(&mut self) -> [u32; 2] {
        let (countries, cheap, dear) = (self.countries, self.min_cost, self.max_cost);
        let root = (countries / 2).min(32);
        let step = (dear - cheap) / (2 * root);
        for spine in 0..root {
            if spine > 0 {
                self.flights.push(Flight::new(spine - 1, spine, cheap + step));
            }
            self.flights.push(Flight::new(spine, root, dear - 2 * step * spine));
        }
        let size = countries - root;
        for branch in 1..size {
            self.flights.push(Flight::new(root + (branch - 1) / 2, root + branch, cheap));
        }
        (root + size / 2..countries).for_each(|leaf| self.join(leaf, 0));
        self.fill(|sketch| (root + sketch.dice.below(size), 0));
        [0, countries - 1]
    }
}
