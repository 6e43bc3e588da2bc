//! The best meetings in a table, with or without dates.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use jiff::ToSpan;
use jiff::civil::Date;

use super::costs::Costs;
use super::party::{MergedGroup, Party};
use super::table::{Booking, FareTable, Role};
use super::timetable::{DatedTrip, Departure, Plan, Stay};
use super::undated::Undated;
use super::why_not::{self, Obstacle, Reasons};
use crate::itinerary::Trip;
use crate::verify::{Failure, Flaw, Method, TripFlaw};
use crate::{Approach, Error, Meeting, Problem};

/// The best meetings in a table, by number, and what to book for each. A [`Request`](super::Request)
/// makes one from names and files.
#[derive(Debug)]
pub struct Ranking<'a> {
    table: &'a FareTable,
    pub(super) merged: Arc<MergedGroup>,
    approach: Approach,
    meetings: Vec<Meeting>,
    solution: Solution<'a>,
}

#[derive(Debug)]
enum Solution<'a> {
    Undated(Box<(Costs, Undated)>),
    Dated(Box<Plan<'a>>),
}

/// One traveller's trip, and what to book for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Booked<'a> {
    /// The flights, and what they cost.
    pub trip: Trip,
    /// For each flight out, then each back: its row, and when it is flown if there are dates.
    pub flights: Vec<(Booking<'a>, Option<Departure>)>,
}

/// A flight that more people are to take than it has seats.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Crowded<'a> {
    /// Its row.
    pub booking: Booking<'a>,
    /// How many are to take it.
    pub people: u32,
    /// How many can.
    pub seats: u32,
}

impl<'a> Ranking<'a> {
    /// The best `top` places for `group`, which has the travellers and the rules on a network with
    /// the table's places. The flights are the table's. A `stay` counts if the table was read as a
    /// timetable. Fails as [`Answer::new`](crate::Answer::new) or
    /// [`Timetable::plan`](super::timetable::Timetable::plan) does, and with
    /// [`Error::TableMismatch`] if the table was not read with the options that this job needs.
    pub fn new(
        table: &'a FareTable,
        group: &Problem,
        stay: Option<&Stay>,
        top: usize,
        approach: &Approach,
    ) -> Result<Self, Failure> {
        Self::for_party(table, group, &Party::default(), stay, top, approach)
    }

    /// As [`Self::new`], with the head counts and the costs of staying that `party` has. A meeting's
    /// total is then for all the people, and its `max` for one. Those with the same homes and ticket
    /// are searched for once.
    pub fn for_party(
        table: &'a FareTable,
        group: &Problem,
        party: &Party,
        stay: Option<&Stay>,
        top: usize,
        approach: &Approach,
    ) -> Result<Self, Failure> {
        let mismatch = |why: &'static str| Err(Error::TableMismatch(why).into());
        if table.timetable().is_some() && stay.is_none() {
            return mismatch("it is a timetable, but no Stay is given");
        } else if group.max_stops().is_some() && !table.counts_stops && table.has(Role::Stops) {
            return mismatch("its rows have stops, but it was read without with_stops_counted");
        }
        let merged = Arc::new(MergedGroup::new(group, party)?);
        let (meetings, solution) = match table.timetable().zip(stay) {
            None => {
                let undated = Undated::new(table, &merged.group, table.is_both_ways)?;
                let costs = Costs::new(undated.problem.clone(), &merged, top, approach)?;
                (costs.meetings.clone(), Solution::Undated((costs, undated).into()))
            }
            Some((timetable, stay)) => {
                let plan = timetable.plan_merged(Arc::clone(&merged), stay, top, approach)?;
                let is_read = |day: Date| table.days.iter().any(|days| days.contains(&day));
                let all = |days: &RangeInclusive<Date>| {
                    days.start().series(1.day()).take_while(|it| it <= days.end()).all(is_read)
                };
                if plan.meetings().is_empty() && !stay.days()?.iter().all(all) {
                    return mismatch("it was read with_days other than those of the Stay");
                }
                let meetings = plan.meetings().iter().map(|dated| dated.meeting).collect();
                (meetings, Solution::Dated(plan.into()))
            }
        };
        Ok(Ranking { table, merged, approach: *approach, meetings, solution })
    }

