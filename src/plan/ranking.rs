//! The best meetings in a table, with or without dates.

use jiff::civil::Date;

use super::table::{Booking, FareTable};
use super::timetable::{DatedTrip, Departure, Plan, Stay};
use super::why_not::{self, Obstacle, Reasons};
use crate::itinerary::{Leg, Trip};
use crate::verify::{Failure, Flaw, Method, TripFlaw};
use crate::{Answer, Approach, Flight, Meeting, Problem};

/// The best meetings in a table, with or without dates, and what to book for each.
#[derive(Debug)]
pub struct Ranking<'a> {
    table: &'a FareTable,
    group: &'a Problem,
    approach: Approach,
    meetings: Vec<Meeting>,
    source: Source<'a>,
}

#[derive(Debug)]
enum Source<'a> {
    Undated(Box<Answer>),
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

impl<'a> Ranking<'a> {
    /// The best `top` places for `group`, a problem on the table's network. A `stay` counts if the
    /// table was read as a timetable. Fails as [`Answer::new`] does, or as
    /// [`Timetable::plan`](super::timetable::Timetable::plan).
    pub fn new(
        table: &'a FareTable,
        group: &'a Problem,
        stay: Option<&'a Stay>,
        top: usize,
        approach: &Approach,
    ) -> Result<Self, Failure> {
        let (meetings, source) = match table.timetable().zip(stay) {
            None => {
                let answer = Answer::new(group.clone(), top, approach)?;
                (answer.meetings().into(), Source::Undated(answer.into()))
            }
            Some((timetable, stay)) => {
                let plan = timetable.plan(group, stay, top, approach)?;
                let meetings = plan.meetings().iter().map(|dated| dated.meeting).collect();
                (meetings, Source::Dated(plan.into(), stay))
            }
        };
        Ok(Ranking { table, group, approach: *approach, meetings, source })
    }

    /// The meetings, best first.
    pub fn meetings(&self) -> &[Meeting] {
        &self.meetings
    }

    /// Why there is no meeting, and what would change that. Fails as [`Self::new`] does.
    pub fn why_not(&self) -> Result<Reasons, Failure> {
        let (Some(timetable), Source::Dated(_, stay)) = (self.table.timetable(), &self.source)
        else {
            return why_not::explain(self.group, &self.approach);
        };
        if let Some(covered) = self.table.dates()
            && stay
                .days()?
                .iter()
                .any(|it| it.end() < covered.start() || it.start() > covered.end())
        {
            return Ok(Reasons { obstacles: vec![Obstacle::OutsideDates], remedies: Vec::new() });
        }
        why_not::explain_dated(timetable, self.group, stay, &self.approach)
    }

    /// How the ranking was proved, if that was asked for.
    pub fn method(&self) -> Option<Method> {
        match &self.source {
            Source::Undated(answer) => answer.method(),
            Source::Dated(plan, _) => plan.method(),
        }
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

    /// As [`Answer::costs`].
    pub fn costs(&self, rank: usize) -> Result<Vec<u64>, Failure> {
        Ok(match &self.source {
            Source::Undated(answer) => answer.costs(rank)?,
            Source::Dated(plan, _) => plan.costs(rank)?,
        })
    }

    /// As [`Answer::trips`], with the row of each flight.
    pub fn trips(&self, rank: usize) -> Result<Vec<Booked<'a>>, Failure> {
        let table = self.table;
        // On a network that goes both ways, the row may be for the other direction.
        let row = |&Leg { from, to, fare, .. }: &Leg| {
            let mut ways = [Flight::new(from, to, fare), Flight::new(to, from, fare)].into_iter();
            Some((table.booking(ways.find_map(|flight| table.find(flight))?)?, None))
        };
        let undated = |trip: Trip| {
            let flights = trip.outbound.iter().chain(&trip.inbound).map(row).collect::<Option<_>>();
            Some(Booked { trip, flights: flights? })
        };
        let dated = |DatedTrip { trip, departures }: DatedTrip| {
            let row = |(index, when)| Some((table.booking(index)?, Some(when)));
            Some(Booked { trip, flights: departures.into_iter().map(row).collect::<Option<_>>()? })
        };
        let trips: Vec<Option<Booked<'a>>> = match &self.source {
            Source::Undated(answer) => answer.trips(rank)?.into_iter().map(undated).collect(),
            Source::Dated(plan, _) => plan.trips(rank)?.into_iter().map(dated).collect(),
        };
        let flaw = |traveller: usize| Flaw::Trip { rank, traveller, flaw: TripFlaw::NoSuchFlight };
        (0..).zip(trips).map(|(traveller, trip)| Ok(trip.ok_or(flaw(traveller))?)).collect()
    }
}
