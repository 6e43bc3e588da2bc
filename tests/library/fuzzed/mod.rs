//! Replays the seeds of each fuzz target but `solvers`.
//!
//! Each submodule holds the check of one target. The targets in `fuzz/fuzz_targets/` compile those
//! files too, so a submodule may use only the modules that its target includes.

mod contest;
mod fares;
mod lists;
mod timetables;
#[cfg(feature = "workbooks")]
mod workbooks;

use std::collections::BTreeSet;
use std::fs;

use crate::support::files_in;

/// Runs `check` on each seed of a reader's target. `check` returns whether the reader accepted it.
///
/// A refused seed leads the fuzzer nowhere, so the reader must accept every seed whose name does
/// not start with `refused`.
fn replay_seeds(target: &str, check: fn(&[u8]) -> bool) {
    for seed in files_in(&format!("fuzz/seeds/{target}")) {
        // A test's output is shown only if it fails.
        println!("Trying {}", seed.display());
        let is_accepted = check(&fs::read(&seed).unwrap());
        let must_be_refused = seed.file_name().unwrap().to_string_lossy().starts_with("refused");
        assert_eq!(is_accepted, !must_be_refused, "whether {} is read", seed.display());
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
    replay_seeds("contest", contest::check);
}

#[test]
fn seeds_of_fares() {
    replay_seeds("fares", fares::check);
}

#[test]
fn each_set_of_options_for_fares_has_a_seed() {
    let mut chosen_sets = BTreeSet::new();
    for seed in files_in("fuzz/seeds/fares") {
        let first_byte = fs::read(seed).unwrap()[0];
        chosen_sets.insert(first_byte % fares::OPTION_SETS);
    }
    assert_eq!(chosen_sets, BTreeSet::from_iter(0..fares::OPTION_SETS));
}

#[test]
fn seeds_of_lists() {
    replay_seeds("lists", lists::check);
}

#[cfg(feature = "workbooks")]
#[test]
fn seeds_of_workbooks() {
    replay_seeds("workbooks", workbooks::check);
}
