//! The readers of xlsx, xls and ods files.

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

/// A panic of `calamine` becomes an error, by design. Any other is a fault.
fn allow_calamine_to_panic() {
    let abort = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !info.location().is_some_and(|it| it.file().contains("calamine")) {
            abort(info);
        }
    }));
}

libfuzzer_sys::fuzz_target!(init: allow_calamine_to_panic(), |bytes: &[u8]| {
    workbooks::check(bytes);
});
