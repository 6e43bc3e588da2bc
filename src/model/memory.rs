//! Allocation that returns an [`Error`] when memory runs out. The standard library's allocation
//! would abort the process.
//!
//! Everything whose size depends on the input is allocated through this module, or as a
//! [`Buffer`](crate::buffer::Buffer).

use std::collections::{BinaryHeap, VecDeque};
use std::hint::black_box;

use crate::Error;

/// Returns the error for a failed allocation of `len` values of type `T`.
pub(crate) fn refused<T>(len: usize) -> Error {
    Error::OutOfMemory { bytes: (len as u64).saturating_mul(size_of::<T>() as u64) }
}

/// Returns an empty vector with room for `len` values.
pub(crate) fn with_room<T>(len: usize) -> Result<Vec<T>, Error> {
    let mut values: Vec<T> = Vec::new();
    values.try_reserve_exact(len).map_err(|_| refused::<T>(len))?;
    Ok(values)
}

/// Returns a vector of `len` copies of `value`.
pub(crate) fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>, Error> {
    let mut values: Vec<T> = with_room(len)?;
    values.resize(len, value);
    Ok(values)
}

/// Collects `items` into a vector.
pub(crate) fn collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut items = items.into_iter();
    let (min_len, _) = items.size_hint();
    let mut values: Vec<T> = with_room(min_len)?;
    items.try_for_each(|item| values.try_push(item))?;
    Ok(values)
}

/// Returns an error unless `bytes` can be allocated now. Call it before code that allocates about
/// that much in the usual way, such as another crate's code.
pub(crate) fn check_room(bytes: usize) -> Result<(), Error> {
    let room: Vec<u8> = with_room(bytes)?;
    // Without this, the compiler would remove the unused allocation.
    black_box(room);
    Ok(())
}

/// A collection that returns an error if it cannot grow.
pub(crate) trait Grow<T> {
    /// Makes room for `more` values, so that adding them allocates nothing.
    fn make_room(&mut self, more: usize) -> Result<(), Error>;

    /// Adds `value`. There must be room for it.
    fn push_into_room(&mut self, value: T);

    /// Makes room for `value`, and adds it.
    #[inline(always)]
    fn try_push(&mut self, value: T) -> Result<(), Error> {
        self.make_room(1)?;
        self.push_into_room(value);
        Ok(())
    }
}

impl<T> Grow<T> for Vec<T> {
    #[inline(always)]
    fn make_room(&mut self, more: usize) -> Result<(), Error> {
        self.try_reserve(more).map_err(|_| refused::<T>(self.len().saturating_add(more)))
    }

    #[inline(always)]
    fn push_into_room(&mut self, value: T) {
        self.push(value);
    }
}

impl<T> Grow<T> for VecDeque<T> {
    #[inline(always)]
    fn make_room(&mut self, more: usize) -> Result<(), Error> {
        self.try_reserve(more).map_err(|_| refused::<T>(self.len().saturating_add(more)))
    }

    #[inline(always)]
    fn push_into_room(&mut self, value: T) {
        self.push_back(value);
    }
}

impl<T: Ord> Grow<T> for BinaryHeap<T> {
    #[inline(always)]
    fn make_room(&mut self, more: usize) -> Result<(), Error> {
        self.try_reserve(more).map_err(|_| refused::<T>(self.len().saturating_add(more)))
    }

    #[inline(always)]
    fn push_into_room(&mut self, value: T) {
        self.push(value);
    }
}

/// Guards a long run of small, ordinary allocations. About once for each mebibyte, it checks that
/// there is room for more.
#[derive(Default)]
pub(crate) struct Headroom {
    /// The number of bytes that may be allocated before the next check.
    bytes_left: usize,
}

impl Headroom {
    const BYTES_PER_CHECK: usize = 1 << 20;

    /// Returns an error if about `bytes` more may not fit. Call it before allocating them.
    pub(crate) fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        if bytes > self.bytes_left {
            // The check is for twice as much, to allow for the allocator's overhead on small
            // blocks.
            check_room(bytes.saturating_add(Self::BYTES_PER_CHECK).saturating_mul(2))?;
            self.bytes_left = bytes + Self::BYTES_PER_CHECK;
        }
        self.bytes_left -= bytes;
        Ok(())
    }
}
