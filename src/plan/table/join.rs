//! Joins the fares of each file into one table.

use hashbrown::HashMap;

use super::columns::Layout;
use super::fares::{CollectedFares, Entry, RouteAndDay, SharedByFiles};
use super::{FareTable, Limit, Note, Options, Refusal, Source, TableError, Unit, fare_table};
use crate::limits::MAX_PAIRS;
use crate::memory::{self, Grow};
use crate::plan::timetable::clock::{self, DAY, Day};
use crate::plan::timetable::{Runs, Terms, Timed, Timetable, Timing};
use crate::{Error, Flight, Network};

pub(super) struct ReadFile {
    pub(super) source: Source,
    pub(super) layout: Layout,
    pub(super) timing: Option<Timing>,
    pub(super) parts: CollectedFares,
}

/// There is at least one of `files`.
pub(super) fn table(
    mut files: Vec<ReadFile>,
    shared: SharedByFiles,
    unit: Unit,
    options: &Options,
) -> Result<FareTable, TableError> {
    drop_earlier_prices(&mut files)?;
    let count: usize = files.iter().map(|file| file.parts.entries.len()).sum();
    if count > MAX_PAIRS as usize {
        return Err(Refusal::OverLimit(Limit::Pairs).into());
    }
    let (places, place_of) = shared.places.finish()?;
    let is_one_way = !options.has_round_trips && shared.directions.finish(places.count())?;
    // A file without fares says nothing of the others' times.
    let telling = || files.iter().filter(|file| file.parts.format.has_fares());
    let timing = telling().chain(&files).next().and_then(|file| file.timing);
    let timing = timing.map(|it| Timing { is_daily: it.is_daily || telling().any(is_daily), ..it });
    let currency = telling().find_map(|file| file.parts.currency.clone());
    let covered = telling().chain(&files[..1]).map(|file| file.parts.settled.covered);
    let covered =
        covered.reduce(|one, other| one.zip(other).map(|([a, b], [c, d])| [a.min(c), b.max(d)]));
    let has_terms = |file: &ReadFile| {
        file.parts.settled.terms.iter().any(|&it| it != Terms::PLAIN)
            || is_daily(file) != timing.is_some_and(|it| it.is_daily)
    };
    let has_terms = files.iter().any(has_terms);

    let mut timed: Vec<Timed> = memory::with_room(if timing.is_some() { count } else { 0 })?;
    let mut flights: Vec<Flight> = memory::with_room(if timing.is_some() { 0 } else { count })?;
    let (mut all_terms, mut sources, mut index) = (Vec::<Terms>::new(), Vec::<Source>::new(), 0);
    for file in files {
        // Among flights that run daily, one with a date has a season of that day.
        let is_once = !is_daily(&file) && timing.is_some_and(|it| it.is_daily);
        let (ReadFile { mut source, parts, .. }, place) =
            (file, |number: u32| place_of[number as usize]);
        let (mut entries, records, terms) = (parts.entries, parts.records, parts.settled.terms);
        entries.iter_mut().for_each(|entry| entry.key.ends = entry.key.ends.map(place));
        if timing.is_none() {
            // Of equally good trips, which is shown depends on the order of the flights.
            entries.sort_unstable_by_key(|entry| (records.number(entry.record), entry.key.ends));
        }
        source.first_flight = index as usize;
        for &Entry { key, billionths, .. } in &entries {
            let flight = Flight::new(key.ends[0], key.ends[1], unit.count(billionths) as u32);
            match timing {
                Some(_) => timed.push(Timed { flight, times: key.times, index }),
                None => flights.push(flight),
            }
            if has_terms {
                let (terms, season) = (terms[key.terms()], [key.times[0].div_euclid(DAY); 2]);
                all_terms.try_push(if is_once {
                    Terms { runs: Runs { season, ..Runs::DAILY }, ..terms }
                } else {
                    terms
                })?;
            }
            index += 1;
        }
        // This reuses the memory of the entries.
        source.record_of = entries.into_iter().map(|entry| entry.record).collect();
        source.record_of.shrink_to_fit();
        (source.records, source.skipped, source.notes) = (records, parts.skipped, parts.notes);
        (source.columns, source.regions) = (parts.columns, parts.regions);
        source.currency = parts.format.has_fares().then_some(parts.currency);
        source.regions.iter_mut().for_each(|region| region.0 = place(region.0));
        source.notes.extend(parts.matched.is_err().then_some(Note::NoRowMatches));
        for note in &mut source.notes {
            if let Note::TwoPlaces { place: number, .. } = note {
                *number = place(*number);
            }
        }
        sources.push(source);
    }

    let sorted: Vec<u32> = fare_table::sorted(&flights)?;
    let stops = memory::collect(all_terms.iter().take(flights.len()).map(|terms| terms.stops))?;
    if options.has_round_trips && options.is_both_ways {
        timed.make_room(timed.len())?;
        for at in 0..timed.len() {
            let Flight { from, to, fare } = timed[at].flight;
            timed.push(Timed { flight: Flight::new(to, from, fare), ..timed[at] });
        }
    }
    Ok(FareTable {
        network: Network::new(places.count(), flights)?,
        timetable: timing.map(|timing| Timetable::of(places.count(), timed, all_terms, timing)),
        dates: covered.flatten().map(|[first, last]| clock::date_of(first)..=clock::date_of(last)),
        counts_stops: options.counts_stops,
        days: options.days.clone().unwrap_or_default(),
        has_round_trips: options.has_round_trips,
        is_both_ways: options.is_both_ways,
        places,
        unit,
        currency,
        sources,
        sorted,
        stops,
        is_one_way,
    })
}

fn is_daily(file: &ReadFile) -> bool {
    file.timing.is_some_and(|timing| timing.is_daily)
}

/// In the files that are histories, keeps only the latest day that any has for each journey.
fn drop_earlier_prices(files: &mut [ReadFile]) -> Result<(), Error> {
    let mut latest: HashMap<RouteAndDay, Day> = HashMap::new();
    for &(journey, day) in
        files.iter().filter_map(|file| file.parts.settled.latest.as_ref()).flatten()
    {
        latest.try_reserve(1).map_err(|_| memory::refused::<RouteAndDay>(2 * latest.len()))?;
        latest.entry(journey).and_modify(|known| *known = day.max(*known)).or_insert(day);
    }
    for parts in
        files.iter_mut().map(|file| &mut file.parts).filter(|it| it.settled.latest.is_some())
    {
        let (entries, terms) = (&mut parts.entries, &parts.settled.terms);
        entries.retain(|&Entry { key, collected, .. }| {
            latest.get(&RouteAndDay::new(key.ends, key.times[0], &terms[key.terms()]))
                == Some(&collected)
        });
    }
    Ok(())
}
