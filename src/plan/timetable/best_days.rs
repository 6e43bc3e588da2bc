//! Keeps the best day of arrival for each place. The days may be added in any order.

use super::DatedMeeting;
use super::nights::{Choice, RankedDay};
use super::window::Window;
use crate::plan::totals::Score;
use crate::{Error, Objective, memory};

/// The best day so far at each place. The travellers' [choices](Choice) are kept only for that day,
/// so the memory does not grow with the number of days that are tried.
pub(super) struct BestDays {
    objective: Objective,
    by_place: Vec<Option<BestDay>>,
}

/// The meeting at one place, on the best day for that place.
#[derive(Clone)]
pub(super) struct BestDay {
    pub(super) dated: DatedMeeting,
    /// Each traveller's choice of days. The list is empty if the travellers have no days to choose.
    pub(super) choices: Vec<Choice>,
}

impl BestDays {
    pub(super) fn new(objective: Objective, places: u32) -> Result<Self, Error> {
        Ok(BestDays { objective, by_place: memory::filled(places as usize, None)? })
    }

    /// Records each meeting of `day`, which was solved for `window`, if that meeting is the best so
    /// far at its place.
    pub(super) fn add(&mut self, window: &Window, day: &RankedDay) -> Result<(), Error> {
        let arrive = window.arrival_date();
        let leave = window.leaving_date();
        for &meeting in &day.meetings {
            let dated = DatedMeeting { meeting, arrive, leave };
            if !self.is_best_so_far(&dated) {
                continue;
            }
            let place = meeting.place as usize;
            let choices = day.choices.iter().filter_map(|by_place| by_place[place]);
            self.by_place[place] = Some(BestDay { dated, choices: memory::collect(choices)? });
        }
        Ok(())
    }

    /// Returns whether `dated` is cheaper than the best day so far at its place, or as cheap and
    /// earlier.
    fn is_best_so_far(&self, dated: &DatedMeeting) -> bool {
        let Some(best) = &self.by_place[dated.meeting.place as usize] else { return true };
        let score = Score::of(&dated.meeting, self.objective);
        let best_score = Score::of(&best.dated.meeting, self.objective);
        (score, dated.arrive) < (best_score, best.dated.arrive)
    }

    /// Returns the best `top` places, best first.
    pub(super) fn ranked(self, top: usize) -> Result<Vec<BestDay>, Error> {
        let mut best: Vec<BestDay> = memory::collect(self.by_place.into_iter().flatten())?;
        best.sort_unstable_by_key(|BestDay { dated, .. }| {
            (Score::of(&dated.meeting, self.objective), dated.meeting.place)
        });
        best.truncate(top);
        Ok(best)
    }
}
