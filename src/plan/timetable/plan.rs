//! Tries each day of arrival, and ranks the places by their best.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use jiff::civil::Date;

use super::best_days::BestDays;
use super::nights::{Choice, RankedDay};
use super::proof::PlanToCheck;
use super::stay::{ExtraDays, Window};
use super::trips::{TripsByPlace, ranks_found_with};
use super::waiting::DayNetwork;
use super::{DatedMeeting, DatedTrip, Stay, Timetable};
use crate::plan::builder::FlightRows;
use crate::plan::costs::Costs;
use crate::plan::party::MergedGroup;
use crate::verify::{Failure, Flaw, Method, TripFlaw};
use crate::{Approach, Meeting, Problem, memory, parallel};

/// The best places to meet in a timetable.
#[derive(Debug)]
pub struct Plan<'a> {
    ranking: PlanToCheck<'a>,
    merged: Arc<MergedGroup>,
    approach: Approach,
    windows: Vec<Window>,
    /// By rank and traveller. A rank has none if there is only one choice of days.
    choices: Vec<Vec<Choice>>,
    /// The trips that were last found for ranks that have choices.
    latest_trips: Mutex<TripsByPlace>,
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
        let best = Mutex::new(BestDays::new(group.objective(), self.places)?);
        let days = parallel::map(threads, &windows, |window| {
            let mut day = self.rank_day((window, stay), &merged, &each)?;
            best.lock().unwrap_or_else(PoisonError::into_inner).add(window, &day)?;
            day.choices = Vec::new();
            day.meetings.sort_unstable_by_key(|meeting| meeting.place);
            Ok(day)
        });
        let days: Vec<RankedDay> = days.into_iter().collect::<Result<_, Failure>>()?;

        let best = best.into_inner().unwrap_or_else(PoisonError::into_inner).ranked(top)?;
        let meetings: Vec<DatedMeeting> = memory::collect(best.iter().map(|day| day.dated))?;
        let choices = memory::collect(best.into_iter().map(|day| day.choices))?;
        let solved = meetings.iter().map(|dated| (dated.arrive, OnceLock::new())).collect();
        let (group, stay, method) = (group.clone(), stay.clone(), days[0].method);
        let days = days.into_iter().map(|day| day.meetings).collect();
        let ranking = PlanToCheck { timetable: self, group, stay, days, meetings };
        method.map(|_| ranking.check_ranking(top)).transpose()?;
        Ok(Plan {
            ranking,
            merged,
            approach: *approach,
            windows,
            choices,
            latest_trips: Mutex::default(),
            solved,
            method,
        })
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
            let PlanToCheck { timetable, group, .. } = &self.ranking;
            let dated = |(traveller, trip)| {
                timetable.with_dates(group, &solved.map, traveller, dated.meeting.place, trip)
            };
            trips.map(dated).collect::<Result<_, Failure>>()?
        } else {
            self.chosen_trips(rank)?
        };
        if self.method.is_some() {
            self.check_trips(rank, &trips)?;
        }
        Ok(trips)
    }

    /// Returns the trips to the meeting at `rank`, at which each traveller has chosen their days.
    fn chosen_trips(&self, rank: usize) -> Result<Vec<DatedTrip>, Failure> {
        let place = self.meetings()[rank].meeting.place;
        let mut latest = self.latest_trips.lock().unwrap_or_else(PoisonError::into_inner);
        if !latest.contains_key(&place) {
            let ranks = ranks_found_with(rank, self.meetings().len(), self.merged.people.len());
            *latest = self.find_chosen_trips(ranks)?;
        }
        let by_traveller = latest.get(&place).into_iter().flat_map(BTreeMap::values);
        Ok(memory::collect(by_traveller.cloned())?)
    }

    /// Finds the trips to the meetings at `ranks`, and expands each choice of days among them once.
    fn find_chosen_trips(&self, ranks: Range<usize>) -> Result<TripsByPlace, Failure> {
        type MeetingsByTraveller = BTreeMap<usize, Vec<Meeting>>;
        let mut wanted: BTreeMap<(Date, ExtraDays), MeetingsByTraveller> = BTreeMap::new();
        for rank in ranks {
            let dated = &self.meetings()[rank];
            for (traveller, choice) in self.choices[rank].iter().enumerate() {
                let on_those_days = wanted.entry((dated.arrive, choice.extra_days)).or_default();
                on_those_days.entry(traveller).or_default().push(dated.meeting);
            }
        }
        let PlanToCheck { timetable, group, .. } = &self.ranking;
        let mut found = TripsByPlace::new();
        for ((arrive, extra_days), wanted) in wanted {
            let window = self.window(arrive).allowing(extra_days);
            timetable.find_trips(group, &window, &wanted, &self.approach, &mut found)?;
        }
        Ok(found)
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

    fn window(&self, arrive: Date) -> &Window {
        &self.windows[self.windows.partition_point(|window| window.arrive() < arrive)]
    }

    /// The day of a meeting that has only one choice of days, and that meeting's rank on it.
    fn solved(&self, dated: &DatedMeeting) -> Result<(&SolvedDay, usize), Failure> {
        let ranked =
            || self.meetings().iter().filter(|it| it.arrive == dated.arrive).map(|it| it.meeting);
        let solve = || {
            let expansion =
                self.ranking.timetable.expand(&self.ranking.group, self.window(dated.arrive))?;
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
