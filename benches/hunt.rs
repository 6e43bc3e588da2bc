//! Looks for inputs on which the fast solver loses to the Dijkstra solver.
//!
//! It times both solvers on many inputs, and prints the inputs with the lowest speed-ups.

#[allow(dead_code, reason = "each benchmark uses only a part of the shared code")]
mod shared;

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use kticket::format::contest::{self, Instance};
use kticket::generate::{Recipe, Shape, hard_cases};
use kticket::limits::MAX_FARE;
use kticket::testing::TimedJob;
use kticket::{Flight, Network};

use shared::answers::{solve_with_dijkstra, solve_with_fast};
use shared::timing::{solver_job, timed_job};
use shared::workloads::instance_with_meeting;

/// The number of flights in each generated input.
const FLIGHTS: u32 = 20_000;

/// The number of rows in the printed table.
const ROWS_SHOWN: usize = 12;

/// Each solver runs at least this many times on an input, because a first run may be slowed by
/// getting memory from the system.
const MIN_RUNS: usize = 2;

/// Each solver runs at most this many times on an input.
const MAX_RUNS: usize = 7;

/// Once an input has had [`MIN_RUNS`], it gets more runs only until it has taken this long.
const TIME_PER_INPUT: Duration = Duration::from_millis(200);

/// An instance to solve.
struct NamedInstance {
    name: String,
    instance: Instance,
}

/// The text of an instance, to be parsed and then solved.
struct NamedText {
    name: &'static str,
    text: String,
}

/// The result for one input.
struct Row {
    name: String,
    /// The Dijkstra solver's time divided by the fast solver's.
    speed_up: f64,
}

fn main() {
    if !shared::arguments::is_plain_run() {
        return;
    }

    let mut rows: Vec<Row> = Vec::new();
    for NamedInstance { name, instance } in instances() {
        rows.push(Row { name, speed_up: speed_up_on_instance(&instance) });
    }
    for NamedText { name, text } in unusual_texts() {
        rows.push(Row { name: name.into(), speed_up: speed_up_on_text(&text) });
    }
    rows.sort_by(|left, right| left.speed_up.total_cmp(&right.speed_up));

    println!("| the closest of {} inputs | speed-up |", rows.len());
    println!("|---|--:|");
    for Row { name, speed_up } in rows.iter().take(ROWS_SHOWN) {
        println!("| {name} | {speed_up:.1}x |");
    }
}

/// Returns the generator's hard cases, and every shape with several values of k and ranges of fare.
fn instances() -> Vec<NamedInstance> {
    let mut instances: Vec<NamedInstance> = Vec::new();
    for case in hard_cases() {
        instances.push(NamedInstance { name: case.name.into(), instance: case.instance });
    }
    for free_flights in [0, 1, 11, 16, 100] {
        for fares in [0..=0, 1..=1000, 1..=MAX_FARE] {
            instances.extend(instances_of_every_shape(free_flights, fares));
        }
    }
    instances
}

/// Returns an instance of each of the generator's shapes, a grid among many countries without
/// flights, and an [`unshuffled_ring`].
fn instances_of_every_shape(free_flights: u32, fares: RangeInclusive<u32>) -> Vec<NamedInstance> {
    let (min_fare, max_fare) = fares.into_inner();
    let recipe = Recipe::new(1)
        .with_flights(FLIGHTS)
        .with_free_flights(free_flights)
        .with_min_cost(min_fare)
        .with_max_cost(max_fare);
    let named = |shape_name: &str, instance: Instance| NamedInstance {
        name: format!("{shape_name}, k = {free_flights}, costs {min_fare} to {max_fare}"),
        instance,
    };

    let mut instances: Vec<NamedInstance> = Vec::new();
    for &shape in Shape::ALL {
        let instance = recipe.with_shape(shape).build().expect("within the limits");
        instances.push(named(shape.name(), instance));
    }
    // With five countries for each flight, most countries have no flight at all.
    let mostly_idle = recipe.with_shape(Shape::Grid).with_countries(5 * FLIGHTS);
    instances.push(named("mostly idle", mostly_idle.build().expect("within the limits")));
    instances.push(named("unshuffled ring", unshuffled_ring(free_flights, max_fare)));
    instances
}

