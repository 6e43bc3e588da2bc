//! Ranks the meetings in a table, with or without dates.

use std::ops::RangeInclusive;
use std::sync::Arc;

use jiff::ToSpan;
use jiff::civil::Date;

use super::booked::{Booked, book_dated, book_undated};
use super::costs::GroupAnswer;
use super::group::Group;
use super::merged_group::MergedGroup;
use super::party::Party;
use super::seats::{self, Crowded};
use super::table::{FareTable, Role};
use super::table_reasons;
use super::timetable::{Plan, Stay};
use super::undated::{FlightDirections, UndatedProblem};
use super::why_not::{Obstacle, Reasons};
use crate::verify::{Failure, Flaw, Method, TripFlaw};
use crate::{Approach, Error, Meeting, Problem};

/// The best meetings in a table, and what to book for each. Places are given by number.
///
/// Start with a [`Request`](super::Request), which makes a ranking from names and files. Make a
/// `Ranking` directly if the table is already read, for example to plan for several groups.
#[derive(Debug)]
pub struct Ranking<'a> {
    table: &'a FareTable,
    merged: Arc<MergedGroup>,
    approach: Approach,
    meetings: Vec<Meeting>,
    solution: Solution<'a>,
}

/// The solved problems behind a ranking, from which its costs and trips are found.
#[derive(Debug)]
enum Solution<'a> {
    Undated(Box<UndatedSolution>),
    Dated(Box<Plan<'a>>),
}

#[derive(Debug)]
struct UndatedSolution {
    problem: UndatedProblem,
    answer: GroupAnswer,
}

impl<'a> Ranking<'a> {
    /// Returns the best `top` places for `group` to meet, by the flights of `table`.
    ///
    /// The flights of `group` are ignored, and its number of places must be the table's. The
    /// meeting `dates` are required if the table was read as a timetable, and are ignored
    /// otherwise.
    ///
    /// # Errors
    ///
    /// Fails as [`Answer::new`](crate::Answer::new) or
    /// [`Timetable::plan`](super::timetable::Timetable::plan) does, and with
    /// [`Error::TableMismatch`] if the table was read with options that do not suit `group` or
    /// `dates`.
    pub fn new(
        table: &'a FareTable,
        group: &Problem,
        dates: Option<&Stay>,
        top: usize,
        approach: &Approach,
    ) -> Result<Self, Failure> {
        Self::for_party(table, group, &Party::default(), dates, top, approach)
    }

    /// Ranks the places as [`Self::new`] does, with the head counts and the hotel costs of `party`.
    ///
    /// A meeting's `total` is then what all the people pay together, and its `max` is the most that
    /// one person pays. Travellers who have the same homes and the same number of free flights
    /// share one search.
    ///
    /// # Errors
    ///
    /// Fails as [`Self::new`] does, and with [`Error::OutOfRange`] for a head count out of range.
    pub fn for_party(
        table: &'a FareTable,
        group: &Problem,
        party: &Party,
        dates: Option<&Stay>,
        top: usize,
        approach: &Approach,
    ) -> Result<Self, Failure> {
        Self::for_group(table, &Group::of(group), party, dates, top, approach)
    }

    /// Ranks the places as [`Self::for_party`] does.
    pub(super) fn for_group(
        table: &'a FareTable,
        group: &Group,
        party: &Party,
        dates: Option<&Stay>,
        top: usize,
        approach: &Approach,
    ) -> Result<Self, Failure> {
        check_table_options(table, group, dates)?;
        let merged = Arc::new(MergedGroup::new(group, party)?);
        let meetings: Vec<Meeting>;
        let solution: Solution<'a>;
        if let Some(timetable) = table.timetable()
            && let Some(dates) = dates
        {
            let plan = timetable.plan_merged(Arc::clone(&merged), dates, top, approach)?;
            if plan.meetings().is_empty() {
                check_days_were_read(table, dates)?;
            }
            meetings = plan.meetings().iter().map(|dated| dated.meeting).collect();
            solution = Solution::Dated(Box::new(plan));
        } else {
            let problem = UndatedProblem::new(table, &merged.group, FlightDirections::AsGiven)?;
            let answer = GroupAnswer::solve(problem.problem.clone(), &merged, top, approach)?;
            meetings = answer.meetings().to_vec();
            solution = Solution::Undated(Box::new(UndatedSolution { problem, answer }));
        }
        Ok(Ranking { table, merged, approach: *approach, meetings, solution })
    }

