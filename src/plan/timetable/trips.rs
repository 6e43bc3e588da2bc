//! Turns the solvers' trips, which are between the nodes of an expanded problem, into trips on the
//! timetable's own flights.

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

/// Trips by their meeting place, and then by their traveller.
pub(super) type TripsByPlace = BTreeMap<u32, BTreeMap<usize, DatedTrip>>;

/// The meetings to which each traveller needs a trip.
pub(super) type MeetingsByTraveller = BTreeMap<usize, Vec<Meeting>>;

/// If travellers choose their days, trips are found in batches of about this many. A plan keeps
/// only the latest batch.
const TRIPS_PER_BATCH: usize = 20_000;

/// Returns the ranks whose trips are found in the same batch as those of `rank`.
///
/// Most callers want either the winner's trips alone, or those of every rank in turn. So the winner
/// has a batch to itself, and the ranks from 1 on are cut into batches of equal size.
pub(super) fn batch_of(rank: usize, rank_count: usize, travellers: usize) -> Range<usize> {
    if rank == 0 {
        return 0..1;
    }
    let ranks_per_batch = TRIPS_PER_BATCH.div_ceil(travellers);
    let position_in_batch = (rank - 1) % ranks_per_batch;
    let first = rank - position_in_batch;
    first..rank_count.min(first + ranks_per_batch)
}

impl Timetable {
    /// Returns the trip of each traveller in `wanted` to each of that traveller's meetings. The
    /// `window` is expanded once for all of them.
    pub(super) fn find_trips(
        &self,
        group: &Group,
        window: &Window,
        wanted: &MeetingsByTraveller,
        approach: &Approach,
    ) -> Result<TripsByPlace, Failure> {
        let expansion = self.expand(group, window)?;
        let problem = &expansion.problem;
        let network = DayNetwork::new(problem.clone(), FlightRows::new(&expansion)?);
        let flights = problem.network().flights().len();
        let (threads, job_approach) =
            approach.split_threads(wanted.len(), flights, problem.travellers());
        let trips_of = |traveller: usize| -> Result<Vec<(u32, DatedTrip)>, Failure> {
            let alone = problem.with_only_travellers(&[traveller]);
            let answer = Answer::for_places(alone, &wanted[&traveller], &job_approach)?;
            let mut trips: Vec<(u32, DatedTrip)> = Vec::new();
            for (rank, &Meeting { place, .. }) in answer.meetings().iter().enumerate() {
                let trip = answer.trips(rank)?.remove(0);
                let dated_trip = self.dated_trip(group, &network, traveller, place, trip)?;
                trips.push((place, dated_trip));
            }
            Ok(trips)
        };
        let results = parallel::map(threads, wanted.keys().copied(), trips_of);
        let mut found = TripsByPlace::new();
        for (&traveller, trips) in wanted.keys().zip(results) {
            for (place, trip) in trips? {
                found.entry(place).or_default().insert(traveller, trip);
            }
        }
        Ok(found)
    }

    /// Translates the `trip` of `traveller` to `place`, which is between the nodes of `network`,
    /// into a trip by the timetable's own flights.
    pub(super) fn dated_trip(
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
        // A round-trip fare is one flight of the timetable, so the entry for its flight back is
        // built here.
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
fn the_winner_is_routed_alone_and_the_others_in_batches() {
    let batches = [0, 1, 2, 3, 4, 5].map(|rank| batch_of(rank, 6, TRIPS_PER_BATCH / 2));
    assert_eq!(batches, [0..1, 1..3, 1..3, 3..5, 3..5, 5..6]);
    assert_eq!(batch_of(4, 6, 3 * TRIPS_PER_BATCH), 4..5);
}
