//! Finds the rows that stop at a place which the user wants to avoid.
//!
//! Whether `Wyke Beach` is what `--avoid Wyke` means depends on the other names in the table, and
//! those are known only once every file has been read. So a row whose stops have the words of an
//! avoided name is a *suspect*. It is stored as a flight of its own, and so cannot displace a more
//! expensive row that avoids the place. [`verdicts`](super::verdicts) later decides which suspects
//! are left out.

use hashbrown::HashMap;

use crate::Error;
use crate::memory::{self, Grow, Headroom};
use crate::plan::table::Tally;
use crate::plan::table::cell::{TypedName, folded};
use crate::plan::table::columns::Layout;
use crate::plan::table::places::padded_words;
use crate::plan::table::rows::Row;

/// An estimate of the memory that a suspect takes beyond its text.
const OVERHEAD_BYTES_PER_SUSPECT: usize = 128;

/// Identifies the suspects of one file that have the same text for their stops.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SuspectId(pub(super) u32);

impl SuspectId {
    /// The id of a row that is not a suspect.
    pub(crate) const NONE: SuspectId = SuspectId(u32::MAX);
}

/// The result of comparing a row's stops with the avoided names.
pub(super) enum StopCheck {
    /// The row is to be stored, with this id.
    Keep(SuspectId),
    /// One of the row's cells is exactly an avoided name, so no other name can change the verdict.
    RuledOut,
}

/// The rows of one file that have the same text for their stops.
pub(super) struct Suspect {
    /// The cells of stops that have the words of an avoided name.
    pub(super) cells: Vec<String>,
    pub(super) rows: Tally,
}

/// The suspects of one file.
pub(crate) struct Suspects {
    /// The avoided names, as the user gave them.
    pub(super) names: Vec<String>,
    /// The suspects in the order of their ids, which is also the order of their first rows.
    pub(super) by_id: Vec<Suspect>,
}

/// A finder of the suspects among the rows of one file.
pub(super) struct SuspectFinder {
    /// The columns that may name a row's stops. There are none if no place is avoided.
    columns: Vec<usize>,
    typed_names: Vec<TypedName>,
    /// The [padded words](padded_words) of each avoided name.
    padded_names: Vec<String>,
    ids: HashMap<Vec<String>, SuspectId>,
    suspects: Suspects,
    headroom: Headroom,
}

impl SuspectFinder {
    /// Returns a finder for the places with these `names`. A name without any word is ignored.
    pub(super) fn new(layout: &Layout, names: &[String]) -> Self {
        let names: Vec<String> =
            names.iter().filter(|name| !folded(name).is_empty()).cloned().collect();
        SuspectFinder {
            columns: if names.is_empty() { Vec::new() } else { layout.route_columns().collect() },
            typed_names: names.iter().map(|name| TypedName::new(name)).collect(),
            padded_names: names.iter().map(|name| padded_words(name)).collect(),
            ids: HashMap::new(),
            suspects: Suspects { names, by_id: Vec::new() },
            headroom: Headroom::default(),
        }
    }

    /// Checks the stops of `row`, and counts the row if it is a suspect or is ruled out.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    #[inline(always)]
    pub(super) fn check(&mut self, row: &Row) -> Result<StopCheck, Error> {
        if self.columns.is_empty() {
            return Ok(StopCheck::Keep(SuspectId::NONE));
        }
        self.check_cells(row)
    }

    fn check_cells(&mut self, row: &Row) -> Result<StopCheck, Error> {
        let mut cells: Vec<String> = Vec::new();
        let mut is_ruled_out = false;
        for &column in &self.columns {
            let cell: &str = row.cell(column);
            let words: String = padded_words(cell);
            if self.padded_names.iter().any(|name| words.contains(name)) {
                cells.push(cell.into());
                is_ruled_out |= self.typed_names.iter().any(|name| name.is_exactly(cell));
            }
        }
        if cells.is_empty() {
            return Ok(StopCheck::Keep(SuspectId::NONE));
        }
        let id: SuspectId = self.count_suspect(cells, row.number)?;
        Ok(if is_ruled_out { StopCheck::RuledOut } else { StopCheck::Keep(id) })
    }

    /// Counts a `row` whose stops are `cells`, and returns its id.
    fn count_suspect(&mut self, cells: Vec<String>, row: u64) -> Result<SuspectId, Error> {
        let by_id: &mut Vec<Suspect> = &mut self.suspects.by_id;
        if let Some(&SuspectId(index)) = self.ids.get(&cells) {
            by_id[index as usize].rows.count += 1;
            return Ok(SuspectId(index));
        }
        let text_bytes: usize = cells.iter().map(String::len).sum();
        self.headroom.spend(2 * text_bytes + OVERHEAD_BYTES_PER_SUSPECT)?;
        self.ids.try_reserve(1).map_err(|_| memory::refused::<Suspect>(2 * by_id.len()))?;

        let id = SuspectId(by_id.len() as u32);
        self.ids.insert(cells.clone(), id);
        by_id.try_push(Suspect { cells, rows: Tally { count: 1, first_row: row } })?;
        Ok(id)
    }

    pub(super) fn finish(self) -> Suspects {
        self.suspects
    }
}