    /// Returns the group after travellers with the same homes and free flights were merged into
    /// one. The methods whose names start with `merged_` refer to these merged travellers, and the
    /// public methods refer to the travellers as the caller gave them.
    pub(super) fn merged_group(&self) -> &MergedGroup {
        &self.merged
    }

    /// Returns the meetings, best first.
    pub fn meetings(&self) -> &[Meeting] {
        &self.meetings
    }

    /// Returns why there is no meeting, and what would change that.
    ///
    /// # Errors
    ///
    /// Fails as [`Self::new`] does.
    pub fn why_not(&self) -> Result<Reasons, Failure> {
        let group = &self.merged.group;
        let dates = self.meeting_dates();
        let mut reasons = table_reasons::explain(self.table, group, dates, &self.approach)?;
        // The obstacles name merged travellers, but the caller knows only the original ones.
        for obstacle in &mut reasons.obstacles {
            if let Obstacle::NoWayOut { traveller, .. }
            | Obstacle::NoWayBack { traveller, .. }
            | Obstacle::Apart { traveller, .. } = obstacle
            {
                *traveller = self.merged.first_original[*traveller];
            }
        }
        Ok(reasons)
    }

    /// Returns how the ranking was proved, or `None` if no proof was asked for.
    pub fn method(&self) -> Option<Method> {
        match &self.solution {
            Solution::Undated(solved) => solved.answer.method(),
            Solution::Dated(plan) => plan.method(),
        }
    }

    /// Returns whether the meeting dates rule out an overnight flight that the group might use.
    /// Such a flight lands in time on a day of arrival, but leaves on the day before the first
    /// travel day. Only flights from a home, or to a place that may host, are considered. The
    /// result is `false` if the ranking has no dates.
    ///
    /// # Errors
    ///
    /// Fails as [`Stay::days`] does.
    pub fn has_overnight_flights(&self) -> Result<bool, Failure> {
        let Some(timetable) = self.table.timetable() else { return Ok(false) };
        let Some(dates) = self.meeting_dates() else { return Ok(false) };
        Ok(timetable.has_overnight_flights(&self.merged.group, dates)?)
    }

    /// Returns the day of arrival and the day of leaving for the meeting at `rank`. Returns `None`
    /// if the ranking has no dates, or no such meeting.
    pub fn dates(&self, rank: usize) -> Option<[Date; 2]> {
        let Solution::Dated(plan) = &self.solution else { return None };
        plan.meetings().get(rank).map(|dated| [dated.arrive, dated.leave])
    }

    /// Returns the first and the last day of arrival that were tried, or `None` if the ranking has
    /// no dates.
    pub fn range(&self) -> Option<[Date; 2]> {
        let (first, last) = self.meeting_dates()?.arrive().into_inner();
        Some([first, last])
    }

    fn meeting_dates(&self) -> Option<&Stay> {
        let Solution::Dated(plan) = &self.solution else { return None };
        Some(plan.meeting_dates())
    }

    /// Returns the total at `place` for each day of arrival in [`Self::range`], or `None` if the
    /// ranking has no dates. A day's total is `None` if the place has no meeting on that day.
    pub fn by_day(&self, place: u32) -> Option<Vec<Option<u64>>> {
        let Solution::Dated(plan) = &self.solution else { return None };
        let totals = plan.by_day(place).map(|meeting| Some(meeting?.total));
        Some(totals.collect())
    }

    /// Returns each traveller's cost per person for the meeting at `rank`, including the
    /// [hotel](Self::stays). The list is empty if there is no such meeting.
    ///
    /// # Errors
    ///
    /// Fails as [`Answer::costs`](crate::Answer::costs) does.
    pub fn costs(&self, rank: usize) -> Result<Vec<u64>, Failure> {
        let by_merged: Vec<u64> = match &self.solution {
            Solution::Undated(solved) => solved.answer.costs(rank)?,
            Solution::Dated(plan) => plan.costs(rank)?,
        };
        Ok(self.merged.expand_to_originals(&by_merged))
    }

    /// Returns each traveller's hotel cost per person for the meeting at `rank`, including any
    /// [extra nights](Stay::with_extra_night_costs). The list is empty if there is no such meeting.
    pub fn stays(&self, rank: usize) -> Vec<u64> {
        self.merged.expand_to_originals(&self.merged_hotel_costs(rank))
    }

