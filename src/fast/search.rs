//! Dijkstra's algorithm on vector labels.
//!
//! [`Search::dijkstra`] is the textbook's loop: pop the cheapest nodes from the queue, relax their
//! edges, and push the nodes that improved. One run of that loop is called a *pass*.
//!
//! A queue can be ordered by only one lane. So a node may improve in another lane after its scan,
//! and then it needs a second scan. Each band of lanes therefore gets these passes:
//!
//! 1. **One approximate pass**, roughly in the order of the band's middle lane. It makes nearly all
//!    labels final in about one scan for each node. At worst it would scan nodes very many times,
//!    so it stops when it has spent a budget of work.
//! 2. **One exact pass for each lane**, from the lowest lane up, for the nodes that are still
//!    *changed*: their labels have improved since their last scan. An exact pass is Dijkstra on one
//!    lane, so it scans a node at most once.
//!
//! *Work* is the number of nodes popped plus the number of edges relaxed. The budget is the work of
//! scanning every node once for each lane of the band, but at least twice, and by default at most
//! eight times. So a search of the whole graph takes no more work than 2(k + 2) scans of each node.

use std::iter;
use std::ops::Range;

use super::adjacency::Adjacency;
use super::batch::Batch;
use super::direction::Direction;
use super::edge_list::MAX_BATCH_EDGES;
use super::improved::Improved;
use super::label::BAND_LANES;
use super::prefetch::Prefetch;
use super::queue::{Entry, Queue};
use super::scan::Scan;
use super::state::NodeState;
use super::table::LabelTable;
use super::tuning::Tuning;
use crate::Error;

/// A band with fewer lanes than this still gets a budget of this many scans for each node.
const MIN_APPROXIMATE_SCANS: usize = 2;

/// A search for the least costs from one traveller's homes, or to them.
pub(super) struct Search<'a> {
    pub(super) table: LabelTable<'a>,
    adjacency: Adjacency<'a>,
    tuning: &'a Tuning,
    queue: Queue,
    /// The number of nodes popped plus the number of edges relaxed, so far.
    pub(super) work: usize,
}

/// The settings of one run of Dijkstra's loop.
struct Pass {
    /// The bands of lanes that the pass relaxes. There is only one, except in a pass for the [early
    /// stop](super::early_stop).
    bands: Range<usize>,
    /// The lane whose costs order the queue.
    lane: usize,
    /// Whether the pass keeps that order exactly, and scans each node at most once.
    is_exact: bool,
    /// The pass stops when the search's work reaches about this much.
    max_work: usize,
}

impl<'a> Search<'a> {
    /// Runs one pass of Dijkstra's algorithm, from the nodes that are in the queue.
    fn dijkstra(&mut self, pass: &Pass) -> Result<(), Error> {
        let mut batch = Batch::new();
        let mut improved = Improved::new();
        while self.pop_cheapest_nodes(pass, &mut batch)? {
            for band in pass.bands.clone() {
                self.relax_edges(&batch, pass, band, &mut improved);
                self.queue.push_all(improved.entries())?;
            }
        }
        Ok(())
    }

