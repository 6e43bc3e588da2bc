//! Joins the fares that were collected from each file into one [`FareTable`].

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use hashbrown::HashMap;
use jiff::civil::Date;

use super::cell::currency;
use super::columns::Layout;
use super::fares::{
    self, AvoidedMentions, CollectedFares, Entry, Journey, KeptFares, SharedByFiles, StopMatcher,
};
use super::pairs::DaySpan;
use super::places::SortedPlaces;
use super::source::{FileCurrency, SourceContents};
use super::{FareTable, Limit, Note, Places, Refusal, Source, TableError, Unit, fare_table};
use crate::limits::MAX_PAIRS;
use crate::memory::{self, Grow};
use crate::plan::timetable::clock::{self, DAY, Day};
use crate::plan::timetable::{Runs, Terms, TimedFlight, Timetable, Timing};
use crate::{Error, Flight, Network};

/// The options that hold for a whole table. They are taken from those of its first file.
pub(super) struct TableSettings {
    /// The days on which a flight may leave, if the table is read as a timetable.
    pub(super) days: Option<Vec<RangeInclusive<Date>>>,
    pub(super) counts_stops: bool,
    pub(super) has_round_trips: bool,
    pub(super) is_both_ways: bool,
}

/// A file whose rows have all been read.
pub(super) struct FileFares {
    pub(super) name: String,
    pub(super) layout: Layout,
    pub(super) fares: CollectedFares,
}

impl FileFares {
    /// Returns how the file gives its times, if it was read as a timetable.
    pub(super) fn timing(&self) -> Option<Timing> {
        self.layout.schedule().timing
    }

    pub(super) fn has_fares(&self) -> bool {
        self.fares.format.has_fares()
    }

    /// Returns whether the file's flights repeat from day to day, instead of having one date each.
    fn is_daily(&self) -> bool {
        self.timing().is_some_and(|timing| timing.is_daily)
    }
}

/// Returns the table of all the `files`, of which there must be at least one.
pub(super) fn join(
    mut files: Vec<FileFares>,
    shared: SharedByFiles,
    unit: Unit,
    settings: TableSettings,
) -> Result<FareTable, TableError> {
    let SortedPlaces { places, final_numbers } = shared.places.finish()?;
    let avoided_names_that_are_stops: BTreeSet<String> = drop_avoided_stops(&mut files, &places)?;
    drop_earlier_prices(&mut files)?;
    let flight_count: usize = files.iter().map(|file| file.fares.kept.entries.len()).sum();
    if flight_count > MAX_PAIRS as usize {
        return Err(Refusal::OverLimit(Limit::Pairs).into());
    }
    let mut all_fares: Vec<&mut CollectedFares> =
        files.iter_mut().map(|file| &mut file.fares).collect();
    fares::count_parallel_flights(&mut all_fares, settings.is_both_ways)?;
    let is_one_way =
        !settings.has_round_trips && shared.directions.check_one_way(places.count())?;
    let timing: Option<Timing> = joint_timing(&files);
    let currencies = with_fares(&files).filter_map(|file| file.fares.currency.clone());
    let currency = currencies.reduce(|first, later| currency::narrow(&first, &later));
    let covered_days: Option<DaySpan> = covered_days(&files);

    let mut list = FlightList::new(&files, timing, flight_count)?;
    let mut sources: Vec<Source> = Vec::new();
    for mut file in files {
        renumber_places(&mut file.fares, &final_numbers);
        if timing.is_none() {
            sort_by_row(&mut file.fares);
        }
        let first_flight = list.len();
        list.add_file(&file, &unit)?;
        sources.push(into_source(file, first_flight)?);
    }

    let FlightList { undated, mut timed, terms, .. } = list;
    let sorted_indices: Vec<u32> = fare_table::sorted_indices(&undated)?;
    // `stops` is only for the network's flights, so it is empty for a timetable. A timetable keeps
    // each flight's stops in its `Terms`.
    let undated_terms = terms.iter().take(undated.len());
    let stops: Vec<u8> = memory::collect(undated_terms.map(|terms| terms.stops))?;
    if settings.has_round_trips && settings.is_both_ways {
        add_reversed(&mut timed)?;
    }
    Ok(FareTable {
        network: Network::new(places.count(), undated)?,
        timetable: timing.map(|timing| Timetable::of(places.count(), timed, terms, timing)),
        dates: covered_days.map(|days| clock::date_of(days.first)..=clock::date_of(days.last)),
        counts_stops: settings.counts_stops,
        days: settings.days.unwrap_or_default(),
        has_round_trips: settings.has_round_trips,
        is_both_ways: settings.is_both_ways,
        places,
        unit,
        currency,
        sources,
        sorted_indices,
        stops,
        is_one_way,
        avoided_names_that_are_stops,
    })
}

