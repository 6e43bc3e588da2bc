//! Catches a panic without printing it.
//!
//! Shrinking may cause thousands of panics, whose messages would bury the report. In a fuzz target,
//! the panic hook even aborts the process. So this module wraps the hook, and skips it on a thread
//! that is inside [`catch`].

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    /// Whether this thread is inside [`catch`].
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
    /// The file and line of the last panic for which this thread skipped the hook.
    static LOCATION: Cell<Option<String>> = const { Cell::new(None) };
}

/// Runs `job`, and returns its result.
///
/// # Errors
///
/// Returns the message and the location of the panic if `job` panics.
pub(super) fn catch<T>(job: impl FnOnce() -> T) -> Result<T, String> {
    static WRAP_HOOK: Once = Once::new();
    WRAP_HOOK.call_once(wrap_hook);

    let was_catching = IS_CATCHING.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(job));
    IS_CATCHING.set(was_catching);
    result.map_err(describe_panic)
}

/// Returns the message of the panic that was just caught, with its location if the hook saw it.
fn describe_panic(payload: Box<dyn Any + Send>) -> String {
    let message: &str = if let Some(formatted) = payload.downcast_ref::<String>() {
        formatted
    } else if let Some(literal) = payload.downcast_ref::<&str>() {
        literal
    } else {
        "no message"
    };
    match LOCATION.take() {
        Some(location) => format!("{message} (at {location})"),
        None => message.to_string(),
    }
}

/// Replaces the process's panic hook with one that only records the location inside [`catch`].
fn wrap_hook() {
    let original_hook = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if IS_CATCHING.get() {
            LOCATION.set(info.location().map(ToString::to_string));
        } else {
            original_hook(info);
        }
    }));
}
