//! Turns the abort that follows a refused allocation into an error.
//!
//! The library checks its large allocations, but cannot check every small one, nor those of the
//! crates that it uses.

#![allow(unsafe_code, reason = "measured: see docs/performance.md")]

/// Passes `block` on. Once one is null, an abort ends the process with exit code 2.
#[inline(always)]
pub fn watch(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        // SAFETY: the handler has the type that `signal` asks for, and calls only what a handler may.
        unsafe {
            libc::signal(libc::SIGABRT, exit as extern "C" fn(libc::c_int) as libc::sighandler_t)
        };
    }
    block
}

extern "C" fn exit(_signal: libc::c_int) {
    const MESSAGE: &[u8] = b"error: out of memory\n";
    // SAFETY: the pointer and the length are those of one constant, and both calls are safe in a
    // signal handler.
    unsafe {
        libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
        libc::_exit(2)
    }
}
