//! Holds the travellers and the rules of their meeting, apart from any flights.

use std::collections::{BTreeMap, BTreeSet};
use std::slice;

use crate::{Error, Network, Objective, Problem, Traveller};

/// The travellers who want to meet, and the rules of their meeting.
///
/// A group is a [`Problem`] without its flights. Its homes and rules refer to the places of a
/// table, and it becomes a problem once the table's flights have been made into a network. The
/// public API has no such type, and takes a `Problem` in its place: see [`Group::of`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Group {
    /// The number of places in the table.
    places: u32,
    /// The travellers, of whom there is at least one.
    travellers: Vec<Traveller>,
    /// The homes of the travellers who have more than one, by the traveller's index.
    several_homes: BTreeMap<usize, OwnedHomes>,
    /// The objective by which meetings are ranked.
    pub(crate) objective: Objective,
    /// The most stopovers that are allowed each way, if there is a limit.
    pub(crate) max_stops: Option<u32>,
    /// Whether a traveller's home may host the meeting.
    pub(crate) homes_allowed: bool,
    /// The only places that may host, if the choice is limited.
    pub(crate) only: Option<BTreeSet<u32>>,
    /// The places that may not host.
    pub(crate) excluded: BTreeSet<u32>,
}

/// One traveller's homes. Each list is sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Homes<'a> {
    /// The places that the traveller may set out from.
    pub(crate) starts: &'a [u32],
    /// The places that the traveller may come back to.
    pub(crate) ends: &'a [u32],
}

/// The owned form of [`Homes`].
#[derive(Clone, Debug, PartialEq, Eq)]
struct OwnedHomes {
    starts: Vec<u32>,
    ends: Vec<u32>,
}

impl<'a> Homes<'a> {
    /// Returns the homes of the traveller of `problem` whose index is `traveller`.
    pub(crate) fn of(problem: &'a Problem, traveller: usize) -> Self {
        let [starts, ends] = problem.homes(traveller);
        Homes { starts, ends }
    }

    /// Returns whether the traveller has just one home, at which the trip both starts and ends.
    pub(crate) fn is_one_place(self) -> bool {
        self.starts.len() == 1 && self.starts == self.ends
    }

    /// Returns whether the trip may start or end at `place`.
    pub(crate) fn contains(self, place: u32) -> bool {
        self.starts.binary_search(&place).is_ok() || self.ends.binary_search(&place).is_ok()
    }
}

impl Group {
    /// Returns a group of `travellers` who live in the places of `network`, with the default rules.
    ///
    /// # Errors
    ///
    /// A group has the same limits as a problem, so this fails whenever [`Problem::new`] does.
    pub(crate) fn new(network: &Network, travellers: Vec<Traveller>) -> Result<Self, Error> {
        let checked = Problem::new(network.clone(), travellers)?;
        Ok(Group::of(&checked))
    }

    /// Returns the travellers, the rules and the number of places of `problem`.
    pub(crate) fn of(problem: &Problem) -> Self {
        let mut several_homes: BTreeMap<usize, OwnedHomes> = BTreeMap::new();
        for traveller in 0..problem.travellers().len() {
            let homes = Homes::of(problem, traveller);
            if !homes.is_one_place() {
                let homes = OwnedHomes { starts: homes.starts.to_vec(), ends: homes.ends.to_vec() };
                several_homes.insert(traveller, homes);
            }
        }
        Group {
            places: problem.network().countries(),
            travellers: problem.travellers().to_vec(),
            several_homes,
            objective: problem.objective(),
            max_stops: problem.max_stops(),
            homes_allowed: problem.homes_allowed(),
            only: problem.only().cloned(),
            excluded: problem.excluded().clone(),
        }
    }

    /// Lets `traveller` set out from any of `homes`, and come back to any of them. `homes` must
    /// hold two or more different places. As in a [`Problem`], the place with the lowest number
    /// becomes the traveller's [`Traveller::home`].
    pub(crate) fn set_several_homes(&mut self, traveller: usize, mut homes: Vec<u32>) {
        homes.sort_unstable();
        self.travellers[traveller].home = homes[0];
        self.several_homes.insert(traveller, OwnedHomes { starts: homes.clone(), ends: homes });
    }

    /// Returns a group with the same rules, and only the travellers at `indices`, in that order.
    pub(crate) fn subgroup(&self, indices: &[usize]) -> Self {
        let mut several_homes: BTreeMap<usize, OwnedHomes> = BTreeMap::new();
        for (new_index, old_index) in indices.iter().enumerate() {
            if let Some(homes) = self.several_homes.get(old_index) {
                several_homes.insert(new_index, homes.clone());
            }
        }
        Group {
            travellers: indices.iter().map(|&index| self.travellers[index]).collect(),
            several_homes,
            only: self.only.clone(),
            excluded: self.excluded.clone(),
            ..*self
        }
    }

    /// Returns the problem of bringing this group together on `network`, whose countries must be
    /// the group's places.
    pub(crate) fn to_problem(&self, network: Network) -> Result<Problem, Error> {
        let mut problem = Problem::new(network, self.travellers())?
            .with_objective(self.objective)
            .with_max_stops(self.max_stops)
            .with_homes_allowed(self.homes_allowed)
            .with_excluded(self.excluded.iter().copied())?;
        if let Some(only) = &self.only {
            problem = problem.with_only(only.iter().copied())?;
        }
        for (&traveller, homes) in &self.several_homes {
            let starts = homes.starts.iter().copied();
            let ends = homes.ends.iter().copied();
            problem = problem.with_homes(traveller, starts, ends)?;
        }
        Ok(problem)
    }

    /// Returns the number of places in the table.
    pub(crate) fn places(&self) -> u32 {
        self.places
    }

    /// Returns the travellers, in the order given. There is at least one.
    pub(crate) fn travellers(&self) -> &[Traveller] {
        &self.travellers
    }

    /// Returns the homes of `traveller`. Both lists are empty if there is no such traveller.
    pub(crate) fn homes(&self, traveller: usize) -> Homes<'_> {
        if let Some(homes) = self.several_homes.get(&traveller) {
            return Homes { starts: &homes.starts, ends: &homes.ends };
        }
        let home: &[u32] = match self.travellers.get(traveller) {
            Some(traveller) => slice::from_ref(&traveller.home),
            None => &[],
        };
        Homes { starts: home, ends: home }
    }

    /// Returns every place at which some traveller may start or end, with repeats.
    pub(crate) fn all_homes(&self) -> impl Iterator<Item = u32> {
        let by_traveller = (0..self.travellers.len()).map(|traveller| self.homes(traveller));
        by_traveller.flat_map(|homes| homes.starts.iter().chain(homes.ends)).copied()
    }

    /// Returns the places that may host the meeting, in order.
    pub(crate) fn candidates(&self) -> impl Iterator<Item = u32> {
        let excluded_homes: BTreeSet<u32> =
            if self.homes_allowed { BTreeSet::new() } else { self.all_homes().collect() };
        (0..self.places).filter(move |place| {
            let is_excluded = excluded_homes.contains(place) || self.excluded.contains(place);
            !is_excluded && self.only.as_ref().is_none_or(|only| only.contains(place))
        })
    }
}
