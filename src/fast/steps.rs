//! Turns on the fast solver's optimisations one at a time, so that a benchmark can show what each
//! one gains.

use fearless_simd::Level;

use super::options::Options;
use super::tuning::{AllowedLabels, GraphLayout, Tuning};

impl Options {
    /// Returns a list of named options, from plain Dijkstra on vector labels to the default
    /// options.
    ///
    /// Each step turns on one more optimisation than the step before it. The steps are meant for
    /// benchmarks, and may change between releases.
    ///
    /// ```
    /// let instance = kticket::generate::Recipe::new(7).build()?;
    /// for (_name, options) in kticket::fast::Options::steps() {
    ///     assert_eq!(options.solve(instance.problem()), kticket::fast::solve(instance.problem()));
    /// }
    /// # Ok::<(), kticket::Error>(())
    /// ```
    pub fn steps() -> Vec<(&'static str, Options)> {
        steps_up_to(Options::default())
    }
}

/// Returns the steps from no optimisations to `last`. Each step is paired with its name.
pub(super) fn steps_up_to(last: Options) -> Vec<(&'static str, Options)> {
    let one_thread = last.with_threads(false);
    let mut steps: Vec<(&'static str, Options)> = Vec::new();
    let mut add_step = |name: &'static str, tuning: Tuning| {
        steps.push((name, Options { tuning, ..one_thread }));
    };

    let goal = last.tuning;
    let mut tuning = without_optimisations(goal);
    add_step("vector labels in exact heap order", tuning);
    tuning.max_approximate_scans = goal.max_approximate_scans;
    add_step("the approximate pass", tuning);
    tuning.has_buckets = true;
    add_step("buckets", tuning);
    tuning.simd_level = goal.simd_level;
    add_step("AVX2 or NEON", tuning);
    tuning.allowed_labels = AllowedLabels::Narrow;
    add_step("smaller labels: 32-bit lanes", tuning);
    tuning.allowed_labels = AllowedLabels::Short;
    add_step("smaller labels: 4, 8 or 12 lanes", tuning);
    tuning.allowed_labels = AllowedLabels::Single;
    add_step("smaller labels: one number", tuning);
    tuning.allowed_labels = AllowedLabels::Savings;
    add_step("smaller labels: savings", tuning);
    tuning.follows_chains = true;
    add_step("chains", tuning);
    tuning.max_cached_nodes = goal.max_cached_nodes;
    add_step("prefetching", tuning);
    tuning.graph_layout = GraphLayout { packs_edges: false, ..goal.graph_layout };
    add_step("renumbering", tuning);
    tuning.graph_layout.packs_edges = true;
    add_step("packed edges", tuning);
    tuning.listed_nodes_divisor = goal.listed_nodes_divisor;
    add_step("a short list of reached nodes", tuning);
    tuning.min_nodes_to_stop_early = goal.min_nodes_to_stop_early;
    add_step("stopping early", tuning);

    steps.push(("threads", Options { tuning, ..last }));
    steps
}

/// Returns `tuning` with every optimisation that has a step turned off.
fn without_optimisations(tuning: Tuning) -> Tuning {
    Tuning {
        max_approximate_scans: 0,
        has_buckets: false,
        simd_level: Level::fallback(),
        allowed_labels: AllowedLabels::Wide,
        follows_chains: false,
        max_cached_nodes: usize::MAX,
        graph_layout: GraphLayout { max_nodes_without_renumbering: usize::MAX, packs_edges: false },
        listed_nodes_divisor: 1,
        min_nodes_to_stop_early: usize::MAX,
        ..tuning
    }
}
