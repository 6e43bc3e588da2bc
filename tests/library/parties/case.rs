//! A random party with its flights and rules, and an oracle that ranks it by trying every place.

use std::fmt::Write;

use kticket::plan::Party;
use kticket::plan::table::{self, FareTable, Options};
use kticket::{Flight, Network, Objective, Problem, Traveller};
use quickcheck::Gen;

use crate::oracle;
use crate::support::ring;

const PLACES: u32 = 6;

/// A day of May 2027.
pub type DayOfMay = u32;

/// A row of the fare table.
struct DatedFlight {
    flight: Flight,
    day: DayOfMay,
}

/// The cost for one person of staying at a place.
struct Hotel {
    place: u32,
    cost: u64,
}

/// A party with its flights and rules.
pub struct Case {
    flights: Vec<DatedFlight>,
    /// The travellers and the rules, on a network without flights.
    pub group: Problem,
    /// The number of people that each traveller stands for.
    head_counts: Vec<u32>,
    /// The list of stays, if there is one. A place that the list lacks cannot host the meeting.
    hotels: Option<Vec<Hotel>>,
    /// The places that no flight may leave from or land at.
    avoided: Vec<u32>,
}

/// A place that works, with its costs.
#[derive(Debug, PartialEq)]
pub struct PricedPlace {
    pub place: u32,
    /// The cost for all the people together.
    pub total: u64,
    /// The most that any one person pays.
    pub max: u64,
    /// The cost for one person, for each traveller.
    pub costs: Vec<u64>,
}

/// Draws a number from `0..end`.
fn below(end: u32, rng: &mut Gen) -> u32 {
    let numbers: Vec<u32> = (0..end).collect();
    *rng.choose(&numbers).unwrap()
}

/// Draws one of `choices`.
fn one_of<T: Copy>(choices: &[T], rng: &mut Gen) -> T {
    choices[below(choices.len() as u32, rng) as usize]
}

/// Draws 10 to 79 flights on 1 to 4 May, to follow a fixed ring of flights.
fn draw_flights(rng: &mut Gen) -> Vec<DatedFlight> {
    // The ring gives every place a row, and so a number.
    let mut flights: Vec<DatedFlight> =
        ring(PLACES, 9).into_iter().map(|flight| DatedFlight { flight, day: 1 }).collect();
    for _ in 0..10 + below(70, rng) {
        let from = below(PLACES, rng);
        let to = below(PLACES, rng);
        let fare = 1 + below(9, rng);
        let day = 1 + below(4, rng);
        flights.push(DatedFlight { flight: Flight::new(from, to, fare), day });
    }
    flights
}

/// Draws one to five travellers, each with at most one free flight.
fn draw_travellers(rng: &mut Gen) -> Vec<Traveller> {
    let mut travellers = Vec::new();
    for _ in 0..1 + below(5, rng) {
        let home = below(3, rng);
        let free_flights = below(2, rng);
        travellers.push(Traveller::new(home, free_flights));
    }
    travellers
}

/// Draws the rules of a meeting, and a second home for the first traveller.
fn draw_group(travellers: Vec<Traveller>, rng: &mut Gen) -> Problem {
    let homes = [travellers[0].home, below(4, rng)];
    let excluded = below(PLACES, rng);
    let objective = one_of(&[Objective::Total, Objective::Max], rng);
    let homes_allowed = one_of(&[true, false], rng);
    let max_stops = one_of(&[None, Some(0), Some(1)], rng);

    let group = Problem::new(Network::new(PLACES, []).unwrap(), travellers).unwrap();
    let group = group.with_homes(0, homes, homes).unwrap();
    let group = group.with_excluded([excluded]).unwrap();
    group.with_objective(objective).with_homes_allowed(homes_allowed).with_max_stops(max_stops)
}

/// Draws a list of stays for two cases in three. Most such lists lack one place.
fn draw_hotels(rng: &mut Gen) -> Option<Vec<Hotel>> {
    let missing_place = below(PLACES + 2, rng);
    let has_list = below(3, rng) > 0;
    let mut hotels = Vec::new();
    for place in 0..PLACES {
        if place != missing_place {
            hotels.push(Hotel { place, cost: below(12, rng).into() });
        }
    }
    if has_list { Some(hotels) } else { None }
}

/// Draws the places to avoid, from among those where nobody can live.
fn draw_avoided(rng: &mut Gen) -> Vec<u32> {
    let mut avoided = Vec::new();
    for place in 4..PLACES {
        if below(3, rng) == 0 {
            avoided.push(place);
        }
    }
    avoided
}

impl Case {
    pub fn draw(rng: &mut Gen) -> Case {
        let flights = draw_flights(rng);
        let travellers = draw_travellers(rng);
        let head_counts = travellers.iter().map(|_| one_of(&[1, 1, 2, 700], rng)).collect();
        let group = draw_group(travellers, rng);
        let hotels = draw_hotels(rng);
        let avoided = draw_avoided(rng);
        Case { flights, group, head_counts, hotels, avoided }
    }

