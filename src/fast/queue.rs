//! The nodes that wait for a scan: a binary heap, kept small by letting nodes share an entry.
//!
//! A node's key is its cost, rounded down to a multiple of some width. The nodes of one key wait in
//! a bucket, and the heap has a single entry for them all. A node whose bucket is in use for another
//! key has its own entry.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem;

use super::fares::Widths;
use crate::Error;
use crate::memory::{self, Grow};

/// The buckets of one width form a ring of `1 << RING_BITS`.
const RING_BITS: u32 = 5;
const RINGS: u32 = 8;
const BUCKETS: usize = (RINGS << RING_BITS) as usize;
/// Each ring's width is `1 << STEP` times that of the one before.
const STEP: u32 = 2;

/// A queue shorter than this uses [`Widths::for_few`].
const FEW: usize = 256;

/// A heap entry holds a node, or this number plus the index of a bucket.
const FIRST_BUCKET: u32 = u32::MAX - BUCKETS as u32;
/// The key of a bucket that is not in use.
const NO_KEY: u64 = u64::MAX;

/// A new bucket has room for this many nodes.
const FIRST_ROOM: usize = 64;
/// An emptied bucket keeps room for at most this many.
const KEPT_ROOM: usize = 512;

struct Bucket {
    key: u64,
    nodes: Vec<u32>,
}

pub(super) struct Queue {
    /// An entry is its key and its node in one integer, so that comparing two takes no branch.
    heap: BinaryHeap<Reverse<u128>>,
    buckets: Box<[Bucket; BUCKETS]>,
    /// If false, every node has its own entry, as in the textbook.
    has_buckets: bool,
    /// The nodes last taken from the heap, and how many of them are done.
    batch: Vec<u32>,
    done: usize,
    is_from_bucket: bool,
    /// How many nodes wait, in the batch too.
    len: usize,
    /// `None` keeps the order exactly.
    widths: Option<Widths>,
    /// The batch's key.
    floor: u64,
    /// Buckets near the floor are `1 << shift` wide.
    shift: u32,
}

impl Queue {
    pub(super) fn new(has_buckets: bool) -> Self {
        Queue {
            heap: BinaryHeap::new(),
            buckets: Box::new([const { Bucket { key: NO_KEY, nodes: Vec::new() } }; BUCKETS]),
            has_buckets,
            batch: Vec::new(),
            done: 0,
            is_from_bucket: false,
            len: 0,
            widths: None,
            floor: 0,
            shift: 0,
        }
    }

    /// Empties the queue. It then rounds costs to `widths`, or if that is `None`, keeps exact order.
    pub(super) fn reset(&mut self, widths: Option<Widths>) {
        for Reverse(entry) in self.heap.drain() {
            if let Some(index) = (entry as u32).checked_sub(FIRST_BUCKET) {
                self.buckets[index as usize].key = NO_KEY;
                self.buckets[index as usize].nodes.clear();
            }
        }
        (self.done, self.len) = (self.batch.len(), 0);
        (self.widths, self.floor) = (widths.filter(|_| self.has_buckets), 0);
        self.shift = self.widths.map_or(0, |widths| widths.usual.ilog2());
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// How many low bits of a cost are dropped to make its key.
    #[inline(always)]
    pub(super) fn shift(&self) -> u32 {
        self.shift
    }

    /// Queues each node by its cost.
    #[inline(always)]
    pub(super) fn extend(
        &mut self,
        entries: impl ExactSizeIterator<Item = (u64, u32)>,
    ) -> Result<(), Error> {
        self.len += entries.len();
        let (shift, far) = (self.shift, self.far());
        for (cost, node) in entries {
            let bucket = &mut self.buckets[bucket_of(cost, shift)];
            let has_room = bucket.nodes.len() < bucket.nodes.capacity();
            if bucket.key == cost >> shift << shift && has_room {
                bucket.nodes.push(node);
            } else {
                self.push(cost, if cost < far { shift } else { self.far_shift(cost) }, node)?;
            }
        }
        Ok(())
    }

    /// The least cost that the ring of the usual width does not reach.
    #[inline(always)]
    fn far(&self) -> u64 {
        let ring = ((1 << RING_BITS) - 1) << self.shift;
        self.widths.map_or(u64::MAX, |_| self.floor + ring)
    }

    /// The further off a cost is, the wider its bucket. Most such nodes improve before their turn.
    #[inline(always)]
    fn far_shift(&self, cost: u64) -> u32 {
        let excess = (cost - self.floor).ilog2() + 2 - RING_BITS - self.shift;
        self.shift + excess.next_multiple_of(STEP)
    }

    #[inline(never)]
    fn push(&mut self, cost: u64, shift: u32, node: u32) -> Result<(), Error> {
        let (key, index) = (cost >> shift << shift, bucket_of(cost, shift));
        let bucket = &mut self.buckets[index];
        let is_new = bucket.key == NO_KEY && self.has_buckets;
        if is_new || bucket.key == key {
            bucket.nodes.make_room(if is_new { FIRST_ROOM } else { 1 })?;
            bucket.nodes.push(node);
            bucket.key = key;
            if !is_new {
                return Ok(());
            }
        }
        self.push_entry(key, if is_new { FIRST_BUCKET + index as u32 } else { node })
    }

    /// Gives `node` an entry of its own, with its exact `cost`.
    pub(super) fn push_alone(&mut self, cost: u64, node: u32) -> Result<(), Error> {
        self.len += 1;
        self.push_entry(cost, node)
    }

    fn push_entry(&mut self, key: u64, name: u32) -> Result<(), Error> {
        self.heap.try_reserve(1).map_err(|_| memory::refused::<u128>(self.heap.len()))?;
        self.heap.push(Reverse((u128::from(key) << u32::BITS) | u128::from(name)));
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

    /// Whether the front came from a bucket in which costs may differ.
    pub(super) fn is_rounded(&self) -> bool {
        self.is_from_bucket && self.widths.is_some()
    }

    /// Removes the first `count` nodes of the [front](Self::front).
    #[inline(always)]
    pub(super) fn advance(&mut self, count: usize) {
        (self.done, self.len) = (self.done + count, self.len - count);
    }

    /// A bucket stays in the heap until it is found empty, as its own nodes often refill it.
    #[inline(never)]
    fn next_batch(&mut self) -> Result<(), Error> {
        self.batch.clear();
        self.done = 0;
        while let Some(&Reverse(entry)) = self.heap.peek().filter(|_| self.batch.is_empty()) {
            (self.floor, self.is_from_bucket) =
                ((entry >> u32::BITS) as u64, entry as u32 >= FIRST_BUCKET);
            match (entry as u32).checked_sub(FIRST_BUCKET).map(|at| &mut self.buckets[at as usize])
            {
                Some(bucket) if !bucket.nodes.is_empty() => {
                    self.batch.shrink_to(KEPT_ROOM);
                    mem::swap(&mut self.batch, &mut bucket.nodes);
                    break;
                }
                Some(bucket) => bucket.key = NO_KEY,
                None => self.batch.try_push(entry as u32)?,
            }
            self.heap.pop();
        }
        if let Some(Widths { usual, for_few }) = self.widths {
            self.shift = if self.len < FEW { for_few } else { usual }.ilog2();
        }
        Ok(())
    }
}

/// Which bucket `cost` may use, when the width is `1 << shift`.
#[inline(always)]
fn bucket_of(cost: u64, shift: u32) -> usize {
    ((shift / STEP % RINGS) << RING_BITS) as usize + (cost >> shift) as usize % (1 << RING_BITS)
}
