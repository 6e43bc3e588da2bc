//! Collects the state or the country of each place, and notices a name that is two places.

use std::collections::{BTreeMap, BTreeSet};

use crate::Error;
use crate::memory::{self, Grow, Headroom};
use crate::plan::table::Note;
use crate::plan::table::cell::{is_missing, key};
use crate::plan::table::columns::{Layout, RegionColumns};
use crate::plan::table::pairs::Ends;
use crate::plan::table::rows::Row;

/// A place, a region that it is said to be in, and whether that is a country.
pub(crate) type PlaceRegion = (u32, Box<str>, bool);

/// One kind of region, such as states or countries.
struct RegionKind {
    columns: Ends<usize>,
    are_countries: bool,
    /// Each place's region as first seen, or nothing.
    firsts: Vec<Box<str>>,
}

pub(super) struct Regions {
    kinds: Vec<RegionKind>,
    /// The regions that were seen later, and the first two of each place that has several.
    others: BTreeSet<PlaceRegion>,
    twice: BTreeMap<u32, [String; 2]>,
    headroom: Headroom,
}

impl Regions {
    pub(super) fn new(layout: &Layout) -> Self {
        let empty_kind = |RegionColumns { columns, are_countries }| RegionKind {
            columns,
            are_countries,
            firsts: Vec::new(),
        };
        Regions {
            kinds: layout.region_columns().into_iter().map(empty_kind).collect(),
            others: BTreeSet::new(),
            twice: BTreeMap::new(),
            headroom: Headroom::default(),
        }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, row: &Row, ends: Ends<u32>) -> Result<(), Error> {
        for RegionKind { columns, are_countries, firsts } in &mut self.kinds {
            for (column, place) in [(columns.from, ends.from), (columns.to, ends.to)] {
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
            self.kinds.into_iter().flat_map(|RegionKind { are_countries, firsts, .. }| {
                (0..).zip(firsts).map(move |(place, region)| (place, region, are_countries))
            });
        memory::collect(firsts.filter(|it| !it.1.is_empty()).chain(self.others))
    }
}
