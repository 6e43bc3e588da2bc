//! Serves the process's first few middling allocations from huge pages.
//!
//! A contest-sized run would otherwise spend up to a fifth of its time on page faults. What is handed
//! out is never taken back, which suits a short process, and is why this is not in the library.

#![allow(unsafe_code, reason = "measured: see docs/performance.md")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use memmap2::{Advice, MmapMut, MmapRaw};

use crate::out_of_memory::watch;

/// Two huge pages. Linux aligns a mapping to them if its length is a multiple of one.
const BYTES: usize = 4 << 20;
const SERVED: std::ops::Range<usize> = 8 << 10..2 << 20;
const CACHE_LINE: usize = 64;

#[global_allocator]
static RESERVE: Reserve = Reserve { pages: OnceLock::new(), spent: AtomicUsize::new(0) };

struct Reserve {
    pages: OnceLock<Option<MmapRaw>>,
    spent: AtomicUsize,
}

/// Serves no more. Reading a table frees most of what it takes, so a reserve would only add to that.
pub fn close() {
    RESERVE.spent.store(BYTES, Ordering::Relaxed);
}

impl Reserve {
    /// Zeroed memory for `layout`, if it is of the kind that is served and there is some left.
    fn take(&self, layout: Layout) -> Option<*mut u8> {
        if !SERVED.contains(&layout.size()) || layout.align() > CACHE_LINE {
            return None;
        }
        // Mapping allocates nothing, so this cannot come back here.
        let pages = self.pages.get_or_init(|| {
            let pages = MmapMut::map_anon(BYTES).ok()?;
            pages.advise(Advice::HugePage).ok().map(|()| pages.into())
        });
        let (pages, size) = (pages.as_ref()?, layout.size().next_multiple_of(CACHE_LINE));
        let spend = |spent: usize| Some(spent + size).filter(|&end| end <= BYTES);
        let start = self.spent.fetch_update(Ordering::Relaxed, Ordering::Relaxed, spend).ok()?;
        Some(pages.as_mut_ptr().wrapping_add(start))
    }

    fn holds(&self, block: *mut u8) -> bool {
        let pages = self.pages.get().and_then(Option::as_ref);
        pages.is_some_and(|pages| block.addr().wrapping_sub(pages.as_ptr().addr()) < BYTES)
    }
}

// SAFETY: `take` gives each byte of a zeroed mapping, which is never unmapped, to one caller only,
// in blocks that are large enough and aligned to a cache line. All other blocks are the system's,
// and only those go back to it, with the layout that it gave them for.
unsafe impl GlobalAlloc for Reserve {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that the system asks for.
        self.take(layout).unwrap_or_else(|| watch(unsafe { System.alloc(layout) }))
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for `alloc`.
        self.take(layout).unwrap_or_else(|| watch(unsafe { System.alloc_zeroed(layout) }))
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if !self.holds(block) {
            // SAFETY: the block is the system's, and the caller gives its layout.
            unsafe { System.dealloc(block, layout) }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that `size` makes a layout with the same alignment. A block of
        // the system's goes back to it. Otherwise the new block is apart from the old, and neither
        // is shorter than what is copied.
        unsafe {
            if !self.holds(block) {
                return watch(System.realloc(block, layout, size));
            }
            let moved = System.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(size));
            }
            watch(moved)
        }
    }
}
