//! Large zeroed arrays that are cheap to touch for the first time.
//!
//! With 4 KiB pages, page faults cost more than the searches that cause them. Large buffers are
//! therefore mapped directly, on huge pages where Linux has them. Middling ones cannot fill a huge
//! page each, so the first few share a reserve; by the time that is spent, the allocator has warm
//! memory to hand out.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicPtr, Ordering};
use std::sync::{LazyLock, Mutex};
use std::{mem, ptr};

use bytemuck::Pod;
use memmap2::MmapMut;

const CACHE_LINE: usize = 64;
const HUGE_PAGE: usize = 2 << 20;
const RESERVE_BYTES: usize = 2 * HUGE_PAGE;
const LEAST_RESERVED_BYTES: usize = 16 << 10;
const LEAST_MAPPED_BYTES: usize = HUGE_PAGE / 2;

/// A fixed-length array of plain values, aligned to no more than a cache line.
pub(crate) enum Buffer<T: 'static> {
    Heap(Vec<T>),
    Reserved(&'static mut [T]),
    Mapped { pages: MmapMut, len: usize },
}

impl<T: Pod> Buffer<T> {
    pub(crate) fn zeroed(len: usize) -> Self {
        let bytes = len.saturating_mul(size_of::<T>());
        if bytes >= LEAST_RESERVED_BYTES
            && let Some(part) = from_reserve(bytes)
        {
            Buffer::Reserved(bytemuck::cast_slice_mut(part))
        } else if bytes >= LEAST_MAPPED_BYTES
            && let Some(pages) = huge_pages(bytes)
        {
            Buffer::Mapped { pages, len }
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

fn huge_pages(bytes: usize) -> Option<MmapMut> {
    // Linux aligns a mapping to huge pages only if its length is a multiple of one.
    let pages = MmapMut::map_anon(bytes.checked_next_multiple_of(HUGE_PAGE)?).ok()?;
    // Only advice: where it is refused, ordinary pages serve.
    #[cfg(target_os = "linux")]
    let _ = pages.advise(memmap2::Advice::HugePage);
    Some(pages)
}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Buffer::Heap(values) => values,
            Buffer::Reserved(values) => values,
            Buffer::Mapped { pages, len } => bytemuck::cast_slice(&pages[..len * size_of::<T>()]),
        }
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Buffer::Heap(values) => values,
            Buffer::Reserved(values) => values,
            Buffer::Mapped { pages, len } => {
                bytemuck::cast_slice_mut(&mut pages[..*len * size_of::<T>()])
            }
        }
    }
}
