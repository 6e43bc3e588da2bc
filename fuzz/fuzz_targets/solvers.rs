//! Makes a problem from the fuzzer's bytes, and compares the solvers with the reference on it.
//!
//! A disagreement or a panic is shrunk and reported as in the tests. `cargo fuzz fmt` prints the
//! problem that an input stands for. `src/testing/fuzzed_problem.rs` says what each byte means.

#![no_main]

use std::fmt;

use kticket::Solver;
use kticket::testing::{Comparison, FuzzCase, assert_comparisons};
use libfuzzer_sys::arbitrary::{Arbitrary, Error, Unstructured};

libfuzzer_sys::fuzz_target!(|input: Input| {
    let case: FuzzCase = input.case;
    let mut comparisons = vec![Comparison::of_fast(case.configuration, case.question)];
    if case.is_for_every_solver {
        for &solver in Solver::ALL {
            comparisons.push(Comparison::new(solver, case.question));
        }
    }
    assert_comparisons(&case.problem, comparisons);
});

/// A [`FuzzCase`] in a type of this crate's own, so that it can implement `Arbitrary`.
struct Input {
    case: FuzzCase,
}

impl Arbitrary<'_> for Input {
    fn arbitrary(input: &mut Unstructured<'_>) -> Result<Self, Error> {
        let bytes = input.bytes(input.len())?;
        let case = FuzzCase::from_bytes(bytes).ok_or(Error::NotEnoughData)?;
        Ok(Input { case })
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.case.fmt(out)
    }
}
