//! Ranks the places of a scenario from the facts that were drawn, without seeing any text.

use super::scenario::{PLACES, Person, Row, Scenario};

/// A place that works. The order of the fields makes a better place sort first.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RankedPlace {
    pub total: u64,
    pub name: &'static str,
}

/// A row that a traveller can book.
#[derive(Clone, Copy)]
struct Offer {
    from: usize,
    to: usize,
    fare: u64,
    stops: u32,
}

/// Returns each place that works, best first, or `None` if the reader must refuse the table.
pub fn ranking(scenario: &Scenario) -> Option<Vec<RankedPlace>> {
    let mixes_currencies = scenario.rows.iter().any(|row| row.is_in_yen);
    let has_unexpected_returns = scenario.has_return_column && !scenario.fares_are_round_trips;
    if mixes_currencies || has_unexpected_returns {
        return None;
    }

    let offers = offers(scenario);
    let mut ranking = Vec::new();
    for (place, name) in PLACES.into_iter().enumerate() {
        if scenario.travellers.iter().any(|person| person.home == place) {
            continue;
        }
        let cost_for = |&person: &Person| trip_cost(scenario, &offers, person, place);
        if let Some(total) = scenario.travellers.iter().map(cost_for).sum() {
            ranking.push(RankedPlace { total, name });
        }
    }
    ranking.sort_unstable();
    Some(ranking)
}

/// Returns the rows that are neither sold out nor outdated by a later row for the same places.
fn offers(scenario: &Scenario) -> Vec<Offer> {
    let mut offers = Vec::new();
    for &Row { from, to, fare, stops, day_collected, .. } in &scenario.rows {
        let is_newer = |other: &Row| {
            other.from == from && other.to == to && other.day_collected > day_collected
        };
        if scenario.rows.iter().any(is_newer) {
            continue;
        }
        let Some(fare) = fare else { continue };
        offers.push(Offer { from, to, fare, stops });
        if scenario.fares_hold_both_ways {
            offers.push(Offer { from: to, to: from, fare, stops });
        }
    }
    offers
}

/// Returns the lowest cost of a person's round trip to `place`, or `None` if there is no such trip.
fn trip_cost(scenario: &Scenario, offers: &[Offer], person: Person, place: usize) -> Option<u64> {
    let Person { home, free_flights } = person;
    let max_stops = scenario.max_stops;
    if scenario.fares_are_round_trips {
        let fits = |offer: &&Offer| {
            let has_few_stops = max_stops.is_none_or(|max| offer.stops <= max);
            offer.from == home && offer.to == place && has_few_stops
        };
        return offers.iter().filter(fits).map(|offer| offer.fare).min();
    }

    let cost_with = |free_out: u32| {
        let out = one_way_cost(offers, home, place, free_out, max_stops)?;
        let back = one_way_cost(offers, place, home, free_flights - free_out, max_stops)?;
        Some(out + back)
    };
    (0..=free_flights).filter_map(cost_with).min()
}

/// Returns the lowest cost from `from` to `to`, if up to `free_flights` of the offers are free.
fn one_way_cost(
    offers: &[Offer],
    from: usize,
    to: usize,
    free_flights: u32,
    max_stops: Option<u32>,
) -> Option<u64> {
    let max_free = free_flights as usize;
    // Without a limit, a cheapest route still visits no place twice.
    let max_takeoffs = max_stops.map_or(PLACES.len() - 1, |stops| stops as usize + 1);

    // `costs[takeoffs][free][place]` is the lowest cost to reach `place` with at most so many
    // take-offs, and at most so many free offers.
    let mut costs = vec![vec![[None; PLACES.len()]; max_free + 1]; max_takeoffs + 1];
    for takeoffs in 0..=max_takeoffs {
        for free in 0..=max_free {
            costs[takeoffs][free][from] = Some(0);
            for offer in offers {
                // An offer's own stops count only under a limit.
                let needed = if max_stops.is_some() { 1 + offer.stops as usize } else { 1 };
                if needed > takeoffs {
                    continue;
                }
                let before = &costs[takeoffs - needed];
                let if_paid = before[free][offer.from].map(|cost| cost + offer.fare);
                let if_free = if free > 0 { before[free - 1][offer.from] } else { None };
                let lowest = &mut costs[takeoffs][free][offer.to];
                *lowest = [*lowest, if_paid, if_free].into_iter().flatten().min();
            }
        }
    }
    costs[max_takeoffs][max_free][to]
}
