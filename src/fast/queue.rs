//! The priority queue of the nodes that wait for a scan.
//!
//! It is a binary heap, which is kept small by letting nodes share an entry. A node's *key* is its
//! cost, rounded down to a multiple of some power of two, called the *width*. The nodes that have
//! the same key wait in a *bucket*, and the heap has a single entry for the whole bucket.
//!
//! There is a fixed number of buckets, and a key and its width determine which bucket to use, as in
//! a direct-mapped cache. If that bucket is in use for another key, the node gets a heap entry of
//! its own. So the buckets affect only the speed, and the heap alone decides the order.
//!
//! The further a cost is above the cheapest key, the wider its bucket. Most nodes with such high
//! costs improve and are queued again before their turn, so their order matters little.
//!
//! The nodes of the cheapest heap entry are moved to a list called the *front*, and are popped from
//! there.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem;

use super::fare_stats::BucketWidths;
use crate::Error;
use crate::memory::Grow;

/// The buckets are divided into *rings*, and this many bits number the buckets of one ring. A key's
/// width chooses the ring. Consecutive keys use consecutive buckets of that ring, and wrap round at
/// its end.
const RING_BITS: u32 = 5;
const RINGS: u32 = 8;
const BUCKETS: usize = (RINGS << RING_BITS) as usize;

/// Each ring serves this many consecutive powers of two as widths. After the last ring, still
/// larger widths start again at the first ring.
const WIDTH_BITS_PER_RING: u32 = 2;

/// A queue with fewer nodes than this uses [`BucketWidths::for_short_queue`].
const SHORT_QUEUE_NODES: usize = 256;

/// The key of a bucket that is not in use.
const NO_KEY: u64 = u64::MAX;

/// A bucket that comes into use gets room for this many nodes.
const FIRST_BUCKET_CAPACITY: usize = 64;

/// A bucket that is emptied keeps room for at most this many nodes.
const MAX_EMPTY_BUCKET_CAPACITY: usize = 512;

/// A node, and the cost by which it is queued.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) cost: u64,
    pub(super) node: u32,
}

struct Bucket {
    key: u64,
    nodes: Vec<u32>,
}

/// The thing that a heap entry stands for.
enum Item {
    Node(u32),
    /// The index of a bucket.
    Bucket(usize),
}

/// A key and an [`Item`] in one integer, so that comparing two entries takes no branch.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct HeapEntry(u128);

impl HeapEntry {
    /// The low 32 bits hold a node, or this number plus the index of a bucket.
    const FIRST_BUCKET: u32 = u32::MAX - BUCKETS as u32;

    #[inline(always)]
    fn new(key: u64, item: Item) -> Self {
        let low_bits = match item {
            Item::Node(node) => node,
            Item::Bucket(index) => Self::FIRST_BUCKET + index as u32,
        };
        HeapEntry((u128::from(key) << u32::BITS) | u128::from(low_bits))
    }

    #[inline(always)]
    fn key(self) -> u64 {
        (self.0 >> u32::BITS) as u64
    }

    #[inline(always)]
    fn item(self) -> Item {
        let low_bits = self.0 as u32;
        match low_bits.checked_sub(Self::FIRST_BUCKET) {
            Some(index) => Item::Bucket(index as usize),
            None => Item::Node(low_bits),
        }
    }
}

pub(super) struct Queue {
    heap: BinaryHeap<Reverse<HeapEntry>>,
    buckets: Box<[Bucket; BUCKETS]>,
    /// If this is false, every node has its own heap entry, as in the textbook.
    has_buckets: bool,
    /// The nodes that were last taken from the heap. They all have the key `front_key`.
    front: Vec<u32>,
    front_key: u64,
    front_is_from_bucket: bool,
    /// The number of nodes at the start of `front` that have been popped.
    popped: usize,
    /// The number of nodes that wait, including those in `front`.
    len: usize,
    /// The widths to which costs are rounded. `None` keeps the order exact.
    widths: Option<BucketWidths>,
    /// The buckets for costs near `front_key` have a width of `1 << shift`.
    shift: u32,
}

impl Queue {
    pub(super) fn new(has_buckets: bool) -> Self {
        Queue {
            heap: BinaryHeap::new(),
            buckets: Box::new([const { Bucket { key: NO_KEY, nodes: Vec::new() } }; BUCKETS]),
            has_buckets,
            front: Vec::new(),
            front_key: 0,
            front_is_from_bucket: false,
            popped: 0,
            len: 0,
            widths: None,
            shift: 0,
        }
    }

