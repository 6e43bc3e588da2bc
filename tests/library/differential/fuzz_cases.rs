//! Compares the solvers on inputs of the `solvers` fuzz target, without running the fuzzer.
//!
//! The problems that these inputs stand for lie near many of the fast solver's thresholds.

use std::fs;

use kticket::Solver;
use kticket::testing::{Comparison, FuzzCase, assert_comparisons, seed};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::support::files_in;

/// Compares every solver with the reference on the problem that `bytes` stand for. The fast solver
/// also runs in the configuration that the bytes choose.
fn assert_agree_on(bytes: &[u8]) {
    let case = FuzzCase::from_bytes(bytes).expect("there are enough bytes");
    let mut comparisons = vec![Comparison::of_fast(case.configuration, case.question)];
    for &solver in Solver::ALL {
        comparisons.push(Comparison::new(solver, case.question));
    }
    assert_comparisons(&case.problem, comparisons);
}

#[test]
fn the_fuzzers_seeds() {
    for path in files_in("fuzz/seeds/solvers") {
        assert_agree_on(&fs::read(path).unwrap());
    }
}

/// Each input has a header of 8 random bytes, and then 1 to 12 records of 4 random bytes.
#[test]
fn random_bytes() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed());
    for _ in 0..15_000 {
        let records = rng.random_range(1..=12);
        let length = 8 + 4 * records;
        let bytes: Vec<u8> = (0..length).map(|_| rng.random()).collect();
        assert_agree_on(&bytes);
    }
}
