//! Tests, fuzzes and times a solver: one of your own, or one of kticket's.
//!
//! Your solver is a function from a contest [`Instance`](crate::format::contest::Instance) to the
//! meeting place and the total cost, or to `None` if there is no meeting.
//!
//! # A test
//!
//! ```
//! # fn solve(instance: &kticket::format::contest::Instance) -> Option<(u32, u64)> {
//! #     kticket::fast::solve(instance.problem()).unwrap().map(|best| (best.place, best.total))
//! # }
//! # /*
//! #[test]
//! # */
//! fn agrees_with_kticket() {
//!     kticket::testing::assert_agrees(solve);
//! }
//! # agrees_with_kticket();
//! ```
//!
//! If your solver gives a wrong answer or panics, the instance is shrunk, saved, and reported like
//! this:
//!
//! ```text
//! your solver disagrees with reference
//!   expected  2 6
//!   found     2 4
//! on this instance:
//! 3 3
//! 0 1 0
//! 0 1 1
//! 1 2 1
//! 2 0 1
//! The instance and its answer are saved: target/failures/aa78f25c.in target/failures/aa78f25c.out
//! To run it again: KTICKET_SEED=1 cargo test --test mine agrees_with_kticket -- --exact
//! ```
//!
//! [`check_agrees`] returns the [`Failure`] instead of panicking. With the `quickcheck` feature,
//! `Instance` is `quickcheck::Arbitrary`, and a property can return the result of
//! [`check_agrees_on`].
//!
//! # A fuzz target
//!
//! ```
//! # use kticket::format::contest::Instance;
//! # fn solve(instance: &Instance) -> Option<(u32, u64)> {
//! #     kticket::fast::solve(instance.problem()).unwrap().map(|best| (best.place, best.total))
//! # }
//! # macro_rules! fuzz_target { ($target:expr) => { $target(b"any bytes at all") } }
//! use kticket::testing::{assert_agrees_on, instance_from_bytes};
//!
//! fuzz_target!(|bytes: &[u8]| assert_agrees_on(&instance_from_bytes(bytes), solve));
//! ```
//!
//! # A benchmark
//!
//! ```no_run
//! # fn solve(instance: &kticket::format::contest::Instance) -> Option<(u32, u64)> { None }
//! use kticket::generate::{Recipe, Shape};
//!
//! fn main() {
//!     let recipe = Recipe::new(1).with_shape(Shape::Grid).with_flights(10_000);
//!     let instance = recipe.with_free_flights(10).build().unwrap();
//!     println!("{}", kticket::testing::time_beside_ours(&instance, solve));
//! }
//! ```
//!
//! # kticket's own solvers
//!
//! [`assert_solvers_agree`] compares each of [`Solver::ALL`](crate::Solver::ALL) with the reference
//! solver, on any [`Problem`](crate::Problem). If the problem is too large for the reference
//! solver, the Dijkstra solver takes its place. [`assert_holds`] checks any other property. Both
//! report a failure as shown above. [`random_problems`] and [`FuzzCase`] make problems for them.
//!
//! # Side effects
//!
//! This is the only module of the library that panics on purpose, or that saves a file. It also
//! wraps the process's panic hook, so that the panics which it catches are not printed. Other
//! panics are printed as usual.

#[cfg(any(feature = "quickcheck", test))]
mod arbitrary;
mod cases;
mod comparison;
mod fault;
mod fuzz_case;
mod fuzzed_instance;
mod fuzzed_problem;
mod itineraries;
mod minimise;
mod oracle;
mod own_solver;
mod panics;
mod property;
mod question;
mod replay;
mod report;
mod similar;
mod test_code;
#[cfg(test)]
mod tests;
mod timing;

pub use cases::{contest_instances, random_problems, seed};
pub use comparison::{Comparison, assert_comparisons, assert_solvers_agree};
pub use fault::ContestAnswer;
pub use fuzz_case::FuzzCase;
pub use fuzzed_instance::instance_from_bytes;
pub use own_solver::{Failure, assert_agrees, assert_agrees_on, check_agrees, check_agrees_on};
pub use property::assert_holds;
pub use question::Question;
pub use timing::{TimedJob, Timing, Timings, median_times, time_beside_ours, unprepared};
