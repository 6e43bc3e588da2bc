//! Asks for memory ahead of its use, so that several cache misses are waited for at once.

use super::Options;

/// Starts to load `values[index]`. Only a hint: any index is harmless.
#[inline(always)]
#[allow(unsafe_code, reason = "measured: see docs/performance.md")]
pub(super) fn prefetch<T>(values: &[T], index: usize) {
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

/// When a search asks for what a node's scan will need.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Prefetch {
    Nothing,
    /// As the node joins the queue, so that it arrives while others are scanned.
    OnQueueing,
    /// As it leaves, since the cache would not keep it for so long.
    OnScanning,
}

impl Prefetch {
    /// In a graph of `nodes`, of which `waiting` are in the queue.
    #[inline(always)]
    pub(super) fn of(nodes: usize, waiting: usize, options: &Options) -> Self {
        if nodes <= options.most_cached {
            Prefetch::Nothing
        } else if waiting <= options.most_cached / 4 {
            // Each waiting node takes whole cache lines, so the cache holds fewer of them.
            Prefetch::OnQueueing
        } else {
            Prefetch::OnScanning
        }
    }
}
