//! Fuzzes planning by date, and compares each plan with an oracle's.

#![no_main]

#[path = "../../tests/library/dated_oracle.rs"]
mod dated_oracle;
#[path = "../../tests/library/fuzzed/timetables.rs"]
mod timetables;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| timetables::check(bytes));
