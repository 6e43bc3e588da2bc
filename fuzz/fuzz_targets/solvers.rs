//! The fast solver, against the reference.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/library/check.rs"]
mod check;
#[path = "../../tests/library/fuzzed/problem.rs"]
mod problem;
#[path = "../../tests/library/fuzzed/solvers.rs"]
mod solvers;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| solvers::check(bytes));
