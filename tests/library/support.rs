//! Small helpers for building problems and for stating properties.

use std::fmt::Debug;
use std::path::{Path, PathBuf};

use kticket::testing::{assert_holds, random_problems};
use kticket::{Flight, Network, Problem, Traveller};

/// The result of a property: `Err` with the reason if it does not hold.
pub type Verdict = Result<(), String>;

/// Builds a problem from flights as (from, to, fare), and travellers as (home, free flights).
pub fn problem(countries: u32, flights: &[(u32, u32, u32)], travellers: &[(u32, u32)]) -> Problem {
    let flights: Vec<_> = flights.iter().map(|&(u, v, w)| Flight::new(u, v, w)).collect();
    let travellers: Vec<_> = travellers.iter().map(|&(home, k)| Traveller::new(home, k)).collect();
    Problem::new(Network::new(countries, flights).unwrap(), travellers).unwrap()
}

/// Checks `property` on `cases` random problems of up to `most_flights` flights.
#[track_caller]
pub fn holds(cases: usize, most_flights: u32, property: impl Fn(&Problem) -> Verdict) {
    for problem in random_problems(most_flights).take(cases) {
        assert_holds(&problem, &property);
    }
}

/// Works like `assert_eq!`, for use in a property.
pub fn same<T: PartialEq + Debug>(what: &str, found: T, expected: T) -> Verdict {
    if found == expected {
        return Ok(());
    }
    Err(format!("{what}: found {found:?}, expected {expected:?}"))
}

/// Returns the files in a folder of this repository, in order. There must be some.
pub fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    assert!(!files.is_empty(), "{folder} is empty");
    files.sort();
    files
}
