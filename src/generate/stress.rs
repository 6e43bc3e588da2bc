//! Chooses the run of cases that `kticket stress` tries.

use super::recipe::Recipe;
use super::rng::{Rng, stream};
use super::shape::Shape;
use crate::format::contest::Instance;
use crate::limits::contest::{COUNTRIES, FARE, FLIGHTS, FREE_FLIGHTS};

/// The number of extreme cases that [`extreme_recipe`] spells out. One more for each shape follows.
const SPECIAL_EXTREMES: u32 = 6;

/// The number of different extreme cases.
pub(super) const EXTREME_CASES: u32 = SPECIAL_EXTREMES + Shape::DRAWN_FROM_SEED.len() as u32;

/// Returns case number `index` of a run of `cases` cases. It is within the contest's limits.
///
/// A run starts with tiny cases, goes through every shape with every k at growing sizes, and ends
/// with cases at the contest's limits.
///
/// ```
/// use kticket::generate::stress_case;
///
/// assert!(stress_case(1, 0, 1000).network().flights().len() < 10);
/// assert_eq!(stress_case(1, 999, 1000).network().flights().len(), 10_000);
/// ```
pub fn stress_case(seed: u64, index: u32, cases: u32) -> Instance {
    stress_recipe(seed, index, cases).build().expect("every setting here is within the limits")
}

/// Returns the recipe from which [`stress_case`] builds its instance, given the same arguments.
pub fn stress_recipe(seed: u64, index: u32, cases: u32) -> Recipe {
    let mut rng = Rng::new(seed, stream::FIRST_STRESS_CASE + u64::from(index));
    let recipe = Recipe::new(rng.next_seed());

    let percent_done = (u64::from(index) * 100 / u64::from(cases.max(1))) as u32;
    if percent_done < 55 {
        let max_countries = 3 + percent_done / 10;
        return tiny_recipe(recipe, max_countries, &mut rng);
    }

    // The last 2% of a run are extreme cases, or the last three cases if that is more.
    let extreme_count = (cases / 50).max(3);
    let cases_left = cases.saturating_sub(index).saturating_sub(1);
    if cases_left < extreme_count {
        return extreme_recipe(recipe, cases_left);
    }

    let flights =
        if percent_done < 85 { rng.log_uniform(8, 100) } else { rng.log_uniform(100, 2000) };
    sweep_recipe(recipe, index, flights, &mut rng)
}

/// Returns `recipe` set to a tiny case, of 3 to `max_countries` countries.
///
/// Most tiny cases have flights between random pairs, since that is where the rules of the problem
/// interact in the most ways.
pub(super) fn tiny_recipe(recipe: Recipe, max_countries: u32, rng: &mut Rng) -> Recipe {
    let countries = rng.between(3, max_countries);
    let any_shape = rng.pick(Shape::DRAWN_FROM_SEED);
    let shape = rng.pick(&[Shape::Uniform, Shape::Dense, Shape::Dense, Shape::Chords, any_shape]);
    let flights = rng.between(countries, 3 * countries);
    let free_flights = rng.pick(&[0, 0, 1, 1, 1, 1, 2, 2, 3]);
    let max_cost = rng.pick(&[1, 3, 9, 9, 99, *FARE.end()]);
    recipe
        .with_shape(shape)
        .with_countries(countries)
        .with_flights(flights)
        .with_free_flights(free_flights)
        .with_max_cost(max_cost)
}

/// Returns `recipe` with the shape and the k for case `index`. Consecutive cases go through every
/// shape with every k.
fn sweep_recipe(recipe: Recipe, index: u32, flights: u32, rng: &mut Rng) -> Recipe {
    let shape_count = Shape::DRAWN_FROM_SEED.len() as u32;
    let shape = Shape::DRAWN_FROM_SEED[(index % shape_count) as usize];
    let round = index / shape_count;
    let free_flights = round % (FREE_FLIGHTS.end() + 1);
    let max_cost = rng.pick(&[9, *FARE.end(), *FARE.end()]);
    recipe
        .with_shape(shape)
        .with_flights(flights)
        .with_free_flights(free_flights)
        .with_max_cost(max_cost)
}

/// Returns `recipe` set to extreme case number `index`, which has the most flights allowed.
///
/// The cases that find the most mistakes have the lowest numbers. A run counts down to case 0, so
/// even a short run has them.
pub(super) fn extreme_recipe(recipe: Recipe, index: u32) -> Recipe {
    let max_fare = *FARE.end();
    let full_size = recipe.with_flights(*FLIGHTS.end()).with_free_flights(*FREE_FLIGHTS.end());
    let many_countries = full_size.with_countries(*COUNTRIES.end());
    let few_countries = full_size.with_countries(*COUNTRIES.start());
    match index % EXTREME_CASES {
        0 => many_countries.with_shape(Shape::Ring),
        // This case has the largest possible total: both travellers pay the most on every flight.
        1 => many_countries.with_shape(Shape::Ring).with_min_cost(max_fare).with_free_flights(0),
        2 => many_countries.with_shape(Shape::Chords),
        3 => few_countries.with_shape(Shape::Dense).with_free_flights(1),
        4 => many_countries.with_shape(Shape::Hubs).with_free_flights(1),
        5 => many_countries.with_shape(Shape::Line).with_min_cost(max_fare).with_free_flights(1),
        later => full_size.with_shape(Shape::DRAWN_FROM_SEED[(later - SPECIAL_EXTREMES) as usize]),
    }
}