/// Returns a ring whose countries are numbered in order, with the homes opposite each other.
///
/// This is the best case for the Dijkstra solver, which then reads its memory in order.
fn unshuffled_ring(free_flights: u32, fare: u32) -> Instance {
    let flights: Vec<Flight> =
        (0..FLIGHTS).map(|from| Flight::new(from, (from + 1) % FLIGHTS, fare)).collect();
    let network = Network::new(FLIGHTS, flights).expect("a valid network");
    Instance::new(network, [0, FLIGHTS / 2], free_flights).expect("a valid instance")
}

/// Returns several texts of one instance that is quick to solve. Their formatting may force the
/// contest parser off its fast path.
fn unusual_texts() -> Vec<NamedText> {
    let plain = instance_with_meeting(Shape::Dense, FLIGHTS, 0).to_string();
    let wide_gap = " ".repeat(100);
    let wide_line_end = " ".repeat(3000) + "\n";
    let named = |name: &'static str, text: String| NamedText { name, text };
    vec![
        named("text padded with zeros to 16 digits", pad_numbers(&plain, 16, 1)),
        named("text padded with zeros to 100 digits", pad_numbers(&plain, 100, 1)),
        named("text with one number in 7 padded", pad_numbers(&plain, 16, 7)),
        named("text with one number in 500 padded", pad_numbers(&plain, 16, 500)),
        named("text with no-break spaces", plain.replace(' ', "\u{a0}")),
        named("text with 100 spaces between numbers", plain.replace(' ', &wide_gap)),
        named("text with 3000 spaces after each line", plain.replace('\n', &wide_line_end)),
        named("text with a number on each line", plain.replace(' ', "\r\n")),
    ]
}

/// Returns `text` with one number in every `interval` padded with zeros to `digits` digits.
fn pad_numbers(text: &str, digits: usize, interval: usize) -> String {
    // Each piece is a number and the one separator that follows it.
    let width = digits + 1;
    let mut padded = String::new();
    for (index, piece) in text.split_inclusive([' ', '\n']).enumerate() {
        if index % interval == 0 {
            padded += &format!("{piece:0>width$}");
        } else {
            padded += piece;
        }
    }
    padded
}

/// Parses `text` as a contest solution in Rust would, without any checks.
fn parse_without_checks(text: &str) -> Instance {
    let numbers: Vec<u32> = text.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    let (header, body) = numbers.split_first_chunk().expect("a header");
    let [countries, _flight_count, first_home, second_home, free_flights] = *header;
    let (triples, _) = body.as_chunks();
    let flights: Vec<Flight> =
        triples.iter().map(|&[from, to, fare]| Flight::new(from, to, fare)).collect();
    let network = Network::new(countries, flights).expect("a valid network");
    Instance::new(network, [first_home, second_home], free_flights).expect("a valid instance")
}

/// Returns the speed-up in solving `instance`.
fn speed_up_on_instance(instance: &Instance) -> f64 {
    let expected = solve_with_fast(instance);
    let textbook = solver_job(instance, expected, |copy| solve_with_dijkstra(&copy));
    let fast = solver_job(instance, expected, |copy| solve_with_fast(&copy));
    measure_speed_up(textbook, fast)
}

/// Returns the speed-up in parsing `text` and solving it. Each solver has its own parser.
fn speed_up_on_text(text: &str) -> f64 {
    let run_textbook = || solve_with_dijkstra(&parse_without_checks(text));
    let expected = run_textbook();
    let run_fast = || {
        let instance = contest::read(text.as_bytes()).expect("a valid instance");
        assert_eq!(solve_with_fast(&instance), expected);
    };
    measure_speed_up(timed_job(run_textbook), timed_job(run_fast))
}

/// Runs the two jobs in turn a few times, and returns the ratio of their shortest times.
///
/// Taking the shortest time leaves out the cost of a slow first run.
fn measure_speed_up(mut textbook: TimedJob<'_>, mut fast: TimedJob<'_>) -> f64 {
    let mut textbook_time = Duration::MAX;
    let mut fast_time = Duration::MAX;
    let start = Instant::now();
    for runs_done in 0..MAX_RUNS {
        if runs_done >= MIN_RUNS && start.elapsed() >= TIME_PER_INPUT {
            break;
        }
        textbook_time = textbook_time.min(textbook());
        fast_time = fast_time.min(fast());
    }
    textbook_time.div_duration_f64(fast_time)
}
