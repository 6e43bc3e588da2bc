"""The faults that fuzz/plant puts into a copy of the fast solver."""
from typing import NamedTuple


class Fault(NamedTuple):
    # A description of what goes wrong.
    what: str
    # The path of the file, from src/fast.
    file: str
    # An expression that is in the file exactly once.
    right: str
    # The expression that replaces it.
    wrong: str


LABEL_FORMAT: str = "LabelFormat::new(lane_count, self.ceiling, highest_fare, &self.options.tuning)"

# Each optimisation has at least one fault here.
FAULTS: list[Fault] = [
    Fault(
        what="one number: a saving of 1 goes unnoticed",
        file="label/single.rs",
        right="offered < known",
        wrong="offered + 1 < known",
    ),
    Fault(
        what="quads: no free flight crosses to the next four lanes",
        file="label/quads.rs",
        right="quad_below.slide::<3>(quad)",
        wrong="C::Vector::<S>::splat(simd, cost_below_band).slide::<3>(quad)",
    ),
    Fault(
        what="quads: no free flight crosses to the next band",
        file="label/quads.rs",
        right="label[..quads.start].last()",
        wrong="None::<&Quad<C>>",
    ),
    Fault(
        what="quads: the last way to share the free flights is not tried",
        file="label/quads.rs",
        right="last_start.min(quad * QUAD_LANES)",
        wrong="last_start.min(quad * QUAD_LANES) / QUAD_LANES * QUAD_LANES",
    ),
    Fault(
        what="savings: they are used for fares that are twice too high",
        file="label/savings.rs",
        right="i16::MAX as u64",
        wrong="u16::MAX as u64",
    ),
    Fault(
        what="savings: the free flights are never all used on the way back",
        file="label/savings.rs",
        right="self.mask_from(simd, 0)",
        wrong="self.mask_from(simd, 1)",
    ),
    Fault(
        what="narrow lanes give way to wide ones one fare too late",
        file="job.rs",
        right=LABEL_FORMAT,
        wrong=f"LabelFormat {{ ceiling: self.ceiling + u64::from(self.ceiling == NARROW_CEILING) * 1_000_000_000, ..{LABEL_FORMAT} }}",
    ),
    Fault(
        what="a short route is thought unable to reach the ceiling",
        file="table.rs",
        right="self.row_count as u64",
        wrong="(self.row_count as u64).saturating_sub(3)",
    ),
    Fault(
        what="a cost at the ceiling is taken to be exact",
        file="ranker.rs",
        right="self.score(meeting) < ceiling",
        wrong="self.score(meeting) <= ceiling",
    ),
    Fault(
        what="the early stop trusts narrow lanes",
        file="early_stop.rs",
        right="search.table.ceiling_hides_a_cost()",
        wrong="false",
    ),
    Fault(
        what="a tie can stop the search early",
        file="lower_bounds.rs",
        right="self.ranker.sort_key(bound) <= self.ranker.sort_key(last)",
        wrong="bound.total < last.total",
    ),
    Fault(
        what="the early stop forgets unreached countries",
        file="lower_bounds.rs",
        right="self.bound_for_unreached()",
        wrong="None::<Meeting>",
    ),
    Fault(
        what="the early stop leaves too low a ceiling",
        file="early_stop.rs",
        right="ranker.score(last) + 1",
        wrong="ranker.score(last).max(1)",
    ),
    Fault(
        what="the exact passes are skipped",
        file="search.rs",
        right="NodeState::any_changed(self.table.states())",
        wrong="false",
    ),
    Fault(
        what="two keys share a bucket of the queue",
        file="queue.rs",
        right="bucket.key == key",
        wrong="bucket.key != NO_KEY",
    ),
    Fault(
        what="a node's ninth flight is not listed",
        file="edge_list.rs",
        right="edges.end - edges.start > GROUP_EDGES as u32",
        wrong="edges.end - edges.start > GROUP_EDGES as u32 + 1",
    ),
    Fault(
        what="a hub skips a flight that saves 1",
        file="scan.rs",
        right="source.may_lower(edge.fare, slices.label(known.row()))",
        wrong="source.may_lower(edge.fare + 1, slices.label(known.row()))",
    ),
    Fault(
        what="a hub's flights past the first 256 are dropped",
        file="batch.rs",
        right="remaining.is_empty()",
        wrong="true",
    ),
    Fault(
        what="a chain forgets a fork",
        file="scan.rs",
        right="target.marked_changed()",
        wrong="if lowered_count == 0 { target.marked_changed() } else { target }",
    ),
    Fault(
        what="a traveller inherits a state from the one before",
        file="storage.rs",
        right="used.states.fill(NodeState::UNREACHED)",
        wrong="used.states[1..].fill(NodeState::UNREACHED)",
    ),
    Fault(
        what="waits are not renumbered",
        file="graph.rs",
        right="numbers.new_number(index)",
        wrong="index",
    ),
    Fault(
        what="a packed edge lacks a bit for its fare",
        file="adjacency.rs",
        right="target_bits + fare_bits",
        wrong="target_bits + fare_bits - 1",
    ),
    Fault(
        what="a packed edge takes a bit of the next edge",
        file="adjacency.rs",
        right="low_bits_mask(fare_bits)",
        wrong="2 * low_bits_mask(fare_bits) + 1",
    ),
    Fault(
        what="renumbering skips a level's first edge",
        file="renumber.rs",
        right="first_edge..copied_edges",
        wrong="copied_edges.min(first_edge + 1)..copied_edges",
    ),
    Fault(
        what="a search without a list of its nodes overlooks node 0",
        file="table.rs",
        right="0..states.len() as u32",
        wrong="1..states.len() as u32",
    ),
    Fault(
        what="wide lanes lose the last quad of a band",
        file="label/quads.rs",
        right="self.blocks().min(first + BAND_QUADS)",
        wrong="self.blocks().min(first + BAND_QUADS - 1)",
    ),
    Fault(
        what="freeing the flights drops the limit on stopovers",
        file="mod.rs",
        right="problem.with_network(empty_network)",
        wrong="problem.with_network(empty_network).with_max_stops(None)",
    ),
    Fault(
        what="one thread's tallies are lost",
        file="tally.rs",
        right="tally.add(other_tally)",
        wrong="()",
    ),
    Fault(
        what="a limit on stopovers is dropped one flight too soon",
        file="graph.rs",
        right="self.node_count() - 1",
        wrong="self.node_count().saturating_sub(2)",
    ),
    Fault(
        what="a limit on stopovers that matters is ignored",
        file="meet.rs",
        right="tallies.may_break_flight_limit(node)",
        wrong="false",
    ),
    Fault(
        what="rounds take only one wait after a flight",
        file="rounds.rs",
        right="stack.try_push(edge.to)",
        wrong="Ok(())",
    ),
    Fault(
        what="rounds forget a route that the ceiling stopped",
        file="rounds.rs",
        right="new_nodes.iter().any(|&node| !self.has_changed(node))",
        wrong="false",
    ),
    Fault(
        what="rounds let a long label fly free without using a free flight",
        file="label/quads.rs",
        right="first_lane - 1",
        wrong="first_lane",
    ),
    Fault(
        what="half of a route takes one flight too many",
        file="../itinerary/halving.rs",
        right="end.flights - flights",
        wrong="end.flights - flights + 1",
    ),
]

