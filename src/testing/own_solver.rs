//! Checks a solver from outside kticket.

use std::fmt;

use super::fault::{ContestAnswer, Fault, contest_answer};
use super::minimise::{Counterexample, minimise};
use super::oracle::Oracle;
use super::report::{Report, Subject};
use super::{contest_instances, panics};
use crate::Problem;
use crate::format::contest::Instance;

/// Checks `solver` on each of the [`contest_instances`].
///
/// The right answers are the reference's, or Dijkstra's for the few instances that are too large for
/// it. For a solver that is too slow for those, filter the instances and call [`assert_agrees_on`].
///
/// # Panics
///
/// If `solver` is wrong or panics. The message has a shrunk instance, which is also saved in
/// `target/failures`.
#[track_caller]
pub fn assert_agrees(solver: impl FnMut(&Instance) -> ContestAnswer) {
    if let Err(failure) = check_agrees(solver) {
        failure.report.fail();
    }
}

/// Checks `solver` on one instance.
///
/// # Panics
///
/// As [`assert_agrees`] does.
#[track_caller]
pub fn assert_agrees_on(instance: &Instance, solver: impl FnMut(&Instance) -> ContestAnswer) {
    if let Err(failure) = check_agrees_on(instance, solver) {
        failure.report.fail();
    }
}

/// Checks `solver` as [`assert_agrees`] does, but returns the first failure and saves nothing.
///
/// ```
/// let failure = kticket::testing::check_agrees(|_| None).unwrap_err();
/// assert!(failure.expected().is_some() && failure.found() == Ok(None));
/// assert!(failure.instance().is_within_contest_limits());
/// ```
pub fn check_agrees(mut solver: impl FnMut(&Instance) -> ContestAnswer) -> Result<(), Failure> {
    contest_instances().try_for_each(|instance| check_agrees_on(&instance, &mut solver))
}

/// Checks `solver` on one instance, and returns a failure after shrinking it.
///
/// If `instance` is within the contest's limits, so is every instance that `solver` is given.
///
/// # Panics
///
/// If `instance` is too large for kticket to solve.
pub fn check_agrees_on(
    instance: &Instance,
    mut solver: impl FnMut(&Instance) -> ContestAnswer,
) -> Result<(), Failure> {
    let mut check = |problem: &Problem| {
        let Some(instance) = Instance::from_problem(problem) else { return Ok(()) };
        let oracle = Oracle::new(problem);
        let expected = expected_answer(&oracle);
        let found = panics::catch(|| solver(&instance)).map_err(Fault::Panic)?;
        if found == expected {
            return Ok(());
        }
        Err(Fault::WrongAnswer { oracle: oracle.solver, expected, found })
    };
    let Err(fault) = check(instance.problem()) else { return Ok(()) };
    let counterexample = minimise(Counterexample::new(instance.problem(), fault), check);
    let report = Box::new(Report { subject: Subject::YourSolver, counterexample });
    Err(Failure { report })
}

fn expected_answer(oracle: &Oracle<'_>) -> ContestAnswer {
    contest_answer(oracle.winner().expect("kticket can solve the instance"))
}

/// A small instance on which a solver is wrong or panics.
///
/// Both `Display` and `Debug` give the report, so a test can return it or unwrap it.
#[derive(Clone)]
pub struct Failure {
    report: Box<Report>,
}

impl Failure {
    /// Returns the instance, after shrinking.
    pub fn instance(&self) -> Instance {
        let problem = &self.report.counterexample.problem;
        Instance::from_problem(problem).expect("only instances are given to the solver")
    }

    /// Returns the right answer to that instance.
    pub fn expected(&self) -> ContestAnswer {
        expected_answer(&Oracle::new(&self.report.counterexample.problem))
    }

    /// Returns the solver's answer to that instance, or the message of its panic.
    pub fn found(&self) -> Result<ContestAnswer, &str> {
        match &self.report.counterexample.fault {
            Fault::WrongAnswer { found, .. } => Ok(*found),
            Fault::Panic(message) => Err(message),
            _ => unreachable!("a solver can only be wrong or panic"),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report.fmt(out)
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "\n{self}")
    }
}

impl std::error::Error for Failure {}
