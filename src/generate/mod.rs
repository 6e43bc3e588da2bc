//! Generates random problems from seeds, and shrinks the ones that make a solver fail.
//!
//! Start with a [`Recipe`] to make a problem, and [`shrink()`] to cut one down. [`stress_case`],
//! [`hard_cases`] and [`suite()`] give ready-made tests for the contest's problem.
//!
//! A seed gives the same problem on every platform and in every release, with one exception. If
//! another crate in your build turns on `rand`'s `unbiased` feature, about one random number in
//! 2^32 is drawn differently, and the rest of that problem changes with it.

mod hard;
mod network;
mod recipe;
mod rng;
mod rules;
mod shape;
mod shrink;
mod stress;
mod suite;

pub use hard::{HardCase, hard_cases};
pub use recipe::Recipe;
pub(crate) use rng::Rng;
pub use shape::Shape;
pub use shrink::{Trial, shrink, shrink_instance, shrink_steps};
pub use stress::{stress_case, stress_recipe};
pub use suite::{SuiteCase, suite};

// Earlier releases documented these paths, so they keep compiling.
#[doc(hidden)]
pub use crate::plan::timetable::{DatedProblem, shrink_dated};
