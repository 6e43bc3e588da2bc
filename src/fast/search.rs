//! Dijkstra's algorithm on vector labels.
//!
//! [`Search::dijkstra`] is the textbook's loop: take the cheapest nodes from the queue, relax their
//! edges, and queue the nodes that improved. One run of it is a pass.
//!
//! A queue can follow the costs of only one lane, so a node may improve in another after its scan,
//! and need a second. Each band in turn therefore gets:
//!
//! 1. **One approximate pass**, roughly in the order of its middle lane. That settles nearly all
//!    labels in about one scan a node, but has no good worst case, so it has a budget.
//! 2. **One exact pass for each lane**, from the lowest, for whatever is left. That is Dijkstra on
//!    each layer in turn, so it scans a node at most once.
//!
//! The budget is a scan a node for each lane of the band, but at least two. So a search takes no
//! more work than 2(k + 2) scans of each node.

use std::iter;

use bytemuck::Zeroable;

use super::Options;
use super::adjacency::Adjacency;
use super::direction::Direction;
use super::edge_list::{EdgeList, MOST_EDGES};
use super::label::BAND_LANES;
use super::pass::Pass;
use super::prefetch::Prefetch;
use super::queue::Queue;
use super::scan::{Improved, Scan};
use super::state::State;
use super::table::Table;
use crate::Error;

/// The approximate pass may take this many scans a node, however few lanes there are.
const LEAST_SCANS: usize = 2;

/// The least costs from one traveller's homes, or to them.
pub(super) struct Search<'a> {
    pub(super) table: Table<'a>,
    edges: Adjacency<'a>,
    options: &'a Options,
    queue: Queue,
    /// The nodes and the edges scanned so far.
    pub(super) work: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(table: Table<'a>, direction: Direction, options: &'a Options) -> Self {
        let (edges, queue) = (table.graph.edges(direction), Queue::new(options.has_buckets));
        Search { table, edges, options, queue, work: 0 }
    }

    pub(super) fn is_done(&self) -> bool {
        self.work > 0 && self.queue.len() == 0
    }

    /// Whether over a third of the nodes reached are still queued. On a map, far fewer are.
    pub(super) fn is_spreading(&self) -> bool {
        3 * self.queue.len() > self.table.rows
    }

    /// Continues an approximate pass over all bands, until it is done or the next scan would take
    /// `work` past `most_work`. This is for the [early stop](super::early).
    pub(super) fn advance(&mut self, most_work: usize) -> Result<(), Error> {
        let (bands, lane) = (0..self.table.format.bands(), (self.table.format.layers - 1) / 2);
        let pass = Pass { bands, lane, is_exact: false, most_work };
        if self.work == 0 && self.queue.len() == 0 {
            self.begin(&pass)?;
        }
        self.dijkstra(&pass)
    }

    /// Makes every label of a new search exact.
    pub(super) fn finish(&mut self) -> Result<(), Error> {
        for band in 0..self.table.format.bands() {
            let lanes = band * BAND_LANES..self.table.format.layers.min((band + 1) * BAND_LANES);
            let scans = lanes.len().max(LEAST_SCANS).min(self.options.approximate_scans);
            let mut pass = Pass {
                bands: band..band + 1,
                lane: lanes.start + (lanes.len() - 1) / 2,
                is_exact: false,
                most_work: self.work + scans * self.table.graph.size(),
            };
            self.begin(&pass)?;
            self.dijkstra(&pass)?;
            for lane in lanes {
                if !State::any_changed(self.table.states()) {
                    break;
                }
                pass = Pass { lane, is_exact: true, most_work: usize::MAX, ..pass };
                self.begin(&pass)?;
                self.dijkstra(&pass)?;
            }
        }
        Ok(())
    }

    /// Queues the nodes that `pass` starts from.
    fn begin(&mut self, pass: &Pass) -> Result<(), Error> {
        let widths = self.table.graph.fares.widths(self.table.format.ceiling);
        self.queue.reset((!pass.is_exact).then_some(widths));
        // An approximate pass opens a band, whose lanes no scan has relaxed yet.
        self.table.restate(|state| {
            if pass.is_exact { state.unsettled() } else { state.unsettled().changed() }
        });
        for node in self.table.changed() {
            self.queue.extend(iter::once((self.table.cost(node, pass.lane), node)))?;
        }
        Ok(())
    }

    /// One pass.
    fn dijkstra(&mut self, pass: &Pass) -> Result<(), Error> {
        let (mut list, mut improved) = (EdgeList::new(), Improved::zeroed());
        while self.queue.len() > 0 && self.work < pass.most_work {
            // Take the cheapest nodes from the queue, and list the edges out of them.
            let prefetch = Prefetch::of(self.edges.nodes(), self.queue.len(), self.options);
            #[cfg(test)]
            self.table.graph.notes.scan(prefetch);
            let (cheapest, states) = (self.queue.front()?, self.table.states_mut());
            debug_assert!(!cheapest.is_empty(), "the queue has lost a node");
            let work_left = pass.most_work - self.work;
            let taken = pass.take(self.edges, states, cheapest, work_left, prefetch, &mut list);
            self.queue.advance(taken.nodes);
            self.work += taken.nodes + list.len;

            // Relax those edges, and queue the nodes whose labels improved.
            self.table.make_ready(list.len)?;
            for band in pass.bands.clone().filter(|_| list.len > 0) {
                let scan = self.scan(pass, band, prefetch);
                scan.list(&mut self.table, &list, &mut improved);
                let is_chain = self.queue.len() == 0 && improved.nodes().len() == 1;
                if is_chain && pass.bands.len() == 1 && self.options.follows_chains {
                    let work_left = pass.most_work.saturating_sub(self.work);
                    self.work += scan.chain(&mut self.table, pass, work_left, &mut improved);
                }
                self.queue.extend(improved.iter())?;
            }
            match taken.hub {
                Some(hub) if self.work + self.edges.edges(hub).len() > pass.most_work => break,
                Some(hub) => self.scan_hub(hub, pass, prefetch, &mut improved)?,
                None => {}
            }
        }
        Ok(())
    }

    /// Scans the `hub` at the front of the queue. A second scan of a large hub would be slow, so if
    /// it came from a rounded bucket, it is first queued again by its exact cost.
    fn scan_hub(
        &mut self,
        hub: u32,
        pass: &Pass,
        prefetch: Prefetch,
        improved: &mut Improved,
    ) -> Result<(), Error> {
        self.queue.advance(1);
        if self.queue.is_rounded() && self.edges.edges(hub).len() > MOST_EDGES {
            return self.queue.push_alone(self.table.cost(hub, pass.lane), hub);
        }
        let (edges, state) = (self.edges.indices(hub), &mut self.table.states_mut()[hub as usize]);
        *state = state.scanned(pass.is_exact);
        self.work += 1 + edges.len();
        self.table.make_ready(edges.len())?;
        for band in pass.bands.clone() {
            for first in edges.clone().step_by(MOST_EDGES) {
                let edges = first..edges.end.min(first + MOST_EDGES as u32);
                self.scan(pass, band, prefetch).hub(&mut self.table, hub, edges, improved);
                self.queue.extend(improved.iter())?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn scan(&self, pass: &Pass, band: usize, prefetch: Prefetch) -> Scan<'a> {
        let (graph, level, shift) = (self.edges, self.options.level, self.queue.shift());
        Scan { graph, level, band, lane: pass.lane, shift, prefetch }
    }
}
