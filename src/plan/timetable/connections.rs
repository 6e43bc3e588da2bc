//! Adds the nodes and waits through which a landing connects with later departures.
//!
//! A *gate* is a node that stands for one place and one time of departure, not for an airport's
//! gate. The connecting flights at that place and time leave from it. A [`Wait`] is an edge that
//! costs nothing and does not count as a flight.
//!
//! If layovers are unlimited, a wait leads from each gate to the next at the same place. A landing
//! then leads to the first gate that it can catch, and so reaches all the later ones.
//!
//! If layovers are limited, a landing must reach only the gates in a range of time. An edge to each
//! of those gates could make the problem's size quadratic. Instead, time is cut into *blocks* of
//! the same length as that range. A range then covers the last part of one block, and the first
//! part, if any, of the next.
//!
//! Each block has two chains of waits: one runs forward in time, and one backward. A chain has a
//! node for each gate in the block, with a wait from that node to the gate. A landing enters the
//! first block's forward chain at the start of its range, and the second block's backward chain at
//! the end of its range. Each chain stops at the boundary between the blocks, so the landing
//! reaches exactly the gates in its range.
//!
//! For example, with blocks of 60 minutes, the range from 10:20 to 11:19 is covered by the forward
//! chain from 10:20 to 10:59, and by the backward chain from 11:19 to 11:00.

use std::ops::Range;

use super::clock::Minute;
use super::departure::{Terms, TimedFlight};
use super::window::Window;
use crate::memory::{self, Grow};
use crate::plan::builder::ProblemBuilder;
use crate::{Error, Wait};

/// The clock by which one set of gates measures its layovers.
///
/// A layover is measured in UTC if the landing and the departure both have offsets, and otherwise
/// by the local clock. Each pair of a landing and a departure belongs to exactly one basis.
#[derive(Clone, Copy)]
pub(super) enum TimeBasis {
    /// The local clock, from any landing to a departure without an offset.
    Local,
    /// UTC, from a landing with an offset to a departure with an offset.
    Utc,
    /// The local clock, from a landing without an offset to a departure with an offset.
    Mixed,
}

impl TimeBasis {
    pub(super) const ALL: [TimeBasis; 3] = [TimeBasis::Local, TimeBasis::Utc, TimeBasis::Mixed];

    /// Returns when `timed` leaves, or `None` if its departure does not have this basis.
    #[inline(always)]
    fn departure_time(self, timed: &TimedFlight, terms: &Terms) -> Option<Minute> {
        let offset = terms.departure_offset();
        match self {
            TimeBasis::Utc => Some(timed.departs() - Minute::from(offset?)),
            TimeBasis::Local if offset.is_none() => Some(timed.departs()),
            TimeBasis::Mixed if offset.is_some() => Some(timed.departs()),
            TimeBasis::Local | TimeBasis::Mixed => None,
        }
    }

    /// Returns when `timed` lands, or `None` if its landing does not have this basis.
    #[inline(always)]
    fn landing_time(self, timed: &TimedFlight, terms: &Terms) -> Option<Minute> {
        let offset = terms.arrival_offset();
        match self {
            TimeBasis::Utc => Some(timed.arrives() - Minute::from(offset?)),
            TimeBasis::Mixed if offset.is_some() => None,
            TimeBasis::Local | TimeBasis::Mixed => Some(timed.arrives()),
        }
    }
}

/// A node that a flight leaves from or leads to, with the time that is needed to measure a layover
/// there.
#[derive(Clone, Copy)]
pub(super) struct TimedNode {
    pub(super) node: u32,
    /// The time at which the flight leaves or lands there, by the clock of the gates'
    /// [`TimeBasis`]. At a home or at the meeting there is no layover to measure, and the time is
    /// 0.
    pub(super) time: Minute,
}

/// A place and a time at which some connecting flight leaves.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Gate {
    place: u32,
    time: Minute,
}

/// The times that have been seen at one place while the gates are collected.
#[derive(Clone, Copy)]
struct PlaceTimes {
    /// The earliest time at which anyone who lands at the place is ready to fly on.
    ready: Minute,
    /// The time of the gate that was last added for the place.
    last_gate: Option<Minute>,
}

/// The numbering of the nodes. Gate `i` has the nodes `gate + i`, `forward + i` and `backward + i`.
///
/// If layovers are unlimited, the gates themselves form the forward chain, and all three fields are
/// equal.
#[derive(Clone, Copy)]
struct FirstNodes {
    /// The first of the nodes that flights leave from.
    gate: u32,
    /// The first node of the forward chains.
    forward: u32,
    /// The first node of the backward chains.
    backward: u32,
}

/// The gates of one way of the trip, for one [`TimeBasis`].
pub(super) struct Connections {
    basis: TimeBasis,
    /// The fewest minutes from a landing to the next departure.
    min_connection: Minute,
    /// The number of minutes in a block, if layovers are limited.
    block_length: Option<Minute>,
    first_nodes: FirstNodes,
    /// The gates of place `d` have the indices `starts[d]..starts[d + 1]`.
    starts: Vec<u32>,
    /// The time of each gate. The gates are sorted by place, and then by time.
    times: Vec<Minute>,
}

