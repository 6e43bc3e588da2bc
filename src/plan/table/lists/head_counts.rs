//! Finds the unused columns of a list of travellers that could be head counts.
//!
//! If such a column does count people, a plan that takes each row for one person is wrong.

use super::whole_number::parse_whole_number;
use crate::limits::MAX_HEAD_COUNT;
use crate::plan::table::Role;
use crate::plan::table::cell::folded;
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::Row;

/// The length from which a run such as 101, 102, 103, 104 is taken for row numbers. A shorter run
/// may be a coincidence, unless it starts at 0 or 1.
const MIN_ROWS_OF_OTHER_NUMBERING: usize = 4;

/// A finder that is shown each row that became a traveller.
pub(super) struct HeadCountFinder {
    /// The unused columns in which every cell so far is empty, or is valid as a head count.
    candidates: Vec<Candidate>,
}

struct Candidate {
    column: usize,
    filled_count: usize,
    /// The amount by which the column's first number is above its row's position.
    first_offset: Option<i64>,
    /// Whether every cell so far has a number, which is `first_offset` above its row's position.
    counts_up: bool,
}

impl HeadCountFinder {
    pub(super) fn new(layout: &Layout) -> Self {
        let mut candidates: Vec<Candidate> = Vec::new();
        for column in layout.columns() {
            if column.role == Role::Unknown && !is_headed_as_id(&column.header) {
                candidates.push(Candidate {
                    column: column.index,
                    filled_count: 0,
                    first_offset: None,
                    counts_up: true,
                });
            }
        }
        HeadCountFinder { candidates }
    }

    /// Looks at `row`, which is at `position` among the list's data rows, counted from 1.
    pub(super) fn add(&mut self, row: &Row, position: u32) {
        self.candidates.retain_mut(|candidate| {
            let cell: &str = row.cell(candidate.column);
            candidate.try_add(cell, position)
        });
    }

    /// Returns the indices of the columns that could be head counts.
    pub(super) fn finish(self) -> Vec<usize> {
        let possible = self
            .candidates
            .iter()
            .filter(|candidate| candidate.filled_count > 0 && !candidate.numbers_the_rows());
        possible.map(|candidate| candidate.column).collect()
    }
}

/// Returns whether `header` says that its numbers identify the rows, in whatever order. A header
/// such as `number` does not, as it may as well count people.
fn is_headed_as_id(header: &str) -> bool {
    header == "#" || folded(header).split(' ').any(|word| word == "id")
}

impl Candidate {
    /// Adds the `cell` of the row at `position`, or returns `false` if it is not a head count.
    fn try_add(&mut self, cell: &str, position: u32) -> bool {
        if cell.is_empty() {
            self.counts_up = false;
            return true;
        }
        // A word such as `no` is valid as a head count, but only figures are evidence of one.
        let is_in_figures = cell.starts_with(char::is_numeric);
        let Some(number) = parse_whole_number(cell) else { return false };
        if number > MAX_HEAD_COUNT {
            return false;
        }
        if is_in_figures {
            let offset: i64 = i64::from(number) - i64::from(position);
            self.counts_up &= *self.first_offset.get_or_insert(offset) == offset;
            self.filled_count += 1;
        }
        true
    }

    fn numbers_the_rows(&self) -> bool {
        let starts_at_0_or_1 = matches!(self.first_offset, Some(-1 | 0));
        self.counts_up && (starts_at_0_or_1 || self.filled_count >= MIN_ROWS_OF_OTHER_NUMBERING)
    }
}
