//! Looks for inputs on which the fast solver loses to the textbook, and prints the closest.

#[allow(dead_code)]
mod shared;

use std::env;
use std::time::{Duration, Instant};

use kticket::fast;
use kticket::format::contest::{self, Instance};
use kticket::generate::{Recipe, Shape, hard_cases};
use kticket::limits::MAX_FARE;
use kticket::testing::TimedJob;
use kticket::{Flight, Network};
use shared::timing::{run, solving};
use shared::{answer, instance, peers};

const FLIGHTS: u32 = 20_000;
const SHOWN: usize = 12;

fn inputs() -> Vec<(String, Instance)> {
    let mut inputs: Vec<(String, Instance)> =
        hard_cases().into_iter().map(|case| (case.name.into(), case.instance)).collect();
    for (k, (least, most)) in [0, 1, 11, 16, 100]
        .into_iter()
        .flat_map(|k| [(0, 0), (1, 1000), (1, MAX_FARE)].map(|costs| (k, costs)))
    {
        let name = |shape: &str| format!("{shape}, k = {k}, costs {least} to {most}");
        let recipe = Recipe::new(1)
            .with_flights(FLIGHTS)
            .with_free_flights(k)
            .with_min_cost(least)
            .with_max_cost(most);
        for &shape in Shape::ALL {
            inputs.push((name(shape.name()), recipe.with_shape(shape).build().expect("valid")));
        }
        inputs.push((
            name("mostly idle"),
            recipe.with_shape(Shape::Grid).with_countries(5 * FLIGHTS).build().expect("valid"),
        ));
        // In order, a ring suits the textbook's memory as well as it can be suited.
        let ring: Vec<Flight> =
            (0..FLIGHTS).map(|from| Flight::new(from, (from + 1) % FLIGHTS, most)).collect();
        let ring =
            Network::new(FLIGHTS, ring).and_then(|ring| Instance::new(ring, [0, FLIGHTS / 2], k));
        inputs.push((name("unshuffled ring"), ring.expect("valid")));
    }
    inputs
}

/// A quick problem, written in ways that the reader's shortcut may decline.
fn texts() -> Vec<(&'static str, String)> {
    let plain = instance(Shape::Dense, FLIGHTS, 0).to_string();
    let padded = |width: usize, one_in: usize| -> String {
        let numbers = plain.split_inclusive([' ', '\n']).enumerate();
        let pad = |(at, word): (usize, &str)| {
            format!("{word:0>0$}", if at % one_in == 0 { width + 1 } else { 0 })
        };
        numbers.map(pad).collect()
    };
    vec![
        ("text padded with zeros to 16 digits", padded(16, 1)),
        ("text padded with zeros to 100 digits", padded(100, 1)),
        ("text with one number in 7 padded", padded(16, 7)),
        ("text with one number in 500 padded", padded(16, 500)),
        ("text with no-break spaces", plain.replace(' ', "\u{a0}")),
        ("text with 100 spaces between numbers", plain.replace(' ', &" ".repeat(100))),
        ("text with 3000 spaces after each line", plain.replace('\n', &format!("{:3000}\n", ""))),
        ("text with a number on each line", plain.replace(' ', "\r\n")),
    ]
}

/// Reads `text` as a contest solution in Rust would, without any checks.
fn read_plainly(text: &str) -> Instance {
    let numbers: Vec<u32> = text.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    let flights =
        numbers[5..].as_chunks().0.iter().map(|&[from, to, fare]| Flight::new(from, to, fare));
    Network::new(numbers[0], flights.collect::<Vec<Flight>>())
        .and_then(|network| Instance::new(network, [numbers[2], numbers[3]], numbers[4]))
        .expect("valid")
}

/// The textbook's least time over ours, in a few turns each. The least is a warm one.
fn speed_up(mut runs: [TimedJob<'_>; 2]) -> f64 {
    let (mut least, start) = ([Duration::MAX; 2], Instant::now());
    for _ in (0..7).take_while(|&turn| turn < 2 || start.elapsed().as_millis() < 200) {
        least.iter_mut().zip(&mut runs).for_each(|(least, run)| *least = run().min(*least));
    }
    least[0].div_duration_f64(least[1])
}

fn main() {
    if env::args().skip(1).ne(["--bench"]) {
        // Run as a test, or with arguments that are meant for another benchmark.
        return;
    }
    let ours = |instance: Instance| answer(fast::solve(instance.problem()));
    let mut ratios: Vec<(f64, String)> = Vec::new();
    for (name, instance) in inputs() {
        let expected = ours(instance.clone());
        let theirs = solving(&instance, expected, |instance| peers::textbook(&instance));
        ratios.push((speed_up([theirs, solving(&instance, expected, ours)]), name));
    }
    for (name, text) in texts() {
        let expected = peers::textbook(&read_plainly(&text));
        let theirs = run(|| peers::textbook(&read_plainly(&text)));
        let read = || contest::read(text.as_bytes()).expect("a sound instance");
        ratios.push((speed_up([theirs, run(|| assert_eq!(ours(read()), expected))]), name.into()));
    }
    ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
    println!("| the closest of {} inputs | speed-up |\n|---|--:|", ratios.len());
    ratios.iter().take(SHOWN).for_each(|(ratio, name)| println!("| {name} | {ratio:.1}x |"));
}