/// Returns a gate for each departure among `flights` that leaves late enough for some landing to
/// connect with it. The gates are not sorted, and some may be repeated.
fn collect_gates<'a>(
    mut flights: impl Iterator<Item = (TimedFlight, &'a Terms)> + Clone,
    basis: TimeBasis,
    places: u32,
    min_connection: Minute,
) -> Result<Vec<Gate>, Error> {
    let unseen = PlaceTimes { ready: Minute::MAX, last_gate: None };
    let mut by_place: Vec<PlaceTimes> = memory::filled(places as usize, unseen)?;
    // `flights` is made of nested iterators, which `for_each` can run faster than a `for` loop.
    flights.clone().for_each(|(timed, terms)| {
        if let Some(lands) = basis.landing_time(&timed, terms) {
            let destination = &mut by_place[timed.flight.to as usize];
            destination.ready = destination.ready.min(lands + min_connection);
        }
    });
    let mut gates: Vec<Gate> = Vec::new();
    flights.try_for_each(|(timed, terms)| {
        let Some(time) = basis.departure_time(&timed, terms) else { return Ok(()) };
        let origin = &mut by_place[timed.flight.from as usize];
        if time < origin.ready || origin.last_gate == Some(time) {
            return Ok(());
        }
        origin.last_gate = Some(time);
        gates.try_push(Gate { place: timed.flight.from, time })
    })?;
    Ok(gates)
}

impl Connections {
    /// Adds the nodes and the waits that connect `flights` to `builder`. Returns `None` if no
    /// departure on this `basis` is late enough to follow a landing, or if the longest layover
    /// allowed is shorter than the minimum connection.
    pub(super) fn new<'a, Row>(
        flights: impl Iterator<Item = (TimedFlight, &'a Terms)> + Clone,
        basis: TimeBasis,
        places: u32,
        window: &Window,
        builder: &mut ProblemBuilder<'_, Row>,
    ) -> Result<Option<Self>, Error> {
        let min_connection = window.min_connection;
        let block_length = window.max_layover.map(|max_layover| max_layover - min_connection + 1);
        let forbids_every_layover = block_length.is_some_and(|length| length <= 0);
        let mut gates = collect_gates(flights, basis, places, min_connection)?;
        if gates.is_empty() || forbids_every_layover {
            return Ok(None);
        }
        gates.sort_unstable();
        gates.dedup();

        let gate = builder.add_nodes(gates.len())?;
        let mut first_nodes = FirstNodes { gate, forward: gate, backward: gate };
        if block_length.is_some() {
            first_nodes.forward = builder.add_nodes(gates.len())?;
            first_nodes.backward = builder.add_nodes(gates.len())?;
        }
        let start = |place: u32| gates.partition_point(|gate| gate.place < place) as u32;
        let starts: Vec<u32> = memory::collect((0..=places).map(start))?;
        let times: Vec<Minute> = memory::collect(gates.iter().map(|gate| gate.time))?;
        let connections =
            Connections { basis, min_connection, block_length, first_nodes, starts, times };
        connections.add_waits(&gates, builder)?;
        Ok(Some(connections))
    }

    /// Returns the number of the block that holds `time`. If layovers are unlimited, all of time is
    /// one block.
    fn block_of(&self, time: Minute) -> Minute {
        self.block_length.map_or(0, |length| time.div_euclid(length))
    }

    /// Adds the waits along the chains of each block, and from the chains to their gates.
    fn add_waits<Row>(
        &self,
        gates: &[Gate],
        builder: &mut ProblemBuilder<'_, Row>,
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
            if self.block_length.is_some() {
                if shares_block_with_next {
                    builder.add_wait(Wait::new(backward + 1, backward))?;
                }
                builder.add_wait(Wait::new(forward, gate_node))?;
                builder.add_wait(Wait::new(backward, gate_node))?;
            }
        }
        Ok(())
    }

    /// Returns the indices of the gates at `place` whose time is `time` or later.
    #[inline(always)]
    fn gates_from(&self, place: u32, time: Minute) -> Range<u32> {
        let start = self.starts[place as usize];
        let end = self.starts[place as usize + 1];
        let times = &self.times[start as usize..end as usize];
        let earlier_gates = times.partition_point(|&gate_time| gate_time < time) as u32;
        start + earlier_gates..end
    }

    /// Returns the gate that `timed` leaves from as a connecting flight, or `None` if this set of
    /// gates has none for its departure.
    #[inline(always)]
    pub(super) fn gate(&self, timed: &TimedFlight, terms: &Terms) -> Option<TimedNode> {
        let time = self.basis.departure_time(timed, terms)?;
        let gates = self.gates_from(timed.flight.from, time);
        if gates.is_empty() || self.times[gates.start as usize] != time {
            return None;
        }
        Some(TimedNode { node: self.first_nodes.gate + gates.start, time })
    }

    /// Adds to `targets` the nodes at which the landing of `timed` enters the chains of waits.
    /// There is at most one node in a forward chain, and one in a backward chain.
    #[inline(always)]
    pub(super) fn add_targets(
        &self,
        timed: &TimedFlight,
        terms: &Terms,
        targets: &mut Vec<TimedNode>,
    ) {
        let Some(lands) = self.basis.landing_time(timed, terms) else { return };
        let place = timed.flight.to;
        let ready = lands + self.min_connection;
        let catchable = self.gates_from(place, ready);
        if catchable.is_empty() {
            return;
        }
        let ready_block = self.block_of(ready);
        let first = catchable.start;
        if self.block_of(self.times[first as usize]) == ready_block {
            targets.push(TimedNode { node: self.first_nodes.forward + first, time: lands });
        }

        let Some(block_length) = self.block_length else { return };
        let first_too_late = self.gates_from(place, ready + block_length).start;
        if first_too_late <= first {
            return;
        }
        let last = first_too_late - 1;
        if self.block_of(self.times[last as usize]) == ready_block + 1 {
            targets.push(TimedNode { node: self.first_nodes.backward + last, time: lands });
        }
    }
}
