//! Helpers for building problems and for stating properties of them.

use std::fmt::Debug;
use std::path::{Path, PathBuf};

use kticket::generate::Trial;
use kticket::testing::{assert_holds, random_problems, seed};
use kticket::{Flight, Meeting, Network, Problem, Traveller};

/// The result of checking a property. If the property does not hold, the error gives the reason.
pub type Verdict = Result<(), String>;

/// Builds a problem with the default rules, and panics if it is not valid.
pub fn problem(countries: u32, flights: &[Flight], travellers: &[Traveller]) -> Problem {
    let network = Network::new(countries, flights).unwrap();
    Problem::new(network, travellers).unwrap()
}

/// Returns a flight from each country to the next, and from the last country to the first.
pub fn ring(countries: u32, fare: u32) -> Vec<Flight> {
    (0..countries).map(|from| Flight::new(from, (from + 1) % countries, fare)).collect()
}

/// Returns the flight in the opposite direction, at the same fare.
pub fn reversed(flight: &Flight) -> Flight {
    Flight::new(flight.to, flight.from, flight.fare)
}

/// Returns the two numbers that the contest asks for: the place to meet, and the total cost.
pub fn place_and_total(meeting: Meeting) -> (u32, u64) {
    (meeting.place, meeting.total)
}

/// Returns the seed of a test's case number `index`. `KTICKET_SEED` changes the seed of every case.
pub fn case_seed(index: u64) -> u64 {
    (seed() << 32) | index
}

/// Returns the outcome that tells a shrinker whether its candidate still fails.
pub fn fails_if(condition: bool) -> Trial {
    if condition { Trial::Fails } else { Trial::Passes }
}

/// Asserts that `property` holds for `cases` random problems of up to `max_flights` flights.
#[track_caller]
pub fn assert_holds_at_random(
    cases: usize,
    max_flights: u32,
    property: impl Fn(&Problem) -> Verdict,
) {
    for problem in random_problems(max_flights).take(cases) {
        assert_holds(&problem, &property);
    }
}

/// Compares two values as `assert_eq!` does, but returns a difference as a property's error.
pub fn check_equal<T: PartialEq + Debug>(what: &str, found: T, expected: T) -> Verdict {
    if found == expected {
        return Ok(());
    }
    Err(format!("{what}: found {found:?}, expected {expected:?}"))
}

/// Asserts that `text` contains `part`.
#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

/// Asserts that `text` starts with `start`.
#[track_caller]
pub fn assert_starts_with(text: &str, start: &str) {
    assert!(text.starts_with(start), "{start:?} is not the start of:\n{text}");
}

/// Returns the files in a folder of this repository, sorted by name. Panics if there are none.
pub fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    assert!(!files.is_empty(), "{folder} is empty");
    files.sort();
    files
}
