//! Generates, from one seed, the problems that solvers are checked on.

use std::{env, iter};

use crate::format::contest::Instance;
use crate::generate::{Recipe, Rng, Shape, stress_case};
use crate::limits::MAX_FARE;
use crate::{Problem, dijkstra};

/// The number of cases in the `stress` run from which [`contest_instances`] takes its own.
const STRESS_CASES: u32 = 1000;

/// The `stress` run starts with this many cases of up to 100 flights.
const SMALL_CASES: u32 = 850;

/// The `stress` run ends with this many extreme cases, each of a different kind.
const EXTREME_CASES: u32 = 6;

/// The number of recipes that [`instances_with_same_thresholds`] draws.
const SAME_THRESHOLD_CASES: u32 = 3000;

/// Returns the seed of all the random problems here: `KTICKET_SEED` if it is set, and otherwise 1.
///
/// # Panics
///
/// Panics if `KTICKET_SEED` is not a whole number.
pub fn seed() -> u64 {
    let Some(text) = env::var_os("KTICKET_SEED") else {
        return 1;
    };
    match text.to_str().map(str::parse) {
        Some(Ok(seed)) => seed,
        _ => panic!("KTICKET_SEED is {text:?}, expected a whole number"),
    }
}

/// Returns about 900 instances within the contest's limits, roughly from smallest to largest.
///
/// Most have up to 100 flights, with any k. Then each [`Shape`] comes with 40, 200 and 600 flights.
/// The last six have 10,000 flights. The [`seed`] determines them all.
pub fn contest_instances() -> impl Iterator<Item = Instance> {
    let seed = seed();
    small_contest_instances().chain(instances_of_each_shape(seed)).chain(extreme_instances(seed))
}

/// Returns the first of the [`contest_instances`], which have up to 100 flights.
pub(super) fn small_contest_instances() -> impl Iterator<Item = Instance> {
    let seed = seed();
    (0..SMALL_CASES).map(move |index| stress_case(seed, index, STRESS_CASES))
}

fn instances_of_each_shape(seed: u64) -> impl Iterator<Item = Instance> {
    let mut rng = Rng::new(seed, 0);
    let mut recipes: Vec<Recipe> = Vec::new();
    for flights in [40, 200, 600] {
        for &shape in Shape::ALL {
            recipes.push(Recipe::new(rng.next_seed()).with_shape(shape).with_flights(flights));
        }
    }
    recipes.into_iter().map(|recipe| recipe.build().expect("it is small"))
}

fn extreme_instances(seed: u64) -> impl Iterator<Item = Instance> {
    let first_index = STRESS_CASES - EXTREME_CASES;
    (first_index..STRESS_CASES).map(move |index| stress_case(seed, index, STRESS_CASES))
}

/// Returns about 3,000 small instances with the free flights and the highest fare of `problem`.
///
/// Most thresholds in a solver depend on those two, so a bug that shows on `problem` is likely to
/// show on one of these instances too.
pub(super) fn instances_with_same_thresholds(
    problem: &Problem,
) -> impl Iterator<Item = Instance> + use<> {
    let free_flights: Vec<u32> =
        problem.travellers().iter().map(|traveller| traveller.free_flights).collect();
    let highest_fare = problem.network().highest_fare().max(1);
    let mut rng = Rng::new(seed(), 0);
    (0..SAME_THRESHOLD_CASES).filter_map(move |_| {
        let recipe = small_recipe(&mut rng, &free_flights, highest_fare);
        recipe.build().ok()
    })
}

/// Draws a recipe of up to 40 flights, whose k is one of `free_flights`.
fn small_recipe(rng: &mut Rng, free_flights: &[u32], highest_fare: u32) -> Recipe {
    Recipe::new(rng.next_seed())
        .with_shape(rng.pick(Shape::ALL))
        .with_flights(rng.between(3, 40))
        .with_free_flights(rng.pick(free_flights))
        .with_min_cost(rng.pick(&[0, 1]))
        .with_max_cost(rng.pick(&[3, highest_fare]))
}

/// Returns endless random problems of up to `max_flights` flights. The [`seed`] determines them.
///
/// A third are in the contest format. The others may have any travellers and rules, and half of
/// those may have [waits](crate::Wait) and several homes. A problem with no meeting, or with a free
/// one, tests little, so four in five such problems are drawn again.
///
/// # Panics
///
/// Panics if `max_flights` is past kticket's [limits](crate::limits).
pub fn random_problems(max_flights: u32) -> impl Iterator<Item = Problem> {
    let mut rng = Rng::new(seed(), max_flights.into());
    iter::repeat_with(move || random_problem(&mut rng, max_flights))
}

/// Draws one of the [`random_problems`].
fn random_problem(rng: &mut Rng, max_flights: u32) -> Problem {
    let builders = [build_contest_problem, Recipe::build_problem, Recipe::build_problem_with_waits];
    let build = rng.pick(&builders);
    loop {
        let recipe = random_recipe(rng, max_flights);
        let problem = build(&recipe).expect("it is in range");
        if best_meeting_has_a_cost(&problem) || rng.one_in(5) {
            return problem;
        }
    }
}

fn build_contest_problem(recipe: &Recipe) -> Result<Problem, crate::Error> {
    recipe.build().map(Instance::into_problem)
}

fn best_meeting_has_a_cost(problem: &Problem) -> bool {
    matches!(dijkstra::solve(problem), Ok(Some(meeting)) if meeting.total > 0)
}

/// Draws a recipe with any shape and any range of fares. A `None` leaves the choice to the recipe.
fn random_recipe(rng: &mut Rng, max_flights: u32) -> Recipe {
    Recipe::new(rng.next_seed())
        .with_shape(rng.pick(Shape::ALL))
        .with_flights(rng.between(0, max_flights))
        .with_countries(rng.pick(&[None, None, None, None, Some(4), Some(100_000_000)]))
        .with_free_flights(rng.pick(&[None, None, None, Some(1), Some(2), Some(17)]))
        .with_min_cost(rng.pick(&[0, 1]))
        .with_max_cost(rng.pick(&[1, 3, 20, 1000, MAX_FARE]))
}
