//! Decodes any bytes as a valid problem, with costs and sizes near the fast solver's thresholds.
//!
//! A header of six bytes sets the rules. Each four bytes after it are a command, which adds a
//! flight, a chain, a hub, a traveller and so on. So one changed byte changes one thing, and the
//! fuzzer finds a long route as easily as a short one.
//!
//! The seeds in `fuzz/seeds/solvers` depend on what each byte means.

use crate::limits::{MAX_COUNTRIES, MAX_FARE};
use crate::{Error, Flight, Network, Objective, Problem, Traveller, Wait};

/// The values of k. They lie on both sides of each point at which the fast solver changes its kind
/// of label: one number, four lanes, savings, and a band of 16 lanes.
///
/// A *label* holds a country's costs, one for each number of free flights, and a *lane* holds one
/// of those costs. A label of *savings* holds one price and 16-bit discounts from it.
const FREE_FLIGHTS: [u32; 24] =
    [0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 5, 7, 8, 8, 9, 11, 12, 13, 14, 15, 16, 20, 31];

/// The numbers of flights that a hub can have. They lie on both sides of the fast solver's group of
/// 8 flights, its hub of 16 and its list of 256.
const HUB_DEGREES: [u32; 8] = [3, 8, 9, 15, 16, 17, 256, 258];

/// The cost at which 32-bit lanes give way to 64-bit ones, and the two costs at which signed and
/// unsigned 32-bit lanes would overflow.
const CEILINGS: [u64; 3] = [(1 << 31) - (1 << 15), 1 << 31, 1 << 32];

/// The gaps between the numbers of the countries in use. With the widest, the network is large and
/// nearly empty.
const SPACINGS: [u32; 4] = [1, 1, 2, MAX_COUNTRIES / 64];

/// Any commands after this many are ignored.
const MAX_COMMANDS: usize = 24;

/// The largest size that a decoded problem may have.
#[derive(Clone, Copy)]
pub(super) struct SizeLimits {
    countries: u32,
    flights: usize,
    travellers: usize,
}

impl SizeLimits {
    pub(super) const SMALL: Self = SizeLimits { countries: 10, flights: 20, travellers: 2 };
    pub(super) const LARGE: Self = SizeLimits { countries: 40, flights: 300, travellers: 17 };
}

/// Returns the problem that `header` and `commands` stand for.
pub(super) fn decode(header: [u8; 6], commands: &[[u8; 4]], limits: SizeLimits) -> Problem {
    let [countries_byte, home_byte, free_flights_byte, fares_byte, stops_byte, flags_byte] =
        header.map(u32::from);
    let free_flights = decode_free_flights(free_flights_byte);
    let decoder = Decoder {
        countries: 1 + countries_byte % limits.countries,
        spacing: SPACINGS[flags_byte as usize % SPACINGS.len()],
        fares: FareScheme::decode(fares_byte, free_flights),
    };

    let mut builder = ProblemBuilder { max_flights: limits.flights, ..ProblemBuilder::default() };
    builder.travellers.push(Traveller::new(decoder.country(home_byte), free_flights));
    for &command in commands.iter().take(MAX_COMMANDS) {
        builder.run_command(command, decoder);
    }
    builder.travellers.truncate(limits.travellers);
    let network_size = decoder.countries * decoder.spacing;
    let problem = builder.build(network_size).expect("every number is in range");

    // The two lowest bits of the flags chose the spacing.
    let objective = Objective::ALL[flags_byte as usize / 4 % Objective::ALL.len()];
    let homes_allowed = flags_byte >= 128;
    let has_stop_limit = stops_byte >= 160;
    let max_stops = if has_stop_limit { Some(stops_byte % (decoder.countries + 1)) } else { None };
    problem.with_objective(objective).with_homes_allowed(homes_allowed).with_max_stops(max_stops)
}

fn decode_free_flights(byte: u32) -> u32 {
    FREE_FLIGHTS[byte as usize % FREE_FLIGHTS.len()]
}

/// The meaning that one problem's header gives to the bytes of its commands.
#[derive(Clone, Copy)]
struct Decoder {
    /// The number of countries in use.
    countries: u32,
    /// The gap between the numbers of the countries in use.
    spacing: u32,
    fares: FareScheme,
}

impl Decoder {
    /// Returns the country that `byte` stands for.
    fn country(self, byte: u32) -> u32 {
        byte % self.countries * self.spacing
    }
}

/// The way in which one problem turns a byte into a fare.
#[derive(Clone, Copy)]
enum FareScheme {
    /// The fares are from 0 to 3.
    Tiny,
    /// A fare is the byte itself.
    Byte,
    /// The fares are at or just above the powers of two, up to 2^29.
    PowersOfTwo,
    /// Half of the fares are very near this threshold, and the others are below it.
    NearThreshold(u32),
}

