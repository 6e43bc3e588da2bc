//! Reads a request's files, with the options that follow from its rules.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read};
use std::ops::RangeInclusive;
use std::path::PathBuf;

use jiff::civil::Date;

use super::conflict::Conflict;
use super::error::RequestError;
use super::list_file::ListFile;
use super::notice::Notices;
use super::rules::Rules;
use super::{file_notices, names, suggestions};
use crate::Error;
use crate::limits::{MAX_DAYS, MAX_TABLE_BYTES};
use crate::plan::out_and_back::OutAndBack;
use crate::plan::table::lists::{Stays, Travellers};
use crate::plan::table::{self, FareTable, Needs, Options, Reader, TableError};

/// A few homes are as good evidence of which columns hold places as thousands.
const MAX_HOMES_AS_EVIDENCE: usize = 50;

type Bytes<'a> = Box<dyn Read + 'a>;

/// A table with a name. It is opened when its turn comes.
#[must_use]
pub struct Input<'a> {
    name: String,
    open: Box<dyn FnOnce() -> io::Result<Bytes<'a>> + 'a>,
    options: Options,
}

impl<'a> Input<'a> {
    /// The file at `path`.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        let path: PathBuf = path.into();
        Input::opened_by(path.to_string_lossy().into_owned(), || File::open(path))
    }

    /// Returns an input that takes its bytes from `reader`.
    pub fn reader(name: impl Into<String>, reader: impl Read + 'a) -> Self {
        Input::opened_by(name, || Ok(reader))
    }

    /// Returns an input that calls `open` when it is to be read. Messages call the name `-`
    /// standard input.
    pub fn opened_by<R: Read + 'a>(
        name: impl Into<String>,
        open: impl FnOnce() -> io::Result<R> + 'a,
    ) -> Self {
        let open = Box::new(|| open().map(|reader| Box::new(reader) as Bytes<'a>));
        Input { name: name.into(), open, options: Options::default() }
    }

    /// Says how to read it. The request sets the homes, days, stops and threads itself.
    pub fn with_options(self, options: Options) -> Self {
        Input { options, ..self }
    }

    /// Opens the input, and returns what `read` makes of its bytes.
    fn read<T>(
        self,
        rules: &Rules,
        read: impl FnOnce(Bytes<'a>, &Options) -> Result<T, TableError>,
    ) -> Result<T, RequestError> {
        let Input { name, open, options } = self;
        let bytes = open().map_err(|error| RequestError::Open(name.clone(), error))?;
        let options = options.with_thread_limit(rules.approach.thread_limit());
        read(bytes, &options).map_err(|error| RequestError::Table(Some(name), error))
    }
}

/// The files of a request, before any of them is opened.
pub(super) struct Inputs<'a> {
    /// The files of fares, of which there is at least one.
    pub(super) fares: Vec<Input<'a>>,
    pub(super) travellers: Option<Input<'a>>,
    pub(super) hotels: Option<Input<'a>>,
}

/// The files of a request, once they have been read.
pub(super) struct Tables {
    /// The fares, in a unit that suits the costs of the hotels too.
    pub(super) fares: FareTable,
    pub(super) travellers: Option<ListFile<Travellers>>,
    pub(super) hotels: Option<ListFile<Stays>>,
}

impl Inputs<'_> {
    /// Reads the lists and then the fares, and tells the notices of each.
    pub(super) fn read(
        self,
        rules: &Rules,
        notices: &mut Notices<'_>,
    ) -> Result<Tables, RequestError> {
        let departure_days = self.checked_departure_days(rules)?;
        let mut travellers: Option<FirstReading> = None;
        if let Some(input) = self.travellers {
            travellers = Some(FirstReading::new(input, rules, notices)?);
        }
        let mut hotels: Option<ListFile<Stays>> = None;
        if let Some(input) = self.hotels {
            let file = ListFile { name: input.name.clone(), list: input.read(rules, Stays::read)? };
            file_notices::of_hotels(&file, notices);
            hotels = Some(file);
        }

        let homes = possible_homes(rules, travellers.as_ref().map(|reading| &reading.file.list));
        let inputs = self.fares.into_iter().map(|input| {
            let needs = Needs {
                homes: homes.clone(),
                days: departure_days.clone().map(|days| vec![days.out, days.back]),
                arrival: rules.dates.as_ref().map(|dates| dates.arrive()),
                counts_stops: rules.max_stops.is_some(),
                avoided: rules.avoided.clone(),
            };
            Input { options: input.options.with_needs(needs), ..input }
        });
        let mut fares = read_fares(inputs, rules)?;

        let travellers =
            travellers.map(|reading| reading.settle_header(&fares, notices)).transpose()?;
        if let Some(ListFile { name, list }) = &hotels {
            fares =
                list.fit(fares).map_err(|error| RequestError::Table(Some(name.clone()), error))?;
        }
        file_notices::of_fares(&fares, rules, &homes, notices);
        file_notices::of_currency(&fares, hotels.as_ref(), notices);
        check_shown_columns(&fares, rules)?;
        Ok(Tables { fares, travellers, hotels })
    }

    /// Returns the days on which the flights of each way may leave, if the request has dates.
    ///
    /// # Errors
    ///
    /// Fails if the nights or the dates are not valid, or conflict with the options of the files.
    fn checked_departure_days(
        &self,
        rules: &Rules,
    ) -> Result<Option<OutAndBack<RangeInclusive<Date>>>, RequestError> {
        Error::check_range(|| "number of nights".into(), rules.nights().into(), 0, MAX_DAYS)?;
        let Some(dates) = &rules.dates else { return Ok(None) };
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

/// The list of travellers as it is read before the fares.
///
/// If the user gives its roles by number, only the fares can tell whether its first row is a
/// traveller or a header. The list may then have to be read a second time.
struct FirstReading {
    file: ListFile<Travellers>,
    /// The input for a second reading. It is kept only if the user gave roles.
    second_reading: Option<SecondReading>,
}

/// The bytes of a list, and the options that take its first row for a header.
struct SecondReading {
    bytes: Vec<u8>,
    options: Options,
}

impl FirstReading {
    /// Reads the list. Its notices are told now, unless its first row is in doubt.
    fn new(
        input: Input<'_>,
        rules: &Rules,
        notices: &mut Notices<'_>,
    ) -> Result<Self, RequestError> {
        let name = input.name.clone();
        let reading = input.read(rules, |source, options| {
            if !options.has_roles() {
                let list = Travellers::read(source, options)?;
                return Ok(FirstReading { file: ListFile { name, list }, second_reading: None });
            }
            let mut bytes: Vec<u8> = Vec::new();
            source.take(MAX_TABLE_BYTES + 1).read_to_end(&mut bytes)?;
            let list = Travellers::read(&bytes[..], options)?;
            let options = options.clone().with_first_row_as_header();
            let second_reading = Some(SecondReading { bytes, options });
            Ok(FirstReading { file: ListFile { name, list }, second_reading })
        })?;
        if reading.file.list.remarks.possible_header.is_none() {
            file_notices::of_travellers(&reading.file, notices);
        }
        Ok(reading)
    }

    /// Returns the list. If its first row was in doubt, that row becomes the header unless its home
    /// is like a place of `fares`, and the list's notices are told now.
    fn settle_header(
        self,
        fares: &FareTable,
        notices: &mut Notices<'_>,
    ) -> Result<ListFile<Travellers>, RequestError> {
        let FirstReading { mut file, second_reading } = self;
        let Some(SecondReading { bytes, options }) = second_reading else { return Ok(file) };
        let Some(first_home) = &file.list.remarks.possible_header else { return Ok(file) };
        if !suggestions::may_be_home(fares.places(), first_home) {
            file.list = Travellers::read(&bytes[..], &options)
                .map_err(|error| RequestError::Table(Some(file.name.clone()), error))?;
        }
        file_notices::of_travellers(&file, notices);
        Ok(file)
    }
}

/// Returns the names that the travellers' homes may turn out to have. The reader of the fares takes
/// them as evidence of which columns hold places.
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
        return only_input.read(rules, table::read_cheapest);
    }
    let mut reader = Reader::default();
    for input in inputs {
        let name = input.name.clone();
        input.read(rules, |bytes, options| reader.add(name, bytes, options))?;
    }
    reader.finish().map_err(|error| RequestError::Table(None, error))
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
