//! The cases of the criterion benchmarks, whose names the other benchmarks must know too.

use kticket::Solver;
use kticket::format::contest::Instance;
use kticket::generate::Shape;

use super::peers::{self, Solve};
use super::{Answer, answer};

pub const PARSED_FLIGHTS: [u32; 2] = [10_000, 1_000_000];
pub const TRAVELLERS: [u32; 2] = [2, 100];

/// A solver of kticket's, or a peer.
#[derive(Clone, Copy)]
pub enum Contender {
    Ours(Solver),
    Peer(&'static str, Solve),
}

impl Contender {
    pub fn name(self) -> &'static str {
        match self {
            Contender::Ours(solver) => solver.name(),
            Contender::Peer(name, _) => name,
        }
    }

    pub fn solve(self, instance: &Instance) -> Answer {
        match self {
            Contender::Ours(solver) => answer(solver.solve(instance.problem())),
            Contender::Peer(_, solve) => solve(instance),
        }
    }
}

/// Some solvers, each to be timed on each case.
pub struct Group {
    pub title: &'static str,
    pub solvers: Vec<Contender>,
    /// A label, and the shape, flights and free flights of an instance.
    pub cases: Vec<(String, Shape, u32, u32)>,
}

pub fn solver_groups() -> [Group; 4] {
    let shapes = Shape::ALL.iter().filter(|&&shape| shape != Shape::NoMeeting);
    let sizes = [100, 1000, 10_000].map(|m| (m.to_string(), Shape::Grid, m, 10));
    let tickets = [0, 1, 3, 10, 16, 100].map(|k| (k.to_string(), Shape::Chords, 2000, k));
    let full = [Shape::Uniform, Shape::Grid].map(|shape| (shape.to_string(), shape, 10_000, 10));
    let our_solvers: Vec<Contender> = Solver::ALL.iter().copied().map(Contender::Ours).collect();
    let ours = |title, cases| Group { title, solvers: our_solvers.clone(), cases };
    // The textbook peer is `Solver::Dijkstra`.
    let mut with_peers = vec![Contender::Ours(Solver::Fast), Contender::Ours(Solver::Reference)];
    with_peers.extend(peers::ALL.map(|(name, solve)| Contender::Peer(name, solve)));
    [
        ours("shape", shapes.map(|&shape| (shape.to_string(), shape, 1000, 10)).collect()),
        ours("flights", sizes.into()),
        ours("k", tickets.into()),
        Group { title: "peers", solvers: with_peers, cases: full.into() },
    ]
}

/// The full name of each, which is what criterion's filter is matched against.
pub fn names() -> Vec<String> {
    let mut names: Vec<String> = PARSED_FLIGHTS.map(|flights| format!("parse/{flights}")).into();
    names.extend(TRAVELLERS.map(|count| format!("plan/travellers/{count}")));
    for Group { title, solvers, cases } in solver_groups() {
        for solver in solvers.into_iter().map(Contender::name) {
            names.extend(cases.iter().map(|(label, ..)| format!("{title}/{solver}/{label}")));
        }
    }
    names
}