# These are off-by-one faults at each threshold of the fast solver that can change an answer.
# MIN_HUB_EDGES, FULL_LIST_EDGES, NARROW_CEILING and a table's spare rows are not listed. They have
# room to spare, so an error of one in them changes nothing.
OFF_BY_ONE: list[Fault] = [
    Fault(
        what="savings: they are used for a fare that is 1 too high",
        file="label/savings.rs",
        right="u64::from(highest_fare)",
        wrong="u64::from(highest_fare.saturating_sub(1))",
    ),
    Fault(
        what="savings: they are used for a saving of 2^15",
        file="label/savings.rs",
        right="i16::MAX as u64",
        wrong="i16::MAX as u64 + 1",
    ),
    Fault(
        what="savings: one free flight is not counted",
        file="label/savings.rs",
        right="lane_count as u64 - 1",
        wrong="(lane_count as u64).saturating_sub(2)",
    ),
    Fault(
        what="savings: they are used for one lane too many",
        file="label/savings.rs",
        right="MIN_LANES..=MAX_LANES",
        wrong="MIN_LANES..=MAX_LANES + 1",
    ),
    Fault(
        what="one number is used for two lanes",
        file="label/format.rs",
        right="lane_count == 1",
        wrong="lane_count <= 2",
    ),
    Fault(
        what="one number: a hub's saving of 1 goes unnoticed",
        file="label/single.rs",
        right="self + fare < target[0]",
        wrong="self + fare + 1 < target[0]",
    ),
    Fault(
        what="a label gains its next quad one lane late",
        file="label/format.rs",
        right="lane_count.div_ceil(QUAD_LANES)",
        wrong="(lane_count - 1).max(1).div_ceil(QUAD_LANES)",
    ),
    Fault(
        what="a long label gains its next quad one lane late",
        file="label/quads.rs",
        right="self.lane_count.div_ceil(QUAD_LANES)",
        wrong="(self.lane_count - 1).max(1).div_ceil(QUAD_LANES)",
    ),
    Fault(
        what="a label gains its next band one lane late",
        file="label/format.rs",
        right="self.lane_count.div_ceil(BAND_LANES)",
        wrong="(self.lane_count - 1).max(1).div_ceil(BAND_LANES)",
    ),
    Fault(
        what="three lanes are added up as a whole quad",
        file="label/quads.rs",
        right="self.lane_count < QUAD_LANES",
        wrong="self.lane_count < QUAD_LANES - 1",
    ),
    Fault(
        what="the last lane has no exact pass",
        file="search.rs",
        right="NodeState::any_changed(self.table.states())",
        wrong="lane + 1 < lane_count && NodeState::any_changed(self.table.states())",
    ),
    Fault(
        what="a band's last lane has no exact pass",
        file="search.rs",
        right="(band + 1) * BAND_LANES",
        wrong="(band + 1) * BAND_LANES - 1",
    ),
    Fault(
        what="a flight between two batches of a hub is skipped",
        file="batch.rs",
        right="hub.edges.end..hub.end",
        wrong="hub.edges.end + 1..hub.end",
    ),
    Fault(
        what="a batch of a hub's flights is one too long",
        file="batch.rs",
        right="remaining.start + MAX_BATCH_EDGES as u32",
        wrong="remaining.start + MAX_BATCH_EDGES as u32 + 1",
    ),
    Fault(
        what="a chain goes through a node that has three flights",
        file="scan.rs",
        right="edges.len() > MAX_CHAIN_EDGES",
        wrong="edges.len() > MAX_CHAIN_EDGES + 1",
    ),
    Fault(
        what="all rows are thought to be prepared one row too soon",
        file="table.rs",
        right="self.prepared_rows > self.states().len()",
        wrong="self.prepared_rows >= self.states().len()",
    ),
    Fault(
        what="the last row is not checked against the ceiling",
        file="table.rs",
        right="reached_rows.any(|row| lanes.cost(lanes.label(labels, row), 0) == self.format.ceiling)",
        wrong="(1..self.row_count - 1).any(|row| lanes.cost(lanes.label(labels, row), 0) == self.format.ceiling)",
    ),
    Fault(
        what="a meeting that ties with the last is skipped",
        file="ranker.rs",
        right="self.score(meeting) > key_to_beat.score",
        wrong="self.score(meeting) >= key_to_beat.score",
    ),
    Fault(
        what="the ranking keeps one meeting too many",
        file="ranker.rs",
        right="best.len() > top",
        wrong="best.len() - 1 > top",
    ),
    Fault(
        what="a route of the highest fares is at its ceiling",
        file="graph.rs",
        right="u64::from(flights) * u64::from(self.fare_stats.highest) + 1",
        wrong="(u64::from(flights) * u64::from(self.fare_stats.highest)).max(1)",
    ),
    Fault(
        what="a limit on stopovers allows one flight too many",
        file="graph.rs",
        right="problem.max_stops()?.checked_add(1)",
        wrong="problem.max_stops()?.checked_add(2)",
    ),
    Fault(
        what="an unenforced limit allows one flight too many",
        file="unenforced_limit.rs",
        right="0..max_flights",
        wrong="0..max_flights + 1",
    ),
    Fault(
        what="rounds take one flight too many",
        file="rounds.rs",
        right="0..flights",
        wrong="0..flights + 1",
    ),
    Fault(
        what="the highest node does not fit in a packed edge",
        file="graph.rs",
        right="nodes as u32 - 1",
        wrong="(nodes as u32).saturating_sub(2)",
    ),
    Fault(
        what="the highest fare does not fit in a packed edge",
        file="graph.rs",
        right="Packing::new(nodes as u32 - 1, fare_stats.highest)",
        wrong="Packing::new(nodes as u32 - 1, fare_stats.highest.saturating_sub(1))",
    ),
    Fault(
        what="the fifth byte of an edge is not written",
        file="adjacency.rs",
        right="extra_bytes > 0",
        wrong="extra_bytes > 1",
    ),
    Fault(
        what="the edges have no padding",
        file="adjacency.rs",
        right="edge_words + padding_words",
        wrong="edge_words",
    ),
    Fault(
        what="the sort loses a flight when it prefetches",
        file="adjacency.rs",
        right="flights.len().saturating_sub(look_ahead)",
        wrong="flights.len().saturating_sub(look_ahead - 1)",
    ),
    Fault(
        what="renumbering has no spare slot",
        file="renumber.rs",
        right="graph.node_count() + 1",
        wrong="graph.node_count()",
    ),
]
