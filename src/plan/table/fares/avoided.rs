//! Leaves out the rows that stop at a place which is to be avoided.
//!
//! It is done while reading, as only the cheapest row of each flight is kept.

use crate::plan::table::cell::folded;
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::Row;
use crate::plan::table::{Note, Tally};

struct AvoidedPlace {
    name: String,
    /// The words of its name, with a space before and after each.
    words: String,
    rows: Option<Tally>,
}

pub(super) struct Avoided {
    /// The columns that may name a row's stops. Empty if nothing is avoided.
    columns: Vec<usize>,
    places: Vec<AvoidedPlace>,
}

impl Avoided {
    pub(super) fn new(layout: &Layout, names: &[String]) -> Self {
        let place =
            |name: &String| AvoidedPlace { name: name.clone(), words: words(name), rows: None };
        let places: Vec<AvoidedPlace> =
            names.iter().map(place).filter(|it| it.words != words("")).collect();
        Avoided { columns: layout.route_columns().filter(|_| !places.is_empty()).collect(), places }
    }

    /// Whether `row` is to be left out.
    #[inline]
    pub(super) fn rules_out(&mut self, row: &Row) -> bool {
        let mut is_out = false;
        for way in self.columns.iter().map(|&column| words(row.cell(column))) {
            for place in self.places.iter_mut().filter(|place| way.contains(&place.words)) {
                Tally::add(&mut place.rows, row.number);
                is_out = true;
            }
            if is_out {
                break;
            }
        }
        is_out
    }

    pub(super) fn notes(self) -> impl Iterator<Item = Note> {
        self.places.into_iter().filter_map(|place| Some(Note::Avoided(place.name, place.rows?)))
    }
}

fn words(text: &str) -> String {
    format!(" {} ", folded(text))
}
