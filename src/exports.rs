//! The public paths that differ from where the code lives. Every release's paths stay.

pub use crate::answer::{Answer, Approach};
pub use crate::model::error::Error;
pub use crate::model::limits;
pub use crate::model::network::{Flight, Network, Wait};
pub use crate::model::problem::{Meeting, Objective, Problem, Traveller};
pub use crate::plan::{timetable, why_not};
pub use crate::solver::Solver;
/// The crate whose dates and times a [`timetable`] uses.
pub use jiff;

/// Reading and writing problems as text.
pub mod format {
    pub use crate::model::text::{is_printable, printable};
    pub use crate::plan::table as fares;

    /// The contest format.
    ///
    /// ```text
    /// n m        countries and flights
    /// a b k      two homes, and each traveller's free flights
    /// u v w      m one-way flights: from, to, cost
    /// ```
    pub mod contest {
        pub use crate::contest::*;
    }
}

/// Seeded random problems, and shrinking the ones that fail.
///
/// A seed gives the same problem on every platform and in every release, with one limit. If another
/// crate in your build turns on `rand`'s `unbiased` feature, about one random number in 2^32 is drawn
/// differently, and the rest of that problem changes with it.
pub mod generate {
    pub use crate::generator::*;
    pub use crate::plan::timetable::generate::{DatedProblem, shrink_dated};
}
