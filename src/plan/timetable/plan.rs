//! Tries each day of arrival, and ranks the places by their best.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use jiff::civil::Date;

use super::proof::PlanToCheck;
use super::stay::Window;
use super::waiting::DayNetwork;
use super::{DatedMeeting, DatedTrip, Departure, Stay, Timetable};
use crate::itinerary::Trip;
use crate::plan::builder::{self, FlightRows};
use crate::plan::costs::Costs;
use crate::plan::party::MergedGroup;
use crate::verify::{Failure, Flaw, Method};
use crate::{Approach, Flight, Meeting, Objective, Problem, memory, parallel};

/// The best places to meet in a timetable.
#[derive(Debug)]
pub struct Plan<'a> {
    ranking: PlanToCheck<'a>,
    merged: Arc<MergedGroup>,
    approach: Approach,
    windows: Vec<Window>,
    /// The days that were ranked. Their routes are found when they are first asked for.
    solved: BTreeMap<Date, OnceLock<Result<SolvedDay, Failure>>>,
    method: Option<Method>,
}

#[derive(Debug)]
struct SolvedDay {
    costs: Costs,
    map: DayNetwork,
}

impl Timetable {
    /// The best `top` places for `group` to `stay`, each on its best day. `group` gives the
    /// travellers and the rules. Its network has the same places, and its flights are not used.
    ///
    /// # Errors
    ///
    /// As for [`Answer::new`](crate::Answer::new) and [`Stay::days`], and [`Error::NoTimes`](crate::Error::NoTimes) if
    /// `stay` needs times that the timetable lacks.
    pub fn plan(
        &self,
        group: &Problem,
        stay: &Stay,
        top: usize,
        approach: &Approach,
    ) -> Result<Plan<'_>, Failure> {
        self.plan_merged(MergedGroup::singly(group).into(), stay, top, approach)
    }

    /// As [`Self::plan`], with a cost and a trip for each traveller of `merged`.
    pub(crate) fn plan_merged(
        &self,
        merged: Arc<MergedGroup>,
        stay: &Stay,
        top: usize,
        approach: &Approach,
    ) -> Result<Plan<'_>, Failure> {
        let (group, windows) = (&merged.group, stay.windows(self.timing)?);
        let (threads, each) = approach.side_by_side(windows.len(), self.flights.len(), group);
        let days = parallel::map(threads, &windows, |window| {
            let problem = self.expand(group, window)?.problem;
            let Costs { mut meetings, method, .. } =
                Costs::new(problem, &merged, usize::MAX, &each)?;
            meetings.sort_unstable_by_key(|meeting| meeting.place);
            Ok((meetings, method))
        });
        let (days, methods): (Vec<Vec<Meeting>>, Vec<Option<Method>>) =
            days.into_iter().collect::<Result<_, Failure>>()?;

        let is_fair = group.objective() == Objective::Max;
        let score = |meeting: &Meeting| (if is_fair { meeting.max } else { 0 }, meeting.total);
        let mut best: Vec<Option<DatedMeeting>> = memory::filled(self.places as usize, None)?;
        for (window, meetings) in windows.iter().zip(&days) {
            let (arrive, leave) = (window.arrive(), window.leave());
            for &meeting in meetings {
                let best = &mut best[meeting.place as usize];
                if best.is_none_or(|best| score(&meeting) < score(&best.meeting)) {
                    *best = Some(DatedMeeting { meeting, arrive, leave });
                }
            }
        }
        let mut meetings: Vec<DatedMeeting> = memory::collect(best.into_iter().flatten())?;
        meetings.sort_unstable_by_key(|dated| (score(&dated.meeting), dated.meeting.place));
        meetings.truncate(top);

        let solved = meetings.iter().map(|dated| (dated.arrive, OnceLock::new())).collect();
        let (group, stay, method) = (group.clone(), stay.clone(), methods[0]);
        let ranking = PlanToCheck { timetable: self, group, stay, days, meetings };
        method.map(|_| ranking.check_ranking(top)).transpose()?;
        Ok(Plan { ranking, merged, approach: *approach, windows, solved, method })
    }
}

