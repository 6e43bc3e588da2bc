//! Makes a plan: solves each day of arrival, and ranks the places by their best days.
//!
//! When extra nights have costs, each traveller may be able to choose the days on which to land at
//! a place and to leave it. A *choice* holds those days and their cost.

use std::sync::{Arc, Mutex, PoisonError};

use super::best_days::{BestDay, BestDays};
use super::nights::{Choice, RankedDay};
use super::plan::Plan;
use super::proof::DatedRanking;
use super::window::Window;
use super::{Stay, Timetable};
use crate::plan::group::Group;
use crate::plan::merged_group::MergedGroup;
use crate::verify::Failure;
use crate::{Approach, Problem, memory, parallel};

/// The result of solving every day of arrival.
struct AllDays {
    /// The result for each day of arrival, in order. A day's meetings are sorted by place, and its
    /// `choices` have been emptied to save memory.
    days: Vec<RankedDay>,
    best_days: BestDays,
}

impl Timetable {
    /// Returns the best `top` places for `group` to meet on the meeting `dates`, each on its best
    /// day.
    ///
    /// The flights of `group` are ignored, and its number of places must be the timetable's. If the
    /// flights are in a file, start with a [`Request`](crate::plan::Request), which also counts
    /// people and hotels.
    ///
    /// # Errors
    ///
    /// Fails as [`Answer::new`](crate::Answer::new) and [`Stay::days`] do. Also returns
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
        let windows = dates.windows(self.timing)?;
        let AllDays { days, best_days } = self.rank_all_days(&windows, dates, &merged, approach)?;
        // There is at least one day, and every day is proved by the same method.
        let method = days[0].method;

        let best: Vec<BestDay> = best_days.ranked(top)?;
        let meetings = memory::collect(best.iter().map(|day| day.dated))?;
        let choices: Vec<Vec<Choice>> = memory::collect(best.into_iter().map(|day| day.choices))?;
        let ranking = DatedRanking {
            timetable: self,
            group: merged.group.clone(),
            dates: dates.clone(),
            days: days.into_iter().map(|day| day.meetings).collect(),
            meetings,
        };
        if method.is_some() {
            ranking.check_ranking(top)?;
        }
        Ok(Plan::new(ranking, merged, *approach, windows, choices, method))
    }

    /// Solves the day of each of `windows`, on several threads if `approach` allows that.
    fn rank_all_days(
        &self,
        windows: &[Window],
        dates: &Stay,
        merged: &MergedGroup,
        approach: &Approach,
    ) -> Result<AllDays, Failure> {
        let group = &merged.group;
        let (threads, job_approach) =
            approach.split_threads(windows.len(), self.flights.len(), group.travellers());
        let best_days = Mutex::new(BestDays::new(group.objective, self.places)?);
        let results = parallel::map(threads, windows, |window| {
            let mut day = self.rank_day(window, dates, merged, &job_approach)?;
            best_days.lock().unwrap_or_else(PoisonError::into_inner).add(window, &day)?;
            // `best_days` has copied the choices that matter, so the others can be freed now.
            day.choices = Vec::new();
            day.meetings.sort_unstable_by_key(|meeting| meeting.place);
            Ok(day)
        });
        let days: Vec<RankedDay> = results.into_iter().collect::<Result<_, Failure>>()?;
        let best_days = best_days.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(AllDays { days, best_days })
    }
}
