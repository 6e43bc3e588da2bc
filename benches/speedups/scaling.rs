//! The `scaling` section, which compares the cost of a flight at a million flights and ten million.
//!
//! The job is to parse an instance and solve it. If it scales linearly, every ratio is 1.

use kticket::generate::Shape;
use kticket::testing::TimedJob;

use crate::memory::{self, Job};
use crate::shared::answers::solve_owned_with_fast;
use crate::shared::timing::{cold_milliseconds, timed_job, warm_milliseconds_of_each};
use crate::shared::workloads::{
    FREE_FLIGHTS, LARGE_SHAPES, MILLION, instance_with_meeting, parse_instance,
};

const SMALL_FLIGHTS: u32 = MILLION;
const LARGE_FLIGHTS: u32 = 10 * MILLION;

/// A warm time is the lowest of this many medians.
const WARM_ROUNDS: usize = 5;

const NANOSECONDS_PER_MILLISECOND: f64 = 1e6;

/// One figure for a whole job, on the small instance and on the large one.
struct Figures {
    small: f64,
    large: f64,
}

/// Prints the warm time, the cold time and the peak memory for each flight, at both sizes.
pub fn print() {
    print!("\n| shape |");
    for unit in ["warm ns", "cold ns", "bytes"] {
        print!(" {unit} a flight at 10^6 | at 10^7 | ratio |");
    }
    println!("\n|---|{}", "--:|".repeat(9));
    for shape in LARGE_SHAPES {
        print_row(shape);
    }
}

fn print_row(shape: Shape) {
    let small_text = instance_with_meeting(shape, SMALL_FLIGHTS, FREE_FLIGHTS).to_string();
    let large_text = instance_with_meeting(shape, LARGE_FLIGHTS, FREE_FLIGHTS).to_string();

    let warm = warm_nanoseconds(&small_text, &large_text);
    let cold =
        Figures { small: cold_nanoseconds(&small_text), large: cold_nanoseconds(&large_text) };
    let bytes = Figures {
        small: memory::peak_bytes(Job::Solve, &small_text),
        large: memory::peak_bytes(Job::Solve, &large_text),
    };

    print!("| {shape} |");
    for figures in [warm, cold, bytes] {
        let small_per_flight = figures.small / f64::from(SMALL_FLIGHTS);
        let large_per_flight = figures.large / f64::from(LARGE_FLIGHTS);
        let ratio = large_per_flight / small_per_flight;
        print!(" {small_per_flight:.0} | {large_per_flight:.0} | {ratio:.2} |");
    }
    println!();
}

/// Returns the warm time of the job on each text. The two jobs take turns.
fn warm_nanoseconds(small_text: &str, large_text: &str) -> Figures {
    let mut jobs = [parse_and_solve_job(small_text), parse_and_solve_job(large_text)];
    let mut lowest = Figures { small: f64::MAX, large: f64::MAX };
    for _ in 0..WARM_ROUNDS {
        let milliseconds = warm_milliseconds_of_each(&mut jobs);
        lowest.small = lowest.small.min(milliseconds[0] * NANOSECONDS_PER_MILLISECOND);
        lowest.large = lowest.large.min(milliseconds[1] * NANOSECONDS_PER_MILLISECOND);
    }
    lowest
}

fn cold_nanoseconds(text: &str) -> f64 {
    cold_milliseconds(&mut parse_and_solve_job(text)) * NANOSECONDS_PER_MILLISECOND
}

fn parse_and_solve_job(text: &str) -> TimedJob<'_> {
    timed_job(move || solve_owned_with_fast(parse_instance(text)).expect("a meeting"))
}
