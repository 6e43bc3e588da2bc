//! What a request says besides its files.

use crate::plan::table::Source;
use crate::plan::timetable::Stay;
use crate::{Approach, Objective};

#[derive(Debug, Default)]
pub(super) struct Rules {
    pub(super) homes: Vec<String>,
    pub(super) dates: Option<Stay>,
    pub(super) nights: Option<u32>,
    pub(super) free_flights: u32,
    pub(super) top: usize,
    pub(super) objective: Objective,
    pub(super) max_stops: Option<u32>,
    pub(super) homes_allowed: bool,
    pub(super) only: Vec<String>,
    pub(super) excluded: Vec<String>,
    pub(super) avoided: Vec<String>,
    pub(super) shown: Vec<String>,
    pub(super) approach: Approach,
}

impl Rules {
    pub(super) fn nights(&self) -> u32 {
        self.nights.or(self.dates.as_ref().map(Stay::nights)).unwrap_or(1)
    }

    /// The columns of `source` that are a flight's details. `None` if a row has nothing more to tell.
    pub(super) fn shown_columns(&self, source: &Source) -> Option<Vec<Option<usize>>> {
        match &self.shown[..] {
            [] => source.details().map(|columns| columns.iter().copied().map(Some).collect()),
            names => Some(names.iter().map(|it| Some(source.column(it).ok()?.index())).collect()),
        }
    }
}
