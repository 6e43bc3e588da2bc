//! Dijkstra's algorithm on vector labels.
//!
//! A search is a series of passes. Each takes the nodes whose label has changed from a queue, in
//! the order of one lane, and scans them. One scan relaxes up to 16 lanes, a band, but no single
//! order suits them all, so a node may need another. Each band in turn gets:
//!
//! 1. **One hasty pass**, loosely in the order of its middle lane. That settles nearly everything in
//!    about one scan a node, but has no good worst case, so each node gets only a few.
//! 2. **One strict pass for each lane**, from the lowest, for whatever is left. That is Dijkstra on
//!    each layer in turn, so it scans a node at most once.
//!
//! The hasty pass gives a node no more scans than the band has lanes, so there are at most
//! 2(k + 1) in all. Before any of this, a search may be probed: run hastily in all its lanes for
//! less work than one scan of the network, in the hope that the answer is certain by then.

use std::hint::select_unpredictable;
use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::adjacency::{Adjacency, Hop};
use super::label::{BAND, Halt, Lane, QUAD};
use super::legs::{HUB_FLIGHTS, Legs, MOST_LEGS};
use super::prefetch::prefetch;
use super::queue::{Entry, Queue};
use super::scan::{Cold, Fallen, Scan};
use super::table::{Mark, Table};
use crate::Error;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    Hasty,
    Strict,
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
    hops: Adjacency<'a>,
    level: Level,
    queue: Queue<C>,
    /// The scans so far, and their flights.
    pub(super) work: usize,
}

impl<'a, C: Lane> Search<'a, C> {
    pub(super) fn new(table: Table<'a, C>, way: usize, level: Level) -> Result<Self, Error> {
        let (hops, queue) = (table.graph.hops(way), Queue::new(1));
        let mut search = Search { table, hops, level, queue, work: 0 };
        search.begin(search.table.layers / 2, Order::Hasty)?;
        Ok(search)
    }

    pub(super) fn is_done(&self) -> bool {
        self.queue.len() == 0
    }

    /// Whether its frontier is a large part of all that it has reached, as it never is on a map.
    pub(super) fn is_spreading(&self) -> bool {
        3 * self.queue.len() > self.table.rows
    }

    /// Goes on until it is done, or the next scan would take its `work` past `most_work`.
    pub(super) fn probe(&mut self, most_work: usize) -> Result<(), Halt> {
        let (bands, lane) = (0..self.table.quads().div_ceil(BAND), self.table.layers / 2);
        self.run(&Pass { bands, lane, most_scans: None, most_work })
    }

    /// Goes on until every label is exact. `hasty_scans` is from 1 to 15.
    pub(super) fn finish(&mut self, hasty_scans: u32) -> Result<(), Halt> {
        let (layers, most_work) = (self.table.layers, usize::MAX);
        for band in 0..layers.div_ceil(BAND * QUAD) {
            let (bands, lanes) =
                (band..band + 1, band * BAND * QUAD..layers.min((band + 1) * BAND * QUAD));
            let lane = lanes.start + lanes.len() / 2;
            // A lone band goes on from where the probe stopped.
            if lanes.len() < layers {
                self.begin(lane, Order::Hasty)?;
            }
            let most_scans = Some(hasty_scans.min(lanes.len() as u32));
            self.run(&Pass { bands: bands.clone(), lane, most_scans, most_work })?;
            for lane in lanes {
                if self.table.is_settled() {
                    break;
                }
                self.begin(lane, Order::Strict)?;
                self.run(&Pass { bands: bands.clone(), lane, most_scans: Some(1), most_work })?;
            }
        }
        Ok(())
    }

    /// Queues the nodes that a pass in the order of `lane` starts from.
    fn begin(&mut self, lane: usize, order: Order) -> Result<(), Error> {
        self.queue = Queue::new(if order == Order::Hasty { self.table.graph.grain } else { 1 });
        let Table { marks, nodes, rows, .. } = &mut self.table;
        let (marks, reached): (&mut [Mark], &[u32]) = (marks, &nodes[1..*rows]);
        match order {
            // A hasty pass opens a band, whose lanes no node has offered yet.
            Order::Hasty => reached.iter().for_each(|&node| {
                marks[node as usize] = marks[node as usize].unscanned().changed_if(true)
            }),
            Order::Strict => marks.iter_mut().for_each(|mark| *mark = mark.unscanned()),
        }
        for node in self.table.changed() {
            let cost = self.table.label(node)[lane];
            if cost != C::UNREACHED {
                self.queue.push(Entry { cost, node })?;
            }
        }
        Ok(())
    }

