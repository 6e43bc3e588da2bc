//! The same job done the usual way: Dijkstra over (country, free flights used), four times.
//!
//! Each peer builds its graph once, for both travellers. The two libraries share the last step.

use kticket::format::contest::Instance;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Reversed;

use super::{Answer, answer};

pub type Solve = fn(&Instance) -> Answer;

pub const ALL: [(&str, Solve); 3] =
    [("textbook", textbook), ("petgraph", with_petgraph), ("pathfinding", with_pathfinding)];

pub const UNREACHED: u64 = u64::MAX / 8;

/// Each country's flights, as where to and for how much.
pub type Lists = Vec<Vec<(usize, u64)>>;

/// kticket's own plain Dijkstra.
pub fn textbook(instance: &Instance) -> Answer {
    answer(kticket::dijkstra::solve(instance.problem()))
}

/// `pathfinding` takes the layered graph as a function, so it is never built.
fn with_pathfinding(instance: &Instance) -> Answer {
    let (lists, layers) = (lists(instance), instance.free_flights() as usize + 1);
    meet(instance, |way, start, cost| {
        let successors = |&state: &usize| moves(&lists[way], layers, state);
        for reached in pathfinding::prelude::dijkstra_reach(&start, successors) {
            cost[reached.node] = reached.total_cost;
        }
    })
}

/// `petgraph` needs the layered graph built, but can then search it in both directions.
fn with_petgraph(instance: &Instance) -> Answer {
    let (network, layers) = (instance.network(), instance.free_flights() as usize + 1);
    let states = network.countries() as usize * layers;
    let mut graph: DiGraph<(), u32> =
        DiGraph::with_capacity(states, network.flights().len() * (2 * layers - 1));
    (0..states).for_each(|_| _ = graph.add_node(()));
    let node = |country: u32, used: usize| NodeIndex::new(country as usize * layers + used);
    for flight in network.flights() {
        for used in 0..layers {
            graph.add_edge(node(flight.from, used), node(flight.to, used), flight.fare);
            if used + 1 < layers {
                graph.add_edge(node(flight.from, used), node(flight.to, used + 1), 0);
            }
        }
    }
    // Backwards, free flights lead down the layers, so that search starts at the top one.
    let mirrored = |state: usize| state - state % layers + (layers - 1 - state % layers);
    meet(instance, |way, start, cost| {
        use petgraph::algo::dijkstra;
        if way == 0 {
            let found = dijkstra(&graph, NodeIndex::new(start), None, |e| u64::from(*e.weight()));
            found.into_iter().for_each(|(state, paid)| cost[state.index()] = paid);
        } else {
            let start = NodeIndex::new(mirrored(start));
            let found =
                dijkstra(Reversed(&graph), start, None, |e| u64::from(*e.as_unreversed().weight()));
            found.into_iter().for_each(|(state, paid)| cost[mirrored(state.index())] = paid);
        }
    })
}

/// The flights as flown, then reversed.
pub fn lists(instance: &Instance) -> [Lists; 2] {
    let mut lists: [Lists; 2] =
        [(); 2].map(|()| vec![vec![]; instance.network().countries() as usize]);
    for flight in instance.network().flights() {
        let (from, to) = (flight.from as usize, flight.to as usize);
        lists[0][from].push((to, flight.fare.into()));
        lists[1][to].push((from, flight.fare.into()));
    }
    lists
}

/// Where one flight leads from `state`, which is `country * layers + used`, and for how much.
pub fn moves(
    lists: &Lists,
    layers: usize,
    state: usize,
) -> impl Iterator<Item = (usize, u64)> + use<'_> {
    let (flights, used) = (&lists[state / layers], state % layers);
    let paid = flights.iter().map(move |&(to, fare)| (to * layers + used, fare));
    let free = if used + 1 < layers { &flights[..] } else { &[] };
    paid.chain(free.iter().map(move |&(to, _)| (to * layers + used + 1, 0)))
}

/// `search` is given a direction and a starting state, and fills in the cost of each state.
fn meet(instance: &Instance, search: impl Fn(usize, usize, &mut [u64])) -> Answer {
    let (countries, layers) =
        (instance.network().countries(), instance.free_flights() as usize + 1);
    let mut totals: Vec<u64> = vec![0; countries as usize];
    for home in instance.homes() {
        let [out, back] = [0, 1].map(|way| {
            let mut cost: Vec<u64> = vec![UNREACHED; totals.len() * layers];
            search(way, home as usize * layers, &mut cost);
            // From exactly j free flights to at most j.
            for row in cost.chunks_exact_mut(layers) {
                (1..layers).for_each(|used| row[used] = row[used].min(row[used - 1]));
            }
            cost
        });
        for (total, (out, back)) in
            totals.iter_mut().zip(out.chunks(layers).zip(back.chunks(layers)))
        {
            *total +=
                out.iter().zip(back.iter().rev()).fold(UNREACHED, |best, (a, b)| best.min(a + b));
        }
    }
    let open = (0..countries).zip(totals).filter(|(place, _)| !instance.homes().contains(place));
    open.min_by_key(|&(_, total)| total).filter(|&(_, total)| total < UNREACHED)
}
