//! How many people each traveller stands for, and what their lodging costs.

use std::collections::{BTreeMap, HashMap};

use crate::limits::MAX_HEAD_COUNT;
use crate::{Error, Problem, Traveller};

/// What a meeting costs besides the fares of one person for each traveller.
///
/// ```
/// use kticket::plan::table::{self, Options};
/// use kticket::plan::{Party, Ranking};
/// use kticket::{Approach, Problem, Traveller};
///
/// let text = "Arlo,Cresk,20\nArlo,Dunwy,30";
/// let table = table::read(text.as_bytes(), &Options::default().with_both_ways(true))?;
/// let [arlo, cresk, dunwy] = [0, 1, 2];
/// let group = Problem::new(table.network().clone(), [Traveller::new(arlo, 0)])?;
///
/// let party = Party::default().with_counts([3]).with_stays([(cresk, 90), (dunwy, 50)]);
/// let ranking = Ranking::for_party(&table, &group, &party, None, 1, &Approach::default())?;
/// let best = ranking.meetings()[0];
/// assert_eq!((best.place, best.max, best.total), (dunwy, 110, 330));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Party {
    counts: Vec<u32>,
    lodging: Option<BTreeMap<u32, u64>>,
}

impl Party {
    /// Says how many people each traveller stands for, in order: 1 to [`MAX_HEAD_COUNT`]. Each of
    /// them pays, and has a ticket of their own. Any further travellers are one person each.
    pub fn with_counts(self, counts: impl IntoIterator<Item = u32>) -> Self {
        Party { counts: counts.into_iter().collect(), ..self }
    }

    /// Says what one person pays for the whole stay at each place, in the unit of the fares. No other
    /// place may host. Someone who has a home there pays nothing. For those who land early or leave
    /// late, see [`Stay::with_extra_night_costs`](super::timetable::Stay::with_extra_night_costs).
    pub fn with_stays(self, stays: impl IntoIterator<Item = (u32, u64)>) -> Self {
        Party { lodging: Some(stays.into_iter().collect()), ..self }
    }

    /// How many people the traveller at `index` stands for.
    pub fn count(&self, index: usize) -> u32 {
        self.counts.get(index).copied().unwrap_or(1)
    }

    /// The places that could host `group`, but for having no cost of a stay.
    pub fn left_out(&self, group: &Problem) -> Vec<u32> {
        let Some(stays) = &self.lodging else { return Vec::new() };
        group.candidates().filter(|place| !stays.contains_key(place)).collect()
    }
}

/// A group in which those with the same homes and ticket are merged into one traveller.
#[derive(Clone, Debug)]
pub(crate) struct MergedGroup {
    pub(crate) group: Problem,
    /// How many people each of its travellers is.
    pub(crate) people: Vec<u64>,
    /// For each of the travellers that were given, the one that they are merged into.
    pub(crate) of: Vec<usize>,
    /// For each merged traveller, the first of the given travellers that it stands for.
    pub(crate) firsts: Vec<usize>,
    lodging: Option<BTreeMap<u32, u64>>,
}

impl MergedGroup {
    pub(crate) fn new(group: &Problem, party: &Party) -> Result<Self, Error> {
        let mut known: HashMap<([&[u32]; 2], Traveller), usize> = HashMap::new();
        let (mut firsts, mut people, mut of): (Vec<usize>, Vec<u64>, Vec<usize>) =
            Default::default();
        for (index, &traveller) in group.travellers().iter().enumerate() {
            let count = party.count(index).into();
            Error::check_range(|| "a head count".into(), count, 1, MAX_HEAD_COUNT)?;
            let merged = *known.entry((group.homes(index), traveller)).or_insert_with(|| {
                firsts.push(index);
                people.push(0);
                people.len() - 1
            });
            people[merged] += count;
            of.push(merged);
        }
        let excluded = group.excluded().iter().copied().chain(party.left_out(group));
        let group = group.of_some(&firsts).with_excluded(excluded)?;
        Ok(MergedGroup { group, people, of, firsts, lodging: party.lodging.clone() })
    }

    /// `group` with nobody merged, and nothing to pay for lodging.
    pub(crate) fn singly(group: &Problem) -> Self {
        let count = group.travellers().len();
        MergedGroup {
            group: group.clone(),
            people: vec![1; count],
            of: (0..count).collect(),
            firsts: (0..count).collect(),
            lodging: None,
        }
    }

    /// Whether a meeting costs just what the solvers say.
    pub(crate) fn are_plain(&self) -> bool {
        self.lodging.is_none() && self.people.iter().all(|&people| people == 1)
    }

    pub(crate) fn lives_at(&self, traveller: usize, place: u32) -> bool {
        self.group.homes(traveller).iter().any(|homes| homes.binary_search(&place).is_ok())
    }

    /// The error for a total that does not fit in 64 bits.
    pub(crate) fn too_dear(&self) -> Error {
        Error::TotalTooLarge { travellers: self.people.iter().sum::<u64>() as usize }
    }

    /// What one person of `traveller` pays to stay at `place`, without any extra nights.
    pub(crate) fn lodging(&self, traveller: usize, place: u32) -> u64 {
        let stays = self.lodging.as_ref().filter(|_| !self.lives_at(traveller, place));
        stays.and_then(|stays| stays.get(&place)).copied().unwrap_or(0)
    }

    /// Repeats the entries of `by_merged`, if it has any, for the travellers that were given.
    pub(crate) fn spread<T: Clone>(&self, by_merged: &[T]) -> Vec<T> {
        self.of.iter().filter_map(|&traveller| by_merged.get(traveller).cloned()).collect()
    }
}