    /// Pops some of the cheapest nodes from the queue, and puts their edges in `batch`.
    ///
    /// Returns false if the pass is over, because the queue is empty or the budget is spent.
    #[inline(always)]
    fn pop_cheapest_nodes(&mut self, pass: &Pass, batch: &mut Batch) -> Result<bool, Error> {
        if batch.continue_with_hub() {
            return Ok(true);
        }
        while !self.queue.is_empty() && self.work < pass.max_work {
            let next_hub = self.pop_ordinary_nodes(pass, batch)?;
            if !batch.list.is_empty() {
                self.table.prepare_rows(batch.list.len())?;
                return Ok(true);
            }
            let Some(hub) = next_hub else { continue };
            if self.work + self.adjacency.degree(hub) > pass.max_work {
                break;
            }
            self.queue.pop_front(1);
            if self.should_requeue_by_exact_cost(hub) {
                let cost = self.table.cost(hub, pass.lane);
                self.queue.push_without_bucket(Entry { cost, node: hub })?;
            } else {
                self.start_hub(hub, pass, batch)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Pops nodes and lists their edges in `batch`, until the list is full or the next node is a
    /// *hub*, which is a node with many edges. Returns that hub, which is still in the queue.
    #[inline(always)]
    fn pop_ordinary_nodes(&mut self, pass: &Pass, batch: &mut Batch) -> Result<Option<u32>, Error> {
        batch.prefetch =
            Prefetch::choose(self.adjacency.node_count(), self.queue.len(), self.tuning);
        #[cfg(test)]
        self.table.graph.trace.record_scan(batch.prefetch);

        let cheapest = self.queue.front()?;
        debug_assert!(!cheapest.is_empty(), "the queue has lost a node");
        let work_left = pass.max_work - self.work;
        let states = self.table.states_mut();
        let listed = batch.list_edges(self.adjacency, states, cheapest, work_left, pass.is_exact);
        self.queue.pop_front(listed.node_count);
        self.work += listed.node_count + batch.list.len();
        Ok(listed.next_hub)
    }

    /// Returns whether `hub`, which was just popped, should be queued again by its exact cost.
    ///
    /// A bucket of the queue mixes nodes of nearly the same cost, so the hub may have been popped
    /// before a cheaper node. That node could improve the hub, and a second scan of a large hub
    /// would be slow.
    fn should_requeue_by_exact_cost(&self, hub: u32) -> bool {
        self.queue.front_is_rounded() && self.adjacency.degree(hub) > MAX_BATCH_EDGES
    }

    /// Marks `hub` as scanned, and puts its first edges in `batch`.
    fn start_hub(&mut self, hub: u32, pass: &Pass, batch: &mut Batch) -> Result<(), Error> {
        let state = &mut self.table.states_mut()[hub as usize];
        *state = state.marked_scanned(pass.is_exact);
        let edges = self.adjacency.edge_indices(hub);
        self.work += 1 + edges.len();
        self.table.prepare_rows(edges.len())?;
        batch.start_hub(hub, edges);
        Ok(())
    }

    /// Relaxes the edges of `batch` in one band. Sets `improved` to the nodes that must be queued.
    #[inline(always)]
    fn relax_edges(&mut self, batch: &Batch, pass: &Pass, band: usize, improved: &mut Improved) {
        let scan = Scan {
            adjacency: self.adjacency,
            simd_level: self.tuning.simd_level,
            band,
            queue_lane: pass.lane,
            queue_shift: self.queue.shift(),
            is_exact: pass.is_exact,
            prefetch: batch.prefetch,
        };
        if let Some(hub) = &batch.hub {
            scan.relax_hub(&mut self.table, hub.node, hub.edges.clone(), improved);
            return;
        }
        scan.relax_list(&mut self.table, &batch.list, improved);

        // If the queue would hold only one node, that node is next, so it need not be queued.
        let is_chain = self.queue.is_empty() && improved.len() == 1;
        if is_chain && pass.bands.len() == 1 && self.tuning.follows_chains {
            let work_left = pass.max_work.saturating_sub(self.work);
            self.work += scan.follow_chain(&mut self.table, work_left, improved);
        }
    }

    /// Returns a search that has not started. `table` must have labels for only the homes.
    pub(super) fn new(table: LabelTable<'a>, direction: Direction, tuning: &'a Tuning) -> Self {
        let adjacency = table.graph.edges(direction);
        let queue = Queue::new(tuning.has_buckets);
        Search { table, adjacency, tuning, queue, work: 0 }
    }

    /// Runs a new search until every label is exact.
    pub(super) fn run_to_end(&mut self) -> Result<(), Error> {
        let lane_count = self.table.format.lane_count;
        for band in 0..self.table.format.bands() {
            let lanes = band * BAND_LANES..lane_count.min((band + 1) * BAND_LANES);
            self.run_approximate_pass(band, lanes.clone())?;
            for lane in lanes {
                if !NodeState::any_changed(self.table.states()) {
                    break;
                }
                self.run_exact_pass(band, lane)?;
            }
        }
        Ok(())
    }

    fn run_approximate_pass(&mut self, band: usize, lanes: Range<usize>) -> Result<(), Error> {
        let wanted_scans = lanes.len().max(MIN_APPROXIMATE_SCANS);
        let scans_per_node = wanted_scans.min(self.tuning.max_approximate_scans);
        let pass = Pass {
            bands: band..band + 1,
            lane: middle_lane(lanes),
            is_exact: false,
            max_work: self.work + scans_per_node * self.table.graph.size(),
        };
        self.queue_changed_nodes(&pass)?;
        self.dijkstra(&pass)
    }

    fn run_exact_pass(&mut self, band: usize, lane: usize) -> Result<(), Error> {
        let pass = Pass { bands: band..band + 1, lane, is_exact: true, max_work: usize::MAX };
        self.queue_changed_nodes(&pass)?;
        self.dijkstra(&pass)
    }

    /// Starts or continues an approximate pass over all bands, for the [early
    /// stop](super::early_stop). It pauses when the next scan would take the search's work past
    /// `max_work`.
    pub(super) fn advance(&mut self, max_work: usize) -> Result<(), Error> {
        let format = self.table.format;
        let lane = middle_lane(0..format.lane_count);
        let pass = Pass { bands: 0..format.bands(), lane, is_exact: false, max_work };
        let has_started = self.work > 0 || !self.queue.is_empty();
        if !has_started {
            self.queue_changed_nodes(&pass)?;
        }
        self.dijkstra(&pass)
    }

    /// Empties the queue, and fills it with the nodes that `pass` starts from.
    fn queue_changed_nodes(&mut self, pass: &Pass) -> Result<(), Error> {
        if pass.is_exact {
            self.queue.reset(None);
            self.table.update_reached_states(NodeState::marked_unsettled);
        } else {
            let widths = self.table.graph.fare_stats.bucket_widths(self.table.format.ceiling);
            self.queue.reset(Some(widths));
            // An approximate pass is the first in its band, so every reached node needs a scan.
            self.table.update_reached_states(|state| state.marked_unsettled().marked_changed());
        }
        for node in self.table.changed_nodes() {
            let cost = self.table.cost(node, pass.lane);
            self.queue.push_all(iter::once(Entry { cost, node }))?;
        }
        Ok(())
    }

    /// Returns whether [`Self::advance`] has finished its pass.
    pub(super) fn is_done(&self) -> bool {
        self.work > 0 && self.queue.is_empty()
    }

    /// Returns whether over a third of the reached nodes are still in the queue. Those nodes are
    /// the search's *frontier*. A random network has a wide frontier. A network that is laid out
    /// like a map has a far narrower one.
    pub(super) fn has_wide_frontier(&self) -> bool {
        3 * self.queue.len() > self.table.row_count
    }
}

fn middle_lane(lanes: Range<usize>) -> usize {
    lanes.start + (lanes.len() - 1) / 2
}
