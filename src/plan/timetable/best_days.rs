//! Keeps the best day of arrival at each place, as the days are solved in any order.

use super::DatedMeeting;
use super::nights::{Choice, RankedDay};
use super::window::Window;
use crate::plan::totals::Score;
use crate::{Error, Objective, memory};

/// The best day so far at each place. Only that day's choices are kept, however many days are
/// tried.
pub(super) struct BestDays {
    objective: Objective,
    by_place: Vec<Option<BestDay>>,
}

#[derive(Clone)]
pub(super) struct BestDay {
    pub(super) dated: DatedMeeting,
    /// Each traveller's choice, or nothing if nobody has one.
    pub(super) choices: Vec<Choice>,
}

impl BestDays {
    pub(super) fn new(objective: Objective, places: u32) -> Result<Self, Error> {
        Ok(BestDays { objective, by_place: memory::filled(places as usize, None)? })
    }

    /// Takes each meeting of `day` that is cheaper than the best so far, or as cheap and earlier.
    pub(super) fn add(&mut self, window: &Window, day: &RankedDay) -> Result<(), Error> {
        let objective = self.objective;
        let order = |dated: &DatedMeeting| (Score::of(&dated.meeting, objective), dated.arrive);
        let arrive = window.arrival_date();
        let leave = window.leaving_date();
        for &meeting in &day.meetings {
            let dated = DatedMeeting { meeting, arrive, leave };
            let place = meeting.place as usize;
            let known = self.by_place[place].as_ref();
            if known.is_none_or(|known| order(&dated) < order(&known.dated)) {
                let choices = day.choices.iter().filter_map(|by_place| by_place[place]);
                self.by_place[place] = Some(BestDay { dated, choices: memory::collect(choices)? });
            }
        }
        Ok(())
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
