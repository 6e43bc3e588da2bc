//! Lets quickcheck generate and shrink contest instances.

use quickcheck::{Arbitrary, Gen};

use crate::format::contest::Instance;
use crate::generate::{Recipe, Rng, Shape, shrink_steps};
use crate::limits::contest::{FARE, FLIGHTS};

/// An instance has any shape, and at most as many flights as the generator's size. It is within the
/// contest's limits, and so is every instance that it shrinks to.
impl Arbitrary for Instance {
    fn arbitrary(generator: &mut Gen) -> Self {
        let mut rng = Rng::new(arbitrary_seed(generator), 0);
        let size = u32::try_from(generator.size()).unwrap_or(u32::MAX);
        let max_flights = size.clamp(*FLIGHTS.start(), *FLIGHTS.end());
        let recipe = Recipe::new(rng.next_seed())
            .with_shape(rng.pick(Shape::ALL))
            .with_flights(rng.between(*FLIGHTS.start(), max_flights))
            .with_max_cost(rng.pick(&[3, 20, *FARE.end()]));
        recipe.build().expect("every setting here is within the limits")
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let smaller_instances = shrink_steps(self.problem())
            .filter_map(|problem| Instance::from_problem(&problem))
            .filter(Instance::is_within_contest_limits);
        Box::new(smaller_instances)
    }
}

/// Returns a seed that mixes three of quickcheck's numbers.
///
/// quickcheck favours a few special numbers, so one number alone would often repeat a seed.
fn arbitrary_seed(generator: &mut Gen) -> u64 {
    let mut seed: u64 = 0;
    for _ in 0..3 {
        seed = seed.rotate_left(21) ^ u64::arbitrary(generator);
    }
    seed
}
