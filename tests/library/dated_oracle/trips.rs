//! Finds each traveller's best round trip to a meeting at one place, on one day.

use kticket::jiff::SignedDuration;
use kticket::jiff::civil::{Date, DateTime, Time};
use kticket::plan::timetable::{DatedProblem, Departure};

use super::ways::{Score, Way, best_ways};

pub fn add_days(date: Date, days: i64) -> Date {
    date + SignedDuration::from_hours(24 * days)
}

/// Returns the score of each traveller's best round trip to be at `place` by the day `arrive`.
/// Returns `None` if some traveller has no such trip.
pub fn best_trips(dated: &DatedProblem, place: u32, arrive: Date) -> Option<Vec<Score>> {
    let meeting = Meeting::new(dated, place, arrive);
    let mut scores = Vec::new();
    for traveller in 0..dated.group.travellers().len() {
        let best = if dated.timing.has_round_trips {
            meeting.best_round_trip_fare(traveller)
        } else {
            meeting.best_pair_of_ways(traveller)
        };
        scores.push(best?);
    }
    Some(scores)
}

/// A meeting at one place and on one day, with the flights that leave on its days of travel.
struct Meeting<'a> {
    dated: &'a DatedProblem,
    place: u32,
    /// The time by which everyone must have landed.
    starts: DateTime,
    /// The time before which nobody may leave.
    ends: DateTime,
    flights_out: Vec<Departure>,
    flights_back: Vec<Departure>,
}

impl<'a> Meeting<'a> {
    fn new(dated: &'a DatedProblem, place: u32, arrive: Date) -> Self {
        let stay = &dated.stay;
        let travel_days = i64::from(stay.travel_days());
        let leave = add_days(arrive, stay.nights().into());
        let starts = arrive.to_datetime(stay.by());
        let ends = leave.to_datetime(stay.until());

        let mut flights_out =
            flights_leaving(dated, add_days(arrive, 1 - travel_days), travel_days);
        if stay.crosses_date_line() {
            // A flight can leave after the day of arrival, and still land in time by the clocks.
            let next_week = flights_leaving(dated, add_days(arrive, 1), 7);
            flights_out.extend(next_week.into_iter().filter(|flight| flight.arrives <= starts));
        }
        let flights_back = flights_leaving(dated, leave, travel_days);
        Meeting { dated, place, starts, ends, flights_out, flights_back }
    }

    /// Returns what a traveller pays for each extra night, which is nothing at home.
    fn night_cost(&self, traveller: usize) -> u64 {
        let [starts, ends] = self.dated.group.homes(traveller);
        let lives_there = starts.contains(&self.place) || ends.contains(&self.place);
        if lives_there { 0 } else { self.dated.stay.extra_night_cost(self.place) }
    }

    /// Returns the extra nights of someone who comes by `flight`, or `None` if that flight does not
    /// land at the meeting in time.
    fn nights_before(&self, flight: &Departure) -> Option<u64> {
        if flight.flight.to != self.place || flight.arrives > self.starts {
            return None;
        }
        Some(nights_between(flight.arrives, self.starts))
    }

    /// Returns the extra nights of someone who leaves at the time `leaves`, or `None` if that is
    /// before the meeting ends.
    fn nights_after(&self, leaves: DateTime) -> Option<u64> {
        if leaves < self.ends {
            return None;
        }
        Some(nights_between(self.ends, leaves))
    }

    /// Returns the score of a traveller's best trip, where each row is a whole round trip.
    fn best_round_trip_fare(&self, traveller: usize) -> Option<Score> {
        let [starts, _] = self.dated.group.homes(traveller);
        if starts.contains(&self.place) {
            return Some(Score::of_cost(0));
        }
        let night_cost = self.night_cost(traveller);
        let from_home = self.flights_out.iter().filter(|row| starts.contains(&row.flight.from));
        let lowest = from_home.filter_map(|row| self.cost_of_round_trip(row, night_cost)).min()?;
        Some(Score::of_cost(lowest))
    }

