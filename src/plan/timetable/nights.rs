//! Pays for the nights of those who land early or leave late.
//!
//! Each choice of the earliest day of landing and the last day of leaving is an ordinary problem, with
//! a known number of extra nights. A traveller's cost is the least over those choices.

use super::clock::{DAY, Day};
use super::stay::Window;
use super::{Stay, Timetable};
use crate::plan::costs;
use crate::plan::party::MergedGroup;
use crate::verify::{Failure, Method};
use crate::{Answer, Approach, Error, Meeting, memory, parallel};

/// One person's best choice for one place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    /// Their fares and their extra nights.
    pub(super) cost: u64,
    /// Which of the [`Timetable::choices`] it is.
    pub(super) index: u16,
    pub(super) extra_nights: u16,
}

/// One day of arrival, solved.
pub(super) struct RankedDay {
    pub(super) meetings: Vec<Meeting>,
    pub(super) method: Option<Method>,
    /// By traveller and place. Empty if there is only one choice.
    pub(super) choices: Vec<Vec<Option<Choice>>>,
}

impl Timetable {
    /// `window` for each choice of days, those with the fewest extra nights first.
    pub(super) fn choices(&self, window: &Window, stay: &Stay) -> Result<Vec<Window>, Error> {
        if stay.extra_night_costs.is_empty() {
            return Ok(vec![*window]);
        }
        // Over the date line, a flight lands on an earlier day than it leaves.
        let (days, earlier) = (stay.travel_days() as Day, self.most_days[0]);
        Error::check_range(
            || "number of days that a flight lands before it leaves".into(),
            earlier as u64,
            0,
            7,
        )?;
        let [[_, arrive], [leave, _]] = window.days;
        let choice = |early: Day, late: Day| Window {
            bounds: [(arrive - early) * DAY, (leave + late + 1) * DAY],
            extra_nights: (early + late) as u32,
            ..*window
        };
        let all =
            (0..days + earlier).flat_map(|early| (0..days).map(move |late| choice(early, late)));
        let mut all: Vec<Window> = all.collect();
        all.sort_by_key(|it| it.extra_nights);
        Ok(all)
    }

    /// Every meeting on the day of `window`.
    pub(super) fn rank_day(
        &self,
        (window, stay): (&Window, &Stay),
        merged: &MergedGroup,
        approach: &Approach,
    ) -> Result<RankedDay, Failure> {
        let (windows, count) = (self.choices(window, stay)?, merged.people.len());
        if let [only] = &windows[..] {
            let (meetings, method) = costs::rank(
                self.expand(&merged.group, only)?.problem,
                merged,
                usize::MAX,
                approach,
            )?;
            return Ok(RankedDay { meetings, method, choices: Vec::new() });
        }
        let choices = (0..count).map(|_| memory::filled(self.places as usize, None::<Choice>));
        let (mut choices, mut method) = (choices.collect::<Result<Vec<_>, Error>>()?, None);
        for (index, window) in (0..).zip(&windows) {
            let problem = self.expand(&merged.group, window)?.problem;
            let (threads, each) =
                approach.side_by_side(count, problem.network().flights().len(), &problem);
            let methods =
                parallel::map(threads, choices.iter_mut().enumerate(), |(traveller, best)| {
                    let alone = Answer::new(problem.of_some(&[traveller]), usize::MAX, &each)?;
                    for &Meeting { place, total: fares, .. } in alone.meetings() {
                        let nights =
                            if merged.lives_at(traveller, place) { 0 } else { window.extra_nights };
                        let cost = stay
                            .extra_night_cost(place)
                            .checked_mul(nights.into())
                            .and_then(|it| it.checked_add(fares));
                        let (cost, best) =
                            (cost.ok_or_else(|| merged.too_dear())?, &mut best[place as usize]);
                        if best.is_none_or(|best| cost < best.cost) {
                            *best = Some(Choice { cost, index, extra_nights: nights as u16 });
                        }
                    }
                    Ok::<_, Failure>(alone.method())
                });
            method = methods.into_iter().try_fold(None, |_, method| method)?;
        }
        let (meetings, _) = costs::add_up(merged, (usize::MAX, 1, approach), |traveller| {
            let costs = (0..)
                .zip(&choices[traveller])
                .filter_map(|(place, it)| Some((place, it.as_ref()?.cost)));
            Ok((memory::collect(costs)?, None))
        })?;
        Ok(RankedDay { meetings, method, choices })
    }
}
