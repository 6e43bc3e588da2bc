//! Collects the region of each place, which is its state or its country.
//!
//! A name with two regions, such as Portland in Oregon and in Maine, is really two places. The user
//! gets a note about it.

use std::collections::{BTreeMap, BTreeSet};

use crate::Error;
use crate::memory::{self, Grow, Headroom};
use crate::plan::table::Note;
use crate::plan::table::cell::{is_missing, key};
use crate::plan::table::columns::{Layout, RegionColumns};
use crate::plan::table::pairs::Ends;
use crate::plan::table::rows::Row;

/// A region that a place is said to be in.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PlaceRegion {
    /// The number of the place.
    pub(crate) place: u32,
    /// The name of the region, as the table spells it.
    pub(crate) name: Box<str>,
    pub(crate) is_country: bool,
}

/// The estimated number of bytes that remembering a region takes, apart from its text.
const REGION_OVERHEAD_BYTES: usize = 128;

/// One kind of region that a table gives, such as states or countries.
struct RegionKind {
    columns: Ends<Option<usize>>,
    are_countries: bool,
    /// The first region that was seen for each place, by the place's number. The text is empty if
    /// there has been none.
    first_regions: Vec<Box<str>>,
}

impl RegionKind {
    /// Returns the first region of each place that has one.
    fn into_place_regions(self) -> impl Iterator<Item = PlaceRegion> {
        let is_country: bool = self.are_countries;
        (0..)
            .zip(self.first_regions)
            .filter(|(_, name)| !name.is_empty())
            .map(move |(place, name)| PlaceRegion { place, name, is_country })
    }
}

/// The regions that the rows of one file give for their places.
pub(super) struct Regions {
    kinds: Vec<RegionKind>,
    /// The regions that are not spelled exactly as the first region of their place.
    later_regions: BTreeSet<PlaceRegion>,
    /// The first two regions of each place that is in several different ones.
    conflicts: BTreeMap<u32, [String; 2]>,
    headroom: Headroom,
}

impl Regions {
    pub(super) fn new(layout: &Layout) -> Self {
        let mut kinds: Vec<RegionKind> = Vec::new();
        for RegionColumns { columns, are_countries } in layout.region_columns() {
            kinds.push(RegionKind { columns, are_countries, first_regions: Vec::new() });
        }
        Regions {
            kinds,
            later_regions: BTreeSet::new(),
            conflicts: BTreeMap::new(),
            headroom: Headroom::default(),
        }
    }

    /// Records the regions that `row` gives for its two `ends`.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    #[inline(always)]
    pub(super) fn add(&mut self, row: &Row, ends: Ends<u32>) -> Result<(), Error> {
        for kind in &mut self.kinds {
            for (column, place) in [(kind.columns.from, ends.from), (kind.columns.to, ends.to)] {
                let Some(column) = column else { continue };
                while kind.first_regions.len() <= place as usize {
                    kind.first_regions.try_push(Box::default())?;
                }
                let first_region: &mut Box<str> = &mut kind.first_regions[place as usize];
                let region: &str = row.cell(column);
                // `NA` may mean Namibia as well as a missing value, so it proves nothing.
                if **first_region == *region || is_missing(region) {
                    continue;
                }

                self.headroom.spend(2 * region.len() + REGION_OVERHEAD_BYTES)?;
                if first_region.is_empty() {
                    *first_region = region.into();
                    continue;
                }
                let later =
                    PlaceRegion { place, name: region.into(), is_country: kind.are_countries };
                let is_new = self.later_regions.insert(later);
                if is_new && key(first_region) != key(region) {
                    let both_regions = || [first_region.to_string(), region.to_string()];
                    self.conflicts.entry(place).or_insert_with(both_regions);
                }
            }
        }
        Ok(())
    }

    /// Returns every region of every place, and adds a note for each place that is in several. The
    /// places keep the numbers with which they were added.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    pub(super) fn finish(self, notes: &mut Vec<Note>) -> Result<Vec<PlaceRegion>, Error> {
        for (place, regions) in self.conflicts {
            notes.push(Note::TwoPlaces { place, regions });
        }
        let first_regions = self.kinds.into_iter().flat_map(RegionKind::into_place_regions);
        memory::collect(first_regions.chain(self.later_regions))
    }
}