    /// Returns the fare of a round trip with its extra nights, or `None` if it does not fit the
    /// meeting or has too many stops.
    fn cost_of_round_trip(&self, row: &Departure, night_cost: u64) -> Option<u64> {
        let nights_before = self.nights_before(row)?;
        let nights_after = self.nights_after(row.returns?)?;
        if nights_after >= u64::from(self.dated.stay.travel_days()) {
            return None;
        }
        if self.dated.group.max_stops().is_some_and(|max_stops| u32::from(row.stops) > max_stops) {
            return None;
        }
        Some(u64::from(row.flight.fare) + night_cost * (nights_before + nights_after))
    }

    /// Returns the score of a traveller's best trip, where each row is a one-way flight.
    fn best_pair_of_ways(&self, traveller: usize) -> Option<Score> {
        let free_flights = self.dated.group.travellers()[traveller].free_flights;
        let ways_back = self.ways_back(traveller, free_flights);
        let mut scores = Vec::new();
        for out in self.ways_out(traveller, free_flights) {
            for back in &ways_back {
                if out.free_flights_used + back.free_flights_used <= free_flights {
                    scores.push(out.score + back.score);
                }
            }
        }
        scores.into_iter().min()
    }

    fn ways_out(&self, traveller: usize, free_flights: u32) -> Vec<Way> {
        let [starts, _] = self.dated.group.homes(traveller);
        let night_cost = self.night_cost(traveller);
        let start_cost = |first: &Departure| no_cost_at_home(starts, first.flight.from);
        let end_cost = |last: &Departure| Some(night_cost * self.nights_before(last)?);

        let mut ways = best_ways(self.dated, &self.flights_out, free_flights, start_cost, end_cost);
        if starts.contains(&self.place) {
            ways.push(Way::WITHOUT_FLIGHTS);
        }
        ways
    }

    fn ways_back(&self, traveller: usize, free_flights: u32) -> Vec<Way> {
        let [_, ends] = self.dated.group.homes(traveller);
        let night_cost = self.night_cost(traveller);
        let start_cost = |first: &Departure| {
            if first.flight.from != self.place {
                return None;
            }
            Some(night_cost * self.nights_after(first.departs)?)
        };
        let end_cost = |last: &Departure| no_cost_at_home(ends, last.flight.to);

        let mut ways =
            best_ways(self.dated, &self.flights_back, free_flights, start_cost, end_cost);
        if ends.contains(&self.place) {
            ways.push(Way::WITHOUT_FLIGHTS);
        }
        ways
    }
}

/// Returns the cost of starting or ending a trip at `place`: zero at one of the `homes`, and `None`
/// anywhere else, where that is not allowed.
fn no_cost_at_home(homes: &[u32], place: u32) -> Option<u64> {
    if homes.contains(&place) { Some(0) } else { None }
}

fn nights_between(earlier: DateTime, later: DateTime) -> u64 {
    (later.date() - earlier.date()).get_days() as u64
}

/// Returns the flights that leave on the `day_count` days from `first_day` on.
fn flights_leaving(dated: &DatedProblem, first_day: Date, day_count: i64) -> Vec<Departure> {
    let mut flights = Vec::new();
    for days_later in 0..day_count {
        let day = add_days(first_day, days_later);
        for row in &dated.departures {
            let is_scheduled = dated.timing.is_daily || row.departs.date() == day;
            if is_scheduled && row.runs.includes(day) {
                flights.push(flown_on(day, row, dated));
            }
        }
    }
    flights
}

/// Returns `row` with its times moved so that it leaves on `day`. If the timetable has only dates,
/// every time becomes midnight.
fn flown_on(day: Date, row: &Departure, dated: &DatedProblem) -> Departure {
    let shift = day.duration_since(row.departs.date());
    let moved = |moment: DateTime| {
        let time = if dated.timing.has_times { moment.time() } else { Time::MIN };
        moment.date().to_datetime(time) + shift
    };
    let mut flight = *row;
    flight.departs = moved(row.departs);
    flight.arrives = moved(row.arrives);
    flight.returns = row.returns.map(moved);
    flight
}
