//! Tries each day of arrival, and ranks the places by their best.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use jiff::civil::Date;

use super::best_days::BestDays;
use super::nights::{Choice, RankedDay};
use super::proof::PlanToCheck;
use super::trips::{TripsByPlace, ranks_found_with};
use super::waiting::DayNetwork;
use super::window::{ExtraDays, Window};
use super::{DatedMeeting, DatedTrip, Stay, Timetable};
use crate::plan::costs::GroupAnswer;
use crate::plan::flight_rows::FlightRows;
use crate::plan::group::Group;
use crate::plan::merged_group::MergedGroup;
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
    answer: GroupAnswer,
    network: DayNetwork,
}

impl Timetable {
    /// Returns the best `top` places for `group` to meet on the meeting `dates`, each on its best
    /// day.
    ///
    /// Only the travellers, the rules and the number of places of `group` are used, and it must
    /// have the timetable's places. If the flights are in a file, start with a
    /// [`Request`](crate::plan::Request), which also counts people and hotels.
    ///
    /// # Errors
    ///
    /// As for [`Answer::new`](crate::Answer::new) and [`Stay::days`], and
    /// [`Error::NoTimes`](crate::Error::NoTimes) if `dates` needs times that the timetable lacks.
    pub fn plan(
        &self,
        group: &Problem,
        dates: &Stay,
        top: usize,
        approach: &Approach,
    ) -> Result<Plan<'_>, Failure> {
        let merged = MergedGroup::unmerged(Group::of(group));
        self.plan_merged(Arc::new(merged), dates, top, approach)
    }

    /// Plans as [`Self::plan`] does, with the head counts and the hotels of `merged`. The plan has
    /// a cost and a trip for each merged traveller.
    pub(crate) fn plan_merged(
        &self,
        merged: Arc<MergedGroup>,
        dates: &Stay,
        top: usize,
        approach: &Approach,
    ) -> Result<Plan<'_>, Failure> {
        let group = &merged.group;
        let windows = dates.windows(self.timing)?;
        let (threads, each) =
            approach.side_by_side(windows.len(), self.flights.len(), group.travellers());
        let best = Mutex::new(BestDays::new(group.objective, self.places)?);
        let days = parallel::map(threads, &windows, |window| {
            let mut day = self.rank_day(window, dates, &merged, &each)?;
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
        let method = days[0].method;
        let days = days.into_iter().map(|day| day.meetings).collect();
        let ranking = PlanToCheck {
            timetable: self,
            group: group.clone(),
            dates: dates.clone(),
            days,
            meetings,
        };
        if method.is_some() {
            ranking.check_ranking(top)?;
        }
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

    /// Returns the meeting dates that the plan was made for.
    pub(crate) fn meeting_dates(&self) -> &Stay {
        &self.ranking.dates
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
            return self.solved(dated).and_then(|(solved, rank)| solved.answer.costs(rank));
        }
        let mut costs: Vec<u64> = Vec::with_capacity(self.choices[rank].len());
        for (traveller, choice) in self.choices[rank].iter().enumerate() {
            costs.push(choice.cost + self.merged.hotel_cost(traveller, dated.meeting.place));
        }
        Ok(costs)
    }

    /// For how many [extra nights](Stay::with_extra_night_costs) the `traveller` pays at the
    /// meeting at `rank`.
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
            let trips = solved.answer.trips(rank_that_day)?.into_iter().enumerate();
            let PlanToCheck { timetable, group, .. } = &self.ranking;
            let dated = |(traveller, trip)| {
                timetable.with_dates(group, &solved.network, traveller, dated.meeting.place, trip)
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
            let ranks =
                ranks_found_with(rank, self.meetings().len(), self.merged.traveller_count());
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
            let trips = timetable.find_trips(group, &window, &wanted, &self.approach)?;
            for (place, by_traveller) in trips {
                found.entry(place).or_default().extend(by_traveller);
            }
        }
        Ok(found)
    }

    /// Replays each traveller's trip to the meeting at `rank` against the timetable's own flights.
    ///
    /// # Errors
    ///
    /// Unless each leads from a home to the meeting and back, on days that are allowed and on which
    /// its flights run, with layovers and stops within their limits. Its fares, and the extra
    /// nights that its dates show, must come to what it was ranked by.
    pub fn check_trips(&self, rank: usize, trips: &[DatedTrip]) -> Result<(), Flaw> {
        self.ranking.check_trips(rank, trips)?;
        let dated = &self.meetings()[rank];
        for (traveller, trip) in trips.iter().enumerate() {
            let nights = self.ranking.extra_nights(dated, traveller, trip);
            let cost = trip.trip.cost
                + u64::from(nights) * self.meeting_dates().extra_night_cost(dated.meeting.place);
            let is_paid = self.meeting_dates().extra_night_costs.is_empty()
                || nights == self.extra_nights(rank, traveller);
            if !is_paid || self.choices[rank].get(traveller).is_some_and(|it| it.cost != cost) {
                return Err(Flaw::Trip { rank, traveller, flaw: TripFlaw::Sum });
            }
        }
        Ok(())
    }

    fn window(&self, arrive: Date) -> &Window {
        &self.windows[self.windows.partition_point(|window| window.arrival_date() < arrive)]
    }

    /// The day of a meeting that has only one choice of days, and that meeting's rank on it.
    fn solved(&self, dated: &DatedMeeting) -> Result<(&SolvedDay, usize), Failure> {
        let ranked =
            || self.meetings().iter().filter(|it| it.arrive == dated.arrive).map(|it| it.meeting);
        let solve = || {
            let expansion =
                self.ranking.timetable.expand(&self.ranking.group, self.window(dated.arrive))?;
            let flights = FlightRows::new(&expansion)?;
            let problem = expansion.problem;
            let answer = GroupAnswer::for_meetings(
                problem.clone(),
                &self.merged,
                memory::collect(ranked())?,
                &self.approach,
            );
            Ok(SolvedDay { answer, network: DayNetwork::new(problem, flights) })
        };
        let solved =
            self.solved[&dated.arrive].get_or_init(solve).as_ref().map_err(Clone::clone)?;
        Ok((solved, ranked().take_while(|it| *it != dated.meeting).count()))
    }
}
