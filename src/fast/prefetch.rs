//! Asks for memory ahead of its use, so that several cache misses are waited for at once.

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

/// The flights of this many nodes fit in the cache.
const CACHED_NODES: usize = 1 << 16;
/// So do those of the nodes in the queue, up to this many, and their labels.
const CACHED_FRONTIER: usize = 1 << 13;

/// When a search asks for what a node's scan will need.
#[derive(Clone, Copy, PartialEq)]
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
    pub(super) fn of(nodes: usize, waiting: usize) -> Self {
        match waiting {
            _ if nodes <= CACHED_NODES => Prefetch::Nothing,
            ..=CACHED_FRONTIER => Prefetch::OnQueueing,
            _ => Prefetch::OnScanning,
        }
    }
}
