//! The global allocator, which serves the first few medium-sized blocks from a reserve of huge
//! pages, and all others from the system's allocator.
//!
//! A contest-sized run would otherwise spend up to a fifth of its time on page faults. A block of
//! the reserve is never used again after it is freed. That suits a short process, and is why this
//! allocator is not in the library.

#![allow(unsafe_code, reason = "measured: see docs/performance.md")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use memmap2::{Advice, MmapMut, MmapRaw};

use crate::out_of_memory::note_if_null;

const HUGE_PAGE_BYTES: usize = 2 << 20;

/// The size of the reserve. Linux aligns a mapping to huge pages if its length is a multiple of
/// their size.
const RESERVE_BYTES: usize = 2 * HUGE_PAGE_BYTES;

/// The sizes of the blocks that the reserve serves.
const SERVED_SIZES: Range<usize> = (8 << 10)..HUGE_PAGE_BYTES;

/// The alignment of every block of the reserve.
const CACHE_LINE_BYTES: usize = 64;

#[global_allocator]
static RESERVE: Reserve = Reserve { pages: OnceLock::new(), used_bytes: AtomicUsize::new(0) };

struct Reserve {
    /// The mapping, which is made on first use. It is `None` if huge pages could not be had.
    pages: OnceLock<Option<MmapRaw>>,
    /// The number of bytes at the start of the mapping that have been handed out.
    used_bytes: AtomicUsize,
}

/// Leaves every later allocation to the system's allocator.
pub fn close() {
    RESERVE.used_bytes.store(RESERVE_BYTES, Relaxed);
}

impl Reserve {
    /// Returns a zeroed block for `layout`, or `None` if the reserve does not serve such blocks or
    /// has too little left.
    fn take(&self, layout: Layout) -> Option<*mut u8> {
        if !SERVED_SIZES.contains(&layout.size()) || layout.align() > CACHE_LINE_BYTES {
            return None;
        }
        // Mapping allocates nothing, so it cannot re-enter the allocator.
        let pages = self.pages.get_or_init(map_huge_pages).as_ref()?;
        let size = layout.size().next_multiple_of(CACHE_LINE_BYTES);
        let advance = |used_bytes: usize| {
            let end = used_bytes + size;
            if end <= RESERVE_BYTES { Some(end) } else { None }
        };
        let start = self.used_bytes.fetch_update(Relaxed, Relaxed, advance).ok()?;
        Some(pages.as_mut_ptr().wrapping_add(start))
    }

    /// Returns whether `block` came from the reserve.
    fn contains(&self, block: *mut u8) -> bool {
        let Some(Some(pages)) = self.pages.get() else {
            return false;
        };
        // An address below the mapping wraps round to a very large offset.
        let offset = block.addr().wrapping_sub(pages.as_ptr().addr());
        offset < RESERVE_BYTES
    }
}

fn map_huge_pages() -> Option<MmapRaw> {
    let pages = MmapMut::map_anon(RESERVE_BYTES).ok()?;
    pages.advise(Advice::HugePage).ok()?;
    Some(pages.into())
}

// SAFETY: `take` gives each byte of a zeroed mapping, which is never unmapped, to one caller only,
// in blocks that are large enough and aligned to a cache line. All other blocks are the system's,
// and only those go back to it, with the layout that it gave them for.
unsafe impl GlobalAlloc for Reserve {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if let Some(block) = self.take(layout) {
            return block;
        }
        // SAFETY: The caller makes the promises that the system's allocator asks for.
        note_if_null(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if let Some(block) = self.take(layout) {
            return block;
        }
        // SAFETY: The caller makes the promises that the system's allocator asks for.
        note_if_null(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if !self.contains(block) {
            // SAFETY: The block is the system's, and the caller gives its layout.
            unsafe { System.dealloc(block, layout) }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        if !self.contains(block) {
            // SAFETY: The block is the system's, and the caller gives its layout and a valid size.
            return note_if_null(unsafe { System.realloc(block, layout, new_size) });
        }
        // SAFETY: The caller promises that `new_size` makes a layout with the same alignment. The
        // new block does not overlap the old one, and neither is shorter than what is copied.
        unsafe {
            let new_layout = Layout::from_size_align_unchecked(new_size, layout.align());
            let new_block = System.alloc(new_layout);
            if !new_block.is_null() {
                new_block.copy_from_nonoverlapping(block, layout.size().min(new_size));
            }
            note_if_null(new_block)
        }
    }
}
