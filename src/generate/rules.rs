//! Adds the random features that the contest format cannot hold, such as rules about who may host
//! the meeting, and [waits](crate::Wait).

use super::rng::Rng;
use crate::format::contest::Instance;
use crate::memory::{self, Grow};
use crate::{Error, Flight, Network, Objective, Problem, Traveller, Wait};

/// Returns a problem on the network of `instance`, with random travellers and rules. The network
/// may gain a self-loop.
pub(super) fn add_travellers_and_rules(
    instance: &Instance,
    rng: &mut Rng,
) -> Result<Problem, Error> {
    let mut flights: Vec<Flight> = memory::collect(instance.network().flights().iter().copied())?;
    if !flights.is_empty() && rng.one_in(4) {
        let model = rng.pick(&flights);
        let self_loop = Flight::new(model.from, model.from, model.fare);
        flights.try_push(self_loop)?;
    }
    let network = Network::new(instance.network().countries(), flights)?;

    let travellers = draw_travellers(instance, &network, rng);
    let only = if rng.one_in(5) { Some(draw_places(&network, rng)) } else { None };
    let excluded = if rng.one_in(4) { draw_places(&network, rng) } else { Vec::new() };
    let objective = rng.pick(&[Objective::Total, Objective::Max]);
    let max_stops = if rng.one_in(3) { Some(draw_max_stops(30, rng)) } else { None };
    let homes_allowed = rng.one_in(2);

    let problem = Problem::new(network, travellers)?
        .with_objective(objective)
        .with_max_stops(max_stops)
        .with_homes_allowed(homes_allowed)
        .with_excluded(excluded)?;
    match only {
        Some(only) => problem.with_only(only),
        None => Ok(problem),
    }
}

/// Returns `problem` with some flights turned into waits, other starts and ends for some
/// travellers, and a new limit on stopovers.
pub(super) fn add_waits_and_homes(problem: &Problem, rng: &mut Rng) -> Result<Problem, Error> {
    let network = turn_flights_into_waits(problem.network(), rng)?;
    let max_stops = if rng.one_in(2) { Some(draw_max_stops(6, rng)) } else { None };
    let mut changed = Problem::new(network, problem.travellers())?
        .with_objective(problem.objective())
        .with_max_stops(max_stops)
        .with_homes_allowed(problem.homes_allowed())
        .with_excluded(problem.excluded().iter().copied())?;
    if let Some(only) = problem.only() {
        changed = changed.with_only(only.iter().copied())?;
    }

    let flights = problem.network().flights();
    for (index, traveller) in problem.travellers().iter().enumerate() {
        let starts = draw_homes(traveller.home, flights, rng);
        let ends = draw_homes(traveller.home, flights, rng);
        changed = changed.with_homes(index, starts, ends)?;
    }
    Ok(changed)
}

/// Draws one to five travellers, who have no more free flights than those of `instance`.
///
/// The first two have the instance's homes, and the fifth shares the home of the first.
fn draw_travellers(instance: &Instance, network: &Network, rng: &mut Rng) -> Vec<Traveller> {
    let [first_home, second_home] = instance.homes();
    let third_home = draw_place(network, rng);
    let fourth_home = draw_place(network, rng);
    let homes = [first_home, second_home, third_home, fourth_home, first_home];
    let count: usize = rng.pick(&[1, 2, 2, 3, 4, 5]);

    let max_free_flights = instance.free_flights();
    let mut travellers: Vec<Traveller> = Vec::new();
    for &home in &homes[..count] {
        let free_flights =
            if rng.one_in(2) { max_free_flights } else { rng.between(0, max_free_flights) };
        travellers.push(Traveller::new(home, free_flights));
    }
    travellers
}

/// Draws a country. It is usually one that has a flight, or there would seldom be a meeting.
fn draw_place(network: &Network, rng: &mut Rng) -> u32 {
    if network.flights().is_empty() || rng.one_in(20) {
        return rng.below(network.countries());
    }
    rng.pick(network.flights()).from
}

/// Draws 1 to 15 countries, which may repeat.
fn draw_places(network: &Network, rng: &mut Rng) -> Vec<u32> {
    let count = rng.log_uniform(1, 15);
    (0..count).map(|_| draw_place(network, rng)).collect()
}

/// Draws a limit on stopovers from 0 to `max`. Low limits are the most likely.
fn draw_max_stops(max: u32, rng: &mut Rng) -> u32 {
    rng.log_uniform(1, max + 1) - 1
}

/// Returns `network` with about a half, a quarter or a tenth of its flights turned into waits.
fn turn_flights_into_waits(network: &Network, rng: &mut Rng) -> Result<Network, Error> {
    let flights_per_wait = rng.pick(&[2, 4, 10]);
    let mut flights: Vec<Flight> = Vec::new();
    let mut waits: Vec<Wait> = Vec::new();
    for &flight in network.flights() {
        if rng.one_in(flights_per_wait) {
            waits.try_push(Wait::new(flight.from, flight.to))?;
        } else {
            flights.try_push(flight)?;
        }
    }
    Network::new(network.countries(), flights)?.with_waits(waits)
}

/// Draws a traveller's starts or ends: up to two destinations of `flights`, and usually `own_home`.
/// The result is never empty.
fn draw_homes(own_home: u32, flights: &[Flight], rng: &mut Rng) -> Vec<u32> {
    let other_count = if flights.is_empty() { 0 } else { rng.below(3) };
    let drops_own_home = other_count > 0 && rng.one_in(3);

    let mut homes: Vec<u32> = Vec::new();
    for _ in 0..other_count {
        homes.push(rng.pick(flights).to);
    }
    if !drops_own_home {
        homes.push(own_home);
    }
    homes
}
