//! Chooses the solver that is taken to be right, and asks it each question once.

use std::cell::OnceCell;

use super::fault::Fault;
use super::panics;
use crate::{Error, Meeting, Problem, Solver};

/// The reference is used if its worst case is at most this many relaxations in one search.
const MOST_REFERENCE_WORK: u64 = 1 << 24;

/// The right answers to one problem.
pub(super) struct Oracle<'a> {
    /// The reference, or Dijkstra if the problem is too large for the reference.
    pub(super) solver: Solver,
    problem: &'a Problem,
    meetings: OnceCell<Result<Vec<Meeting>, Fault>>,
    ranking: OnceCell<Result<Vec<Meeting>, Fault>>,
}

impl<'a> Oracle<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let network = problem.network();
        let edges = (network.flights().len() + network.waits().len()) as u64;
        let passes = edges.min(network.countries().into());
        let tickets = problem.travellers().iter().map(|traveller| traveller.free_flights);
        let layers = u64::from(tickets.max().unwrap_or(0)) + 1;
        let is_small = (passes * edges).saturating_mul(layers) <= MOST_REFERENCE_WORK;
        let solver = if is_small { Solver::Reference } else { Solver::Dijkstra };
        Oracle { solver, problem, meetings: OnceCell::new(), ranking: OnceCell::new() }
    }

    /// Returns the meeting at every country that can host one, by country.
    pub(super) fn meetings(&self) -> Result<&[Meeting], Fault> {
        let meetings =
            self.meetings.get_or_init(|| self.ask(|| self.solver.meetings(self.problem)));
        meetings.as_deref().map_err(Fault::clone)
    }

    /// Returns the best `top` meetings, best first.
    pub(super) fn best(&self, top: usize) -> Result<&[Meeting], Fault> {
        let rank_all = || self.ask(|| self.solver.rank(self.problem, usize::MAX));
        let ranking = self.ranking.get_or_init(rank_all).as_deref().map_err(Fault::clone)?;
        Ok(&ranking[..top.min(ranking.len())])
    }

    pub(super) fn winner(&self) -> Result<Option<Meeting>, Fault> {
        Ok(self.best(1)?.first().copied())
    }

    fn ask(&self, job: impl Fn() -> Result<Vec<Meeting>, Error>) -> Result<Vec<Meeting>, Fault> {
        let message = match panics::catch(job) {
            Ok(Ok(meetings)) => return Ok(meetings),
            Ok(Err(error)) => error.to_string(),
            Err(panic) => panic,
        };
        Err(Fault::OracleFailed { oracle: self.solver, message })
    }
}
