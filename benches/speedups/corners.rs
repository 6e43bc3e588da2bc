//! The kinds of input on which a solver of this design could be slow.

use kticket::format::contest::Instance;
use kticket::generate::{Recipe, Shape};
use kticket::limits::MAX_FARE;
use kticket::{Answer, Approach, Flight, Network, fast};

use crate::shared::timing::time;
use crate::shared::{answer, instance};
use crate::{FREE_FLIGHTS, MILLION, parse};

/// `instance` with each fare, from 1 to 1000, made into another.
pub fn repriced(instance: &Instance, fare: fn(u32) -> u32) -> Instance {
    let flights = instance.network().flights().iter().map(|f| Flight { fare: fare(f.fare), ..*f });
    Network::new(instance.network().countries(), flights.collect::<Vec<Flight>>())
        .and_then(|network| Instance::new(network, instance.homes(), instance.free_flights()))
        .expect("within the limits")
}

/// Parsing and solving with fares of every magnitude up to 10^9, beside even ones.
fn magnitudes() {
    println!("\n| 10^6 flights | spread fares | over even ones to 10^9 | over even ones to 1000 |");
    println!("|---|--:|--:|--:|");
    for shape in [Shape::Chords, Shape::Grid, Shape::Uniform] {
        let cheap = instance(shape, MILLION, FREE_FLIGHTS);
        let dear = repriced(&cheap, |fare| fare * (MAX_FARE / 1000));
        let spread =
            repriced(&cheap, |fare| f64::from(MAX_FARE).powf(f64::from(fare) / 1000.0) as u32);
        let [spread, dear, cheap] = [spread, dear, cheap].map(|instance| {
            let text = instance.to_string();
            time(|| answer(fast::solve(parse(&text).problem())).expect("a meeting"))
        });
        println!("| {shape} | {spread:.0} ms | {:.2} | {:.2} |", spread / dear, spread / cheap);
    }
}

/// Five places and the trips to the best, on a ring with dear short cuts.
fn stopovers() {
    println!("\n| places | free flights | stopovers | ranking | with the flights |");
    println!("|--:|--:|--:|--:|--:|");
    for (places, k, stops) in [(4000, 40, 900), (10_000, 100, 2000)] {
        let recipe = Recipe::new(1).with_shape(Shape::AntiBellmanFord).with_countries(places);
        let instance = recipe.with_free_flights(k).build().expect("within the limits");
        let problem = instance.problem().clone().with_max_stops(Some(stops));
        let rank = || Answer::new(problem.clone(), 5, &Approach::default()).expect("it fits");
        let (ranking, whole) =
            (time(rank), time(|| assert_eq!(rank().trips(0).map(|it| it.len()), Ok(2))));
        println!("| {places} | {k} | {stops} | {:.2} s | {:.2} s |", ranking / 1e3, whole / 1e3);
    }
}

pub fn print() {
    magnitudes();
    stopovers();
}
