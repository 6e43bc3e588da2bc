//! Turns the abort that follows a failed allocation into an error message and exit code 2.
//!
//! The library checks its large allocations, but cannot check every small one, nor those of the
//! crates that it uses.

#![allow(unsafe_code, reason = "measured: see docs/performance.md")]

/// Returns `block`, which is the result of an allocation, unchanged.
///
/// If the block is null, any later abort is reported as running out of memory. The process does
/// not exit at once, because the code that asked for the block may handle the failure itself.
#[inline(always)]
pub fn note_if_null(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        let handler: extern "C" fn(libc::c_int) = report_and_exit;
        // SAFETY: The handler has the type that `signal` asks for, and calls only functions that
        // are safe in a signal handler.
        unsafe { libc::signal(libc::SIGABRT, handler as libc::sighandler_t) };
    }
    block
}

extern "C" fn report_and_exit(_signal: libc::c_int) {
    const MESSAGE: &[u8] = b"error: out of memory\n";
    // SAFETY: The pointer and the length are those of one constant, and both calls are safe in a
    // signal handler.
    unsafe {
        libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
        libc::_exit(2)
    }
}
