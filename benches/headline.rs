//! Prints the headline table, which compares the fast solver with kticket's other solvers.
//!
//! Cargo runs benchmarks in the order of their names, so a plain `cargo bench` starts here.

#[allow(dead_code, reason = "each benchmark uses only a part of the shared code")]
mod shared;

fn main() {
    if shared::arguments::is_plain_run() {
        shared::solver_table::print();
    }
}
