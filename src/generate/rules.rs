//! Random travellers and rules, for the parts of the model that the contest format cannot hold.

use super::Rng;
use crate::format::contest::Instance;
use crate::memory::{self, Grow};
use crate::{Error, Flight, Network, Objective, Problem, Traveller, Wait};

pub(super) fn widen(instance: &Instance, rng: &mut Rng) -> Result<Problem, Error> {
    let (countries, k) = (instance.network().countries(), instance.free_flights());
    let mut flights: Vec<Flight> = memory::collect(instance.network().flights().iter().copied())?;
    if !flights.is_empty() && rng.one_in(4) {
        let copied = rng.pick(&flights);
        flights.try_push(Flight { to: copied.from, ..copied })?;
    }
    // Mostly countries that have a flight, or there would seldom be a meeting.
    let place = |rng: &mut Rng| match flights.is_empty() || rng.one_in(20) {
        true => rng.below(countries),
        false => rng.pick(&flights).from,
    };
    let places = |rng: &mut Rng| (0..rng.scale(1, 15)).map(|_| place(rng)).collect::<Vec<u32>>();

    let mut homes: Vec<u32> = instance.homes().to_vec();
    homes.extend([place(rng), place(rng), homes[0]]);
    let count = rng.pick(&[1, 2, 2, 3, 4, 5]);
    let traveller =
        |&home: &u32| Traveller::new(home, if rng.one_in(2) { k } else { rng.between(0, k) });
    let travellers: Vec<Traveller> = homes[..count].iter().map(traveller).collect();
    let only = rng.one_in(5).then(|| places(rng));
    let excluded = if rng.one_in(4) { places(rng) } else { Vec::new() };

    let problem = Problem::new(Network::new(countries, flights)?, travellers)?
        .with_objective(rng.pick(&[Objective::Total, Objective::Max]))
        .with_max_stops(rng.one_in(3).then(|| rng.scale(1, 31) - 1))
        .with_homes_allowed(rng.one_in(2))
        .with_excluded(excluded)?;
    match only {
        Some(only) => problem.with_only(only),
        None => Ok(problem),
    }
}

/// Turns some flights into waits, and gives some travellers other starts and ends.
pub(super) fn add_waits_and_homes(problem: &Problem, rng: &mut Rng) -> Result<Problem, Error> {
    let (given, one_in) = (problem.network().flights(), rng.pick(&[2, 4, 10]));
    let (mut flights, mut waits): (Vec<Flight>, Vec<Wait>) = (Vec::new(), Vec::new());
    for &flight in given {
        match rng.one_in(one_in) {
            true => waits.try_push(Wait::new(flight.from, flight.to))?,
            false => flights.try_push(flight)?,
        }
    }
    let network = Network::new(problem.network().countries(), flights)?.with_waits(waits)?;
    let mut changed = Problem::new(network, problem.travellers())?
        .with_objective(problem.objective())
        .with_max_stops(rng.one_in(2).then(|| rng.scale(1, 7) - 1))
        .with_homes_allowed(problem.homes_allowed())
        .with_excluded(problem.excluded().iter().copied())?;
    if let Some(only) = problem.only() {
        changed = changed.with_only(only.iter().copied())?;
    }
    for (index, traveller) in problem.travellers().iter().enumerate() {
        let mut homes = || -> Vec<u32> {
            let others = if given.is_empty() { 0 } else { rng.below(3) };
            let own = (others == 0 || !rng.one_in(3)).then_some(traveller.home);
            (0..others).map(|_| rng.pick(given).to).chain(own).collect()
        };
        changed = changed.with_homes(index, homes(), homes())?;
    }
    Ok(changed)
}
