//! Defines a [`Plan`], which holds a ranking and finds its costs and trips when they are asked for.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use jiff::civil::Date;

use super::nights::Choice;
use super::proof::DatedRanking;
use super::trips::{MeetingsByTraveller, TripsByPlace, batch_of};
use super::waiting::DayNetwork;
use super::window::{ExtraDays, Window};
use super::{DatedMeeting, DatedTrip, Stay};
use crate::plan::costs::GroupAnswer;
use crate::plan::flight_rows::FlightRows;
use crate::plan::merged_group::MergedGroup;
use crate::verify::{Failure, Flaw, Method, TripFlaw};
use crate::{Approach, Meeting, memory};

/// The best places to meet in a timetable, as [`Timetable::plan`](super::Timetable::plan) returns
/// them.
///
/// A meeting's *rank* is its index in [`Self::meetings`], so the best meeting has rank 0.
#[derive(Debug)]
pub struct Plan<'a> {
    ranking: DatedRanking<'a>,
    merged: Arc<MergedGroup>,
    approach: Approach,
    /// The window of each day of arrival, in order.
    windows: Vec<Window>,
    /// The travellers' choices of days, indexed by rank and then by traveller. A rank's list is
    /// empty if the travellers have no days to choose.
    choices: Vec<Vec<Choice>>,
    /// The latest batch of trips, for a plan in which the travellers choose their days.
    latest_trips: Mutex<TripsByPlace>,
    /// An entry for each day of arrival that is in the ranking, for a plan in which the travellers
    /// have no days to choose. An entry is filled when its costs or trips are first asked for.
    solved: BTreeMap<Date, OnceLock<Result<SolvedDay, Failure>>>,
    method: Option<Method>,
}

/// One day of arrival, expanded again so that its costs and trips can be found.
#[derive(Debug)]
struct SolvedDay {
    /// The answer for only those meetings of the plan that are on this day.
    answer: GroupAnswer,
    network: DayNetwork,
}

/// A day of arrival, with the extra days that some traveller has chosen around it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ChosenDays {
    arrive: Date,
    extra_days: ExtraDays,
}

impl<'a> Plan<'a> {
    /// Returns a plan for `ranking`, in which no costs or trips have been found yet.
    pub(super) fn new(
        ranking: DatedRanking<'a>,
        merged: Arc<MergedGroup>,
        approach: Approach,
        windows: Vec<Window>,
        choices: Vec<Vec<Choice>>,
        method: Option<Method>,
    ) -> Self {
        let solved = ranking.meetings.iter().map(|dated| (dated.arrive, OnceLock::new())).collect();
        let latest_trips = Mutex::default();
        Plan { ranking, merged, approach, windows, choices, latest_trips, solved, method }
    }

    /// Returns the ranked meetings, best first. Each is at a different place.
    pub fn meetings(&self) -> &[DatedMeeting] {
        &self.ranking.meetings
    }

    /// Returns the meeting dates that the plan was made for.
    pub(crate) fn meeting_dates(&self) -> &Stay {
        &self.ranking.dates
    }

    /// Returns the method by which each day's meetings were proved, or `None` if no proof was asked
    /// for.
    pub fn method(&self) -> Option<Method> {
        self.method
    }

    /// Returns the meeting at `place` on each day of arrival, in order. An item is `None` if the
    /// group cannot meet there on that day.
    pub fn by_day(&self, place: u32) -> impl Iterator<Item = Option<Meeting>> {
        self.ranking.days.iter().map(move |meetings| {
            let index = meetings.binary_search_by_key(&place, |meeting| meeting.place).ok()?;
            Some(meetings[index])
        })
    }

    /// Returns what each traveller pays for the meeting at `rank`, including any [extra
    /// nights](Self::extra_nights). The list is empty if there is no such rank.
    ///
    /// # Errors
    ///
    /// Fails as [`Answer::costs`](crate::Answer::costs) does.
    pub fn costs(&self, rank: usize) -> Result<Vec<u64>, Failure> {
        let Some(dated) = self.meetings().get(rank) else { return Ok(Vec::new()) };
        let choices = &self.choices[rank];
        if choices.is_empty() {
            let day = self.solved_day(dated.arrive)?;
            return day.answer.costs(self.rank_within_day(dated));
        }
        let mut costs: Vec<u64> = Vec::with_capacity(choices.len());
        for (traveller, choice) in choices.iter().enumerate() {
            costs.push(choice.cost + self.merged.hotel_cost(traveller, dated.meeting.place));
        }
        Ok(costs)
    }

