//! The settings of a request, apart from its files.

use crate::plan::table::{Column, Source};
use crate::plan::timetable::Stay;
use crate::{Approach, Objective};

/// The settings that the methods of a [`Request`](super::Request) have made. Places are still
/// names, as the user typed them.
#[derive(Debug, Default)]
pub(super) struct Rules {
    /// The travellers who are not in a list, each in the form `PLACE[+PLACE...][:K]`.
    pub(super) homes: Vec<String>,
    /// The meeting dates. Without them, the dates and times of the fares are ignored.
    pub(super) dates: Option<Stay>,
    /// The number of nights, if it was set directly. It overrides the number in the meeting dates.
    pub(super) nights: Option<u32>,
    /// The number of free flights for each traveller who has no number of their own.
    pub(super) free_flights: u32,
    /// The number of places to rank.
    pub(super) top: usize,
    pub(super) objective: Objective,
    /// The limit on stopovers, which applies separately to the way out and the way back.
    pub(super) max_stops: Option<u32>,
    /// Whether a traveller's home may host the meeting.
    pub(super) homes_allowed: bool,
    /// The only places that may host. An empty list sets no limit.
    pub(super) only: Vec<String>,
    /// The places that may not host, although travellers may change flights there.
    pub(super) excluded: Vec<String>,
    /// The places at which nobody may meet, start or change flights.
    pub(super) avoided: Vec<String>,
    /// The headers or numbers of the columns to show with each flight.
    pub(super) shown: Vec<String>,
    pub(super) approach: Approach,
}

impl Rules {
    /// Returns the number of nights that the meeting lasts, which is 1 unless it was set.
    pub(super) fn nights(&self) -> u32 {
        if let Some(nights) = self.nights {
            return nights;
        }
        self.dates.as_ref().map_or(1, Stay::nights)
    }

    /// Returns the index of each column to show with a flight from `source`. An index is `None` if
    /// the user asked for a column that this file lacks.
    ///
    /// If the user asked for no columns, the file's own [details](Source::details) are shown. The
    /// result is then `None` if its rows have only places and a fare.
    pub(super) fn shown_columns(&self, source: &Source) -> Option<Vec<Option<usize>>> {
        if self.shown.is_empty() {
            let details = source.details()?;
            return Some(details.iter().copied().map(Some).collect());
        }
        let mut indices: Vec<Option<usize>> = Vec::new();
        for name in &self.shown {
            let column: Option<Column> = source.column(name).ok();
            indices.push(column.map(|column| column.index()));
        }
        Some(indices)
    }
}
