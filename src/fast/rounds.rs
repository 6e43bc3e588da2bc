//! The search under a limit on stopovers.
//!
//! Dijkstra's order says nothing of how many flights a cost took. Here the same labels advance in
//! rounds instead, one flight a round, and each round scans only the nodes that the last changed.

use fearless_simd::Simd;

use super::adjacency::Adjacency;
use super::label::{Label, Offer, Overflow};

/// Lowers `labels`, which hold `bands` for each node, by every route of at most `most_flights`.
#[inline(always)]
pub(super) fn run<S: Simd, L: Label>(
    simd: S,
    graph: Adjacency<'_>,
    labels: &mut [L],
    bands: usize,
    home: usize,
    most_flights: u32,
) -> Result<(), Overflow> {
    let mut changed: Vec<usize> = vec![home];
    let mut is_changed: Vec<bool> = vec![false; graph.nodes()];
    let (mut nodes, mut before): (Vec<usize>, Vec<L>) = (Vec::new(), Vec::new());
    for _ in 0..most_flights {
        if changed.is_empty() {
            break;
        }
        // A round offers only what was known before it, or a route could gain two flights in it.
        nodes.clear();
        nodes.append(&mut changed);
        before.clear();
        for &node in &nodes {
            before.extend_from_slice(&labels[node * bands..][..bands]);
            is_changed[node] = false;
        }
        for (&node, before) in nodes.iter().zip(before.chunks_exact(bands)) {
            for band in 0..bands {
                let offer = Offer::new(simd, &before[band], before[..band].last())?;
                for hop in graph.hops(node) {
                    let to = hop.to as usize;
                    let fell = offer.relax(hop.fare, &mut labels[to * bands + band]);
                    if fell != 0 && !is_changed[to] {
                        is_changed[to] = true;
                        changed.push(to);
                    }
                }
            }
        }
    }
    // What the last round changed was never offered, so it has not been checked for overflow.
    changed.iter().try_for_each(|&node| labels[node * bands].check())
}
