//! The search for routes with the fewest flights, in bounded memory.
//!
//! It keeps every route that is cheaper than all those with no more flights and no more free ones.
//! Under a limit on stopovers, each round may add as many as there are labels. When that is too
//! many it gives way to [`halving`](super::halving).

use std::mem;

use super::ceilings::{Ceilings, State};
use crate::Error;
use crate::fast::{Direction, Graph, Options};
use crate::memory::{self, Grow};

/// The end of a route from a home.
#[derive(Clone, Copy, Default)]
pub(super) struct Step {
    pub(super) node: u32,
    /// The fare of the last flight.
    pub(super) fare: u32,
    /// Where the last step before it that was kept is. A home has none.
    pub(super) previous: Option<Kept>,
    pub(super) flights: u32,
    /// How many flights were free.
    pub(super) used: u32,
    pub(super) cost: u64,
}

impl Step {
    fn state(&self) -> State {
        State { node: self.node, free_flights: self.used }
    }
}

/// The place of a step in a list. It is never zero inside, so that an `Option` takes no room.
#[derive(Clone, Copy)]
pub(super) struct Kept(std::num::NonZero<u32>);

impl Kept {
    /// Adds `step` to `steps`, of which the limit on labels allows fewer than 2^32.
    pub(super) fn push(steps: &mut Vec<Step>, step: Step) -> Result<Option<Self>, Error> {
        steps.try_push(step)?;
        Ok(std::num::NonZero::new(steps.len() as u32).map(Kept))
    }

    pub(super) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// What to search for.
#[derive(Clone, Copy)]
pub(super) struct Quest<'a> {
    pub(super) options: &'a Options,
    pub(super) graph: &'a Graph,
    pub(super) direction: Direction,
    pub(super) homes: &'a [u32],
    pub(super) layers: usize,
    pub(super) most_flights: u32,
    /// The nodes to which routes are wanted, in order.
    pub(super) targets: &'a [u32],
}

pub(super) struct Trail {
    /// Empty if only the ends are known.
    pub(super) steps: Vec<Step>,
    /// For each target and each number of free flights, the cheapest route, if that number helps.
    pub(super) ends: Vec<Option<Step>>,
}

impl Quest<'_> {
    /// Finds only the routes that `ceilings` admit.
    pub(super) fn within(&self, ceilings: Ceilings) -> Result<Trail, Error> {
        Ok(Walk::new(self, ceilings)?.run(usize::MAX)?.0)
    }

    /// Finds routes at any cost, unless that takes too many steps. One flight never does.
    pub(super) fn unconfined(&self) -> Result<Option<Trail>, Error> {
        let states = self.graph.nodes() * self.layers;
        let most_steps = match self.most_flights {
            0 | 1 => usize::MAX,
            _ => self.options.least_trail_steps + states / 2,
        };
        let walk = Walk::new(self, Ceilings::unlimited(self.graph.nodes(), self.layers)?)?;
        let (trail, is_finished) = walk.run(most_steps)?;
        Ok(is_finished.then_some(trail))
    }
}

struct Walk<'a> {
    quest: &'a Quest<'a>,
    ceilings: Ceilings,
    /// The steps of the round being found.
    next: Vec<Step>,
    /// For each row of the ceilings, where in `next` the latest free flight to its node is.
    latest_free: Vec<u32>,
    /// For each row of the ceilings, whether its node is a target.
    is_target: Vec<bool>,
    trail: Trail,
}

impl<'a> Walk<'a> {
    fn new(quest: &'a Quest<'a>, ceilings: Ceilings) -> Result<Self, Error> {
        let ends = memory::filled(quest.targets.len() * quest.layers, None)?;
        let trail = Trail { steps: Vec::new(), ends };
        let latest_free = memory::filled(ceilings.row_count(), 0)?;
        let mut is_target = memory::filled(ceilings.row_count(), false)?;
        for &target in quest.targets {
            is_target[ceilings.row(target)] = true;
        }
        Ok(Walk { quest, ceilings, next: Vec::new(), latest_free, is_target, trail })
    }

