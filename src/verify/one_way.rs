//! Proves one traveller's labels for one direction: the way out, or the way back.
//!
//! A *state* is a country together with a *layer*. In layer i, the traveller may use at most i free
//! flights. A country's label claims a cost for each of its states. That cost is the least cost if
//! it is neither too high nor too low:
//!
//! - No cost is too high if the homes cost nothing, and no flight can lower a cost.
//! - A cost is not too low if some route costs exactly that much. Such a state is called
//!   *justified*. A home's states are justified, and so is any state whose cost is exactly what a
//!   flight offers from a justified state.
//!
//! One pass over the flights, in any order, marks each state whose cost a flight offers exactly.
//! The pass does not ask whether the state that the flight comes from is justified, because the
//! last check requires that of every state with a cost. This reasoning cannot be circular: a paid
//! flight with a fare above zero comes from a cheaper state, and a free flight comes from a lower
//! layer.
//!
//! Paid flights with a fare of zero are the exception, because states on a cycle of them could
//! justify each other. So those flights are followed afterwards, starting only from states that are
//! already marked.

use std::ops::Range;

use super::{Failure, Flaw};
use crate::buffer::Buffer;
use crate::fast::Direction;
use crate::memory::{self, Grow};
use crate::prefetch::prefetch;
use crate::{Error, Flight};

/// The cost of a state that no route reaches.
pub(super) const UNREACHED: u64 = u64::MAX;

/// The mark of a justified state. Every other state is marked 0. The marks are bytes because a
/// [`Buffer`] cannot hold `bool`s.
const JUSTIFIED: u8 = 1;

/// The labels at both ends of a flight are prefetched this many flights before their use.
const PREFETCH_DISTANCE: usize = 16;

/// One traveller's labels for one direction, and the facts that they are checked against.
///
/// The costs form a table, with a *row* for each country that has a label and a column for each
/// layer. The numbers in `homes`, and the ends of the flights, are rows rather than countries.
pub(super) struct OneWay<'a> {
    pub(super) traveller: usize,
    pub(super) direction: Direction,
    /// The country of each row.
    pub(super) countries: &'a [u32],
    /// Whether the traveller can get to each row on the way out. The other rows do not matter.
    pub(super) is_reached: &'a [bool],
    /// The rows that the search in this direction starts from.
    pub(super) homes: Vec<u32>,
    /// The number of states in each row, which is one more than the traveller's free flights.
    pub(super) layers: usize,
    /// The claimed cost of each state, row after row.
    pub(super) costs: &'a [u64],
}

