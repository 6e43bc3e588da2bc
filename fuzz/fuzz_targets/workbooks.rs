//! Fuzzes the readers of xlsx, xls and ods files.

#![no_main]

#[path = "../../tests/library/containers.rs"]
mod containers;
#[path = "../../tests/library/fuzzed/fares.rs"]
#[expect(dead_code, reason = "this target chooses the options itself")]
mod fares;
#[path = "../../tests/library/fuzzed/lists.rs"]
mod lists;
#[path = "../../tests/library/fuzzed/workbooks.rs"]
mod workbooks;

use std::panic;

/// Keeps the fuzzer from aborting on a panic inside `calamine`.
///
/// kticket catches such a panic and returns an error, by design. Any other panic is a bug.
fn allow_calamine_to_panic() {
    let aborting_hook = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        let is_in_calamine =
            info.location().is_some_and(|location| location.file().contains("calamine"));
        if !is_in_calamine {
            aborting_hook(info);
        }
    }));
}

libfuzzer_sys::fuzz_target!(init: allow_calamine_to_panic(), |bytes: &[u8]| {
    workbooks::check(bytes);
});
