//! Checks any property of a problem, and reports a failure as for a wrong solver.

use super::fault::Fault;
use super::minimise::{Counterexample, minimise};
use super::panics;
use super::report::{Report, Subject};
use crate::Problem;

/// Checks `property` on `problem`. The property returns `Err` with the reason if it does not hold.
///
/// Shrinking calls `property` on other problems too, so it must return `Ok` for any problem to
/// which it does not apply.
///
/// ```
/// use kticket::testing::{assert_holds, random_problems};
///
/// for problem in random_problems(20).take(50) {
///     assert_holds(&problem, |problem| match kticket::fast::solve(problem) {
///         Ok(Some(best)) if best.max > best.total => Err("one trip costs more than all".into()),
///         _ => Ok(()),
///     });
/// }
/// ```
///
/// # Panics
///
/// Panics if the property does not hold or panics. The message reports a shrunk problem.
#[track_caller]
pub fn assert_holds(problem: &Problem, mut property: impl FnMut(&Problem) -> Result<(), String>) {
    let mut check = |problem: &Problem| {
        let result = panics::catch(|| property(problem)).map_err(Fault::Panic)?;
        result.map_err(Fault::Error)
    };
    if let Err(fault) = check(problem) {
        let counterexample = minimise(Counterexample::new(problem, fault), check);
        Report { subject: Subject::Property, counterexample }.fail();
    }
}
