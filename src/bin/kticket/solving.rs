//! The options that `solve` and `plan` share, and what they say about a proof.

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
    pub fn approach(&self) -> Approach {
        let approach = Approach::default().with_solver(self.solver).with_options(self.options());
        approach.with_proof(self.verify)
    }

    pub fn options(&self) -> fast::Options {
        fast::Options::default().with_thread_limit(self.threads)
    }

    /// Whether the fast solver is all that runs.
    pub fn is_fast_alone(&self) -> bool {
        self.solver == Solver::Fast && !self.verify
    }
}

/// What was printed, and so was proved.
pub struct Printed {
    pub meetings: usize,
    pub itineraries: usize,
    /// How many days of arrival were tried, if there are dates.
    pub days: Option<usize>,
    /// A table's columns that were not used, and of which the proof says nothing.
    pub unused: Option<String>,
}

/// Says what was proved, if there was a proof.
pub fn tell_proof(method: Option<Method>, printed: &Printed) {
    let Some(method) = method else { return };
    let how = match method {
        Method::Reference => "against the reference",
        _ => "from every label",
    };
    let days = printed.days.map_or(String::new(), |days| format!(", on {}", counted(days, "day")));
    let what = match printed.meetings {
        0 => "there is no meeting".into(),
        1 => "each traveller's cost, the total, and that no place is better".into(),
        count => format!("each traveller's cost, the totals, and the ranking of {count} places"),
    };
    let replayed = match printed.itineraries {
        0 => String::new(),
        count => format!("; replayed {}", counted(count, "trip")),
    };
    let unused = printed.unused.as_ref().map_or(String::new(), |it| format!("; did not use {it}"));
    tell(format_args!("verified {how}{days}: {what}{replayed}{unused}"));
}
