//! Chooses the oracle, which is the solver that is taken to be right, and caches its answers.

use std::cell::OnceCell;

use super::fault::Fault;
use super::panics;
use crate::{Error, Meeting, Problem, Solver};

/// The reference solver is used if its worst case is at most this many relaxations in one search.
const MAX_REFERENCE_RELAXATIONS: u64 = 1 << 24;

/// The right answers to one problem. Each is computed when it is first asked for.
pub(super) struct Oracle<'a> {
    /// The reference solver, or the Dijkstra solver if the problem is too large for it.
    pub(super) solver: Solver,
    problem: &'a Problem,
    /// Every meeting, in the order of the countries.
    meetings: OnceCell<Result<Vec<Meeting>, Fault>>,
    /// Every meeting, best first.
    ranking: OnceCell<Result<Vec<Meeting>, Fault>>,
}

impl<'a> Oracle<'a> {
    /// Chooses the oracle for `problem`, without solving anything yet.
    pub(super) fn new(problem: &'a Problem) -> Self {
        let is_small = worst_case_relaxations(problem) <= MAX_REFERENCE_RELAXATIONS;
        let solver = if is_small { Solver::Reference } else { Solver::Dijkstra };
        Oracle { solver, problem, meetings: OnceCell::new(), ranking: OnceCell::new() }
    }

    /// Returns the meeting at every country that can host one, in the order of the countries.
    pub(super) fn meetings(&self) -> Result<&[Meeting], Fault> {
        let find_meetings = || self.run(|| self.solver.meetings(self.problem));
        let cached = self.meetings.get_or_init(find_meetings);
        cached.as_deref().map_err(Fault::clone)
    }

    /// Returns the best `top` meetings, best first.
    pub(super) fn best(&self, top: usize) -> Result<&[Meeting], Fault> {
        let rank_all = || self.run(|| self.solver.rank(self.problem, usize::MAX));
        let cached = self.ranking.get_or_init(rank_all);
        let ranking = cached.as_deref().map_err(Fault::clone)?;
        Ok(&ranking[..top.min(ranking.len())])
    }

    /// Returns the best meeting, or `None` if there is no meeting.
    pub(super) fn winner(&self) -> Result<Option<Meeting>, Fault> {
        Ok(self.best(1)?.first().copied())
    }

    /// Calls the oracle's solver, and turns its error or its panic into [`Fault::OracleFailed`].
    fn run(&self, solve: impl Fn() -> Result<Vec<Meeting>, Error>) -> Result<Vec<Meeting>, Fault> {
        let message = match panics::catch(solve) {
            Ok(Ok(meetings)) => return Ok(meetings),
            Ok(Err(error)) => error.to_string(),
            Err(panic_message) => panic_message,
        };
        Err(Fault::OracleFailed { oracle: self.solver, message })
    }
}

/// Returns about how many relaxations one Bellman-Ford search of `problem` takes at worst.
fn worst_case_relaxations(problem: &Problem) -> u64 {
    let network = problem.network();
    let edges = (network.flights().len() + network.waits().len()) as u64;
    // Each pass extends routes by an edge, and a cheapest route repeats no edge and no country.
    let passes = edges.min(network.countries().into());
    let free_flights = problem.travellers().iter().map(|traveller| traveller.free_flights);
    let layers = u64::from(free_flights.max().unwrap_or(0)) + 1;
    (passes * edges).saturating_mul(layers)
}
