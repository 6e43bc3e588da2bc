//! Cuts a failing problem down to a small one that still fails.

mod draft;
mod edit;

use crate::Problem;
use crate::format::contest::Instance;
use draft::Draft;
use edit::Edit;

/// What came of trying a smaller problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trial {
    /// It fails as the original did, so shrinking goes on from it.
    Fails,
    /// It does not.
    Passes,
    /// Shrinking should end with the smallest failure so far.
    Stop,
}

/// Cuts `problem` down, step by step, for as long as `trial` says that it still fails.
///
/// A step drops flights, contracts chains, drops or renumbers countries, lowers free flights or
/// costs, or drops a traveller or a rule.
pub fn shrink(mut problem: Problem, mut trial: impl FnMut(&Problem) -> Trial) -> Problem {
    let mut draft = Draft::of(&problem);
    let mut edits = Edit::all(&draft);
    // After a success the next edit is in about the same place, so the search goes on from there.
    let (mut next, mut misses) = (0, 0);
    while misses < edits.len() {
        next %= edits.len();
        let candidate = edits[next].apply(&draft).and_then(|edited| edited.build());
        match candidate.map(|candidate| (trial(&candidate), candidate)) {
            Some((Trial::Stop, _)) => break,
            Some((Trial::Fails, candidate)) => {
                let done = edits[next].clone();
                problem = candidate;
                draft = Draft::of(&problem);
                edits = Edit::all(&draft);
                (next, misses) = (edits.partition_point(|edit| *edit < done), 0);
            }
            _ => (next, misses) = (next + 1, misses + 1),
        }
    }
    problem
}

/// Every problem that one step of [`shrink`] makes of `problem`, the boldest steps first. This is
/// what a property-testing crate asks for, as in quickcheck's `Arbitrary::shrink`.
///
/// ```
/// let problem = kticket::generate::Recipe::new(1).with_flights(8).build_problem()?;
/// let mut smaller = kticket::generate::shrink_steps(&problem);
/// assert!(smaller.any(|smaller| smaller.network().flights().len() < 8));
/// # Ok::<(), kticket::Error>(())
/// ```
pub fn shrink_steps(problem: &Problem) -> impl Iterator<Item = Problem> + use<> {
    let draft = Draft::of(problem);
    Edit::all(&draft).into_iter().filter_map(move |edit| edit.apply(&draft)?.build())
}

/// As [`shrink`], but staying in the contest format, and within its limits if `instance` is.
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
    let strict = instance.is_within_contest_limits();
    let smallest = shrink(instance.problem().clone(), |problem| {
        match Instance::from_problem(problem).filter(|i| !strict || i.is_within_contest_limits()) {
            Some(instance) => trial(&instance),
            None => Trial::Passes,
        }
    });
    Instance::from_problem(&smallest).unwrap_or(instance)
}
