//! Dijkstra's algorithm on vector labels.
//!
//! [`Search::dijkstra`] is the textbook's loop: take the cheapest nodes from the queue, relax their
//! edges, and queue the nodes that improved. One run of it is a pass.
//!
//! A queue can follow the costs of only one lane, so a node may improve in another after its scan,
//! and need a second. Each band in turn therefore gets:
//!
//! 1. **One approximate pass**, roughly in the order of its middle lane. That settles nearly all
//!    labels in about one scan a node, but has no good worst case, so each node gets only a few.
//! 2. **One exact pass for each lane**, from the lowest, for whatever is left. That is Dijkstra on
//!    each layer in turn, so it scans a node at most once.
//!
//! The approximate pass gives a node no more scans than the band has lanes, so there are at most
//! 2(k + 1) in all.

use std::hint::select_unpredictable;
use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::adjacency::{Adjacency, Edge};
use super::direction::Direction;
use super::edge_list::{EdgeList, HUB_EDGES, MOST_EDGES};
use super::label::{Abort, BAND, Lane, QUAD};
use super::prefetch::prefetch;
use super::queue::{Entry, Queue};
use super::scan::{Improved, Prefetch, Scan};
use super::state::State;
use super::table::Table;
use crate::Error;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    Approximate,
    Exact,
}

struct Pass {
    /// The bands that it relaxes.
    bands: Range<usize>,
    /// The lane that orders it.
    lane: usize,
    /// How often it may scan one node, if that is limited.
    most_scans: Option<u32>,
    /// It stops rather than take the search's `work` past this.
    most_work: usize,
}

/// The least costs from one traveller's homes, or to them.
pub(super) struct Search<'a, C: Lane> {
    pub(super) table: Table<'a, C>,
    edges: Adjacency<'a>,
    level: Level,
    queue: Queue<C>,
    /// The nodes and the edges scanned so far.
    pub(super) work: usize,
}

impl<'a, C: Lane> Search<'a, C> {
    pub(super) fn new(
        table: Table<'a, C>,
        direction: Direction,
        level: Level,
    ) -> Result<Self, Error> {
        let (edges, queue) = (table.graph.edges(direction), Queue::new(1));
        let mut search = Search { table, edges, level, queue, work: 0 };
        search.begin(search.table.layers / 2, Order::Approximate)?;
        Ok(search)
    }

    pub(super) fn is_done(&self) -> bool {
        self.queue.len() == 0
    }

    /// Whether its frontier is a large part of all that it has reached, as it never is on a map.
    pub(super) fn is_spreading(&self) -> bool {
        3 * self.queue.len() > self.table.rows
    }

    /// Goes on approximately, in all bands at once, until it is done or the next scan would take
    /// its `work` past `most_work`. The [early stop](super::early) does this before `finish`.
    pub(super) fn advance(&mut self, most_work: usize) -> Result<(), Abort> {
        let (bands, lane) = (0..self.table.quads().div_ceil(BAND), self.table.layers / 2);
        self.run(&Pass { bands, lane, most_scans: None, most_work })
    }

    /// Goes on until every label is exact. `approximate_scans` is from 1 to 15.
    pub(super) fn finish(&mut self, approximate_scans: u32) -> Result<(), Abort> {
        let (layers, most_work) = (self.table.layers, usize::MAX);
        for band in 0..layers.div_ceil(BAND * QUAD) {
            let (bands, lanes) =
                (band..band + 1, band * BAND * QUAD..layers.min((band + 1) * BAND * QUAD));
            let lane = lanes.start + lanes.len() / 2;
            // A lone band goes on from where `advance` stopped.
            if lanes.len() < layers {
                self.begin(lane, Order::Approximate)?;
            }
            let most_scans = Some(approximate_scans.min(lanes.len() as u32));
            self.run(&Pass { bands: bands.clone(), lane, most_scans, most_work })?;
            for lane in lanes {
                if self.table.is_settled() {
                    break;
                }
                self.begin(lane, Order::Exact)?;
                self.run(&Pass { bands: bands.clone(), lane, most_scans: Some(1), most_work })?;
            }
        }
        Ok(())
    }

    /// Queues the nodes that a pass in the order of `lane` starts from.
    fn begin(&mut self, lane: usize, order: Order) -> Result<(), Error> {
        self.queue =
            Queue::new(if order == Order::Approximate { self.table.graph.bucket_width } else { 1 });
        let Table { states, nodes, rows, .. } = &mut self.table;
        let (states, reached): (&mut [State], &[u32]) = (states, &nodes[1..*rows]);
        match order {
            // An approximate pass opens a band, whose lanes no scan has relaxed yet.
            Order::Approximate => reached.iter().for_each(|&node| {
                states[node as usize] = states[node as usize].unscanned().changed_if(true)
            }),
            Order::Exact => states.iter_mut().for_each(|state| *state = state.unscanned()),
        }
        for node in self.table.changed() {
            let cost = self.table.label(node)[lane];
            if cost != C::UNREACHED {
                self.queue.push(Entry { cost, node })?;
            }
        }
        Ok(())
    }

