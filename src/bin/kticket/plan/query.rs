//! Turns the names in the arguments into a problem.

use anyhow::{Result, anyhow, bail};
use kticket::format::fares::{FareTable, Places};
use kticket::format::printable;
use kticket::limits::MAX_FREE_FLIGHTS;
use kticket::{Problem, Traveller};

use super::Args;

const SUGGESTIONS: usize = 3;

pub fn problem(args: &Args, table: &FareTable, both_ways: bool) -> Result<Problem> {
    let places = table.places();
    let travellers = args.from.iter().map(|from| traveller(from, args.free, places));
    let travellers: Vec<Traveller> = travellers.collect::<Result<_>>()?;
    let find_all = |option: &str, names: &[String]| -> Result<Vec<u32>> {
        names.iter().map(|name| find(option, name, places)).collect()
    };
    let network = if both_ways { table.network_both_ways()? } else { table.network().clone() };
    let problem = Problem::new(network, travellers)?
        .with_objective(args.minimize)
        .with_max_stops(args.max_stops)
        .with_homes_allowed(args.allow_homes)
        .with_excluded(find_all("--exclude", &args.exclude)?)?;
    if args.only.is_empty() {
        return Ok(problem);
    }
    Ok(problem.with_only(find_all("--only", &args.only)?)?)
}

/// Reads `PLACE[:K]`. A name may itself have a colon, so the whole is tried first.
fn traveller(text: &str, default_free: u32, places: &Places) -> Result<Traveller> {
    let split = text.rsplit_once(':').filter(|_| places.find(text).is_none());
    let Some((name, free)) = split else {
        return Ok(Traveller::new(find("--from", text, places)?, default_free));
    };
    let home = find("--from", name, places)?;
    match free.trim().parse::<u32>() {
        Ok(free) if free <= MAX_FREE_FLIGHTS => Ok(Traveller::new(home, free)),
        _ => bail!(
            "--from {}: the number of free flights is \"{}\", expected 0 to {MAX_FREE_FLIGHTS}",
            printable(text),
            printable(free)
        ),
    }
}

fn find(option: &str, name: &str, places: &Places) -> Result<u32> {
    places.find(name).ok_or_else(|| {
        let quoted = |name: &str| format!("\"{}\"", printable(name));
        let nearest: Vec<String> =
            places.nearest(name, SUGGESTIONS).into_iter().map(quoted).collect();
        anyhow!(
            "{option}: the table has no place {}; the nearest are {}",
            quoted(name),
            nearest.join(", ")
        )
    })
}
