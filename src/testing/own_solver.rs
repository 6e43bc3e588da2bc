//! Checks a user's own solver against the oracle, which is the solver that is taken to be right.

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
/// The right answers come from the reference solver, or from the Dijkstra solver on the few
/// instances that are too large for it. If your solver is too slow for the large instances, filter
/// them out and call [`assert_agrees_on`] on the rest.
///
/// # Panics
///
/// Panics if `solver` is wrong or panics. The message has a shrunk instance, which is also saved in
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
/// Panics with a report if `solver` is wrong or panics, as [`assert_agrees`] does.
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
///
/// # Errors
///
/// Returns a [`Failure`] with a shrunk instance if `solver` is wrong or panics.
pub fn check_agrees(mut solver: impl FnMut(&Instance) -> ContestAnswer) -> Result<(), Failure> {
    for instance in contest_instances() {
        check_agrees_on(&instance, &mut solver)?;
    }
    Ok(())
}

/// Checks `solver` on one instance, and saves nothing.
///
/// If `instance` is within the contest's limits, so is every instance that `solver` is given.
///
/// # Errors
///
/// Returns a [`Failure`] with a shrunk instance if `solver` is wrong or panics.
///
/// # Panics
///
/// Panics if `instance` is too large for kticket to solve.
pub fn check_agrees_on(
    instance: &Instance,
    mut solver: impl FnMut(&Instance) -> ContestAnswer,
) -> Result<(), Failure> {
    let mut check = |problem: &Problem| compare_with_oracle(problem, &mut solver);
    let Err(fault) = check(instance.problem()) else {
        return Ok(());
    };
    let counterexample = minimise(Counterexample::new(instance.problem(), fault), check);
    let report = Box::new(Report { subject: Subject::YourSolver, counterexample });
    Err(Failure { report })
}

/// Returns the fault if `solver` is wrong or panics on `problem`.
///
/// A problem that the contest format cannot hold passes, because `solver` cannot be given it.
fn compare_with_oracle(
    problem: &Problem,
    solver: &mut impl FnMut(&Instance) -> ContestAnswer,
) -> Result<(), Fault> {
    let Some(instance) = Instance::from_problem(problem) else {
        return Ok(());
    };
    let oracle = Oracle::new(problem);
    let expected = expected_answer(&oracle);
    let found = panics::catch(|| solver(&instance)).map_err(Fault::Panic)?;
    if found == expected {
        return Ok(());
    }
    Err(Fault::WrongAnswer { oracle: oracle.solver, expected, found })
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
    /// Returns the shrunk instance on which the solver fails.
    pub fn instance(&self) -> Instance {
        let problem = &self.report.counterexample.problem;
        Instance::from_problem(problem).expect("only instances are given to the solver")
    }

    /// Returns the right answer to the [shrunk instance](Self::instance).
    pub fn expected(&self) -> ContestAnswer {
        expected_answer(&Oracle::new(&self.report.counterexample.problem))
    }

    /// Returns the solver's answer to the [shrunk instance](Self::instance).
    ///
    /// # Errors
    ///
    /// Returns the message of the panic if the solver panicked.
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
