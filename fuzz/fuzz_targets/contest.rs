//! Fuzzes the reader of the contest format.

#![no_main]

#[path = "../../tests/library/fuzzed/contest.rs"]
mod contest;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    contest::check(bytes);
});
