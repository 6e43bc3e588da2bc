//! Flies an itinerary again, on the problem's own flights.

use std::collections::HashSet;

use super::TripFlaw;
use crate::itinerary::{Leg, Trip};
use crate::{Error, Flight, Network, Problem, Wait, memory};

/// A network's flights and waits, each sorted.
#[derive(Debug)]
pub(super) struct Schedule {
    flights: Vec<Flight>,
    waits: Vec<Wait>,
}

impl Schedule {
    pub(super) fn new(network: &Network) -> Result<Self, Error> {
        let mut flights: Vec<Flight> = memory::collect(network.flights().iter().copied())?;
        let mut waits: Vec<Wait> = memory::collect(network.waits().iter().copied())?;
        flights.sort_unstable();
        waits.sort_unstable();
        Ok(Schedule { flights, waits })
    }

    pub(super) fn replay(
        &self,
        problem: &Problem,
        traveller: usize,
        place: u32,
        trip: &Trip,
    ) -> Result<(), TripFlaw> {
        let ([starts, ends], ticket) = (problem.homes(traveller), problem.travellers()[traveller]);
        self.fly(starts, &trip.outbound, &[place])?;
        self.fly(&[place], &trip.inbound, ends)?;
        let stops = trip.outbound.len().max(trip.inbound.len()).saturating_sub(1);
        let legs = || trip.outbound.iter().chain(&trip.inbound);
        let paid: u64 = legs().filter(|leg| !leg.free).map(|leg| u64::from(leg.fare)).sum();
        if trip.home != ticket.home {
            Err(TripFlaw::Broken)
        } else if problem.max_stops().is_some_and(|most| stops > most as usize) {
            Err(TripFlaw::Stopovers)
        } else if legs().filter(|leg| leg.free).count() > ticket.free_flights as usize {
            Err(TripFlaw::Ticket)
        } else if paid != trip.cost {
            Err(TripFlaw::Sum)
        } else {
            Ok(())
        }
    }

    fn fly<'a>(&self, mut at: &'a [u32], legs: &'a [Leg], goals: &[u32]) -> Result<(), TripFlaw> {
        for leg in legs {
            self.wait(at, &[leg.from])?;
            let flight = Flight::new(leg.from, leg.to, leg.fare);
            self.flights.binary_search(&flight).map_err(|_| TripFlaw::NoSuchFlight)?;
            at = std::slice::from_ref(&leg.to);
        }
        self.wait(at, goals)
    }

    /// Fails unless any number of waits, even none, lead from one of `starts` to one of `goals`.
    fn wait(&self, starts: &[u32], goals: &[u32]) -> Result<(), TripFlaw> {
        if starts.iter().any(|start| goals.contains(start)) {
            return Ok(());
        }
        let (mut stack, mut seen): (Vec<u32>, HashSet<u32>) = (starts.into(), HashSet::new());
        while let Some(at) = stack.pop() {
            if goals.contains(&at) {
                return Ok(());
            }
            let waits = self.waits[self.waits.partition_point(|wait| wait.from < at)..].iter();
            let onward = waits.take_while(|wait| wait.from == at).map(|wait| wait.to);
            stack.extend(onward.filter(|&to| seen.insert(to)));
        }
        Err(TripFlaw::Broken)
    }
}
