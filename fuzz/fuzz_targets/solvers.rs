//! Turns bytes into a valid problem, a path through the fast solver, and one thing to check on it.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/library/check.rs"]
mod check;

use std::sync::LazyLock;

use kticket::fast::Options;
use kticket::limits::{MAX_COUNTRIES, MAX_FARE};
use kticket::{Flight, Network, Objective, Problem, Traveller, Wait, reference};
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;

const MOST_FLIGHTS: usize = 24;

static PATHS: LazyLock<Vec<Options>> = LazyLock::new(Options::every_path);

fuzz_target!(|bytes: &[u8]| {
    // Threads and itineraries take far longer than a small problem. They go to a share of all
    // inputs, by a checksum, so that the corpus cannot fill up with them.
    let checksum =
        bytes.iter().fold(0_u32, |sum, &byte| (sum ^ u32::from(byte)).wrapping_mul(0x0100_0193))
            >> 16;
    let bytes = &mut Unstructured::new(bytes);
    let Ok((path, top)) = bytes.arbitrary::<(u8, u8)>() else { return };
    let path = PATHS[usize::from(path) % PATHS.len()];
    let path = if checksum % 1021 == 0 { path } else { path.with_threads(false) };
    let Ok(problem) = problem(bytes) else { return };
    let verdict = match usize::from(top % 4) {
        top if checksum % 31 == 0 => {
            check::itineraries_replay_by(&problem, top + 1, &path).map_err(|why| why.to_string())
        }
        0 => check::same("the meetings", path.meetings(&problem), reference::meetings(&problem)),
        top => check::same("the ranking", path.rank(&problem, top), reference::rank(&problem, top)),
    };
    if let Err(why) = verdict {
        panic!("{why}\n\nby {path:?}\non this instance:\n\n{}\n", check::describe(&problem));
    }
});

fn problem(bytes: &mut Unstructured<'_>) -> Result<Problem> {
    let used: u32 = bytes.int_in_range(1..=12)?;
    // Spread out, the same few countries leave most of a large network empty.
    let spread: u32 = *bytes.choose(&[1, 1, 2, MAX_COUNTRIES / 32])?;
    let country = |bytes: &mut Unstructured<'_>| Ok(bytes.int_in_range(0..=used - 1)? * spread);
    let countries = |bytes: &mut Unstructured<'_>| -> Result<Vec<u32>> {
        (0..bytes.int_in_range(0..=3_u8)?).map(|_| country(bytes)).collect()
    };

    let mut travellers: Vec<Traveller> = Vec::new();
    for _ in 0..*bytes.choose(&[1, 1, 1, 1, 1, 2, 2, 3])? {
        let most_free: u32 = *bytes.choose(&[1, 3, 3, 3, 7, 7, 11, 20])?;
        travellers.push(Traveller::new(country(bytes)?, bytes.int_in_range(0..=most_free)?));
    }
    let objective: Objective = *bytes.choose(Objective::ALL)?;
    let max_stops: Option<u32> =
        bytes.arbitrary::<Option<u8>>()?.map(|stops| u32::from(stops % 16));
    let (homes_allowed, has_only): (bool, bool) = bytes.arbitrary()?;
    let (only, excluded) = (countries(bytes)?, countries(bytes)?);

    let (starts, ends) = (countries(bytes)?, countries(bytes)?);
    let waits: Vec<Wait> = (0..bytes.int_in_range(0..=9_u8)?.saturating_sub(5))
        .map(|_| Ok(Wait::new(country(bytes)?, country(bytes)?)))
        .collect::<Result<_>>()?;

    let mut flights: Vec<Flight> = Vec::new();
    while !bytes.is_empty() && flights.len() < MOST_FLIGHTS {
        flights.push(Flight::new(country(bytes)?, country(bytes)?, fare(bytes)?));
    }
    let build = || {
        let mut problem =
            Problem::new(Network::new(used * spread, flights)?.with_waits(waits)?, travellers)?
                .with_objective(objective)
                .with_max_stops(max_stops)
                .with_homes_allowed(homes_allowed)
                .with_excluded(excluded)?;
        if !starts.is_empty() && !ends.is_empty() {
            problem = problem.with_homes(0, starts, ends)?;
        }
        if has_only { problem.with_only(only) } else { Ok(problem) }
    };
    Ok(build().expect("every number is in range"))
}

/// Mostly one byte, for ties. Otherwise near the costs at which lanes overflow, or anything.
fn fare(bytes: &mut Unstructured<'_>) -> Result<u32> {
    Ok(match bytes.arbitrary::<u8>()? {
        small @ ..240 => small.into(),
        near @ 240..244 => MAX_FARE - u32::from(near - 240),
        near @ 244..252 => (1 << 31) - 2 * MAX_FARE - 4 + u32::from(near - 244),
        _ => bytes.int_in_range(0..=MAX_FARE)?,
    })
}
