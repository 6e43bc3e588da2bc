//! Loads memory into the cache before it is used, so that several cache misses overlap.

/// Starts to load `values[index]`. This is only a hint to the processor, so any index is harmless.
#[inline(always)]
#[allow(unsafe_code, reason = "measured: see docs/performance.md")]
pub(crate) fn prefetch<T>(values: &[T], index: usize) {
    let address = values.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE. A prefetch never faults and hands the program
    // nothing, so the address need not be valid.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
