//! Tests the cells of one column against the values that the user's filters give for it.

use hashbrown::HashMap;

use crate::plan::table::cell::{NameMatch, TypedName, folded};
use crate::plan::table::choices::FilterAction;
use crate::plan::table::places::may_be_misspelling;
use crate::plan::table::rows::Row;
use crate::plan::table::{Column, Note};

/// The number of a column's values that are named when no row matches.
const MAX_SAMPLES: usize = 12;

/// The most cells that are noted for nearly matching one value.
const MAX_NEAR_CELLS: usize = 3;

/// The bytes of different cells after which no more are remembered. The limit keeps a column of ids
/// or links from filling the memory.
const MAX_REMEMBERED_BYTES: usize = 64 << 10;

/// All the filters that have the same column and the same action. A cell matches the condition if
/// it has any one of their values.
pub(super) struct Condition {
    /// The column, whose samples are the first values that it was seen to have.
    pub(super) column: Column,
    pub(super) action: FilterAction,
    pub(super) values: Vec<FilterValue>,
    /// Whether each cell that has been seen matches, which saves normalising it for every row.
    remembered: HashMap<Box<str>, bool>,
    remembered_bytes: usize,
}

/// A value that a filter looks for.
pub(super) struct FilterValue {
    /// The value as it was given.
    text: String,
    pub(super) name: TypedName,
    /// The spelling that the value is taken for, if the file has it only in that loose form.
    pub(super) loose_cell: Option<String>,
    has_matched: bool,
    /// The first cells that do not count, although they match loosely or start with the value.
    near_cells: Vec<String>,
    /// The first cell of which the value may be a misspelling.
    similar_cell: Option<String>,
}

impl FilterValue {
    /// Returns whether a cell can match the value other than exactly. The value must have two
    /// letters, because punctuation matters in a number or a grade, such as `4.5`, `-4` or `B+`.
    pub(super) fn may_match_loosely(&self) -> bool {
        self.text.matches(char::is_alphabetic).count() >= 2
    }

    fn matches(&self, cell: &str) -> bool {
        if self.loose_cell.is_some() {
            return self.name.match_of(cell) >= NameMatch::Loose;
        }
        self.name.is_exactly(cell)
    }

    /// Records a `cell` that does not count, if it nearly matches the value.
    fn record_if_near(&mut self, cell: &str) {
        if self.near_cells.len() == MAX_NEAR_CELLS || !self.may_match_loosely() {
            return;
        }
        let is_new = self.near_cells.iter().all(|known| known != cell);
        if is_new && self.name.match_of(cell) > NameMatch::None {
            self.near_cells.push(cell.into());
        }
    }

    /// Records a `cell` that does not count, if the value may be a misspelling of it.
    fn record_if_similar(&mut self, cell: &str) {
        let is_needed = self.similar_cell.is_none() && self.may_match_loosely();
        if is_needed && may_be_misspelling(&folded(&self.text), &folded(cell)) {
            self.similar_cell = Some(cell.into());
        }
    }

    /// Returns the cells that the user may have meant as well, or instead.
    fn cells_to_note(&self) -> Vec<String> {
        if self.has_matched || !self.near_cells.is_empty() {
            return self.near_cells.clone();
        }
        self.similar_cell.iter().cloned().collect()
    }
}

impl Condition {
    pub(super) fn new(column: Column, action: FilterAction, first_value: &str) -> Self {
        let mut condition = Condition {
            column: Column { samples: Vec::new(), ..column },
            action,
            values: Vec::new(),
            remembered: HashMap::new(),
            remembered_bytes: 0,
        };
        condition.add_value(first_value);
        condition
    }

    pub(super) fn add_value(&mut self, text: &str) {
        self.values.push(FilterValue {
            text: text.into(),
            name: TypedName::new(text),
            loose_cell: None,
            has_matched: false,
            near_cells: Vec::new(),
            similar_cell: None,
        });
    }

    /// Returns whether `row` meets the condition. `extra_cells` is the number of cells by which the
    /// row is wider than the table.
    pub(super) fn keeps(&mut self, row: &Row, extra_cells: usize) -> bool {
        let column = self.column.index;
        match self.action {
            // In a row with too many cells, the value may have moved right. Such a row is kept
            // here, so that it is refused later.
            FilterAction::Keep => {
                (0..=extra_cells).any(|shift| self.matches(row.cell(column + shift)))
            }
            FilterAction::LeaveOut => !self.matches(row.cell(column)),
        }
    }

    /// Returns whether `cell` has one of the values, and records what the notes need.
    fn matches(&mut self, cell: &str) -> bool {
        if let Some(&is_match) = self.remembered.get(cell) {
            return is_match;
        }
        let mut is_match = false;
        for value in self.values.iter_mut().filter(|value| value.matches(cell)) {
            value.has_matched = true;
            is_match = true;
        }
        let has_room = self.remembered_bytes < MAX_REMEMBERED_BYTES;
        if has_room {
            self.remembered.insert(cell.into(), is_match);
            self.remembered_bytes += cell.len();
        }
        if !is_match {
            // Folding every cell of a long file is worth its time only for a value that has no
            // effect so far.
            for value in self.values.iter_mut().filter(|value| has_room || !value.has_matched) {
                value.record_if_near(cell);
                if has_room {
                    value.record_if_similar(cell);
                }
            }
        }
        is_match
    }

    pub(super) fn add_sample(&mut self, row: &Row) {
        let cell = row.cell(self.column.index);
        let samples = &mut self.column.samples;
        if samples.len() < MAX_SAMPLES && !samples.iter().any(|seen| seen == cell) {
            samples.push(cell.into());
        }
    }

    /// Returns a note for each value that matched only loosely, and for each that has near cells.
    pub(super) fn notes(&self) -> Vec<Note> {
        let mut notes: Vec<Note> = Vec::new();
        for value in &self.values {
            if let Some(cell) = &value.loose_cell {
                notes.push(Note::LooseFilter { value: value.text.clone(), cell: cell.clone() });
            }
            let cells: Vec<String> = value.cells_to_note();
            if !cells.is_empty() {
                let matches_others: bool = value.has_matched;
                notes.push(Note::NearFilter { value: value.text.clone(), cells, matches_others });
            }
        }
        notes
    }
}
