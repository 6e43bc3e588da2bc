//! Merges the travellers who would take the same trips, so that they share one search.

use std::collections::{BTreeMap, HashMap};

use super::group::{Group, Homes};
use super::party::Party;
use crate::limits::MAX_HEAD_COUNT;
use crate::{Error, Traveller};

/// A group in which the travellers who have the same homes and the same number of free flights are
/// merged into one. An *original* traveller is a traveller as the caller gave them, before merging.
#[derive(Clone, Debug)]
pub(crate) struct MergedGroup {
    /// The merged travellers and the rules. If hotel costs were given, the rules exclude every
    /// place that has none.
    pub(crate) group: Group,
    /// The number of people that each merged traveller stands for.
    pub(crate) head_counts: Vec<u64>,
    /// For each original traveller, the index of the traveller that they are merged into.
    pub(crate) merged_index: Vec<usize>,
    /// For each merged traveller, the index of the first original traveller that it stands for.
    pub(crate) first_original: Vec<usize>,
    /// The cost of the hotel at each place for one person over the whole meeting, or `None` if no
    /// hotel costs were given.
    hotel_costs: Option<BTreeMap<u32, u64>>,
}

impl MergedGroup {
    /// Merges the travellers of `group`, whose head counts and hotel costs are in `party`.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if a head count is 0 or over [`MAX_HEAD_COUNT`].
    pub(crate) fn new(group: &Group, party: &Party) -> Result<Self, Error> {
        let mut index_by_key: HashMap<(Homes<'_>, Traveller), usize> = HashMap::new();
        let mut head_counts: Vec<u64> = Vec::new();
        let mut merged_index: Vec<usize> = Vec::new();
        let mut first_original: Vec<usize> = Vec::new();
        for (original, &traveller) in group.travellers().iter().enumerate() {
            let count = u64::from(party.count(original));
            Error::check_range(|| "a head count".into(), count, 1, MAX_HEAD_COUNT)?;
            let next_index = head_counts.len();
            let key = (group.homes(original), traveller);
            let index = *index_by_key.entry(key).or_insert(next_index);
            let is_first_with_key = index == next_index;
            if is_first_with_key {
                first_original.push(original);
                head_counts.push(0);
            }
            head_counts[index] += count;
            merged_index.push(index);
        }
        let mut merged = group.subgroup(&first_original);
        merged.excluded.extend(party.places_without_hotel(group));
        let hotel_costs = party.hotel_costs().cloned();
        Ok(MergedGroup { group: merged, head_counts, merged_index, first_original, hotel_costs })
    }

    /// Returns `group` with nobody merged, one person for each traveller, and no hotels.
    pub(crate) fn unmerged(group: Group) -> Self {
        let count = group.travellers().len();
        MergedGroup {
            group,
            head_counts: vec![1; count],
            merged_index: (0..count).collect(),
            first_original: (0..count).collect(),
            hotel_costs: None,
        }
    }

    /// Returns the number of merged travellers.
    pub(crate) fn traveller_count(&self) -> usize {
        self.head_counts.len()
    }

    /// Returns the number of people that all the travellers stand for.
    pub(crate) fn people(&self) -> u64 {
        self.head_counts.iter().sum()
    }

    /// Returns whether a meeting costs just what the solvers say, because there are no hotels and
    /// each traveller is one person.
    pub(crate) fn has_plain_costs(&self) -> bool {
        self.hotel_costs.is_none() && self.head_counts.iter().all(|&count| count == 1)
    }

    /// Returns whether the merged `traveller` has a home at `place`.
    pub(crate) fn lives_at(&self, traveller: usize, place: u32) -> bool {
        self.group.homes(traveller).contains(place)
    }

    /// Returns the error for a total that does not fit in 64 bits.
    pub(crate) fn total_too_large(&self) -> Error {
        Error::TotalTooLarge { travellers: self.people() as usize }
    }

    /// Returns the merged `traveller`'s hotel cost per person at `place`, without any extra nights.
    /// Someone who lives there pays nothing.
    pub(crate) fn hotel_cost(&self, traveller: usize, place: u32) -> u64 {
        let Some(costs) = &self.hotel_costs else { return 0 };
        if self.lives_at(traveller, place) {
            return 0;
        }
        costs.get(&place).copied().unwrap_or(0)
    }

    /// Turns a value for each merged traveller into a value for each original traveller. If
    /// `by_merged` is empty, so is the result.
    pub(crate) fn expand_to_originals<T: Clone>(&self, by_merged: &[T]) -> Vec<T> {
        self.merged_index.iter().filter_map(|&index| by_merged.get(index).cloned()).collect()
    }
}
