//! Expands a day of arrival into one problem that prices every pair of a day of landing and a day
//! of leaving.
//!
//! A place has a node for each day on which a flight lands there, and one for each day on which a
//! flight leaves. Between them is a node for each pair of those days, with a wait from the landing
//! and a wait to the leaving. Only the pairs may host. So the problem's size is that of the
//! flights, plus the places times the square of the travel days.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::Timetable;
use super::expand::{Builder, Visit};
use super::window::{ExtraDays, Window};
use crate::memory::{self, Headroom};
use crate::plan::group::Group;
use crate::{Error, Problem, Wait};

pub(super) struct DayPairs {
    pub(super) problem: Problem,
    /// The place and the days that each node stands for, if it may host.
    pub(super) hosts: HashMap<u32, Host>,
}

#[derive(Clone, Copy)]
pub(super) struct Host {
    pub(super) place: u32,
    pub(super) extra_days: ExtraDays,
}

/// The node of each visit so far.
#[derive(Default)]
struct Nodes {
    by_visit: BTreeMap<Visit, u32>,
    headroom: Headroom,
}

impl Nodes {
    /// Returns the node of `visit`, and adds it to `builder` if it is new.
    fn of(&mut self, builder: &mut Builder<'_>, visit: Visit) -> Result<u32, Error> {
        if let Some(&node) = self.by_visit.get(&visit) {
            return Ok(node);
        }
        self.headroom.spend(2 * size_of::<(Visit, u32)>())?;
        let node = builder.add_nodes(1)?;
        self.by_visit.insert(visit, node);
        Ok(node)
    }

    /// Adds a node for each pair of a landing at `place` and a leaving from it.
    fn pair_up(&mut self, builder: &mut Builder<'_>, place: u32) -> Result<(), Error> {
        let first_at = |place: u32| Visit { place, lands: None, leaves: None };
        let here = self.by_visit.range(first_at(place)..first_at(place + 1));
        let visits: Vec<(Visit, u32)> = here.map(|(&visit, &node)| (visit, node)).collect();
        let landings = visits.iter().filter(|(visit, _)| visit.leaves.is_none());
        let leavings = visits.iter().filter(|(visit, _)| visit.lands.is_none());
        for &(landing, landing_node) in landings {
            for &(leaving, leaving_node) in leavings.clone() {
                let pair = self.of(builder, Visit { leaves: leaving.leaves, ..landing })?;
                builder.add_wait(Wait::new(landing_node, pair))?;
                builder.add_wait(Wait::new(pair, leaving_node))?;
            }
        }
        Ok(())
    }
}

impl Timetable {
    /// Returns the problem of `group` in `window`, with a host for each pair of days that it
    /// allows.
    pub(super) fn expand_day_pairs(
        &self,
        group: &Group,
        window: &Window,
    ) -> Result<DayPairs, Error> {
        let arrive = window.arrival_day();
        let leave = window.leaving_day();
        let mut builder = Builder::new(group, self.places, self.timing.has_round_trips)?;
        let mut nodes = Nodes::default();
        self.add_flights(&mut builder, window, |builder, visit| nodes.of(builder, visit))?;

        let candidates: BTreeSet<u32> = group.candidates().collect();
        for &place in &candidates {
            // Whoever lives there needs no flight, and counts as there for just the days of the
            // meeting.
            if let Some(home) = builder.home_nodes(place) {
                let landing = Visit { place, lands: Some(arrive), leaves: None };
                let leaving = Visit { place, lands: None, leaves: Some(leave) };
                let landing = nodes.of(&mut builder, landing)?;
                let leaving = nodes.of(&mut builder, leaving)?;
                builder.add_wait(Wait::new(home.start, landing))?;
                builder.add_wait(Wait::new(leaving, home.end))?;
            }
            nodes.pair_up(&mut builder, place)?;
        }

        let mut hosts: HashMap<u32, Host> = HashMap::new();
        hosts
            .try_reserve(nodes.by_visit.len())
            .map_err(|_| memory::refused::<Host>(nodes.by_visit.len()))?;
        for (visit, node) in nodes.by_visit {
            let Visit { place, lands: Some(lands), leaves: Some(leaves) } = visit else { continue };
            if candidates.contains(&place) {
                let early = (arrive - lands) as u16;
                let late = (leaves - leave) as u16;
                hosts.insert(node, Host { place, extra_days: ExtraDays { early, late } });
            }
        }
        let problem = builder.finish()?.problem.with_only(hosts.keys().copied())?;
        Ok(DayPairs { problem, hosts })
    }
}