    /// The trail, and whether it was finished in `most_steps`.
    fn run(mut self, most_steps: usize) -> Result<(Trail, bool), Error> {
        for &node in self.quest.homes {
            self.offer(Step { node, ..Step::default() })?;
        }
        let mut frontier: Vec<Step> = Vec::new();
        for flights in 0..=self.quest.most_flights {
            self.close_round()?;
            if self.trail.steps.len() > most_steps {
                return Ok((self.trail, false));
            }
            mem::swap(&mut frontier, &mut self.next);
            if frontier.is_empty() || flights == self.quest.most_flights {
                break;
            }
            let mut tidy_at = frontier.len() + self.quest.options.least_trail_steps;
            for step in frontier.drain(..) {
                self.fly(step)?;
                if self.next.len() > tidy_at {
                    self.drop_beaten();
                    tidy_at = tidy_at.max(self.next.len() * 3 / 2);
                }
            }
        }
        Ok((self.trail, true))
    }

    /// Adds the steps that waits lead to, and notes the ends. Afterwards each of `next` has, as its
    /// `previous`, the one that its successors should have.
    fn close_round(&mut self) -> Result<(), Error> {
        self.drop_beaten();
        let Quest { graph, direction, targets, layers, .. } = *self.quest;
        let mut index = 0;
        while let Some(&step) = self.next.get(index) {
            index += 1;
            if !self.is_unbeaten(&step) {
                continue;
            }
            if self.is_target[self.ceilings.row(step.node)] {
                // A later step is there only for being cheaper.
                let target = targets.partition_point(|&target| target < step.node);
                self.trail.ends[target * layers + step.used as usize] = Some(step);
            }
            self.next[index - 1].previous = Kept::push(&mut self.trail.steps, step)?;
            for wait in graph.waits(direction).into_iter().flat_map(|all| all.edges(step.node)) {
                self.offer(Step { node: wait.to, ..self.next[index - 1] })?;
            }
        }
        self.drop_beaten();
        Ok(())
    }

    fn fly(&mut self, from: Step) -> Result<(), Error> {
        let first = self.next.len();
        for edge in self.quest.graph.edges(self.quest.direction).edges(from.node) {
            let row = self.ceilings.row(edge.to);
            if row == 0 {
                continue;
            }
            let landed = Step { node: edge.to, fare: edge.fare, flights: from.flights + 1, ..from };
            self.offer(Step { cost: from.cost + u64::from(edge.fare), ..landed })?;
            let free = Step { used: from.used + 1, ..landed };
            if free.used as usize == self.quest.layers {
                continue;
            }
            if self.offer(free)? {
                self.latest_free[row] = self.next.len() as u32 - 1;
            } else if self.is_unbeaten(&free) {
                // Repeated flights are all as good when free, but the cheapest is the one to show.
                let twin = self.latest_free[row] as usize;
                let is_twin = |step: &&mut Step| {
                    twin >= first && (step.node, step.used) == (edge.to, free.used)
                };
                if let Some(twin) = self.next.get_mut(twin).filter(is_twin) {
                    twin.fare = twin.fare.min(edge.fare);
                }
            }
        }
        Ok(())
    }

    /// Takes `step` if it is the cheapest yet, and says whether it was.
    #[inline(always)]
    fn offer(&mut self, step: Step) -> Result<bool, Error> {
        if !self.ceilings.lower(step.state(), step.cost) {
            return Ok(false);
        }
        self.next.try_push(step).map(|()| true)
    }

    #[inline(always)]
    fn is_unbeaten(&self, step: &Step) -> bool {
        step.cost == self.ceilings.get(step.state())
    }

    fn drop_beaten(&mut self) {
        let mut next = mem::take(&mut self.next);
        next.retain(|step| self.is_unbeaten(step));
        self.next = next;
    }
}
