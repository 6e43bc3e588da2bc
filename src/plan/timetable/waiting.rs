//! Breaks a tie that the solvers leave open. Of the trips that have the same cost and the same
//! number of flights, this module finds the one with the least waiting in layovers.
//!
//! A *route* is a sequence of flights for one way of the trip. The way out and the way back are
//! [searched](super::way_search) separately. The two ways share the traveller's free flights, so
//! each route out is then tried with each route back.

use std::sync::OnceLock;

use super::expand::TimedRow;
use super::step_index::StepIndex;
use super::way_search::{Limits, Route, Way, WaySearch};
use crate::itinerary::Trip;
use crate::plan::flight_rows::{FlightRows, TripRows};
use crate::plan::group::Homes;
use crate::plan::out_and_back::OutAndBack;
use crate::{Error, Problem};

/// The expanded problem of one day of arrival, with the timetable's row behind each flight.
#[derive(Debug)]
pub(super) struct DayNetwork {
    problem: Problem,
    flights: FlightRows<TimedRow>,
    /// The problem's adjacency lists. They are not built until some trip has a layover to shorten.
    index: OnceLock<Result<StepIndex, Error>>,
}

/// The totals of the solver's trip, by which another trip is judged.
struct TripToBeat {
    /// The cost, which the other trip must equal.
    cost: u64,
    /// The number of flights, which the other trip must equal.
    flights: u32,
    /// The most free flights that the other trip may use.
    max_free_flights: u32,
    /// The minutes of waiting, which the other trip must be below.
    waiting: i64,
}

impl DayNetwork {
    pub(super) fn new(problem: Problem, flights: FlightRows<TimedRow>) -> Self {
        DayNetwork { problem, flights, index: OnceLock::new() }
    }

    /// Returns the adjacency lists, and builds them on the first call.
    fn index(&self) -> Result<&StepIndex, Error> {
        let build = || StepIndex::new(self.problem.network(), &self.flights);
        self.index.get_or_init(build).as_ref().map_err(Clone::clone)
    }

    /// Returns the rows of `trip`, or those of an equally good trip that waits less. `trip` must be
    /// the best trip of `traveller` to `place`.
    pub(super) fn rows_with_least_waiting(
        &self,
        traveller: usize,
        place: u32,
        trip: &Trip,
    ) -> Result<TripRows<TimedRow>, Error> {
        let rows = self.flights.rows_of(trip);
        let has_layover = rows.out.len() > 1 || rows.back.len() > 1;
        if !has_layover {
            return Ok(rows);
        }
        let flights = (trip.outbound.len() + trip.inbound.len()) as u32;
        let all_rows = rows.out.iter().chain(&rows.back);
        let to_beat = TripToBeat {
            cost: trip.cost,
            flights,
            max_free_flights: self.problem.travellers()[traveller].free_flights.min(flights),
            waiting: all_rows.map(|flown| i64::from(flown.row.waiting)).sum(),
        };
        let better_rows = self.find_better_trip(traveller, place, &to_beat)?;
        Ok(better_rows.unwrap_or(rows))
    }

    /// Returns the rows of the trip of `traveller` to `place` that waits least, if that trip is
    /// better than `to_beat`.
    fn find_better_trip(
        &self,
        traveller: usize,
        place: u32,
        to_beat: &TripToBeat,
    ) -> Result<Option<TripRows<TimedRow>>, Error> {
        let index = self.index()?;
        let flights = &self.flights;
        let homes = Homes::of(&self.problem, traveller);
        let meeting = [place];
        let way_out = Way::new(index, homes.starts, &meeting)?;
        let way_back = Way::new(index, &meeting, homes.ends)?;

        let limits_out = self.limits_for_way(to_beat, &way_back);
        let limits_back = self.limits_for_way(to_beat, &way_out);
        let found_out = WaySearch { flights, index, way: &way_out, limits: limits_out }.run()?;
        let found_back = WaySearch { flights, index, way: &way_back, limits: limits_back }.run()?;

        let Some(best) = best_pair(&found_out.routes, &found_back.routes, to_beat) else {
            return Ok(None);
        };
        Ok(Some(OutAndBack {
            out: found_out.legs_of(best.out, flights),
            back: found_back.legs_of(best.back, flights),
        }))
    }

    /// Returns the limits for the search of one way. That way may have as many flights as the whole
    /// trip, less the fewest that `other_way` needs, and must obey the limit on stopovers.
    fn limits_for_way(&self, to_beat: &TripToBeat, other_way: &Way<'_>) -> Limits {
        let mut flights = to_beat.flights - other_way.min_flights();
        if let Some(max_stops) = self.problem.max_stops() {
            flights = flights.min(max_stops.saturating_add(1));
        }
        Limits { flights, free_flights: to_beat.max_free_flights, cost: to_beat.cost }
    }
}

/// Returns the route out and the route back that together wait least, of the pairs that are better
/// than `to_beat`. A tie goes to the pair with fewer free flights, and then to the first pair.
fn best_pair<'a>(
    routes_out: &'a [Route],
    routes_back: &'a [Route],
    to_beat: &TripToBeat,
) -> Option<OutAndBack<&'a Route>> {
    let mut best: Option<OutAndBack<&Route>> = None;
    for out in routes_out {
        for back in routes_back {
            let is_better_trip = out.cost + back.cost == to_beat.cost
                && out.flights + back.flights == to_beat.flights
                && out.free_flights + back.free_flights <= to_beat.max_free_flights
                && out.waiting + back.waiting < to_beat.waiting;
            let pair = OutAndBack { out, back };
            if is_better_trip && best.is_none_or(|best| sort_key(pair) < sort_key(best)) {
                best = Some(pair);
            }
        }
    }
    best
}

/// Returns the key that orders pairs of routes by their waiting, and then by their free flights.
fn sort_key(pair: OutAndBack<&Route>) -> (i64, u32) {
    let OutAndBack { out, back } = pair;
    (out.waiting + back.waiting, out.free_flights + back.free_flights)
}
