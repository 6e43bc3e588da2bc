//! Finds the homes of the travellers that a request names or lists.

use std::collections::{HashMap, HashSet};

use super::collector::{FileNotices, Notices};
use super::kinds::{self, FileColumns};
use super::list_file::ListFile;
use super::names::{NameContext, PlaceFinder};
use super::notice::{Level, Topic};
use super::regions::RegionCheck;
use super::wording::{column_option, input_title};
use crate::format::text::{noun_with_list, quoted_whole};
use crate::plan::table::Role;
use crate::plan::table::lists::{Listed, Remarks, Travellers};
use crate::{Error, memory};

/// An estimate of the heap memory that one attendee needs for their name and homes.
const BYTES_PER_ATTENDEE: usize = 128;

/// A person, or several people who have the same homes and take the same trip. An attendee comes
/// from one of a request's [homes](super::Request::with_homes), or from one row of its [list of
/// travellers](super::Request::with_travellers).
///
/// The name and the homes come from the input, and may hold control characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attendee {
    /// The attendee's name, which is empty if none is given.
    pub name: String,
    /// The attendee's homes as the table of fares writes them, joined by `+`. A home that the
    /// request avoids is left out.
    pub homes: String,
    /// The number of free flights that each person has.
    pub free_flights: u32,
    /// The number of people that the attendee stands for.
    pub count: u32,
    /// The index of the attendee's trip among the [trips](super::Outcome::trips) to a meeting.
    pub trip: usize,
}

/// An attendee, and their homes as places of the fares.
pub(super) struct AttendeeWithHomes {
    pub(super) attendee: Attendee,
    /// The homes that are not avoided. If there are none, an error has been added to the notices.
    pub(super) homes: Vec<u32>,
}

/// Turns the travellers of a request into attendees.
pub(super) struct AttendeeFinder<'a, 'table> {
    names: &'a mut PlaceFinder<'table>,
    avoided: &'a HashSet<u32>,
    /// The number of free flights for each traveller who has no number of their own.
    default_free_flights: u32,
    found: Vec<AttendeeWithHomes>,
}

impl<'a, 'table> AttendeeFinder<'a, 'table> {
    pub(super) fn new(
        names: &'a mut PlaceFinder<'table>,
        avoided: &'a HashSet<u32>,
        default_free_flights: u32,
    ) -> Self {
        AttendeeFinder { names, avoided, default_free_flights, found: Vec::new() }
    }

    /// Returns an attendee for each of the request's `homes`, and then one for each row of its
    /// list. A home that cannot be found adds an error to `notices`.
    ///
    /// # Errors
    ///
    /// Fails if there is not enough memory for the attendees.
    pub(super) fn find_attendees(
        mut self,
        homes: &[String],
        list_file: Option<ListFile<Travellers>>,
        notices: &mut Notices<'_>,
    ) -> Result<Vec<AttendeeWithHomes>, Error> {
        let row_count = list_file.as_ref().map_or(0, |file| file.list.rows.len());
        // Each attendee makes small allocations that would abort the program if they failed, so
        // check first that there is room for all of them.
        memory::check_room(BYTES_PER_ATTENDEE * row_count)?;
        self.found = memory::with_room(homes.len() + row_count)?;
        for text in homes {
            self.add_named(text, &mut notices.about_request());
        }
        if let Some(file) = list_file {
            let mut notices = notices.about_file(input_title(&file.name));
            self.add_listed(file, &mut notices);
        }
        Ok(self.found)
    }

    /// Adds the traveller whom `text` describes, in the form that `--from` takes.
    fn add_named(&mut self, text: &str, notices: &mut FileNotices<'_, '_>) {
        let traveller = self.names.traveller(text, notices);
        let homes = self.without_avoided("--from", &traveller.homes, notices);
        self.add(homes, String::new(), traveller.free_flights, 1);
    }

