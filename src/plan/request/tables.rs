//! Reads a request's files, with the options that follow from its rules.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read};
use std::ops::RangeInclusive;
use std::path::PathBuf;

use jiff::civil::Date;

use super::error::RequestError::{self, Conflict, Table};
use super::notice::Notices;
use super::rules::Rules;
use super::{file_notices, names, suggestions};
use crate::Error;
use crate::limits::{MAX_DAYS, MAX_TABLE_BYTES};
use crate::plan::table::lists::{Stays, Travellers};
use crate::plan::table::{self, FareTable, Needs, Options, Reader, TableError};
use crate::plan::timetable::Stay;

/// A few homes are as good evidence of which columns hold places as thousands.
const MOST_HOMES_AS_EVIDENCE: usize = 50;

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

    /// What `reader` gives.
    pub fn reader(name: impl Into<String>, reader: impl Read + 'a) -> Self {
        Input::opened_by(name, || Ok(reader))
    }

    /// What `open` opens. Messages call the name `-` standard input.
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

    /// Its name, and what `read` makes of it.
    fn read<T>(
        self,
        rules: &Rules,
        read: impl FnOnce(Bytes<'a>, &Options) -> Result<T, TableError>,
    ) -> Result<(String, T), RequestError> {
        let Input { name, open, options } = self;
        let bytes = open().map_err(|error| RequestError::Open(name.clone(), error))?;
        match read(bytes, &options.with_thread_limit(rules.approach.thread_limit())) {
            Ok(read) => Ok((name, read)),
            Err(error) => Err(Table(Some(name), error)),
        }
    }
}

pub(super) struct Inputs<'a> {
    /// At least one.
    pub(super) fares: Vec<Input<'a>>,
    pub(super) travellers: Option<Input<'a>>,
    pub(super) stays: Option<Input<'a>>,
}

/// Each list is paired with its file's name. The unit of the fares suits the costs of the stays too.
pub(super) struct Tables {
    pub(super) fares: FareTable,
    pub(super) travellers: Option<(String, Travellers)>,
    pub(super) stays: Option<(String, Stays)>,
}

impl Inputs<'_> {
    /// The days on which the flights out and back may leave. Refuses rules that cannot hold.
    fn days(&self, rules: &Rules) -> Result<Option<[RangeInclusive<Date>; 2]>, RequestError> {
        Error::check_range(|| "number of nights".into(), rules.nights().into(), 0, MAX_DAYS)?;
        let Some(dates) = &rules.dates else { return Ok(None) };
        let is_both_ways = self.fares[0].options.is_both_ways();
        let has_round_trips = self.fares[0].options.has_round_trips();
        // The costs are not read yet, but any cost brings on the limit on travel days.
        let paid: Stay = dates.clone().with_extra_night_costs(self.stays.iter().map(|_| (0, 0)));
        Err(Conflict(String::from(match paid.days() {
            _ if is_both_ways && !has_round_trips => {
                "--both-ways cannot be used with --arrive, as a dated flight does not run backwards"
            }
            Err(Error::NoTimeToMeet) => {
                "--nights 0 needs both --by and --until, and --by no later than --until"
            }
            days => return Ok(Some(days?)),
        })))
    }

    pub(super) fn read(
        self,
        rules: &Rules,
        notices: &mut Notices<'_>,
    ) -> Result<Tables, RequestError> {
        let days = self.days(rules)?;
        // If only the fares can tell whether a list's first row is its header, it is read again.
        let mut again: Option<(Vec<u8>, Options)> = None;
        let read_travellers = |bytes: Bytes<'_>, options: &Options| {
            if !options.has_roles() {
                return Travellers::read(bytes, options);
            }
            let (kept, _) = again.insert((Vec::new(), options.clone().with_first_row_as_header()));
            bytes.take(MAX_TABLE_BYTES + 1).read_to_end(kept)?;
            Travellers::read(&kept[..], options)
        };
        let mut travellers =
            self.travellers.map(|it| it.read(rules, read_travellers)).transpose()?;
        let possible_header =
            travellers.as_ref().and_then(|(_, it)| it.remarks.possible_header.clone());
        if let (Some((name, list)), None) = (&travellers, &possible_header) {
            file_notices::of_list(name, &list.remarks, false, notices);
        }
        let stays = self.stays.map(|it| it.read(rules, Stays::read)).transpose()?;
        if let Some((name, list)) = &stays {
            file_notices::of_list(name, &list.remarks, list.are_rounded, notices);
        }

        let rows = travellers.iter().flat_map(|(_, list)| &list.rows);
        let listed: BTreeSet<&str> = rows.map(|row| row.home.as_str()).collect();
        let homes = rules.homes.iter().map(String::as_str);
        let homes = homes.chain(listed.into_iter().take(MOST_HOMES_AS_EVIDENCE));
        let homes: Vec<String> = homes.flat_map(names::possible).map(String::from).collect();
        let inputs = self.fares.into_iter().map(|input| {
            let needs = Needs {
                homes: homes.clone(),
                days: days.clone().map(Vec::from),
                arrival: rules.dates.as_ref().map(|dates| dates.arrive()),
                counts_stops: rules.max_stops.is_some(),
                avoided: rules.avoided.clone(),
            };
            Input { options: input.options.with_needs(needs), ..input }
        });
        let mut fares = read_fares(inputs, rules)?;
        if let (Some((name, list)), Some(home), Some((bytes, options))) =
            (&mut travellers, possible_header, again)
        {
            if !suggestions::may_be_home(fares.places(), &home) {
                *list = Travellers::read(&bytes[..], &options)
                    .map_err(|it| Table(Some(name.clone()), it))?;
            }
            file_notices::of_list(name, &list.remarks, false, notices);
        }
        if let Some((name, stays)) = &stays {
            fares = stays.fit(fares).map_err(|error| Table(Some(name.clone()), error))?;
        }
        file_notices::of_fares(&fares, rules, &homes, notices);
        file_notices::of_currency(&fares, stays.as_ref(), notices);
        let is_missing = |name: &&String| fares.sources().iter().all(|it| it.column(name).is_err());
        match rules.shown.iter().filter(is_missing).find_map(|name| fares.column(name).err()) {
            Some(refusal) => Err(Conflict(format!("--show: {refusal}"))),
            None => Ok(Tables { fares, travellers, stays }),
        }
    }
}

fn read_fares<'a>(
    inputs: impl ExactSizeIterator<Item = Input<'a>>,
    rules: &Rules,
) -> Result<FareTable, RequestError> {
    let (is_alone, mut reader) = (inputs.len() == 1, Reader::default());
    for input in inputs {
        if is_alone {
            return Ok(input.read(rules, table::read_cheapest)?.1);
        }
        let name = input.name.clone();
        input.read(rules, |bytes, options| reader.add(name, bytes, options))?;
    }
    reader.finish().map_err(|error| Table(None, error))
}
