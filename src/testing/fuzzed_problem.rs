//! Reads any bytes as a valid problem, with costs and sizes near the fast solver's thresholds.
//!
//! Six bytes set the rules. Each four after them add a figure: a flight, a chain, a hub, a traveller
//! and so on. So one changed byte changes one thing, and a long route takes no more luck than a
//! short one. The seeds in `fuzz/seeds/solvers` depend on what each byte means.

use crate::limits::{MAX_COUNTRIES, MAX_FARE};
use crate::{Error, Flight, Network, Objective, Problem, Traveller, Wait};

/// Tickets on both sides of each change of label: one number, four lanes, savings, and a band of 16.
const FREE_FLIGHTS: [u32; 24] =
    [0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 5, 7, 8, 8, 9, 11, 12, 13, 14, 15, 16, 20, 31];

/// Numbers of flights from one country, on both sides of a group of 8, a hub of 16 and a list of 256.
const DEGREES: [u32; 8] = [3, 8, 9, 15, 16, 17, 256, 258];

/// The cost at which 32-bit lanes give way to 64-bit ones, and the costs at which they would overflow.
const CEILINGS: [u64; 3] = [(1 << 31) - (1 << 15), 1 << 31, 1 << 32];

const MOST_FIGURES: usize = 24;

/// The most that a problem may have of each thing.
#[derive(Clone, Copy)]
pub(super) struct Size {
    countries: u32,
    flights: usize,
    travellers: usize,
}

impl Size {
    pub(super) const SMALL: Size = Size { countries: 10, flights: 20, travellers: 2 };
    pub(super) const LARGE: Size = Size { countries: 40, flights: 300, travellers: 17 };
}

pub(super) fn from_bytes(rules: [u8; 6], figures: &[[u8; 4]], size: Size) -> Problem {
    let [countries, home, ticket, scale, stops, flags] = rules.map(u32::from);
    let key = Key {
        countries: 1 + countries % size.countries,
        spacing: [1, 1, 2, MAX_COUNTRIES / 64][flags as usize % 4],
        scale,
        first_ticket: free_flights(ticket),
    };
    let mut parts = Parts { most_flights: size.flights, ..Parts::default() };
    parts.travellers.push(Traveller::new(key.country(home), key.first_ticket));
    for &figure in figures.iter().take(MOST_FIGURES) {
        parts.add_figure(figure, key);
    }
    parts.travellers.truncate(size.travellers);
    let problem = parts.build(key.countries * key.spacing).expect("every number is in range");
    problem
        .with_objective(Objective::ALL[flags as usize / 4 % Objective::ALL.len()])
        .with_homes_allowed(flags >= 128)
        .with_max_stops((stops >= 160).then_some(stops % (key.countries + 1)))
}

fn free_flights(byte: u32) -> u32 {
    FREE_FLIGHTS[byte as usize % FREE_FLIGHTS.len()]
}

/// The key to one problem's bytes: which country and which fare each byte stands for.
#[derive(Clone, Copy)]
struct Key {
    /// The number of countries in use.
    countries: u32,
    /// The gap between their numbers. With a wide gap, most of a large network is empty.
    spacing: u32,
    /// Chooses the kind of fares.
    scale: u32,
    first_ticket: u32,
}

impl Key {
    fn country(self, byte: u32) -> u32 {
        byte % self.countries * self.spacing
    }

    fn fare(self, byte: u32) -> u32 {
        let Key { scale, first_ticket, .. } = self;
        let threshold = match scale % 8 {
            0 => return byte % 4,
            1 | 2 => return byte,
            3 => return (1 << (byte % 30)) + byte / 30,
            // Savings must fit in 15 bits, and would overflow at 16.
            4 => (i16::MAX as u32 / first_ticket.max(1)) << (scale / 8 % 2),
            // From two to eight such fares in a row come to a ceiling.
            _ => (CEILINGS[scale as usize % 8 - 5] / u64::from(2 + scale / 8 % 7)) as u32,
        };
        match byte {
            ..64 => byte,
            64..128 => threshold.min(MAX_FARE) / 64 * (byte - 64),
            128..248 => (threshold - byte % 3).min(MAX_FARE),
            _ => (threshold + byte % 4).min(MAX_FARE),
        }
    }
}

#[derive(Default)]
struct Parts {
    most_flights: usize,
    flights: Vec<Flight>,
    waits: Vec<Wait>,
    travellers: Vec<Traveller>,
    only: Vec<u32>,
    excluded: Vec<u32>,
    /// The first traveller's starts and ends, if they have several.
    starts: Vec<u32>,
    ends: Vec<u32>,
}

impl Parts {
    fn add_figure(&mut self, figure: [u8; 4], key: Key) {
        let [kind, a, b, cost] = figure.map(u32::from);
        // Along a figure, fares are all the same, or go up by a byte at each step.
        let rise = kind / 16 % 2;
        let flight = |from: u32, to: u32, step: u32| {
            Flight::new(key.country(from), key.country(to), key.fare((cost + step * rise) % 256))
        };
        let link = |step: u32| flight(a + step, a + step + 1, step);
        let spoke = |step: u32| flight(a, b + step, step);
        let reversed = |flight: Flight| Flight::new(flight.to, flight.from, flight.fare);
        let length = 1 + b % key.countries;
        let degree = DEGREES[kind as usize / 32];
        match kind % 16 {
            0..=3 => self.add_flights([spoke(0)]),
            4 | 5 => self.add_flights([spoke(0), reversed(spoke(0))]),
            6 => self.add_flights((0..key.countries).map(link)),
            7 => self.add_flights((0..length).map(link)),
            8 => self.add_flights((0..length).map(link).map(reversed)),
            9 => self.add_flights((0..degree).map(spoke)),
            10 => self.add_flights((0..degree).map(spoke).map(reversed)),
            11 => self.waits.push(Wait::new(key.country(a), key.country(b))),
            12 => self.travellers.push(Traveller::new(key.country(a), free_flights(b))),
            13 => self.only.push(key.country(a)),
            14 => self.excluded.push(key.country(a)),
            _ => {
                self.starts.push(key.country(a));
                self.ends.push(key.country(b));
            }
        }
    }

    fn add_flights(&mut self, flights: impl IntoIterator<Item = Flight>) {
        let room = self.most_flights - self.flights.len();
        self.flights.extend(flights.into_iter().take(room));
    }

    fn build(self, countries: u32) -> Result<Problem, Error> {
        let network = Network::new(countries, self.flights)?.with_waits(self.waits)?;
        let mut problem = Problem::new(network, self.travellers)?.with_excluded(self.excluded)?;
        if !self.starts.is_empty() {
            problem = problem.with_homes(0, self.starts, self.ends)?;
        }
        if self.only.is_empty() { Ok(problem) } else { problem.with_only(self.only) }
    }
}
