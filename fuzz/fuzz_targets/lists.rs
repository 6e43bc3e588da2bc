//! Fuzzes the readers of the two kinds of list: travellers, and the costs of stays.

#![no_main]

#[path = "../../tests/library/fuzzed/lists.rs"]
mod lists;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    lists::check(bytes);
});
