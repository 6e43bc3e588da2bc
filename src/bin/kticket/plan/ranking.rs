//! The library's answer, with or without dates, in one form for printing.

use anyhow::{Context, Result, bail};
use kticket::format::fares::{Booking, FareTable};
use kticket::itinerary::{Leg, Trip};
use kticket::jiff::civil::Date;
use kticket::timetable::{DatedTrip, Departure, Plan, Stay};
use kticket::verify::{Failure, Method};
use kticket::{Answer, Error, Flight, Meeting};

use super::Args;
use super::query::Group;

pub struct Ranking<'a> {
    pub meetings: Vec<Meeting>,
    table: &'a FareTable,
    source: Source<'a>,
}

enum Source<'a> {
    Undated(Box<Answer>),
    /// With the first and the last day of arrival.
    Dated(Box<Plan<'a>>, [Date; 2]),
}

/// A trip, and for each of its flights, out and then back, what to book.
pub struct Booked<'a> {
    pub trip: Trip,
    pub flights: Vec<(Booking<'a>, Option<Departure>)>,
}

impl<'a> Ranking<'a> {
    pub fn new(
        args: &Args,
        table: &'a FareTable,
        group: &Group,
        stay: Option<&Stay>,
    ) -> Result<Self> {
        let (top, approach) = (args.top.get(), args.solving.approach());
        let Some((timetable, stay)) = table.timetable().zip(stay) else {
            let answer = Answer::new(group.problem.clone(), top, &approach)?;
            return Ok(Ranking {
                meetings: answer.meetings().into(),
                table,
                source: Source::Undated(answer.into()),
            });
        };
        let plan = match timetable.plan(&group.problem, stay, top, &approach) {
            Err(Failure::Error(Error::NoTimes)) => bail!(
                "--by, --until, --min-connection and --nights 0 need times, but the table does not \
                 give both the time of departure and the time of arrival; if it has them, name \
                 their columns with --when"
            ),
            plan => plan?,
        };
        let meetings = plan.meetings().iter().map(|dated| dated.meeting).collect();
        let days = [*stay.arrive().start(), *stay.arrive().end()];
        Ok(Ranking { meetings, table, source: Source::Dated(plan.into(), days) })
    }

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
        if let Source::Dated(_, days) = self.source { Some(days) } else { None }
    }

    /// The total at `place` on each of those days.
    pub fn by_day(&self, place: u32) -> Option<Vec<Option<u64>>> {
        let Source::Dated(plan, _) = &self.source else { return None };
        Some(plan.by_day(place).map(|meeting| meeting.map(|meeting| meeting.total)).collect())
    }

    pub fn costs(&self, rank: usize) -> Result<Vec<u64>> {
        Ok(match &self.source {
            Source::Undated(answer) => answer.costs(rank)?,
            Source::Dated(plan, _) => plan.costs(rank)?,
        })
    }

    pub fn trips(&self, rank: usize) -> Result<Vec<Booked<'a>>> {
        let table = self.table;
        let booking = |flight: Option<usize>| {
            flight.and_then(|flight| table.booking(flight)).context("a flight has no row")
        };
        match &self.source {
            Source::Undated(answer) => {
                // With --both-ways, the row may be for the other direction.
                let row = |&Leg { from, to, fare, .. }: &Leg| {
                    table
                        .find(Flight::new(from, to, fare))
                        .or_else(|| table.find(Flight::new(to, from, fare)))
                };
                let booked = |trip: Trip| {
                    let legs = trip.outbound.iter().chain(&trip.inbound);
                    let flights =
                        legs.map(|leg| Ok((booking(row(leg))?, None))).collect::<Result<_>>()?;
                    Ok(Booked { trip, flights })
                };
                answer.trips(rank)?.into_iter().map(booked).collect()
            }
            Source::Dated(plan, _) => {
                let booked = |DatedTrip { trip, departures, .. }: DatedTrip| {
                    let flights = departures
                        .into_iter()
                        .map(|(index, when)| Ok((booking(Some(index))?, Some(when))));
                    Ok(Booked { trip, flights: flights.collect::<Result<_>>()? })
                };
                plan.trips(rank)?.into_iter().map(booked).collect()
            }
        }
    }
}