    fn run(&mut self, pass: &Pass) -> Result<(), Halt> {
        dispatch!(self.level, simd => match self.table.quads() {
            1 => self.dijkstra::<_, 1>(simd, pass, 1),
            2 => self.dijkstra::<_, 2>(simd, pass, 2),
            3 => self.dijkstra::<_, 3>(simd, pass, 3),
            quads => self.dijkstra::<_, BAND>(simd, pass, quads),
        })
    }

    /// A label has `quads` quads, and a band `N` of them.
    #[inline(always)]
    fn dijkstra<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        pass: &Pass,
        quads: usize,
    ) -> Result<(), Halt> {
        let (graph, lane) = (self.hops, pass.lane.min(quads * QUAD - 1));
        let mut legs = Legs::new();
        let mut fallen: Fallen<C> = [Entry { cost: C::UNREACHED, node: 0 }; MOST_LEGS];
        let mut table = self.table.open();
        loop {
            let cold = Cold::of(graph.nodes(), self.queue.len());
            let coming = self.queue.front()?;
            if cold > Cold::Nothing {
                for &node in coming.iter().take(MOST_LEGS / 2) {
                    graph.prefetch_start(node);
                    prefetch(table.marks, node as usize);
                }
            }
            let step = pass.step(simd, graph, table.marks, coming, self.work, &mut legs);
            if step.nodes == 0 {
                self.table.rows = table.rows;
                return Ok(());
            }
            self.queue.advance(step.nodes);
            self.work = step.work;
            if !table.is_ready_for(step.legs + step.hub.len()) {
                self.table.rows = table.rows;
                self.table.make_ready(step.legs + step.hub.len())?;
                table = self.table.open();
            }
            for band in if N < BAND { 0..1 } else { pass.bands.clone() } {
                // The last band overlaps the one before, rather than be shorter.
                let first = (band * BAND).min(quads - N);
                let scan = Scan::<S, N> { simd, quads, first, lane, cold };
                for hops in step.hub.chunks(MOST_LEGS) {
                    self.queue.extend(scan.hub(&mut table, step.hub_row, hops, &mut fallen)?)?;
                }
                let legs = legs.first(step.legs);
                self.queue.extend(scan.legs(&mut table, graph, legs, &mut fallen)?)?;
            }
        }
    }
}

/// The nodes that are scanned together.
struct Step<'a> {
    /// How many leave the queue. Those with nothing new to offer are not scanned.
    nodes: usize,
    /// How many legs were listed.
    legs: usize,
    /// The flights of the last node if it is a hub, and its row.
    hub: &'a [Hop],
    hub_row: usize,
    /// The search's work after the step.
    work: usize,
}

impl Pass {
    /// Marks the first few of the `coming` nodes as scanned, and lists their flights.
    #[inline(always)]
    fn step<'a, S: Simd>(
        &self,
        simd: S,
        graph: Adjacency<'a>,
        marks: &mut [Mark],
        coming: &[u32],
        work: usize,
        legs: &mut Legs,
    ) -> Step<'a> {
        let (most_scans, is_counted) =
            (self.most_scans.unwrap_or(u32::MAX), self.most_scans.is_some());
        let mut step = Step { nodes: 0, legs: 0, hub: &[], hub_row: 0, work };
        for &node in coming {
            let (mark, hops) = (marks[node as usize], graph.indices(node));
            let is_due = mark.is_changed() & (mark.scans() < most_scans);
            let flights = select_unpredictable(is_due, hops.end - hops.start, 0);
            let work = step.work + usize::from(is_due) + flights as usize;
            if work > self.most_work || !Legs::has_room(step.legs) {
                break;
            }
            (step.nodes, step.work) = (step.nodes + 1, work);
            marks[node as usize] = select_unpredictable(is_due, mark.scanned(is_counted), mark);
            if flights as usize >= HUB_FLIGHTS {
                (step.hub, step.hub_row) = (graph.hops(node), mark.row());
                break;
            }
            graph.prefetch_hops(node);
            legs.set(simd, step.legs, mark.row(), hops.start..hops.start + flights);
            step.legs += flights as usize;
        }
        step
    }
}
