//! Checks an itinerary by following it, leg by leg, on the problem's own flights.

use std::collections::HashSet;
use std::slice;

use super::TripFlaw;
use crate::itinerary::{Leg, Trip};
use crate::{Error, Flight, Network, Problem, Wait, memory};

/// A network's flights and [waits](crate::Wait), sorted for binary search.
#[derive(Debug)]
pub(super) struct NetworkIndex {
    flights: Vec<Flight>,
    waits: Vec<Wait>,
}

impl NetworkIndex {
    pub(super) fn new(network: &Network) -> Result<Self, Error> {
        let mut flights: Vec<Flight> = memory::collect(network.flights().iter().copied())?;
        let mut waits: Vec<Wait> = memory::collect(network.waits().iter().copied())?;
        flights.sort_unstable();
        waits.sort_unstable();
        Ok(NetworkIndex { flights, waits })
    }

    /// Checks that `trip` takes `traveller` to `place` and back within the rules, for the cost that
    /// it claims. Whether that cost is the least is not checked here.
    pub(super) fn replay(
        &self,
        problem: &Problem,
        traveller: usize,
        place: u32,
        trip: &Trip,
    ) -> Result<(), TripFlaw> {
        let [starts, ends] = problem.homes(traveller);
        let traveller = problem.travellers()[traveller];
        self.check_route(starts, &trip.outbound, &[place])?;
        self.check_route(&[place], &trip.inbound, ends)?;
        if trip.home != traveller.home {
            return Err(TripFlaw::Broken);
        }

        let longer_way = trip.outbound.len().max(trip.inbound.len());
        let stops = longer_way.saturating_sub(1);
        if problem.max_stops().is_some_and(|max_stops| stops > max_stops as usize) {
            return Err(TripFlaw::Stopovers);
        }

        let mut free_flights: usize = 0;
        let mut paid: u64 = 0;
        for leg in trip.outbound.iter().chain(&trip.inbound) {
            if leg.free {
                free_flights += 1;
            } else {
                paid += u64::from(leg.fare);
            }
        }
        if free_flights > traveller.free_flights as usize {
            return Err(TripFlaw::Ticket);
        }
        if paid != trip.cost {
            return Err(TripFlaw::Sum);
        }
        Ok(())
    }

    /// Checks that `legs` are flights of the network, and lead from one of `starts` to one of
    /// `goals`. Waits may come before, between and after the legs.
    fn check_route(&self, starts: &[u32], legs: &[Leg], goals: &[u32]) -> Result<(), TripFlaw> {
        let mut positions: &[u32] = starts;
        for leg in legs {
            if !self.waits_connect(positions, &[leg.from]) {
                return Err(TripFlaw::Broken);
            }
            let flight = Flight::new(leg.from, leg.to, leg.fare);
            if self.flights.binary_search(&flight).is_err() {
                return Err(TripFlaw::NoSuchFlight);
            }
            positions = slice::from_ref(&leg.to);
        }
        if !self.waits_connect(positions, goals) {
            return Err(TripFlaw::Broken);
        }
        Ok(())
    }

    /// Returns whether zero or more waits lead from one of `starts` to one of `goals`.
    fn waits_connect(&self, starts: &[u32], goals: &[u32]) -> bool {
        if starts.iter().any(|start| goals.contains(start)) {
            return true;
        }
        let mut stack: Vec<u32> = starts.to_vec();
        let mut seen: HashSet<u32> = HashSet::new();
        while let Some(country) = stack.pop() {
            if goals.contains(&country) {
                return true;
            }
            for wait in self.waits_from(country) {
                if seen.insert(wait.to) {
                    stack.push(wait.to);
                }
            }
        }
        false
    }

    fn waits_from(&self, country: u32) -> impl Iterator<Item = &Wait> {
        let first = self.waits.partition_point(|wait| wait.from < country);
        self.waits[first..].iter().take_while(move |wait| wait.from == country)
    }
}
