//! Turns the names in the arguments into a problem.

use anyhow::{Result, bail};
use kticket::format::fares::{FareTable, Places};
use kticket::format::printable;
use kticket::limits::MAX_FREE_FLIGHTS;
use kticket::{Problem, Traveller};

use super::Args;
use crate::output::{quoted, tell};

const SUGGESTIONS: usize = 3;
const MOST_LISTED: usize = 10;

/// The travellers and their rules.
pub struct Group {
    pub problem: Problem,
    /// Each traveller's homes as the table writes them, joined by `+`.
    pub names: Vec<String>,
}

pub fn group(args: &Args, table: &FareTable) -> Result<Group> {
    let mut names = Names { places: table.places(), notes: Vec::new(), faults: Vec::new() };
    let travellers: Vec<(Vec<u32>, u32)> =
        args.from.iter().map(|from| names.traveller(from, args.free)).collect();
    let excluded: Vec<u32> =
        args.exclude.iter().filter_map(|name| names.find("--exclude", name)).collect();
    let only: Vec<u32> = args.only.iter().filter_map(|name| names.find("--only", name)).collect();
    names.notes.iter().for_each(tell);
    if !names.faults.is_empty() {
        bail!("{}", names.faults.join("\nerror: "));
    }

    if args.table.round_trips && travellers.iter().any(|&(_, free)| free > 0) {
        bail!(
            "free flights cannot be used with --round-trips, as a ticket has one price for both ways"
        );
    }
    let tickets: Vec<Traveller> =
        travellers.iter().map(|(homes, free)| Traveller::new(homes[0], *free)).collect();
    let mut problem = Problem::new(table.network().clone(), tickets)?
        .with_objective(args.minimize)
        .with_max_stops(args.max_stops)
        .with_homes_allowed(args.allow_homes)
        .with_excluded(excluded)?;
    if !only.is_empty() {
        problem = problem.with_only(only)?;
    }
    for (index, (homes, _)) in travellers.iter().enumerate() {
        problem = problem.with_homes(index, homes.clone(), homes.clone())?;
    }
    let name = |homes: &[u32]| {
        homes.iter().filter_map(|&home| table.places().name(home)).collect::<Vec<&str>>().join("+")
    };
    Ok(Group { problem, names: travellers.iter().map(|(homes, _)| name(homes)).collect() })
}

/// Every name that `--from` could turn out to hold.
pub fn possible_homes(args: &Args) -> impl Iterator<Item = &str> {
    args.from.iter().flat_map(|from| possible_names(from))
}

fn possible_names(text: &str) -> Vec<&str> {
    let homes = text.rsplit_once(':').map_or(text, |(homes, _)| homes);
    let mut names: Vec<&str> = [text, homes].into_iter().chain(homes.split('+')).collect();
    names.dedup();
    names
}

/// Looks names up, and keeps what there is to say until all have been.
struct Names<'a> {
    places: &'a Places,
    notes: Vec<String>,
    faults: Vec<String>,
}

impl Names<'_> {
    /// Reads `PLACE[+PLACE...][:K]`. A name may itself have a colon, so the whole is tried first.
    fn traveller(&mut self, text: &str, default_free: u32) -> (Vec<u32>, u32) {
        let split = text.rsplit_once(':').filter(|_| !self.is_own(text, ':'));
        let Some((homes, free)) = split else { return (self.homes(text), default_free) };
        let homes = self.homes(homes);
        let count = free.trim().parse::<u32>().ok().filter(|&free| free <= MAX_FREE_FLIGHTS);
        if count.is_none() && !homes.is_empty() {
            self.faults.push(format!(
                "--from {}: the number of free flights is {}, expected 0 to {MAX_FREE_FLIGHTS}",
                printable(text),
                quoted(free)
            ));
        }
        (homes, count.unwrap_or(default_free))
    }

    /// Splits `text` at each `+` that is not part of a place's own name.
    fn homes(&mut self, text: &str) -> Vec<u32> {
        let (parts, mut homes): (Vec<&str>, Vec<u32>) = (text.split('+').collect(), Vec::new());
        let mut rest = &parts[..];
        while !rest.is_empty() {
            let length = (2..=rest.len())
                .rfind(|&length| self.is_own(&rest[..length].join("+"), '+'))
                .unwrap_or(1);
            let home = self.find("--from", &rest[..length].join("+"));
            homes.extend(home.filter(|home| !homes.contains(home)));
            rest = &rest[length..];
        }
        homes
    }

    /// Whether `name` means a place, and its `mark` is part of that place's own name.
    fn is_own(&self, name: &str, mark: char) -> bool {
        let has_mark = |&place: &u32| {
            self.places
                .name(place)
                .is_some_and(|own| own.matches(mark).count() >= name.matches(mark).count())
        };
        self.places.find(name).is_some() || self.places.search(name).iter().any(has_mark)
    }

    fn find(&mut self, option: &str, name: &str) -> Option<u32> {
        let shown = |&place: &u32| quoted(self.places.name(place).unwrap_or_default());
        let (found, typed) = (self.places.search(name), quoted(name));
        let (list, line) = match &found[..] {
            [_] if self.places.find(name).is_some() => return found.first().copied(),
            [place] => {
                (&mut self.notes, format!("note: {option} {typed} is taken for {}", shown(place)))
            }
            [] => {
                let nearest: Vec<String> =
                    self.places.nearest(name, SUGGESTIONS).into_iter().map(quoted).collect();
                (
                    &mut self.faults,
                    format!(
                        "{option}: the table has no place {typed}; the nearest are {}",
                        nearest.join(", ")
                    ),
                )
            }
            several => {
                let listed: Vec<String> = several.iter().take(MOST_LISTED).map(shown).collect();
                let more = if several.len() > MOST_LISTED { ", ..." } else { "" };
                (
                    &mut self.faults,
                    format!(
                        "{option}: {typed} is ambiguous; it could be {}{more}",
                        listed.join(", ")
                    ),
                )
            }
        };
        if !list.contains(&line) {
            list.push(line);
        }
        found.first().copied().filter(|_| found.len() == 1)
    }
}
