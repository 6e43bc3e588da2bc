//! The names of places, and finding one as a user types it.

use std::cmp::Reverse;
use std::sync::OnceLock;

use hashbrown::HashMap;

use super::cell::{Name, NameMatch, is_error, key};
use super::pairs::{End, Ends};
use super::{Limit, Refusal, TableError};
use crate::Error;
use crate::limits::MAX_PLACES;
use crate::memory::{self, Headroom};

/// Names are compared for likeness by this many characters at most, so long ones cost no more.
const COMPARED_CHARACTERS: usize = 64;

/// The places of a table, numbered in order of name, so that ties go by name.
///
/// Names that differ only in letter case, spacing, a final full stop or Unicode form are one place.
#[derive(Clone, Debug, Eq)]
pub struct Places {
    /// Each place's key, and its name as first written.
    sorted: Vec<(String, String)>,
    /// The places in order of their loose names. It is made for the first name that is not exact.
    index: OnceLock<Option<Vec<(Name, u32)>>>,
}

impl PartialEq for Places {
    fn eq(&self, other: &Self) -> bool {
        self.sorted == other.sorted
    }
}

impl Places {
    /// The name of `place` as the table first wrote it. It may hold control characters: show it
    /// through [`printable`](crate::format::printable).
    pub fn name(&self, place: u32) -> Option<&str> {
        self.sorted.get(place as usize).map(|(_, name)| name.as_str())
    }

    pub(crate) fn count(&self) -> u32 {
        self.sorted.len() as u32
    }

    /// The place called `name`.
    pub fn find(&self, name: &str) -> Option<u32> {
        let wanted = key(name);
        self.sorted.binary_search_by(|(key, _)| key.cmp(&wanted)).ok().map(|place| place as u32)
    }

    /// The places that `name` could mean: the one called so, or else those called so but for
    /// accents and punctuation, or else those whose names start with its words.
    ///
    /// ```
    /// use kticket::plan::table::{self, Options};
    ///
    /// let table = table::read("Zürich,Portland OR,1\nZug,Portland ME,1".as_bytes(), &Options::default())?;
    /// let found = ["zurich", "Portland", "Port"].map(|name| table.places().search(name).len());
    /// assert_eq!(found, [1, 2, 0]);
    /// # Ok::<(), table::TableError>(())
    /// ```
    pub fn search(&self, name: &str) -> Vec<u32> {
        if let Some(place) = self.find(name) {
            return vec![place];
        }
        let wanted = Name::new(name);
        let mut alike: Vec<(NameMatch, u32)> =
            match self.index.get_or_init(|| self.make_index().ok()) {
                Some(index) => {
                    let later = index[index.partition_point(|(it, _)| *it < wanted)..].iter();
                    let later = later.map(|(it, place)| (it.likeness(&wanted), *place));
                    later.take_while(|&(likeness, _)| likeness > NameMatch::None).collect()
                }
                // There is no memory for an index.
                None => {
                    let all = self.sorted.iter().map(|(_, it)| Name::new(it).likeness(&wanted));
                    all.zip(0..).filter(|&(likeness, _)| likeness > NameMatch::None).collect()
                }
            };
        alike.sort_unstable_by_key(|&(likeness, place)| (Reverse(likeness), place));
        alike.iter().take_while(|it| it.0 == alike[0].0).map(|&(_, place)| place).collect()
    }

    fn make_index(&self) -> Result<Vec<(Name, u32)>, Error> {
        let (mut index, mut headroom) =
            (memory::with_room(self.sorted.len())?, Headroom::default());
        for (place, (_, name)) in (0..).zip(&self.sorted) {
            headroom.spend(2 * name.len() + 32)?;
            index.push((Name::new(name), place));
        }
        index.sort_unstable();
        Ok(index)
    }

    /// The most times that one name has `mark`.
    pub(crate) fn most_marks(&self, mark: char) -> usize {
        self.sorted.iter().map(|(key, _)| key.matches(mark).count()).max().unwrap_or(0)
    }

