//! Reads any bytes as a contest instance.

use crate::format::contest::Instance;
use crate::limits::contest::{FARE, FLIGHTS, FREE_FLIGHTS};
use crate::{Flight, Network};

const MOST_COUNTRIES: u32 = 34;

/// More flights would make the reference slow, and a fuzzer needs many runs.
const MOST_FLIGHTS: usize = 1000;

/// Returns the instance that a fuzzer's `bytes` stand for. It is always within the contest's limits.
///
/// Four bytes choose the number of countries, the homes and k, and whether a ring of flights joins
/// all the countries. Each three bytes after them are one flight. So a small change to the bytes is a
/// small change to the instance. Missing bytes count as zero.
///
/// ```
/// let instance = kticket::testing::instance_from_bytes(b"any bytes at all");
/// assert!(instance.is_within_contest_limits());
/// ```
pub fn instance_from_bytes(bytes: &[u8]) -> Instance {
    let byte = |index: usize| u32::from(bytes.get(index).copied().unwrap_or(0));
    let countries = 3 + byte(0) % (MOST_COUNTRIES - 2);
    let has_ring = byte(0) >= 128;
    let other_than = |country: u32, byte: u32| (country + 1 + byte % (countries - 1)) % countries;
    let first_home = byte(1) % countries;
    let homes = [first_home, other_than(first_home, byte(2))];
    let free_flights = byte(3) % (FREE_FLIGHTS.end() + 1);

    let count = (bytes.len().saturating_sub(4) / 3).clamp(*FLIGHTS.start() as usize, MOST_FLIGHTS);
    let mut flights: Vec<Flight> = Vec::new();
    for start in (4..).step_by(3).take(count) {
        let from = byte(start) % countries;
        flights.push(Flight::new(from, other_than(from, byte(start + 1)), fare(byte(start + 2))));
    }
    if has_ring {
        for from in 0..countries {
            let ring_fare = flights[from as usize % count].fare;
            flights.push(Flight::new(from, other_than(from, 0), ring_fare));
        }
    }
    let network = Network::new(countries, flights).expect("every number is in range");
    Instance::new(network, homes, free_flights).expect("every number is in range")
}

/// Half of all bytes give a fare of up to 8, so that routes tie. The others go up to the highest fare.
fn fare(byte: u32) -> u32 {
    if byte < 128 { 1 + byte % 8 } else { FARE.end() * (byte - 127) / 128 }
}
