//! Generates the flights and the homes for each [`Shape`] of network.

use super::rng::Rng;
use super::shape::Shape;
use crate::{Error, Flight, memory};

/// An upper bound on the flights that any shape adds beyond those wanted. The surplus is cut off.
const MAX_SURPLUS_FLIGHTS: usize = 128;

/// The most steps along a ring that one flight may span. Such a flight is a chord or a shortcut.
const MAX_CHORD_LENGTH: u32 = 30;

/// The shape, size and fares of a network to generate.
pub(super) struct NetworkSpec {
    pub(super) shape: Shape,
    /// The number of countries, which is at least 3.
    pub(super) countries: u32,
    pub(super) flights: u32,
    pub(super) min_cost: u32,
    pub(super) max_cost: u32,
}

/// A generated network, whose countries have not yet been shuffled. In a ring, for example, they
/// are numbered in order around the ring.
pub(super) struct GeneratedNetwork {
    pub(super) flights: Vec<Flight>,
    pub(super) homes: Homes,
}

/// The homes of the two travellers.
type Homes = [u32; 2];

/// Generates a network with exactly the number of flights that `spec` asks for.
pub(super) fn generate_network(
    spec: &NetworkSpec,
    rng: &mut Rng,
) -> Result<GeneratedNetwork, Error> {
    let &NetworkSpec { shape, countries, min_cost, mut max_cost, .. } = spec;
    if shape == Shape::Ties {
        max_cost = max_cost.min(min_cost + 1);
    }
    let flights_wanted = spec.flights as usize;
    let flights: Vec<Flight> = memory::with_room(flights_wanted + MAX_SURPLUS_FLIGHTS)?;
    let mut builder = Builder { countries, flights_wanted, min_cost, max_cost, rng, flights };

    let homes = match shape {
        Shape::Uniform | Shape::Dense => builder.uniform(),
        Shape::Ring => builder.ring(),
        Shape::Chords => builder.chords(),
        Shape::Grid | Shape::Ties => builder.grid(countries.isqrt()),
        Shape::Line => builder.grid(1),
        Shape::Hubs => builder.hubs(countries.isqrt()),
        Shape::Star => builder.hubs(1),
        Shape::LateOverflow => builder.late_overflow(),
        Shape::NoMeeting => builder.no_meeting(),
        Shape::AntiBellmanFord => builder.anti_bellman_ford(),
        Shape::AntiOrder => builder.anti_order(),
        Shape::StaleHub => builder.stale_hub(Spine::Plain),
        Shape::Decoys => builder.stale_hub(Spine::WithDecoys),
    };
    builder.fill_with_parallel_flights();
    builder.flights.truncate(flights_wanted);
    Ok(GeneratedNetwork { flights: builder.flights, homes })
}

/// The kind of spine in [`Builder::stale_hub`].
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spine {
    Plain,
    /// Each step of the spine also has a cheap flight to a dead end.
    WithDecoys,
}

/// A network under construction, on the countries `0..countries`.
///
/// Each method that is named after a shape adds that shape's flights, and returns the two homes.
struct Builder<'a> {
    countries: u32,
    flights_wanted: usize,
    min_cost: u32,
    max_cost: u32,
    rng: &'a mut Rng,
    flights: Vec<Flight>,
}

