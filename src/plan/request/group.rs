//! Turns the names in a request and its lists into a problem.

use std::collections::{HashMap, HashSet};

use super::error::{RequestError, title};
use super::kinds::{self, RestsOn};
use super::lodging::Lodging;
use super::names::Names;
use super::notice::{Level, Notices, Topic};
use super::regions::RegionCheck;
use super::rules::Rules;
use super::tables::Tables;
use crate::format::text::{named, quoted_whole as quoted};
use crate::memory;
use crate::plan::Party;
use crate::plan::table::lists::{Listed, Travellers};
use crate::plan::table::{FareTable, Note, Role};
use crate::{Problem, Traveller};

/// One of a request's homes, or a row of its list of travellers. Its text may hold control characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attendee {
    /// Empty if none is given.
    pub name: String,
    /// As the table of fares writes them, joined by `+`.
    pub homes: String,
    /// How many free flights each person has.
    pub free_flights: u32,
    /// How many people it is.
    pub count: u32,
    /// Which of the [trips](super::Outcome::trips) to a meeting is theirs.
    pub trip: usize,
}

pub(super) struct Group {
    pub(super) problem: Problem,
    pub(super) party: Party,
    pub(super) attendees: Vec<Attendee>,
    pub(super) lodging: Option<Lodging>,
}

/// Also returns the table without the places that are avoided.
pub(super) fn from_names(
    Tables { fares, travellers, stays }: Tables,
    rules: &Rules,
    notices: &mut Notices<'_>,
) -> Result<(FareTable, Group), RequestError> {
    let lists =
        travellers.iter().map(|it| &it.1.remarks).chain(stays.iter().map(|it| &it.1.remarks));
    let mut notes =
        fares.sources().iter().flat_map(|it| it.notes()).chain(lists.flat_map(|it| &it.notes));
    let advice =
        "; if the text that is not UTF-8 is not Windows-1252 either, name it with --encoding";
    let advice = if notes.any(|it| *it == Note::Windows1252) { advice } else { "" };
    let mut names = Names::new(&fares, advice.into(), notices);
    // A place at which rows only stop is no place of the table.
    let is_only_a_stop = |name: &String| {
        let mut notes = fares.sources().iter().flat_map(|source| source.notes());
        notes.any(|note| matches!(note, Note::Avoided(stop, _) if stop == name))
            && fares.places().search(name).is_empty()
    };
    let avoided = rules.avoided.iter().filter(|name| !is_only_a_stop(name));
    let avoided: HashSet<u32> = avoided.filter_map(|name| names.find("--avoid", name)).collect();
    // The attendees are many small allocations, which cannot each be checked.
    memory::check_room(travellers.as_ref().map_or(0, |(_, list)| 128 * list.rows.len()))?;
    let all =
        memory::with_room(rules.homes.len() + travellers.as_ref().map_or(0, |it| it.1.rows.len()))?;
    let mut attendees = Attendees { names, avoided, free_flights: rules.free_flights, all };
    for text in &rules.homes {
        let (homes, free_flights) = attendees.names.traveller(text);
        let homes = attendees.not_avoided("--from", homes);
        attendees.add(homes, String::new(), free_flights, 1);
    }
    travellers.into_iter().for_each(|(file, list)| attendees.add_listed(&file, list));
    let Attendees { mut names, avoided, all, .. } = attendees;
    names.notices.file.clear();
    let [excluded, only] =
        [("--exclude", &rules.excluded), ("--only", &rules.only)].map(|(option, all)| {
            all.iter().filter_map(|it| names.find(option, it)).collect::<Vec<u32>>()
        });
    let lodging = stays.map(|stays| Lodging::new(stays, &mut names));
    let errors = notices.tell();
    if !errors.is_empty() {
        return Err(RequestError::Names(errors));
    } else if fares.has_round_trips && all.iter().any(|(it, _)| it.free_flights > 0) {
        let why = "free flights cannot be used with --round-trips, as a ticket has one price for both ways";
        return Err(RequestError::Conflict(why.into()));
    }

    let tickets = all.iter().map(|(it, homes)| Traveller::new(homes[0], it.free_flights));
    let mut problem = Problem::new(fares.network().clone(), memory::collect(tickets)?)?
        .with_objective(rules.objective)
        .with_max_stops(rules.max_stops)
        .with_homes_allowed(rules.homes_allowed)
        .with_excluded(excluded.into_iter().chain(avoided.iter().copied()))?;
    if !only.is_empty() {
        problem = problem.with_only(only)?;
    }
    for (index, (_, homes)) in all.iter().enumerate().filter(|(_, it)| it.1.len() > 1) {
        problem = problem.with_homes(index, homes.clone(), homes.clone())?;
    }
    let mut party = Party::default().with_counts(all.iter().map(|(it, _)| it.count));
    if let Some(lodging) = &lodging {
        party = party.with_stays(lodging.costs(rules.nights()));
        lodging.warn_of_no_cost(&fares, party.left_out(&problem), notices);
        notices.tell();
    }
    let attendees: Vec<Attendee> = all.into_iter().map(|(attendee, _)| attendee).collect();
    Ok((fares.avoiding(&Vec::from_iter(avoided))?, Group { problem, party, attendees, lodging }))
}

