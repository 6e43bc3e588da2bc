//! Large zeroed arrays that are cheap to touch for the first time.
//!
//! If pages are faulted in one at a time, the faults take about as long as the search that causes
//! them. So a large buffer gets a memory mapping of its own. The mapping uses huge pages where the
//! buffer fills them, and its other pages are faulted in many at a time.

use std::ops::{Deref, DerefMut, Range};

use bytemuck::Pod;
use memmap2::MmapMut;

use crate::{Error, memory};

/// A smaller buffer is an ordinary vector.
const MIN_MAPPED_BYTES: usize = 3 * HUGE_PAGE_BYTES / 4;

/// Pages are faulted in this many bytes at a time, because no other thread can map memory while a
/// piece is faulted in.
const PIECE_BYTES: usize = 512 << 10;

const HUGE_PAGE_BYTES: usize = 2 << 20;

/// A fixed-length array of plain values.
pub(crate) enum Buffer<T> {
    Heap(Vec<T>),
    /// Only the first `bytes` of the mapping belong to the array.
    Mapped {
        pages: MmapMut,
        bytes: usize,
    },
}

impl<T: Pod> Buffer<T> {
    /// Returns `len` zeros, and faults their pages in at once. Use it if all the values will be
    /// used.
    pub(crate) fn zeroed(len: usize) -> Result<Self, Error> {
        let buffer = Self::untouched(len)?;
        buffer.fault_in(0..len);
        Ok(buffer)
    }

    /// Returns `len` zeros. If they are many, they take memory only as they are used.
    pub(crate) fn untouched(len: usize) -> Result<Self, Error> {
        let bytes = len.saturating_mul(size_of::<T>());
        if bytes < MIN_MAPPED_BYTES {
            let values = bytemuck::try_zeroed_vec(len).map_err(|()| memory::refused::<T>(len))?;
            return Ok(Buffer::Heap(values));
        }
        // Linux aligns a mapping to huge pages if its length is a multiple of one.
        let length = bytes.checked_next_multiple_of(HUGE_PAGE_BYTES);
        let pages = length.and_then(|length| MmapMut::map_anon(length).ok());
        let pages = pages.ok_or_else(|| memory::refused::<T>(len))?;
        #[cfg(target_os = "linux")]
        {
            // The last huge page is worthwhile only if at least three quarters of it are used.
            let huge_pages = (bytes + HUGE_PAGE_BYTES / 4) / HUGE_PAGE_BYTES;
            let _ = pages.advise_range(memmap2::Advice::HugePage, 0, huge_pages * HUGE_PAGE_BYTES);
        }
        Ok(Buffer::Mapped { pages, bytes })
    }

    /// Faults in the pages of the values at the indices `values`, which are about to be used. This
    /// does nothing except on Linux.
    #[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
    pub(crate) fn fault_in(&self, values: Range<usize>) {
        let start = values.start * size_of::<T>();
        let end = values.end * size_of::<T>();
        for piece in (start..end).step_by(PIECE_BYTES) {
            #[cfg(target_os = "linux")]
            if let Buffer::Mapped { pages, .. } = self {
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
            Buffer::Mapped { pages, bytes } => bytemuck::cast_slice(&pages[..*bytes]),
        }
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Buffer::Heap(values) => values,
            Buffer::Mapped { pages, bytes } => bytemuck::cast_slice_mut(&mut pages[..*bytes]),
        }
    }
}
