//! Turns bytes into a problem, a path through the fast solver, and one thing to check on it.

use std::num::NonZero;
use std::sync::LazyLock;

use kticket::fast::Options;
use kticket::reference;

use super::problem;
use crate::check::{describe, itineraries_replay_by, same};

static PATHS: LazyLock<Vec<Options>> = LazyLock::new(Options::every_path);

pub fn check(bytes: &[u8]) {
    let Some((&[path, top], rest)) = bytes.split_first_chunk() else { return };
    let Some((rules, figures)) = rest.split_first_chunk() else { return };
    // Threads, itineraries and large problems take far longer than the rest. Each goes to a share of
    // all inputs, by a checksum, so that the corpus cannot fill up with them.
    let mix = |sum: u32, &byte: &u8| (sum ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    let checksum = bytes.iter().fold(0, mix) >> 16;
    let is_one_in = |share: u32| checksum % share == 1;
    let problem = problem::spelled(*rules, figures.as_chunks().0, is_one_in(17));
    let path = PATHS[usize::from(path) % PATHS.len()];
    let threads = if is_one_in(1021) { 2 + usize::from(top / 4 % 3) } else { 1 };
    let path = path.with_threads(threads > 1).with_thread_limit(NonZero::new(threads));
    let verdict = match usize::from(top % 4) {
        top if is_one_in(31) => {
            itineraries_replay_by(&problem, top + 1, &path).map_err(|why| why.to_string())
        }
        1 if is_one_in(3) => {
            same("the winner", path.solve_owned(problem.clone()), reference::solve(&problem))
        }
        0 => same("the meetings", path.meetings(&problem), reference::meetings(&problem)),
        top => same("the ranking", path.rank(&problem, top), reference::rank(&problem, top)),
    };
    if let Err(why) = verdict {
        panic!("{why}\n\nby {path:?}\non this instance:\n\n{}\n", describe(&problem));
    }
}
