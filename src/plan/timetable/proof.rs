//! Checks what a plan adds to each day's proved answer: the choice of days, and the times of trips.
//!
//! It works on dates and times as they were given, not on the numbers that the expansion uses.

use std::collections::HashMap;

use jiff::SignedDuration;
use jiff::civil::Date;

use super::clock::{self, DAY};
use super::{DatedMeeting, DatedTrip, Departure, Stay, Timetable};
use crate::itinerary::Leg;
use crate::verify::{Flaw, TripFlaw};
use crate::{Flight, Meeting, Objective, Problem};

fn days_later(date: Date, days: i64) -> Date {
    date.saturating_add(SignedDuration::from_hours(24 * days))
}

/// What a plan says.
#[derive(Debug)]
pub(super) struct Claim<'a> {
    pub(super) timetable: &'a Timetable,
    pub(super) group: Problem,
    pub(super) stay: Stay,
    /// For each day, its meetings by place.
    pub(super) days: Vec<Vec<Meeting>>,
    pub(super) meetings: Vec<DatedMeeting>,
}

impl Claim<'_> {
    /// No place has a better or an earlier day than it is ranked with, and none is left out.
    pub(super) fn check_ranking(&self, top: usize) -> Result<(), Flaw> {
        let is_fair = self.group.objective() == Objective::Max;
        let key = |m: &Meeting, day: Date| (if is_fair { m.max } else { 0 }, m.total, m.place, day);
        let claimed = |dated: &DatedMeeting| key(&dated.meeting, dated.arrive);
        let mut ranked: HashMap<u32, &DatedMeeting> = HashMap::new();
        for (rank, dated) in self.meetings.iter().enumerate() {
            let is_in_order =
                self.meetings[..rank].last().is_none_or(|before| claimed(before) < claimed(dated));
            if rank >= top || !is_in_order || ranked.insert(dated.meeting.place, dated).is_some() {
                return Err(Flaw::Order { rank });
            }
            let day = dated.arrive.duration_since(*self.stay.arrive().start()).as_hours() / 24;
            let mut that_day = self.days.get(day as usize).into_iter().flatten().copied();
            let proved = that_day.find(|meeting| meeting.place == dated.meeting.place);
            if proved != Some(dated.meeting) {
                return Err(Flaw::Meeting { rank, claimed: dated.meeting, proved });
            }
        }
        for (day, meetings) in (0..).zip(&self.days) {
            let day = days_later(*self.stay.arrive().start(), day);
            let belongs = |meeting: &&Meeting| match ranked.get(&meeting.place).copied() {
                None if self.meetings.len() < top => true,
                rival => rival
                    .or(self.meetings.last())
                    .is_some_and(|rival| key(meeting, day) < claimed(rival)),
            };
            meetings.iter().find(belongs).map_or(Ok(()), |&missing| Err(Flaw::Missing(missing)))?;
        }
        Ok(())
    }

    pub(super) fn check_trips(&self, rank: usize, trips: &[DatedTrip]) -> Result<(), Flaw> {
        let dated = self.meetings.get(rank).ok_or(Flaw::Order { rank })?;
        for traveller in 0..self.group.travellers().len().max(trips.len()) {
            let replayed = trips
                .get(traveller)
                .ok_or(TripFlaw::Broken)
                .and_then(|trip| self.replay(dated, traveller, trip));
            replayed.map_err(|flaw| Flaw::Trip { rank, traveller, flaw })?;
        }
        Ok(())
    }

    fn replay(
        &self,
        dated: &DatedMeeting,
        traveller: usize,
        trip: &DatedTrip,
    ) -> Result<(), TripFlaw> {
        let DatedTrip { trip, departures } = trip;
        let legs = trip.outbound.iter().chain(&trip.inbound);
        let is_flown = |(leg, &(index, departure)): (&Leg, &(usize, Departure))| {
            departure.flight == Flight::new(leg.from, leg.to, leg.fare)
                && self.timetable.has(index, departure)
        };
        if legs.clone().count() != departures.len() || !legs.zip(departures).all(is_flown) {
            return Err(TripFlaw::NoSuchFlight);
        }
        let departures: Vec<Departure> =
            departures.iter().map(|&(_, departure)| departure).collect();
        let (out, back) = departures.split_at(trip.outbound.len());
        let ([starts, ends], place) = (self.group.homes(traveller), [dated.meeting.place]);
        if !leads(starts, out, &place) || !leads(&place, back, ends) {
            return Err(TripFlaw::Broken);
        }

        let (stay, more) = (&self.stay, i64::from(self.stay.travel_days()) - 1);
        let leave = days_later(dated.arrive, stay.nights().into());
        let connects = |pair: &[Departure]| match self.timetable.timing.has_times {
            true => {
                pair[1].departs.duration_since(pair[0].arrives).as_mins()
                    >= stay.min_connection().into()
            }
            false => pair[1].departs.date() > pair[0].arrives.date(),
        };
        let fits = |way: &[Departure], first: Date, last: Date| {
            way.iter().all(|flight| (first..=last).contains(&flight.departs.date()))
                && way.windows(2).all(connects)
        };
        let is_in_time = fits(out, days_later(dated.arrive, -more), dated.arrive)
            && fits(back, leave, days_later(leave, more))
            && out.last().is_none_or(|last| last.arrives <= dated.arrive.to_datetime(stay.by()))
            && back.first().is_none_or(|first| first.departs >= leave.to_datetime(stay.until()));
        if is_in_time && leave == dated.leave { Ok(()) } else { Err(TripFlaw::Times) }
    }
}

/// Whether `flights` lead from one of `starts` to one of `goals`.
fn leads<'a>(starts: &'a [u32], flights: &'a [Departure], goals: &[u32]) -> bool {
    let fly = |at: &'a [u32], next: &'a Departure| {
        at.contains(&next.flight.from).then_some(std::slice::from_ref(&next.flight.to))
    };
    flights
        .iter()
        .try_fold(starts, fly)
        .is_some_and(|at| at.iter().any(|place| goals.contains(place)))
}

impl Timetable {
    /// Whether the flight that was given as `index` is flown as `departure` says.
    fn has(&self, index: usize, departure: Departure) -> bool {
        let Some(day) = clock::day_of(departure.departs.date()) else { return false };
        let minute = day * DAY + clock::minute_of(departure.departs.time());
        let shift = if self.timing.is_daily { day } else { 0 };
        let later = &self.flights
            [self.flights.partition_point(|timed| timed.times[0] + shift * DAY < minute)..];
        let mut then = later
            .iter()
            .map(|timed| timed.days_later(shift))
            .take_while(|timed| timed.times[0] == minute);
        then.any(|timed| timed.index as usize == index && timed.departure() == departure)
    }
}
