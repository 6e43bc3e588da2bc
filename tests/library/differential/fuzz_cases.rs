//! The inputs of the `solvers` fuzz target, without the fuzzer. They lie near many thresholds.

use std::fs;

use kticket::Solver;
use kticket::testing::{Comparison, FuzzCase, assert_comparisons, seed};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::support::files_in;

fn check(bytes: &[u8]) {
    let case = FuzzCase::from_bytes(bytes).expect("there are enough bytes");
    let mut comparisons = vec![Comparison::of_fast(case.configuration, case.question)];
    comparisons.extend(Solver::ALL.iter().map(|&solver| Comparison::new(solver, case.question)));
    assert_comparisons(&case.problem, comparisons);
}

#[test]
fn the_fuzzers_seeds() {
    for path in files_in("fuzz/seeds/solvers") {
        check(&fs::read(path).unwrap());
    }
}

#[test]
fn random_bytes() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed());
    for _ in 0..15_000 {
        let figures = random.random_range(1..=12);
        let bytes: Vec<u8> = (0..8 + 4 * figures).map(|_| random.random()).collect();
        check(&bytes);
    }
}
