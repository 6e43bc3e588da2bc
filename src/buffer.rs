//! Large zeroed arrays that are cheap to touch for the first time.
//!
//! Taken one at a time, page faults cost about as much as the searches that cause them. So a large
//! buffer is mapped and faulted in all at once, and the first few middling ones share a reserve on
//! huge pages. By the time that is spent, the allocator has warm memory to hand out.
//!
//! Large buffers do not ask for huge pages: a virtual machine may have given its free ones back to
//! the host, and getting them again costs more than they save.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicPtr, Ordering};
use std::sync::{LazyLock, Mutex};
use std::{mem, ptr};

use bytemuck::Pod;
use memmap2::MmapMut;

const CACHE_LINE: usize = 64;
/// Two huge pages. Linux aligns a mapping to them if its length is a multiple of one.
const RESERVE_BYTES: usize = 4 << 20;
const LEAST_RESERVED_BYTES: usize = 16 << 10;
const LEAST_MAPPED_BYTES: usize = 512 << 10;

/// A fixed-length array of plain values, aligned to no more than a cache line.
pub(crate) enum Buffer<T: 'static> {
    Heap(Vec<T>),
    Reserved(&'static mut [T]),
    Mapped(MmapMut),
}

impl<T: Pod> Buffer<T> {
    pub(crate) fn zeroed(len: usize) -> Self {
        let bytes = len.saturating_mul(size_of::<T>());
        if bytes >= LEAST_RESERVED_BYTES
            && let Some(part) = from_reserve(bytes)
        {
            Buffer::Reserved(bytemuck::cast_slice_mut(part))
        } else if bytes >= LEAST_MAPPED_BYTES
            && let Some(pages) = ready_pages(bytes)
        {
            Buffer::Mapped(pages)
        } else {
            Buffer::Heap(vec![T::zeroed(); len])
        }
    }
}

/// Each part of the reserve is handed out once, and never given back.
fn from_reserve(bytes: usize) -> Option<&'static mut [u8]> {
    /// Never read. It shows leak checkers that the reserve is kept on purpose.
    static OWNER: AtomicPtr<MmapMut> = AtomicPtr::new(ptr::null_mut());
    static UNSPENT: LazyLock<Mutex<&'static mut [u8]>> = LazyLock::new(|| {
        let Some(pages) = huge_pages(RESERVE_BYTES) else { return Mutex::default() };
        let pages: &'static mut MmapMut = Box::leak(Box::new(pages));
        OWNER.store(pages, Ordering::Relaxed);
        Mutex::new(pages)
    });
    let mut unspent = UNSPENT.lock().ok()?;
    let taken = bytes.checked_next_multiple_of(CACHE_LINE).filter(|&n| n <= unspent.len())?;
    let (part, rest) = mem::take(&mut *unspent).split_at_mut(taken);
    *unspent = rest;
    Some(&mut part[..bytes])
}

// In both of these, advice that is refused only leaves the pages to be faulted in as usual.

fn huge_pages(bytes: usize) -> Option<MmapMut> {
    let pages = MmapMut::map_anon(bytes).ok()?;
    #[cfg(target_os = "linux")]
    let _ = pages.advise(memmap2::Advice::HugePage);
    Some(pages)
}

fn ready_pages(bytes: usize) -> Option<MmapMut> {
    let pages = MmapMut::map_anon(bytes).ok()?;
    // In pieces, since another thread cannot map anything while one is being faulted in.
    #[cfg(target_os = "linux")]
    for start in (0..bytes).step_by(LEAST_MAPPED_BYTES) {
        let length = LEAST_MAPPED_BYTES.min(bytes - start);
        let _ = pages.advise_range(memmap2::Advice::PopulateWrite, start, length);
    }
    Some(pages)
}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Buffer::Heap(values) => values,
            Buffer::Reserved(values) => values,
            Buffer::Mapped(pages) => bytemuck::cast_slice(pages),
        }
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Buffer::Heap(values) => values,
            Buffer::Reserved(values) => values,
            Buffer::Mapped(pages) => bytemuck::cast_slice_mut(pages),
        }
    }
}
