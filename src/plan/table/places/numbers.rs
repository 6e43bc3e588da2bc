//! Turns the names of places into numbers while rows are read.
//!
//! This code runs twice for each row, so it tries the cheapest lookup first. A cell is compared
//! with the previous one of its column, and then looked up as it is spelled. Only a new spelling is
//! normalised.

use hashbrown::HashMap;

use super::lookup::{Place, Places};
use crate::limits::MAX_PLACES;
use crate::memory::{self, Headroom};
use crate::plan::table::cell::{is_error, key};
use crate::plan::table::pairs::{End, Ends};
use crate::plan::table::{Limit, Refusal, TableError};

/// Gives each place a provisional number, in order of appearance. The final numbers are in order
/// of name, so they are known only once every row has been read.
#[derive(Default)]
pub(crate) struct PlaceNumbers {
    /// The last origin and the last destination that were looked up. Most tables are sorted by
    /// their places, so the next row often repeats them.
    latest: Ends<LatestPlace>,
    /// The number for each spelling that has been seen, which saves normalising it again.
    by_spelling: HashMap<Box<str>, u32>,
    /// Each place under its normalised name, as [`key`] returns it.
    by_key: HashMap<String, NumberedPlace>,
    headroom: Headroom,
}

/// The cell that was last looked up for one end of a flight, and the result.
#[derive(Default)]
struct LatestPlace {
    name: String,
    number: Option<u32>,
}

struct NumberedPlace {
    /// The provisional number.
    number: u32,
    /// The name as the table first wrote it.
    name: String,
}

/// The places with their final numbers.
pub(crate) struct SortedPlaces {
    pub(crate) places: Places,
    /// The final number of each place, indexed by its provisional number.
    pub(crate) final_numbers: Vec<u32>,
}

impl PlaceNumbers {
    /// Returns the provisional number of the place called `name` at one `end` of a flight, and adds
    /// the place if it is new. Returns `None` if the name is empty, or is an error such as `#N/A`.
    ///
    /// # Errors
    ///
    /// Fails if a new place exceeds [`MAX_PLACES`], or does not fit in memory.
    #[inline(always)]
    pub(crate) fn number(&mut self, end: End, name: &str) -> Result<Option<u32>, TableError> {
        // Names are short, so comparing their bytes inline is faster than the call that `==` makes.
        let latest: &str = &self.latest_at(end).name;
        let is_repeated = latest.len() == name.len() && latest.bytes().eq(name.bytes());
        if !is_repeated {
            self.update_latest(end, name)?;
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

    /// Looks `name` up, and remembers it with its number as the latest place at `end`.
    fn update_latest(&mut self, end: End, name: &str) -> Result<(), TableError> {
        let number: Option<u32> = match self.by_spelling.get(name) {
            Some(&number) => Some(number),
            None if name.is_empty() || is_error(name) => None,
            None => Some(self.add_spelling(name)?),
        };
        let latest: &mut LatestPlace = self.latest_at(end);
        latest.number = number;
        name.clone_into(&mut latest.name);
        Ok(())
    }

    /// Adds a new spelling, which may be that of a known place, and returns the place's number.
    #[cold]
    fn add_spelling(&mut self, name: &str) -> Result<u32, TableError> {
        let place_count: usize = self.by_key.len();
        if self.by_key.try_reserve(1).is_err() || self.by_spelling.try_reserve(1).is_err() {
            // A full map grows to twice its size.
            return Err(memory::refused::<(String, NumberedPlace)>(2 * place_count).into());
        }
        // Copying and normalising the name cannot report a lack of memory, so an estimate of what
        // they take is checked first.
        self.headroom.spend(8 * name.len() + 64)?;

        let new_place = || NumberedPlace { number: place_count as u32, name: name.into() };
        let number: u32 = self.by_key.entry(key(name)).or_insert_with(new_place).number;
        if number == MAX_PLACES {
            return Err(Refusal::OverLimit(Limit::Places).into());
        }
        self.by_spelling.insert(name.into(), number);
        Ok(number)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.by_key.is_empty()
    }

    /// Returns whether a place has been spelled exactly as `name`. This is faster than
    /// [`Self::has`].
    pub(crate) fn has_spelled(&self, name: &str) -> bool {
        self.by_spelling.contains_key(name)
    }

    /// Returns whether `name` is any spelling of a known place.
    pub(crate) fn has(&self, name: &str) -> bool {
        self.by_key.contains_key(&key(name))
    }

    /// Sorts the places by name, which gives them their final numbers.
    pub(crate) fn finish(self) -> Result<SortedPlaces, TableError> {
        // The spellings are freed first, to lower the peak of memory.
        drop(self.by_spelling);
        let mut entries: Vec<(String, NumberedPlace)> = memory::collect(self.by_key)?;
        entries.sort_unstable_by(|(left_key, _), (right_key, _)| left_key.cmp(right_key));

        let mut final_numbers: Vec<u32> = memory::filled(entries.len(), 0)?;
        for (final_number, (_, place)) in (0..).zip(&entries) {
            final_numbers[place.number as usize] = final_number;
        }
        let sorted = entries.into_iter().map(|(key, place)| Place { key, name: place.name });
        let places = Places::from_sorted(memory::collect(sorted)?);
        Ok(SortedPlaces { places, final_numbers })
    }
}
