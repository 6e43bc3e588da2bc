//! The departures that a landing can connect with.
//!
//! Each place and time of departure has a *gate*, the node that its flights leave from. Without a
//! longest layover, waits join each gate to the next, and a landing leads to the first that it can
//! catch. With one, it must lead to a range of gates. Time is then cut into blocks as long as that
//! range, which makes any range the end of one block and the start of the next. Two chains of
//! waits, one forward and one backward, pass every gate of a block, and a landing leads into each.

use super::clock::Minute;
use super::departure::{Terms, Timed};
use super::window::Window;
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

    /// Returns when `timed` leaves, or `None` if its departure does not have this basis.
    #[inline(always)]
    fn departure_time(self, timed: &Timed, terms: &Terms) -> Option<Minute> {
        let offset = terms.departure_offset();
        match self {
            TimeBasis::Instants => Some(timed.departs() - Minute::from(offset?)),
            TimeBasis::Local if offset.is_none() => Some(timed.departs()),
            TimeBasis::Mixed if offset.is_some() => Some(timed.departs()),
            TimeBasis::Local | TimeBasis::Mixed => None,
        }
    }

    /// Returns when `timed` lands, or `None` if its landing does not have this basis.
    #[inline(always)]
    fn landing_time(self, timed: &Timed, terms: &Terms) -> Option<Minute> {
        let offset = terms.arrival_offset();
        match self {
            TimeBasis::Instants => Some(timed.arrives() - Minute::from(offset?)),
            TimeBasis::Mixed if offset.is_some() => None,
            TimeBasis::Local | TimeBasis::Mixed => Some(timed.arrives()),
        }
    }
}

/// A node that a flight leaves from or leads to.
#[derive(Clone, Copy)]
pub(super) struct Junction {
    pub(super) node: u32,
    /// When the flight leaves or lands there, if that is part of a layover. At a home or at the
    /// meeting it is 0.
    pub(super) time: Minute,
}

/// A place and a time at which some connecting flight leaves.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Gate {
    place: u32,
    time: Minute,
}

/// What has been seen of one place while the gates are collected.
#[derive(Clone, Copy)]
struct PlaceTimes {
    /// The soonest that anyone who lands there is ready to fly on.
    ready: Minute,
    /// The time of the place's latest gate so far.
    last_gate: Option<Minute>,
}

/// The first of the nodes that the gates have in each of their three roles. Without a longest
/// layover there are no separate chains, and all three are the same node.
#[derive(Clone, Copy)]
struct FirstNodes {
    gate: u32,
    forward: u32,
    backward: u32,
}

/// Place `d` has the departures `times[starts[d]..starts[d + 1]]`, in order.
pub(super) struct Connections {
    basis: TimeBasis,
    connection: Minute,
    /// How many minutes a range of departures has, if layovers are limited.
    block: Option<Minute>,
    first_nodes: FirstNodes,
    starts: Vec<u32>,
    times: Vec<Minute>,
}

impl Connections {
    /// Adds the nodes and the waits that connect `flights` to `builder`. Returns `None` if no two
    /// flights connect on this `basis`.
    pub(super) fn new<'a, T>(
        mut flights: impl Iterator<Item = (Timed, &'a Terms)> + Clone,
        basis: TimeBasis,
        places: u32,
        window: &Window,
        builder: &mut ProblemBuilder<'_, T>,
    ) -> Result<Option<Self>, Error> {
        let connection = window.min_connection;
        let block = window.max_layover.map(|longest| longest - connection + 1);
        let unseen = PlaceTimes { ready: Minute::MAX, last_gate: None };
        let mut seen: Vec<PlaceTimes> = memory::filled(places as usize, unseen)?;
        flights.clone().for_each(|(timed, terms)| {
            if let Some(lands) = basis.landing_time(&timed, terms) {
                let destination = &mut seen[timed.flight.to as usize];
                destination.ready = destination.ready.min(lands + connection);
            }
        });
        let mut gates: Vec<Gate> = Vec::new();
        flights.try_for_each(|(timed, terms)| {
            let Some(time) = basis.departure_time(&timed, terms) else { return Ok(()) };
            let origin = &mut seen[timed.flight.from as usize];
            if time < origin.ready || origin.last_gate == Some(time) {
                return Ok(());
            }
            origin.last_gate = Some(time);
            gates.try_push(Gate { place: timed.flight.from, time })
        })?;
        if gates.is_empty() || block.is_some_and(|block| block <= 0) {
            return Ok(None);
        }
        gates.sort_unstable();
        gates.dedup();

        let gate = builder.add_nodes(gates.len())?;
        let mut first_nodes = FirstNodes { gate, forward: gate, backward: gate };
        if block.is_some() {
            first_nodes.forward = builder.add_nodes(gates.len())?;
            first_nodes.backward = builder.add_nodes(gates.len())?;
        }
        let start = |place: u32| gates.partition_point(|gate| gate.place < place) as u32;
        let starts = memory::collect((0..=places).map(start))?;
        let times = memory::collect(gates.iter().map(|gate| gate.time))?;
        let connections = Connections { basis, connection, block, first_nodes, starts, times };
        connections.add_waits(&gates, builder)?;
        Ok(Some(connections))
    }

    fn block_of(&self, time: Minute) -> Minute {
        self.block.map_or(0, |block| time.div_euclid(block))
    }

    /// Adds the waits that lead from gate to gate within each block.
    fn add_waits<T>(
        &self,
        gates: &[Gate],
        builder: &mut ProblemBuilder<'_, T>,
    ) -> Result<(), Error> {
        for (index, gate) in gates.iter().enumerate() {
            let gate_node = self.first_nodes.gate + index as u32;
            let forward = self.first_nodes.forward + index as u32;
            let backward = self.first_nodes.backward + index as u32;
            let shares_block_with_next = gates.get(index + 1).is_some_and(|next| {
                next.place == gate.place && self.block_of(next.time) == self.block_of(gate.time)
            });
            if shares_block_with_next {
                builder.add_wait(Wait::new(forward, forward + 1))?;
            }
            if self.block.is_some() {
                if shares_block_with_next {
                    builder.add_wait(Wait::new(backward + 1, backward))?;
                }
                builder.add_wait(Wait::new(forward, gate_node))?;
                builder.add_wait(Wait::new(backward, gate_node))?;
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
    pub(super) fn gate(&self, timed: &Timed, terms: &Terms) -> Option<Junction> {
        let time = self.basis.departure_time(timed, terms)?;
        let (at, all) = self.next(timed.flight.from, time);
        if at >= all.end || self.times[at as usize] != time {
            return None;
        }
        Some(Junction { node: self.first_nodes.gate + at, time })
    }

    /// Adds the nodes that `timed` leads to, each with the time of its landing by these gates'
    /// clock.
    #[inline(always)]
    pub(super) fn add_entries(&self, timed: &Timed, terms: &Terms, entries: &mut Vec<Junction>) {
        let Some(lands) = self.basis.landing_time(timed, terms) else { return };
        let place = timed.flight.to;
        let ready = lands + self.connection;
        let blocks_later = |at: u32| self.block_of(self.times[at as usize]) - self.block_of(ready);
        let (first, all) = self.next(place, ready);
        if first < all.end && blocks_later(first) == 0 {
            entries.push(Junction { node: self.first_nodes.forward + first, time: lands });
        }
        let end = self.block.map_or(first, |block| self.next(place, ready + block).0);
        if end > first && blocks_later(end - 1) == 1 {
            entries.push(Junction { node: self.first_nodes.backward + end - 1, time: lands });
        }
    }
}