struct Attendees<'a, 'b> {
    names: Names<'a, 'b>,
    avoided: HashSet<u32>,
    /// The free flights of anyone who gives no number.
    free_flights: u32,
    /// Each with their homes.
    all: Vec<(Attendee, Vec<u32>)>,
}

impl Attendees<'_, '_> {
    fn add(&mut self, homes: Vec<u32>, name: String, free_flights: Option<u32>, count: u32) {
        let free_flights = free_flights.unwrap_or(self.free_flights);
        self.all.push((
            Attendee { name, homes: self.written(&homes), free_flights, count, trip: 0 },
            homes,
        ));
    }

    /// Each spelling of a home is looked up once, and any fault in it names all of its rows.
    fn add_listed(&mut self, file: &str, list: Travellers) {
        self.names.notices.file = title(file);
        let mut rows: HashMap<String, Vec<u64>> = HashMap::new();
        list.rows.iter().for_each(|it| rows.entry(it.home.clone()).or_default().push(it.row));
        let mut known: HashMap<String, Vec<u32>> = HashMap::new();
        let (remarks, count_of_rows) = (&list.remarks, list.rows.len());
        let (mut regions, advice) =
            (RegionCheck::new(self.names.table, remarks), self.names.advice.clone());
        if let (Some(home), false) = (
            remarks.columns.iter().find(|it| it.role() == Role::Origin),
            remarks.has_header || remarks.possible_header.is_some(),
        ) {
            let option = kinds::option(file, home, &remarks.columns, "=from");
            self.names.advice += &format!("; if this row is a header, add --role {option}");
        }
        for Listed { row, name, home, free_flights, count, cells } in list.rows {
            let homes = known.entry(home).or_insert_with_key(|home| {
                let origin = named("row", &rows[home]);
                let homes = self.names.homes(&origin, home);
                self.names.advice.truncate(advice.len());
                self.not_avoided(&origin, homes)
            });
            regions.add(row, &cells, homes, self.names.notices);
            self.add(homes.clone(), name, free_flights, count);
        }
        let is_compared = |column: usize| regions.compared.contains(&column);
        kinds::warn(
            (&remarks.columns, file),
            RestsOn::AllRows(count_of_rows),
            is_compared,
            self.names.notices,
        );
    }

    /// Those of `homes` that are not avoided. There must be one.
    fn not_avoided(&mut self, origin: &str, homes: Vec<u32>) -> Vec<u32> {
        let kept: Vec<u32> =
            homes.iter().copied().filter(|it| !self.avoided.contains(it)).collect();
        if kept.is_empty() && !homes.is_empty() {
            let homes = self.written(&homes);
            let text = format!(
                "{origin}: --avoid rules out {}, and there is no other home",
                quoted(&homes)
            );
            self.names.notices.add(Level::Error, Topic::BadTraveller(homes), text);
        }
        kept
    }

    fn written(&self, homes: &[u32]) -> String {
        homes.iter().filter_map(|&it| self.names.places.name(it)).collect::<Vec<&str>>().join("+")
    }
}
