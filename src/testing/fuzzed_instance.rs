//! Decodes any bytes as a contest instance.

use crate::format::contest::Instance;
use crate::limits::contest::{FARE, FLIGHTS, FREE_FLIGHTS};
use crate::{Flight, Network};

const MIN_COUNTRIES: u32 = 3;
const MAX_COUNTRIES: u32 = 34;

/// The highest number of flights that bytes can give. More would make the reference solver slow,
/// and a fuzzer needs many runs.
const MAX_FLIGHTS: usize = 1000;

const HEADER_BYTES: usize = 4;
const BYTES_PER_FLIGHT: usize = 3;

/// Returns the instance that a fuzzer's `bytes` stand for, which is within the contest's limits.
///
/// The first four bytes choose the number of countries, the homes and k, and whether a ring of
/// flights joins all the countries. Each three bytes after them are one flight. So a small change
/// to the bytes is a small change to the instance. Missing bytes count as zero.
///
/// ```
/// let instance = kticket::testing::instance_from_bytes(b"any bytes at all");
/// assert!(instance.is_within_contest_limits());
/// ```
pub fn instance_from_bytes(bytes: &[u8]) -> Instance {
    let [countries_byte, first_home_byte, second_home_byte, free_flights_byte] = bytes_at(bytes, 0);
    let countries = MIN_COUNTRIES + countries_byte % (MAX_COUNTRIES - MIN_COUNTRIES + 1);
    let has_ring = countries_byte >= 128;
    let first_home = first_home_byte % countries;
    let second_home = other_country(first_home, second_home_byte, countries);
    let free_flights = free_flights_byte % (FREE_FLIGHTS.end() + 1);

    let mut flights = decode_flights(bytes, countries);
    if has_ring {
        add_ring(&mut flights, countries);
    }
    let network = Network::new(countries, flights).expect("every number is in range");
    Instance::new(network, [first_home, second_home], free_flights)
        .expect("every number is in range")
}

/// Returns the `N` bytes from `start` on, with a zero for each one that is past the end.
fn bytes_at<const N: usize>(bytes: &[u8], start: usize) -> [u32; N] {
    std::array::from_fn(|offset| bytes.get(start + offset).copied().unwrap_or(0).into())
}

/// Returns the flights that follow the header. There are at least as many as the contest requires.
fn decode_flights(bytes: &[u8], countries: u32) -> Vec<Flight> {
    let complete_flights = bytes.len().saturating_sub(HEADER_BYTES) / BYTES_PER_FLIGHT;
    let flight_count = complete_flights.clamp(*FLIGHTS.start() as usize, MAX_FLIGHTS);
    let mut flights: Vec<Flight> = Vec::new();
    for index in 0..flight_count {
        let start = HEADER_BYTES + index * BYTES_PER_FLIGHT;
        let [from_byte, to_byte, fare_byte] = bytes_at(bytes, start);
        let from = from_byte % countries;
        let to = other_country(from, to_byte, countries);
        flights.push(Flight::new(from, to, decode_fare(fare_byte)));
    }
    flights
}

/// Adds a flight from each country to the next. Their fares repeat those of the given `flights`.
fn add_ring(flights: &mut Vec<Flight>, countries: u32) {
    let given_count = flights.len();
    for from in 0..countries {
        let fare = flights[from as usize % given_count].fare;
        flights.push(Flight::new(from, (from + 1) % countries, fare));
    }
}

/// Returns the country that `byte` chooses among all the countries but `excluded`.
fn other_country(excluded: u32, byte: u32, countries: u32) -> u32 {
    let distance = 1 + byte % (countries - 1);
    (excluded + distance) % countries
}

/// Returns the fare that `byte` stands for.
///
/// Half of all bytes give a fare of up to 8, so that routes tie. The others give fares that are
/// evenly spread up to the contest's highest.
fn decode_fare(byte: u32) -> u32 {
    if byte < 128 { 1 + byte % 8 } else { FARE.end() * (byte - 127) / 128 }
}
