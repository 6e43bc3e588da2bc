//! Reads a request's files. The request's rules, such as its dates and the places that it avoids,
//! affect how the fares are read.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use jiff::civil::Date;

use super::collector::Notices;
use super::conflict::Conflict;
use super::error::RequestError;
use super::input::Input;
use super::list_file::ListFile;
use super::rules::Rules;
use super::traveller_list::ProvisionalTravellers;
use super::trials::FileStart;
use super::{file_notices, names};
use crate::Error;
use crate::limits::MAX_DAYS;
use crate::plan::out_and_back::OutAndBack;
use crate::plan::table::lists::{Stays, Travellers};
use crate::plan::table::{self, FareTable, Needs, Reader};
use crate::plan::timetable::Stay;

/// The greatest number of homes that [`possible_homes`] takes from the list of travellers. A few
/// homes identify the columns of origins and destinations as well as thousands would.
const MAX_HOMES_AS_EVIDENCE: usize = 50;

/// The files of a request, before any of them is opened.
pub(super) struct Inputs<'a> {
    /// The files of fares, of which there is at least one.
    pub(super) fares: Vec<Input<'a>>,
    pub(super) travellers: Option<Input<'a>>,
    pub(super) hotels: Option<Input<'a>>,
}

/// The files of a request, once they have been read.
pub(super) struct Tables {
    /// The fares. Their unit of money is small enough for the hotels' costs too, so fares in whole
    /// dollars become cents if a hotel costs `$99.95`.
    pub(super) fares: FareTable,
    pub(super) travellers: Option<ListFile<Travellers>>,
    pub(super) hotels: Option<ListFile<Stays>>,
}

impl Inputs<'_> {
    /// Reads every file, and reports the notices of each.
    ///
    /// The lists are read before the fares, because a column of the fares that contains the
    /// travellers' homes probably holds origins or destinations.
    ///
    /// # Errors
    ///
    /// Fails if a file cannot be opened or read, if the nights or the dates are not valid, or if
    /// `rules` conflict with the files.
    pub(super) fn read(
        self,
        rules: &Rules,
        notices: &mut Notices<'_>,
    ) -> Result<Tables, RequestError> {
        let departure_days = self.checked_departure_days(rules)?;
        let mut travellers: Option<ProvisionalTravellers> = None;
        if let Some(input) = self.travellers {
            let (input, start) = FileStart::copy(input, rules)?;
            match ProvisionalTravellers::new(input, rules, notices) {
                Ok(list) => travellers = Some(list),
                Err(error) => {
                    let read_fares = |names| only_fares(self.fares, names, rules);
                    return Err(start.check_list_answers(error, read_fares));
                }
            }
        }
        let mut hotels: Option<ListFile<Stays>> = None;
        if let Some(input) = self.hotels {
            let name = input.name.clone();
            let (input, start) = FileStart::copy(input, rules)?;
            let list: Stays = match input.read(rules, Stays::read) {
                Ok(list) => list,
                Err(error) => {
                    let read_fares = |names| only_fares(self.fares, names, rules);
                    return Err(start.check_list_answers(error, read_fares));
                }
            };
            let file = ListFile { name, list };
            file_notices::report_hotels(&file, notices);
            hotels = Some(file);
        }

        let homes = possible_homes(rules, travellers.as_ref().map(ProvisionalTravellers::list));
        let needs = Needs {
            homes,
            days: departure_days.map(|days| vec![days.out, days.back]),
            arrival: rules.dates.as_ref().map(Stay::arrive),
            counts_stops: rules.max_stops.is_some(),
            avoided: rules.avoided.clone(),
        };
        let inputs = self.fares.into_iter().map(|input| input.with_needs(needs.clone()));
        let mut fares = read_fares(inputs, rules)?;

        let travellers: Option<ListFile<Travellers>> = match travellers {
            Some(reading) => Some(reading.settle_header(&fares, notices)?),
            None => None,
        };
        if let Some(ListFile { name, list }) = &hotels {
            fares =
                list.fit(fares).map_err(|error| RequestError::Table(Some(name.clone()), error))?;
        }
        file_notices::report_fares(&fares, rules, notices);
        file_notices::report_assumed_currency(&fares, hotels.as_ref(), notices);
        check_shown_columns(&fares, rules)?;
        Ok(Tables { fares, travellers, hotels })
    }

    /// Returns the days on which flights out may leave and the days on which flights back may
    /// leave, or `None` if the request has no meeting dates.
    ///
    /// # Errors
    ///
    /// Fails if the nights or the dates are not valid, or conflict with the options of the files.
    fn checked_departure_days(
        &self,
        rules: &Rules,
    ) -> Result<Option<OutAndBack<RangeInclusive<Date>>>, RequestError> {
        let nights = rules.nights();
        Error::check_range(|| "number of nights".into(), nights.into(), 0, MAX_DAYS)?;
        let Some(dates) = &rules.dates else { return Ok(None) };
        // The first file's options for direction and round trips apply to every file of fares.
        let options = &self.fares[0].options;
        if options.is_both_ways() && !options.has_round_trips() {
            return Err(RequestError::conflict(Conflict::BothWaysWithDates));
        }
        if self.hotels.is_some() {
            dates.check_for_hotels()?;
        }
        match dates.departure_days() {
            Ok(days) => Ok(Some(days)),
            Err(Error::NoTimeToMeet) => Err(RequestError::conflict(Conflict::NoTimeToMeet)),
            Err(error) => Err(error.into()),
        }
    }
}

