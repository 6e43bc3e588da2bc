//! Notices a name that a column of states or countries shows to be two places.

use std::collections::BTreeMap;

use crate::Error;
use crate::memory::{Grow, Headroom};
use crate::plan::table::Note;
use crate::plan::table::cell::{is_missing, key};
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::Row;

pub(super) struct Regions {
    /// For each kind of region: its columns for both ends, and each place's as first seen.
    kinds: Vec<([usize; 2], Vec<Box<str>>)>,
    /// The places that were then seen in another.
    twice: BTreeMap<u32, [String; 2]>,
    headroom: Headroom,
}

impl Regions {
    pub(super) fn new(layout: &Layout) -> Self {
        let kinds = layout.regions().into_iter().map(|columns| (columns, Vec::new())).collect();
        Regions { kinds, twice: BTreeMap::new(), headroom: Headroom::default() }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, row: &Row, ends: [u32; 2]) -> Result<(), Error> {
        for (columns, firsts) in &mut self.kinds {
            for (&column, place) in columns.iter().zip(ends) {
                while firsts.len() <= place as usize {
                    firsts.try_push(Box::default())?;
                }
                let (first, region) = (&mut firsts[place as usize], row.cell(column));
                // "NA" is Namibia as well as nothing, so it proves nothing.
                if **first == *region || self.twice.contains_key(&place) || is_missing(region) {
                    continue;
                }
                self.headroom.spend(2 * region.len() + 128)?;
                if first.is_empty() {
                    *first = region.into();
                } else if key(first) != key(region) {
                    self.twice.insert(place, [first.to_string(), region.into()]);
                }
            }
        }
        Ok(())
    }

    /// Their places have the numbers that were added.
    pub(super) fn notes(self) -> impl Iterator<Item = Note> {
        self.twice.into_iter().map(|(place, regions)| Note::TwoPlaces { place, regions })
    }
}