    /// Up to `count` names that are most like `name`, the likeliest first.
    pub fn nearest(&self, name: &str, count: usize) -> Vec<&str> {
        let start = |key: &str| key.chars().take(COMPARED_CHARACTERS).collect::<String>();
        let wanted = start(&key(name));
        let distance = |key: &str| {
            let edits = strsim::osa_distance(&start(key), &wanted);
            // "Portland" is many edits from "Portland, OR", but is surely what was meant.
            (edits.min(if key.contains(&wanted) { 1 } else { usize::MAX }), edits)
        };
        let mut names: Vec<&(String, String)> = self.sorted.iter().collect();
        names.sort_by_cached_key(|(key, _)| distance(key));
        names.into_iter().take(count).map(|(_, name)| name.as_str()).collect()
    }
}

/// Gives each place a number in order of appearance, until all can be sorted.
#[derive(Default)]
pub(crate) struct PlaceNumbers {
    /// The last origin and destination. Most tables are sorted by them.
    latest: Ends<LatestPlace>,
    /// Finds most names without normalising them.
    by_spelling: HashMap<Box<str>, u32>,
    by_key: HashMap<String, (u32, String)>,
    headroom: Headroom,
}

/// The cell that was last looked up for one end of a flight.
#[derive(Default)]
struct LatestPlace {
    name: String,
    number: Option<u32>,
}

impl PlaceNumbers {
    /// Returns the number of the place called `name` at one `end` of a flight, unless the name is
    /// empty or is a spreadsheet's error.
    #[inline(always)]
    pub(crate) fn number(&mut self, end: End, name: &str) -> Result<Option<u32>, TableError> {
        // Names are short, and a call to compare them would take longer than this.
        let latest: &str = &self.latest_at(end).name;
        if latest.len() != name.len() || !latest.bytes().eq(name.bytes()) {
            self.look_up(end, name)?;
        }
        Ok(self.latest_at(end).number)
    }

    #[inline(always)]
    fn latest_at(&mut self, end: End) -> &mut LatestPlace {
        match end {
            End::From => &mut self.latest.from,
            End::To => &mut self.latest.to,
        }
    }

    fn look_up(&mut self, end: End, name: &str) -> Result<(), TableError> {
        let number: Option<u32> = match self.by_spelling.get(name) {
            Some(&number) => Some(number),
            None if name.is_empty() || is_error(name) => None,
            None => Some(self.add(name)?),
        };
        let latest = self.latest_at(end);
        latest.number = number;
        name.clone_into(&mut latest.name);
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.by_key.is_empty()
    }

    /// Whether a place was spelled exactly so. It is quicker than [`Self::has`].
    pub(crate) fn has_spelled(&self, name: &str) -> bool {
        self.by_spelling.contains_key(name)
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.by_key.contains_key(&key(name))
    }

    #[cold]
    fn add(&mut self, name: &str) -> Result<u32, TableError> {
        let next = self.by_key.len() as u32;
        let refused = |_| memory::refused::<(String, u32, String)>(2 * next as usize);
        self.by_key
            .try_reserve(1)
            .and_then(|()| self.by_spelling.try_reserve(1))
            .map_err(refused)?;
        self.headroom.spend(8 * name.len() + 64)?;
        let &mut (number, _) = self.by_key.entry(key(name)).or_insert_with(|| (next, name.into()));
        if number == MAX_PLACES {
            return Err(Refusal::OverLimit(Limit::Places).into());
        }
        self.by_spelling.insert(name.into(), number);
        Ok(number)
    }

    /// The places, and the place of each number given out.
    pub(crate) fn finish(self) -> Result<(Places, Vec<u32>), TableError> {
        drop(self.by_spelling);
        let mut entries: Vec<(String, (u32, String))> = memory::collect(self.by_key)?;
        entries.sort_unstable();
        let mut place_of: Vec<u32> = memory::filled(entries.len(), 0)?;
        for (place, (_, (number, _))) in (0..).zip(&entries) {
            place_of[*number as usize] = place;
        }
        let sorted = memory::collect(entries.into_iter().map(|(key, (_, name))| (key, name)))?;
        Ok((Places { sorted, index: OnceLock::new() }, place_of))
    }
}
