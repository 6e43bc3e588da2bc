//! Turns a failing problem into a small one, in the contest format if the fault shows there.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use super::cases::{instances_like, small_contest_instances};
use super::fault::Fault;
use crate::format::contest::Instance;
use crate::generate::{Trial, shrink};
use crate::limits::contest::FARE;
use crate::{Flight, Network, Problem};

/// Minimising ends after this long with the best so far. A fuzzer takes a long run for a hang.
const TIME_LIMIT: Duration = Duration::from_secs(if cfg!(fuzzing) { 5 } else { 20 });

/// Only this many countries are tried as the second traveller's home.
const MOST_HOMES_TRIED: usize = 24;

/// A problem, and the fault that was seen on exactly that problem.
#[derive(Clone, Debug)]
pub(super) struct Counterexample {
    pub(super) problem: Problem,
    pub(super) fault: Fault,
    /// The number of flights before any shrinking.
    pub(super) first_flights: usize,
    /// Whether minimising ran out of time.
    pub(super) is_unfinished: bool,
}

/// How easy a counterexample is to use elsewhere, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    BeyondContestFormat,
    /// The contest format holds the problem, but the contest's output would be right.
    ContestInput,
    ContestInputAndOutput,
    WithinContestLimits,
}

impl Counterexample {
    pub(super) fn new(problem: &Problem, fault: Fault) -> Self {
        let first_flights = problem.network().flights().len();
        Counterexample { problem: problem.clone(), fault, first_flights, is_unfinished: false }
    }
}

/// Returns the best form that a fault on `problem` could have.
fn best_form(problem: &Problem) -> Form {
    match Instance::from_problem(problem) {
        None => Form::BeyondContestFormat,
        Some(instance) if instance.is_within_contest_limits() => Form::WithinContestLimits,
        Some(_) => Form::ContestInputAndOutput,
    }
}

fn form(problem: &Problem, fault: &Fault) -> Form {
    match fault {
        Fault::Disagreement { .. } => best_form(problem).min(Form::ContestInput),
        _ => best_form(problem),
    }
}

/// Returns a small problem that fails `check` as `first` does.
///
/// No step makes the form worse. So if `first` is within the contest's limits, `check` is given only
/// problems that are.
pub(super) fn minimise(
    first: Counterexample,
    check: impl FnMut(&Problem) -> Result<(), Fault>,
) -> Counterexample {
    let original = first.problem.clone();
    let mut search = Search {
        form: form(&first.problem, &first.fault),
        best: first,
        check,
        deadline: Instant::now() + TIME_LIMIT,
    };
    search.shrink();
    while search.form < Form::WithinContestLimits && search.improve_form(&original) {
        search.shrink();
    }
    search.best
}

struct Search<Check> {
    best: Counterexample,
    /// The form of `best`.
    form: Form,
    check: Check,
    deadline: Instant,
}

impl<Check: FnMut(&Problem) -> Result<(), Fault>> Search<Check> {
    fn shrink(&mut self) {
        shrink(self.best.problem.clone(), |smaller| self.try_problem(smaller, self.form));
    }

    /// Looks for a failing problem in a better form, and returns whether it found one.
    fn improve_form(&mut self, original: &Problem) -> bool {
        let wanted = match self.form {
            Form::BeyondContestFormat => Form::ContestInput,
            Form::ContestInput => Form::ContestInputAndOutput,
            _ => Form::WithinContestLimits,
        };
        let smallest = self.best.problem.clone();
        for instance in similar_instances(&smallest).chain(similar_instances(original)) {
            match self.try_problem(instance.problem(), wanted) {
                Trial::Fails => return true,
                Trial::Stop => return false,
                Trial::Passes => {}
            }
        }
        for instance in small_contest_instances().chain(instances_like(original)) {
            match self.try_problem(instance.problem(), wanted) {
                Trial::Fails => {
                    self.best.first_flights = instance.network().flights().len();
                    return true;
                }
                Trial::Stop => return false,
                Trial::Passes => {}
            }
        }
        false
    }

    /// Makes `problem` the best if it fails in the same way, and in the `wanted` form or a better one.
    fn try_problem(&mut self, problem: &Problem, wanted: Form) -> Trial {
        if Instant::now() > self.deadline {
            self.best.is_unfinished = true;
            return Trial::Stop;
        }
        if best_form(problem) < wanted {
            return Trial::Passes;
        }
        let Err(fault) = (self.check)(problem) else { return Trial::Passes };
        let form = form(problem, &fault);
        if form < wanted || !fault.is_like(&self.best.fault) {
            return Trial::Passes;
        }
        self.form = form;
        self.best.problem = problem.clone();
        self.best.fault = fault;
        Trial::Fails
    }
}

/// Returns contest instances that keep the network of `problem`, one of its homes and one of its
/// tickets, and drop its other rules.
fn similar_instances(problem: &Problem) -> impl Iterator<Item = Instance> {
    let network = problem.network();
    let waits = network.waits().iter().map(|wait| Flight::new(wait.from, wait.to, 0));
    let as_given: Vec<Flight> = network.flights().iter().copied().chain(waits).collect();
    let mut within_limits = as_given.clone();
    within_limits.retain(|flight| flight.from != flight.to);
    for flight in &mut within_limits {
        flight.fare = flight.fare.clamp(*FARE.start(), *FARE.end());
    }

    let landings: BTreeSet<u32> = as_given.iter().map(|flight| flight.to).collect();
    let others: Vec<u32> = problem.all_homes().chain(landings).take(MOST_HOMES_TRIED).collect();
    let mut choices: BTreeSet<Homes> = BTreeSet::new();
    for (index, traveller) in problem.travellers().iter().enumerate() {
        for &first in problem.homes(index).into_iter().flatten() {
            for &second in &others {
                choices.insert(Homes { first, second, free_flights: traveller.free_flights });
            }
        }
    }
    choices
        .into_iter()
        .flat_map(move |homes| {
            [&within_limits, &as_given].map(|flights| homes.instances(network.countries(), flights))
        })
        .flatten()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Homes {
    first: u32,
    second: u32,
    free_flights: u32,
}

impl Homes {
    /// Returns the instance with these homes, and one in which the second traveller lives in a new
    /// country next door. That tends to make `second` the winner, where a wrong cost shows.
    fn instances(self, countries: u32, flights: &[Flight]) -> Vec<Instance> {
        let instance = |countries: u32, flights: &[Flight], second: u32| {
            let network = Network::new(countries, flights).ok()?;
            Instance::new(network, [self.first, second], self.free_flights).ok()
        };
        let new = countries;
        let links = [Flight::new(new, self.second, 1), Flight::new(self.second, new, 1)];
        let next_door = instance(countries + 1, &[flights, &links].concat(), new);
        instance(countries, flights, self.second).into_iter().chain(next_door).collect()
    }
}
