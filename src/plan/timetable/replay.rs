//! Checks a plan's trips by replaying each of them, flight by flight, against the timetable.
//!
//! This is part of the [proof](super::proof), so it must not use the expansion or its windows.

use std::slice;

use super::clock::{self, DAY};
use super::proof::{DatedRanking, days_later};
use super::{DatedMeeting, DatedTrip, Departure, Timetable};
use crate::Flight;
use crate::itinerary::{Leg, Trip};
use crate::plan::group::Homes;
use crate::verify::{Flaw, TripFlaw};

impl DatedRanking<'_> {
    /// Checks that `trips` has one valid trip for each traveller to the meeting at `rank`.
    pub(super) fn check_trips(&self, rank: usize, trips: &[DatedTrip]) -> Result<(), Flaw> {
        let Some(dated) = self.meetings.get(rank) else { return Err(Flaw::Order { rank }) };
        // The longer list is followed, so that a missing trip and a surplus trip are both flaws.
        let count = self.group.travellers().len().max(trips.len());
        for traveller in 0..count {
            let result = match trips.get(traveller) {
                Some(trip) => self.replay(dated, traveller, trip),
                None => Err(TripFlaw::Broken),
            };
            result.map_err(|flaw| Flaw::Trip { rank, traveller, flaw })?;
        }
        Ok(())
    }

    /// Returns the nights from the landing of `trip` to the day of arrival, plus those from the day
    /// of leaving to its flight back. Someone who lives at the meeting place has none. The trip
    /// must have passed [`Self::check_trips`].
    pub(super) fn extra_nights(
        &self,
        dated: &DatedMeeting,
        traveller: usize,
        trip: &DatedTrip,
    ) -> u32 {
        let Homes { starts, ends } = self.group.homes(traveller);
        let place = dated.meeting.place;
        if starts.contains(&place) || ends.contains(&place) {
            return 0;
        }
        let (out, back) = trip.departures.split_at(trip.trip.outbound.len());
        let mut nights: u32 = 0;
        if let Some((_, last_out)) = out.last() {
            let early = dated.arrive.duration_since(last_out.arrives.date());
            nights += early.as_hours() as u32 / 24;
        }
        if let Some((_, first_back)) = back.first() {
            let late = first_back.departs.date().duration_since(dated.leave);
            nights += late.as_hours() as u32 / 24;
        }
        nights
    }

    /// Checks the trip of `traveller` to the meeting `dated`, and returns the first flaw found.
    fn replay(
        &self,
        dated: &DatedMeeting,
        traveller: usize,
        dated_trip: &DatedTrip,
    ) -> Result<(), TripFlaw> {
        let DatedTrip { trip, departures } = dated_trip;
        let flown: Vec<Departure> = departures.iter().map(|&(_, departure)| departure).collect();
        if !legs_match(trip, &flown) || !self.timetable.has_all(departures) {
            return Err(TripFlaw::NoSuchFlight);
        }

        let (out, back) = flown.split_at(trip.outbound.len());
        let Homes { starts, ends } = self.group.homes(traveller);
        // With round-trip fares, the way back ends at a home that the traveller may start from.
        let ends = if self.timetable.timing.has_round_trips { starts } else { ends };
        let meeting = [dated.meeting.place];
        if !is_route(starts, out, &meeting) || !is_route(&meeting, back, ends) {
            return Err(TripFlaw::Broken);
        }

        let max_stopovers = self.group.max_stops.map_or(u64::MAX, u64::from);
        if count_stopovers(out) > max_stopovers || count_stopovers(back) > max_stopovers {
            return Err(TripFlaw::Stopovers);
        }

        let person = self.group.travellers().get(traveller);
        let max_free_flights = person.map_or(0, |person| person.free_flights);
        let free_flights = legs(trip).filter(|leg| leg.free).count();
        if free_flights > max_free_flights as usize {
            return Err(TripFlaw::Ticket);
        }

        let paid: u64 = legs(trip).filter(|leg| !leg.free).map(|leg| u64::from(leg.fare)).sum();
        if paid != trip.cost {
            return Err(TripFlaw::Sum);
        }

        let is_in_time = self.way_out_fits_dates(dated, out)
            && self.way_back_fits_dates(dated, back)
            && self.all_connect(out)
            && self.all_connect(back);
        if !is_in_time {
            return Err(TripFlaw::Times);
        }
        Ok(())
    }

    /// Returns whether every flight of the way `out` leaves on a day that is allowed, and the last
    /// one lands in time.
    fn way_out_fits_dates(&self, dated: &DatedMeeting, out: &[Departure]) -> bool {
        let other_travel_days = i64::from(self.dates.travel_days()) - 1;
        let first_day = days_later(dated.arrive, -other_travel_days);
        let deadline = dated.arrive.to_datetime(self.dates.by());
        for flight in out {
            let day = flight.departs.date();
            let may_leave_late = self.dates.crosses_date_line() && flight.arrives <= deadline;
            if day < first_day || (day > dated.arrive && !may_leave_late) {
                return false;
            }
        }
        out.last().is_none_or(|last| last.arrives <= deadline)
    }

    /// Returns whether `dated` has the right day of leaving, every flight of the way `back` leaves
    /// on a day that is allowed, and the first one does not leave before the meeting ends.
    fn way_back_fits_dates(&self, dated: &DatedMeeting, back: &[Departure]) -> bool {
        let leave = days_later(dated.arrive, self.dates.nights().into());
        if leave != dated.leave {
            return false;
        }
        let other_travel_days = i64::from(self.dates.travel_days()) - 1;
        let allowed_days = leave..=days_later(leave, other_travel_days);
        if !back.iter().all(|flight| allowed_days.contains(&flight.departs.date())) {
            return false;
        }
        let meeting_ends = leave.to_datetime(self.dates.until());
        back.first().is_none_or(|first| first.departs >= meeting_ends)
    }

    /// Returns whether every layover of `way` is allowed.
    fn all_connect(&self, way: &[Departure]) -> bool {
        way.windows(2).all(|pair| self.connects(&pair[0], &pair[1]))
    }

    /// Returns whether the layover between `flight` and `next` is allowed.
    fn connects(&self, flight: &Departure, next: &Departure) -> bool {
        if !self.timetable.timing.has_times {
            return next.departs.date() > flight.arrives.date();
        }
        let min_layover = i64::from(self.dates.min_connection());
        let max_layover = self.dates.max_layover().map_or(i64::MAX, i64::from);
        (min_layover..=max_layover).contains(&flight.layover(next))
    }
}