impl Builder<'_> {
    fn needs_flights(&self) -> bool {
        self.flights.len() < self.flights_wanted
    }

    fn add(&mut self, from: u32, to: u32, fare: u32) {
        self.flights.push(Flight::new(from, to, fare));
    }

    /// Adds a flight with a random fare.
    fn connect(&mut self, from: u32, to: u32) {
        let fare = self.rng.between(self.min_cost, self.max_cost);
        self.add(from, to, fare);
    }

    /// Adds a flight in each direction, each with its own random fare.
    fn connect_both_ways(&mut self, one: u32, other: u32) {
        self.connect(one, other);
        self.connect(other, one);
    }

    /// Adds one flight, with a random direction and a random fare.
    fn connect_either_way(&mut self, one: u32, other: u32) {
        if self.rng.one_in(2) {
            self.connect(one, other);
        } else {
            self.connect(other, one);
        }
    }

    /// Adds flights until there are enough. Each has the same origin and destination as an existing
    /// flight, so the network keeps its shape.
    fn fill_with_parallel_flights(&mut self) {
        while self.needs_flights() {
            let existing = self.rng.pick(&self.flights);
            self.connect(existing.from, existing.to);
        }
    }

    /// Adds flights between random pairs of countries.
    fn uniform(&mut self) -> Homes {
        while self.needs_flights() {
            let (from, to) = self.rng.distinct_pair(self.countries);
            self.connect(from, to);
        }
        [0, 1]
    }

    /// Adds one cycle through every country.
    fn ring(&mut self) -> Homes {
        for from in 0..self.countries {
            self.connect(from, (from + 1) % self.countries);
        }
        [0, self.countries / 2]
    }

    /// Adds a ring whose last three flights have the highest fare, and all others the lowest.
    fn late_overflow(&mut self) -> Homes {
        let homes = self.ring();
        for (from_end, flight) in self.flights.iter_mut().rev().enumerate() {
            flight.fare = if from_end < 3 { self.max_cost } else { self.min_cost };
        }
        homes
    }

    /// Adds a ring, and then flights between countries that are near each other on it.
    fn chords(&mut self) -> Homes {
        let homes = self.ring();
        let max_length = self.countries.isqrt().clamp(2, MAX_CHORD_LENGTH);
        while self.needs_flights() {
            let start = self.rng.below(self.countries);
            let length = self.rng.between(1, max_length);
            self.connect_either_way(start, (start + length) % self.countries);
        }
        homes
    }

    /// Adds a grid with `width` countries in each row, and flights both ways between neighbours.
    fn grid(&mut self, width: u32) -> Homes {
        for country in 1..self.countries {
            let has_left_neighbour = country % width != 0;
            if has_left_neighbour {
                self.connect_both_ways(country - 1, country);
            }
            let has_upper_neighbour = country >= width;
            if has_upper_neighbour {
                self.connect_both_ways(country - width, country);
            }
        }
        [0, self.countries - 1]
    }

    /// Connects every country to a hub. The hubs are the countries with the lowest numbers, and
    /// there are at most `max_hubs` of them.
    fn hubs(&mut self, max_hubs: u32) -> Homes {
        let hub_count = self.rng.log_uniform(1, max_hubs);
        for country in 1..self.countries {
            // Each country joins a hub with a lower number, so the whole network is connected.
            let hub = self.rng.below(hub_count.min(country));
            self.connect_both_ways(hub, country);
        }
        while self.needs_flights() {
            let hub = self.rng.below(hub_count);
            let other = self.rng.below_except(self.countries, hub);
            self.connect_either_way(hub, other);
        }
        [self.countries - 2, self.countries - 1]
    }

    /// Adds random flights, none of which leads from an odd country to an even one.
    ///
    /// One home is even and the other is odd, so no country has a round trip from both.
    fn no_meeting(&mut self) -> Homes {
        while self.needs_flights() {
            let (one, other) = self.rng.distinct_pair(self.countries);
            let is_odd_to_even = one % 2 == 1 && other % 2 == 0;
            if is_odd_to_even {
                self.connect(other, one);
            } else {
                self.connect(one, other);
            }
        }
        let first_home = self.rng.below(2);
        [first_home, 1 - first_home]
    }

    /// Adds a ring of the lowest fare, and shortcuts along it.
    ///
    /// A shortcut over s steps costs `min_cost` plus s squared, up to `max_cost`. If `min_cost` is
    /// small, a route with more flights is therefore cheaper, and Bellman-Ford lowers each cost
    /// many times.
    fn anti_bellman_ford(&mut self) -> Homes {
        let homes = self.ring();
        for flight in &mut self.flights {
            flight.fare = self.min_cost;
        }
        let max_steps = self.max_cost.isqrt().clamp(2, MAX_CHORD_LENGTH).min(self.countries - 1);
        while self.needs_flights() {
            let from = self.rng.below(self.countries);
            let steps = self.rng.between(2, max_steps);
            let fare = self.min_cost.saturating_add(steps * steps).min(self.max_cost);
            self.add(from, (from + steps) % self.countries, fare);
        }
        homes
    }

    /// Adds a spine with ever cheaper ways into a large tree.
    ///
    /// The spine is a chain of countries that starts at the first home. Each of them has a flight
    /// to the root of a binary tree of cheap flights. The further along the spine a route turns
    /// off, the less it costs in all. The tree leads back to the first home.
    fn anti_order(&mut self) -> Homes {
        // The spine is `0..root`, and the tree is `root..countries`.
        let root = (self.countries / 2).min(32);
        let surcharge = (self.max_cost - self.min_cost) / (2 * root);
        for country in 0..root {
            if country > 0 {
                self.add(country - 1, country, self.min_cost + surcharge);
            }
            self.add(country, root, self.max_cost - 2 * surcharge * country);
        }

        let tree_size = self.countries - root;
        for child in 1..tree_size {
            let parent = (child - 1) / 2;
            self.add(root + parent, root + child, self.min_cost);
        }
        let first_leaf = root + tree_size / 2;
        for leaf in first_leaf..self.countries {
            self.connect(leaf, 0);
        }
        while self.needs_flights() {
            let from = root + self.rng.below(tree_size);
            self.connect(from, 0);
        }
        [0, self.countries - 1]
    }

    /// Adds a spine with ever cheaper ways into a hub that has most of the flights.
    ///
    /// The countries come in this order:
    ///
    /// 1. A chain of expensive flights uses up the free flights. So the rest of the network has
    ///    the same cheapest routes for every number of free flights.
    /// 2. Each country of the spine has a flight to the hub. The further along the spine a route
    ///    turns off, the less it costs in all.
    /// 3. The hub has a flight to each remaining country, and the last of those leads home.
    fn stale_hub(&mut self, spine: Spine) -> Homes {
        // The chain has one flight more than the contest's largest k, if there is room.
        let chain_end = (self.countries / 3).min(11);
        for from in 0..chain_end {
            self.add(from, from + 1, self.max_cost);
        }

        // A decoy is a dead end beside the spine. With decoys, the spine uses every second country,
        // and the decoys are the countries in between. A step along the spine then costs a little
        // more than the flight to a decoy.
        let stride: u32 = match spine {
            Spine::Plain => 1,
            Spine::WithDecoys => 2,
        };
        let step_fare = match spine {
            Spine::Plain => self.min_cost,
            Spine::WithDecoys => self.min_cost.saturating_add(1).min(self.max_cost),
        };
        // Each step takes more off the fare to the hub than the step itself costs.
        let discount = step_fare + 1;
        let max_steps_by_fare = (self.max_cost - self.min_cost) / discount;
        let max_steps_by_size = (self.countries - chain_end) / (4 * stride);
        let steps = max_steps_by_fare.min(max_steps_by_size);
        let hub = chain_end + steps * stride + 1;
        for step in 0..=steps {
            let country = chain_end + step * stride;
            self.add(country, hub, self.max_cost - discount * step);
            if step < steps {
                self.add(country, country + stride, step_fare);
                if spine == Spine::WithDecoys {
                    self.add(country, country + 1, self.min_cost);
                }
            }
        }

        for leaf in hub + 1..self.countries {
            self.connect(hub, leaf);
        }
        self.connect(self.countries - 1, 0);
        while self.needs_flights() {
            // The destination is a country after the hub, or else country 0.
            let to = self.rng.between(hub + 1, self.countries) % self.countries;
            self.connect(hub, to);
        }
        [0, 1]
    }
}