    /// Returns the number of [extra nights](Stay::with_extra_night_costs) that `traveller` pays for
    /// at the meeting at `rank`. Returns 0 if there is no such rank or traveller.
    pub fn extra_nights(&self, rank: usize, traveller: usize) -> u32 {
        match self.choice(rank, traveller) {
            Some(choice) => u32::from(choice.extra_nights),
            None => 0,
        }
    }

    /// Returns each traveller's trip to the meeting at `rank`. The list is empty if there is no
    /// such rank.
    ///
    /// The trips are chosen as by [`Answer::trips`](crate::Answer::trips). Of equally good trips,
    /// each has the fewest extra nights, and then the least waiting. If the plan was proved, the
    /// trips are also [checked](Self::check_trips).
    ///
    /// # Errors
    ///
    /// Fails as [`Answer::trips`](crate::Answer::trips) does, or if that check finds a flaw.
    pub fn trips(&self, rank: usize) -> Result<Vec<DatedTrip>, Failure> {
        let Some(dated) = self.meetings().get(rank) else { return Ok(Vec::new()) };
        let trips: Vec<DatedTrip> = if self.choices[rank].is_empty() {
            self.trips_without_choices(dated)?
        } else {
            self.trips_on_chosen_days(rank)?
        };
        if self.method.is_some() {
            self.check_trips(rank, &trips)?;
        }
        Ok(trips)
    }

    /// Checks each traveller's trip to the meeting at `rank` against the timetable's own flights.
    ///
    /// # Errors
    ///
    /// Returns a [`Flaw`] if there is no such rank, or unless all of these hold for every trip:
    ///
    /// - The trip leads from a home to the meeting and back.
    /// - Each flight leaves on a day that the meeting dates allow, and on which the flight runs.
    /// - The layovers, the stops and the free flights are within their limits.
    /// - The fares, and the extra nights that the trip's dates show, add up to the cost by which
    ///   the trip was ranked.
    pub fn check_trips(&self, rank: usize, trips: &[DatedTrip]) -> Result<(), Flaw> {
        self.ranking.check_trips(rank, trips)?;
        for (traveller, trip) in trips.iter().enumerate() {
            if !self.matches_choice(rank, traveller, trip) {
                return Err(Flaw::Trip { rank, traveller, flaw: TripFlaw::Sum });
            }
        }
        Ok(())
    }

    /// Returns whether `trip` has the extra nights and the cost by which `traveller` was ranked.
    fn matches_choice(&self, rank: usize, traveller: usize, trip: &DatedTrip) -> bool {
        let dated = &self.meetings()[rank];
        let dates = self.meeting_dates();
        let nights = self.ranking.extra_nights(dated, traveller, trip);
        let charges_for_nights = !dates.extra_night_costs.is_empty();
        if charges_for_nights && nights != self.extra_nights(rank, traveller) {
            return false;
        }
        let Some(choice) = self.choice(rank, traveller) else { return true };
        let hotel_cost = u64::from(nights) * dates.extra_night_cost(dated.meeting.place);
        choice.cost == trip.trip.cost + hotel_cost
    }

    /// Returns the days that `traveller` chose for the meeting at `rank`, if there was a choice.
    fn choice(&self, rank: usize, traveller: usize) -> Option<&Choice> {
        self.choices.get(rank)?.get(traveller)
    }

