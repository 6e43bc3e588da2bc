//! Fuzzes the reader of fare tables.

#![no_main]

#[path = "../../tests/library/fuzzed/fares.rs"]
mod fares;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    fares::check(bytes);
});
