//! Draws the random numbers from which every generated problem is made.
//!
//! A seed must give the same problem in every release. So code that uses an [`Rng`] must never
//! add, remove or reorder a draw, or change its arguments.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::{Error, memory};

/// The numbers of the streams into which this module splits a seed, one for each purpose.
pub(super) mod stream {
    /// The stream for a recipe's contest instance.
    pub(crate) const INSTANCE: u64 = 0;
    /// The stream for the travellers and rules that a recipe adds to its instance.
    pub(crate) const RULES: u64 = 1;
    /// The stream for the first case of a stress run. Each later case has the next stream.
    pub(crate) const FIRST_STRESS_CASE: u64 = 2;
    /// The stream for the test suite. It is beyond the stream of any stress case.
    pub(crate) const SUITE: u64 = 1 << 40;
    /// The stream for the waits and extra homes that a recipe adds to its problem.
    pub(crate) const WAITS: u64 = u64::MAX;
}

/// The generator's only source of randomness.
///
/// It never draws a `usize`, whose width depends on the platform.
pub(crate) struct Rng(Xoshiro256PlusPlus);

impl Rng {
    /// Creates the generator for one `stream` of `seed`. Different streams are unrelated.
    pub(crate) fn new(seed: u64, stream: u64) -> Self {
        let scrambled_seed: u64 = Xoshiro256PlusPlus::seed_from_u64(seed).random();
        Rng(Xoshiro256PlusPlus::seed_from_u64(scrambled_seed.wrapping_add(stream)))
    }

    /// Draws a seed for another generator.
    pub(crate) fn next_seed(&mut self) -> u64 {
        self.0.random()
    }

    /// Draws a number from `min` to `max`, both included.
    pub(crate) fn between(&mut self, min: u32, max: u32) -> u32 {
        self.0.random_range(min..=max)
    }

    /// Draws a number below `end`, which must not be 0.
    pub(crate) fn below(&mut self, end: u32) -> u32 {
        self.between(0, end - 1)
    }

    /// Draws a number from `min` to `max`, with each order of magnitude about as likely as the
    /// next. `min` must not be 0.
    pub(super) fn log_uniform(&mut self, min: u32, max: u32) -> u32 {
        let exponent = self.between(min.ilog2(), max.ilog2());
        let power_of_two: u32 = 1 << exponent;
        self.between(min.max(power_of_two), max.min(2 * power_of_two - 1))
    }

    /// Draws two different numbers below `end`, which must be at least 2.
    pub(crate) fn distinct_pair(&mut self, end: u32) -> (u32, u32) {
        let first = self.below(end);
        let second = self.below_except(end, first);
        (first, second)
    }

    /// Draws a number below `end` that is not `excluded`.
    pub(super) fn below_except(&mut self, end: u32, excluded: u32) -> u32 {
        let distance = self.between(1, end - 1);
        (excluded + distance) % end
    }

    /// Returns true with a probability of one in `cases`.
    pub(crate) fn one_in(&mut self, cases: u32) -> bool {
        self.below(cases) == 0
    }

    /// Draws one of `choices`, which must not be empty.
    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        let index = self.below(choices.len() as u32);
        choices[index as usize]
    }

    pub(super) fn shuffle<T>(&mut self, values: &mut [T]) {
        values.shuffle(&mut self.0);
    }

    /// Draws `count` different numbers below `end`, in memory proportional to `count`.
    pub(super) fn distinct(&mut self, count: u32, end: u32) -> Result<Vec<u32>, Error> {
        let count = count as usize;
        let end = end as usize;
        // `sample` aborts if it runs out of memory, so the room is checked first. It shuffles all
        // the numbers, at four bytes each, unless there are far more of them than it needs.
        let bytes_needed = if end < 40 * count { 4 * end } else { 20 * count };
        memory::check_room(bytes_needed)?;
        let sample = rand::seq::index::sample(&mut self.0, end, count);
        memory::collect(sample.into_iter().map(|number| number as u32))
    }
}
