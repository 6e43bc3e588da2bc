//! Finds a place of a finished table by its number, or by its name as a user types it.

use std::sync::OnceLock;

use super::distance::Distance;
use crate::Error;
use crate::memory::{self, Headroom};
use crate::plan::table::cell::{Name, NameMatch, key};

/// The names of a table's places.
///
/// A place's number is that of its country in the table's [`Network`](crate::Network). Places are
/// numbered from 0 in order of name, so a tie between two places goes to the earlier name.
///
/// Names that differ only in letter case, spacing, a final full stop or Unicode form are one place.
#[derive(Clone, Debug, Eq)]
pub struct Places {
    /// The places in order of key. A place's position is its number.
    sorted: Vec<Place>,
    /// The places in order of their names without accents and punctuation.
    ///
    /// The index is built by the first search that has no exact match. It is `None` if there was
    /// not enough memory for it.
    index: OnceLock<Option<Vec<IndexEntry>>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Place {
    /// The normalised name, as [`key`] returns it.
    pub(super) key: String,
    /// The name as the table first wrote it.
    pub(super) name: String,
}

/// A place under its name without accents and punctuation. Entries are ordered by that name first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct IndexEntry {
    name: Name,
    place: u32,
}

/// A place whose name matches the one that is searched for.
struct Match {
    place: u32,
    name_match: NameMatch,
}

/// The places that match a name best.
pub(crate) struct BestMatches {
    /// The places, in ascending order. There are none if the name matches nothing.
    pub(crate) places: Vec<u32>,
    pub(crate) name_match: NameMatch,
}

impl PartialEq for Places {
    /// Compares only the places, because the index is a cache.
    fn eq(&self, other: &Self) -> bool {
        self.sorted == other.sorted
    }
}

impl Places {
    /// Wraps places that are already in order of key.
    pub(super) fn from_sorted(sorted: Vec<Place>) -> Self {
        Places { sorted, index: OnceLock::new() }
    }

    /// Returns the name of `place` as the table first wrote it, or `None` if no place has that
    /// number.
    ///
    /// The name may hold control characters, so show it through
    /// [`printable`](crate::format::printable).
    pub fn name(&self, place: u32) -> Option<&str> {
        let place: &Place = self.sorted.get(place as usize)?;
        Some(&place.name)
    }

    pub(crate) fn count(&self) -> u32 {
        self.sorted.len() as u32
    }

