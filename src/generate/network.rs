//! Draws the flights of each shape.

use super::{Rng, Shape};
use crate::{Error, Flight, memory};

/// No shape draws this many more flights than are wanted.
const MOST_SPARE_FLIGHTS: usize = 128;

/// A network being drawn on countries `0..countries`, of which there are at least 3.
pub(super) struct Sketch<'a> {
    countries: u32,
    wanted: usize,
    min_cost: u32,
    max_cost: u32,
    rng: &'a mut Rng,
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
        rng: &mut Rng,
    ) -> Result<(Vec<Flight>, [u32; 2]), Error> {
        let max_cost = if shape == Shape::Ties { max_cost.min(min_cost + 1) } else { max_cost };
        let wanted = wanted as usize;
        let flights: Vec<Flight> = memory::with_room(wanted + MOST_SPARE_FLIGHTS)?;
        let mut sketch = Sketch { countries, wanted, min_cost, max_cost, rng, flights };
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
            Shape::StaleHub => sketch.stale_hub(false),
            Shape::Decoys => sketch.stale_hub(true),
        };
        // Any flights still wanted run beside others, which keeps the shape.
        sketch.fill(|sketch| {
            let beside = sketch.rng.pick(&sketch.flights);
            (beside.from, beside.to)
        });
        sketch.flights.truncate(wanted);
        Ok((sketch.flights, homes))
    }

    fn join(&mut self, from: u32, to: u32) {
        let fare = self.rng.between(self.min_cost, self.max_cost);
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
        self.fill(|sketch| sketch.rng.pair(sketch.countries));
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
            let near = sketch.rng.below(countries);
            let far = (near + sketch.rng.between(1, reach)) % countries;
            if sketch.rng.one_in(2) { (near, far) } else { (far, near) }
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
        let (countries, hubs) = (self.countries, self.rng.scale(1, most_hubs));
        for country in 1..countries {
            let hub = self.rng.below(hubs.min(country));
            self.join_both_ways(hub, country);
        }
        self.fill(|sketch| {
            let hub = sketch.rng.below(hubs);
            let other = (hub + sketch.rng.between(1, countries - 1)) % countries;
            if sketch.rng.one_in(2) { (hub, other) } else { (other, hub) }
        });
        [countries - 2, countries - 1]
    }

    /// No flight leads from an odd country to an even one.
    fn no_meeting(&mut self) -> [u32; 2] {
        self.fill(|sketch| match sketch.rng.pair(sketch.countries) {
            (from, to) if from % 2 > to % 2 => (to, from),
            pair => pair,
        });
        let first = self.rng.below(2);
        [first, 1 - first]
    }

    /// A shortcut over s steps costs s squared, so each way with more flights is cheaper.
    fn anti_bellman_ford(&mut self) -> [u32; 2] {
        let (countries, homes) = (self.countries, self.ring());
        self.flights.iter_mut().for_each(|flight| flight.fare = self.min_cost);
        let longest = self.max_cost.isqrt().clamp(2, 30).min(countries - 1);
        while self.flights.len() < self.wanted {
            let (from, steps) = (self.rng.below(countries), self.rng.between(2, longest));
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
        self.fill(|sketch| (root + sketch.rng.below(size), 0));
        [0, countries - 1]
    }

    /// A dear chain uses up the free flights, so that a spine after it has the same costs in every
    /// layer but for a constant. Each step along the spine has a way to the hub that is cheaper in
    /// all than the last. The hub leads to the other countries, and the last of those leads home.
    fn stale_hub(&mut self, has_decoys: bool) -> [u32; 2] {
        let (countries, cheap, dear) = (self.countries, self.min_cost, self.max_cost);
        let (chain_end, stride) = ((countries / 3).min(11), 1 + u32::from(has_decoys));
        let step = cheap.saturating_add(u32::from(has_decoys)).min(dear);
        let steps = ((dear - cheap) / (step + 1)).min((countries - chain_end) / (4 * stride));
        let hub = chain_end + steps * stride + 1;
        (0..chain_end).for_each(|from| self.flights.push(Flight::new(from, from + 1, dear)));
        for index in 0..=steps {
            let spine = chain_end + index * stride;
            self.flights.push(Flight::new(spine, hub, dear - (step + 1) * index));
            if index < steps {
                self.flights.push(Flight::new(spine, spine + stride, step));
                self.flights.extend(has_decoys.then_some(Flight::new(spine, spine + 1, cheap)));
            }
        }
        (hub + 1..countries).for_each(|leaf| self.join(hub, leaf));
        self.join(countries - 1, 0);
        self.fill(|sketch| (hub, sketch.rng.between(hub + 1, countries) % countries));
        [0, 1]
    }
}