/// Returns the legs out, and then the legs back.
fn legs(trip: &Trip) -> impl Iterator<Item = &Leg> {
    trip.outbound.iter().chain(&trip.inbound)
}

/// Returns whether `flown` has the same places and fares as the legs of `trip`, in the same order.
fn legs_match(trip: &Trip, flown: &[Departure]) -> bool {
    let leg_flights = legs(trip).map(|leg| Flight::new(leg.from, leg.to, leg.fare));
    let flown_flights = flown.iter().map(|departure| departure.flight);
    leg_flights.eq(flown_flights)
}

/// Returns whether `way` leads, without a gap, from one of `starts` to one of `goals`.
fn is_route(starts: &[u32], way: &[Departure], goals: &[u32]) -> bool {
    let mut possible_places: &[u32] = starts;
    for departure in way {
        if !possible_places.contains(&departure.flight.from) {
            return false;
        }
        possible_places = slice::from_ref(&departure.flight.to);
    }
    possible_places.iter().any(|place| goals.contains(place))
}

/// Returns the number of stopovers in `way`: its changes of flight, plus its flights' own stops.
fn count_stopovers(way: &[Departure]) -> u64 {
    let changes = way.len().saturating_sub(1) as u64;
    let stops: u64 = way.iter().map(|flight| u64::from(flight.stops)).sum();
    changes + stops
}

impl Timetable {
    /// Returns whether the timetable offers all the `departures` of one trip. Each departure is
    /// paired with the index of its flight.
    fn has_all(&self, departures: &[(usize, Departure)]) -> bool {
        if !self.timing.has_round_trips {
            return departures.iter().all(|&(index, departure)| self.has(index, departure));
        }
        // With round-trip fares, a trip has either no flights, or the two ways of a single fare.
        if departures.is_empty() {
            return true;
        }
        let &[(out_index, out), (back_index, back)] = departures else { return false };
        let Some(returns) = out.returns else { return false };
        let flight_back = Flight::new(out.flight.to, out.flight.from, 0);
        let expected_back = Departure::new(flight_back, returns, returns);
        self.has(out_index, out) && back_index == out_index && back == expected_back
    }

    /// Returns whether the flight that was given at `index` is flown just as `departure` says.
    fn has(&self, index: usize, departure: Departure) -> bool {
        let date = departure.departs.date();
        let Some(day) = clock::day_of(date) else { return false };
        if !departure.runs.includes(date) {
            return false;
        }
        let minute = day * DAY + clock::minute_of(departure.departs.time());
        // Daily flights are stored on day 0, so they are shifted to the day in question.
        let shift = if self.timing.is_daily { day } else { 0 };
        let first = self.flights.partition_point(|timed| timed.departs() + shift * DAY < minute);
        for stored in &self.flights[first..] {
            let timed = stored.days_later(shift);
            if timed.departs() != minute {
                break;
            }
            if timed.index as usize == index && self.departure(timed) == departure {
                return true;
            }
        }
        false
    }
}
