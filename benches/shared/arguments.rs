//! Tells how Cargo started a benchmark.

use std::env;

/// The argument that `cargo bench` adds to the user's own. `cargo test --benches` leaves it out.
pub const BENCH_FLAG: &str = "--bench";

/// Returns whether `cargo bench` started this benchmark, with no arguments from the user.
///
/// Cargo gives the user's arguments to every benchmark. A benchmark that takes none should do
/// nothing if it gets some, because they are meant for another.
pub fn is_plain_run() -> bool {
    env::args().skip(1).eq([BENCH_FLAG])
}