impl Plan<'_> {
    /// The ranking, best first.
    pub fn meetings(&self) -> &[DatedMeeting] {
        &self.ranking.meetings
    }

    pub(crate) fn stay(&self) -> &Stay {
        &self.ranking.stay
    }

    /// How each day's meetings were proved, if that was asked for.
    pub fn method(&self) -> Option<Method> {
        self.method
    }

    /// The meeting at `place` on each day of arrival, in order.
    pub fn by_day(&self, place: u32) -> impl Iterator<Item = Option<Meeting>> {
        self.ranking.days.iter().map(move |meetings| {
            meetings
                .binary_search_by_key(&place, |meeting| meeting.place)
                .ok()
                .map(|at| meetings[at])
        })
    }

    /// As [`Answer::costs`](crate::Answer::costs).
    pub fn costs(&self, rank: usize) -> Result<Vec<u64>, Failure> {
        self.solved(rank)?.map_or(Ok(Vec::new()), |(solved, rank)| solved.costs.costs(rank))
    }

    /// As [`Answer::trips`](crate::Answer::trips), and of equally good trips, each has the least waiting. If the plan is
    /// proved, each is also replayed against the timetable.
    pub fn trips(&self, rank: usize) -> Result<Vec<DatedTrip>, Failure> {
        let Some((solved, rank_that_day)) = self.solved(rank)? else { return Ok(Vec::new()) };
        let (timetable, place) =
            (self.ranking.timetable, self.ranking.meetings[rank].meeting.place);
        let dated = |(traveller, trip): (usize, Trip)| {
            let ways = solved.map.ways(traveller, place, &trip)?;
            let home = self.ranking.group.travellers()[traveller].home;
            let has_tickets = timetable.timing.has_round_trips;
            let trip = builder::trip((home, trip.cost), &ways, has_tickets, |row| row.timed.flight);
            let flown = ways.iter().flatten().map(|(_, row)| row.timed);
            let mut departures: Vec<(usize, Departure)> =
                flown.map(|timed| (timed.index as usize, timetable.departure(timed))).collect();
            let back = departures.first().filter(|_| has_tickets).and_then(|&(index, out)| {
                let flight = Flight::new(out.flight.to, out.flight.from, 0);
                Some((index, Departure::new(flight, out.returns?, out.returns?)))
            });
            departures.extend(back);
            Ok(DatedTrip { trip, departures })
        };
        let trips = solved.costs.trips(rank_that_day)?.into_iter().enumerate().map(dated);
        let trips: Vec<DatedTrip> = trips.collect::<Result<_, Failure>>()?;
        if self.method.is_some() {
            self.check_trips(rank, &trips)?;
        }
        Ok(trips)
    }

    /// Replays each traveller's trip to the meeting at `rank` against the timetable's own flights.
    ///
    /// # Errors
    ///
    /// Unless each leads from a home to the meeting and back, on days that are allowed and on which
    /// its flights run, with layovers and stops within their limits, at the cost that it says.
    pub fn check_trips(&self, rank: usize, trips: &[DatedTrip]) -> Result<(), Flaw> {
        self.ranking.check_trips(rank, trips)
    }

    /// The day of the meeting at `rank`, and that meeting's rank on it.
    fn solved(&self, rank: usize) -> Result<Option<(&SolvedDay, usize)>, Failure> {
        let Some(&DatedMeeting { meeting, arrive, .. }) = self.ranking.meetings.get(rank) else {
            return Ok(None);
        };
        let solve = || {
            let window =
                &self.windows[self.windows.partition_point(|window| window.arrive() < arrive)];
            let expansion = self.ranking.timetable.expand(&self.ranking.group, window)?;
            let flights = FlightRows::new(&expansion)?;
            let ranked = self.ranking.meetings.iter().filter(|dated| dated.arrive == arrive);
            let (problem, ranked) =
                (expansion.problem, memory::collect(ranked.map(|it| it.meeting))?);
            let costs = Costs::of_ranked(problem.clone(), &self.merged, ranked, &self.approach);
            Ok(SolvedDay { costs, map: DayNetwork::new(problem, flights) })
        };
        let solved = self.solved[&arrive].get_or_init(solve).as_ref().map_err(Clone::clone)?;
        let that_day = solved.costs.meetings.iter().position(|&other| other == meeting);
        let flaw = Flaw::Meeting { rank, claimed: meeting, proved: None };
        Ok(Some((solved, that_day.ok_or(flaw)?)))
    }
}