    /// Empties the queue. From now on it rounds costs to `widths`, or keeps them exact if that is
    /// `None`.
    pub(super) fn reset(&mut self, widths: Option<BucketWidths>) {
        for Reverse(entry) in self.heap.drain() {
            if let Item::Bucket(index) = entry.item() {
                self.buckets[index].key = NO_KEY;
                self.buckets[index].nodes.clear();
            }
        }
        self.popped = self.front.len();
        self.front_key = 0;
        self.len = 0;
        self.widths = if self.has_buckets { widths } else { None };
        self.shift = self.widths.map_or(0, |widths| widths.usual.ilog2());
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Returns how many low bits of a cost near the front are cleared to make its key.
    #[inline(always)]
    pub(super) fn shift(&self) -> u32 {
        self.shift
    }

    /// Adds each of `entries` to the queue.
    #[inline(always)]
    pub(super) fn push_all(
        &mut self,
        entries: impl ExactSizeIterator<Item = Entry>,
    ) -> Result<(), Error> {
        self.len += entries.len();
        let shift = self.shift;
        let min_far_cost = self.min_far_cost();
        for entry in entries {
            // Usually the node's bucket is in use for the right key already, and has room.
            let bucket = &mut self.buckets[bucket_index(entry.cost, shift)];
            let has_room = bucket.nodes.len() < bucket.nodes.capacity();
            if bucket.key == round_down(entry.cost, shift) && has_room {
                bucket.nodes.push(entry.node);
            } else if entry.cost < min_far_cost {
                self.push_with_shift(entry, shift)?;
            } else {
                self.push_with_shift(entry, self.shift_for_far_cost(entry.cost))?;
            }
        }
        Ok(())
    }

    /// Returns the least cost that gets a wider bucket. At the current width, that cost is nearly
    /// a whole ring of buckets above the front's key.
    #[inline(always)]
    fn min_far_cost(&self) -> u64 {
        if self.widths.is_none() {
            return u64::MAX;
        }
        let ring_span = ((1 << RING_BITS) - 1) << self.shift;
        self.front_key + ring_span
    }

    /// Returns the shift of the wider bucket for `cost`. At that width, half of a ring's buckets
    /// are enough to span from the front's key to `cost`.
    #[inline(always)]
    fn shift_for_far_cost(&self, cost: u64) -> u32 {
        let distance_bits = (cost - self.front_key).ilog2() + 1;
        let extra_bits = distance_bits + 1 - RING_BITS - self.shift;
        self.shift + extra_bits.next_multiple_of(WIDTH_BITS_PER_RING)
    }

    /// Puts `entry` in its bucket of width `1 << shift`. If another key has that bucket, the entry
    /// goes into the heap by itself.
    #[inline(never)]
    fn push_with_shift(&mut self, entry: Entry, shift: u32) -> Result<(), Error> {
        let key = round_down(entry.cost, shift);
        let index = bucket_index(entry.cost, shift);
        let bucket = &mut self.buckets[index];
        if bucket.key == NO_KEY && self.has_buckets {
            bucket.nodes.make_room(FIRST_BUCKET_CAPACITY)?;
            bucket.nodes.push(entry.node);
            bucket.key = key;
            self.push_to_heap(key, Item::Bucket(index))
        } else if bucket.key == key {
            bucket.nodes.try_push(entry.node)
        } else {
            self.push_to_heap(key, Item::Node(entry.node))
        }
    }

    /// Gives the node a heap entry of its own, with its exact cost as the key.
    pub(super) fn push_without_bucket(&mut self, entry: Entry) -> Result<(), Error> {
        self.len += 1;
        self.push_to_heap(entry.cost, Item::Node(entry.node))
    }

    fn push_to_heap(&mut self, key: u64, item: Item) -> Result<(), Error> {
        self.heap.try_push(Reverse(HeapEntry::new(key, item)))
    }

    /// Returns some of the nodes that have the cheapest key, or no nodes if the queue is empty.
    #[inline(always)]
    pub(super) fn front(&mut self) -> Result<&[u32], Error> {
        if self.popped == self.front.len() {
            self.refill_front()?;
        }
        Ok(&self.front[self.popped..])
    }

    /// Returns whether the front came from a bucket, whose nodes may have different costs.
    pub(super) fn front_is_rounded(&self) -> bool {
        self.front_is_from_bucket && self.widths.is_some()
    }

    /// Removes the first `count` nodes of the [front](Self::front).
    #[inline(always)]
    pub(super) fn pop_front(&mut self, count: usize) {
        self.popped += count;
        self.len -= count;
    }

    /// Moves the nodes of the cheapest heap entry to the front.
    #[inline(never)]
    fn refill_front(&mut self) -> Result<(), Error> {
        self.front.clear();
        self.popped = 0;
        while let Some(&Reverse(cheapest)) = self.heap.peek() {
            self.front_key = cheapest.key();
            match cheapest.item() {
                Item::Node(node) => {
                    self.front_is_from_bucket = false;
                    self.front.try_push(node)?;
                    self.heap.pop();
                    break;
                }
                Item::Bucket(index) if self.buckets[index].nodes.is_empty() => {
                    self.buckets[index].key = NO_KEY;
                    self.heap.pop();
                }
                Item::Bucket(index) => {
                    // The bucket stays in the heap, because scanning its nodes often refills it.
                    self.front_is_from_bucket = true;
                    self.front.shrink_to(MAX_EMPTY_BUCKET_CAPACITY);
                    mem::swap(&mut self.front, &mut self.buckets[index].nodes);
                    break;
                }
            }
        }
        if let Some(widths) = self.widths {
            let is_short = self.len < SHORT_QUEUE_NODES;
            let width = if is_short { widths.for_short_queue } else { widths.usual };
            self.shift = width.ilog2();
        }
        Ok(())
    }
}

/// Returns the key of `cost` when the width is `1 << shift`.
#[inline(always)]
fn round_down(cost: u64, shift: u32) -> u64 {
    cost >> shift << shift
}

/// Returns the index of the one bucket that `cost` may use when the width is `1 << shift`.
#[inline(always)]
fn bucket_index(cost: u64, shift: u32) -> usize {
    let ring = shift / WIDTH_BITS_PER_RING % RINGS;
    let place_in_ring = (cost >> shift) as usize % (1 << RING_BITS);
    (ring << RING_BITS) as usize + place_in_ring
}
