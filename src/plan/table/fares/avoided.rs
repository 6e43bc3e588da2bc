//! Leaves out the rows that stop at a place which the user wants to avoid.
//!
//! This must be done while reading. Only the cheapest row of each flight is kept, so a more
//! expensive row that avoids the place would be gone afterwards.

use crate::plan::table::cell::folded;
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::Row;
use crate::plan::table::{Note, Tally};

struct AvoidedPlace {
    /// The name as the user gave it.
    name: String,
    /// The [padded words](padded_words) of the name.
    words: String,
    /// The rows that were left out for stopping here.
    rows: Option<Tally>,
}

/// The places at which no row may stop.
pub(super) struct AvoidedPlaces {
    /// The columns that may name a row's stops. There are none if no place is avoided.
    columns: Vec<usize>,
    places: Vec<AvoidedPlace>,
}

impl AvoidedPlaces {
    /// Returns the places with these `names`. A name without any word is ignored.
    pub(super) fn new(layout: &Layout, names: &[String]) -> Self {
        let no_words: String = padded_words("");
        let mut places: Vec<AvoidedPlace> = Vec::new();
        for name in names {
            let words: String = padded_words(name);
            if words != no_words {
                places.push(AvoidedPlace { name: name.clone(), words, rows: None });
            }
        }
        let columns: Vec<usize> =
            if places.is_empty() { Vec::new() } else { layout.route_columns().collect() };
        AvoidedPlaces { columns, places }
    }

    /// Returns whether `row` stops at an avoided place. If so, the row is counted for each such
    /// place in the first column that names any.
    #[inline]
    pub(super) fn rules_out(&mut self, row: &Row) -> bool {
        for &column in &self.columns {
            let route: String = padded_words(row.cell(column));
            let mut names_avoided_place = false;
            for place in &mut self.places {
                if route.contains(&place.words) {
                    Tally::add(&mut place.rows, row.number);
                    names_avoided_place = true;
                }
            }
            if names_avoided_place {
                return true;
            }
        }
        false
    }

    /// Returns a note for each place that ruled out a row.
    pub(super) fn into_notes(self) -> Vec<Note> {
        let mut notes: Vec<Note> = Vec::new();
        for place in self.places {
            if let Some(rows) = place.rows {
                notes.push(Note::Avoided(place.name, rows));
            }
        }
        notes
    }
}

/// Returns the [folded] words of `text`, with a space before and after each. The spaces make a
/// search match only whole words, so that `Rome` is not found in `Romeoville`.
fn padded_words(text: &str) -> String {
    format!(" {} ", folded(text))
}