impl OneWay<'_> {
    /// Checks that the labels are the least costs along `flights`.
    ///
    /// The flights are given as they are flown, even for the way back.
    pub(super) fn prove(&self, flights: &[Flight]) -> Result<(), Failure> {
        let mut marks: Buffer<u8> = Buffer::zeroed(self.costs.len())?;
        self.check_homes(&mut marks)?;
        let zero_fare_flights = self.check_flights(flights, &mut marks)?;
        self.follow_zero_fares(&zero_fare_flights, &mut marks)?;
        self.check_all_justified(&marks)
    }

    /// Checks that every state of a home costs nothing, and marks those states as justified.
    fn check_homes(&self, marks: &mut [u8]) -> Result<(), Failure> {
        for &home in &self.homes {
            let label = &self.costs[self.states(home)];
            if label.iter().any(|&cost| cost != 0) {
                return Err(self.too_high(home));
            }
            marks[self.states(home)].fill(JUSTIFIED);
        }
        Ok(())
    }

    /// Checks every flight that the traveller can get to.
    ///
    /// Returns those with a fare of zero, in the direction of the search.
    fn check_flights(&self, flights: &[Flight], marks: &mut [u8]) -> Result<Vec<Flight>, Failure> {
        let mut zero_fare_flights: Vec<Flight> = Vec::new();
        for (index, &flown) in flights.iter().enumerate() {
            if let Some(&upcoming) = flights.get(index + PREFETCH_DISTANCE) {
                self.prefetch(self.as_searched(upcoming), marks);
            }
            if !self.is_reached[flown.from as usize] {
                continue;
            }
            let flight = self.as_searched(flown);
            self.check_flight(flight, marks)?;
            if flight.fare == 0 {
                zero_fare_flights.try_push(flight)?;
            }
        }
        Ok(zero_fare_flights)
    }

    /// Fails if `flight` can lower a cost, and marks the states whose cost it offers exactly.
    #[inline(always)]
    fn check_flight(&self, flight: Flight, marks: &mut [u8]) -> Result<(), Failure> {
        let source_costs = &self.costs[self.states(flight.from)];
        let target_costs = &self.costs[self.states(flight.to)];
        let target_marks = &mut marks[self.states(flight.to)];
        let mut can_lower = false;
        // Flying free offers the source's cost in the layer below, and layer 0 has none below it.
        let mut cost_if_free = UNREACHED;
        for layer in 0..self.layers {
            let claimed = target_costs[layer];
            let cost_if_paid = source_costs[layer].saturating_add(u64::from(flight.fare));
            // The processor cannot predict these comparisons, so they are joined with `|` and `&`,
            // which take no branch.
            can_lower |= cost_if_paid.min(cost_if_free) < claimed;
            let is_exact_if_paid = (cost_if_paid == claimed) & (flight.fare > 0);
            let is_exact = (cost_if_free == claimed) | is_exact_if_paid;
            target_marks[layer] |= u8::from(is_exact);
            cost_if_free = source_costs[layer];
        }
        if can_lower {
            return Err(self.too_high(flight.to));
        }
        Ok(())
    }

    /// Marks each state that `flights`, whose fares are zero, lead to from a justified state of the
    /// same cost. It runs one depth-first search in each layer.
    fn follow_zero_fares(&self, flights: &[Flight], marks: &mut [u8]) -> Result<(), Error> {
        if flights.is_empty() {
            return Ok(());
        }
        let lists = DepartureLists::new(flights, self.countries.len())?;
        let mut stack: Vec<usize> = Vec::new();
        for layer in 0..self.layers {
            let state_of = |row: usize| row * self.layers + layer;
            for (row, first_flight) in lists.first.iter().enumerate() {
                if first_flight.is_some() && marks[state_of(row)] == JUSTIFIED {
                    stack.try_push(row)?;
                }
            }
            while let Some(row) = stack.pop() {
                for index in lists.departures(row) {
                    let target_row = flights[index as usize].to as usize;
                    let target = state_of(target_row);
                    let is_exact = self.costs[state_of(row)] == self.costs[target];
                    if is_exact && marks[target] != JUSTIFIED {
                        marks[target] = JUSTIFIED;
                        stack.try_push(target_row)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Checks that every state that claims a cost is justified, in the rows that the traveller can
    /// get to.
    fn check_all_justified(&self, marks: &[u8]) -> Result<(), Failure> {
        let is_sound = |state: usize| marks[state] == JUSTIFIED || self.costs[state] == UNREACHED;
        for (row, &country) in self.countries.iter().enumerate() {
            if self.is_reached[row] && !self.states(row as u32).all(is_sound) {
                return Err(Flaw::LabelTooLow { traveller: self.traveller, country }.into());
            }
        }
        Ok(())
    }

    /// Returns a flight in the direction of the search. The way back is searched from home too, so
    /// its flights are reversed.
    #[inline(always)]
    fn as_searched(&self, flown: Flight) -> Flight {
        match self.direction {
            Direction::Out => flown,
            Direction::Back => Flight::new(flown.to, flown.from, flown.fare),
        }
    }

    /// Returns the indices of the states of `row`, in `costs` and in the marks alike.
    #[inline(always)]
    fn states(&self, row: u32) -> Range<usize> {
        let first = row as usize * self.layers;
        first..first + self.layers
    }

    /// Starts to load the memory that [`Self::check_flight`] will need for `flight`.
    #[inline(always)]
    fn prefetch(&self, flight: Flight, marks: &[u8]) {
        // A label may span several cache lines, so its start, middle and end are all asked for.
        for states in [self.states(flight.from), self.states(flight.to)] {
            prefetch(self.costs, states.start);
            prefetch(self.costs, states.start + self.layers / 2);
            prefetch(self.costs, states.end - 1);
        }
        prefetch(marks, self.states(flight.to).start);
    }

    /// Returns the failure for a label at `row` that is too high.
    fn too_high(&self, row: u32) -> Failure {
        let country = self.countries[row as usize];
        Flaw::LabelTooHigh { traveller: self.traveller, country }.into()
    }
}

/// The flights out of each row, as linked lists of indices into a slice of flights.
struct DepartureLists {
    /// The first flight in each row's list.
    first: Vec<Option<u32>>,
    /// The flight after each flight in its list.
    next: Vec<Option<u32>>,
}

impl DepartureLists {
    fn new(flights: &[Flight], rows: usize) -> Result<Self, Error> {
        let mut first: Vec<Option<u32>> = memory::filled(rows, None)?;
        let mut next: Vec<Option<u32>> = memory::with_room(flights.len())?;
        for (index, flight) in flights.iter().enumerate() {
            let head = &mut first[flight.from as usize];
            next.push(*head);
            *head = Some(index as u32);
        }
        Ok(DepartureLists { first, next })
    }

    /// Returns the indices of the flights out of `row`.
    fn departures(&self, row: usize) -> impl Iterator<Item = u32> {
        std::iter::successors(self.first[row], |&index| self.next[index as usize])
    }
}