/// The flights of the files that have been joined so far.
struct FlightList {
    /// The timing of the whole table, if it is a timetable.
    timing: Option<Timing>,
    /// The flights, unless the table is a timetable.
    undated: Vec<Flight>,
    /// The flights, if the table is a timetable.
    timed: Vec<TimedFlight>,
    /// Whether any flight has [`Terms`], such as stops or a season, other than [`Terms::PLAIN`].
    needs_terms: bool,
    /// The terms of each flight, if they are needed.
    terms: Vec<Terms>,
}

impl FlightList {
    /// Returns an empty list with room for the `count` flights of `files`.
    fn new(files: &[FileFares], timing: Option<Timing>, count: usize) -> Result<Self, Error> {
        let is_daily = timing.is_some_and(|timing| timing.is_daily);
        let needs_terms = files.iter().any(|file| {
            let terms: &[Terms] = &file.fares.variants.terms;
            terms.iter().any(|&terms| terms != Terms::PLAIN) || file.is_daily() != is_daily
        });
        let mut undated: Vec<Flight> = Vec::new();
        let mut timed: Vec<TimedFlight> = Vec::new();
        if timing.is_some() {
            timed = memory::with_room(count)?;
        } else {
            undated = memory::with_room(count)?;
        }
        Ok(FlightList { timing, undated, timed, needs_terms, terms: Vec::new() })
    }

    fn len(&self) -> usize {
        self.undated.len() + self.timed.len()
    }

    /// Appends the flights of `file`, with their fares counted in `unit`.
    fn add_file(&mut self, file: &FileFares, unit: &Unit) -> Result<(), Error> {
        // If another file's flights run daily, the whole timetable does. A flight that has a date
        // is then given a season that starts and ends on that date.
        let runs_once = !file.is_daily() && self.timing.is_some_and(|timing| timing.is_daily);
        for &Entry { key, billionths, .. } in &file.fares.kept.entries {
            let fare = unit.count(billionths) as u32;
            let flight = Flight::new(key.ends.from, key.ends.to, fare);
            if self.timing.is_some() {
                let index = self.timed.len() as u32;
                self.timed.push(TimedFlight { flight, times: key.times.into_array(), index });
            } else {
                self.undated.push(flight);
            }
            if self.needs_terms {
                let mut terms: Terms = file.fares.variants.terms[key.terms_index()];
                if runs_once {
                    let day: Day = key.times.departs.div_euclid(DAY);
                    terms.runs = Runs { season: [day, day], ..Runs::DAILY };
                }
                self.terms.try_push(terms)?;
            }
        }
        Ok(())
    }
}

/// Returns the files that have fares. The others say nothing of the table's times or currency.
fn with_fares(files: &[FileFares]) -> impl Iterator<Item = &FileFares> {
    files.iter().filter(|file| file.has_fares())
}

/// Returns the timing of the whole table, which runs daily if any of its files does.
fn joint_timing(files: &[FileFares]) -> Option<Timing> {
    let first_file: &FileFares = with_fares(files).next().or(files.first())?;
    let timing: Timing = first_file.timing()?;
    let is_daily = timing.is_daily || with_fares(files).any(FileFares::is_daily);
    Some(Timing { is_daily, ..timing })
}

/// Returns the span of days on which a timetable's flights leave, or `None` if it is unbounded.
fn covered_days(files: &[FileFares]) -> Option<DaySpan> {
    let mut covered: DaySpan = files.first()?.fares.variants.covered_days?;
    for file in with_fares(files) {
        covered = covered.union(file.fares.variants.covered_days?);
    }
    Some(covered)
}

/// Replaces the number that each place got while reading with its number in the finished table.
fn renumber_places(fares: &mut CollectedFares, final_numbers: &[u32]) {
    for entry in &mut fares.kept.entries {
        entry.key.ends = entry.key.ends.map(|place| final_numbers[place as usize]);
    }
    for region in &mut fares.regions {
        region.place = final_numbers[region.place as usize];
    }
    for note in &mut fares.notes {
        if let Note::TwoPlaces { place, .. } = note {
            *place = final_numbers[*place as usize];
        }
    }
}

