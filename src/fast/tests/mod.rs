//! What only shows from inside the fast solver, and the problems that show it.

mod differential;
mod early;
mod labels;
mod leftovers;
mod paths;
mod storage;
mod work;

use std::cell::Cell;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::prefetch::Prefetch;
use crate::generate::{Recipe, Shape};
use crate::{Flight, Network, Problem, Traveller};

/// Which paths were taken on one graph, by any thread.
pub(super) struct Notes {
    sort_prefetched: bool,
    sort_threads: usize,
    /// A bit for each kind of [`Prefetch`] that a scan has used.
    scans: AtomicU8,
}

impl Notes {
    pub(super) fn of_sort(sort_prefetched: bool, sort_threads: usize) -> Self {
        Notes { sort_prefetched, sort_threads, scans: AtomicU8::new(0) }
    }

    pub(super) fn scan(&self, prefetch: Prefetch) {
        self.scans.fetch_or(1 << prefetch as u8, Relaxed);
    }

    fn has_scanned(&self, prefetch: Prefetch) -> bool {
        self.scans.load(Relaxed) & (1 << prefetch as u8) != 0
    }
}

thread_local! {
    /// The work of each search in this thread's last try at stopping early, and whether it stopped.
    static EARLY_WORK: Cell<(Vec<usize>, bool)> = const { Cell::new((Vec::new(), false)) };
}

pub(super) fn note_early_work(work: impl Iterator<Item = usize>, has_stopped: bool) {
    EARLY_WORK.set((work.collect(), has_stopped));
}

/// All the work of the last job, if that stopped early.
fn work_of_early_stop() -> Option<usize> {
    let (work, has_stopped) = EARLY_WORK.take();
    has_stopped.then(|| work.iter().sum())
}

/// `problem` with fares from 1 to 10^9, as many of each magnitude as of any other.
fn spread(problem: &Problem) -> Problem {
    let fare = |fare: u32| 10_f64.powf(f64::from(fare) * 0.009) as u32;
    let flights = problem.network().flights().iter().map(|f| Flight { fare: fare(f.fare), ..*f });
    let network = Network::new(problem.network().countries(), flights.collect::<Vec<_>>());
    Problem::new(network.unwrap(), problem.travellers()).unwrap()
}

fn recipe(shape: Shape, flights: u32, k: u32) -> Problem {
    let recipe = Recipe::new(1).with_shape(shape).with_flights(flights).with_free_flights(k);
    recipe.build().unwrap().problem().clone()
}

/// A square grid, and two homes in its middle that are `apart` flights from each other.
fn grid(side: u32, apart: u32, k: u32) -> Problem {
    let mut flights = Vec::new();
    for (row, column) in (0..side).flat_map(|row| (1..side).map(move |column| (row, column))) {
        for (a, b) in [
            (row * side + column - 1, row * side + column),
            ((column - 1) * side + row, column * side + row),
        ] {
            let fare = |from: u32, to: u32| {
                1 + (from.wrapping_mul(2_654_435_761) ^ to.wrapping_mul(40_503)) % 1000
            };
            flights.extend([Flight::new(a, b, fare(a, b)), Flight::new(b, a, fare(b, a))]);
        }
    }
    let first = side * (side / 2) + (side - apart) / 2;
    let travellers = [first, first + apart].map(|home| Traveller::new(home, k));
    Problem::new(Network::new(side * side, flights).unwrap(), travellers).unwrap()
}
