//! Prints the table of speed-ups. Cargo runs benchmarks in the order of their names, so a plain
//! `cargo bench` starts here.

#[allow(dead_code)]
mod shared;

use std::env;

fn main() {
    // Any other arguments mean a run as a test, or are meant for another benchmark.
    if env::args().skip(1).eq(["--bench"]) {
        shared::solver_table::print();
    }
}
