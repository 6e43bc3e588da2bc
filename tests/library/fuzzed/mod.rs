//! What each fuzz target checks. Here they replay their seeds.

mod contest;
mod fares;
mod lists;
mod problem;
mod solvers;
mod timetables;
#[cfg(feature = "workbooks")]
mod workbooks;

use std::path::Path;
use std::{fs, panic};

fn replay(target: &str, check: fn(&[u8])) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/seeds").join(target);
    let seeds: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!seeds.is_empty());
    for seed in seeds {
        let bytes = fs::read(&seed).unwrap();
        assert!(panic::catch_unwind(|| check(&bytes)).is_ok(), "on {}", seed.display());
    }
}

#[test]
fn seeds_of_solvers() {
    replay("solvers", solvers::check);
}

#[test]
fn seeds_of_timetables() {
    replay("timetables", timetables::check);
}

#[test]
fn seeds_of_contest() {
    replay("contest", contest::check);
}

#[test]
fn seeds_of_fares() {
    replay("fares", fares::check);
}

#[test]
fn seeds_of_lists() {
    replay("lists", lists::check);
}

#[cfg(feature = "workbooks")]
#[test]
fn seeds_of_workbooks() {
    replay("workbooks", workbooks::check);
}
