//! Chooses the width of the queue's buckets from a sample of the network's fares.

use crate::{Flight, Network};

const SAMPLE: usize = 63;

/// Fares are spread if the dearest quarter cost this many times as much as the cheapest.
const SPREAD: u32 = 16;

/// Under a low ceiling, buckets are narrowed until there are this many below it.
const LEAST_BUCKETS: u64 = 16;

#[derive(Clone, Copy)]
pub(super) struct Fares {
    pub(super) highest: u32,
    /// Whether they are of many magnitudes. Each lane then has routes of its own, so nodes are
    /// scanned again and again, unless a ceiling leaves the dear lanes out.
    pub(super) are_spread: bool,
    /// Twice the median fare, divided by the mean number of flights out of a node.
    step: u64,
}

/// About how far apart two costs can be for their order to matter little.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Widths {
    pub(super) usual: u64,
    /// While few nodes wait, large batches gain more than a good order does.
    pub(super) for_few: u64,
}

impl Fares {
    /// Samples `flights`, which join `nodes` nodes. They may be only a part of `network`.
    pub(super) fn new(network: &Network, nodes: usize, flights: &[Flight]) -> Self {
        let sample = flights.iter().step_by(flights.len() / SAMPLE + 1);
        let mut fares: Vec<u32> = sample.map(|flight| flight.fare).collect();
        fares.sort_unstable();
        let [low, median, high] =
            [1, 2, 3].map(|quarters| fares.get(fares.len() * quarters / 4).copied().unwrap_or(0));
        Fares {
            highest: network.highest_fare(),
            are_spread: low > 0 && high / SPREAD >= low,
            step: 2 * u64::from(median) * nodes as u64 / flights.len().max(nodes) as u64,
        }
    }

    /// The widths of the queue's buckets, in a search up to `ceiling`.
    pub(super) fn widths(self, ceiling: u64) -> Widths {
        let usual = self.step.min(ceiling / LEAST_BUCKETS).max(1);
        // A narrow frontier must cross dear flights too, so it moves far faster than the median.
        Widths { usual, for_few: usual * if self.are_spread { 64 } else { 4 } }
    }
}
