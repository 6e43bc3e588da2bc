//! What each fuzz target but `solvers` checks. Here they replay their seeds.

mod contest;
mod fares;
mod lists;
mod timetables;
#[cfg(feature = "workbooks")]
mod workbooks;

use std::collections::BTreeSet;
use std::fs;

use crate::support::files_in;

/// Checks each seed of a reader's target. `check` returns whether the reader accepted the seed.
///
/// A seed that is refused leads the fuzzer nowhere, so only one whose name says so may be.
fn replay(target: &str, check: fn(&[u8]) -> bool) {
    for seed in files_in(&format!("fuzz/seeds/{target}")) {
        // A test's output is shown only if it fails.
        println!("Trying {}", seed.display());
        let is_read = check(&fs::read(&seed).unwrap());
        let is_to_be_refused = seed.file_name().unwrap().to_string_lossy().starts_with("refused");
        assert_eq!(is_read, !is_to_be_refused, "whether {} is read", seed.display());
    }
}

#[test]
fn seeds_of_timetables() {
    for seed in files_in("fuzz/seeds/timetables") {
        println!("Trying {}", seed.display());
        timetables::check(&fs::read(&seed).unwrap());
    }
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
fn each_set_of_options_for_fares_has_a_seed() {
    let choice = |seed| fs::read(seed).unwrap()[0] % fares::OPTION_SETS;
    let choices: BTreeSet<u8> = files_in("fuzz/seeds/fares").into_iter().map(choice).collect();
    assert_eq!(choices, BTreeSet::from_iter(0..fares::OPTION_SETS));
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
