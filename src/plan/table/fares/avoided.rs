//! Finds the rows that stop at a place which the user wants to avoid.
//!
//! A row *mentions* an avoided name if one of its stops has the name's words, as `Wyke Beach` has
//! `Wyke`. Whether `--avoid Wyke` means such a stop depends on the table's other names, which are
//! known only once every file has been read. So the row is stored as a flight of its own, and
//! cannot displace a more expensive row. [`stop_matcher`](super::stop_matcher) later decides
//! whether the row is left out.

use hashbrown::HashMap;

use crate::Error;
use crate::memory::{self, Grow, Headroom};
use crate::plan::table::Tally;
use crate::plan::table::cell::{TypedName, folded};
use crate::plan::table::columns::Layout;
use crate::plan::table::places::padded_words;
use crate::plan::table::rows::Row;

/// An estimate of the memory that a mention takes beyond its text.
const OVERHEAD_BYTES_PER_MENTION: usize = 128;

/// The number of a [`Mention`] within its file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct MentionId(pub(super) u32);

impl MentionId {
    /// The id of a row that mentions no avoided name.
    pub(crate) const NONE: MentionId = MentionId(u32::MAX);
}

/// The result of comparing a row's stops with the avoided names.
pub(super) enum StopCheck {
    /// The row is to be stored, with this id.
    Keep(MentionId),
    /// One of the row's cells is exactly an avoided name, so the row is left out at once.
    RuledOut,
}

/// A text of stops that mentions an avoided name, and the rows of one file that have this text.
pub(super) struct Mention {
    /// The cells of stops that have the words of an avoided name.
    pub(super) cells: Vec<String>,
    pub(super) rows: Tally,
}

/// The mentions of one file.
pub(crate) struct Mentions {
    /// The avoided names, as the user gave them.
    pub(super) names: Vec<String>,
    /// The mentions in the order of their ids, which is also the order of their first rows.
    pub(super) by_id: Vec<Mention>,
}

/// A finder of the mentions among the rows of one file.
pub(super) struct MentionFinder {
    /// The columns that may name a row's stops. There are none if no place is avoided.
    columns: Vec<usize>,
    typed_names: Vec<TypedName>,
    /// The [padded words](padded_words) of each avoided name.
    padded_names: Vec<String>,
    ids: HashMap<Vec<String>, MentionId>,
    mentions: Mentions,
    headroom: Headroom,
}

impl MentionFinder {
    /// Returns a finder for the places with these `names`. A name without any word is ignored.
    pub(super) fn new(layout: &Layout, names: &[String]) -> Self {
        let names: Vec<String> =
            names.iter().filter(|name| !folded(name).is_empty()).cloned().collect();
        MentionFinder {
            columns: if names.is_empty() { Vec::new() } else { layout.route_columns().collect() },
            typed_names: names.iter().map(|name| TypedName::new(name)).collect(),
            padded_names: names.iter().map(|name| padded_words(name)).collect(),
            ids: HashMap::new(),
            mentions: Mentions { names, by_id: Vec::new() },
            headroom: Headroom::default(),
        }
    }

    /// Checks the stops of `row`, and counts the row if it mentions an avoided name.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    #[inline(always)]
    pub(super) fn check(&mut self, row: &Row) -> Result<StopCheck, Error> {
        if self.columns.is_empty() {
            return Ok(StopCheck::Keep(MentionId::NONE));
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
            return Ok(StopCheck::Keep(MentionId::NONE));
        }
        let id: MentionId = self.count_mention(cells, row.number)?;
        Ok(if is_ruled_out { StopCheck::RuledOut } else { StopCheck::Keep(id) })
    }

    /// Counts a `row` whose stops are `cells`, and returns its id.
    fn count_mention(&mut self, cells: Vec<String>, row: u64) -> Result<MentionId, Error> {
        let by_id: &mut Vec<Mention> = &mut self.mentions.by_id;
        if let Some(&MentionId(index)) = self.ids.get(&cells) {
            by_id[index as usize].rows.count += 1;
            return Ok(MentionId(index));
        }
        let text_bytes: usize = cells.iter().map(String::len).sum();
        self.headroom.spend(2 * text_bytes + OVERHEAD_BYTES_PER_MENTION)?;
        self.ids.try_reserve(1).map_err(|_| memory::refused::<Mention>(2 * by_id.len()))?;

        let id = MentionId(by_id.len() as u32);
        self.ids.insert(cells.clone(), id);
        by_id.try_push(Mention { cells, rows: Tally { count: 1, first_row: row } })?;
        Ok(id)
    }

    pub(super) fn finish(self) -> Mentions {
        self.mentions
    }
}
