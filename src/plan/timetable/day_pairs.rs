//! Builds the problem for one day of arrival when extra nights at a hotel have costs.
//!
//! A cheaper flight on another day may then cost more in nights, which the solvers cannot see. So
//! the problem treats each place, day of landing and day of the flight back as a separate meeting.
//! The solvers find the fares for each, and [`nights`](super::nights) adds the cost of the nights.
//!
//! A place has a node for each day on which a flight lands there, and a node for each day on which
//! a flight leaves. Between them is a node for each pair of those days, and waits lead from the
//! landing day's node, through the pair's node, to the leaving day's node. Only the nodes of pairs
//! may host the meeting. A round-trip fare fixes both days, so it leads straight to the node of a
//! pair.
//!
//! The problem's size is O(flights + places × days²), where days is the number of travel days.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::Timetable;
use super::expand::{Builder, Visit};
use super::window::{ExtraDays, Window};
use crate::memory::{self, Headroom};
use crate::plan::group::Group;
use crate::{Error, Problem, Wait};

/// The problem of one day of arrival, in which each meeting stands for a place and a pair of days.
pub(super) struct DayPairs {
    pub(super) problem: Problem,
    /// The place and the days that each node of a pair stands for, by the node's number. Only these
    /// nodes may host the meeting.
    pub(super) hosts: HashMap<u32, Host>,
}

/// A meeting place, with how early a traveller lands there and how late they leave.
#[derive(Clone, Copy)]
pub(super) struct Host {
    pub(super) place: u32,
    pub(super) extra_days: ExtraDays,
}

/// The nodes that have been added for visits so far.
#[derive(Default)]
struct VisitNodes {
    by_visit: BTreeMap<Visit, u32>,
    headroom: Headroom,
}

impl VisitNodes {
    /// Returns the node of `visit`, and adds it to `builder` if it is new.
    fn get_or_add(&mut self, builder: &mut Builder<'_>, visit: Visit) -> Result<u32, Error> {
        if let Some(&node) = self.by_visit.get(&visit) {
            return Ok(node);
        }
        // A `BTreeMap` cannot report that memory ran out, so the room for an entry is checked
        // first.
        self.headroom.spend(2 * size_of::<(Visit, u32)>())?;
        let node = builder.add_nodes(1)?;
        self.by_visit.insert(visit, node);
        Ok(node)
    }

    /// Adds a node for each pair of a day of landing at `place` and a day of leaving it.
    fn add_pairs(&mut self, builder: &mut Builder<'_>, place: u32) -> Result<(), Error> {
        // Visits are sorted by place, and a visit without days sorts before all others there.
        let start = Visit { place, lands: None, leaves: None };
        let end = Visit { place: place + 1, ..start };
        let visits: Vec<(Visit, u32)> =
            self.by_visit.range(start..end).map(|(&visit, &node)| (visit, node)).collect();
        let landings = visits.iter().filter(|(visit, _)| visit.leaves.is_none());
        let leavings = visits.iter().filter(|(visit, _)| visit.lands.is_none());
        for &(landing, landing_node) in landings {
            for &(leaving, leaving_node) in leavings.clone() {
                let both_days = Visit { place, lands: landing.lands, leaves: leaving.leaves };
                let pair = self.get_or_add(builder, both_days)?;
                builder.add_wait(Wait::new(landing_node, pair))?;
                builder.add_wait(Wait::new(pair, leaving_node))?;
            }
        }
        Ok(())
    }

    /// Lets anyone who lives at `place` attend without a flight. Such a resident counts as landing
    /// on the day of arrival and leaving on the day of leaving.
    fn add_residents(
        &mut self,
        builder: &mut Builder<'_>,
        place: u32,
        window: &Window,
    ) -> Result<(), Error> {
        let Some(home) = builder.home_nodes(place) else { return Ok(()) };
        let landing = Visit { place, lands: Some(window.arrival_day()), leaves: None };
        let leaving = Visit { place, lands: None, leaves: Some(window.leaving_day()) };
        let landing_node = self.get_or_add(builder, landing)?;
        let leaving_node = self.get_or_add(builder, leaving)?;
        builder.add_wait(Wait::new(home.start, landing_node))?;
        builder.add_wait(Wait::new(leaving_node, home.end))
    }

    /// Returns the place and the extra days of each node that stands for a pair of days. Only the
    /// places in `candidates` are included.
    fn into_hosts(
        self,
        candidates: &BTreeSet<u32>,
        window: &Window,
    ) -> Result<HashMap<u32, Host>, Error> {
        let max_hosts = self.by_visit.len();
        let mut hosts: HashMap<u32, Host> = HashMap::new();
        hosts.try_reserve(max_hosts).map_err(|_| memory::refused::<Host>(max_hosts))?;
        for (visit, node) in self.by_visit {
            let Visit { place, lands: Some(lands), leaves: Some(leaves) } = visit else { continue };
            if candidates.contains(&place) {
                let early = (window.arrival_day() - lands) as u16;
                let late = (leaves - window.leaving_day()) as u16;
                hosts.insert(node, Host { place, extra_days: ExtraDays { early, late } });
            }
        }
        Ok(hosts)
    }
}

impl Timetable {
    /// Returns the problem of `group`, with a possible meeting for each place and each pair of days
    /// that `window` allows.
    pub(super) fn expand_day_pairs(
        &self,
        group: &Group,
        window: &Window,
    ) -> Result<DayPairs, Error> {
        let mut builder = Builder::new(group, self.places, self.timing.has_round_trips)?;
        let mut nodes = VisitNodes::default();
        self.add_flights(&mut builder, window, |builder, visit| nodes.get_or_add(builder, visit))?;

        let candidates: BTreeSet<u32> = group.candidates().collect();
        for &place in &candidates {
            nodes.add_residents(&mut builder, place, window)?;
            nodes.add_pairs(&mut builder, place)?;
        }

        let hosts = nodes.into_hosts(&candidates, window)?;
        let problem = builder.finish()?.problem.with_only(hosts.keys().copied())?;
        Ok(DayPairs { problem, hosts })
    }
}
