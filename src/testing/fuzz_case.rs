//! Decodes the input of kticket's own fuzz target.
//!
//! The first byte chooses the configuration, and the second chooses the question. The rest describe
//! the problem, as `fuzzed_problem.rs` explains.

use std::fmt;
use std::sync::LazyLock;

use super::fuzzed_problem::{self, SizeLimits};
use super::question::Question;
use super::test_code;
use crate::fast::Configuration;
use crate::format::contest::Instance;
use crate::{Problem, Solver};

/// The configurations that the first byte chooses from. The list is built once, not for each input.
static CONFIGURATIONS: LazyLock<Vec<Configuration>> = LazyLock::new(Configuration::all);

/// A problem under any of the rules, and a question about it, both decoded from a fuzzer's bytes.
///
/// Its `Debug` form is the instance in the contest format, or else a test that builds the problem.
#[derive(Clone)]
#[non_exhaustive]
pub struct FuzzCase {
    /// A problem whose costs and sizes are near the fast solver's thresholds.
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
        let (&[configuration_byte, question_byte], problem_bytes) = bytes.split_first_chunk()?;
        let (&header, command_bytes) = problem_bytes.split_first_chunk()?;
        let (commands, _incomplete_command) = command_bytes.as_chunks();
        let sampler = Sampler::new(bytes);

        let limits = if sampler.is_one_in(17) { SizeLimits::LARGE } else { SizeLimits::SMALL };
        let configuration = CONFIGURATIONS[usize::from(configuration_byte) % CONFIGURATIONS.len()];
        Some(FuzzCase {
            problem: fuzzed_problem::decode(header, commands, limits),
            configuration: configuration.with_threads(decode_threads(question_byte, sampler)),
            question: decode_question(question_byte, sampler),
            is_for_every_solver: sampler.is_one_in(23),
        })
    }
}

/// Picks the share of all inputs that gets a slow feature.
///
/// Threads, itineraries and large problems take far longer than the rest. If a byte chose them, the
/// fuzzer's corpus could fill up with them. So a checksum of the whole input chooses them instead.
#[derive(Clone, Copy)]
struct Sampler {
    checksum: u32,
}

impl Sampler {
    fn new(bytes: &[u8]) -> Self {
        Sampler { checksum: test_code::checksum(bytes) >> 16 }
    }

    /// Returns true for about one input in `share`.
    fn is_one_in(self, share: u32) -> bool {
        self.checksum % share == 1
    }
}

/// Returns the question, which the two lowest bits of `question_byte` help to choose.
fn decode_question(question_byte: u8, sampler: Sampler) -> Question {
    let top = usize::from(question_byte % 4);
    if sampler.is_one_in(31) {
        Question::Itineraries(top + 1)
    } else if top == 1 && sampler.is_one_in(3) {
        Question::OwnedWinner
    } else if top == 0 {
        Question::Meetings
    } else {
        Question::Best(top)
    }
}

/// Returns the number of threads. It is nearly always 1, and otherwise from 2 to 4.
fn decode_threads(question_byte: u8, sampler: Sampler) -> usize {
    if sampler.is_one_in(1021) { 2 + usize::from(question_byte / 4 % 3) } else { 1 }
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
