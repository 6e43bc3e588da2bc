//! Collects the state or the country of each place, and notices a name that is two places.

use std::collections::{BTreeMap, BTreeSet};

use crate::Error;
use crate::memory::{self, Grow, Headroom};
use crate::plan::table::Note;
use crate::plan::table::cell::{is_missing, key};
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::Row;

/// A place, a region that it is said to be in, and whether that is a country.
pub(crate) type PlaceRegion = (u32, Box<str>, bool);

/// The columns of one kind of region, for the origin and the destination.
struct RegionColumns {
    columns: [usize; 2],
    are_countries: bool,
    /// Each place's region as first seen, or nothing.
    firsts: Vec<Box<str>>,
}

pub(super) struct Regions {
    pairs: Vec<RegionColumns>,
    /// The regions that were seen later, and the first two of each place that has several.
    others: BTreeSet<PlaceRegion>,
    twice: BTreeMap<u32, [String; 2]>,
    headroom: Headroom,
}

impl Regions {
    pub(super) fn new(layout: &Layout) -> Self {
        let pair =
            |(columns, are_countries)| RegionColumns { columns, are_countries, firsts: Vec::new() };
        let (others, twice, headroom) = Default::default();
        Regions { pairs: layout.regions().into_iter().map(pair).collect(), others, twice, headroom }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, row: &Row, ends: [u32; 2]) -> Result<(), Error> {
        for RegionColumns { columns, are_countries, firsts } in &mut self.pairs {
            for (&column, place) in columns.iter().zip(ends) {
                while firsts.len() <= place as usize {
                    firsts.try_push(Box::default())?;
                }
                let (first, region) = (&mut firsts[place as usize], row.cell(column));
                // "NA" is Namibia as well as nothing, so it proves nothing.
                if **first == *region || is_missing(region) {
                    continue;
                }
                self.headroom.spend(2 * region.len() + 128)?;
                if first.is_empty() {
                    *first = region.into();
                } else if self.others.insert((place, region.into(), *are_countries))
                    && key(first) != key(region)
                {
                    self.twice.entry(place).or_insert_with(|| [first.to_string(), region.into()]);
                }
            }
        }
        Ok(())
    }

    /// Their places have the numbers that were added.
    pub(super) fn finish(self, notes: &mut Vec<Note>) -> Result<Vec<PlaceRegion>, Error> {
        notes.extend(
            self.twice.into_iter().map(|(place, regions)| Note::TwoPlaces { place, regions }),
        );
        let firsts =
            self.pairs.into_iter().flat_map(|RegionColumns { are_countries, firsts, .. }| {
                (0..).zip(firsts).map(move |(place, region)| (place, region, are_countries))
            });
        memory::collect(firsts.filter(|it| !it.1.is_empty()).chain(self.others))
    }
}
