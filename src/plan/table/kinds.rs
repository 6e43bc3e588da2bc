//! Finds the unused columns that may divide a table's rows into categories, or *kinds*, as a status
//! or a cabin does.
//!
//! Such a column has at most [`MAX_KINDS`] values, such as `scheduled` and `cancelled`, in all the
//! rows that count. Some of those rows should then perhaps not count, so the user is warned.

use super::Column;
use super::cell::key;
use super::columns::{KindCandidate, Layout, MAX_KINDS};
use super::rows::Row;

/// A set of the kinds of one column, with a bit for each position in [`KindColumn::kinds`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct KindSet(u16);

const _: () = assert!(MAX_KINDS <= u16::BITS as usize);

impl KindSet {
    pub(crate) const EMPTY: KindSet = KindSet(0);

    pub(crate) fn add(&mut self, KindSet(more_bits): KindSet) {
        let KindSet(bits) = self;
        *bits |= more_bits;
    }

    fn of_one(position: usize) -> Self {
        KindSet(1 << position)
    }

    fn contains(self, position: usize) -> bool {
        let KindSet(bits) = self;
        bits & (1 << position) != 0
    }
}

/// An unused column, with the kinds that it may have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct KindColumn {
    pub(crate) column: usize,
    /// The column's values in order of appearance. There are none if the column has too many.
    pub(crate) kinds: Vec<Kind>,
    /// Whether some value repeats, in the rows that count or in the file's first rows.
    pub(crate) has_repeats: bool,
    has_too_many: bool,
}

/// One value of a column, in all the spellings that a filter would match exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Kind {
    /// The normalised value, as [`key`] returns it.
    key: String,
    /// The value as it was first written.
    pub(crate) text: String,
    pub(crate) row_count: usize,
}

impl KindColumn {
    /// Returns the position of the kind that `cell` has, or `None` if it is a new one.
    fn position_of(&self, cell: &str) -> Option<usize> {
        // Most cells are spelled as their kind first was, and need not be normalised.
        if let Some(position) = self.kinds.iter().position(|kind| kind.text == cell) {
            return Some(position);
        }
        let cell_key: String = key(cell);
        self.kinds.iter().position(|kind| kind.key == cell_key)
    }

    /// Returns the set that has only the kind of `cell`. It is empty if there is no such kind.
    pub(crate) fn set_of(&self, cell: &str) -> KindSet {
        self.position_of(cell).map_or(KindSet::EMPTY, KindSet::of_one)
    }

    /// Returns the kinds that are in `set`.
    pub(crate) fn kinds_in(&self, set: KindSet) -> impl Iterator<Item = &Kind> {
        let numbered = self.kinds.iter().enumerate();
        numbered.filter(move |&(position, _)| set.contains(position)).map(|(_, kind)| kind)
    }

    /// Counts `cell`, and returns its kind. The set is empty if the column has too many values.
    fn count(&mut self, cell: &str) -> KindSet {
        if let Some(position) = self.position_of(cell) {
            self.kinds[position].row_count += 1;
            self.has_repeats = true;
            return KindSet::of_one(position);
        }
        if self.kinds.len() == MAX_KINDS {
            self.has_too_many = true;
            self.kinds = Vec::new();
            return KindSet::EMPTY;
        }
        self.kinds.push(Kind { key: key(cell), text: cell.into(), row_count: 1 });
        KindSet::of_one(self.kinds.len() - 1)
    }
}

/// Counts the values of each column that may have kinds, in the rows that are not skipped.
pub(crate) struct KindCounter {
    columns: Vec<KindColumn>,
    /// The kind of the last row in each of the `columns`. The list is emptied once all of them have
    /// too many values, and the counting then stops.
    last_row: Vec<KindSet>,
}

impl KindCounter {
    pub(crate) fn new(layout: &Layout) -> Self {
        let mut columns: Vec<KindColumn> = Vec::new();
        for KindCandidate { column, has_repeats } in layout.kind_candidates() {
            let kinds: Vec<Kind> = Vec::new();
            columns.push(KindColumn { column, kinds, has_repeats, has_too_many: false });
        }
        KindCounter { last_row: vec![KindSet::EMPTY; columns.len()], columns }
    }

    /// Returns the number of columns that are counted, including those with too many values.
    pub(crate) fn column_count(&self) -> usize {
        self.columns.len()
    }

    /// Counts the values in `row`.
    #[inline(always)]
    pub(crate) fn add(&mut self, row: &Row) {
        if !self.last_row.is_empty() {
            self.count(row);
        }
    }

    fn count(&mut self, row: &Row) {
        let mut may_have_kinds = false;
        for (column, kind) in self.columns.iter_mut().zip(&mut self.last_row) {
            if !column.has_too_many {
                *kind = column.count(row.cell(column.column));
                may_have_kinds = true;
            }
        }
        if !may_have_kinds {
            self.last_row.clear();
        }
    }

    /// Returns the kind of the last row in each column, or nothing if no column has kinds.
    #[inline(always)]
    pub(crate) fn of_last_row(&self) -> &[KindSet] {
        &self.last_row
    }

    /// Returns the indices of the columns that may still turn out to have kinds.
    pub(crate) fn columns(&self) -> impl Iterator<Item = usize> {
        self.columns.iter().filter(|column| !column.has_too_many).map(|column| column.column)
    }

    /// Returns the columns in the same order as [`Self::of_last_row`] has them.
    pub(crate) fn finish(self) -> Vec<KindColumn> {
        self.columns
    }
}

/// Returns all the columns of a table, with their [kinds](Column::kinds) filled in.
pub(crate) fn columns_with_kinds(layout: &Layout, kind_columns: &[KindColumn]) -> Vec<Column> {
    let mut columns: Vec<Column> = layout.columns();
    for KindColumn { column, kinds, has_repeats, .. } in kind_columns {
        if *has_repeats {
            let counts = kinds.iter().map(|kind| (kind.text.clone(), kind.row_count));
            columns[*column].kinds = counts.collect();
        }
    }
    columns
}
