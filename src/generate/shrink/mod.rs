//! Cuts a failing problem down to a small one that still fails.

mod draft;
mod edit;

use crate::Problem;
use crate::format::contest::Instance;
use draft::Draft;
use edit::Edit;

/// The result of trying a smaller problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trial {
    /// The smaller problem fails as the original did, so shrinking goes on from it.
    Fails,
    /// The smaller problem does not fail in that way, so it is discarded.
    Passes,
    /// Shrinking should end now, with the smallest failing problem so far.
    Stop,
}

/// Shrinks `problem`, which is assumed to fail, and returns the smallest failing problem found.
///
/// Each step makes a smaller problem, and asks `trial` whether that still fails. A step may drop
/// flights, contract a chain, drop or renumber countries, lower free flights or costs, or drop a
/// traveller. It may also reset an option, such as the limit on stopovers. Shrinking ends when no
/// step gives a failing problem, or when `trial` returns [`Trial::Stop`].
pub fn shrink(mut problem: Problem, mut trial: impl FnMut(&Problem) -> Trial) -> Problem {
    let mut draft = Draft::new(&problem);
    let mut edits = Edit::candidates(&draft);
    let mut position = 0;
    let mut tries_since_success = 0;
    while tries_since_success < edits.len() {
        position %= edits.len();
        let edit = edits[position];
        position += 1;
        tries_since_success += 1;

        let Some(smaller) = edit.apply(&draft) else { continue };
        match trial(&smaller) {
            Trial::Stop => break,
            Trial::Passes => {}
            Trial::Fails => {
                problem = smaller;
                draft = Draft::new(&problem);
                edits = Edit::candidates(&draft);
                // The next edit that works is usually near the last one. The new list is sorted,
                // so the search resumes where the last edit would be in it.
                position = edits.partition_point(|other| *other < edit);
                tries_since_success = 0;
            }
        }
    }
    problem
}

/// Returns every problem that one step of [`shrink`] can make from `problem`, with the largest
/// steps first.
///
/// This is the form that a property-testing crate asks for, as in quickcheck's `Arbitrary::shrink`.
///
/// ```
/// let problem = kticket::generate::Recipe::new(1).with_flights(8).build_problem()?;
/// let mut steps = kticket::generate::shrink_steps(&problem);
/// assert!(steps.any(|smaller| smaller.network().flights().len() < 8));
/// # Ok::<(), kticket::Error>(())
/// ```
pub fn shrink_steps(problem: &Problem) -> impl Iterator<Item = Problem> + use<> {
    let draft = Draft::new(problem);
    let edits = Edit::candidates(&draft);
    edits.into_iter().filter_map(move |edit| edit.apply(&draft))
}

/// Shrinks `instance` as [`shrink`] does, but tries only problems that the contest format can hold.
///
/// If `instance` is within the contest's limits, so is every instance that is tried.
///
/// ```
/// use kticket::generate::{Recipe, Shape, Trial, shrink_instance};
///
/// let large = Recipe::new(1).with_shape(Shape::Grid).with_flights(500).build()?;
/// let small = shrink_instance(large, |instance| match kticket::fast::solve(instance.problem()) {
///     Ok(Some(_)) => Trial::Fails,
///     _ => Trial::Passes,
/// });
/// assert!(small.network().flights().len() <= 4);
/// # Ok::<(), kticket::Error>(())
/// ```
pub fn shrink_instance(instance: Instance, mut trial: impl FnMut(&Instance) -> Trial) -> Instance {
    let must_keep_limits = instance.is_within_contest_limits();
    let smallest = shrink(instance.problem().clone(), |problem| {
        let Some(smaller) = Instance::from_problem(problem) else { return Trial::Passes };
        if must_keep_limits && !smaller.is_within_contest_limits() {
            return Trial::Passes;
        }
        trial(&smaller)
    });
    Instance::from_problem(&smallest).unwrap_or(instance)
}
