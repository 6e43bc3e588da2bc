//! Proves a search's labels right in linear time, for sizes that the reference cannot reach.
//!
//! If no flight can lower a label, none is too high. If each is reached from the home by flights
//! that cost exactly the difference, none is too low. The proof reads the problem's own flights,
//! so it also covers pruning and renumbering.

use crate::Network;

const UNREACHED: u64 = u64::MAX;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    /// A flight leads from a country that was kept to one that was pruned.
    WronglyPruned,
    TooHigh,
    TooLow,
}

/// `costs` holds a row of layers for each of `countries`. They are costs from `home`, or to it if
/// `reversed`.
pub(super) fn certify(
    network: &Network,
    countries: &[u32],
    home: usize,
    reversed: bool,
    costs: &[u64],
) -> Result<(), Flaw> {
    let layers = costs.len() / countries.len();
    let mut node_of: Vec<Option<usize>> = vec![None; network.countries() as usize];
    for (node, &country) in countries.iter().enumerate() {
        node_of[country as usize] = Some(node);
    }
    let mut hops: Vec<Vec<(usize, u64)>> = vec![Vec::new(); countries.len()];
    for flight in network.flights() {
        match (node_of[flight.from as usize], node_of[flight.to as usize]) {
            (Some(from), Some(to)) if reversed => hops[to].push((from, flight.fare.into())),
            (Some(from), Some(to)) => hops[from].push((to, flight.fare.into())),
            (Some(_), None) => return Err(Flaw::WronglyPruned),
            (None, _) => {}
        }
    }

    let mut stack: Vec<usize> = (home * layers..(home + 1) * layers).collect();
    if stack.iter().any(|&state| costs[state] != 0) {
        return Err(Flaw::TooHigh);
    }
    let mut proven: Vec<bool> = vec![false; costs.len()];
    stack.iter().for_each(|&state| proven[state] = true);
    while let Some(state) = stack.pop() {
        let (layer, cost) = (state % layers, costs[state]);
        for &(to, fare) in &hops[state / layers] {
            let paid = Some((to * layers + layer, cost + fare));
            let free = (layer + 1 < layers).then_some((to * layers + layer + 1, cost));
            for (next, offered) in [paid, free].into_iter().flatten() {
                if offered < costs[next] {
                    return Err(Flaw::TooHigh);
                }
                if offered == costs[next] && !proven[next] {
                    proven[next] = true;
                    stack.push(next);
                }
            }
        }
    }
    let all_proven = costs.iter().zip(proven).all(|(&cost, proven)| proven || cost == UNREACHED);
    if all_proven { Ok(()) } else { Err(Flaw::TooLow) }
}
