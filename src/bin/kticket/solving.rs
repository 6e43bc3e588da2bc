//! The options with which `solve` and `plan` choose a solver and a proof, and the line that reports
//! the proof.

use std::num::NonZero;

use kticket::verify::Method;
use kticket::{Approach, Solver, fast};

use crate::args;
use crate::output::{counted, tell};

#[derive(clap::Args, Default)]
#[group(id = "solving")]
pub struct Args {
    /// Which solver to use. Dijkstra and the reference are slower, but simple
    #[arg(long, default_value_t, value_parser = args::solver())]
    solver: Solver,
    /// Prove the answer with an independent check, and exit 1 if that fails
    #[arg(long)]
    verify: bool,
    /// Use at most this many threads [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZero<usize>>,
}

impl Args {
    /// Returns the chosen solver, with its options and whether its answer is to be proved.
    pub fn approach(&self) -> Approach {
        Approach::default()
            .with_solver(self.solver)
            .with_options(self.options())
            .with_proof(self.verify)
    }

    /// Returns the options of the fast solver.
    pub fn options(&self) -> fast::Options {
        fast::Options::default().with_thread_limit(self.threads)
    }

    /// Returns whether the fast solver is chosen, and no proof is asked for.
    pub fn is_fast_solver_alone(&self) -> bool {
        self.solver == Solver::Fast && !self.verify
    }
}

/// A summary of what a command printed, which is also what its proof covers.
pub struct Printed {
    /// The number of meetings that were printed.
    pub meeting_count: usize,
    /// The number of trips whose flights were printed.
    pub trip_count: usize,
    /// The number of days of arrival that were tried, if the plan has dates.
    pub day_count: Option<usize>,
    /// A phrase that lists a table's unused columns, of which the proof says nothing.
    pub unused_columns: Option<String>,
}

/// Says on standard error what was proved, and how. Says nothing if `method` is `None`.
pub fn tell_proof(method: Option<Method>, printed: &Printed) {
    let Some(method) = method else {
        return;
    };
    let mut line = String::from(match method {
        Method::Reference => "verified against the reference",
        _ => "verified from every label",
    });
    if let Some(day_count) = printed.day_count {
        line += &format!(", on {}", counted(day_count, "day"));
    }
    let claims: String = match printed.meeting_count {
        0 => "there is no meeting".into(),
        1 => "each traveller's cost, the total, and that no place is better".into(),
        count => format!("each traveller's cost, the totals, and the ranking of {count} places"),
    };
    line += &format!(": {claims}");
    if printed.trip_count > 0 {
        line += &format!("; replayed {}", counted(printed.trip_count, "trip"));
    }
    if let Some(unused_columns) = &printed.unused_columns {
        line += &format!("; did not use {unused_columns}");
    }
    tell(line);
}
