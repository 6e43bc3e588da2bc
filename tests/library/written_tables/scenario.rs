//! Draws random fares, travellers and rules, before any of them is written as text.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus as Rng;

/// The names of the places. They are in alphabetical order, so the reader numbers them as here.
pub const PLACES: [&str; 5] = ["Arlo", "Bemby", "Cresk", "Dunwy", "Elm"];

/// The facts of one row of a fare table. Its places are indices into [`PLACES`].
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub from: usize,
    pub to: usize,
    /// The fare, or `None` if the flight is sold out.
    pub fare: Option<u64>,
    pub stops: u32,
    /// The day on which the fare was collected, from 0 to 2.
    pub day_collected: u32,
    /// Whether the fare is in yen, unlike the other fares, which are in dollars.
    pub is_in_yen: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Person {
    /// An index into [`PLACES`].
    pub home: usize,
    pub free_flights: u32,
}

/// A fare table, and the request that is made of it.
#[derive(Debug)]
pub struct Scenario {
    pub rows: Vec<Row>,
    pub has_stops_column: bool,
    pub has_collection_column: bool,
    pub has_currency_column: bool,
    pub has_return_column: bool,
    pub travellers: Vec<Person>,
    pub max_stops: Option<u32>,
    /// Whether the request says that each fare is for a round trip.
    pub fares_are_round_trips: bool,
    /// Whether the request says that each fare also holds in the opposite direction.
    pub fares_hold_both_ways: bool,
}

impl Scenario {
    /// Draws 40 fares between five places, and one to three travellers.
    pub fn draw(rng: &mut Rng) -> Scenario {
        let has_stops_column = rng.random_bool(0.4);
        let has_collection_column = rng.random_bool(0.4);
        let has_currency_column = rng.random_bool(0.4);
        let fares_hold_both_ways = rng.random_bool(0.4);
        let has_return_column = rng.random_bool(0.2);
        let mixes_currencies = rng.random_bool(0.2);
        let fares_are_round_trips = rng.random_bool(if has_return_column { 0.7 } else { 0.1 });
        // A column of fares that depend only on the origin looks like another name for the origin.
        let pricing = if rng.random_bool(0.3) { Pricing::ByOrigin } else { Pricing::Random };

        let mut rows = Vec::new();
        for index in 0..40 {
            let mut row = draw_row(index, pricing, rng);
            if !has_stops_column {
                row.stops = 0;
            }
            if !has_collection_column {
                row.day_collected = 0;
            }
            row.is_in_yen = has_currency_column && mixes_currencies && index == 1;
            rows.push(row);
        }

        // A round-trip fare cannot be combined with free flights.
        let max_free_flights = if fares_are_round_trips { 0 } else { 2 };
        let travellers = draw_travellers(max_free_flights, rng);
        let max_stops = if rng.random_bool(0.6) { Some(rng.random_range(0..4)) } else { None };
        Scenario {
            rows,
            has_stops_column,
            has_collection_column,
            has_currency_column,
            has_return_column,
            travellers,
            max_stops,
            fares_are_round_trips,
            fares_hold_both_ways,
        }
    }
}

#[derive(Clone, Copy)]
enum Pricing {
    ByOrigin,
    Random,
}

/// Draws the row at `index`. The origins take turns, and the first row of each is never sold out.
fn draw_row(index: usize, pricing: Pricing, rng: &mut Rng) -> Row {
    let from = index % PLACES.len();
    let fare = match pricing {
        Pricing::ByOrigin => 20 + 10 * from as u64,
        Pricing::Random => rng.random_range(5..300),
    };
    let to = (from + rng.random_range(1..PLACES.len())) % PLACES.len();
    let is_available = index < PLACES.len() || rng.random_bool(0.9);
    let stops = rng.random_range(0..3);
    let day_collected = rng.random_range(0..3);
    let fare = if is_available { Some(fare) } else { None };
    Row { from, to, fare, stops, day_collected, is_in_yen: false }
}

fn draw_travellers(max_free_flights: u32, rng: &mut Rng) -> Vec<Person> {
    let mut travellers = Vec::new();
    for _ in 0..rng.random_range(1..4) {
        let home = rng.random_range(0..PLACES.len());
        let free_flights = rng.random_range(0..max_free_flights + 1);
        travellers.push(Person { home, free_flights });
    }
    travellers
}