    /// Adds an attendee for each row of a list. Each spelling of a home is looked up only once, so
    /// a message about that home names all the rows that spell it that way.
    fn add_listed(&mut self, file: ListFile<Travellers>, notices: &mut FileNotices<'_, '_>) {
        let Travellers { rows, remarks, .. } = file.list;
        let row_count = rows.len();
        let mut rows_by_home: HashMap<String, Vec<u64>> = HashMap::new();
        for listed in &rows {
            rows_by_home.entry(listed.home.clone()).or_default().push(listed.row);
        }
        let header_advice = header_advice(&file.name, &remarks, row_count);
        let mut regions = RegionCheck::new(self.names.table(), &remarks);
        let mut homes_by_spelling: HashMap<String, Vec<u32>> = HashMap::new();
        for (index, listed) in rows.into_iter().enumerate() {
            let Listed { row, name, home, free_flights, count, cells } = listed;
            let homes = homes_by_spelling.entry(home).or_insert_with_key(|home| {
                let label = noun_with_list("row", &rows_by_home[home]);
                // Only the first row can be a header that was mistaken for a traveller.
                let advice = if index == 0 { header_advice.as_str() } else { "" };
                let homes = self.names.homes(NameContext { label: &label, advice }, home, notices);
                self.without_avoided(&label, &homes, notices)
            });
            for mismatch in regions.check_row(row, &cells, homes) {
                mismatch.warn(notices);
            }
            self.add(homes.clone(), name, free_flights, count);
        }
        let columns = FileColumns {
            file_name: &file.name,
            columns: &remarks.columns,
            kind_columns: &remarks.kind_columns,
            exempt: &regions.compared_columns,
            collection_dates: &[],
        };
        let head_counts: &[usize] = &remarks.possible_head_counts;
        kinds::warn_of_traveller_columns(&columns, head_counts, row_count, notices);
    }

    fn add(&mut self, homes: Vec<u32>, name: String, free_flights: Option<u32>, count: u32) {
        let attendee = Attendee {
            name,
            homes: self.joined_names(&homes),
            free_flights: free_flights.unwrap_or(self.default_free_flights),
            count,
            // `Outcome::solve` sets this, once it is known which attendees share a trip.
            trip: 0,
        };
        self.found.push(AttendeeWithHomes { attendee, homes });
    }

    /// Returns those of `homes` that are not avoided, and adds an error if all of them are. `label`
    /// names the option or the rows that the homes come from.
    fn without_avoided(
        &self,
        label: &str,
        homes: &[u32],
        notices: &mut FileNotices<'_, '_>,
    ) -> Vec<u32> {
        let kept: Vec<u32> =
            homes.iter().copied().filter(|home| !self.avoided.contains(home)).collect();
        if kept.is_empty() && !homes.is_empty() {
            let names = self.joined_names(homes);
            let text = format!(
                "{label}: --avoid rules out {}, and there is no other home",
                quoted_whole(&names)
            );
            notices.add(Level::Error, Topic::BadTraveller(names), text);
        }
        kept
    }

    /// Returns the names of `homes`, joined by `+`.
    fn joined_names(&self, homes: &[u32]) -> String {
        let places = self.names.table().places();
        let names: Vec<&str> = homes.iter().filter_map(|&home| places.name(home)).collect();
        names.join("+")
    }
}

/// Returns the advice to give if the home in a list's first row is unknown, as that row may really
/// be a header. The list has `row_count` rows, including that one.
///
/// The advice is empty if the list has a header. It is also empty if `possible_header` is set,
/// because `ProvisionalTravellers::settle_header` has then already decided that the first row is a
/// traveller.
fn header_advice(file_name: &str, remarks: &Remarks, row_count: usize) -> String {
    if remarks.has_header || remarks.possible_header.is_some() {
        return String::new();
    }
    if row_count == 1 {
        return "; if this row is a header, the list is empty".into();
    }
    let Some(home_column) = remarks.columns.iter().find(|column| column.role() == Role::Origin)
    else {
        return String::new();
    };
    let option = column_option(file_name, home_column, &remarks.columns, "=from");
    format!("; if this row is a header, add --role {option}")
}
