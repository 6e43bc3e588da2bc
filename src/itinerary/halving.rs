//! Long routes under a limit on stopovers, from the fast solver's rounds.
//!
//! Rounds give costs, and keep nothing of the way. But half of a route's flights from its start, and
//! the other half back from its end, meet where the two costs add up to the whole. Each half is then
//! found in the same way, until it is short. A half has fewer flights and shares the free ones, so
//! all that takes about as long as the first rounds did, and no more memory.

use super::trail::{Quest, Step, Trail};
use crate::fast::Rounds;
use crate::{Error, memory};

impl<'a> Quest<'a> {
    /// A trail of only the ends: what each costs, and in how few flights.
    pub(super) fn ends_only(&self) -> Result<Trail, Error> {
        let Quest { targets, layers, .. } = *self;
        let mut ends: Vec<Option<Step>> = memory::filled(targets.len() * layers, None)?;
        let mut costs: Vec<u64> = vec![0; layers];
        let mut rounds = self.rounds(self.graph.ceiling_for(self.most_flights))?;
        for flights in 0..=self.most_flights {
            for (&node, ends) in targets.iter().zip(ends.chunks_exact_mut(layers)) {
                if !rounds.has_changed(node) {
                    continue;
                }
                rounds.copy(node, &mut costs);
                for ((used, end), &cost) in (0..).zip(ends).zip(&costs) {
                    if cost < end.map_or(u64::MAX, |end| end.cost) {
                        *end = Some(Step { node, flights, used, cost, ..Step::default() });
                    }
                }
            }
            if rounds.is_done() {
                break;
            }
            rounds.advance_by(u32::from(flights < self.most_flights))?;
        }
        Ok(Trail { steps: Vec::new(), ends })
    }

    /// The step half way along a route to `end`, which has no more flights than its cost needs.
    pub(super) fn middle(&self, end: Step) -> Result<Step, Error> {
        let (layers, flights) = (end.used as usize + 1, end.flights / 2);
        let forwards = Quest { layers, ..*self };
        let backwards =
            Quest { direction: self.direction.reversed(), homes: &[end.node], ..forwards };
        let mut halves = [forwards.rounds(end.cost + 1)?, backwards.rounds(end.cost + 1)?];
        halves[0].advance_by(flights)?;
        halves[1].advance_by(end.flights - flights)?;

        let (mut before, mut after) = (vec![0; layers], vec![0; layers]);
        let middle = halves[1].reached().iter().find_map(|&node| {
            halves[0].copy(node, &mut before);
            halves[1].copy(node, &mut after);
            let mut splits = before.iter().zip(after.iter().rev());
            let used = splits.position(|(first, rest)| first.saturating_add(*rest) == end.cost)?;
            Some(Step { node, flights, used: used as u32, cost: before[used], ..Step::default() })
        });
        halves.into_iter().for_each(Rounds::recycle);
        Ok(middle.expect("the route that gave this end is still there"))
    }

    fn rounds(&self, ceiling: u64) -> Result<Rounds<'a>, Error> {
        Rounds::new((self.graph, self.direction), self.homes, self.layers, ceiling, self.options)
    }
}
