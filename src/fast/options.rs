//! How the fast solver goes about a job. No option changes an answer.

use std::num::NonZero;

use fearless_simd::Level;

use super::simd::levels;
use crate::parallel::{self, cores};

/// The fast solver, configured. Every configuration gives the same answers.
///
/// ```
/// use kticket::fast::Options;
///
/// let instance = kticket::generate::Recipe::new(7).build()?;
/// let on_one_thread = Options::default().with_threads(false).solve(instance.problem())?;
/// assert_eq!(on_one_thread, kticket::fast::solve(instance.problem())?);
/// # Ok::<(), kticket::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// `None` is one for each core.
    pub(super) most_threads: Option<NonZero<usize>>,
    /// With less work than this to hand over, counted in flights, a thread costs more than it saves.
    pub(super) least_threaded_work: usize,
    pub(super) level: Level,
    /// Whether to try 32-bit lanes before 64-bit ones.
    pub(super) narrow: bool,
    /// Whether to keep labels as savings where they suit.
    pub(super) savings: bool,
    /// A network of up to this many countries fits in the cache, and is never renumbered.
    pub(super) most_nodes_as_given: usize,
    /// Up to this size of a traveller's labels, each thread takes travellers of its own.
    pub(super) most_unshared_bytes: u64,
    /// How many scans a node the approximate pass may take, on average.
    pub(super) approximate_scans: usize,
    /// A smaller network is searched whole in about the time that trying to stop early could waste.
    pub(super) least_nodes_to_stop_early: usize,
    /// The work after which the early stop first looks for a certain answer.
    pub(super) first_check: usize,
    /// The share of the network, in 256ths, that the searches may cover between them before the
    /// early stop is given up.
    pub(super) early_share: usize,
    /// From this many flights each way, a limit is first hoped to change nothing.
    pub(super) least_loose_limit: u32,
    /// The search for an itinerary may always keep this many steps, however small the network.
    pub(crate) least_trail_steps: usize,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            most_threads: None,
            least_threaded_work: 100_000,
            level: Level::new(),
            narrow: true,
            savings: true,
            most_nodes_as_given: 1 << 16,
            most_unshared_bytes: 2 << 20,
            approximate_scans: 8,
            least_nodes_to_stop_early: 1 << 14,
            first_check: 256,
            early_share: 64,
            least_loose_limit: 16,
            least_trail_steps: 1 << 16,
        }
    }
}

impl Options {
    /// Always or never uses more than one thread. By default a job takes as many of the machine's
    /// cores as its size is worth.
    #[must_use]
    pub fn with_threads(self, threads: bool) -> Self {
        if !threads {
            return self.with_thread_limit(NonZero::<usize>::MIN);
        }
        Options { most_threads: NonZero::new(cores().max(2)), least_threaded_work: 0, ..self }
    }

    /// Uses up to `threads` threads, the caller's included, however many cores there are.
    #[must_use]
    pub fn with_thread_limit(self, threads: impl Into<Option<NonZero<usize>>>) -> Self {
        Options { most_threads: threads.into(), ..self }
    }

    /// Configurations that, between them, take even a tiny problem down every path of the solver
    /// that this processor can run. For differential testing; which they are may change.
    pub fn every_path() -> Vec<Options> {
        let usual = Options::default().with_threads(false);
        // One tries to stop early right to the end, and the other gives up part of the way.
        let early = Options {
            least_nodes_to_stop_early: 0,
            first_check: 1,
            early_share: 1 << 16,
            least_loose_limit: 0,
            least_trail_steps: 0,
            ..usual
        };
        let given_up = Options { early_share: 384, most_nodes_as_given: 0, ..early };
        let mut paths = vec![given_up];
        for (threads, most_unshared_bytes) in [(2, 0), (3, 0), (8, u64::MAX)] {
            let threaded = given_up.with_threads(true).with_thread_limit(NonZero::new(threads));
            paths.push(Options { most_unshared_bytes, first_check: 8, ..threaded });
        }
        for level in levels() {
            paths.push(Options { level, ..usual });
            paths.push(Options { level, savings: false, ..given_up });
            // With one approximate scan, the exact passes have work to do.
            paths.push(Options { level, approximate_scans: 1, ..early });
            paths.push(Options { level, narrow: false, approximate_scans: 0, ..given_up });
        }
        paths
    }

    /// How many threads to use when each further one would be handed about `work` flights.
    pub(crate) fn threads_for(&self, work: usize) -> usize {
        parallel::threads_for(work, self.least_threaded_work, self.most_threads)
    }
}
