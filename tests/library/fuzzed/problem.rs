//! Reads any bytes as a valid problem, with costs and sizes near the fast solver's thresholds.
//!
//! Six bytes set the rules. Each four after them add a figure: a flight, a chain, a hub, a traveller
//! and so on. So one changed byte changes one thing, and a long route takes no more luck than a
//! short one.

use kticket::limits::{MAX_COUNTRIES, MAX_FARE};
use kticket::{Flight, Network, Objective, Problem, Traveller, Wait};

/// On both sides of each change of label: one number, four lanes, savings, and a band of 16.
const FREE_FLIGHTS: [u32; 24] =
    [0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 5, 7, 8, 8, 9, 11, 12, 13, 14, 15, 16, 20, 31];

/// The same for a node's flights: a group of 8, a hub of 16, and a list of 256.
const DEGREES: [u32; 8] = [3, 8, 9, 15, 16, 17, 256, 258];

/// Where 32-bit lanes give way to 64-bit ones, and where they would overflow.
const CEILINGS: [u64; 3] = [(1 << 31) - (1 << 15), 1 << 31, 1 << 32];

#[derive(Default)]
struct Parts {
    flights: Vec<Flight>,
    waits: Vec<Wait>,
    travellers: Vec<Traveller>,
    only: Vec<u32>,
    excluded: Vec<u32>,
    /// The first traveller's starts and ends.
    homes: [Vec<u32>; 2],
}

pub fn spelled(rules: [u8; 6], figures: &[[u8; 4]], may_be_large: bool) -> Problem {
    let [size, home, ticket, scale, stops, flags] = rules.map(u32::from);
    let (used, most_flights, most_travellers) =
        if may_be_large { (1 + size % 40, 300, 17) } else { (1 + size % 10, 20, 2) };
    // Spread out, the same few countries leave most of a large network empty.
    let spread = [1, 1, 2, MAX_COUNTRIES / 64][flags as usize % 4];
    let country = |byte: u32| byte % used * spread;
    let free = |byte: u32| FREE_FLIGHTS[byte as usize % FREE_FLIGHTS.len()];

    let mut parts = Parts::default();
    parts.travellers.push(Traveller::new(country(home), free(ticket)));
    for [kind, a, b, cost] in figures.iter().take(24).map(|figure| figure.map(u32::from)) {
        // Along a figure, fares are all the same, or go up by a byte at each step.
        let fare = |step: u32| fare(scale, free(ticket), (cost + step * (kind / 16 % 2)) % 256);
        let flight =
            |from: u32, to: u32, step: u32| Flight::new(country(from), country(to), fare(step));
        let link = |step: u32| flight(a + step, a + step + 1, step);
        let spoke = |step: u32| flight(a, b + step, step);
        let turned = |flight: Flight| Flight::new(flight.to, flight.from, flight.fare);
        let (length, degree) = (1 + b % used, DEGREES[kind as usize / 32]);
        let room = most_flights - parts.flights.len();
        let mut add =
            |flights: &mut dyn Iterator<Item = Flight>| parts.flights.extend(flights.take(room));
        match kind % 16 {
            0..=3 => add(&mut (0..1).map(spoke)),
            4 | 5 => add(&mut [spoke(0), turned(spoke(0))].into_iter()),
            6 => add(&mut (0..used).map(link)),
            7 => add(&mut (0..length).map(link)),
            8 => add(&mut (0..length).map(link).map(turned)),
            9 => add(&mut (0..degree).map(spoke)),
            10 => add(&mut (0..degree).map(spoke).map(turned)),
            11 => parts.waits.push(Wait::new(country(a), country(b))),
            12 => parts.travellers.push(Traveller::new(country(a), free(b))),
            13 => parts.only.push(country(a)),
            14 => parts.excluded.push(country(a)),
            _ => parts.homes.iter_mut().zip([a, b]).for_each(|(homes, it)| homes.push(country(it))),
        }
    }
    parts.travellers.truncate(most_travellers);
    let problem = parts.build(used * spread).expect("every number is in range");
    problem
        .with_objective(Objective::ALL[flags as usize / 4 % Objective::ALL.len()])
        .with_homes_allowed(flags >= 128)
        .with_max_stops((stops >= 160).then_some(stops % (used + 1)))
}

/// A `scale` says what kind of fares a problem has, and a `byte` chooses one of them.
fn fare(scale: u32, free_flights: u32, byte: u32) -> u32 {
    let threshold = match scale % 8 {
        0 => return byte % 4,
        1 | 2 => return byte,
        3 => return (1 << (byte % 30)) + byte / 30,
        // Savings must fit in 15 bits, and would overflow at 16.
        4 => (i16::MAX as u32 / free_flights.max(1)) << (scale / 8 % 2),
        // So many flights in a row come to a ceiling.
        _ => (CEILINGS[scale as usize % 8 - 5] / u64::from(2 + scale / 8 % 7)) as u32,
    };
    match byte {
        ..64 => byte,
        64..128 => threshold.min(MAX_FARE) / 64 * (byte - 64),
        128..248 => (threshold - byte % 3).min(MAX_FARE),
        _ => (threshold + byte % 4).min(MAX_FARE),
    }
}

impl Parts {
    fn build(self, countries: u32) -> Result<Problem, kticket::Error> {
        let network = Network::new(countries, self.flights)?.with_waits(self.waits)?;
        let mut problem = Problem::new(network, self.travellers)?.with_excluded(self.excluded)?;
        let [starts, ends] = self.homes;
        if !starts.is_empty() {
            problem = problem.with_homes(0, starts, ends)?;
        }
        if self.only.is_empty() { Ok(problem) } else { problem.with_only(self.only) }
    }
}
