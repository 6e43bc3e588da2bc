//! Checks a ranking against every place's proved costs.

use std::collections::HashSet;

use super::Flaw;
use crate::{Error, Meeting, Objective, Problem, memory};

pub(crate) struct Totals<'a> {
    problem: &'a Problem,
    /// In order. No other country can be reached.
    countries: &'a [u32],
    /// The meeting at each, for the travellers counted so far.
    meetings: Vec<Option<Meeting>>,
    is_counted: Vec<bool>,
}

impl<'a> Totals<'a> {
    pub(crate) fn new(problem: &'a Problem, countries: &'a [u32]) -> Result<Self, Error> {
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
    pub(crate) fn add(
        &mut self,
        traveller: usize,
        trips: &[Option<u64>],
        claimed: &[Meeting],
    ) -> Result<Vec<Option<u64>>, Error> {
        self.count(traveller, 1, trips);
        memory::collect(claimed.iter().map(|meeting| trips[self.row(meeting)?]))
    }

    /// Counts `traveller`, once, as so many `people` who each pay `costs` to meet at each country.
    pub(crate) fn count(&mut self, traveller: usize, people: u64, costs: &[Option<u64>]) {
        if !std::mem::replace(&mut self.is_counted[traveller], true) {
            for (meeting, &cost) in self.meetings.iter_mut().zip(costs) {
                *meeting = meeting.zip(cost).map(|(Meeting { place, total, max }, cost)| Meeting {
                    place,
                    total: total + people * cost,
                    max: max.max(cost),
                });
            }
        }
    }

    fn row(&self, meeting: &Meeting) -> Option<usize> {
        self.countries.binary_search(&meeting.place).ok()
    }

    pub(crate) fn check(mut self, top: usize, claimed: &[Meeting]) -> Result<(), Flaw> {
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
