//! Holds how many people each traveller stands for, and what their hotels cost.

use std::collections::BTreeMap;

use super::group::Group;
use crate::Problem;

/// The head counts and the hotel costs that a [`Ranking`](super::Ranking) adds to the fares.
///
/// By default each traveller is one person, and nobody pays for a hotel.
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
    hotel_costs: Option<BTreeMap<u32, u64>>,
}

impl Party {
    /// Sets how many people each traveller stands for, in the order of the travellers.
    ///
    /// A count must be from 1 to [`MAX_HEAD_COUNT`](crate::limits::MAX_HEAD_COUNT). Each person
    /// pays, and has their own free flights. A traveller with no count is one person.
    pub fn with_counts(self, counts: impl IntoIterator<Item = u32>) -> Self {
        Party { counts: counts.into_iter().collect(), ..self }
    }

    /// Sets what one person pays for a hotel at each place, for all the nights of the meeting.
    ///
    /// Each item is a place and its cost, in the unit of the fares. No other place may host, and
    /// someone who has a home at the place pays nothing. For those who land early or leave late,
    /// see [`Stay::with_extra_night_costs`](super::timetable::Stay::with_extra_night_costs).
    pub fn with_stays(self, hotel_costs: impl IntoIterator<Item = (u32, u64)>) -> Self {
        Party { hotel_costs: Some(hotel_costs.into_iter().collect()), ..self }
    }

    /// Returns how many people the traveller at `index` stands for.
    pub fn count(&self, index: usize) -> u32 {
        self.counts.get(index).copied().unwrap_or(1)
    }

    /// Returns the places that the rules of `group` allow to host, but that are left out because
    /// they have no [hotel cost](Self::with_stays). The list is empty if no hotel costs are set.
    ///
    /// The flights of `group` are ignored.
    pub fn left_out(&self, group: &Problem) -> Vec<u32> {
        self.places_without_hotel(&Group::of(group))
    }

    /// Returns the same places as [`Self::left_out`], but takes a [`Group`].
    pub(crate) fn places_without_hotel(&self, group: &Group) -> Vec<u32> {
        let Some(hotel_costs) = &self.hotel_costs else { return Vec::new() };
        group.candidates().filter(|place| !hotel_costs.contains_key(place)).collect()
    }

    /// Returns what one person pays for the hotel at each place, if hotel costs are set.
    pub(super) fn hotel_costs(&self) -> Option<&BTreeMap<u32, u64>> {
        self.hotel_costs.as_ref()
    }
}
