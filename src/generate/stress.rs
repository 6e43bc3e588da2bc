//! The run of cases that `kticket stress` tries.

use super::{Recipe, Rng, Shape};
use crate::format::contest::Instance;
use crate::limits::contest::{COUNTRIES, FARE, FLIGHTS, FREE_FLIGHTS};

/// How many different extremes there are.
pub(super) const EXTREMES: u32 = 6 + Shape::MIX.len() as u32;

/// Case `index` of a run of `cases`, always within the contest's limits.
///
/// A run starts with tiny cases, goes through every shape with every k at growing sizes, and ends
/// with the contest's extremes.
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

/// The recipe of a [`stress_case`].
pub fn stress_recipe(seed: u64, index: u32, cases: u32) -> Recipe {
    let mut rng = Rng::new(seed, 2 + u64::from(index));
    let recipe = Recipe::new(rng.seed());
    let percent = (u64::from(index) * 100 / u64::from(cases.max(1))) as u32;
    let from_end = cases.saturating_sub(index).saturating_sub(1);
    match percent {
        ..55 => tiny(recipe, 3 + percent / 10, &mut rng),
        _ if from_end < (cases / 50).max(3) => extreme(recipe, from_end),
        55..85 => sweep(recipe, index, rng.scale(8, 100), &mut rng),
        _ => sweep(recipe, index, rng.scale(100, 2000), &mut rng),
    }
}

/// Mostly shapeless, since that is where the rules meet in the most ways.
pub(super) fn tiny(recipe: Recipe, most_countries: u32, rng: &mut Rng) -> Recipe {
    let countries = rng.between(3, most_countries);
    let any = rng.pick(Shape::MIX);
    recipe
        .with_shape(rng.pick(&[Shape::Uniform, Shape::Dense, Shape::Dense, Shape::Chords, any]))
        .with_countries(countries)
        .with_flights(rng.between(countries, 3 * countries))
        .with_free_flights(rng.pick(&[0, 0, 1, 1, 1, 1, 2, 2, 3]))
        .with_max_cost(rng.pick(&[1, 3, 9, 9, 99, *FARE.end()]))
}

/// Consecutive cases go through every shape with every k.
fn sweep(recipe: Recipe, index: u32, flights: u32, rng: &mut Rng) -> Recipe {
    let shapes = Shape::MIX.len() as u32;
    recipe
        .with_shape(Shape::MIX[(index % shapes) as usize])
        .with_flights(flights)
        .with_free_flights(index / shapes % (FREE_FLIGHTS.end() + 1))
        .with_max_cost(rng.pick(&[9, *FARE.end(), *FARE.end()]))
}

/// The most telling extremes come nearest the end, so that a short run has them too.
pub(super) fn extreme(recipe: Recipe, from_end: u32) -> Recipe {
    let most_free = *FREE_FLIGHTS.end();
    let full = recipe.with_flights(*FLIGHTS.end()).with_free_flights(most_free);
    let widest = full.with_countries(*COUNTRIES.end());
    let ring = widest.with_shape(Shape::Ring);
    match from_end % EXTREMES {
        0 => ring,
        // The largest total there is: both travellers pay the most on every flight.
        1 => ring.with_min_cost(*FARE.end()).with_free_flights(0),
        2 => widest.with_shape(Shape::Chords),
        3 => full.with_shape(Shape::Dense).with_countries(*COUNTRIES.start()).with_free_flights(1),
        4 => widest.with_shape(Shape::Hubs).with_free_flights(1),
        5 => widest.with_shape(Shape::Line).with_min_cost(*FARE.end()).with_free_flights(1),
        other => full.with_shape(Shape::MIX[(other - 6) as usize]),
    }
}