/// Returns every name that could be a traveller's home. A text such as `A+B` could be one name or
/// two, and that cannot be decided until the fares have been read.
///
/// The reader of the fares uses these names to recognise the columns of origins and destinations.
fn possible_homes(rules: &Rules, list: Option<&Travellers>) -> Vec<String> {
    let listed: BTreeSet<&str> = match list {
        Some(list) => list.rows.iter().map(|row| row.home.as_str()).collect(),
        None => BTreeSet::new(),
    };
    let named = rules.homes.iter().map(String::as_str);
    let homes = named.chain(listed.into_iter().take(MAX_HOMES_AS_EVIDENCE));
    homes.flat_map(names::possible_names).map(String::from).collect()
}

/// Reads one or more files of fares into one table.
fn read_fares<'a>(
    mut inputs: impl ExactSizeIterator<Item = Input<'a>>,
    rules: &Rules,
) -> Result<FareTable, RequestError> {
    if inputs.len() == 1
        && let Some(only_input) = inputs.next()
    {
        let (input, start) = FileStart::copy(only_input, rules)?;
        let result = input.read(rules, table::read_cheapest);
        return result.map_err(|error| start.check_fare_answers(error));
    }
    let mut reader = Reader::default();
    for input in inputs {
        let name = input.name.clone();
        let (input, start) = FileStart::copy(input, rules)?;
        let result = input.read(rules, |bytes, options| reader.add(name, bytes, options));
        result.map_err(|error| start.check_fare_answers(error))?;
    }
    reader.finish().map_err(|error| RequestError::Table(None, error))
}

/// Reads the fares without the lists, to learn their places. Returns `None` if that fails.
///
/// The `names` may be places in a list. Like homes, they help to find the columns of places.
fn only_fares(inputs: Vec<Input<'_>>, names: Vec<String>, rules: &Rules) -> Option<FareTable> {
    let homes: Vec<String> = [possible_homes(rules, None), names].concat();
    let needs = Needs { homes, ..Needs::default() };
    let inputs = inputs.into_iter().map(|input| input.with_needs(needs.clone()));
    read_fares(inputs, rules).ok()
}

/// Checks that each column that is to be shown is in at least one file of fares.
fn check_shown_columns(fares: &FareTable, rules: &Rules) -> Result<(), RequestError> {
    for name in &rules.shown {
        let is_in_some_file = fares.sources().iter().any(|source| source.column(name).is_ok());
        if !is_in_some_file && let Err(refusal) = fares.column(name) {
            return Err(RequestError::shown_column(&refusal));
        }
    }
    Ok(())
}
