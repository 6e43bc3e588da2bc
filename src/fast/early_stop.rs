//! Tries to find the best meetings without searching the whole graph.
//!
//! All the travellers' searches advance in step. Each time their work has grown by half,
//! [`lower_bounds`] checks whether the best meetings so far are certain. They
//! soon are if the homes are close together. If certainty seems far off, the attempt is given up
//! before it has wasted much time or memory, and the caller searches the whole graph.
//!
//! A search's *work* is the number of nodes that it has popped plus the number of edges that it has
//! relaxed.

use super::direction::Direction;
use super::job::{Abort, Job};
use super::lower_bounds::{self, Outlook};
use super::ranker::Ranker;
use super::search::Search;
use super::storage::Storage;
use crate::{Error, Meeting, parallel};

/// The early stop is not tried for more travellers than this, because it needs all their searches
/// in memory at once.
const MAX_TRAVELLERS: usize = 16;

/// A unit of work takes about this many times as long here as in a search of the whole graph.
const SLOWDOWN: usize = 6;

pub(super) enum EarlyStop {
    /// The searches have proved that the meetings in this list are the best.
    Certain(Vec<Meeting>),
    /// The whole graph must be searched, but only up to this `ceiling`. It is the job's own
    /// ceiling, or a lower one that is above the cost of every trip to the best meetings.
    GivenUp { ceiling: u64 },
}

/// The most work, and the most rows of labels, that each search may use before the early stop is
/// given up.
struct Budget {
    max_work: usize,
    max_rows: usize,
}

impl Budget {
    fn for_job(job: &Job<'_>) -> Self {
        let searches = 2 * job.traveller_count();
        let share_in_256ths = job.options.tuning.early_stop_share_in_256ths;
        let share_of = |whole: usize| whole.saturating_mul(share_in_256ths) / 256 / searches;
        Budget { max_work: share_of(job.graph.size()), max_rows: share_of(job.graph.node_count()) }
    }

    /// Returns whether `searches` may go on until each has done `work`.
    fn allows(&self, work: usize, searches: &[Search<'_>]) -> bool {
        work <= self.max_work
            && searches.iter().all(|search| search.table.row_count <= self.max_rows)
    }
}

/// Tries to find the best `top` meetings of `job` early.
pub(super) fn attempt(job: &Job<'_>, top: usize) -> Result<EarlyStop, Abort> {
    let budget = Budget::for_job(job);
    let is_worth_trying = job.traveller_count() <= MAX_TRAVELLERS
        && job.graph.node_count() >= job.options.tuning.min_nodes_to_stop_early
        && top <= budget.max_rows;
    if !is_worth_trying {
        return Ok(EarlyStop::GivenUp { ceiling: job.ceiling });
    }

    let mut searches = start_searches(job)?;
    let outcome = advance_until_certain(job, top, &budget, &mut searches)?;
    #[cfg(test)]
    super::tests::record_early_stop(&searches, &outcome);

    if let EarlyStop::GivenUp { .. } = outcome {
        // The searches of the whole graph come next, and use one pair of state arrays at a time. So
        // only two arrays go back to the graph's pool, and the others are freed.
        searches.truncate(2);
    }
    for search in searches {
        search.table.recycle();
    }
    Ok(outcome)
}

/// Returns the first traveller's search out and search back, then the second traveller's, and so
/// on.
fn start_searches<'a>(job: &'a Job<'_>) -> Result<Vec<Search<'a>>, Error> {
    // Starting a search is slow only if the pool has no array of node states to reuse, so that a
    // new array must be zeroed.
    let work = if job.graph.state_pool.is_empty() { job.graph.node_count() } else { 0 };
    let threads = job.options.threads_for(work);
    let searches = parallel::map(threads, 0..2 * job.traveller_count(), |index| {
        let traveller = index / 2;
        let direction = Direction::BOTH[index % 2];
        let table = job.new_table(traveller, direction, Storage::growing(&job.graph)?)?;
        Ok(Search::new(table, direction, &job.options.tuning))
    });
    searches.into_iter().collect()
}

fn advance_until_certain(
    job: &Job<'_>,
    top: usize,
    budget: &Budget,
    searches: &mut [Search<'_>],
) -> Result<EarlyStop, Abort> {
    let ranker = Ranker::new(job.problem);
    let mut ceiling = job.ceiling;
    let mut work = job.options.tuning.work_before_first_check;
    while budget.allows(work, searches) {
        advance_all(job, searches, work)?;
        let progress = lower_bounds::check_progress(job, searches, top)?;

        // The ranking is full once it has `top` meetings. A trip that costs more than the score of
        // the worst of them cannot be part of a better meeting.
        let is_ranking_full = ranker.is_full_below_ceiling(&progress.best, top, ceiling);
        if is_ranking_full && let Some(&last) = progress.best.last() {
            ceiling = ranker.score(last) + 1;
        }

        if progress.outlook == Outlook::Certain {
            let hides_a_cost = |search: &Search<'_>| search.table.ceiling_hides_a_cost();
            if !is_ranking_full && searches.iter().any(hides_a_cost) {
                return Err(Abort::CeilingTooLow);
            }
            return Ok(EarlyStop::Certain(progress.best));
        }

        // If fares vary widely and the frontiers are wide, searching the whole graph takes many
        // times as long without a low ceiling. Only a full ranking gives such a ceiling, so it pays
        // to go on until the ranking is full.
        let has_wide_frontiers = searches.iter().all(Search::has_wide_frontier);
        let needs_ceiling =
            job.graph.fare_stats.vary_widely && has_wide_frontiers && !is_ranking_full;
        if !needs_ceiling && is_hopeless(progress.outlook, has_wide_frontiers, work, budget) {
            break;
        }
        work += work.div_ceil(2);
    }
    Ok(EarlyStop::GivenUp { ceiling })
}

/// Advances each search until it has done `work` in all.
fn advance_all(job: &Job<'_>, searches: &mut [Search<'_>], work: usize) -> Result<(), Error> {
    let threads = job.options.threads_for(SLOWDOWN * work);
    let results = parallel::map(threads, searches, |search| search.advance(work));
    results.into_iter().collect()
}

/// Returns whether searches that have each done `work` are unlikely to stop within the budget.
fn is_hopeless(outlook: Outlook, has_wide_frontiers: bool, work: usize, budget: &Budget) -> bool {
    // A far outlook means that the searches seem to be less than half way. On a network that is
    // laid out like a map, going twice as far takes four times the work.
    if outlook == Outlook::Far && 4 * work > budget.max_work {
        return true;
    }
    // With wide frontiers, the lower bounds rise only when most of the network has been searched.
    // So such searches get only an eighth of the budget.
    has_wide_frontiers && 8 * work > budget.max_work
}
