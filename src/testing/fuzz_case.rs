//! The input of kticket's own fuzz target.

use std::fmt;
use std::sync::LazyLock;

use super::fuzzed_problem::{self, Size};
use super::question::Question;
use super::test_code;
use crate::fast::Configuration;
use crate::format::contest::Instance;
use crate::{Problem, Solver};

static CONFIGURATIONS: LazyLock<Vec<Configuration>> = LazyLock::new(Configuration::all);

/// A problem under any of the rules, and what to ask about it, as a fuzzer's bytes choose them.
///
/// Its `Debug` form is the instance in the contest format, or else a test that builds the problem.
#[derive(Clone)]
#[non_exhaustive]
pub struct FuzzCase {
    /// The problem. Its costs and sizes are near the fast solver's thresholds.
    pub problem: Problem,
    /// The configuration to run the fast solver in.
    pub configuration: Configuration,
    /// The question to ask.
    pub question: Question,
    /// Whether the other solvers should be asked too. They are slow, so this is one case in 23.
    pub is_for_every_solver: bool,
}

impl FuzzCase {
    /// Returns the case that `bytes` stand for, or `None` if there are fewer than eight.
    pub fn from_bytes(bytes: &[u8]) -> Option<FuzzCase> {
        let (&[configuration, question], rest) = bytes.split_first_chunk()?;
        let (&rules, figures) = rest.split_first_chunk()?;
        // Threads, itineraries and large problems take far longer than the rest. Each goes to a share
        // of all inputs, by a checksum, so that the corpus cannot fill up with them.
        let checksum = test_code::checksum(bytes) >> 16;
        let is_one_in = |share: u32| checksum % share == 1;

        let size = if is_one_in(17) { Size::LARGE } else { Size::SMALL };
        let problem = fuzzed_problem::from_bytes(rules, figures.as_chunks().0, size);
        let threads = if is_one_in(1021) { 2 + usize::from(question / 4 % 3) } else { 1 };
        let configuration = CONFIGURATIONS[usize::from(configuration) % CONFIGURATIONS.len()];
        let question = match usize::from(question % 4) {
            top if is_one_in(31) => Question::Itineraries(top + 1),
            1 if is_one_in(3) => Question::OwnedWinner,
            0 => Question::Meetings,
            top => Question::Best(top),
        };
        Some(FuzzCase {
            problem,
            configuration: configuration.with_threads(threads),
            question,
            is_for_every_solver: is_one_in(23),
        })
    }
}

impl fmt::Debug for FuzzCase {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let FuzzCase { problem, configuration, question, .. } = self;
        match Instance::from_problem(problem) {
            Some(instance) => {
                writeln!(out, "Configuration {configuration:?} is asked for {question:?} on:")?;
                write!(out, "{instance}")
            }
            None => {
                let check = test_code::comparison(Solver::Fast, *configuration, *question);
                out.write_str(&test_code::test_function(problem, &check))
            }
        }
    }
}
