//! Large zeroed arrays that are cheap to touch for the first time.
//!
//! Taken one at a time, page faults cost about as much as the searches that cause them. So a large
//! buffer is mapped by itself, on huge pages where it fills them, and otherwise faulted in many
//! pages at once.

use std::ops::{Deref, DerefMut, Range};

use bytemuck::Pod;
use memmap2::MmapMut;

use crate::{Error, memory};

const LEAST_MAPPED_BYTES: usize = 3 * HUGE_PAGE_BYTES / 4;
/// Another thread cannot map anything while pages are faulted in, so that goes in pieces.
const PIECE_BYTES: usize = 512 << 10;

const HUGE_PAGE_BYTES: usize = 2 << 20;

/// A fixed-length array of plain values.
pub(crate) enum Buffer<T> {
    Heap(Vec<T>),
    /// With how many of the bytes are in use.
    Mapped(MmapMut, usize),
}

impl<T: Pod> Buffer<T> {
    /// A buffer of which all will be used.
    pub(crate) fn zeroed(len: usize) -> Result<Self, Error> {
        let buffer = Self::untouched(len)?;
        buffer.fault_in(0..len);
        Ok(buffer)
    }

    /// A buffer that, if it is large, takes memory only as it is used.
    pub(crate) fn untouched(len: usize) -> Result<Self, Error> {
        let bytes = len.saturating_mul(size_of::<T>());
        if bytes < LEAST_MAPPED_BYTES {
            let values = bytemuck::try_zeroed_vec(len).map_err(|()| memory::refused::<T>(len))?;
            return Ok(Buffer::Heap(values));
        }
        // Linux aligns a mapping to huge pages if its length is a multiple of one.
        let length = bytes.checked_next_multiple_of(HUGE_PAGE_BYTES);
        let pages = length.and_then(|length| MmapMut::map_anon(length).ok());
        let pages = pages.ok_or_else(|| memory::refused::<T>(len))?;
        #[cfg(target_os = "linux")]
        {
            // A last huge page is worth it if most of it is used.
            let huge_pages = (bytes + HUGE_PAGE_BYTES / 4) / HUGE_PAGE_BYTES;
            let _ = pages.advise_range(memmap2::Advice::HugePage, 0, huge_pages * HUGE_PAGE_BYTES);
        }
        Ok(Buffer::Mapped(pages, bytes))
    }

    /// Says that `values` are about to be used. Where the system takes no such advice, they are
    /// faulted in as usual.
    #[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
    pub(crate) fn fault_in(&self, values: Range<usize>) {
        let (start, end) = (values.start * size_of::<T>(), values.end * size_of::<T>());
        for piece in (start..end).step_by(PIECE_BYTES) {
            #[cfg(target_os = "linux")]
            if let Buffer::Mapped(pages, _) = self {
                let length = PIECE_BYTES.min(end - piece);
                let _ = pages.advise_range(memmap2::Advice::PopulateWrite, piece, length);
            }
        }
    }
}

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Buffer::Heap(Vec::new())
    }
}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Buffer::Heap(values) => values,
            Buffer::Mapped(pages, bytes) => bytemuck::cast_slice(&pages[..*bytes]),
        }
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Buffer::Heap(values) => values,
            Buffer::Mapped(pages, bytes) => bytemuck::cast_slice_mut(&mut pages[..*bytes]),
        }
    }
}
