//! Named settings of the fast solver, for tests and benchmarks.

use std::fmt;
use std::num::NonZero;

use fearless_simd::Level;

use super::options::{LabelKinds, Layout, Options};

/// A named setting of the fast solver's optimisations. Every configuration gives the same answers.
///
/// Most configurations treat any network as large, so that a tiny problem reaches the code that
/// only a large one would. A failing test gives the name, and [`Self::named`] selects it. The list
/// of configurations may change between releases.
///
/// ```
/// use kticket::fast::{self, Configuration};
///
/// let instance = kticket::generate::Recipe::new(7).build()?;
/// let options = Configuration::named("early stop, 2 threads").unwrap().options();
/// assert_eq!(options.solve(instance.problem()), fast::solve(instance.problem()));
/// # Ok::<(), kticket::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Configuration {
    /// The name has two parts, such as "portable " and "wide lanes".
    prefix: &'static str,
    name: &'static str,
    options: Options,
    /// Overrides the threads of `options`, and uses them however small the job is.
    threads: Option<NonZero<usize>>,
}

const STEP_PREFIX: &str = "steps up to ";

impl Configuration {
    fn new(prefix: &'static str, name: &'static str, options: Options) -> Self {
        Configuration { prefix, name, options, threads: None }
    }

    /// Returns configurations that, between them, take even a tiny problem through all of the
    /// solver that this processor can run. The default is not among them.
    pub fn all() -> Vec<Configuration> {
        // The order gives the fuzz target's seeds their meaning.
        let one_thread = Options::default().with_threads(false);
        let large = Options {
            most_cached: 8,
            lists_one_in: 2,
            layout: Layout { most_nodes_as_given: 0, packs_edges: true },
            least_nodes_to_stop_early: 0,
            first_check: 1,
            // The early stop is given up part of the way.
            early_share: 384,
            least_loose_limit: 0,
            least_trail_steps: 0,
            ..one_thread
        };
        let paired = Options { most_unshared_bytes: 0, first_check: 8, ..large };
        let unpaired = Options { most_unshared_bytes: u64::MAX, first_check: 8, ..large };
        let mut all = vec![
            Self::new("", "early stop", large),
            Self::new("", "out and back in pairs", paired).with_threads(2),
            Self::new("", "out and back in pairs", paired).with_threads(3),
            Self::new("", "travellers side by side", unpaired).with_threads(8),
        ];
        for (prefix, level) in [("portable ", Level::fallback()), ("vector ", large.level)] {
            let large = Options { level, ..large };
            let without_savings = Options { labels: LabelKinds::Short, ..large };
            let wide = Options { labels: LabelKinds::Wide, approximate_scans: 0, ..large };
            // With one approximate scan, the exact passes have work to do. The early stop is tried
            // right to the end.
            let layout = one_thread.layout;
            let exact = Options { approximate_scans: 1, early_share: 1 << 16, layout, ..large };
            all.push(Self::new(prefix, "defaults", Options { level, ..one_thread }));
            all.push(Self::new(prefix, "plain labels", without_savings));
            all.push(Self::new(prefix, "wide lanes", wide));
            all.push(Self::new(prefix, "exact passes", exact));
        }
        for (name, options) in Options::steps_to(Options { least_loose_limit: u32::MAX, ..large }) {
            all.push(Self::new(STEP_PREFIX, name, options));
        }
        all
    }

    /// Returns the configuration that displays as `name`, if there is one. Any name may end in a
    /// number of threads, as in "early stop, 2 threads".
    pub fn named(name: &str) -> Option<Configuration> {
        let mut known = Self::all();
        known.push(Self::default());
        let count = name.strip_suffix(" threads").or(name.strip_suffix(" thread"));
        let threads: Option<usize> = count.and_then(|words| words.rsplit(' ').next()?.parse().ok());
        for configuration in known {
            let threaded = configuration.with_threads(threads.unwrap_or(0));
            if threaded.to_string() == name {
                return Some(threaded);
            }
        }
        None
    }

    /// Makes the solver use `threads` threads, however small the job. Zero undoes that.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Configuration { threads: NonZero::new(threads), ..self }
    }

    /// Returns the options that solve problems in this configuration.
    pub fn options(&self) -> Options {
        match self.threads {
            Some(_) => {
                Options { most_threads: self.threads, least_threaded_work: 0, ..self.options }
            }
            None => self.options,
        }
    }

    /// Returns whether this is one of the benchmark's [steps](Options::steps), some of which are slow.
    pub(crate) fn is_step(&self) -> bool {
        self.prefix == STEP_PREFIX
    }
}

impl Default for Configuration {
    fn default() -> Self {
        Self::new("", "default", Options::default())
    }
}

impl fmt::Display for Configuration {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", self.prefix, self.name)?;
        match self.threads.map(NonZero::get) {
            None => Ok(()),
            Some(1) => write!(out, ", 1 thread"),
            Some(threads) => write!(out, ", {threads} threads"),
        }
    }
}

impl fmt::Debug for Configuration {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "\"{self}\"")
    }
}

impl Options {
    /// Returns named steps from plain Dijkstra on vector labels to the default options. Each step
    /// turns on one more optimisation. The steps are for benchmarks, and may change between releases.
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
        let mut steps = vec![("vector labels in exact heap order", options)];
        options.approximate_scans = last.approximate_scans;
        steps.push(("the approximate pass", options));
        options.has_buckets = true;
        steps.push(("buckets", options));
        options.level = last.level;
        steps.push(("AVX2 or NEON", options));
        options.labels = LabelKinds::Narrow;
        steps.push(("smaller labels: 32-bit lanes", options));
        options.labels = LabelKinds::Short;
        steps.push(("smaller labels: 4, 8 or 12 lanes", options));
        options.labels = LabelKinds::Single;
        steps.push(("smaller labels: one number", options));
        options.labels = LabelKinds::Savings;
        steps.push(("smaller labels: savings", options));
        options.follows_chains = true;
        steps.push(("chains", options));
        options.most_cached = last.most_cached;
        steps.push(("prefetching", options));
        options.layout.most_nodes_as_given = last.layout.most_nodes_as_given;
        steps.push(("renumbering", options));
        options.layout.packs_edges = true;
        steps.push(("packed edges", options));
        options.lists_one_in = last.lists_one_in;
        steps.push(("a short list of reached nodes", options));
        options.least_nodes_to_stop_early = last.least_nodes_to_stop_early;
        steps.push(("stopping early", options));
        options.most_threads = last.most_threads;
        steps.push(("threads", options));
        steps
    }

    /// Returns the options of each of [`Configuration::all`], without their names.
    pub fn every_path() -> Vec<Options> {
        Configuration::all().iter().map(Configuration::options).collect()
    }
}
