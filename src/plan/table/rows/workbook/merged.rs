//! Finds the cells that lie hidden under merged cells.
//!
//! A merged range shows only the value of its first cell, but a file may keep the values that the
//! other cells had before they were merged.

use std::collections::BTreeMap;

use super::position::CellRange;

/// One pass down a sheet, which follows the merged ranges that reach the current row.
pub(super) struct MergedRanges<'a> {
    /// The ranges that start below the current row, in order of their first positions.
    later: &'a [CellRange],
    /// The ranges that started last in their columns, by their first columns.
    started: BTreeMap<u32, CellRange>,
}

impl<'a> MergedRanges<'a> {
    /// Starts a pass over `ranges`, which must be in order of their first positions.
    pub(super) fn new(ranges: &'a [CellRange]) -> Self {
        MergedRanges { later: ranges, started: BTreeMap::new() }
    }

    /// Returns whether all of `cells` are hidden under one merged cell. Each call must be for cells
    /// that start no higher than those of the call before.
    pub(super) fn hides(&mut self, cells: CellRange) -> bool {
        while let Some((&range, rest)) = self.later.split_first()
            && range.first.row <= cells.first.row
        {
            self.start(range);
            self.later = rest;
        }
        let Some((_, range)) = self.started.range(..=cells.first.column).next_back() else {
            return false;
        };
        let is_within = cells.last.row <= range.last.row && cells.last.column <= range.last.column;
        is_within && cells.first != range.first
    }

    /// Records that `range` has started. Merged ranges do not overlap, so any earlier range that
    /// starts in one of its columns has ended.
    fn start(&mut self, range: CellRange) {
        while let Some((&column, _)) = self.started.range(range.first.column..).next()
            && column <= range.last.column
        {
            self.started.remove(&column);
        }
        self.started.insert(range.first.column, range);
    }
}
