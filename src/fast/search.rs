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

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::adjacency::{Adjacency, Hop};
use super::label::{BAND, Halt, Lane, Offer, QUAD};
use super::prefetch::prefetch;
use super::queue::{Entry, Queue};
use super::table::{Mark, Open, Table};
use crate::Error;
use crate::memory::Grow;

/// A node with this many flights out counts as a hub.
const HUB_FLIGHTS: usize = 16;

/// With more nodes than this, their flights are not in the cache. With more than the second in the
/// queue, nor are their labels.
const CACHED_NODES: usize = 1 << 14;
const CACHED_FRONTIER: usize = 1 << 12;
/// Nodes are prefetched this many at a time.
const STRETCH: usize = 32;
/// Nodes whose labels fall are queued at the end of a batch, or when there are more than this.
const MOST_FALLEN: usize = 128;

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
    /// The nodes last taken from the queue, and how many of them are done.
    batch: Vec<u32>,
    taken: usize,
    /// Room for the nodes that are to be queued next.
    fallen: Vec<Entry<C>>,
    /// The scans so far, and their flights.
    pub(super) work: usize,
}

impl<'a, C: Lane> Search<'a, C> {
    pub(super) fn new(table: Table<'a, C>, way: usize, level: Level) -> Result<Self, Error> {
        let (hops, queue, batch) = (table.graph.hops(way), Queue::new(None), Vec::new());
        let mut search =
            Search { table, hops, level, queue, batch, taken: 0, fallen: Vec::new(), work: 0 };
        search.begin(search.table.layers / 2, Order::Hasty)?;
        Ok(search)
    }

    pub(super) fn is_done(&self) -> bool {
        self.queue.len() == 0 && self.taken == self.batch.len()
    }

    /// Whether its frontier is a large part of all that it has reached, as it never is on a map.
    pub(super) fn is_spreading(&self) -> bool {
        3 * (self.queue.len() + self.batch.len() - self.taken) > self.table.rows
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
        self.queue = Queue::new((order == Order::Hasty).then_some(self.table.graph.grain));
        self.taken = self.batch.len();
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
        let (most_scans, is_counted) =
            (pass.most_scans.unwrap_or(u32::MAX), pass.most_scans.is_some());
        let (graph, lane) = (self.hops, pass.lane.min(quads * QUAD - 1));
        let (mut work, mut taken, mut count) = (self.work, self.taken, 0);
        let is_large = graph.nodes() > CACHED_NODES;
        let mut table = self.table.open();
        loop {
            if taken == self.batch.len() || count > MOST_FALLEN {
                if count == 1 && self.queue.len() == 0 && taken == self.batch.len() {
                    // Along a chain there is nothing to put in order.
                    taken -= 1;
                    self.batch[taken] = self.fallen[0].node;
                } else {
                    self.queue.extend(&self.fallen[..count])?;
                }
                count = 0;
                if taken == self.batch.len() {
                    self.queue.take(&mut self.batch)?;
                    taken = 0;
                }
            }
            let Some(&node) = self.batch.get(taken) else { break };
            if is_large && taken % STRETCH == 0 && self.batch.len() > 1 {
                prefetch_flights(graph, table.marks, &self.batch, taken);
                if self.queue.len() > CACHED_FRONTIER {
                    let coming = &self.batch[taken..self.batch.len().min(taken + STRETCH)];
                    prefetch_labels(graph, &table, coming, quads, pass.bands.start * BAND);
                }
            }
            let (mark, hops) = (table.marks[node as usize], graph.hops(node));
            if mark.is_changed() && mark.scans() < most_scans {
                if work + 1 + hops.len() > pass.most_work {
                    break;
                }
                let room = count + hops.len() * if N < BAND { 1 } else { pass.bands.len() };
                if !table.is_ready_for(hops.len()) || self.fallen.len() < room {
                    self.table.rows = table.rows;
                    self.table.make_ready(hops.len())?;
                    self.fallen.make_room(room.saturating_sub(self.fallen.len()))?;
                    self.fallen
                        .resize(self.fallen.capacity(), Entry { cost: C::UNREACHED, node: 0 });
                    table = self.table.open();
                }
                work += 1 + hops.len();
                table.marks[node as usize] = mark.scanned(is_counted);
                for band in if N < BAND { 0..1 } else { pass.bands.clone() } {
                    // The last band overlaps the one before, rather than be shorter.
                    let first = (band * BAND).min(quads - N);
                    let offer = Offer::<S, C, N>::new(
                        simd,
                        &table.labels[mark.row() * quads..][..quads],
                        first,
                    )?;
                    count += scan(
                        &mut table,
                        &offer,
                        hops,
                        [quads, first, lane],
                        &mut self.fallen[count..],
                    );
                }
            }
            taken += 1;
        }
        (self.table.rows, self.work, self.taken) = (table.rows, work, taken);
        Ok(self.queue.extend(&self.fallen[..count])?)
    }
}

