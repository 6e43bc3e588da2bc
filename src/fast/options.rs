//! How the fast solver goes about a job. No option changes an answer.

use std::num::NonZero;

use fearless_simd::Level;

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
    pub(crate) most_threads: Option<NonZero<usize>>,
    /// A second thread is started only for this much work, counted in flights.
    pub(super) least_threaded_work: usize,
    pub(super) level: Level,
    pub(super) labels: LabelKinds,
    pub(super) layout: Layout,
    /// Whether nodes of nearly the same cost share an entry of the heap.
    pub(super) has_buckets: bool,
    /// Whether a node skips the queue when nothing else waits.
    pub(super) follows_chains: bool,
    /// A graph of up to this many nodes fits in the cache, and is not prefetched.
    pub(super) most_cached: usize,
    /// A whole search lists the nodes that it reaches, up to one in this many of all. Past that, to
    /// go through every node is about as quick, and needs no list.
    pub(super) lists_one_in: usize,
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
    /// A limit of at least this many flights each way is first ignored, as it seldom binds.
    pub(super) least_loose_limit: u32,
    /// The search for an itinerary may always keep this many steps, however small the network.
    pub(crate) least_trail_steps: usize,
}

/// The kinds of label that a search may use. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum LabelKinds {
    Wide,
    /// 32-bit lanes, in a band or more.
    Narrow,
    /// 32-bit lanes, in less than a band.
    Short,
    Single,
    Savings,
}

/// The options that shape the graph.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Layout {
    /// A network of up to this many countries is never renumbered.
    pub(super) most_nodes_as_given: usize,
    /// Whether an edge takes as few bytes as it needs, or always 8.
    pub(super) packs_edges: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            most_threads: None,
            least_threaded_work: 100_000,
            level: Level::new(),
            labels: LabelKinds::Savings,
            layout: Layout { most_nodes_as_given: 1 << 16, packs_edges: true },
            has_buckets: true,
            follows_chains: true,
            most_cached: 1 << 15,
            lists_one_in: 16,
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

    /// How many threads to use for `work`, counted in flights.
    pub(crate) fn threads_for(&self, work: usize) -> usize {
        parallel::threads_for(work, self.least_threaded_work, self.most_threads)
    }
}
