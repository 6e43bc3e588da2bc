//! Finds the best meetings of a [`Job`], which is a problem together with its graph.
//!
//! One of two shortcuts is tried first. If the problem limits stopovers, and so the number of
//! flights each way, the shortcut is to ignore that limit and check the result afterwards.
//! Otherwise the shortcut is the [early stop](super::early_stop). If the shortcut fails, the whole
//! graph is searched under the problem's own rules.

use super::early_stop::{self, EarlyStop};
use super::job::{Abort, Job};
use super::ranker::Ranker;
use super::tally::Tallies;
use crate::{Error, Meeting, memory};

/// Returns the best `top` meetings, best first. If `top` is `None`, returns all meetings, in any
/// order.
pub(super) fn find_meetings(job: &Job<'_>, top: Option<usize>) -> Result<Vec<Meeting>, Abort> {
    let mut job = job.clone();
    if let Some(max_flights) = job.max_flights {
        if let Some(meetings) = try_without_flight_limit(&job, top, max_flights)? {
            return Ok(meetings);
        }
    } else if let Some(top) = top {
        match early_stop::attempt(&job, top)? {
            EarlyStop::Certain(best) => return Ok(best),
            EarlyStop::GivenUp { ceiling } => job.ceiling = ceiling,
        }
    }
    let tallies = Tallies::search_and_add_up(&job, top, None)?;
    choose_meetings(&job, &tallies, top)
}

/// Finds the meetings while ignoring the limit of `max_flights` each way, because a search without
/// a limit is quicker.
///
/// Returns `None` if the limit is so low that this is not worth trying, or if a trip to a chosen
/// meeting may break the limit.
fn try_without_flight_limit(
    job: &Job<'_>,
    top: Option<usize>,
    max_flights: u32,
) -> Result<Option<Vec<Meeting>>, Abort> {
    if max_flights < job.options.tuning.min_unenforced_flight_limit {
        return Ok(None);
    }
    let unlimited = Job { max_flights: None, kept_labels: None, ..job.clone() };
    let tallies = Tallies::search_and_add_up(&unlimited, top, Some(max_flights))?;
    let meetings = choose_meetings(&unlimited, &tallies, top)?;
    for meeting in &meetings {
        if let Some(node) = job.graph.node(meeting.place)
            && tallies.may_break_flight_limit(node)
        {
            return Ok(None);
        }
    }
    Ok(Some(meetings))
}

/// Returns the best `top` meetings in `tallies`, or all of them if `top` is `None`. Returns
/// [`Abort::CeilingTooLow`] if the result could depend on a cost that was capped at the job's
/// ceiling.
fn choose_meetings(
    job: &Job<'_>,
    tallies: &Tallies,
    top: Option<usize>,
) -> Result<Vec<Meeting>, Abort> {
    let ranker = Ranker::new(job.problem);
    let Some(top) = top else {
        if tallies.ceiling_hides_a_cost {
            return Err(Abort::CeilingTooLow);
        }
        return Ok(all_allowed_meetings(job, tallies, &ranker)?);
    };
    let best = ranker.best(&job.graph, tallies.meetings_by_node(), top)?;
    if tallies.ceiling_hides_a_cost && !ranker.is_full_below_ceiling(&best, top, job.ceiling) {
        return Err(Abort::CeilingTooLow);
    }
    Ok(best)
}

fn all_allowed_meetings(
    job: &Job<'_>,
    tallies: &Tallies,
    ranker: &Ranker<'_>,
) -> Result<Vec<Meeting>, Error> {
    let by_country = tallies
        .meetings_by_node()
        .map(|meeting| Meeting { place: job.graph.country(meeting.place), ..meeting });
    memory::collect(by_country.filter(|meeting| ranker.may_host(meeting.place)))
}
