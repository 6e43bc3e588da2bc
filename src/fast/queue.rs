//! The nodes that wait for a scan: a binary heap, kept small by letting nodes share an entry.
//!
//! A node's key is its cost over the bucket width, rounded down. The nodes of one key wait in a
//! bucket, and the heap has a single entry for them all. A node whose bucket is in use for another
//! key has its own entry.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem;

use super::label::Lane;
use crate::Error;
use crate::memory::{self, Grow};

const BUCKETS: usize = 64;
/// In place of a node, this says that an entry stands for a bucket.
const SHARED: u32 = u32::MAX;

/// An emptied bucket keeps room for this many nodes.
const KEPT_ROOM: usize = 512;

/// A node, and the cost that it is queued by.
#[derive(Clone, Copy)]
pub(super) struct Entry<C> {
    pub(super) cost: C,
    pub(super) node: u32,
}

struct Bucket<C> {
    /// [`Lane::UNREACHED`] while it is empty.
    key: C,
    nodes: Vec<u32>,
}

pub(super) struct Queue<C: Lane> {
    /// A key above a node, in one integer, so that comparing two takes no branch.
    heap: BinaryHeap<Reverse<C::Packed>>,
    /// Key `k` may use bucket `k % BUCKETS`.
    buckets: [Bucket<C>; BUCKETS],
    /// The nodes of the entry last taken from the heap, and how many of them are done.
    batch: Vec<u32>,
    done: usize,
    /// How many nodes wait, in the batch too.
    len: usize,
    /// A cost's key is `cost >> shift`.
    shift: u32,
}

impl<C: Lane> Queue<C> {
    /// A queue that keeps order to within `width`, and so exactly if that is 1.
    pub(super) fn new(width: u32) -> Self {
        Queue {
            heap: BinaryHeap::new(),
            buckets: std::array::from_fn(|_| Bucket { key: C::UNREACHED, nodes: Vec::new() }),
            batch: Vec::new(),
            done: 0,
            len: 0,
            shift: width.ilog2(),
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// As [`Self::push`] for each of `entries`.
    #[inline(always)]
    pub(super) fn extend(&mut self, entries: &[Entry<C>]) -> Result<(), Error> {
        if let ([entry], 0, Some(last)) = (entries, self.len, self.batch.last_mut()) {
            // Along a chain there is nothing to put in order.
            (*last, self.done, self.len) = (entry.node, self.done - 1, 1);
            return Ok(());
        }
        for &entry in entries {
            self.push(entry)?;
        }
        Ok(())
    }

    /// The cost must not be [`Lane::UNREACHED`].
    #[inline(always)]
    pub(super) fn push(&mut self, Entry { cost, mut node }: Entry<C>) -> Result<(), Error> {
        self.len += 1;
        let key = cost >> self.shift;
        let bucket = &mut self.buckets[key.into() as usize % BUCKETS];
        if bucket.key == key {
            return bucket.nodes.try_push(node);
        }
        if bucket.key == C::UNREACHED {
            bucket.key = key;
            bucket.nodes.try_push(mem::replace(&mut node, SHARED))?;
        }
        self.heap.try_reserve(1).map_err(|_| memory::refused::<C::Packed>(self.heap.len()))?;
        self.heap.push(Reverse((C::Packed::from(key) << u32::BITS) | C::Packed::from(node)));
        Ok(())
    }

    /// Some nodes of the cheapest key, or none if the queue is empty.
    #[inline(always)]
    pub(super) fn front(&mut self) -> Result<&[u32], Error> {
        if self.done == self.batch.len() {
            self.next_batch()?;
        }
        Ok(&self.batch[self.done..])
    }

    /// Removes the first `count` nodes of the [front](Self::front).
    #[inline(always)]
    pub(super) fn advance(&mut self, count: usize) {
        (self.done, self.len) = (self.done + count, self.len - count);
    }

    #[inline(never)]
    fn next_batch(&mut self) -> Result<(), Error> {
        self.batch.clear();
        self.done = 0;
        match self.heap.pop().map(|Reverse(entry)| C::unpack(entry)) {
            Some((key, SHARED)) => {
                let bucket = &mut self.buckets[key as usize % BUCKETS];
                bucket.key = C::UNREACHED;
                self.batch.shrink_to(KEPT_ROOM);
                mem::swap(&mut self.batch, &mut bucket.nodes);
                Ok(())
            }
            Some((_, node)) => self.batch.try_push(node),
            None => Ok(()),
        }
    }
}
