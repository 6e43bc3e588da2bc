//! Catches a panic without printing it.
//!
//! Shrinking may cause thousands of panics, whose messages would bury the report. In a fuzz target
//! the panic hook even aborts the process. So the hook is wrapped, and is skipped on a thread that is
//! inside [`catch`].

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
    /// The file and line of the last panic that this thread kept from the hook.
    static LOCATION: Cell<Option<String>> = const { Cell::new(None) };
}

/// Returns the result of `job`, or the message and location of its panic.
pub(super) fn catch<T>(job: impl FnOnce() -> T) -> Result<T, String> {
    static WRAPPED: Once = Once::new();
    WRAPPED.call_once(wrap_hook);
    let was_catching = IS_CATCHING.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(job));
    IS_CATCHING.set(was_catching);
    result.map_err(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let literal = payload.downcast_ref::<&str>().copied();
        let message = formatted.or(literal).unwrap_or("no message");
        match LOCATION.take() {
            Some(location) => format!("{message} (at {location})"),
            None => message.to_string(),
        }
    })
}

fn wrap_hook() {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if IS_CATCHING.get() {
            LOCATION.set(info.location().map(ToString::to_string));
        } else {
            hook(info);
        }
    }));
}