    /// Writes the flights as text, and returns the table that the reader makes of that text.
    pub fn table(&self, options: &Options) -> FareTable {
        let mut text = String::from("from,to,fare,date\n");
        for DatedFlight { flight, day } in &self.flights {
            let Flight { from, to, fare } = flight;
            writeln!(text, "p{from},p{to},{fare},2027-05-0{day}").unwrap();
        }
        let table = table::read_cheapest(text.as_bytes(), options).unwrap();
        table.avoiding(&self.avoided).unwrap()
    }

    /// Returns the head counts and the stays, in the library's form.
    pub fn party(&self) -> Party {
        let party = Party::default().with_counts(self.head_counts.clone());
        let Some(hotels) = &self.hotels else { return party };
        party.with_stays(hotels.iter().map(|hotel| (hotel.place, hotel.cost)))
    }

    /// Returns the oracle's ranking: each place that works on its best day, best first.
    ///
    /// `days` are the days of arrival to try, where `None` stands for a plan without dates.
    pub fn ranking(&self, days: &[Option<DayOfMay>]) -> Vec<PricedPlace> {
        let is_by_max = self.group.objective() == Objective::Max;
        let sort_key = |priced: &PricedPlace| {
            let first_key = if is_by_max { priced.max } else { 0 };
            (first_key, priced.total, priced.place)
        };
        let on_best_day =
            |place| days.iter().filter_map(|&day| self.price(place, day)).min_by_key(sort_key);
        let mut ranking: Vec<PricedPlace> = (0..PLACES).filter_map(on_best_day).collect();
        ranking.sort_by_key(sort_key);
        ranking
    }

    /// Returns the costs of meeting at `place`, or `None` if that is not allowed or not possible.
    fn price(&self, place: u32, day: Option<DayOfMay>) -> Option<PricedPlace> {
        if !self.may_host(place) {
            return None;
        }
        let stay_cost = self.stay_cost(place)?;
        let mut priced = PricedPlace { place, total: 0, max: 0, costs: Vec::new() };
        for (traveller, &head_count) in self.head_counts.iter().enumerate() {
            let mut cost = match day {
                Some(day) => self.fares_on(day, traveller, place)?,
                None => self.undated_fares(traveller, place)?,
            };
            if !self.homes(traveller).contains(&place) {
                cost += stay_cost;
            }
            priced.total += cost * u64::from(head_count);
            priced.max = priced.max.max(cost);
            priced.costs.push(cost);
        }
        Some(priced)
    }

    /// Returns the homes of a traveller, who may both start and end at any of them.
    fn homes(&self, traveller: usize) -> &[u32] {
        let [starts, _] = self.group.homes(traveller);
        starts
    }

    fn may_host(&self, place: u32) -> bool {
        let mut travellers = 0..self.group.travellers().len();
        let is_home = travellers.any(|traveller| self.homes(traveller).contains(&place));
        if is_home && !self.group.homes_allowed() {
            return false;
        }
        !self.group.excluded().contains(&place)
    }

    /// Returns what a visitor pays to stay at `place`, or `None` if the list of stays lacks it.
    fn stay_cost(&self, place: u32) -> Option<u64> {
        let Some(hotels) = &self.hotels else { return Some(0) };
        let hotel = hotels.iter().find(|hotel| hotel.place == place)?;
        Some(hotel.cost)
    }

    /// Returns the flights that touch no avoided place.
    fn usable_flights(&self) -> impl Iterator<Item = &DatedFlight> {
        self.flights.iter().filter(|DatedFlight { flight, .. }| {
            !self.avoided.contains(&flight.from) && !self.avoided.contains(&flight.to)
        })
    }

    /// Returns the fares of a traveller's cheapest round trip to `place`, whatever its dates.
    fn undated_fares(&self, traveller: usize, place: u32) -> Option<u64> {
        let flights: Vec<Flight> = self.usable_flights().map(|row| row.flight).collect();
        let homes = self.homes(traveller);
        let network = Network::new(PLACES, flights).unwrap();
        let alone = Problem::new(network, [self.group.travellers()[traveller]]).unwrap();
        let alone = alone.with_homes(0, homes.to_vec(), homes.to_vec()).unwrap();
        let alone = alone.with_max_stops(self.group.max_stops());
        oracle::round_trip(&alone, 0, place).map(|trip| trip.cost)
    }

    /// Returns the fares of a traveller who arrives at `place` on `day`, and leaves a day later.
    fn fares_on(&self, day: DayOfMay, traveller: usize, place: u32) -> Option<u64> {
        let homes = self.homes(traveller);
        if homes.contains(&place) {
            return Some(0);
        }
        // The table has no times, so one day of travel allows only one flight.
        let out = self.lowest_fare(day, homes, &[place])?;
        let back = self.lowest_fare(day + 1, &[place], homes)?;
        let has_free_flight = self.group.travellers()[traveller].free_flights > 0;
        Some(if has_free_flight { out.min(back) } else { out + back })
    }

    fn lowest_fare(&self, day: DayOfMay, origins: &[u32], destinations: &[u32]) -> Option<u64> {
        let fits = |row: &&DatedFlight| {
            row.day == day
                && origins.contains(&row.flight.from)
                && destinations.contains(&row.flight.to)
        };
        self.usable_flights().filter(fits).map(|row| u64::from(row.flight.fare)).min()
    }
}
