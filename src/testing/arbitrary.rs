//! Random contest instances for quickcheck.

use quickcheck::{Arbitrary, Gen};

use crate::format::contest::Instance;
use crate::generate::{Recipe, Rng, Shape, shrink_steps};
use crate::limits::contest::{FARE, FLIGHTS};

/// An instance has any shape, and at most as many flights as the generator's size. It is within the
/// contest's limits, and so is all that it shrinks to.
impl Arbitrary for Instance {
    fn arbitrary(generator: &mut Gen) -> Self {
        // quickcheck favours a few special numbers, so one number alone would repeat seeds.
        let mut seed: u64 = 0;
        for _ in 0..3 {
            seed = seed.rotate_left(21) ^ u64::arbitrary(generator);
        }
        let mut rng = Rng::new(seed, 0);
        let size = u32::try_from(generator.size()).unwrap_or(u32::MAX);
        let most_flights = size.clamp(*FLIGHTS.start(), *FLIGHTS.end());
        let recipe = Recipe::new(rng.seed())
            .with_shape(rng.pick(Shape::ALL))
            .with_flights(rng.between(*FLIGHTS.start(), most_flights))
            .with_max_cost(rng.pick(&[3, 20, *FARE.end()]));
        recipe.build().expect("every setting here is within the limits")
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let smaller = shrink_steps(self.problem()).filter_map(|step| Instance::from_problem(&step));
        Box::new(smaller.filter(Instance::is_within_contest_limits))
    }
}
