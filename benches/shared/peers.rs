//! The peers, which are solvers that do the fast solver's job in the usual way.
//!
//! A peer runs Dijkstra on the [layered graph](super::layered_graph) four times: out and back for
//! each traveller. It builds its graph once, for both travellers. The two peers that use a library
//! share the last step, which picks the meeting.

use kticket::format::contest::Instance;
use kticket::testing::ContestAnswer;
use pathfinding::prelude::dijkstra_reach;
use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Reversed;

use super::answers::solve_with_dijkstra;
use super::layered_graph::{
    Direction, LayeredGraph, UNREACHED, cheapest_round_trip, layer_count, state_count,
};

/// A solver to compare the fast solver with.
#[derive(Clone, Copy)]
pub struct Peer {
    pub name: &'static str,
    pub solve: fn(&Instance) -> ContestAnswer,
}

/// Every peer, in the order of the tables' columns.
pub const ALL: [Peer; 3] = [
    Peer { name: "textbook", solve: solve_with_dijkstra },
    Peer { name: "petgraph", solve: solve_with_petgraph },
    Peer { name: "pathfinding", solve: solve_with_pathfinding },
];

/// Solves with `pathfinding`, which takes the graph as a function, so the layers are never built.
fn solve_with_pathfinding(instance: &Instance) -> ContestAnswer {
    let graph = LayeredGraph::new(instance);
    best_meeting(instance, |direction, start, costs| {
        let successors = |&state: &usize| graph.successors(direction, state);
        for reached in dijkstra_reach(&start, successors) {
            costs[reached.node] = reached.total_cost;
        }
    })
}

/// Solves with `petgraph`, which needs every layer built, but can then search in both directions.
fn solve_with_petgraph(instance: &Instance) -> ContestAnswer {
    let graph = build_petgraph(instance);
    let layers = layer_count(instance);
    best_meeting(instance, |direction, start, costs| match direction {
        Direction::Out => search_petgraph_out(&graph, start, costs),
        Direction::Back => search_petgraph_back(&graph, layers, start, costs),
    })
}

/// Builds every state and edge of the layered graph. An edge's weight is its cost.
fn build_petgraph(instance: &Instance) -> DiGraph<(), u32> {
    let flights = instance.network().flights();
    let layers = layer_count(instance);
    let states = state_count(instance);
    // A flight has a paid edge in each layer, and a free edge from each layer but the last.
    let edges = flights.len() * (2 * layers - 1);

    let mut graph: DiGraph<(), u32> = DiGraph::with_capacity(states, edges);
    for _ in 0..states {
        graph.add_node(());
    }
    let node = |country: u32, used: usize| NodeIndex::new(country as usize * layers + used);
    for flight in flights {
        for used in 0..layers {
            graph.add_edge(node(flight.from, used), node(flight.to, used), flight.fare);
            if used + 1 < layers {
                graph.add_edge(node(flight.from, used), node(flight.to, used + 1), 0);
            }
        }
    }
    graph
}

/// Writes to `costs` the cost from `start` to each state that it reaches.
fn search_petgraph_out(graph: &DiGraph<(), u32>, start: usize, costs: &mut [u64]) {
    let reached = dijkstra(graph, NodeIndex::new(start), None, |edge| u64::from(*edge.weight()));
    for (node, cost) in reached {
        costs[node.index()] = cost;
    }
}

/// Writes to `costs` the cost of getting to `start` from each state that can reach it.
///
/// In the reversed graph, a free flight leads down a layer. So the search starts in the top layer,
/// and the order of the layers is flipped in its results.
fn search_petgraph_back(graph: &DiGraph<(), u32>, layers: usize, start: usize, costs: &mut [u64]) {
    let flip_layer = |state: usize| {
        let layer = state % layers;
        state - layer + (layers - 1 - layer)
    };
    let start_node = NodeIndex::new(flip_layer(start));
    let reached = dijkstra(Reversed(graph), start_node, None, |edge| {
        u64::from(*edge.as_unreversed().weight())
    });
    for (node, cost) in reached {
        costs[flip_layer(node.index())] = cost;
    }
}

/// Runs the four searches, and returns the cheapest meeting.
///
/// `search` is given a direction and a starting state, and fills in the cost of each state.
fn best_meeting(
    instance: &Instance,
    search: impl Fn(Direction, usize, &mut [u64]),
) -> ContestAnswer {
    let layers = layer_count(instance);
    let costs_from = |home: u32, direction: Direction| {
        let mut costs: Vec<u64> = vec![UNREACHED; state_count(instance)];
        search(direction, home as usize * layers, &mut costs);
        costs
    };

    let mut totals: Vec<u64> = vec![0; instance.network().countries() as usize];
    for home in instance.homes() {
        let out = costs_from(home, Direction::Out);
        let back = costs_from(home, Direction::Back);
        for (country, total) in totals.iter_mut().enumerate() {
            let states = country * layers..(country + 1) * layers;
            *total += cheapest_round_trip(&out[states.clone()], &back[states]);
        }
    }
    cheapest_place(&totals, instance.homes())
}

/// Returns the first country with the lowest total, among those that are reached and not a home.
fn cheapest_place(totals: &[u64], homes: [u32; 2]) -> ContestAnswer {
    let mut best: ContestAnswer = None;
    let mut best_total = UNREACHED;
    for (place, &total) in (0..).zip(totals) {
        if total < best_total && !homes.contains(&place) {
            best = Some((place, total));
            best_total = total;
        }
    }
    best
}
