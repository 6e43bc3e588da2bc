//! The textbook's Dijkstra, made to stop early and to keep its memory between queries.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kticket::format::contest::Instance;

use crate::shared::Answer;
use crate::shared::peers::{Lists, UNREACHED, lists, moves};

pub struct Textbook {
    lists: [Lists; 2],
    layers: usize,
    /// For each of the four searches, the cost of each state.
    costs: [Vec<u64>; 4],
}

impl Textbook {
    pub fn new(instance: &Instance) -> Self {
        let layers = instance.free_flights() as usize + 1;
        let costs =
            [(); 4].map(|()| vec![UNREACHED; instance.network().countries() as usize * layers]);
        Textbook { lists: lists(instance), layers, costs }
    }

    /// The four searches share one heap. No part of a better meeting can cost more than the best
    /// total so far, so they stop there.
    pub fn solve(&mut self, homes: [u32; 2]) -> Answer {
        let starts = (0..4).map(|search| (0, search, homes[search / 2] as usize * self.layers));
        let mut heap: BinaryHeap<Reverse<(u64, usize, usize)>> =
            starts.clone().map(Reverse).collect();
        let mut touched: Vec<(usize, usize)> =
            starts.map(|(_, search, state)| (search, state)).collect();
        touched.iter().for_each(|&(search, state)| self.costs[search][state] = 0);
        let mut best: (u64, u32) = (UNREACHED, 0);
        while let Some(Reverse((paid, search, state))) = heap.pop().filter(|top| top.0.0 <= best.0)
        {
            if paid > self.costs[search][state] {
                continue;
            }
            let place = (state / self.layers) as u32;
            if !homes.contains(&place) {
                best = best.min((self.total(place as usize), place));
            }
            for (next, fare) in moves(&self.lists[search % 2], self.layers, state) {
                if paid + fare < self.costs[search][next] {
                    self.costs[search][next] = paid + fare;
                    touched.push((search, next));
                    heap.push(Reverse((paid + fare, search, next)));
                }
            }
        }
        touched.into_iter().for_each(|(search, state)| self.costs[search][state] = UNREACHED);
        (best.0 < UNREACHED).then_some((best.1, best.0))
    }

    fn total(&self, place: usize) -> u64 {
        let trip = |pair: &[Vec<u64>]| {
            let [out, back] = [0, 1].map(|way| &pair[way][place * self.layers..][..self.layers]);
            // The way back may use any number of free flights up to what is left.
            let at_most = back.iter().scan(UNREACHED, |least, &cost| {
                *least = cost.min(*least);
                Some(*least)
            });
            out.iter().rev().zip(at_most).fold(UNREACHED, |best, (out, back)| best.min(out + back))
        };
        self.costs.chunks(2).map(trip).sum()
    }
}
