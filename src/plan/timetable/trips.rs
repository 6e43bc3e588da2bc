//! Turns the solvers' routes into trips by the rows of the timetable.

use std::collections::BTreeMap;
use std::ops::Range;

use super::waiting::DayNetwork;
use super::window::Window;
use super::{DatedTrip, Departure, Timetable};
use crate::itinerary::Trip;
use crate::plan::flight_rows::{self, FlightRows};
use crate::plan::group::Group;
use crate::verify::Failure;
use crate::{Answer, Approach, Flight, Meeting, parallel};

/// Trips by their place, and then by their traveller.
pub(super) type TripsByPlace = BTreeMap<u32, BTreeMap<usize, DatedTrip>>;

/// Where people choose their days, trips are found in batches of about this many. One batch is
/// kept.
const TRIPS_AT_ONCE: usize = 20_000;

/// Returns which of all the `ranks` have their trips found together with those of `rank`. Most
/// callers want either the winner's trips alone, or those of every rank in turn.
pub(super) fn ranks_found_with(rank: usize, ranks: usize, travellers: usize) -> Range<usize> {
    let Some(after_winner) = rank.checked_sub(1) else { return 0..1 };
    let count = TRIPS_AT_ONCE.div_ceil(travellers);
    let first = rank - after_winner % count;
    first..ranks.min(first + count)
}

impl Timetable {
    /// Returns the trips of some travellers, each to the meetings that are `wanted` for them.
    /// The `window` is expanded once for all of them.
    pub(super) fn find_trips(
        &self,
        group: &Group,
        window: &Window,
        wanted: &BTreeMap<usize, Vec<Meeting>>,
        approach: &Approach,
    ) -> Result<TripsByPlace, Failure> {
        let expansion = self.expand(group, window)?;
        let problem = &expansion.problem;
        let network = DayNetwork::new(problem.clone(), FlightRows::new(&expansion)?);
        let flights = problem.network().flights().len();
        let (threads, each) = approach.side_by_side(wanted.len(), flights, problem.travellers());
        let route = |(&traveller, meetings): (&usize, &Vec<Meeting>)| -> Result<_, Failure> {
            let answer =
                Answer::for_places(problem.with_only_travellers(&[traveller]), meetings, &each)?;
            let mut trips: Vec<(u32, DatedTrip)> = Vec::new();
            for (rank, &Meeting { place, .. }) in answer.meetings().iter().enumerate() {
                let trip = answer.trips(rank)?.remove(0);
                trips.push((place, self.with_dates(group, &network, traveller, place, trip)?));
            }
            Ok(trips)
        };
        let mut found = TripsByPlace::new();
        for (&traveller, trips) in wanted.keys().zip(parallel::map(threads, wanted, route)) {
            for (place, trip) in trips? {
                found.entry(place).or_default().insert(traveller, trip);
            }
        }
        Ok(found)
    }

    /// Translates the `trip` of `traveller` to `place`, which is between the nodes of `network`,
    /// into a trip by the timetable's own flights.
    pub(super) fn with_dates(
        &self,
        group: &Group,
        network: &DayNetwork,
        traveller: usize,
        place: u32,
        trip: Trip,
    ) -> Result<DatedTrip, Failure> {
        let rows = network.rows_with_least_waiting(traveller, place, &trip)?;
        let home = group.travellers()[traveller].home;
        let has_round_trips = self.timing.has_round_trips;
        let legs = flight_rows::legs_between_places(&rows, has_round_trips, |row| row.timed.flight);
        let trip = Trip { home, cost: trip.cost, outbound: legs.out, inbound: legs.back };

        let mut departures: Vec<(usize, Departure)> = Vec::new();
        for flown in rows.out.iter().chain(&rows.back) {
            let timed = flown.row.timed;
            departures.push((timed.index as usize, self.departure(timed)));
        }
        if has_round_trips
            && let Some(&(index, out)) = departures.first()
            && let Some(returns) = out.returns
        {
            let flight_back = Flight::new(out.flight.to, out.flight.from, 0);
            departures.push((index, Departure::new(flight_back, returns, returns)));
        }
        Ok(DatedTrip { trip, departures })
    }
}

#[test]
fn the_winner_is_routed_alone_and_the_others_in_runs() {
    let runs = [0, 1, 2, 3, 4, 5].map(|rank| ranks_found_with(rank, 6, TRIPS_AT_ONCE / 2));
    assert_eq!(runs, [0..1, 1..3, 1..3, 3..5, 3..5, 5..6]);
    assert_eq!(ranks_found_with(4, 6, 3 * TRIPS_AT_ONCE), 4..5);
}
