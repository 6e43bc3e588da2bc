//! The nodes that wait for a scan: a binary heap, kept small by parking some of them in buckets.
//!
//! A bucket holds costs that are within one grain of each other, for the 63 grains after the
//! current one. Everything nearer, and the little that is further, is in the heap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::label::Lane;
use crate::Error;
use crate::memory::{self, Grow};

const BUCKETS: u64 = u64::BITS as u64;

/// A loose queue gives out half of its nodes at once, which adds next to no scans.
const QUEUE_PER_BATCH: usize = 2;
/// A batch of this size needs no more, though it takes all of a bucket.
const FULL_BATCH: usize = 256;

/// An emptied bucket keeps room for this many nodes.
const KEPT_ROOM: usize = 512;

/// A node, and the cost that it is queued by.
#[derive(Clone, Copy)]
pub(super) struct Entry<C> {
    pub(super) cost: C,
    pub(super) node: u32,
}

pub(super) struct Queue<C: Lane> {
    /// A cost above a node, in one integer, so that comparing two takes no branch.
    heap: BinaryHeap<Reverse<C::Packed>>,
    /// The nodes of grain `g` are in bucket `g % BUCKETS`.
    buckets: [Vec<u32>; BUCKETS as usize],
    /// A bit for each bucket that is not empty.
    filled: u64,
    /// How many nodes are in the buckets.
    parked: usize,
    /// The grain that is being given out. A cost's grain is `cost >> shift`.
    current: u64,
    shift: u32,
    /// An exact queue parks nothing, and gives out one node at a time.
    is_exact: bool,
}

impl<C: Lane> Queue<C> {
    /// A queue that keeps order to within `grain`, or exactly without one.
    pub(super) fn new(grain: Option<u32>) -> Self {
        let (heap, buckets) = (BinaryHeap::new(), std::array::from_fn(|_| Vec::new()));
        let shift = grain.map_or(0, u32::ilog2);
        Queue { heap, buckets, filled: 0, current: 0, shift, is_exact: grain.is_none(), parked: 0 }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.heap.len() + self.parked
    }

    #[inline(never)]
    pub(super) fn extend(&mut self, entries: &[Entry<C>]) -> Result<(), Error> {
        entries.iter().try_for_each(|&entry| self.push(entry))
    }

    #[inline(always)]
    pub(super) fn push(&mut self, Entry { cost, node }: Entry<C>) -> Result<(), Error> {
        let grain = cost.into() >> self.shift;
        if !self.is_exact && (1..BUCKETS).contains(&grain.wrapping_sub(self.current)) {
            self.parked += 1;
            self.filled |= 1 << (grain % BUCKETS);
            return self.buckets[(grain % BUCKETS) as usize].try_push(node);
        }
        self.heap.try_reserve(1).map_err(|_| memory::refused::<Entry<C>>(self.heap.len()))?;
        self.heap.push(Reverse((C::Packed::from(cost) << u32::BITS) | C::Packed::from(node)));
        Ok(())
    }

    /// Replaces `batch` with some of the cheapest nodes. It is empty only if the queue is.
    #[inline(never)]
    pub(super) fn take(&mut self, batch: &mut Vec<u32>) -> Result<(), Error> {
        batch.clear();
        let wanted =
            if self.is_exact { 1 } else { (self.len() / QUEUE_PER_BATCH).clamp(1, FULL_BATCH) };
        batch.make_room(wanted)?;
        while batch.len() < wanted {
            let ahead = self.filled.rotate_right((self.current % BUCKETS) as u32).trailing_zeros();
            let parked = if self.filled == 0 { u64::MAX } else { self.current + u64::from(ahead) };
            if let Some(nearest) = self.nearest().filter(|&nearest| nearest < parked) {
                self.current = self.current.max(nearest);
                if let Some(Reverse(packed)) = self.heap.pop() {
                    batch.push(C::unpack(packed).1);
                }
            } else if self.filled != 0 {
                let bucket = &mut self.buckets[(parked % BUCKETS) as usize];
                self.current = parked;
                self.filled &= !(1 << (parked % BUCKETS));
                self.parked -= bucket.len();
                batch.make_room(bucket.len())?;
                batch.append(bucket);
                bucket.shrink_to(KEPT_ROOM);
            } else {
                break;
            }
        }
        Ok(())
    }

    /// The grain of the cheapest node in the heap.
    #[inline(always)]
    fn nearest(&self) -> Option<u64> {
        self.heap.peek().map(|&Reverse(entry)| C::unpack(entry).0 >> self.shift)
    }
}
