//! Named settings of the fast solver, with which tests reach all of its code.

use std::fmt;
use std::num::NonZero;

use fearless_simd::Level;

use super::options::Options;
use super::steps::steps_up_to;
use super::tuning::{AllowedLabels, GraphLayout, Tuning};

/// A named setting of the fast solver's optimisations. Every configuration gives the same answers.
///
/// Configurations are meant for tests. Most of them treat any network as large, so that a tiny
/// problem reaches the code that only a large one would. A failing test prints the name of its
/// configuration, and [`Self::named`] selects it again. The list of configurations may change
/// between releases.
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
    /// The first part of the name, such as "portable " in "portable wide lanes". It may be empty.
    prefix: &'static str,
    name: &'static str,
    options: Options,
    /// A number of threads to use however small the job is. It overrides the threads of `options`.
    threads: Option<NonZero<usize>>,
}

/// The prefix of the configurations that turn on one more optimisation each, as `Options::steps`
/// does.
const STEP_PREFIX: &str = "steps up to ";

impl Configuration {
    fn on_one_thread(prefix: &'static str, name: &'static str, tuning: Tuning) -> Self {
        let options = Options { tuning, ..Options::default().with_threads(false) };
        Configuration { prefix, name, options, threads: None }
    }

    /// Returns configurations that, between them, take even a tiny problem through all the code of
    /// the solver that this processor can run. The default configuration is not among them.
    pub fn all() -> Vec<Configuration> {
        // The fuzz target picks a configuration by its index, so a new order changes what its seeds
        // do.
        let large = tuning_that_treats_any_network_as_large();
        let paired = Tuning { max_unpaired_bytes: 0, work_before_first_check: 8, ..large };
        let unpaired = Tuning { max_unpaired_bytes: u64::MAX, work_before_first_check: 8, ..large };
        let mut all = vec![
            Self::on_one_thread("", "early stop", large),
            Self::on_one_thread("", "out and back in pairs", paired).with_threads(2),
            Self::on_one_thread("", "out and back in pairs", paired).with_threads(3),
            Self::on_one_thread("", "travellers side by side", unpaired).with_threads(8),
        ];
        all.extend(Self::for_instruction_set("portable ", Level::fallback()));
        all.extend(Self::for_instruction_set("vector ", Level::new()));

        let always_in_rounds = Tuning { min_unenforced_flight_limit: u32::MAX, ..large };
        let last_step = Options { tuning: always_in_rounds, ..Options::default() };
        for (name, step) in steps_up_to(last_step) {
            all.push(Self::on_one_thread(STEP_PREFIX, name, step.tuning));
        }
        all
    }

    /// Returns four configurations that use the vector instructions of `simd_level`. They differ in
    /// the kinds of label that they allow, and in how much work they leave to the exact passes.
    fn for_instruction_set(prefix: &'static str, simd_level: Level) -> [Configuration; 4] {
        let defaults = Tuning { simd_level, ..Tuning::default() };
        let large = Tuning { simd_level, ..tuning_that_treats_any_network_as_large() };
        let plain_labels = Tuning { allowed_labels: AllowedLabels::Short, ..large };
        let wide_lanes =
            Tuning { allowed_labels: AllowedLabels::Wide, max_approximate_scans: 0, ..large };
        let exact_passes = Tuning {
            // One approximate scan for each node leaves work for the exact passes.
            max_approximate_scans: 1,
            // The early stop gives up once its searches have together covered this share of the
            // graph. The share is 256 times the graph, so in practice the searches end first.
            early_stop_share_in_256ths: 1 << 16,
            graph_layout: defaults.graph_layout,
            ..large
        };
        [
            Self::on_one_thread(prefix, "defaults", defaults),
            Self::on_one_thread(prefix, "plain labels", plain_labels),
            Self::on_one_thread(prefix, "wide lanes", wide_lanes),
            Self::on_one_thread(prefix, "exact passes", exact_passes),
        ]
    }

    /// Returns the configuration that displays as `name`, if there is one.
    ///
    /// Any name may end in a number of threads, as in "early stop, 2 threads".
    pub fn named(name: &str) -> Option<Configuration> {
        let threads = threads_in_name(name).unwrap_or(0);
        let mut known = Self::all();
        known.push(Self::default());
        for configuration in known {
            let candidate = configuration.with_threads(threads);
            if candidate.to_string() == name {
                return Some(candidate);
            }
        }
        None
    }

    /// Makes the solver use `threads` threads, however small the job is. Zero undoes that.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Configuration { threads: NonZero::new(threads), ..self }
    }

    /// Returns the options that solve problems in this configuration.
    pub fn options(&self) -> Options {
        if self.threads.is_none() {
            return self.options;
        }
        Options { max_threads: self.threads, min_threaded_work: 0, ..self.options }
    }

    /// Returns whether this is one of the benchmark's [steps](Options::steps), some of which are
    /// slow.
    pub(crate) fn is_step(&self) -> bool {
        self.prefix == STEP_PREFIX
    }
}

/// Returns thresholds that are so low that a network of a few flights is prefetched, renumbered and
/// tried for an early stop.
fn tuning_that_treats_any_network_as_large() -> Tuning {
    Tuning {
        max_cached_nodes: 8,
        listed_nodes_divisor: 2,
        graph_layout: GraphLayout { max_nodes_without_renumbering: 0, packs_edges: true },
        min_nodes_to_stop_early: 0,
        work_before_first_check: 1,
        // The early stop gives up once its searches have together covered one and a half times the
        // graph. Each traveller has two searches, so that is part of the way through them.
        early_stop_share_in_256ths: 384,
        min_unenforced_flight_limit: 0,
        min_route_steps: 0,
        ..Tuning::default()
    }
}

/// Returns the number of threads at the end of a name such as "early stop, 2 threads".
fn threads_in_name(name: &str) -> Option<usize> {
    let before_threads = name.strip_suffix(" threads").or(name.strip_suffix(" thread"))?;
    let (_, number) = before_threads.rsplit_once(' ')?;
    number.parse().ok()
}

impl Default for Configuration {
    fn default() -> Self {
        Configuration { prefix: "", name: "default", options: Options::default(), threads: None }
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
    /// Returns the options of every configuration, for tests.
    ///
    /// Prefer [`Configuration::all`], which also has their names.
    pub fn every_path() -> Vec<Options> {
        Configuration::all().iter().map(Configuration::options).collect()
    }
}
