//! Stops the searches as soon as the answer is certain.
//!
//! A label can only fall by way of a node that has changed since its last scan, and no flight makes
//! a layer cheaper. So, in any order of scans, no lane ends below the lesser of itself and the
//! least of that lane among the changed nodes: the search's floor. That bounds every meeting from
//! below, the unreached ones included.

use super::direction::Direction;
use super::hosts::Hosts;
use super::job::{Job, Pair};
use super::label::{Abort, Lane};
use super::search::Search;
use super::table::Table;
use crate::{Error, Meeting, parallel};

/// Stopping early needs a state for every node and traveller at once, so a crowd goes without.
const MOST_TRAVELLERS: usize = 16;

pub(super) enum EarlyStop<'a, C: Lane> {
    Certain(Vec<Meeting>),
    /// The searches as far as they have come.
    GivenUp(Vec<Pair<'a, C>>),
}

/// Advances all the searches in step, and looks for the best `top` each time that their work has
/// grown by half. It gives up before they hold much memory.
pub(super) fn attempt<'a, C: Lane>(
    job: &'a Job<'_>,
    top: usize,
) -> Result<EarlyStop<'a, C>, Abort> {
    let (travellers, options) = (job.problem.travellers().len(), job.options);
    let share = |size: usize| size.saturating_mul(options.early_share) / 256 / (2 * travellers);
    let (most_work, most_rows) = (share(job.graph.size()), share(job.graph.nodes()));
    if travellers > MOST_TRAVELLERS
        || job.graph.nodes() < options.least_nodes_to_stop_early
        || top > most_rows
    {
        return Ok(EarlyStop::GivenUp(Vec::new()));
    }
    let mut pairs: Vec<Pair<'a, C>> =
        (0..travellers).map(|traveller| job.start(traveller)).collect::<Result<_, Error>>()?;
    let mut work = options.first_check;
    while work <= most_work && pairs.iter().flatten().all(|search| search.table.rows <= most_rows) {
        let searches = pairs.iter_mut().flatten();
        let threads = options.threads_for(work);
        parallel::map(threads, searches, |search| search.advance(work))
            .into_iter()
            .collect::<Result<(), Abort>>()?;
        match outlook(job, &pairs, top)? {
            Outlook::Certain(best) => {
                #[cfg(test)]
                super::tests::note_early_stop(
                    pairs.iter().flatten().map(|search| search.work).sum(),
                );
                pairs.into_iter().flatten().for_each(|search| search.table.recycle());
                return Ok(EarlyStop::Certain(best));
            }
            // Twice as far is four times the work, on a map.
            Outlook::Far if 4 * work > most_work => break,
            // Without locality, floors rise only as the searches cover most of the network.
            _ if 16 * work > most_work && pairs.iter().flatten().all(Search::is_spreading) => break,
            Outlook::Far | Outlook::Near => {}
        }
        work += work.div_ceil(2);
    }
    Ok(EarlyStop::GivenUp(pairs))
}

enum Outlook {
    /// The best meetings so far have exact costs, and no other could be better.
    Certain(Vec<Meeting>),
    Near,
    /// The searches must go at least twice as far, by all appearances.
    Far,
}

fn outlook<C: Lane>(job: &Job<'_>, pairs: &[Pair<'_, C>], top: usize) -> Result<Outlook, Error> {
    if common(pairs).next().is_none() && pairs.iter().flatten().all(|search| !search.is_done()) {
        return Ok(Outlook::Far);
    }
    let hosts = Hosts::new(job.problem);
    let tables = || pairs.iter().flatten().map(|search| &search.table);
    let unbounded: Vec<Vec<C>> = tables().map(|table| vec![C::UNREACHED; table.layers]).collect();
    let floors: Vec<Vec<C>> = tables().map(floor).collect();
    let meeting = |node: Option<u32>, floors: &[Vec<C>]| {
        // An unreached node could be any country, the lowest included.
        let mut meeting =
            Meeting { place: node.map_or(0, |n| job.graph.country(n)), total: 0, max: 0 };
        for (pair, floors) in pairs.iter().zip(floors.chunks_exact(2)) {
            let [out, back] = Direction::BOTH.map(|direction| {
                let floor: &[C] = &floors[direction as usize];
                let label = node.map_or(floor, |node| pair[direction].table.label(node));
                label.iter().zip(floor).map(|(&cost, &floor)| cost.min(floor).widened())
            });
            let trips = out.zip(back.rev()).map(|(out, back)| out.saturating_add(back));
            let trip = trips.min().filter(|&trip| trip < u64::MAX)?;
            (meeting.total, meeting.max) =
                (meeting.total.saturating_add(trip), meeting.max.max(trip));
        }
        Some(meeting)
    };

    let best = hosts.best(common(pairs).filter_map(|node| meeting(Some(node), &unbounded)), top)?;
    let last = best.last().filter(|_| best.len() == top).map(|&last| hosts.standing(last));
    let is_settled = |node: Option<u32>| match meeting(node, &floors) {
        Some(bound) if last.is_none_or(|last| hosts.standing(bound) <= last) => {
            node.is_some()
                && (!hosts.allow(bound.place) || meeting(node, &unbounded) == Some(bound))
        }
        _ => true,
    };
    let is_certain = match job.problem.only() {
        Some(only) => {
            only.iter().filter_map(|&place| job.graph.node(place)).map(Some).all(is_settled)
        }
        None => {
            is_settled(None)
                && tables().enumerate().all(|(index, table)| {
                    let is_first =
                        |&node: &u32| tables().take(index).all(|earlier| !earlier.has(node));
                    table.reached().iter().copied().filter(is_first).map(Some).all(is_settled)
                })
        }
    };
    let unreached = meeting(None, &floors).map_or(u64::MAX, |bound| bound.total);
    Ok(match best.last() {
        _ if is_certain => Outlook::Certain(best),
        Some(last) if unreached >= last.total / 2 => Outlook::Near,
        _ => Outlook::Far,
    })
}

/// The nodes that every search has reached.
fn common<C: Lane>(pairs: &[Pair<'_, C>]) -> impl Iterator<Item = u32> {
    let is_common = |&node: &u32| pairs.iter().rev().flatten().all(|search| search.table.has(node));
    pairs[0][Direction::Out].table.reached().iter().copied().filter(is_common)
}

/// The least of each lane among the nodes that have changed.
fn floor<C: Lane>(table: &Table<'_, C>) -> Vec<C> {
    let mut floor: Vec<C> = vec![C::UNREACHED; table.layers];
    for node in table.changed() {
        floor
            .iter_mut()
            .zip(table.label(node))
            .for_each(|(floor, &cost)| *floor = cost.min(*floor));
    }
    floor
}
