//! The choices that a user of the fast solver has. No option changes an answer.

use std::num::NonZero;

use super::tuning::Tuning;
use crate::parallel;

/// The fast solver, with a choice of how many threads it may use.
///
/// The answers are the same with any options.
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
    /// The limit on threads. `None` allows one thread for each core.
    pub(crate) max_threads: Option<NonZero<usize>>,
    /// A second thread is started only for at least this much work, counted in flights.
    pub(super) min_threaded_work: usize,
    /// The settings that only tests and benchmarks change.
    pub(crate) tuning: Tuning,
}

impl Default for Options {
    fn default() -> Self {
        Options { max_threads: None, min_threaded_work: 100_000, tuning: Tuning::default() }
    }
}

impl Options {
    /// Makes the solver use several threads for every job if `threads` is true, or only the
    /// caller's thread if it is false.
    ///
    /// By default, a small job uses one thread and a large job uses all the machine's cores.
    #[must_use]
    pub fn with_threads(self, threads: bool) -> Self {
        if !threads {
            return self.with_thread_limit(NonZero::<usize>::MIN);
        }
        let max_threads = NonZero::new(parallel::cores().max(2));
        Options { max_threads, min_threaded_work: 0, ..self }
    }

    /// Lets the solver use up to `threads` threads, the caller's included, however many cores there
    /// are. `None` restores the default, which is one thread for each core.
    #[must_use]
    pub fn with_thread_limit(self, threads: impl Into<Option<NonZero<usize>>>) -> Self {
        Options { max_threads: threads.into(), ..self }
    }

    /// Returns how many threads to use for `work`, which is counted in flights.
    pub(crate) fn threads_for(&self, work: usize) -> usize {
        parallel::threads_for(work, self.min_threaded_work, self.max_threads)
    }
}