/// Puts the fares in the order of their rows, and those of one row of a matrix in order of place.
///
/// The order matters because it decides which of several equally good trips is shown.
fn sort_by_row(fares: &mut CollectedFares) {
    let KeptFares { entries, records, .. } = &mut fares.kept;
    entries.sort_unstable_by_key(|entry| (records.row_number(entry.record), entry.key.ends));
}

/// Returns the [`Source`] that the finished table keeps for `file`, whose flights start at
/// `first_flight`.
fn into_source(file: FileFares, first_flight: usize) -> Result<Source, Error> {
    let currency = if !file.has_fares() {
        FileCurrency::NoFares
    } else if file.fares.currency.is_some() {
        FileCurrency::Named
    } else {
        FileCurrency::NotNamed
    };
    let KeptFares { entries, records, rivals, .. } = file.fares.kept;
    let mut summary_of: Vec<u32> = Vec::new();
    if !rivals.is_empty() {
        summary_of = memory::collect(entries.iter().map(|entry| entry.summary))?;
    }
    // Collecting in place reuses the memory of the entries.
    let mut record_of: Vec<usize> = entries.into_iter().map(|entry| entry.record).collect();
    record_of.shrink_to_fit();
    let mut notes: Vec<Note> = file.fares.notes;
    if file.fares.filter_refusal.is_some() {
        notes.push(Note::NoRowMatches);
    }
    let contents = SourceContents {
        columns: file.fares.columns,
        skipped: file.fares.skipped,
        kind_columns: file.fares.kind_columns,
        records,
        rivals,
        regions: file.fares.regions,
        notes,
        currency,
        first_flight,
        record_of,
        summary_of,
    };
    Ok(Source::new(file.name, &file.layout, contents))
}

/// Adds a reversed copy of each round trip, which starts from the original's destination.
fn add_reversed(timed: &mut Vec<TimedFlight>) -> Result<(), Error> {
    timed.make_room(timed.len())?;
    for index in 0..timed.len() {
        let Flight { from, to, fare } = timed[index].flight;
        timed.push(TimedFlight { flight: Flight::new(to, from, fare), ..timed[index] });
    }
    Ok(())
}

/// Drops the fares that stop at an avoided place. Returns the avoided names that are the whole name
/// of some stop.
fn drop_avoided_stops(files: &mut [FileFares], places: &Places) -> Result<BTreeSet<String>, Error> {
    let matcher = StopMatcher::new(places, files.iter().map(|file| &file.fares.mentions));
    for file in files {
        let decided: AvoidedMentions = matcher.decide(&file.fares.mentions)?;
        file.fares.kept.drop_avoided(&decided)?;
        file.fares.notes.extend(decided.notes);
    }
    Ok(matcher.into_names_that_are_stops())
}

/// Drops the prices that a later price of the same journey replaces.
///
/// This applies to *price histories*, which are files that say on which day each price was
/// collected. Each such file keeps a price only if no such file collected that journey later.
fn drop_earlier_prices(files: &mut [FileFares]) -> Result<(), Error> {
    let latest: HashMap<Journey, Day> = latest_collection_days(files)?;
    for file in files {
        let CollectedFares { kept, variants, .. } = &mut file.fares;
        if variants.last_collected.is_none() {
            continue;
        }
        kept.entries.retain(|&Entry { key, collected, .. }| {
            let terms: &Terms = &variants.terms[key.terms_index()];
            let journey = Journey::new(key.ends, key.times.departs, terms);
            latest.get(&journey) == Some(&collected)
        });
    }
    Ok(())
}

/// Returns the latest day on which any of `files` collected a price for each journey.
fn latest_collection_days(files: &[FileFares]) -> Result<HashMap<Journey, Day>, Error> {
    let mut latest: HashMap<Journey, Day> = HashMap::new();
    for file in files {
        let Some(collections) = &file.fares.variants.last_collected else {
            continue;
        };
        for collection in collections {
            latest.try_reserve(1).map_err(|_| memory::refused::<Journey>(2 * latest.len()))?;
            let day: &mut Day = latest.entry(collection.journey).or_insert(collection.day);
            *day = collection.day.max(*day);
        }
    }
    Ok(latest)
}
