//! Runs the searches of each traveller, out and back, with the label that suits their ticket.

use std::ops::Range;

use super::Options;
use super::graph::Graph;
use super::join::join;
use super::label::{Label, Lane, Narrow4, Narrow8, Narrow16, Overflow, Wide4, Wide8};
use super::table::{Costs, Query, Table};
use crate::{Error, Problem};

/// Takes one traveller's costs out and back, whatever the width of their lanes.
pub(super) trait Sink {
    fn take<C: Lane>(&mut self, out: Costs<'_, C>, back: Costs<'_, C>);
}

/// Calls `work` on one or two runs of travellers that cover them all, and returns the results in
/// order. Refuses a job whose labels could pass the memory limit.
pub(crate) fn share_travellers<R: Send>(
    problem: &Problem,
    graph: &Graph,
    options: &Options,
    work: impl Fn(&mut Searcher<'_>, Range<usize>) -> R + Sync,
) -> Result<Vec<R>, Error> {
    let [forward, _] = graph.directions();
    let count = problem.travellers().len();
    let layers = problem.travellers().iter().fold(0, |k, t| k.max(t.free_flights as usize)) + 1;
    let bytes = label_bytes(forward.nodes(), layers, graph.most_flights(problem).is_some());
    Error::check_memory(bytes)?;

    let run = |threaded: bool, travellers: Range<usize>| {
        let tables = [(); 2].map(|()| Table::new(forward.nodes()));
        work(&mut Searcher { problem, graph, options, threaded, tables }, travellers)
    };
    // Starting a thread takes as long as a small search, so small ones share a single start.
    if count > 1 && bytes <= options.most_doubled_bytes && options.threaded(forward, layers, count)
    {
        let halves = join(true, || run(false, 0..count / 2), || run(false, count / 2..count));
        return Ok(vec![halves.0, halves.1]);
    }
    Ok(vec![run(options.threaded(forward, layers, 1), 0..count)])
}

/// The most that one traveller's labels can take: that is, in wide lanes.
fn label_bytes(nodes: usize, layers: usize, in_rounds: bool) -> u64 {
    let lanes = if layers <= Wide4::LANES { Wide4::LANES } else { Wide8::LANES };
    // Rounds keep a copy of the labels that they scan.
    let tables: u64 = if in_rounds { 4 } else { 2 };
    tables * nodes as u64 * (layers.next_multiple_of(lanes) * size_of::<u64>()) as u64
}

/// Searches for one traveller after another, in the same memory.
pub(crate) struct Searcher<'a> {
    problem: &'a Problem,
    graph: &'a Graph,
    options: &'a Options,
    /// Whether to search out and back side by side.
    threaded: bool,
    pub(super) tables: [Table; 2],
}

impl Searcher<'_> {
    /// Gives `sink` the costs of the traveller at `index`.
    pub(super) fn search(&mut self, index: usize, sink: &mut impl Sink) {
        let query = Query {
            home: self.graph.homes[index] as usize,
            layers: self.problem.travellers()[index].free_flights as usize + 1,
            most_flights: self.graph.most_flights(self.problem),
        };
        // Costs seldom come near 2^31, and a search notices when one does.
        let narrow = match query.layers {
            _ if !self.options.narrow => Err(Overflow),
            layers if layers <= Narrow4::LANES => self.search_with::<Narrow4>(query, sink),
            layers if layers <= Narrow8::LANES => self.search_with::<Narrow8>(query, sink),
            _ => self.search_with::<Narrow16>(query, sink),
        };
        let wide = narrow.or_else(|Overflow| match query.layers {
            ..=Wide4::LANES => self.search_with::<Wide4>(query, sink),
            _ => self.search_with::<Wide8>(query, sink),
        });
        wide.expect("no route within the limits costs 2^63");
    }

    fn search_with<L: Label>(
        &mut self,
        query: Query,
        sink: &mut impl Sink,
    ) -> Result<(), Overflow> {
        let ([out, back], [forward, reversed]) = (&mut self.tables, self.graph.directions());
        let (out, back) = join(
            self.threaded,
            || out.fill::<L>(forward, query, self.options),
            || back.fill::<L>(reversed, query, self.options),
        );
        sink.take(out?, back?);
        Ok(())
    }

    /// Sets `costs` to those of the traveller at `index`, out and back. Node `v`'s least cost with
    /// at most `j` free flights is at `v * (k + 1) + j`, and is `u64::MAX` if there is no route.
    pub(crate) fn copy_costs(&mut self, index: usize, costs: &mut [Vec<u64>; 2]) {
        self.search(index, costs);
    }
}

impl Sink for [Vec<u64>; 2] {
    fn take<C: Lane>(&mut self, out: Costs<'_, C>, back: Costs<'_, C>) {
        let widen = |&cost: &C| if cost == C::UNREACHED { u64::MAX } else { cost.into() };
        for (copy, costs) in self.iter_mut().zip([out, back]) {
            copy.clear();
            costs.rows().for_each(|row| copy.extend(row.iter().map(widen)));
        }
    }
}
