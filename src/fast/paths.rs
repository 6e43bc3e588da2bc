//! Configurations that take the solver's measures one at a time, for tests and benchmarks.

use std::num::NonZero;

use fearless_simd::Level;

use super::options::{LabelKinds, Layout, Options};

impl Options {
    /// The climb from plain Dijkstra on vector labels to the default options. Each step has a name,
    /// and adds one measure to the step before. For benchmarks; which they are may change.
    ///
    /// ```
    /// let instance = kticket::generate::Recipe::new(7).build()?;
    /// for (_name, options) in kticket::fast::Options::steps() {
    ///     assert_eq!(options.solve(instance.problem()), kticket::fast::solve(instance.problem()));
    /// }
    /// # Ok::<(), kticket::Error>(())
    /// ```
    pub fn steps() -> Vec<(&'static str, Options)> {
        Self::steps_to(Options::default())
    }

    fn steps_to(last: Options) -> Vec<(&'static str, Options)> {
        let mut options = Options {
            approximate_scans: 0,
            has_buckets: false,
            level: Level::fallback(),
            labels: LabelKinds::Wide,
            follows_chains: false,
            most_cached: usize::MAX,
            layout: Layout { most_nodes_as_given: usize::MAX, packs_edges: false },
            lists_one_in: 1,
            least_nodes_to_stop_early: usize::MAX,
            ..last.with_threads(false)
        };
        let mut step = |name: &'static str, add: &dyn Fn(&mut Options)| {
            add(&mut options);
            (name, options)
        };
        vec![
            step("vector labels in exact heap order", &|_| {}),
            step("the approximate pass", &|it| it.approximate_scans = last.approximate_scans),
            step("buckets", &|it| it.has_buckets = true),
            step("AVX2 or NEON", &|it| it.level = last.level),
            step("smaller labels: 32-bit lanes", &|it| it.labels = LabelKinds::Narrow),
            step("smaller labels: 4, 8 or 12 lanes", &|it| it.labels = LabelKinds::Short),
            step("smaller labels: one number", &|it| it.labels = LabelKinds::Single),
            step("smaller labels: savings", &|it| it.labels = LabelKinds::Savings),
            step("chains", &|it| it.follows_chains = true),
            step("prefetching", &|it| it.most_cached = last.most_cached),
            step("renumbering", &|it| it.layout = Layout { packs_edges: false, ..last.layout }),
            step("packed edges", &|it| it.layout = last.layout),
            step("a short list of reached nodes", &|it| it.lists_one_in = last.lists_one_in),
            step("stopping early", &|it| {
                it.least_nodes_to_stop_early = last.least_nodes_to_stop_early;
            }),
            step("threads", &|it| it.most_threads = last.most_threads),
        ]
    }

    /// Configurations that, between them, take even a tiny problem down every path of the solver
    /// that this processor can run. For differential testing; which they are may change.
    pub fn every_path() -> Vec<Options> {
        // This treats any network as large. It gives up stopping early part of the way.
        let large = Options {
            most_cached: 8,
            lists_one_in: 2,
            layout: Layout { most_nodes_as_given: 0, packs_edges: true },
            least_nodes_to_stop_early: 0,
            first_check: 1,
            early_share: 384,
            least_loose_limit: 0,
            least_trail_steps: 0,
            ..Options::default().with_threads(false)
        };
        let mut paths = vec![large];
        for (threads, most_unshared_bytes) in [(2, 0), (3, 0), (8, u64::MAX)] {
            let threaded = large.with_threads(true).with_thread_limit(NonZero::new(threads));
            paths.push(Options { most_unshared_bytes, first_check: 8, ..threaded });
        }
        for level in [Level::fallback(), large.level] {
            let usual = Options { level, ..Options::default().with_threads(false) };
            paths.push(usual);
            paths.push(Options { level, labels: LabelKinds::Short, ..large });
            paths.push(Options { level, labels: LabelKinds::Wide, approximate_scans: 0, ..large });
            // With one approximate scan, the exact passes have work to do. The early stop is tried
            // right to the end.
            let (approximate_scans, early_share, layout) = (1, 1 << 16, usual.layout);
            paths.push(Options { level, approximate_scans, early_share, layout, ..large });
        }
        let steps = Self::steps_to(Options { least_loose_limit: u32::MAX, ..large });
        paths.extend(steps.into_iter().map(|(_, step)| step));
        paths
    }
}
