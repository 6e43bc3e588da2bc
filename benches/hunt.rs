//! Looks for inputs on which the fast solver loses to the textbook, and prints the closest.

#[allow(dead_code)]
mod shared;

use std::env;
use std::time::Instant;

use kticket::fast;
use kticket::format::contest::Instance;
use kticket::generate::{Recipe, Shape, hard_cases};
use kticket::limits::MAX_FARE;
use kticket::{Flight, Network};
use shared::{Answer, answer, peers, unprepared};

const FLIGHTS: u32 = 20_000;
const SHOWN: usize = 8;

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

/// The least seconds of a few runs, and the answer.
fn least_time(instance: &Instance, solve: peers::Solve) -> (f64, Answer) {
    let (mut least, mut found, start) = (f64::MAX, None, Instant::now());
    for _ in (0..5).take_while(|&run| run == 0 || start.elapsed().as_millis() < 100) {
        let (fresh, run) = (unprepared(instance), Instant::now());
        found = solve(&fresh);
        least = least.min(run.elapsed().as_secs_f64());
    }
    (least, found)
}

fn main() {
    if env::args().skip(1).ne(["--bench"]) {
        // Run as a test, or with arguments that are meant for criterion.
        return;
    }
    let speed_up = |(name, instance): (String, Instance)| {
        let (ours, found) =
            least_time(&instance, |instance| answer(fast::solve(instance.problem())));
        let (theirs, expected) = least_time(&instance, peers::textbook);
        assert_eq!(found, expected, "{name}");
        (theirs / ours, name)
    };
    let mut ratios: Vec<(f64, String)> = inputs().into_iter().map(speed_up).collect();
    ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
    println!("| the closest of {} inputs | speed-up |\n|---|--:|", ratios.len());
    ratios.iter().take(SHOWN).for_each(|(ratio, name)| println!("| {name} | {ratio:.1}x |"));
}
