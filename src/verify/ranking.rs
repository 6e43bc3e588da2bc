//! Checks a ranking against every place's proved costs.

use std::collections::HashSet;

use super::Flaw;
use crate::{Error, Meeting, Objective, Problem, memory};

pub(super) struct Totals<'a> {
    problem: &'a Problem,
    /// In order. No other country can be reached.
    countries: &'a [u32],
    /// The meeting at each, for the travellers counted so far.
    meetings: Vec<Option<Meeting>>,
    is_counted: Vec<bool>,
}

impl<'a> Totals<'a> {
    pub(super) fn new(problem: &'a Problem, countries: &'a [u32]) -> Result<Self, Error> {
        let homes: HashSet<u32> = problem.all_homes().collect();
        let meeting = |place: &u32| {
            let is_closed = problem.excluded().contains(place)
                || problem.only().is_some_and(|only| !only.contains(place))
                || (!problem.homes_allowed() && homes.contains(place));
            (!is_closed).then_some(Meeting { place: *place, total: 0, max: 0 })
        };
        let meetings = memory::collect(countries.iter().map(meeting))?;
        Ok(Totals {
            problem,
            countries,
            meetings,
            is_counted: vec![false; problem.travellers().len()],
        })
    }

    /// Counts `traveller`, once, with their `trips` to each country. Returns those to `claimed`.
    pub(super) fn add(
        &mut self,
        traveller: usize,
        trips: &[Option<u64>],
        claimed: &[Meeting],
    ) -> Result<Vec<Option<u64>>, Error> {
        if !std::mem::replace(&mut self.is_counted[traveller], true) {
            for (meeting, &trip) in self.meetings.iter_mut().zip(trips) {
                *meeting = meeting.zip(trip).map(|(Meeting { place, total, max }, trip)| Meeting {
                    place,
                    total: total + trip,
                    max: max.max(trip),
                });
            }
        }
        memory::collect(claimed.iter().map(|meeting| trips[self.row(meeting)?]))
    }

    fn row(&self, meeting: &Meeting) -> Option<usize> {
        self.countries.binary_search(&meeting.place).ok()
    }

    pub(super) fn check(mut self, top: usize, claimed: &[Meeting]) -> Result<(), Flaw> {
        let is_fair = self.problem.objective() == Objective::Max;
        let key = |m: &Meeting| (if is_fair { m.max } else { 0 }, m.total, m.place);
        for (rank, meeting) in claimed.iter().enumerate() {
            if rank >= top
                || claimed[..rank].last().is_some_and(|before| key(before) >= key(meeting))
            {
                return Err(Flaw::Order { rank });
            }
            let proved = self.row(meeting).and_then(|row| self.meetings[row].take());
            if proved != Some(*meeting) {
                return Err(Flaw::Meeting { rank, claimed: *meeting, proved });
            }
        }
        let belongs = |other: &Meeting| {
            claimed.len() < top || claimed.last().is_some_and(|last| key(other) < key(last))
        };
        let best_left = self.meetings.into_iter().flatten().min_by_key(key);
        best_left.filter(belongs).map_or(Ok(()), |missing| Err(Flaw::Missing(missing)))
    }
}
