//! Lists the cases of the criterion benchmarks.
//!
//! The `solvers` benchmark runs these cases. The `speedups` benchmark needs their names, to tell a
//! filter that is meant for criterion from a mistyped argument.

use kticket::Solver;
use kticket::format::contest::Instance;
use kticket::generate::Shape;
use kticket::testing::ContestAnswer;

use super::answers::contest_answer;
use super::peers::{self, Peer};
use super::workloads::{CONTEST_FLIGHTS, FREE_FLIGHTS, MILLION};

/// The number of flights in each case of the `parse` group.
pub const PARSE_FLIGHT_COUNTS: [u32; 2] = [CONTEST_FLIGHTS, MILLION];

/// The number of travellers in each case of the `plan` group.
pub const PLAN_TRAVELLER_COUNTS: [u32; 2] = [2, 100];

/// One of kticket's solvers, or a peer.
#[derive(Clone, Copy)]
pub enum AnySolver {
    Ours(Solver),
    Peer(Peer),
}

impl AnySolver {
    /// Returns the name that the solver has in a benchmark's name.
    pub fn name(self) -> &'static str {
        match self {
            AnySolver::Ours(solver) => solver.name(),
            AnySolver::Peer(peer) => peer.name,
        }
    }

    /// Returns the solver's answer to `instance`.
    pub fn solve(self, instance: &Instance) -> ContestAnswer {
        match self {
            AnySolver::Ours(solver) => contest_answer(solver.solve(instance.problem())),
            AnySolver::Peer(peer) => (peer.solve)(instance),
        }
    }
}

/// The description of one instance to time solvers on.
pub struct Case {
    /// The last part of the benchmark's name, which is the value that varies within the group.
    pub label: String,
    pub shape: Shape,
    pub flights: u32,
    pub free_flights: u32,
}

/// A criterion group, in which each solver is timed on each case.
pub struct Group {
    pub name: &'static str,
    pub solvers: Vec<AnySolver>,
    pub cases: Vec<Case>,
}

/// Returns the groups that time solvers.
pub fn solver_groups() -> [Group; 4] {
    [shape_group(), flights_group(), free_flights_group(), peers_group()]
}

/// Returns the full name of every criterion benchmark. Criterion matches its filter against these.
pub fn benchmark_names() -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for flights in PARSE_FLIGHT_COUNTS {
        names.push(format!("parse/{flights}"));
    }
    for travellers in PLAN_TRAVELLER_COUNTS {
        names.push(format!("plan/travellers/{travellers}"));
    }
    for group in solver_groups() {
        for solver in &group.solvers {
            for case in &group.cases {
                names.push(format!("{}/{}/{}", group.name, solver.name(), case.label));
            }
        }
    }
    names
}

fn shape_group() -> Group {
    let mut cases: Vec<Case> = Vec::new();
    for &shape in Shape::ALL {
        if shape != Shape::NoMeeting {
            cases.push(case_named_for_shape(shape, 1000));
        }
    }
    Group { name: "shape", solvers: our_solvers(), cases }
}

fn flights_group() -> Group {
    let cases = [100, 1000, CONTEST_FLIGHTS].map(|flights| Case {
        label: flights.to_string(),
        shape: Shape::Grid,
        flights,
        free_flights: FREE_FLIGHTS,
    });
    Group { name: "flights", solvers: our_solvers(), cases: cases.into() }
}

fn free_flights_group() -> Group {
    let cases = [0, 1, 3, 10, 16, 100].map(|free_flights: u32| Case {
        label: free_flights.to_string(),
        shape: Shape::Chords,
        flights: 2000,
        free_flights,
    });
    Group { name: "k", solvers: our_solvers(), cases: cases.into() }
}

fn peers_group() -> Group {
    // `Solver::Dijkstra` is left out, because it is the peer called "textbook".
    let mut solvers = vec![AnySolver::Ours(Solver::Fast), AnySolver::Ours(Solver::Reference)];
    solvers.extend(peers::ALL.map(AnySolver::Peer));
    let cases = vec![
        case_named_for_shape(Shape::Uniform, CONTEST_FLIGHTS),
        case_named_for_shape(Shape::Grid, CONTEST_FLIGHTS),
    ];
    Group { name: "peers", solvers, cases }
}

fn case_named_for_shape(shape: Shape, flights: u32) -> Case {
    Case { label: shape.to_string(), shape, flights, free_flights: FREE_FLIGHTS }
}

fn our_solvers() -> Vec<AnySolver> {
    Solver::ALL.iter().copied().map(AnySolver::Ours).collect()
}