    fn run(&mut self, pass: &Pass) -> Result<(), Abort> {
        dispatch!(self.level, simd => match self.table.quads() {
            1 => self.dijkstra::<_, 1>(simd, pass, 1),
            2 => self.dijkstra::<_, 2>(simd, pass, 2),
            3 => self.dijkstra::<_, 3>(simd, pass, 3),
            quads => self.dijkstra::<_, BAND>(simd, pass, quads),
        })
    }

    /// One pass. A label has `quads` quads, and a band `N` of them.
    #[inline(always)]
    fn dijkstra<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        pass: &Pass,
        quads: usize,
    ) -> Result<(), Abort> {
        let (graph, lane) = (self.edges, pass.lane.min(quads * QUAD - 1));
        let mut list = EdgeList::new();
        let mut improved: Improved<C> = [Entry { cost: C::UNREACHED, node: 0 }; MOST_EDGES];
        let mut table = self.table.slices();
        loop {
            // Take the cheapest nodes from the queue, and list the edges out of them.
            let wanted = Prefetch::of(graph.nodes(), self.queue.len());
            let cheapest = self.queue.front()?;
            if wanted > Prefetch::Nothing {
                for &node in cheapest.iter().take(MOST_EDGES / 2) {
                    graph.prefetch_start(node);
                    prefetch(table.states, node as usize);
                }
            }
            let taken = pass.take(simd, graph, table.states, cheapest, self.work, &mut list);
            if taken.nodes == 0 {
                self.table.rows = table.rows;
                return Ok(());
            }
            self.queue.advance(taken.nodes);
            self.work = taken.work;
            // Any of those edges may reach a new node, which needs a row.
            if !table.is_ready_for(taken.edges + taken.hub.len()) {
                self.table.rows = table.rows;
                self.table.make_ready(taken.edges + taken.hub.len())?;
                table = self.table.slices();
            }
            // Relax them, and queue the nodes whose labels improved.
            for band in if N < BAND { 0..1 } else { pass.bands.clone() } {
                // The last band overlaps the one before, rather than be shorter.
                let first = (band * BAND).min(quads - N);
                let scan = Scan::<S, N> { simd, quads, first, lane, prefetch: wanted };
                for edges in taken.hub.chunks(MOST_EDGES) {
                    self.queue.extend(scan.hub(
                        &mut table,
                        taken.hub_row,
                        edges,
                        &mut improved,
                    )?)?;
                }
                let listed = list.first(taken.edges);
                self.queue.extend(scan.list(&mut table, graph, listed, &mut improved)?)?;
            }
        }
    }
}

/// The nodes that are scanned together.
struct Taken<'a> {
    /// How many leave the queue. Those with an unchanged label are not scanned.
    nodes: usize,
    /// How many edges were listed.
    edges: usize,
    /// The edges of the last node if it is a hub, and its row.
    hub: &'a [Edge],
    hub_row: usize,
    /// The search's work once they are scanned.
    work: usize,
}

impl Pass {
    /// Marks the first few of the `cheapest` nodes as scanned, and lists their edges.
    #[inline(always)]
    fn take<'a, S: Simd>(
        &self,
        simd: S,
        graph: Adjacency<'a>,
        states: &mut [State],
        cheapest: &[u32],
        work: usize,
        list: &mut EdgeList,
    ) -> Taken<'a> {
        let (most_scans, is_counted) =
            (self.most_scans.unwrap_or(u32::MAX), self.most_scans.is_some());
        let mut taken = Taken { nodes: 0, edges: 0, hub: &[], hub_row: 0, work };
        for &node in cheapest {
            let (state, edges) = (states[node as usize], graph.indices(node));
            let is_due = state.is_changed() & (state.scans() < most_scans);
            let degree = select_unpredictable(is_due, edges.end - edges.start, 0);
            let work = taken.work + usize::from(is_due) + degree as usize;
            if work > self.most_work || !EdgeList::has_room(taken.edges) {
                break;
            }
            (taken.nodes, taken.work) = (taken.nodes + 1, work);
            states[node as usize] = select_unpredictable(is_due, state.scanned(is_counted), state);
            if degree as usize >= HUB_EDGES {
                (taken.hub, taken.hub_row) = (graph.edges(node), state.row());
                break;
            }
            graph.prefetch_edges(node);
            list.set(simd, taken.edges, state.row(), edges.start..edges.start + degree);
            taken.edges += degree as usize;
        }
        taken
    }
}
