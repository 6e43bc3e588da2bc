//! Turns the arguments and the lists into a problem.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use kticket::format::fares::lists::{Listed, Travellers};
use kticket::format::fares::{FareTable, Note};
use kticket::format::printable;
use kticket::plan::Party;
use kticket::{Problem, Traveller};

use super::Args;
use super::lists::{File, Lists};
use super::names::Names;
use super::stays;
use crate::output::{named, quoted};

/// The travellers and their rules.
pub struct Group {
    pub problem: Problem,
    pub party: Party,
    pub members: Vec<Member>,
    pub avoided: Vec<u32>,
}

/// A `--from`, or a row of the list of travellers.
pub struct Member {
    /// Empty if none is given.
    pub name: String,
    /// As the table of fares writes them, joined by `+`.
    pub homes: String,
    /// The same by number.
    places: Vec<u32>,
    pub free_flights: u32,
    pub count: u32,
}

impl Member {
    /// What to call the member at `index`, safe to show.
    pub fn title(&self, index: usize) -> String {
        if self.name.is_empty() {
            format!("Traveller {}", index + 1)
        } else {
            printable(&self.name)
        }
    }

    /// Those for whom this is the same have the same trips.
    pub fn kind(&self) -> (&[u32], u32) {
        (&self.places, self.free_flights)
    }
}

impl Group {
    pub fn people(&self) -> u64 {
        self.members.iter().map(|member| u64::from(member.count)).sum()
    }
}

pub fn group(args: &Args, lists: &Lists, table: &FareTable) -> Result<Group> {
    let mut names = Names::new(table.places());
    let avoided = avoided(args, table, &mut names);
    let mut members = Members { names, avoided, all: Vec::new() };
    for from in &args.from {
        let (homes, free_flights) = members.names.traveller(from, args.free);
        let homes = members.kept("--from", homes);
        members.add(homes, "", free_flights, 1);
    }
    lists.travellers.iter().for_each(|list| members.add_listed(list, args.free));
    let Members { mut names, avoided, all: members } = members;
    let excluded: Vec<u32> =
        args.exclude.iter().filter_map(|name| names.find("--exclude", name)).collect();
    let only: Vec<u32> = args.only.iter().filter_map(|name| names.find("--only", name)).collect();
    let nights = if args.dates.arrive.is_some() { args.dates.nights } else { 1 };
    let stays = lists.stays.as_ref().map(|list| stays::by_place(list, table, nights, &mut names));
    names.finish()?;

    ensure!(
        !args.table.round_trips || members.iter().all(|member| member.free_flights == 0),
        "free flights cannot be used with --round-trips, as a ticket has one price for both ways"
    );
    let tickets = members.iter().map(|it| Traveller::new(it.places[0], it.free_flights));
    let mut problem = Problem::new(table.network().clone(), tickets.collect::<Vec<Traveller>>())?
        .with_objective(args.minimize)
        .with_max_stops(args.max_stops)
        .with_homes_allowed(args.allow_homes)
        .with_excluded(excluded.into_iter().chain(avoided.iter().copied()))?;
    if !only.is_empty() {
        problem = problem.with_only(only)?;
    }
    for (index, it) in members.iter().enumerate().filter(|(_, it)| it.places.len() > 1) {
        problem = problem.with_homes(index, it.places.clone(), it.places.clone())?;
    }
    let party = Party::default().with_counts(members.iter().map(|member| member.count));
    let party = stays.into_iter().fold(party, Party::with_stays);
    Ok(Group { problem, party, members, avoided })
}

/// The places of `--avoid`. One at which rows only stop is no place of the table.
fn avoided(args: &Args, table: &FareTable, names: &mut Names<'_>) -> Vec<u32> {
    let is_only_a_stop = |name: &String| {
        let mut notes = table.sources().iter().flat_map(|source| source.notes());
        notes.any(|note| matches!(note, Note::Avoided(stop, _) if stop == name))
            && table.places().search(name).is_empty()
    };
    let places = args.avoid.iter().filter(|name| !is_only_a_stop(name));
    places.filter_map(|name| names.find("--avoid", name)).collect()
}

struct Members<'a> {
    names: Names<'a>,
    avoided: Vec<u32>,
    all: Vec<Member>,
}

impl Members<'_> {
    fn add(&mut self, homes: Vec<u32>, name: &str, free_flights: u32, count: u32) {
        self.all.push(Member {
            name: name.into(),
            homes: self.written(&homes),
            places: homes,
            free_flights,
            count,
        });
    }

    /// Each spelling of a home is looked up once, and any fault in it names all of its rows.
    fn add_listed(&mut self, File { name: file, list }: &File<Travellers>, default_free: u32) {
        let mut rows: HashMap<&str, Vec<u64>> = HashMap::new();
        list.rows.iter().for_each(|it| rows.entry(&it.home).or_default().push(it.row));
        let mut known: HashMap<&str, Vec<u32>> = HashMap::new();
        for Listed { name, home, free_flights, count, .. } in &list.rows {
            let homes = known.entry(home).or_insert_with(|| {
                let origin = format!("{file}: {}", named("row", &rows[&**home]));
                let homes = self.names.homes(&origin, home);
                self.kept(&origin, homes)
            });
            self.add(homes.clone(), name, free_flights.unwrap_or(default_free), *count);
        }
    }

    /// Those of `homes` that are not avoided. There must be one.
    fn kept(&mut self, origin: &str, homes: Vec<u32>) -> Vec<u32> {
        let kept: Vec<u32> =
            homes.iter().copied().filter(|it| !self.avoided.contains(it)).collect();
        if kept.is_empty() && !homes.is_empty() {
            let homes = quoted(&self.written(&homes));
            self.names
                .fault(format!("{origin}: --avoid rules out {homes}, and there is no other home"));
        }
        kept
    }

    fn written(&self, homes: &[u32]) -> String {
        homes
            .iter()
            .filter_map(|&home| self.names.places.name(home))
            .collect::<Vec<&str>>()
            .join("+")
    }
}
