//! The departures that a landing can connect with.
//!
//! Each place and time of departure has a *gate*, the node that its flights leave from. Without a
//! longest layover, waits join each gate to the next, and a landing leads to the first that it can
//! catch. With one, it must lead to a range of gates. Time is then cut into blocks as long as that
//! range, which makes any range the end of one block and the start of the next. Two chains of waits,
//! one forward and one backward, pass every gate of a block, and a landing leads into each.

use super::clock::Minute;
use super::departure::{Terms, Timed};
use super::stay::Window;
use crate::memory::{self, Grow};
use crate::plan::builder::ProblemBuilder;
use crate::{Error, Wait};

/// Which connections one set of gates is for. They are measured between instants where both times
/// have offsets, and otherwise by the clock.
#[derive(Clone, Copy)]
pub(super) enum TimeBasis {
    /// From any landing to a departure without an offset.
    Local,
    /// From a landing with an offset to a departure with one.
    Instants,
    /// From a landing without an offset to a departure with one.
    Mixed,
}

impl TimeBasis {
    pub(super) const ALL: [TimeBasis; 3] =
        [TimeBasis::Local, TimeBasis::Instants, TimeBasis::Mixed];

    /// When `timed` leaves, for `end` 0, or lands, if that has this basis.
    #[inline(always)]
    fn time(self, timed: &Timed, terms: &Terms, end: usize) -> Option<Minute> {
        let clock = timed.times[end];
        match (self, end, terms.offsets[end]) {
            (TimeBasis::Instants, _, offset) => offset.map(|offset| clock - Minute::from(offset)),
            (TimeBasis::Local, 0, Some(_))
            | (TimeBasis::Mixed, 0, None)
            | (TimeBasis::Mixed, 1, Some(_)) => None,
            _ => Some(clock),
        }
    }
}

/// Place `d` has the departures `times[starts[d]..starts[d + 1]]`, in order.
pub(super) struct Connections {
    basis: TimeBasis,
    connection: Minute,
    /// How many minutes a range of departures has, if layovers are limited.
    block: Option<Minute>,
    /// The first node of the gates, of the forward chain, and of the backward chain.
    first: [u32; 3],
    starts: Vec<u32>,
    times: Vec<Minute>,
}

impl Connections {
    /// Adds the nodes and waits for `flights` to `builder`. `None` if nothing in `scope` connects.
    pub(super) fn new<'a, T>(
        mut flights: impl Iterator<Item = (Timed, &'a Terms)> + Clone,
        (basis, places, window): (TimeBasis, u32, &Window),
        builder: &mut ProblemBuilder<'_, T>,
    ) -> Result<Option<Self>, Error> {
        let connection = window.connection;
        let block = window.longest_layover.map(|longest| longest - connection + 1);
        // At each place, the soonest that anyone is ready to go on, and the last departure seen.
        let mut seen = memory::filled(places as usize, (Minute::MAX, None::<Minute>))?;
        flights.clone().for_each(|(timed, terms)| {
            let ready = &mut seen[timed.flight.to as usize].0;
            *ready =
                basis.time(&timed, terms, 1).map_or(*ready, |it| (it + connection).min(*ready));
        });
        let mut gates: Vec<(u32, Minute)> = Vec::new();
        flights.try_for_each(|(timed, terms)| {
            let (ready, last) = &mut seen[timed.flight.from as usize];
            match basis.time(&timed, terms, 0) {
                Some(time) if time >= *ready && last.replace(time) != Some(time) => {
                    gates.try_push((timed.flight.from, time))
                }
                _ => Ok(()),
            }
        })?;
        if gates.is_empty() || block.is_some_and(|block| block <= 0) {
            return Ok(None);
        }
        gates.sort_unstable();
        gates.dedup();

        let mut first = [builder.add_nodes(gates.len())?; 3];
        if block.is_some() {
            first = [first[0], builder.add_nodes(gates.len())?, builder.add_nodes(gates.len())?];
        }
        let start = |place: u32| gates.partition_point(|&(other, _)| other < place) as u32;
        let starts = memory::collect((0..=places).map(start))?;
        let times = memory::collect(gates.iter().map(|&(_, time)| time))?;
        let connections = Connections { basis, connection, block, first, starts, times };
        connections.add_waits(&gates, &mut builder.waits)?;
        Ok(Some(connections))
    }

    fn block_of(&self, time: Minute) -> Minute {
        self.block.map_or(0, |block| time.div_euclid(block))
    }

    fn add_waits(&self, gates: &[(u32, Minute)], waits: &mut Vec<Wait>) -> Result<(), Error> {
        let block = |at: usize| gates.get(at).map(|&(place, time)| (place, self.block_of(time)));
        for at in 0..gates.len() {
            let [gate, forward, backward] = self.first.map(|first| first + at as u32);
            let is_joined = block(at) == block(at + 1);
            let all = [
                (is_joined, forward, forward + 1),
                (self.block.is_some() && is_joined, backward + 1, backward),
                (self.block.is_some(), forward, gate),
                (self.block.is_some(), backward, gate),
            ];
            for (_, from, to) in all.into_iter().filter(|&(is_there, ..)| is_there) {
                waits.try_push(Wait::new(from, to))?;
            }
        }
        Ok(())
    }

    /// The index of the first departure from `place` at `time` or later, or else the next place's.
    #[inline(always)]
    fn next(&self, place: u32, time: Minute) -> (u32, std::ops::Range<u32>) {
        let all = self.starts[place as usize]..self.starts[place as usize + 1];
        let times = &self.times[all.start as usize..all.end as usize];
        (all.start + times.partition_point(|&other| other < time) as u32, all)
    }

    /// The node that `timed` leaves from as a connection, and its time by these gates' clock.
    #[inline(always)]
    pub(super) fn gate(&self, timed: &Timed, terms: &Terms) -> Option<(u32, Minute)> {
        let time = self.basis.time(timed, terms, 0)?;
        let (at, all) = self.next(timed.flight.from, time);
        (at < all.end && self.times[at as usize] == time).then_some((self.first[0] + at, time))
    }

    /// Adds the nodes that `timed` leads to, each with the time of its landing by these gates' clock.
    #[inline(always)]
    pub(super) fn add_entries(
        &self,
        timed: &Timed,
        terms: &Terms,
        entries: &mut Vec<(u32, Minute)>,
    ) {
        let Some(lands) = self.basis.time(timed, terms, 1) else { return };
        let (place, ready) = (timed.flight.to, lands + self.connection);
        let blocks_later = |at: u32| self.block_of(self.times[at as usize]) - self.block_of(ready);
        let (first, all) = self.next(place, ready);
        if first < all.end && blocks_later(first) == 0 {
            entries.push((self.first[1] + first, lands));
        }
        let end = self.block.map_or(first, |block| self.next(place, ready + block).0);
        if end > first && blocks_later(end - 1) == 1 {
            entries.push((self.first[2] + end - 1, lands));
        }
    }
}
