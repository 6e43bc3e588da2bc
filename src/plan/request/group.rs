//! Turns the names in a request and its lists into a problem.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::error::{RequestError, title};
use super::names::Names;
use super::notice::{Level, Notices, Topic};
use super::rules::Rules;
use super::tables::Tables;
use crate::memory;
use crate::plan::Party;
use crate::plan::table::lists::{Listed, Night, Stays, Travellers};
use crate::plan::table::{FareTable, Note, Unit};
use crate::text::{at_most, counted, named, printable, quoted_whole as quoted};
use crate::{Problem, Traveller};

/// One of a request's homes, or a row of its list of travellers. Its text may hold control characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attendee {
    /// Empty if none is given.
    pub name: String,
    /// As the table of fares writes them, joined by `+`.
    pub homes: String,
    /// Those of each person.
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
}

/// Also returns the table without the places that are avoided.
pub(super) fn from_names(
    Tables { fares, travellers, stays }: Tables,
    rules: &Rules,
    notices: &mut Notices<'_>,
) -> Result<(FareTable, Group), RequestError> {
    let mut names = Names::new(fares.places(), notices);
    // A place at which rows only stop is no place of the table.
    let is_only_a_stop = |name: &String| {
        let mut notes = fares.sources().iter().flat_map(|source| source.notes());
        notes.any(|note| matches!(note, Note::Avoided(stop, _) if stop == name))
            && fares.places().search(name).is_empty()
    };
    let avoided = rules.avoided.iter().filter(|name| !is_only_a_stop(name));
    let avoided: HashSet<u32> = avoided.filter_map(|name| names.find("--avoid", name)).collect();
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
    let nightly =
        stays.as_ref().map(|(file, list)| nightly_costs(file, list, fares.unit(), &mut names));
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
    if let Some(((file, _), nightly)) = stays.zip(nightly) {
        let nights = u64::from(rules.dates.as_ref().map_or(1, |dates| dates.nights()));
        party = party.with_stays(nightly.into_iter().map(|(place, cost)| (place, cost * nights)));
        warn_of_no_cost(&file, &fares, party.left_out(&problem), notices);
    }
    let attendees: Vec<Attendee> = all.into_iter().map(|(attendee, _)| attendee).collect();
    Ok((fares.avoiding(&Vec::from_iter(avoided))?, Group { problem, party, attendees }))
}

struct Attendees<'a, 'b> {
    names: Names<'a, 'b>,
    avoided: HashSet<u32>,
    /// For those who name none.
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
        for Listed { name, home, free_flights, count, .. } in list.rows {
            let homes = known.entry(home).or_insert_with_key(|home| {
                let origin = named("row", &rows[home]);
                let homes = self.names.homes(&origin, home);
                self.not_avoided(&origin, homes)
            });
            self.add(homes.clone(), name, free_flights, count);
        }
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

/// What one person pays for one night at each place.
fn nightly_costs(
    file: &str,
    list: &Stays,
    unit: &Unit,
    names: &mut Names<'_, '_>,
) -> BTreeMap<u32, u64> {
    names.notices.file = title(file);
    let (mut found, mut elsewhere) = (BTreeMap::<u32, &Night>::new(), Vec::<&Night>::new());
    for night @ Night { row, place, .. } in &list.rows {
        // A list of hotels may well cover more places than the fares do.
        if names.places.search(place).is_empty() {
            elsewhere.push(night);
        } else if let Some(at) = names.find(&format!("row {row}"), place) {
            let first = *found.entry(at).or_insert(night);
            if first.cost(unit) != night.cost(unit) {
                let ([own, other], place) =
                    ([night, first].map(|it| unit.display(it.cost(unit))), quoted(place));
                let text = format!(
                    "row {row}: {place} costs {own} here, but {other} in row {}; keep one",
                    first.row
                );
                names.notices.add(Level::Error, Topic::SeveralCosts([first.row, *row]), text);
            }
        }
    }
    let listed: Vec<String> =
        elsewhere.iter().map(|it| format!("{} in row {}", quoted(&it.place), it.row)).collect();
    let (listed, topic) = (
        at_most(5, &listed),
        Topic::StaysWithoutFares(elsewhere.iter().map(|it| it.row).collect()),
    );
    match (elsewhere.len(), list.rows.len() - elsewhere.len()) {
        (0, 0) => names.notices.add(Level::Error, topic, "no row has a cost"),
        (0, _) => {}
        (_, 0) => names.notices.add(
            Level::Error,
            topic,
            format!("the fares have none of its places: {listed}"),
        ),
        _ => names.notices.add(Level::Note, topic, format!("the fares have no place {listed}")),
    }
    found.into_iter().map(|(place, night)| (place, night.cost(unit))).collect()
}

fn warn_of_no_cost(file: &str, table: &FareTable, places: Vec<u32>, notices: &mut Notices<'_>) {
    if !places.is_empty() {
        let names: Vec<String> =
            places.iter().filter_map(|&it| table.places().name(it)).map(printable).collect();
        let (count, names) = (counted(places.len(), "place"), at_most(5, &names));
        notices.file = title(file);
        let text = format!("leaving out {count} with no cost of a stay: {names}");
        notices.add(Level::Warning, Topic::PlacesWithoutCost(places), text);
        notices.tell();
    }
}