/// Makes `offer` along `hops`, to labels of `quads` quads from quad `first` on. Returns how many
/// nodes are to be queued, by `lane`, which are then at the start of `fallen`.
#[inline(always)]
fn scan<S: Simd, C: Lane, const N: usize>(
    table: &mut Open<'_, C>,
    offer: &Offer<S, C, N>,
    hops: &[Hop],
    [quads, first, lane]: [usize; 3],
    fallen: &mut [Entry<C>],
) -> usize {
    // Most flights from a hub change nothing. Elsewhere it is a toss-up, not worth a branch.
    let (is_hub, mut count) = (hops.len() >= HUB_FLIGHTS, 0);
    for &Hop { to, fare } in hops {
        let known = table.marks[to as usize];
        let mark = known.or_row(table.rows);
        let label = &mut table.labels[mark.row() * quads..mark.row() * quads + quads];
        let before = label.as_flattened()[lane];
        let fell = offer.relax(fare, &mut label[first..]);
        if !is_hub || fell {
            let key = label.as_flattened()[lane];
            (table.marks[to as usize], table.nodes[table.rows]) = (mark.changed_if(fell), to);
            table.rows += usize::from(!known.is_reached());
            // A node that is queued already moves only if its key fell.
            fallen[count] = Entry { cost: key, node: to };
            count += usize::from((fell & !known.is_changed()) | (key < before));
        }
    }
    count
}

/// Asks for the flights and marks that the stretches of `batch` after `taken` will read. Each step
/// reads what the one before asked for a stretch earlier.
#[inline(never)]
fn prefetch_flights(graph: Adjacency<'_>, marks: &[Mark], batch: &[u32], taken: usize) {
    let ahead = |steps: usize| {
        let start = if taken == 0 { 0 } else { taken + steps * STRETCH };
        &batch[start.min(batch.len())..batch.len().min(taken + (steps + 1) * STRETCH)]
    };
    for &node in ahead(3) {
        graph.prefetch_start(node);
        prefetch(marks, node as usize);
    }
    ahead(2).iter().for_each(|&node| graph.prefetch_hops(node));
    for &node in ahead(1) {
        graph.hops(node).iter().for_each(|hop| prefetch(marks, hop.to as usize));
    }
}

/// Asks for the band from quad `first` of the labels that scanning `nodes` will read.
#[inline(always)]
fn prefetch_labels<C>(
    graph: Adjacency<'_>,
    table: &Open<'_, C>,
    nodes: &[u32],
    quads: usize,
    first: usize,
) {
    let label = |node: u32| {
        let start = table.marks[node as usize].row() * quads + first;
        prefetch(table.labels, start);
        prefetch(table.labels, start + quads.min(BAND) - 1);
    };
    for &node in nodes {
        label(node);
        graph.hops(node).iter().for_each(|hop| label(hop.to));
    }
}