    /// Returns the same hotel costs as [`Self::stays`], with one entry for each merged traveller.
    pub(super) fn merged_hotel_costs(&self, rank: usize) -> Vec<u64> {
        let Some(meeting) = self.meetings.get(rank) else { return Vec::new() };
        let night_cost =
            self.meeting_dates().map_or(0, |dates| dates.extra_night_cost(meeting.place));
        let hotel_cost = |traveller: usize| {
            let extra_nights = u64::from(self.merged_extra_nights(rank, traveller));
            self.merged.hotel_cost(traveller, meeting.place) + night_cost * extra_nights
        };
        (0..self.merged.traveller_count()).map(hotel_cost).collect()
    }

    /// Returns how many extra nights the merged `traveller` pays for at the meeting at `rank`.
    pub(super) fn merged_extra_nights(&self, rank: usize, traveller: usize) -> u32 {
        let Solution::Dated(plan) = &self.solution else { return 0 };
        plan.extra_nights(rank, traveller)
    }

    /// Returns each traveller's trip to the meeting at `rank`, with the row of each flight. The
    /// list is empty if there is no such meeting.
    ///
    /// # Errors
    ///
    /// Fails as [`Answer::trips`](crate::Answer::trips) does.
    pub fn trips(&self, rank: usize) -> Result<Vec<Booked<'a>>, Failure> {
        let by_merged = self.merged_trips(rank)?;
        Ok(self.merged.expand_to_originals(&by_merged))
    }

    /// Returns the same trips as [`Self::trips`], with one entry for each merged traveller.
    pub(super) fn merged_trips(&self, rank: usize) -> Result<Vec<Booked<'a>>, Failure> {
        let no_such_flight =
            |traveller: usize| Flaw::Trip { rank, traveller, flaw: TripFlaw::NoSuchFlight };
        let mut trips: Vec<Booked<'a>> = Vec::new();
        match &self.solution {
            Solution::Undated(solved) => {
                for (traveller, trip) in solved.answer.trips(rank)?.into_iter().enumerate() {
                    let home = self.merged.group.travellers()[traveller].home;
                    let trip = solved.problem.table_trip(self.table, home, trip);
                    let booked = trip.and_then(|trip| book_undated(self.table, trip));
                    trips.push(booked.ok_or(no_such_flight(traveller))?);
                }
            }
            Solution::Dated(plan) => {
                for (traveller, trip) in plan.trips(rank)?.into_iter().enumerate() {
                    let booked = book_dated(self.table, trip);
                    trips.push(booked.ok_or(no_such_flight(traveller))?);
                }
            }
        }
        Ok(trips)
    }

    /// Returns the flights to and from the meeting at `rank` that have too few seats. The list is
    /// empty if the table has no column of seats.
    ///
    /// # Errors
    ///
    /// Fails as [`Self::trips`] does.
    pub fn crowded(&self, rank: usize) -> Result<Vec<Crowded<'a>>, Failure> {
        if !self.table.has(Role::Seats) {
            return Ok(Vec::new());
        }
        let trips = self.merged_trips(rank)?;
        Ok(seats::crowded_flights(self.table, &trips, &self.merged.head_counts))
    }
}

/// Checks that `table` was read with the options that `group` and the meeting `dates` need.
fn check_table_options(
    table: &FareTable,
    group: &Group,
    dates: Option<&Stay>,
) -> Result<(), Error> {
    if table.timetable().is_some() && dates.is_none() {
        return Err(Error::TableMismatch("it is a timetable, but no Stay is given"));
    }
    if group.max_stops.is_some() && !table.counts_stops && table.has(Role::Stops) {
        return Err(Error::TableMismatch(
            "its rows have stops, but it was read without with_stops_counted",
        ));
    }
    Ok(())
}

/// Checks that `table` covers every day on which the meeting `dates` let a flight leave. A table
/// can be read for only some days, and a lack of meetings could then be due to the flights that
/// were skipped.
fn check_days_were_read(table: &FareTable, dates: &Stay) -> Result<(), Error> {
    let days = dates.departure_days()?;
    if !has_read_days(table, &days.out) || !has_read_days(table, &days.back) {
        return Err(Error::TableMismatch("it was read with_days other than those of the Stay"));
    }
    Ok(())
}

/// Returns whether all of `days` are among the days for which `table` was read.
fn has_read_days(table: &FareTable, days: &RangeInclusive<Date>) -> bool {
    let mut each_day = days.start().series(1.day()).take_while(|day| day <= days.end());
    each_day.all(|day| table.days.iter().any(|read_days| read_days.contains(&day)))
}
