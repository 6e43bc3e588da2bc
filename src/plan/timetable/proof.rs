//! Checks what a plan adds to each day's proved answer: the choice of days, and the times of trips.
//!
//! It works on dates and times as they were given, not on the numbers that the expansion uses.

use std::collections::HashMap;

use jiff::SignedDuration;
use jiff::civil::Date;

use super::clock::{self, DAY};
use super::{DatedMeeting, DatedTrip, Departure, Stay, Timetable};
use crate::itinerary::Leg;
use crate::plan::group::{Group, Homes};
use crate::verify::{Flaw, TripFlaw};
use crate::{Flight, Meeting, Objective};

fn days_later(date: Date, days: i64) -> Date {
    date.saturating_add(SignedDuration::from_hours(24 * days))
}

/// A plan's ranking, with all that is needed to check it.
#[derive(Debug)]
pub(super) struct PlanToCheck<'a> {
    pub(super) timetable: &'a Timetable,
    pub(super) group: Group,
    pub(super) dates: Stay,
    /// For each day, its meetings by place.
    pub(super) days: Vec<Vec<Meeting>>,
    pub(super) meetings: Vec<DatedMeeting>,
}

impl PlanToCheck<'_> {
    /// No place has a better or an earlier day than it is ranked with, and none is left out.
    pub(super) fn check_ranking(&self, top: usize) -> Result<(), Flaw> {
        let is_fair = self.group.objective == Objective::Max;
        let key = |m: &Meeting, day: Date| (if is_fair { m.max } else { 0 }, m.total, m.place, day);
        let claimed = |dated: &DatedMeeting| key(&dated.meeting, dated.arrive);
        let mut ranked: HashMap<u32, &DatedMeeting> = HashMap::new();
        for (rank, dated) in self.meetings.iter().enumerate() {
            let is_in_order =
                self.meetings[..rank].last().is_none_or(|before| claimed(before) < claimed(dated));
            if rank >= top || !is_in_order || ranked.insert(dated.meeting.place, dated).is_some() {
                return Err(Flaw::Order { rank });
            }
            let day = dated.arrive.duration_since(*self.dates.arrive().start()).as_hours() / 24;
            let mut that_day = self.days.get(day as usize).into_iter().flatten().copied();
            let proved = that_day.find(|meeting| meeting.place == dated.meeting.place);
            if proved != Some(dated.meeting) {
                return Err(Flaw::Meeting { rank, claimed: dated.meeting, proved });
            }
        }
        for (day, meetings) in (0..).zip(&self.days) {
            let day = days_later(*self.dates.arrive().start(), day);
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

    /// The nights between a sound `trip`'s landing and the day of arrival, and between the day of
    /// leaving and its flight back. Someone who lives there has none.
    pub(super) fn extra_nights(
        &self,
        dated: &DatedMeeting,
        traveller: usize,
        trip: &DatedTrip,
    ) -> u32 {
        let (out, back) = trip.departures.split_at(trip.trip.outbound.len());
        let early = out.last().map(|(_, it)| dated.arrive.duration_since(it.arrives.date()));
        let late = back.first().map(|(_, it)| it.departs.date().duration_since(dated.leave));
        let Homes { starts, ends } = self.group.homes(traveller);
        let place = dated.meeting.place;
        let is_resident = starts.contains(&place) || ends.contains(&place);
        early
            .into_iter()
            .chain(late)
            .filter(|_| !is_resident)
            .map(|it| it.as_hours() as u32 / 24)
            .sum()
    }

    fn replay(
        &self,
        dated: &DatedMeeting,
        traveller: usize,
        trip: &DatedTrip,
    ) -> Result<(), TripFlaw> {
        let DatedTrip { trip, departures } = trip;
        let legs = || trip.outbound.iter().chain(&trip.inbound);
        let flown: Vec<Departure> = departures.iter().map(|&(_, departure)| departure).collect();
        let is_leg =
            |(leg, it): (&Leg, &Departure)| it.flight == Flight::new(leg.from, leg.to, leg.fare);
        if legs().count() != flown.len()
            || !legs().zip(&flown).all(is_leg)
            || !self.timetable.has_all(departures)
        {
            return Err(TripFlaw::NoSuchFlight);
        }
        let (out, back) = flown.split_at(trip.outbound.len());
        let Homes { starts, ends } = self.group.homes(traveller);
        let place = [dated.meeting.place];
        let ends = if self.timetable.timing.has_round_trips { starts } else { ends };
        let stopovers = |way: &[Departure]| {
            way.iter().map(|flight| 1 + u64::from(flight.stops)).sum::<u64>().saturating_sub(1)
        };
        let most = self.group.max_stops.map_or(u64::MAX, u64::from);
        let ticket = self.group.travellers().get(traveller).map_or(0, |it| it.free_flights);
        let paid: u64 = legs().filter(|leg| !leg.free).map(|leg| u64::from(leg.fare)).sum();
        let checks = [
            (leads(starts, out, &place) && leads(&place, back, ends), TripFlaw::Broken),
            (stopovers(out).max(stopovers(back)) <= most, TripFlaw::Stopovers),
            (legs().filter(|leg| leg.free).count() <= ticket as usize, TripFlaw::Ticket),
            (paid == trip.cost, TripFlaw::Sum),
            (self.is_in_time(dated, out, back), TripFlaw::Times),
        ];
        checks.into_iter().find(|(holds, _)| !holds).map_or(Ok(()), |(_, flaw)| Err(flaw))
    }

    fn is_in_time(&self, dated: &DatedMeeting, out: &[Departure], back: &[Departure]) -> bool {
        let dates = &self.dates;
        let more = i64::from(dates.travel_days()) - 1;
        let (first, leave) =
            (days_later(dated.arrive, -more), days_later(dated.arrive, dates.nights().into()));
        let layovers =
            i64::from(dates.min_connection())..=dates.max_layover().map_or(i64::MAX, i64::from);
        let connects = |pair: &[Departure]| match self.timetable.timing.has_times {
            true => layovers.contains(&pair[0].layover(&pair[1])),
            false => pair[1].departs.date() > pair[0].arrives.date(),
        };
        let lands_in_time =
            |flight: &Departure| flight.arrives <= dated.arrive.to_datetime(dates.by());
        let may_go = |flight: &Departure| {
            let day = flight.departs.date();
            day >= first
                && (day <= dated.arrive || (dates.crosses_date_line() && lands_in_time(flight)))
        };
        leave == dated.leave
            && out.iter().all(may_go)
            && back.iter().all(|it| (leave..=days_later(leave, more)).contains(&it.departs.date()))
            && out.windows(2).chain(back.windows(2)).all(connects)
            && out.last().is_none_or(lands_in_time)
            && back.first().is_none_or(|first| first.departs >= leave.to_datetime(dates.until()))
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
    /// Whether each of a trip's `departures` is flown as it says, or is the way back of its round
    /// trip.
    fn has_all(&self, departures: &[(usize, Departure)]) -> bool {
        match (self.timing.has_round_trips, departures) {
            (true, &[(index, out), (same, back)]) => {
                let flight = Flight::new(out.flight.to, out.flight.from, 0);
                let returns = out.returns.map(|at| (index, Departure::new(flight, at, at)));
                self.has(index, out) && returns == Some((same, back))
            }
            (true, _) => departures.is_empty(),
            (false, _) => departures.iter().all(|&(index, departure)| self.has(index, departure)),
        }
    }

    /// Whether the flight that was given as `index` is flown as `departure` says.
    fn has(&self, index: usize, departure: Departure) -> bool {
        let Some(day) = clock::day_of(departure.departs.date()) else { return false };
        let minute = day * DAY + clock::minute_of(departure.departs.time());
        let shift = if self.timing.is_daily { day } else { 0 };
        let later = &self.flights
            [self.flights.partition_point(|timed| timed.departs() + shift * DAY < minute)..];
        let mut then = later
            .iter()
            .map(|timed| timed.days_later(shift))
            .take_while(|timed| timed.departs() == minute);
        departure.runs.includes(departure.departs.date())
            && then.any(|timed| timed.index as usize == index && self.departure(timed) == departure)
    }
}
