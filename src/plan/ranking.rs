//! The best meetings in a table, with or without dates.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::civil::Date;

use super::bill::Bill;
use super::party::{Kinds, Party};
use super::table::{Booking, FareTable, Role};
use super::timetable::{DatedTrip, Departure, Plan, Stay};
use super::undated::Undated;
use super::why_not::{self, Obstacle, Reasons};
use crate::itinerary::Trip;
use crate::verify::{Failure, Flaw, Method, TripFlaw};
use crate::{Approach, Meeting, Problem};

/// The best meetings in a table, with or without dates, and what to book for each.
#[derive(Debug)]
pub struct Ranking<'a> {
    table: &'a FareTable,
    kinds: Arc<Kinds>,
    approach: Approach,
    meetings: Vec<Meeting>,
    source: Source<'a>,
}

#[derive(Debug)]
enum Source<'a> {
    Undated(Box<(Bill, Undated)>),
    Dated(Box<Plan<'a>>, &'a Stay),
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
    /// the table's places. The flights are the table's. A `stay` counts if the
    /// table was read as a timetable. Fails as [`Answer::new`](crate::Answer::new) does, or as
    /// [`Timetable::plan`](super::timetable::Timetable::plan).
    pub fn new(
        table: &'a FareTable,
        group: &'a Problem,
        stay: Option<&'a Stay>,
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
        stay: Option<&'a Stay>,
        top: usize,
        approach: &Approach,
    ) -> Result<Self, Failure> {
        let kinds = Arc::new(Kinds::new(group, party)?);
        let (meetings, source) = match table.timetable().zip(stay) {
            None => {
                let undated = Undated::new(table, &kinds.group, table.is_both_ways)?;
                let bill = Bill::new(undated.problem.clone(), &kinds, top, approach)?;
                (bill.meetings.clone(), Source::Undated((bill, undated).into()))
            }
            Some((timetable, stay)) => {
                let plan = timetable.plan_kinds(Arc::clone(&kinds), stay, top, approach)?;
                let meetings = plan.meetings().iter().map(|dated| dated.meeting).collect();
                (meetings, Source::Dated(plan.into(), stay))
            }
        };
        Ok(Ranking { table, kinds, approach: *approach, meetings, source })
    }

    /// The meetings, best first.
    pub fn meetings(&self) -> &[Meeting] {
        &self.meetings
    }

    /// Why there is no meeting, and what would change that. Fails as [`Self::new`] does.
    pub fn why_not(&self) -> Result<Reasons, Failure> {
        let mut reasons = self.why_not_by_kind()?;
        for obstacle in &mut reasons.obstacles {
            if let Obstacle::NoWayOut { traveller, .. }
            | Obstacle::NoWayBack { traveller, .. }
            | Obstacle::Apart { traveller, .. } = obstacle
            {
                *traveller = self.kinds.of.iter().position(|kind| kind == traveller).unwrap_or(0);
            }
        }
        Ok(reasons)
    }

    fn why_not_by_kind(&self) -> Result<Reasons, Failure> {
        // Someone with two homes could fly on from one to the other.
        let has_one_home =
            |who: usize| matches!(self.kinds.group.homes(who), [[start], [end]] if start == end);
        let is_stranded =
            self.table.is_one_way() && (0..self.kinds.group.travellers().len()).any(has_one_home);
        let (Some(timetable), Source::Dated(_, stay)) = (self.table.timetable(), &self.source)
        else {
            let expand = |group: &Problem, is_both_ways: bool| {
                Ok(Undated::new(self.table, group, is_both_ways || self.table.is_both_ways)?
                    .problem)
            };
            let mut reasons = why_not::explain_by(&self.kinds.group, expand, &self.approach)?;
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
        why_not::explain_dated(timetable, &self.kinds.group, stay, &self.approach)
    }

    /// How the ranking was proved, if that was asked for.
    pub fn method(&self) -> Option<Method> {
        match &self.source {
            Source::Undated(solved) => solved.0.method,
            Source::Dated(plan, _) => plan.method(),
        }
    }

    /// Whether flights that leave one day before the stay allows would land in time.
    ///
    /// # Errors
    ///
    /// As for [`Stay::days`].
    pub fn has_overnight_flights(&self) -> Result<bool, Failure> {
        let (Some(timetable), Source::Dated(_, stay)) = (self.table.timetable(), &self.source)
        else {
            return Ok(false);
        };
        Ok(timetable.has_overnight(&self.kinds.group, stay)?)
    }

    /// The days on which the meeting at `rank` starts and ends.
    pub fn dates(&self, rank: usize) -> Option<[Date; 2]> {
        let Source::Dated(plan, _) = &self.source else { return None };
        plan.meetings().get(rank).map(|dated| [dated.arrive, dated.leave])
    }

    /// The first and the last day of arrival that were tried.
    pub fn range(&self) -> Option<[Date; 2]> {
        let Source::Dated(_, stay) = self.source else { return None };
        Some(stay.arrive().into_inner().into())
    }

    /// The total at `place` on each of those days.
    pub fn by_day(&self, place: u32) -> Option<Vec<Option<u64>>> {
        let Source::Dated(plan, _) = &self.source else { return None };
        Some(plan.by_day(place).map(|meeting| meeting.map(|meeting| meeting.total)).collect())
    }

    /// As [`Answer::costs`](crate::Answer::costs): for one person, and with their [stay](Self::stays).
    pub fn costs(&self, rank: usize) -> Result<Vec<u64>, Failure> {
        Ok(self.kinds.spread(&match &self.source {
            Source::Undated(solved) => solved.0.costs(rank)?,
            Source::Dated(plan, _) => plan.costs(rank)?,
        }))
    }

    /// What one person of each traveller pays to stay at the meeting at `rank`.
    pub fn stays(&self, rank: usize) -> Vec<u64> {
        let Some(meeting) = self.meetings.get(rank) else { return Vec::new() };
        self.kinds.of.iter().map(|&kind| self.kinds.stay(kind, meeting.place)).collect()
    }

    /// As [`Answer::trips`](crate::Answer::trips), with the row of each flight.
    pub fn trips(&self, rank: usize) -> Result<Vec<Booked<'a>>, Failure> {
        Ok(self.kinds.spread(&self.trips_by_kind(rank)?))
    }

    fn trips_by_kind(&self, rank: usize) -> Result<Vec<Booked<'a>>, Failure> {
        let table = self.table;
        let undated = |(trip, numbers): (Trip, Vec<usize>)| {
            let row = |number: usize| Some((table.booking(number)?, None));
            Some(Booked { trip, flights: numbers.into_iter().map(row).collect::<Option<_>>()? })
        };
        let dated = |DatedTrip { trip, departures }: DatedTrip| {
            let row = |(index, when)| Some((table.booking(index)?, Some(when)));
            Some(Booked { trip, flights: departures.into_iter().map(row).collect::<Option<_>>()? })
        };
        let trips: Vec<Option<Booked<'a>>> = match &self.source {
            Source::Undated(solved) => {
                let trips = solved.0.trips(rank)?.into_iter().zip(self.kinds.group.travellers());
                trips
                    .map(|(trip, it)| solved.1.place(table, it.home, trip).and_then(undated))
                    .collect()
            }
            Source::Dated(plan, _) => plan.trips(rank)?.into_iter().map(dated).collect(),
        };
        let flaw = |traveller: usize| Flaw::Trip { rank, traveller, flaw: TripFlaw::NoSuchFlight };
        (0..).zip(trips).map(|(traveller, trip)| Ok(trip.ok_or(flaw(traveller))?)).collect()
    }

    /// The flights to the meeting at `rank` that have too few seats. Fails as [`Self::trips`] does.
    pub fn crowded(&self, rank: usize) -> Result<Vec<Crowded<'a>>, Failure> {
        let mut columns = self.table.sources().iter().flat_map(|source| source.columns());
        if !columns.any(|column| column.role() == Role::Seats) {
            return Ok(Vec::new());
        }
        let mut flights: BTreeMap<_, Crowded<'a>> = BTreeMap::new();
        for (Booked { trip, flights: rows }, &people) in
            self.trips_by_kind(rank)?.into_iter().zip(&self.kinds.people)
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
