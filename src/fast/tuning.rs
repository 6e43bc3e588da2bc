//! The switches and thresholds of the fast solver's optimisations.
//!
//! Users always get the defaults. Benchmarks turn optimisations off to show what each one gains
//! (`steps.rs`). Tests lower the thresholds, so that a tiny problem reaches the code that is meant
//! for large ones (`configuration.rs`). No setting changes an answer.

use fearless_simd::Level;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The vector instructions that the solver may use.
    pub(super) simd_level: Level,
    pub(super) allowed_labels: AllowedLabels,
    pub(super) graph_layout: GraphLayout,
    /// Whether nodes of nearly the same cost share an entry of the heap.
    pub(super) has_buckets: bool,
    /// Whether a node skips the queue when the queue is empty.
    pub(super) follows_chains: bool,
    /// A graph of up to this many nodes fits in the cache, so it is not prefetched.
    pub(super) max_cached_nodes: usize,
    /// A search of the whole graph lists the nodes that it reaches, until it has reached one node
    /// in this many. After that, a loop over all nodes is about as quick as a loop over the list.
    pub(super) listed_nodes_divisor: usize,
    /// If one traveller's labels take up to this many bytes, each thread takes travellers of its
    /// own. Otherwise a pair of threads shares each traveller.
    pub(super) max_unpaired_bytes: u64,
    /// The approximate pass may take at most this many scans for each node, on average.
    pub(super) max_approximate_scans: usize,
    /// The early stop is not tried on a graph with fewer nodes. Searching the whole of such a graph
    /// takes about as long as a failed attempt would waste.
    pub(super) min_nodes_to_stop_early: usize,
    /// Each search does this much work before the early stop first checks for a certain answer.
    pub(super) work_before_first_check: usize,
    /// The early stop gives up when its searches together have covered this many 256ths of the
    /// graph.
    pub(super) early_stop_share_in_256ths: usize,
    /// A limit of at least this many flights each way seldom changes the answer, so the solver
    /// first tries to do without it.
    pub(super) min_unenforced_flight_limit: u32,
    /// The search for an itinerary may always store this many steps, however small the network.
    pub(crate) min_route_steps: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Tuning {
            simd_level: Level::new(),
            allowed_labels: AllowedLabels::Savings,
            graph_layout: GraphLayout { max_nodes_without_renumbering: 1 << 16, packs_edges: true },
            has_buckets: true,
            follows_chains: true,
            max_cached_nodes: 1 << 15,
            listed_nodes_divisor: 16,
            max_unpaired_bytes: 2 << 20,
            max_approximate_scans: 8,
            min_nodes_to_stop_early: 1 << 14,
            work_before_first_check: 256,
            early_stop_share_in_256ths: 64,
            min_unenforced_flight_limit: 16,
            min_route_steps: 1 << 16,
        }
    }
}

/// The kinds of label that a search may use. Each value also allows the kinds listed before it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum AllowedLabels {
    /// Labels of 64-bit lanes.
    Wide,
    /// Labels of at least 16 lanes of 32 bits.
    Narrow,
    /// Labels of 4, 8 or 12 lanes of 32 bits.
    Short,
    /// Labels of a single cost, for a traveller with no free flights.
    Single,
    /// Labels that store the cost with no free flights, and a 16-bit saving for each lane.
    Savings,
}

/// The settings that decide how the graph is stored. A cached graph is reused only if they match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct GraphLayout {
    pub(super) max_nodes_without_renumbering: usize,
    /// Whether an edge takes as few bytes as it needs. Otherwise every edge takes 8.
    pub(super) packs_edges: bool,
}
