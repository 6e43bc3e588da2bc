//! Reads a row's stops from whichever columns tell of them.

use super::layout::Layout;
use super::profile::{Kind, Profile};
use crate::plan::table::Role;
use crate::plan::table::cell::{Count, is_missing, yes_or_no};

/// How a column tells.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Manner {
    /// With a count. One that never spells out "none" leaves its cell empty for that.
    Count { spells_none: bool },
    /// With a count of flights, which is one more.
    Flights,
    /// With yes for none.
    IsDirect,
    /// With their places.
    List,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Stops(Vec<(usize, Manner)>);

impl Stops {
    pub(crate) fn new(layout: &Layout) -> Self {
        Stops(layout.profiles_with(Role::Stops).map(|it| (it.index(), manner(it))).collect())
    }

    /// Whether a column lists their places.
    pub(crate) fn are_named(&self) -> bool {
        self.0.iter().any(|&(_, manner)| manner == Manner::List)
    }

    /// The most that any column says, or if none can be read, the first. `cell` gives a row's cells.
    pub(crate) fn read<'a>(&self, cell: impl Fn(usize) -> &'a str) -> Result<Count, usize> {
        let counts = self.0.iter().filter_map(|&(column, manner)| manner.read(cell(column)));
        let most = counts.max_by_key(|count| (count.least, !count.may_be_more));
        most.ok_or_else(|| self.0.first().map_or(0, |&(column, _)| column))
    }
}

fn manner(profile: &Profile) -> Manner {
    let is_count = |cell: &str| {
        Count::of_stops(cell).is_some_and(|count| count.least > 0) || yes_or_no(cell).is_some()
    };
    let has_only_places =
        matches!(profile.kind, Kind::Text | Kind::Empty) && !profile.any(is_count);
    if profile.words.has("direct nonstop non") {
        Manner::IsDirect
    } else if profile.words.has("segments legs") {
        Manner::Flights
    } else if has_only_places && profile.any(|cell| Count::of_stops(cell).is_none()) {
        Manner::List
    } else {
        let is_none =
            |cell: &str| Manner::Count { spells_none: true }.read(cell) == Some(Count::exactly(0));
        Manner::Count { spells_none: profile.any(is_none) }
    }
}

impl Manner {
    fn read(self, cell: &str) -> Option<Count> {
        let some_if = |has_stops: bool| if has_stops { Count::SOME } else { Count::exactly(0) };
        let count = Count::of_stops(cell);
        match self {
            Manner::Count { spells_none: false } | Manner::List if is_missing(cell) => {
                Some(Count::exactly(0))
            }
            Manner::Count { .. } => count.or(yes_or_no(cell).map(some_if)),
            Manner::Flights => {
                count.and_then(|it| Some(Count { least: it.least.checked_sub(1)?, ..it }))
            }
            Manner::IsDirect if cell.is_empty() => Some(Count::SOME),
            Manner::IsDirect => yes_or_no(cell).map(|is_direct| some_if(!is_direct)).or(count),
            Manner::List if cell == "[]" => Some(Count::exactly(0)),
            Manner::List => count.or_else(|| {
                let is_code =
                    |word: &str| word.len() == 3 && word.bytes().all(|it| it.is_ascii_uppercase());
                let parts = cell
                    .split([',', ';', '/', '|', '+', '&', '>', '→'])
                    .filter(|it| !it.trim().is_empty());
                let places = parts
                    .map(|part| part.split([' ', '-']).filter(|it| is_code(it)).count().max(1));
                Some(Count::exactly(places.sum::<usize>() as u32))
            }),
        }
    }
}
