//! Tries each day of arrival, and ranks the places by their best.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use jiff::civil::Date;

use super::nights::{Choice, RankedDay};
use super::proof::PlanToCheck;
use super::stay::Window;
use super::waiting::DayNetwork;
use super::{DatedMeeting, DatedTrip, Departure, Stay, Timetable};
use crate::itinerary::Trip;
use crate::plan::builder::{self, FlightRows};
use crate::plan::costs::Costs;
use crate::plan::party::MergedGroup;
use crate::verify::{Failure, Flaw, Method, TripFlaw};
use crate::{Answer, Approach, Flight, Meeting, Objective, Problem, memory, parallel};

/// The best places to meet in a timetable.
#[derive(Debug)]
pub struct Plan<'a> {
    ranking: PlanToCheck<'a>,
    merged: Arc<MergedGroup>,
    approach: Approach,
    windows: Vec<Window>,
    /// By rank and traveller. A rank has none if there is only one choice of days.
    choices: Vec<Vec<Choice>>,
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
    /// As for [`Answer::new`](crate::Answer::new) and [`Stay::days`], and
    /// [`Error::NoTimes`](crate::Error::NoTimes) if `stay` needs times that the timetable lacks.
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
            let mut day = self.rank_day((window, stay), &merged, &each)?;
            day.meetings.sort_unstable_by_key(|meeting| meeting.place);
            Ok(day)
        });
        let days: Vec<RankedDay> = days.into_iter().collect::<Result<_, Failure>>()?;

        let is_fair = group.objective() == Objective::Max;
        let score = |meeting: &Meeting| (if is_fair { meeting.max } else { 0 }, meeting.total);
        let mut best: Vec<Option<DatedMeeting>> = memory::filled(self.places as usize, None)?;
        for (window, RankedDay { meetings, .. }) in windows.iter().zip(&days) {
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
        let choices = |dated: &DatedMeeting| {
            let day = &days[windows.partition_point(|window| window.arrive() < dated.arrive)];
            memory::collect(day.choices.iter().filter_map(|it| it[dated.meeting.place as usize]))
        };
        let choices = meetings.iter().map(choices).collect::<Result<_, _>>()?;
        let (group, stay, method) = (group.clone(), stay.clone(), days[0].method);
        let days = days.into_iter().map(|day| day.meetings).collect();
        let ranking = PlanToCheck { timetable: self, group, stay, days, meetings };
        method.map(|_| ranking.check_ranking(top)).transpose()?;
        Ok(Plan { ranking, merged, approach: *approach, windows, choices, solved, method })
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

    /// As [`Answer::costs`](crate::Answer::costs), with any [extra nights](Self::extra_nights).
    pub fn costs(&self, rank: usize) -> Result<Vec<u64>, Failure> {
        let Some(dated) = self.meetings().get(rank) else { return Ok(Vec::new()) };
        if self.choices[rank].is_empty() {
            return self.solved(dated).and_then(|(solved, rank)| solved.costs.costs(rank));
        }
        let lodging = |traveller: usize| self.merged.lodging(traveller, dated.meeting.place);
        Ok(self.choices[rank].iter().enumerate().map(|(at, it)| it.cost + lodging(at)).collect())
    }

    /// For how many [extra nights](Stay::with_extra_night_costs) the `traveller` pays at the meeting
    /// at `rank`.
    pub fn extra_nights(&self, rank: usize, traveller: usize) -> u32 {
        let choice = self.choices.get(rank).and_then(|choices| choices.get(traveller));
        choice.map_or(0, |it| it.extra_nights.into())
    }

    /// As [`Answer::trips`](crate::Answer::trips). Of equally good trips, each has the fewest extra
    /// nights and then the least waiting. If the plan is proved, each is also replayed.
    pub fn trips(&self, rank: usize) -> Result<Vec<DatedTrip>, Failure> {
        let Some(dated) = self.meetings().get(rank) else { return Ok(Vec::new()) };
        let trips: Vec<DatedTrip> = if self.choices[rank].is_empty() {
            let (solved, rank_that_day) = self.solved(dated)?;
            let trips = solved.costs.trips(rank_that_day)?.into_iter().enumerate();
            let dated =
                |(at, trip)| self.with_dates(&solved.map, [at, at], dated.meeting.place, trip);
            trips.map(dated).collect::<Result<_, Failure>>()?
        } else {
            self.trips_by_choice(dated, &self.choices[rank])?
        };
        if self.method.is_some() {
            self.check_trips(rank, &trips)?;
        }
        Ok(trips)
    }

    /// Those who chose the same days are routed together.
    fn trips_by_choice(
        &self,
        dated: &DatedMeeting,
        choices: &[Choice],
    ) -> Result<Vec<DatedTrip>, Failure> {
        let (timetable, mut trips) = (self.ranking.timetable, BTreeMap::<usize, DatedTrip>::new());
        for (index, window) in (0..).zip(timetable.choices(self.window(dated), self.stay())?) {
            let who: Vec<usize> =
                (0..choices.len()).filter(|&at| choices[at].index == index).collect();
            if who.is_empty() {
                continue;
            }
            let expansion = timetable.expand(&self.ranking.group, &window)?;
            let map =
                DayNetwork::new(expansion.problem.of_some(&who), FlightRows::new(&expansion)?);
            let answer = Answer::for_places(
                expansion.problem.of_some(&who),
                &[dated.meeting],
                &self.approach,
            )?;
            for (at, trip) in answer.trips(0)?.into_iter().enumerate() {
                trips.insert(
                    who[at],
                    self.with_dates(&map, [at, who[at]], dated.meeting.place, trip)?,
                );
            }
        }
        Ok(trips.into_values().collect())
    }

    /// A `trip` to `place` by rows of the timetable. Its traveller has one index in `map` and another
    /// in the group.
    fn with_dates(
        &self,
        map: &DayNetwork,
        [in_map, in_group]: [usize; 2],
        place: u32,
        trip: Trip,
    ) -> Result<DatedTrip, Failure> {
        let (timetable, ways) = (self.ranking.timetable, map.ways(in_map, place, &trip)?);
        let (home, has_tickets) =
            (self.ranking.group.travellers()[in_group].home, timetable.timing.has_round_trips);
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
    }

    /// Replays each traveller's trip to the meeting at `rank` against the timetable's own flights.
    ///
    /// # Errors
    ///
    /// Unless each leads from a home to the meeting and back, on days that are allowed and on which
    /// its flights run, with layovers and stops within their limits. Its fares, and the extra nights
    /// that its dates show, must come to what it was ranked by.
    pub fn check_trips(&self, rank: usize, trips: &[DatedTrip]) -> Result<(), Flaw> {
        self.ranking.check_trips(rank, trips)?;
        let dated = &self.meetings()[rank];
        for (traveller, trip) in trips.iter().enumerate() {
            let nights = self.ranking.extra_nights(dated, traveller, trip);
            let cost = trip.trip.cost
                + u64::from(nights) * self.stay().extra_night_cost(dated.meeting.place);
            let is_paid = self.stay().extra_night_costs.is_empty()
                || nights == self.extra_nights(rank, traveller);
            if !is_paid || self.choices[rank].get(traveller).is_some_and(|it| it.cost != cost) {
                return Err(Flaw::Trip { rank, traveller, flaw: TripFlaw::Sum });
            }
        }
        Ok(())
    }

    fn window(&self, dated: &DatedMeeting) -> &Window {
        &self.windows[self.windows.partition_point(|window| window.arrive() < dated.arrive)]
    }

    /// The day of a meeting that has only one choice of days, and that meeting's rank on it.
    fn solved(&self, dated: &DatedMeeting) -> Result<(&SolvedDay, usize), Failure> {
        let ranked =
            || self.meetings().iter().filter(|it| it.arrive == dated.arrive).map(|it| it.meeting);
        let solve = || {
            let expansion =
                self.ranking.timetable.expand(&self.ranking.group, self.window(dated))?;
            let (flights, problem) = (FlightRows::new(&expansion)?, expansion.problem);
            let costs = Costs::of_ranked(
                problem.clone(),
                &self.merged,
                memory::collect(ranked())?,
                &self.approach,
            );
            Ok(SolvedDay { costs, map: DayNetwork::new(problem, flights) })
        };
        let solved =
            self.solved[&dated.arrive].get_or_init(solve).as_ref().map_err(Clone::clone)?;
        Ok((solved, ranked().take_while(|it| *it != dated.meeting).count()))
    }
}
