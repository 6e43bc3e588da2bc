//! How the fast solver goes about a job. No option changes an answer.

use std::num::NonZero;
use std::thread;

use fearless_simd::Level;

use super::adjacency::Adjacency;
use super::label::{Label, Narrow16};

/// Work is counted in flights relaxed. Taking a node from the heap costs about this many.
const WORK_PER_NODE: usize = 10;
/// With less work than this to hand over, a second thread costs more than it saves.
const LEAST_THREADED_WORK: usize = 150_000;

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
    /// `None` chooses by the size of the job.
    pub(super) threads: Option<bool>,
    pub(super) level: Level,
    /// Whether to try 32-bit lanes before 64-bit ones.
    pub(super) narrow: bool,
    /// A network of up to this many countries fits in the cache, and is searched as it is given.
    pub(super) most_unpruned: usize,
    /// Up to this size of labels, each thread may have its own, and take its own travellers.
    pub(super) most_doubled_bytes: u64,
    /// How often the hasty phase may scan one node.
    pub(super) hasty_scans: u16,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            threads: None,
            level: Level::new(),
            narrow: true,
            most_unpruned: 1 << 12,
            most_doubled_bytes: 1 << 20,
            hasty_scans: 8,
        }
    }
}

impl Options {
    /// Always or never uses a second thread. By default large jobs do, if there is a second core.
    #[must_use]
    pub fn with_threads(self, threads: bool) -> Self {
        Options { threads: Some(threads), ..self }
    }

    /// Configurations that, between them, take even a tiny problem down every path of the solver
    /// that this processor can run. For differential testing; which they are may change.
    pub fn every_path() -> Vec<Options> {
        let usual = Options::default().with_threads(false);
        let pruned = Options { most_unpruned: 0, ..usual };
        let unpruned = Options { most_unpruned: usize::MAX, narrow: false, ..usual };
        let mut paths = vec![unpruned];
        for most_doubled_bytes in [0, u64::MAX] {
            paths.push(Options { most_doubled_bytes, ..pruned.with_threads(true) });
        }
        for level in levels() {
            paths.push(Options { level, ..usual });
            // With one hasty scan, the strict phase has work to do.
            for narrow in [true, false] {
                paths.push(Options { level, narrow, hasty_scans: 1, ..pruned });
            }
        }
        paths
    }

    /// Whether to hand `searches` searches of `graph` to a second thread.
    pub(super) fn threaded(&self, graph: Adjacency<'_>, layers: usize, searches: usize) -> bool {
        let band = graph.hop_count() + WORK_PER_NODE * graph.nodes();
        let work = band.saturating_mul(Narrow16::bands(layers)).saturating_mul(searches);
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        self.threads.unwrap_or_else(|| work >= LEAST_THREADED_WORK && cores() > 1)
    }
}

/// The instruction sets that this processor has, from portable code up.
fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![Level::fallback()];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        levels.extend(best.as_sse2().map(Level::Sse2));
        levels.extend(best.as_sse4_2().map(Level::Sse4_2));
        levels.extend(best.as_avx2().map(Level::Avx2));
    }
    levels.push(best);
    levels
}
