//! Turns bytes into a valid problem, on which the solvers must agree and the itineraries replay.

#![no_main]

#[path = "../../tests/library/check.rs"]
mod check;

use kticket::limits::{MAX_COUNTRIES, MAX_FARE};
use kticket::{Flight, Network, Objective, Problem, Traveller};
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;

const MOST_FLIGHTS: usize = 100;

fuzz_target!(|bytes: &[u8]| {
    let Ok(problem) = problem(&mut Unstructured::new(bytes)) else { return };
    let verdict =
        check::solvers_agree(&problem).and_then(|()| check::itineraries_replay(&problem, 3));
    if let Err(why) = verdict {
        panic!("{why}\n\non this instance:\n\n{}\n", check::describe(&problem));
    }
});

fn problem(bytes: &mut Unstructured<'_>) -> Result<Problem> {
    let used: u32 = bytes.int_in_range(1..=32)?;
    // Spread out, the same few countries leave most of a large network empty.
    let spread: u32 = *bytes.choose(&[1, 1, 2, MAX_COUNTRIES / 32])?;
    let country = |bytes: &mut Unstructured<'_>| Ok(bytes.int_in_range(0..=used - 1)? * spread);
    let countries = |bytes: &mut Unstructured<'_>| -> Result<Vec<u32>> {
        (0..bytes.int_in_range(0..=3_u8)?).map(|_| country(bytes)).collect()
    };

    let mut travellers: Vec<Traveller> = Vec::new();
    for _ in 0..bytes.int_in_range(1..=4_u8)? {
        let most_free: u32 = *bytes.choose(&[2, 10, 35])?;
        travellers.push(Traveller::new(country(bytes)?, bytes.int_in_range(0..=most_free)?));
    }
    let objective: Objective = *bytes.choose(Objective::ALL)?;
    let max_stops: Option<u32> =
        bytes.arbitrary::<Option<u8>>()?.map(|stops| u32::from(stops % 16));
    let (homes_allowed, has_only): (bool, bool) = bytes.arbitrary()?;
    let (only, excluded) = (countries(bytes)?, countries(bytes)?);

    let mut flights: Vec<Flight> = Vec::new();
    while !bytes.is_empty() && flights.len() < MOST_FLIGHTS {
        flights.push(Flight::new(country(bytes)?, country(bytes)?, fare(bytes)?));
    }
    let build = || {
        let problem = Problem::new(Network::new(used * spread, flights)?, travellers)?
            .with_objective(objective)
            .with_max_stops(max_stops)
            .with_homes_allowed(homes_allowed)
            .with_excluded(excluded)?;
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