    /// Returns the name of every place, in the order of their numbers.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.sorted.iter().map(|place| place.name.as_str())
    }

    /// Returns the number of the place called `name`, or `None` if there is no such place.
    ///
    /// Letter case and spacing do not matter, but accents do. For a name that a user typed,
    /// [`search`](Self::search) is more forgiving.
    pub fn find(&self, name: &str) -> Option<u32> {
        let wanted: String = key(name);
        let position: usize = self.sorted.binary_search_by(|place| place.key.cmp(&wanted)).ok()?;
        Some(position as u32)
    }

    /// Returns the numbers of the places that `name` could mean, in ascending order.
    ///
    /// The result is the first of these that is not empty:
    ///
    /// 1. the place that [`find`](Self::find) returns
    /// 2. the places that are called `name` if accents and punctuation are ignored
    /// 3. the places whose names start with the whole words of `name`
    ///
    /// ```
    /// use kticket::plan::table::{self, Options};
    ///
    /// let text = "Zürich,Portland OR,1\nZug,Portland ME,1";
    /// let table = table::read(text.as_bytes(), &Options::default())?;
    /// let places = table.places();
    /// assert_eq!(places.search("zurich").len(), 1);
    /// assert_eq!(places.search("Portland").len(), 2);
    /// assert_eq!(places.search("Port").len(), 0);
    /// # Ok::<(), table::TableError>(())
    /// ```
    pub fn search(&self, name: &str) -> Vec<u32> {
        self.best_matches(name).places
    }

    /// Returns the places that [`search`](Self::search) finds, and how well they match.
    pub(crate) fn best_matches(&self, name: &str) -> BestMatches {
        if let Some(place) = self.find(name) {
            return BestMatches { places: vec![place], name_match: NameMatch::Exact };
        }
        let wanted = Name::new(name);
        let mut matches: Vec<Match> = match self.index() {
            Some(index) => matches_in_index(index, &wanted),
            None => self.matches_without_index(&wanted),
        };
        let best: NameMatch =
            matches.iter().map(|found| found.name_match).max().unwrap_or(NameMatch::None);
        matches.retain(|found| found.name_match == best);
        let mut places: Vec<u32> = matches.iter().map(|found| found.place).collect();
        places.sort_unstable();
        BestMatches { places, name_match: best }
    }

    /// Returns whether some place is called `name` if accents and punctuation are ignored.
    pub(crate) fn has_loose_match(&self, name: &str) -> bool {
        let wanted = Name::new(name);
        match self.index() {
            Some(index) => index.binary_search_by(|entry| entry.name.cmp(&wanted)).is_ok(),
            None => self.names().any(|name| Name::new(name) == wanted),
        }
    }

    /// Returns the index of folded names, or `None` if there is not enough memory for it.
    fn index(&self) -> Option<&[IndexEntry]> {
        self.index.get_or_init(|| self.build_index().ok()).as_deref()
    }

    fn build_index(&self) -> Result<Vec<IndexEntry>, Error> {
        let mut index: Vec<IndexEntry> = memory::with_room(self.sorted.len())?;
        let mut headroom = Headroom::default();
        for (place, Place { name, .. }) in (0..).zip(&self.sorted) {
            // `Name::new` cannot report a lack of memory, so an estimate is checked first.
            headroom.spend(2 * name.len() + 32)?;
            index.push(IndexEntry { name: Name::new(name), place });
        }
        index.sort_unstable();
        Ok(index)
    }

    /// Returns the places that match `wanted`, by testing every one of them.
    fn matches_without_index(&self, wanted: &Name) -> Vec<Match> {
        let mut matches: Vec<Match> = Vec::new();
        for (place, Place { name, .. }) in (0..).zip(&self.sorted) {
            let name_match: NameMatch = Name::new(name).match_with(wanted);
            if name_match != NameMatch::None {
                matches.push(Match { place, name_match });
            }
        }
        matches
    }

    /// Returns the greatest number of times that `mark` occurs in the name of any one place.
    pub(crate) fn max_occurrences(&self, mark: char) -> usize {
        let counts = self.sorted.iter().map(|place| place.key.matches(mark).count());
        counts.max().unwrap_or(0)
    }

    /// Returns up to `count` names that are most like `name`, with the likeliest first.
    ///
    /// Use it to suggest corrections when [`search`](Self::search) finds nothing. Every place is
    /// compared with `name`, and the nearest are returned however unlike it they are.
    pub fn nearest(&self, name: &str, count: usize) -> Vec<&str> {
        let wanted: String = key(name);
        let mut places: Vec<&Place> = self.sorted.iter().collect();
        places.sort_by_cached_key(|place| Distance::between(&place.key, &wanted));
        places.into_iter().take(count).map(|place| place.name.as_str()).collect()
    }
}

/// Returns the places in `index` that match `wanted`.
///
/// Names that start with the same words sort together, so the matches are one run of entries.
fn matches_in_index(index: &[IndexEntry], wanted: &Name) -> Vec<Match> {
    let start: usize = index.partition_point(|entry| entry.name < *wanted);
    let mut matches: Vec<Match> = Vec::new();
    for entry in &index[start..] {
        let name_match: NameMatch = entry.name.match_with(wanted);
        if name_match == NameMatch::None {
            break;
        }
        matches.push(Match { place: entry.place, name_match });
    }
    matches
}
