//! Samples a network's fares, to choose the width of the queue's buckets.

use crate::{Flight, Network};

/// At most this many fares are sampled.
const SAMPLE_SIZE: usize = 63;

/// Fares vary widely if their upper quartile is at least this many times their lower quartile.
const WIDE_VARIATION: u32 = 16;

/// Under a low ceiling, buckets are made narrow enough for this many to fit below the ceiling.
const MIN_BUCKETS_BELOW_CEILING: u64 = 16;

#[derive(Clone, Copy)]
pub(super) struct FareStats {
    pub(super) highest: u32,
    /// Whether the fares are of many orders of magnitude. Each lane then has different cheapest
    /// routes, so nodes are scanned many times, unless a ceiling cuts off the expensive lanes.
    pub(super) vary_widely: bool,
    /// The usual width of a bucket: twice the median fare, divided by the mean degree of a node.
    bucket_width: u64,
}

/// How far apart two costs can be while the order of their scans still matters little.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct BucketWidths {
    pub(super) usual: u64,
    /// The width while few nodes wait. Large batches then gain more than a good order does.
    pub(super) for_short_queue: u64,
}

impl FareStats {
    /// Samples `flights`, which join `nodes` nodes. The flights may be only a part of `network`.
    pub(super) fn new(network: &Network, nodes: usize, flights: &[Flight]) -> Self {
        let sampled_flights = flights.iter().step_by(flights.len() / SAMPLE_SIZE + 1);
        let mut sample: Vec<u32> = sampled_flights.map(|flight| flight.fare).collect();
        sample.sort_unstable();
        let quartile =
            |quarters: usize| sample.get(sample.len() * quarters / 4).map_or(0, |&fare| fare);
        let lower_quartile = quartile(1);
        let median = quartile(2);
        let upper_quartile = quartile(3);
        // The mean degree counts as at least 1.
        let edges = flights.len().max(nodes);
        FareStats {
            highest: network.highest_fare(),
            vary_widely: lower_quartile > 0 && upper_quartile / WIDE_VARIATION >= lower_quartile,
            bucket_width: 2 * u64::from(median) * nodes as u64 / edges as u64,
        }
    }

    /// Returns the widths of the queue's buckets for a search whose costs stop at `ceiling`.
    pub(super) fn bucket_widths(self, ceiling: u64) -> BucketWidths {
        let usual = self.bucket_width.min(ceiling / MIN_BUCKETS_BELOW_CEILING).max(1);
        // A narrow frontier cannot go round the expensive flights. So if fares vary widely, its
        // costs rise far faster than the median fare suggests.
        let short_queue_factor = if self.vary_widely { 64 } else { 4 };
        BucketWidths { usual, for_short_queue: usual * short_queue_factor }
    }
}
