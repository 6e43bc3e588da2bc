//! Solves one day of arrival, and charges for the extra nights of those who land early or leave
//! late.
//!
//! If extra nights have no costs, the day's problem has one meeting for each place. Otherwise the
//! solvers give each traveller's fares for every [pair of days](super::day_pairs) on which they
//! could land and leave. A pair has a known number of extra nights, so each traveller chooses the
//! pair whose fares and nights together cost the least.

use super::day_pairs::{DayPairs, Host};
use super::window::{ExtraDays, Window};
use super::{Stay, Timetable};
use crate::plan::merged_group::MergedGroup;
use crate::plan::totals::{self, PlaceCost, RankedMeetings, TravellerCosts};
use crate::verify::{Failure, Method};
use crate::{Answer, Approach, Error, Meeting, memory, parallel};

/// The most days by which a flight may land before it leaves, if extra nights have costs.
const MAX_DAYS_GAINED: u32 = 7;

/// One person's choice of the days on which to land at a meeting place and to leave it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    /// The cost of the person's fares and extra nights.
    pub(super) cost: u64,
    pub(super) extra_days: ExtraDays,
    /// The number of extra nights that the person pays for. Someone who lives at the place pays for
    /// none.
    pub(super) extra_nights: u16,
}

impl Choice {
    /// Returns whether this choice is cheaper than `other`. A tie goes to the choice with fewer
    /// extra days, and then to the one with the later landing.
    fn is_better_than(&self, other: &Choice) -> bool {
        self.sort_key() < other.sort_key()
    }

    fn sort_key(&self) -> impl Ord {
        let ExtraDays { early, late } = self.extra_days;
        (self.cost, early + late, early)
    }
}

/// One traveller's best choices on one day of arrival.
struct TravellerChoices {
    /// The best choice at each place that the traveller can meet at.
    by_place: Vec<Option<Choice>>,
    /// The method by which the traveller's fares were proved, if a proof was asked for.
    method: Option<Method>,
}

/// The result of solving one day of arrival.
pub(super) struct RankedDay {
    /// The meeting at each place that works on that day.
    pub(super) meetings: Vec<Meeting>,
    /// The method by which the meetings were proved, if a proof was asked for.
    pub(super) method: Option<Method>,
    /// The best choices, indexed by traveller and then by place. The list is empty if the
    /// travellers have no days to choose.
    pub(super) choices: Vec<Vec<Option<Choice>>>,
}

impl Timetable {
    /// Returns the most extra days that anyone could choose. Returns `None` if there is nothing to
    /// choose, because extra nights have no costs or nobody can have any.
    fn max_extra_days(&self, dates: &Stay) -> Result<Option<ExtraDays>, Error> {
        if dates.extra_night_costs.is_empty() {
            return Ok(None);
        }
        // Over the date line, a flight lands on an earlier day than it leaves.
        let days_gained = self.max_days_gained;
        let what = || "number of days that a flight lands before it leaves".into();
        Error::check_range(what, days_gained as u64, 0, MAX_DAYS_GAINED)?;
        let late = dates.travel_days() as u16 - 1;
        let early = late + days_gained as u16;
        if early == 0 {
            return Ok(None);
        }
        Ok(Some(ExtraDays { early, late }))
    }

    /// Returns every meeting on the day of arrival that `window` is for.
    pub(super) fn rank_day(
        &self,
        window: &Window,
        dates: &Stay,
        merged: &MergedGroup,
        approach: &Approach,
    ) -> Result<RankedDay, Failure> {
        let Some(max_extra_days) = self.max_extra_days(dates)? else {
            let problem = self.expand(&merged.group, window)?.problem;
            let RankedMeetings { meetings, method } =
                totals::rank(problem, merged, usize::MAX, approach)?;
            return Ok(RankedDay { meetings, method, choices: Vec::new() });
        };
        let window = window.with_extra_days(max_extra_days);
        let pairs = self.expand_day_pairs(&merged.group, &window)?;
        self.rank_day_pairs(&pairs, dates, merged, approach)
    }

    /// Solves `pairs` for each traveller alone, and adds up the costs of their best choices.
    fn rank_day_pairs(
        &self,
        pairs: &DayPairs,
        dates: &Stay,
        merged: &MergedGroup,
        approach: &Approach,
    ) -> Result<RankedDay, Failure> {
        let travellers = merged.traveller_count();
        let network = pairs.problem.network();
        let edges = network.flights().len() + network.waits().len();
        let (threads, job_approach) =
            approach.split_threads(travellers, edges, pairs.problem.travellers());
        let solve = |traveller: usize| -> Result<TravellerChoices, Failure> {
            let problem = pairs.problem.with_only_travellers(&[traveller]);
            let answer = Answer::new(problem, usize::MAX, &job_approach)?;
            let by_place = self.best_choices(pairs, answer.meetings(), dates, merged, traveller)?;
            Ok(TravellerChoices { by_place, method: answer.method() })
        };
        let mut choices: Vec<Vec<Option<Choice>>> = memory::with_room(travellers)?;
        let mut method: Option<Method> = None;
        for solved in parallel::map(threads, 0..travellers, solve) {
            let solved = solved?;
            choices.push(solved.by_place);
            method = solved.method;
        }
        // The costs are already known, so one thread is enough to add them up.
        let threads = 1;
        let costs_of = |traveller: usize| Ok(costs_of_choices(&choices[traveller])?);
        let ranked = totals::add_up(merged, usize::MAX, threads, approach, costs_of)?;
        Ok(RankedDay { meetings: ranked.meetings, method, choices })
    }

    /// Returns the best choice of `traveller` at each place. `fares` has the traveller's least
    /// fares for each place and pair of days in `pairs` that they can manage.
    fn best_choices(
        &self,
        pairs: &DayPairs,
        fares: &[Meeting],
        dates: &Stay,
        merged: &MergedGroup,
        traveller: usize,
    ) -> Result<Vec<Option<Choice>>, Error> {
        let mut by_place: Vec<Option<Choice>> = memory::filled(self.places as usize, None)?;
        for meeting in fares {
            let Host { place, extra_days } = pairs.hosts[&meeting.place];
            let is_resident = merged.lives_at(traveller, place);
            let extra_nights = if is_resident { 0 } else { extra_days.early + extra_days.late };
            let night_cost = dates.extra_night_cost(place);
            let Some(hotel_cost) = night_cost.checked_mul(extra_nights.into()) else {
                return Err(merged.total_too_large());
            };
            let Some(cost) = hotel_cost.checked_add(meeting.total) else {
                return Err(merged.total_too_large());
            };
            let choice = Choice { cost, extra_days, extra_nights };
            let best = &mut by_place[place as usize];
            if best.is_none_or(|known| choice.is_better_than(&known)) {
                *best = Some(choice);
            }
        }
        Ok(by_place)
    }
}

/// Returns the costs of one traveller's `choices`, which are indexed by place.
fn costs_of_choices(choices: &[Option<Choice>]) -> Result<TravellerCosts, Error> {
    let costs = (0..).zip(choices).filter_map(|(place, choice)| {
        let cost = choice.as_ref()?.cost;
        Some(PlaceCost { place, cost })
    });
    Ok(TravellerCosts { places: memory::collect(costs)?, method: None })
}
