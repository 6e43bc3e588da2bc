//! The seeded problems that the checks are made on.

use std::{env, iter};

use crate::format::contest::Instance;
use crate::generate::{Recipe, Rng, Shape, stress_case};
use crate::limits::MAX_FARE;
use crate::{Problem, dijkstra};

/// The length of the `stress` run that [`contest_instances`] borrows from.
const STRESS_CASES: u32 = 1000;
/// The `stress` run starts with this many cases of up to 100 flights.
const SMALL_CASES: u32 = 850;
/// The `stress` run ends with this many extremes of different kinds.
const EXTREME_CASES: u32 = 6;

/// Returns the seed of all the random problems here: `KTICKET_SEED` if it is set, and otherwise 1.
///
/// # Panics
///
/// If `KTICKET_SEED` is not a whole number.
pub fn seed() -> u64 {
    let Some(text) = env::var_os("KTICKET_SEED") else { return 1 };
    let seed = text.to_str().and_then(|text| text.parse().ok());
    seed.unwrap_or_else(|| panic!("KTICKET_SEED is {text:?}, expected a whole number"))
}

/// Returns about 900 instances within the contest's limits, roughly from the smallest to the largest.
///
/// Most have up to 100 flights, with any k. Then each [`Shape`] comes with 40, 200 and 600 flights.
/// The last six have 10,000 flights. They all follow from the [`seed`].
pub fn contest_instances() -> impl Iterator<Item = Instance> {
    let seed = seed();
    let mut rng = Rng::new(seed, 0);
    let mut recipes: Vec<Recipe> = Vec::new();
    for flights in [40, 200, 600] {
        for &shape in Shape::ALL {
            recipes.push(Recipe::new(rng.seed()).with_shape(shape).with_flights(flights));
        }
    }
    let of_each_shape = recipes.into_iter().map(|recipe| recipe.build().expect("it is small"));
    let extremes = STRESS_CASES - EXTREME_CASES..STRESS_CASES;
    let extremes = extremes.map(move |index| stress_case(seed, index, STRESS_CASES));
    small_contest_instances().chain(of_each_shape).chain(extremes)
}

pub(super) fn small_contest_instances() -> impl Iterator<Item = Instance> {
    let seed = seed();
    (0..SMALL_CASES).map(move |index| stress_case(seed, index, STRESS_CASES))
}

/// Returns 3,000 small instances with the tickets and the highest fare of `problem`. Most thresholds
/// in a solver depend on those two.
pub(super) fn instances_like(problem: &Problem) -> impl Iterator<Item = Instance> + use<> {
    let tickets: Vec<u32> = problem.travellers().iter().map(|one| one.free_flights).collect();
    let highest_fare = problem.network().highest_fare().max(1);
    let mut rng = Rng::new(seed(), 0);
    (0..3000).filter_map(move |_| {
        let recipe = Recipe::new(rng.seed())
            .with_shape(rng.pick(Shape::ALL))
            .with_flights(rng.between(3, 40))
            .with_free_flights(rng.pick(&tickets))
            .with_min_cost(rng.pick(&[0, 1]))
            .with_max_cost(rng.pick(&[3, highest_fare]));
        recipe.build().ok()
    })
}

/// Returns endless random problems of up to `most_flights` flights, which follow from the [`seed`].
///
/// A third are in the contest format. The others may have any travellers and rules, and half of those
/// may have waits and several homes. A problem with no meeting, or with a free one, tests little, so
/// four in five of those are drawn again.
///
/// # Panics
///
/// If `most_flights` is past kticket's [limits](crate::limits).
pub fn random_problems(most_flights: u32) -> impl Iterator<Item = Problem> {
    let mut rng = Rng::new(seed(), most_flights.into());
    iter::repeat_with(move || {
        let builders = [in_contest_format, Recipe::build_problem, Recipe::build_problem_with_waits];
        let build = rng.pick(&builders);
        loop {
            let problem = build(&random_recipe(&mut rng, most_flights)).expect("it is in range");
            let costs_something = matches!(dijkstra::solve(&problem), Ok(Some(m)) if m.total > 0);
            if costs_something || rng.one_in(5) {
                return problem;
            }
        }
    })
}

fn in_contest_format(recipe: &Recipe) -> Result<Problem, crate::Error> {
    recipe.build().map(Instance::into_problem)
}

fn random_recipe(rng: &mut Rng, most_flights: u32) -> Recipe {
    Recipe::new(rng.seed())
        .with_shape(rng.pick(Shape::ALL))
        .with_flights(rng.between(0, most_flights))
        .with_countries(rng.pick(&[None, None, None, None, Some(4), Some(100_000_000)]))
        .with_free_flights(rng.pick(&[None, None, None, Some(1), Some(2), Some(17)]))
        .with_min_cost(rng.pick(&[0, 1]))
        .with_max_cost(rng.pick(&[1, 3, 20, 1000, MAX_FARE]))
}