    /// The meetings, best first.
    pub fn meetings(&self) -> &[Meeting] {
        &self.meetings
    }

    /// Why there is no meeting, and what would change that. Fails as [`Self::new`] does.
    pub fn why_not(&self) -> Result<Reasons, Failure> {
        let mut reasons = self.why_not_merged()?;
        for obstacle in &mut reasons.obstacles {
            if let Obstacle::NoWayOut { traveller, .. }
            | Obstacle::NoWayBack { traveller, .. }
            | Obstacle::Apart { traveller, .. } = obstacle
            {
                *traveller = self.merged.firsts[*traveller];
            }
        }
        Ok(reasons)
    }

    fn why_not_merged(&self) -> Result<Reasons, Failure> {
        // Someone with two homes could fly on from one to the other.
        let has_one_home =
            |who: usize| matches!(self.merged.group.homes(who), [[start], [end]] if start == end);
        let is_stranded =
            self.table.is_one_way() && (0..self.merged.group.travellers().len()).any(has_one_home);
        let Some((timetable, stay)) = self.table.timetable().zip(self.stay()) else {
            let expand = |group: &Problem, is_both_ways: bool| {
                Ok(Undated::new(self.table, group, is_both_ways || self.table.is_both_ways)?
                    .problem)
            };
            let mut reasons = why_not::explain_by(&self.merged.group, expand, &self.approach)?;
            if is_stranded
                && !self.table.is_both_ways
                && reasons.obstacles != [Obstacle::NoCandidates]
            {
                reasons.obstacles.insert(0, Obstacle::OneDirection);
            }
            return Ok(reasons);
        };
        if is_stranded {
            return Ok(Reasons { obstacles: vec![Obstacle::OneDirection], remedies: Vec::new() });
        }
        if let Some(covered) = self.table.dates()
            && stay
                .days()?
                .iter()
                .any(|it| it.end() < covered.start() || it.start() > covered.end())
        {
            return Ok(Reasons { obstacles: vec![Obstacle::OutsideDates], remedies: Vec::new() });
        }
        why_not::explain_dated(timetable, &self.merged.group, stay, &self.approach)
    }

    /// How the ranking was proved, if that was asked for.
    pub fn method(&self) -> Option<Method> {
        match &self.solution {
            Solution::Undated(solved) => solved.0.method,
            Solution::Dated(plan) => plan.method(),
        }
    }

    /// Whether flights that leave one day before the stay allows would land in time.
    ///
    /// # Errors
    ///
    /// As for [`Stay::days`].
    pub fn has_overnight_flights(&self) -> Result<bool, Failure> {
        let Some((timetable, stay)) = self.table.timetable().zip(self.stay()) else {
            return Ok(false);
        };
        Ok(timetable.has_overnight(&self.merged.group, stay)?)
    }

    /// The days on which the meeting at `rank` starts and ends.
    pub fn dates(&self, rank: usize) -> Option<[Date; 2]> {
        let Solution::Dated(plan) = &self.solution else { return None };
        plan.meetings().get(rank).map(|dated| [dated.arrive, dated.leave])
    }

    /// The first and the last day of arrival that were tried.
    pub fn range(&self) -> Option<[Date; 2]> {
        Some(self.stay()?.arrive().into_inner().into())
    }

    pub(super) fn stay(&self) -> Option<&Stay> {
        if let Solution::Dated(plan) = &self.solution { Some(plan.stay()) } else { None }
    }

    /// The total at `place` on each of those days.
    pub fn by_day(&self, place: u32) -> Option<Vec<Option<u64>>> {
        let Solution::Dated(plan) = &self.solution else { return None };
        Some(plan.by_day(place).map(|meeting| meeting.map(|meeting| meeting.total)).collect())
    }

    /// As [`Answer::costs`](crate::Answer::costs): for one person, and with their [stay](Self::stays).
    pub fn costs(&self, rank: usize) -> Result<Vec<u64>, Failure> {
        Ok(self.merged.spread(&match &self.solution {
            Solution::Undated(solved) => solved.0.costs(rank)?,
            Solution::Dated(plan) => plan.costs(rank)?,
        }))
    }

