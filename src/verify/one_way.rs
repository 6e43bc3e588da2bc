//! Proves the labels of one way, out or back.
//!
//! If no flight can lower a label, none is too high. None is too low if each is a home's, or is
//! exactly what a flight offers from a label that is proved before it. A paid flight that costs
//! something comes from a cheaper label, and a free one from a lower layer, so those can never
//! vouch for each other in a circle. Fares of zero can, and are followed outward from the rest.

use std::iter;
use std::ops::Range;

use super::{Failure, Flaw};
use crate::Flight;
use crate::buffer::Buffer;
use crate::fast::Direction;
use crate::memory::{self, Grow};
use crate::prefetch::prefetch;

pub(super) const UNREACHED: u64 = u64::MAX;

/// The labels at both ends of a flight are prefetched this many flights before their use.
const AHEAD: usize = 16;

/// The labels of one way, and what they are checked against. Countries are numbered by their rows.
pub(super) struct OneWay<'a> {
    pub(super) traveller: usize,
    pub(super) direction: Direction,
    /// The country of each row.
    pub(super) countries: &'a [u32],
    /// Whether the traveller can get to each row. The other rows do not matter.
    pub(super) is_reached: &'a [bool],
    /// The rows that this way's search starts from.
    pub(super) homes: Vec<u32>,
    pub(super) layers: usize,
    /// The cost of row `r` with at most `j` free flights is at `r * layers + j`.
    pub(super) costs: &'a [u64],
}

impl OneWay<'_> {
    /// Checks that the labels are the least costs along `flights`, which are given as they are flown.
    pub(super) fn prove(&self, flights: &[Flight]) -> Result<(), Failure> {
        // Each state has a 1 once it is proved not to be too low.
        let mut proved: Buffer<u8> = Buffer::zeroed(self.costs.len())?;
        for &home in &self.homes {
            if self.costs[self.states(home)].iter().any(|&cost| cost != 0) {
                return Err(self.too_high(home));
            }
            proved[self.states(home)].fill(1);
        }

        let mut costless: Vec<Flight> = Vec::new();
        let proved: &mut [u8] = &mut proved;
        for (index, &flown) in flights.iter().enumerate() {
            if let Some(coming) = flights.get(index + AHEAD) {
                self.prefetch(self.as_searched(*coming), proved);
            }
            if !self.is_reached[flown.from as usize] {
                continue;
            }
            let flight = self.as_searched(flown);
            self.check_flight(flight, proved)?;
            if flight.fare == 0 {
                costless.try_push(flight)?;
            }
        }
        self.follow(&costless, proved)?;

        for (row, &country) in (0..).zip(self.countries) {
            let is_sound = |state: usize| proved[state] == 1 || self.costs[state] == UNREACHED;
            if self.is_reached[row as usize] && !self.states(row).all(is_sound) {
                return Err(Flaw::LabelTooLow { traveller: self.traveller, country }.into());
            }
        }
        Ok(())
    }

    /// Fails if `flight` can lower a label, and marks the labels that it exactly accounts for.
    #[inline(always)]
    fn check_flight(&self, flight: Flight, proved: &mut [u8]) -> Result<(), Failure> {
        let sources = &self.costs[self.states(flight.from)];
        let targets = &self.costs[self.states(flight.to)];
        let proved = &mut proved[self.states(flight.to)];
        let mut can_lower = false;
        let mut if_free = UNREACHED;
        for layer in 0..self.layers {
            let target = targets[layer];
            let if_paid = sources[layer].saturating_add(flight.fare.into());
            // No outcome here can be predicted, so `|` and `&` are used, which take no branch.
            can_lower |= if_paid.min(if_free) < target;
            let is_exact = (if_free == target) | ((if_paid == target) & (flight.fare > 0));
            proved[layer] |= u8::from(is_exact);
            if_free = sources[layer];
        }
        if can_lower { Err(self.too_high(flight.to)) } else { Ok(()) }
    }

    /// Proves what `costless` flights lead to from the labels that are proved already.
    fn follow(&self, costless: &[Flight], proved: &mut [u8]) -> Result<(), Failure> {
        if costless.is_empty() {
            return Ok(());
        }
        // The flights out of each row form a linked list.
        let mut first: Vec<Option<u32>> = memory::filled(self.countries.len(), None)?;
        let mut next: Vec<Option<u32>> = memory::with_room(costless.len())?;
        for (index, flight) in (0..).zip(costless) {
            next.push(first[flight.from as usize].replace(index));
        }
        let mut stack: Vec<usize> = Vec::new();
        for layer in 0..self.layers {
            let state = |row: usize| row * self.layers + layer;
            for (row, flight) in first.iter().enumerate() {
                if flight.is_some() && proved[state(row)] == 1 {
                    stack.try_push(row)?;
                }
            }
            while let Some(row) = stack.pop() {
                for index in iter::successors(first[row], |&index| next[index as usize]) {
                    let to = costless[index as usize].to as usize;
                    if self.costs[state(row)] == self.costs[state(to)] && proved[state(to)] == 0 {
                        proved[state(to)] = 1;
                        stack.try_push(to)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The way back is searched from home too, so there each flight is reversed.
    #[inline(always)]
    fn as_searched(&self, flown: Flight) -> Flight {
        match self.direction {
            Direction::Out => flown,
            Direction::Back => Flight::new(flown.to, flown.from, flown.fare),
        }
    }

    #[inline(always)]
    fn states(&self, row: u32) -> Range<usize> {
        let first = row as usize * self.layers;
        first..first + self.layers
    }

    #[inline(always)]
    fn prefetch(&self, flight: Flight, proved: &[u8]) {
        for states in [self.states(flight.from), self.states(flight.to)] {
            prefetch(self.costs, states.start);
            prefetch(self.costs, states.start + self.layers / 2);
            prefetch(self.costs, states.end - 1);
        }
        prefetch(proved, self.states(flight.to).start);
    }

    fn too_high(&self, row: u32) -> Failure {
        let country = self.countries[row as usize];
        Flaw::LabelTooHigh { traveller: self.traveller, country }.into()
    }
}