    /// Returns the trips to `dated`, for which the travellers have no days to choose.
    fn trips_without_choices(&self, dated: &DatedMeeting) -> Result<Vec<DatedTrip>, Failure> {
        let DatedRanking { timetable, group, .. } = &self.ranking;
        let place = dated.meeting.place;
        let day = self.solved_day(dated.arrive)?;
        let trips_between_nodes = day.answer.trips(self.rank_within_day(dated))?;
        let mut trips: Vec<DatedTrip> = Vec::new();
        for (traveller, trip) in trips_between_nodes.into_iter().enumerate() {
            trips.push(timetable.dated_trip(group, &day.network, traveller, place, trip)?);
        }
        Ok(trips)
    }

    /// Returns the trips to the meeting at `rank`, for which each traveller has chosen their days.
    fn trips_on_chosen_days(&self, rank: usize) -> Result<Vec<DatedTrip>, Failure> {
        let place = self.meetings()[rank].meeting.place;
        let mut latest = self.latest_trips.lock().unwrap_or_else(PoisonError::into_inner);
        if !latest.contains_key(&place) {
            let ranks = batch_of(rank, self.meetings().len(), self.merged.traveller_count());
            *latest = self.find_batch_of_trips(ranks)?;
        }
        let Some(by_traveller) = latest.get(&place) else { return Ok(Vec::new()) };
        Ok(memory::collect(by_traveller.values().cloned())?)
    }

    /// Finds the trips to the meetings at `ranks`. The trips are grouped by their chosen days, so
    /// that the timetable is expanded only once for each choice.
    fn find_batch_of_trips(&self, ranks: Range<usize>) -> Result<TripsByPlace, Failure> {
        let mut wanted_by_days: BTreeMap<ChosenDays, MeetingsByTraveller> = BTreeMap::new();
        for rank in ranks {
            let dated = &self.meetings()[rank];
            for (traveller, choice) in self.choices[rank].iter().enumerate() {
                let days = ChosenDays { arrive: dated.arrive, extra_days: choice.extra_days };
                let wanted = wanted_by_days.entry(days).or_default();
                wanted.entry(traveller).or_default().push(dated.meeting);
            }
        }
        let DatedRanking { timetable, group, .. } = &self.ranking;
        let mut found = TripsByPlace::new();
        for (days, wanted) in wanted_by_days {
            let window = self.window(days.arrive).with_extra_days(days.extra_days);
            let trips = timetable.find_trips(group, &window, &wanted, &self.approach)?;
            for (place, by_traveller) in trips {
                found.entry(place).or_default().extend(by_traveller);
            }
        }
        Ok(found)
    }

    /// Returns the window for `arrive`, which must be one of the days of arrival.
    fn window(&self, arrive: Date) -> &Window {
        let index = self.windows.partition_point(|window| window.arrival_date() < arrive);
        &self.windows[index]
    }

    /// Returns the ranked meetings whose day of arrival is `arrive`, best first.
    fn meetings_on(&self, arrive: Date) -> impl Iterator<Item = Meeting> {
        let on_that_day = self.meetings().iter().filter(move |dated| dated.arrive == arrive);
        on_that_day.map(|dated| dated.meeting)
    }

    /// Returns the rank of `dated` among the ranked meetings that have the same day of arrival.
    fn rank_within_day(&self, dated: &DatedMeeting) -> usize {
        self.meetings_on(dated.arrive).take_while(|meeting| *meeting != dated.meeting).count()
    }

    /// Returns the solved problem for the day of arrival `arrive`, and builds it on the first call.
    /// Some ranked meeting must be on that day.
    fn solved_day(&self, arrive: Date) -> Result<&SolvedDay, Failure> {
        let result = self.solved[&arrive].get_or_init(|| self.solve_day(arrive));
        result.as_ref().map_err(Clone::clone)
    }

    fn solve_day(&self, arrive: Date) -> Result<SolvedDay, Failure> {
        let DatedRanking { timetable, group, .. } = &self.ranking;
        let expansion = timetable.expand(group, self.window(arrive))?;
        let flights = FlightRows::new(&expansion)?;
        let problem = expansion.problem;
        let meetings: Vec<Meeting> = memory::collect(self.meetings_on(arrive))?;
        let answer =
            GroupAnswer::for_meetings(problem.clone(), &self.merged, meetings, &self.approach);
        Ok(SolvedDay { answer, network: DayNetwork::new(problem, flights) })
    }
}
