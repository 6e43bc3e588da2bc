//! Prints the table of speed-ups. Cargo runs benchmarks in the order of their names, so a plain
//! `cargo bench` starts here.

#[allow(dead_code)]
mod shared;

use std::env;

fn main() {
    // Otherwise it is run as a test, or with arguments that are meant for another benchmark.
    if env::args().skip(1).eq(["--bench"]) {
        shared::solver_table::print();
    }
}