    /// What one person of each traveller pays to stay at the meeting at `rank`.
    pub fn stays(&self, rank: usize) -> Vec<u64> {
        self.merged.spread(&self.merged_lodging(rank))
    }

    pub(super) fn merged_lodging(&self, rank: usize) -> Vec<u64> {
        let Some(meeting) = self.meetings.get(rank) else { return Vec::new() };
        let night = self.stay().map_or(0, |stay| stay.extra_night_cost(meeting.place));
        let lodging = |it: usize| {
            self.merged.lodging(it, meeting.place) + night * u64::from(self.extra_nights(rank, it))
        };
        (0..self.merged.people.len()).map(lodging).collect()
    }

    pub(super) fn extra_nights(&self, rank: usize, merged: usize) -> u32 {
        if let Solution::Dated(plan) = &self.solution { plan.extra_nights(rank, merged) } else { 0 }
    }

    /// As [`Answer::trips`](crate::Answer::trips), with the row of each flight.
    pub fn trips(&self, rank: usize) -> Result<Vec<Booked<'a>>, Failure> {
        Ok(self.merged.spread(&self.merged_trips(rank)?))
    }

    pub(super) fn merged_trips(&self, rank: usize) -> Result<Vec<Booked<'a>>, Failure> {
        let table = self.table;
        let undated = |(trip, numbers): (Trip, Vec<usize>)| {
            let row = |number: usize| Some((table.booking(number)?, None));
            Some(Booked { trip, flights: numbers.into_iter().map(row).collect::<Option<_>>()? })
        };
        let dated = |DatedTrip { trip, departures }: DatedTrip| {
            let row = |(index, when)| Some((table.booking(index)?, Some(when)));
            Some(Booked { trip, flights: departures.into_iter().map(row).collect::<Option<_>>()? })
        };
        let trips: Vec<Option<Booked<'a>>> = match &self.solution {
            Solution::Undated(solved) => {
                let trips = solved.0.trips(rank)?.into_iter().zip(self.merged.group.travellers());
                trips
                    .map(|(trip, it)| solved.1.place(table, it.home, trip).and_then(undated))
                    .collect()
            }
            Solution::Dated(plan) => plan.trips(rank)?.into_iter().map(dated).collect(),
        };
        let flaw = |traveller: usize| Flaw::Trip { rank, traveller, flaw: TripFlaw::NoSuchFlight };
        (0..).zip(trips).map(|(traveller, trip)| Ok(trip.ok_or(flaw(traveller))?)).collect()
    }

    /// The flights to the meeting at `rank` that have too few seats. Fails as [`Self::trips`] does.
    pub fn crowded(&self, rank: usize) -> Result<Vec<Crowded<'a>>, Failure> {
        if !self.table.has(Role::Seats) {
            return Ok(Vec::new());
        }
        let mut flights: BTreeMap<_, Crowded<'a>> = BTreeMap::new();
        for (Booked { trip, flights: rows }, &people) in
            self.merged_trips(rank)?.into_iter().zip(&self.merged.people)
        {
            // A ticket's seat is for both ways.
            let back = trip.inbound.iter().filter(|_| !self.table.has_round_trips);
            let legs =
                trip.outbound.iter().map(|leg| (false, leg)).chain(back.map(|leg| (true, leg)));
            for ((is_back, leg), (booking, when)) in legs.zip(rows) {
                let Some(seats) = booking.seats().filter(|seats| !seats.may_be_more) else {
                    continue;
                };
                // One row can be flown each way, on the way out and back, and on several days.
                let flight = (
                    booking.source().name(),
                    booking.row(),
                    leg.from,
                    is_back,
                    when.map(|it| it.departs),
                );
                let empty = Crowded { booking, people: 0, seats: seats.least };
                let taken = &mut flights.entry(flight).or_insert(empty).people;
                *taken = taken.saturating_add(people.try_into().unwrap_or(u32::MAX));
            }
        }
        Ok(flights.into_values().filter(|flight| flight.people > flight.seats).collect())
    }
}