impl FareScheme {
    /// Returns the scheme that `byte` stands for, given the first traveller's `free_flights`.
    fn decode(byte: u32, free_flights: u32) -> Self {
        let kind = byte % 8;
        let parameter = byte / 8;
        match kind {
            0 => FareScheme::Tiny,
            1 | 2 => FareScheme::Byte,
            3 => FareScheme::PowersOfTwo,
            4 => {
                // The savings of k free flights must fit in 15 bits, and would overflow at 16.
                let highest_fare_in_15_bits = i16::MAX as u32 / free_flights.max(1);
                let extra_bits = parameter % 2;
                FareScheme::NearThreshold(highest_fare_in_15_bits << extra_bits)
            }
            _ => {
                // A route of two to eight such fares costs as much as a ceiling.
                let ceiling = CEILINGS[kind as usize - 5];
                let route_length = u64::from(2 + parameter % 7);
                FareScheme::NearThreshold((ceiling / route_length) as u32)
            }
        }
    }

    /// Returns the fare that `byte` stands for.
    fn fare(self, byte: u32) -> u32 {
        match self {
            FareScheme::Tiny => byte % 4,
            FareScheme::Byte => byte,
            FareScheme::PowersOfTwo => (1 << (byte % 30)) + byte / 30,
            FareScheme::NearThreshold(threshold) => fare_near_threshold(threshold, byte),
        }
    }
}

/// Returns a small fare, a fraction of `threshold`, or a fare just below or just above it.
fn fare_near_threshold(threshold: u32, byte: u32) -> u32 {
    match byte {
        ..64 => byte,
        64..128 => threshold.min(MAX_FARE) / 64 * (byte - 64),
        128..248 => (threshold - byte % 3).min(MAX_FARE),
        _ => (threshold + byte % 4).min(MAX_FARE),
    }
}

/// The parts of a problem that the commands have added so far.
#[derive(Default)]
struct ProblemBuilder {
    /// The number of flights after which any more are dropped.
    max_flights: usize,
    flights: Vec<Flight>,
    waits: Vec<Wait>,
    travellers: Vec<Traveller>,
    /// The only countries that may host the meeting. If there are none, any country may.
    only: Vec<u32>,
    /// The countries that may not host the meeting.
    excluded: Vec<u32>,
    /// The countries that the first traveller may set out from, if they are not just the home.
    starts: Vec<u32>,
    /// The countries that the first traveller may come back to, if they are not just the home.
    ends: Vec<u32>,
}

impl ProblemBuilder {
    /// Adds what one command stands for.
    ///
    /// A command is an opcode, two operands and a fare. The opcode's four lowest bits choose what
    /// to add. Its next bit says whether the fares rise, and its three highest choose a hub's
    /// degree. The first operand is a country. The second is a country, a length or a k.
    fn run_command(&mut self, command: [u8; 4], decoder: Decoder) {
        let [opcode, first, second, fare_byte] = command.map(u32::from);
        // The fare's byte either stays the same, or goes up by one for each flight of the command.
        let fare_increment = opcode / 16 % 2;
        let hub_degree = HUB_DEGREES[opcode as usize / 32];
        let chain_length = 1 + second % decoder.countries;

        let flight = |from: u32, to: u32, index: u32| {
            let fare = decoder.fares.fare((fare_byte + index * fare_increment) % 256);
            Flight::new(decoder.country(from), decoder.country(to), fare)
        };
        // A chain joins consecutive countries, starting at the first operand.
        let chain_link = |index: u32| flight(first + index, first + index + 1, index);
        // A hub joins the first operand to consecutive countries, starting at the second.
        let hub_spoke = |index: u32| flight(first, second + index, index);

        match opcode % 16 {
            0..=3 => self.add_flights([flight(first, second, 0)]),
            4 | 5 => self.add_flights([flight(first, second, 0), flight(second, first, 0)]),
            // A chain through every country is a ring.
            6 => self.add_flights((0..decoder.countries).map(chain_link)),
            7 => self.add_flights((0..chain_length).map(chain_link)),
            8 => self.add_flights((0..chain_length).map(chain_link).map(reversed)),
            9 => self.add_flights((0..hub_degree).map(hub_spoke)),
            10 => self.add_flights((0..hub_degree).map(hub_spoke).map(reversed)),
            11 => self.waits.push(Wait::new(decoder.country(first), decoder.country(second))),
            12 => {
                let free_flights = decode_free_flights(second);
                self.travellers.push(Traveller::new(decoder.country(first), free_flights));
            }
            13 => self.only.push(decoder.country(first)),
            14 => self.excluded.push(decoder.country(first)),
            _ => {
                self.starts.push(decoder.country(first));
                self.ends.push(decoder.country(second));
            }
        }
    }

    /// Adds as many of `flights` as there is room for.
    fn add_flights(&mut self, flights: impl IntoIterator<Item = Flight>) {
        let room = self.max_flights - self.flights.len();
        self.flights.extend(flights.into_iter().take(room));
    }

    fn build(self, countries: u32) -> Result<Problem, Error> {
        let network = Network::new(countries, self.flights)?.with_waits(self.waits)?;
        let mut problem = Problem::new(network, self.travellers)?.with_excluded(self.excluded)?;
        if !self.starts.is_empty() {
            problem = problem.with_homes(0, self.starts, self.ends)?;
        }
        if !self.only.is_empty() {
            problem = problem.with_only(self.only)?;
        }
        Ok(problem)
    }
}

fn reversed(flight: Flight) -> Flight {
    Flight::new(flight.to, flight.from, flight.fare)
}
