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
//! 2(k + 1) in all. Before any of this, a search may be probed: run hastily in all its lanes for a
//! set amount of work, in the hope that the answer is certain by then.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::adjacency::Adjacency;
use super::block::Block;
use super::label::{Halt, Lane, QUAD};
use super::prefetch::prefetch;
use super::queue::{Queue, entry};
use super::table::Table;
use crate::Error;

/// How many quads a band has.
const BAND: usize = 4;

/// How far along a batch nodes are prefetched.
const AHEAD: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    Hasty,
    Strict,
}

struct Pass {
    /// The quads that it relaxes.
    band: Range<usize>,
    /// The lane that orders it.
    lane: usize,
    /// How often it may scan one node, if that is limited.
    most_scans: Option<u32>,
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
    /// The scans so far, and their flights.
    pub(super) work: usize,
}

impl<'a, C: Lane> Search<'a, C> {
    pub(super) fn new(table: Table<'a, C>, way: usize, level: Level) -> Result<Self, Error> {
        let (hops, queue, batch) = (table.graph.hops(way), Queue::new(None), Vec::new());
        let mut search = Search { table, hops, level, queue, batch, taken: 0, work: 0 };
        search.begin(search.table.layers / 2, Order::Hasty)?;
        Ok(search)
    }

    /// Goes on until it is done, or the next scan would take its `work` past `most_work`.
    pub(super) fn probe(&mut self, most_work: usize) -> Result<(), Halt> {
        let (band, lane) = (0..self.table.quads(), self.table.layers / 2);
        self.run(&Pass { band, lane, most_scans: None }, most_work)
    }

    /// Goes on until every label is exact. `hasty_scans` is from 1 to 15.
    pub(super) fn finish(&mut self, hasty_scans: u32) -> Result<(), Halt> {
        let (quads, layers) = (self.table.quads(), self.table.layers);
        for first in (0..quads).step_by(BAND) {
            let band = first..quads.min(first + BAND);
            let lanes = first * QUAD..layers.min(band.end * QUAD);
            let lane = lanes.start + lanes.len() / 2;
            // A lone band goes on from where the probe stopped.
            if quads > BAND {
                self.begin(lane, Order::Hasty)?;
            }
            let most_scans = Some(hasty_scans.min(lanes.len() as u32));
            self.run(&Pass { band: band.clone(), lane, most_scans }, usize::MAX)?;
            for lane in lanes {
                if !self.table.marks.iter().fold(false, |any, mark| any | mark.is_changed()) {
                    break;
                }
                self.begin(lane, Order::Strict)?;
                self.run(&Pass { band: band.clone(), lane, most_scans: Some(1) }, usize::MAX)?;
            }
        }
        Ok(())
    }

    /// Queues the nodes that a pass in the order of `lane` starts from.
    fn begin(&mut self, lane: usize, order: Order) -> Result<(), Error> {
        let is_hasty = order == Order::Hasty;
        self.queue = Queue::new(is_hasty.then_some(self.table.graph.grain));
        self.taken = self.batch.len();
        for row in 1..self.table.rows {
            let node = self.table.nodes[row];
            let (cost, mark) = (self.table.label(node)[lane], &mut self.table.marks[node as usize]);
            // A hasty pass opens a band, whose lanes no node has offered yet.
            *mark = mark.unscanned().changed_if(is_hasty);
            if mark.is_changed() && cost != C::UNREACHED {
                self.queue.push(entry(cost, node))?;
            }
        }
        Ok(())
    }

    fn run(&mut self, pass: &Pass, most_work: usize) -> Result<(), Halt> {
        dispatch!(self.level, simd => self.dijkstra(simd, pass, most_work))
    }

    #[inline(always)]
    fn dijkstra<S: Simd>(&mut self, simd: S, pass: &Pass, most_work: usize) -> Result<(), Halt> {
        let mut block = Block::new();
        loop {
            while let Some(&node) = self.batch.get(self.taken) {
                self.prefetch_ahead();
                let mark = self.table.marks[node as usize];
                if mark.is_changed() && pass.most_scans.is_none_or(|most| mark.scans() < most) {
                    let hops = self.hops.hops(node);
                    if self.work + 1 + hops.len() > most_work {
                        return self.relax(simd, pass, &mut block);
                    }
                    self.work += 1 + hops.len();
                    self.table.marks[node as usize] = mark.scanned(pass.most_scans.is_some());
                    let first = mark.row() * self.table.quads() + pass.band.start;
                    self.table.labels[first][0].check()?;
                    let mut range = self.hops.range(node);
                    while block.add(mark.row(), self.hops.hops, &mut range) {
                        self.relax(simd, pass, &mut block)?;
                    }
                }
                self.taken += 1;
            }
            self.relax(simd, pass, &mut block)?;
            self.queue.take(&mut self.batch)?;
            self.taken = 0;
            if self.batch.is_empty() {
                return Ok(());
            }
            self.batch.iter().take(AHEAD).for_each(|&node| self.hops.prefetch_hops(node));
        }
    }

    /// Asks for what the nodes further along the batch will need. Each step reads what the one
    /// before asked for.
    #[inline(always)]
    fn prefetch_ahead(&self) {
        if let Some(&node) = self.batch.get(self.taken + 2 * AHEAD) {
            self.hops.prefetch_start(node);
            prefetch(&self.table.marks, node as usize);
        }
        if let Some(&node) = self.batch.get(self.taken + AHEAD) {
            self.hops.prefetch_hops(node);
            prefetch(
                &self.table.labels,
                self.table.marks[node as usize].row() * self.table.quads(),
            );
        }
    }

    /// Relaxes the flights in `block`, and queues the nodes whose labels fall.
    #[inline(always)]
    fn relax<S: Simd>(&mut self, simd: S, pass: &Pass, block: &mut Block<C>) -> Result<(), Halt> {
        let (table, lane) = (&mut self.table, pass.lane);
        // With the number of quads known, the usual tickets get code without an inner loop.
        let fallen = match table.quads() {
            1 => block.relax(simd, table, 1, 0..1, lane),
            2 => block.relax(simd, table, 2, 0..2, lane),
            3 => block.relax(simd, table, 3, 0..3, lane),
            quads => block.relax(simd, table, quads, pass.band.clone(), lane),
        };
        for &entry in fallen? {
            self.hops.prefetch_start(C::unpack(entry).1);
            self.queue.push(entry)?;
        }
        Ok(())
    }
}
