//! Stops the searches as soon as the answer is certain.
//!
//! A search's *floor* in a lane is the least cost in that lane among its changed nodes. Any route
//! that is still to be found passes through a changed node, and no fare is negative. So a lane can
//! still fall, but not below the floor. That gives a lower bound for the meeting at every node,
//! reached or not. The searches stop when no such bound beats the best meetings found.

use super::direction::Direction;
use super::hosts::Hosts;
use super::job::{Abort, Job};
use super::search::Search;
use super::table::{Storage, Table};
use crate::{Error, Meeting, parallel};

/// The most travellers for whom stopping early is tried. It needs all their states at once.
const MOST_TRAVELLERS: usize = 16;

/// A unit of work takes about this many times as long here as in a whole search.
const WORK_PER_STEP: usize = 6;

pub(super) enum EarlyStop {
    Certain(Vec<Meeting>),
    /// The whole searches may stop at `ceiling`. It is the job's own, or else every trip to the best
    /// meetings costs less.
    GivenUp {
        ceiling: u64,
    },
}

/// Advances all the searches in step, and looks for the best `top` each time that their work has
/// grown by half. It gives up before they hold much memory.
pub(super) fn attempt(job: &Job<'_>, top: usize) -> Result<EarlyStop, Abort> {
    let (travellers, options) = (job.problem.travellers().len(), job.options);
    let share = |size: usize| size.saturating_mul(options.early_share) / 256 / (2 * travellers);
    let (most_work, most_rows) = (share(job.graph.size()), share(job.graph.nodes()));
    let mut ceiling = job.ceiling;
    if travellers > MOST_TRAVELLERS
        || job.graph.nodes() < options.least_nodes_to_stop_early
        || top > most_rows
    {
        return Ok(EarlyStop::GivenUp { ceiling });
    }
    // Each traveller's way out, then their way back.
    let start = |index: usize| -> Result<Search<'_>, Error> {
        let (direction, storage) = (Direction::BOTH[index % 2], Storage::growing(&job.graph)?);
        Ok(Search::new(job.start(index / 2, direction, storage)?, direction, options))
    };
    let searches = parallel::map(
        options.threads_for(job.graph.pool.work(job.graph.nodes())),
        0..2 * travellers,
        start,
    );
    let mut searches: Vec<Search<'_>> = searches.into_iter().collect::<Result<_, _>>()?;
    let (hosts, mut certain) = (Hosts::new(job.problem), None);
    let mut work = options.first_check;
    while work <= most_work && searches.iter().all(|search| search.table.rows <= most_rows) {
        parallel::map(options.threads_for(WORK_PER_STEP * work), &mut searches, |search| {
            search.advance(work)
        })
        .into_iter()
        .collect::<Result<(), Error>>()?;
        let (best, outlook) = outlook(job, &searches, top)?;
        let is_below = hosts.are_below(&best, top, ceiling);
        if let Some(&last) = best.last().filter(|_| is_below) {
            ceiling = hosts.standing(last).score + 1;
        }
        let is_spreading = searches.iter().all(Search::is_spreading);
        match outlook {
            Outlook::Certain if !is_below && searches.iter().any(|it| it.table.is_capped()) => {
                return Err(Abort::Capped);
            }
            Outlook::Certain => {
                certain = Some(best);
                break;
            }
            // With such fares and no ceiling, the whole searches would take many times as long.
            _ if job.graph.fares.are_spread && is_spreading && !is_below => {}
            // Twice as far is four times the work, on a map.
            Outlook::Far if 4 * work > most_work => break,
            // Without locality, floors rise only as the searches cover most of the network.
            _ if 8 * work > most_work && is_spreading => break,
            Outlook::Far | Outlook::Near => {}
        }
        work += work.div_ceil(2);
    }
    #[cfg(test)]
    super::tests::note_early_work(searches.iter().map(|search| search.work), certain.is_some());
    // The whole searches take only one pair of states at a time.
    searches.truncate(if certain.is_some() { 2 * travellers } else { 2 });
    searches.into_iter().for_each(|search| search.table.recycle());
    Ok(certain.map_or(EarlyStop::GivenUp { ceiling }, EarlyStop::Certain))
}

enum Outlook {
    /// The best meetings so far have exact costs, and no other below the ceiling could be better.
    Certain,
    Near,
    /// The searches must go at least twice as far, by all appearances.
    Far,
}

/// The best meetings so far, and how near they are to being certain.
fn outlook(
    job: &Job<'_>,
    searches: &[Search<'_>],
    top: usize,
) -> Result<(Vec<Meeting>, Outlook), Error> {
    if common(searches).next().is_none() && !searches.iter().any(Search::is_done) {
        return Ok((Vec::new(), Outlook::Far));
    }
    let hosts = Hosts::new(job.problem);
    let tables = || searches.iter().map(|search| &search.table);
    let unbounded: Vec<Vec<u64>> = tables().map(|it| vec![u64::MAX; it.format.layers]).collect();
    let floors: Vec<Vec<u64>> = tables().map(floor).collect();
    let mut labels: Vec<Vec<u64>> = floors.clone();
    let mut meeting = |node: Option<u32>, floors: &[Vec<u64>]| {
        for ((table, label), floor) in tables().zip(&mut labels).zip(floors) {
            match node.filter(|&node| table.has(node)) {
                Some(node) => table.copy(node, label),
                None => label.fill(u64::MAX),
            }
            label.iter_mut().zip(floor).for_each(|(cost, &floor)| *cost = floor.min(*cost));
        }
        // An unreached node could be any country, the lowest included.
        let (place, mut total, mut max) = (node.map_or(0, |n| job.graph.country(n)), 0_u64, 0);
        for [out, back] in labels.as_chunks().0 {
            let trips = out.iter().zip(back.iter().rev()).map(|(a, b)| a.saturating_add(*b));
            let trip = trips.min().filter(|&trip| trip < u64::MAX)?;
            (total, max) = (total.saturating_add(trip), trip.max(max));
        }
        Some(Meeting { place, total, max })
    };

    let at = |node: u32| Some(Meeting { place: node, ..meeting(Some(node), &unbounded)? });
    let best = hosts.best(&job.graph, common(searches).filter_map(at), top)?;
    let last = best.last().filter(|_| best.len() == top).map(|&last| hosts.standing(last));
    let unreached = meeting(None, &floors).map_or(u64::MAX, |bound| bound.total);
    let mut is_settled = |node: Option<u32>| match meeting(node, &floors) {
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
                    table.reached().iter().copied().filter(is_first).map(Some).all(&mut is_settled)
                })
        }
    };
    let outlook = match best.last() {
        _ if is_certain => Outlook::Certain,
        Some(last) if unreached >= last.total / 2 => Outlook::Near,
        _ => Outlook::Far,
    };
    Ok((best, outlook))
}

/// The nodes that every search has reached.
fn common(searches: &[Search<'_>]) -> impl Iterator<Item = u32> {
    let is_common = |&node: &u32| searches.iter().rev().all(|search| search.table.has(node));
    searches[0].table.reached().iter().copied().filter(is_common)
}

/// The least of each lane among the nodes that have changed.
fn floor(table: &Table<'_>) -> Vec<u64> {
    let mut floor: Vec<u64> = vec![u64::MAX; table.format.layers];
    let mut label: Vec<u64> = floor.clone();
    for node in table.changed() {
        table.copy(node, &mut label);
        floor.iter_mut().zip(&label).for_each(|(floor, &cost)| *floor = cost.min(*floor));
    }
    floor
}
