//! Seeded random problems, and shrinking the ones that fail.
//!
//! A seed gives the same problem on every platform and in every release, with one limit. If another
//! crate in your build turns on `rand`'s `unbiased` feature, about one random number in 2^32 is drawn
//! differently, and the rest of that problem changes with it.

mod hard;
mod network;
mod recipe;
mod rules;
mod shape;
mod shrink;
mod stress;
mod suite;

pub use hard::{HardCase, hard_cases};
pub use recipe::Recipe;
pub use shape::Shape;
pub use shrink::{Trial, shrink, shrink_instance, shrink_steps};
pub use stress::{stress_case, stress_recipe};
pub use suite::{SuiteCase, suite};

// Earlier releases documented these paths, so they keep compiling.
#[doc(hidden)]
pub use crate::plan::timetable::{DatedProblem, shrink_dated};

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::{Error, memory};

/// The only source of randomness. It draws no `usize`, whose width depends on the platform.
pub(crate) struct Rng(Xoshiro256PlusPlus);

impl Rng {
    /// Different `stream`s of one seed are unrelated.
    pub(crate) fn new(seed: u64, stream: u64) -> Self {
        let mixed: u64 = Xoshiro256PlusPlus::seed_from_u64(seed).random();
        Rng(Xoshiro256PlusPlus::seed_from_u64(mixed.wrapping_add(stream)))
    }

    pub(crate) fn seed(&mut self) -> u64 {
        self.0.random()
    }

    /// From `low` to `high`, both included.
    pub(crate) fn between(&mut self, low: u32, high: u32) -> u32 {
        self.0.random_range(low..=high)
    }

    pub(crate) fn below(&mut self, end: u32) -> u32 {
        self.between(0, end - 1)
    }

    /// Like [`Self::between`], but each order of magnitude is about as likely as the next.
    fn scale(&mut self, low: u32, high: u32) -> u32 {
        let start = 1 << self.between(low.ilog2(), high.ilog2());
        self.between(low.max(start), high.min(2 * start - 1))
    }

    /// Two different numbers below `end`.
    pub(crate) fn pair(&mut self, end: u32) -> (u32, u32) {
        let first = self.below(end);
        (first, (first + self.between(1, end - 1)) % end)
    }

    pub(crate) fn one_in(&mut self, cases: u32) -> bool {
        self.below(cases) == 0
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }

    fn shuffle<T>(&mut self, values: &mut [T]) {
        values.shuffle(&mut self.0);
    }

    /// `count` different numbers below `end`, in memory that follows `count`.
    fn distinct(&mut self, count: u32, end: u32) -> Result<Vec<u32>, Error> {
        let (count, end) = (count as usize, end as usize);
        // `sample` shuffles all the numbers unless they are far more than it needs.
        memory::check_room(if end < 40 * count { 4 * end } else { 20 * count })?;
        let sample = rand::seq::index::sample(&mut self.0, end, count);
        memory::collect(sample.into_iter().map(|number| number as u32))
    }
}
