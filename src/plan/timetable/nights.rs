//! Pays for the nights of those who land early or leave late.
//!
//! The solvers give a traveller's fares for each [pair](super::day_pairs) of a day of landing and a
//! day of leaving. A pair has a known number of extra nights, and the traveller's cost is the least
//! over all.

use super::day_pairs::{DayPairs, Host};
use super::window::{ExtraDays, Window};
use super::{Stay, Timetable};
use crate::plan::merged_group::MergedGroup;
use crate::plan::totals::{self, PlaceCost, RankedMeetings, TravellerCosts};
use crate::verify::{Failure, Method};
use crate::{Answer, Approach, Error, Meeting, memory, parallel};

/// One person's best days for one place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    /// The cost of their fares and their extra nights.
    pub(super) cost: u64,
    pub(super) extra_days: ExtraDays,
    /// The number of extra nights that they pay for. Someone who lives there pays for none.
    pub(super) extra_nights: u16,
}

impl Choice {
    /// Of equally cheap choices, the better has fewer extra days, and then the later landing.
    fn is_better_than(&self, other: &Choice) -> bool {
        let order = |choice: &Choice| {
            let ExtraDays { early, late } = choice.extra_days;
            (choice.cost, early + late, early)
        };
        order(self) < order(other)
    }
}

/// One day of arrival, solved.
pub(super) struct RankedDay {
    pub(super) meetings: Vec<Meeting>,
    pub(super) method: Option<Method>,
    /// By traveller and place. Empty if nobody has a choice of days.
    pub(super) choices: Vec<Vec<Option<Choice>>>,
}

impl Timetable {
    /// Returns the most extra days that anyone could choose, or `None` if the choice makes no
    /// difference.
    fn max_extra_days(&self, dates: &Stay) -> Result<Option<ExtraDays>, Error> {
        if dates.extra_night_costs.is_empty() {
            return Ok(None);
        }
        // Over the date line, a flight lands on an earlier day than it leaves.
        let days_gained = self.max_days_gained;
        let what = || "number of days that a flight lands before it leaves".into();
        Error::check_range(what, days_gained as u64, 0, 7)?;
        let late = dates.travel_days() as u16 - 1;
        let early = late + days_gained as u16;
        Ok((early > 0).then_some(ExtraDays { early, late }))
    }

    /// Returns every meeting on the day of `window`.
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
        let pairs = self.expand_day_pairs(&merged.group, &window.allowing(max_extra_days))?;
        let travellers = merged.traveller_count();
        let network = pairs.problem.network();
        let size = network.flights().len() + network.waits().len();
        let (threads, each) = approach.side_by_side(travellers, size, pairs.problem.travellers());
        let solve = |traveller: usize| -> Result<_, Failure> {
            let alone =
                Answer::new(pairs.problem.with_only_travellers(&[traveller]), usize::MAX, &each)?;
            let best = self.best_choices(&pairs, alone.meetings(), dates, merged, traveller)?;
            Ok((best, alone.method()))
        };
        let mut choices: Vec<Vec<Option<Choice>>> = memory::with_room(travellers)?;
        let mut method: Option<Method> = None;
        for solved in parallel::map(threads, 0..travellers, solve) {
            let (best, proved_by) = solved?;
            choices.push(best);
            method = proved_by;
        }
        // The costs are already known, so one thread is enough to add them up.
        let threads = 1;
        let costs_of = |traveller: usize| Ok(costs_of_choices(&choices[traveller])?);
        let ranked = totals::add_up(merged, usize::MAX, threads, approach, costs_of)?;
        Ok(RankedDay { meetings: ranked.meetings, method, choices })
    }

    /// Returns the best choice at each place for `traveller`, who can get to the hosts in `fares`.
    fn best_choices(
        &self,
        pairs: &DayPairs,
        fares: &[Meeting],
        dates: &Stay,
        merged: &MergedGroup,
        traveller: usize,
    ) -> Result<Vec<Option<Choice>>, Error> {
        let mut best: Vec<Option<Choice>> = memory::filled(self.places as usize, None)?;
        for meeting in fares {
            let Host { place, extra_days } = pairs.hosts[&meeting.place];
            let is_resident = merged.lives_at(traveller, place);
            let extra_nights = if is_resident { 0 } else { extra_days.early + extra_days.late };
            let hotel_cost = dates.extra_night_cost(place).checked_mul(extra_nights.into());
            let cost = hotel_cost.and_then(|hotel_cost| hotel_cost.checked_add(meeting.total));
            let choice = Choice {
                cost: cost.ok_or_else(|| merged.total_too_large())?,
                extra_days,
                extra_nights,
            };
            let best = &mut best[place as usize];
            if best.is_none_or(|known| choice.is_better_than(&known)) {
                *best = Some(choice);
            }
        }
        Ok(best)
    }
}

/// Returns the costs of one traveller's `choices`, which are indexed by place.
fn costs_of_choices(choices: &[Option<Choice>]) -> Result<TravellerCosts, Error> {
    let by_place = (0..).zip(choices);
    let costs = by_place
        .filter_map(|(place, choice)| Some(PlaceCost { place, cost: choice.as_ref()?.cost }));
    Ok(TravellerCosts { places: memory::collect(costs)?, method: None })
}
