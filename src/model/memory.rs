//! Allocation that fails with an [`Error`], where the standard library's would end the process.
//!
//! Everything whose size follows the input is allocated through here, or as a
//! [`Buffer`](crate::buffer::Buffer).

use std::collections::{BinaryHeap, VecDeque};
use std::hint::black_box;

use crate::Error;

pub(crate) fn refused<T>(len: usize) -> Error {
    Error::OutOfMemory { bytes: (len as u64).saturating_mul(size_of::<T>() as u64) }
}

/// An empty vector with room for `len` values.
pub(crate) fn with_room<T>(len: usize) -> Result<Vec<T>, Error> {
    let mut values: Vec<T> = Vec::new();
    values.try_reserve_exact(len).map_err(|_| refused::<T>(len))?;
    Ok(values)
}

pub(crate) fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>, Error> {
    let mut values: Vec<T> = with_room(len)?;
    values.resize(len, value);
    Ok(values)
}

pub(crate) fn collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut items = items.into_iter();
    let mut values: Vec<T> = with_room(items.size_hint().0)?;
    items.try_for_each(|item| values.try_push(item))?;
    Ok(values)
}

/// Fails unless `bytes` can be had now. It goes before code that allocates in the usual way.
pub(crate) fn check_room(bytes: usize) -> Result<(), Error> {
    with_room::<u8>(bytes).map(|room| drop(black_box(room)))
}

pub(crate) trait Grow<T> {
    fn make_room(&mut self, more: usize) -> Result<(), Error>;
    fn try_push(&mut self, value: T) -> Result<(), Error>;
}

impl<T> Grow<T> for Vec<T> {
    #[inline(always)]
    fn make_room(&mut self, more: usize) -> Result<(), Error> {
        self.try_reserve(more).map_err(|_| refused::<T>(self.len().saturating_add(more)))
    }

    #[inline(always)]
    fn try_push(&mut self, value: T) -> Result<(), Error> {
        self.make_room(1)?;
        self.push(value);
        Ok(())
    }
}

impl<T> Grow<T> for VecDeque<T> {
    #[inline(always)]
    fn make_room(&mut self, more: usize) -> Result<(), Error> {
        self.try_reserve(more).map_err(|_| refused::<T>(self.len().saturating_add(more)))
    }

    #[inline(always)]
    fn try_push(&mut self, value: T) -> Result<(), Error> {
        self.make_room(1)?;
        self.push_back(value);
        Ok(())
    }
}

impl<T: Ord> Grow<T> for BinaryHeap<T> {
    #[inline(always)]
    fn make_room(&mut self, more: usize) -> Result<(), Error> {
        self.try_reserve(more).map_err(|_| refused::<T>(self.len().saturating_add(more)))
    }

    #[inline(always)]
    fn try_push(&mut self, value: T) -> Result<(), Error> {
        self.make_room(1)?;
        self.push(value);
        Ok(())
    }
}

/// Guards a long run of small allocations, by checking now and then that there is room for more.
#[derive(Default)]
pub(crate) struct Headroom {
    left: usize,
}

impl Headroom {
    const STRIDE: usize = 1 << 20;

    /// Call it before allocating about `bytes`.
    pub(crate) fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        if bytes > self.left {
            // Twice over, for what the allocator adds to each.
            check_room(bytes.saturating_add(Self::STRIDE).saturating_mul(2))?;
            self.left = bytes + Self::STRIDE;
        }
        self.left -= bytes;
        Ok(())
    }
}
