//! Turns a failing problem into a small one, and into a contest instance if one fails in that way.
//!
//! Two steps alternate. One shrinks the problem. The other looks for a different problem that fails
//! in the same way, but is easier to reuse as a test, as [`Form`] ranks it.

use std::time::{Duration, Instant};

use super::cases::{instances_with_same_thresholds, small_contest_instances};
use super::fault::Fault;
use super::similar::similar_instances;
use crate::Problem;
use crate::format::contest::Instance;
use crate::generate::{Trial, shrink};

/// The time after which minimising stops with the best problem so far.
///
/// It is shorter under a fuzzer, which would mistake a long run for a hang.
const TIME_LIMIT: Duration = Duration::from_secs(if cfg!(fuzzing) { 5 } else { 20 });

/// A failing problem, and the way in which the check failed on it.
#[derive(Clone, Debug)]
pub(super) struct Counterexample {
    pub(super) problem: Problem,
    pub(super) fault: Fault,
    /// The number of flights before any shrinking.
    pub(super) original_flights: usize,
    /// Whether minimising ran out of time.
    pub(super) is_unfinished: bool,
}

impl Counterexample {
    /// Returns a counterexample that has not been shrunk yet.
    pub(super) fn new(problem: &Problem, fault: Fault) -> Self {
        let original_flights = problem.network().flights().len();
        Counterexample { problem: problem.clone(), fault, original_flights, is_unfinished: false }
    }
}

/// How close a counterexample is to a test that a contest judge could use, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    /// The contest format cannot hold the problem.
    BeyondContestFormat,
    /// The contest format holds the problem, but the fault is not in the best place or its total,
    /// which are all that the contest's output shows.
    ContestInput,
    /// The contest format holds the problem, and the fault shows in the contest's output.
    ContestInputAndOutput,
    /// The fault shows in the contest's output, and the problem is within the contest's limits.
    WithinContestLimits,
}

impl Form {
    /// Returns the form of `fault` on `problem`.
    fn of(problem: &Problem, fault: &Fault) -> Form {
        let best_possible = Form::best_possible(problem);
        match fault {
            Fault::Disagreement { .. } => best_possible.min(Form::ContestInput),
            _ => best_possible,
        }
    }

    /// Returns the best form that any fault on `problem` could have.
    fn best_possible(problem: &Problem) -> Form {
        match Instance::from_problem(problem) {
            None => Form::BeyondContestFormat,
            Some(instance) if instance.is_within_contest_limits() => Form::WithinContestLimits,
            Some(_) => Form::ContestInputAndOutput,
        }
    }

    /// Returns the form that is one better than this one, if there is any.
    fn next_better(self) -> Option<Form> {
        match self {
            Form::BeyondContestFormat => Some(Form::ContestInput),
            Form::ContestInput => Some(Form::ContestInputAndOutput),
            Form::ContestInputAndOutput => Some(Form::WithinContestLimits),
            Form::WithinContestLimits => None,
        }
    }
}

/// Returns a small problem that fails `check` as `first` does.
///
/// No step makes the form worse. So if `first` is within the contest's limits, then so is every
/// problem that `check` is given.
pub(super) fn minimise(
    first: Counterexample,
    check: impl FnMut(&Problem) -> Result<(), Fault>,
) -> Counterexample {
    let original = first.problem.clone();
    let mut minimiser = Minimiser {
        form: Form::of(&first.problem, &first.fault),
        best: first,
        check,
        deadline: Instant::now() + TIME_LIMIT,
    };
    minimiser.shrink();
    while minimiser.improve_form(&original) {
        minimiser.shrink();
    }
    minimiser.best
}

/// The state of one call to [`minimise`].
struct Minimiser<Check> {
    /// The best counterexample so far.
    best: Counterexample,
    /// The form of `best`.
    form: Form,
    /// The function that tests a problem, and returns its fault if it has one.
    check: Check,
    deadline: Instant,
}

impl<Check: FnMut(&Problem) -> Result<(), Fault>> Minimiser<Check> {
    /// Shrinks the best counterexample as far as it goes, without making its form worse.
    fn shrink(&mut self) {
        shrink(self.best.problem.clone(), |smaller| self.try_problem(smaller, self.form));
    }

    /// Looks for a failing problem in a better form, and returns whether it found one.
    fn improve_form(&mut self, original: &Problem) -> bool {
        let Some(wanted) = self.form.next_better() else {
            return false;
        };

        // First, try contest instances on the networks of two problems that are known to fail.
        let smallest = self.best.problem.clone();
        for instance in similar_instances(&smallest).chain(similar_instances(original)) {
            match self.try_problem(instance.problem(), wanted) {
                Trial::Fails => return true,
                Trial::Stop => return false,
                Trial::Passes => {}
            }
        }

        // Then try unrelated instances. If one fails, it replaces the original problem in the
        // report's "shrunk from N flights".
        for instance in small_contest_instances().chain(instances_with_same_thresholds(original)) {
            match self.try_problem(instance.problem(), wanted) {
                Trial::Fails => {
                    self.best.original_flights = instance.network().flights().len();
                    return true;
                }
                Trial::Stop => return false,
                Trial::Passes => {}
            }
        }
        false
    }

    /// Checks `problem`, and keeps it as the best if it fails in the same way as the best so far.
    ///
    /// A failure counts only if its form is `wanted` or better. Any failure that does not count
    /// gives [`Trial::Passes`].
    fn try_problem(&mut self, problem: &Problem, wanted: Form) -> Trial {
        if Instant::now() > self.deadline {
            self.best.is_unfinished = true;
            return Trial::Stop;
        }
        if Form::best_possible(problem) < wanted {
            return Trial::Passes;
        }
        let Err(fault) = (self.check)(problem) else {
            return Trial::Passes;
        };
        let form = Form::of(problem, &fault);
        if form < wanted || !fault.is_same_kind(&self.best.fault) {
            return Trial::Passes;
        }
        self.form = form;
        self.best.problem = problem.clone();
        self.best.fault = fault;
        Trial::Fails
    }
}
