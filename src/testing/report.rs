//! Writes and saves the report of a failure, for tests and fuzz targets alike.

use std::fmt::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use super::fault::{ContestAnswer, Fault};
use super::minimise::Counterexample;
use super::oracle::Oracle;
use super::{panics, replay, test_code};
use crate::format::contest::{self, Instance};
use crate::{Solver, dijkstra};

/// A problem with more flights than this is saved, but not printed.
const MAX_FLIGHTS_SHOWN: usize = 100;

/// The code that failed.
#[derive(Clone, Debug)]
pub(super) enum Subject {
    /// A solver that a user of the library wrote.
    YourSolver,
    /// One of kticket's solvers.
    OurSolver {
        solver: Solver,
        /// The name of the configuration, which matters only for the fast solver.
        configuration: String,
        /// Rust statements that repeat the failing comparison. They expect a variable called
        /// `problem`.
        test_code: String,
    },
    /// A property that was given to [`assert_holds`](super::assert_holds).
    Property,
}

impl fmt::Display for Subject {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Subject::YourSolver => write!(out, "your solver"),
            Subject::OurSolver { solver: Solver::Fast, configuration, .. } => {
                write!(out, "fast (configuration \"{configuration}\")")
            }
            Subject::OurSolver { solver, .. } => write!(out, "{solver}"),
            Subject::Property => write!(out, "the property"),
        }
    }
}

/// The report of a failure. Its `Display` form says what went wrong, and on which problem.
#[derive(Clone, Debug)]
pub(super) struct Report {
    pub(super) subject: Subject,
    pub(super) counterexample: Counterexample,
}

impl Report {
    /// Saves the problem, and panics with the report and what to do next.
    #[track_caller]
    pub(super) fn fail(&self) -> ! {
        let mut text = format!("\n{self}");
        match self.save() {
            Ok(advice) => text += &advice,
            Err(error) => text += &format!("It could not be saved: {error}\n"),
        }
        if let Some(command) = replay::command() {
            text += &format!("To run it again: {command}\n");
        }
        panic!("{text}");
    }

    /// Saves the files that the report needs, if any, and returns a line that names them.
    fn save(&self) -> io::Result<String> {
        match Instance::from_problem(&self.counterexample.problem) {
            Some(instance) => self.save_instance(&instance),
            None => self.save_test(),
        }
    }

    /// Saves `instance`, and also the right output if the oracle can give it.
    fn save_instance(&self, instance: &Instance) -> io::Result<String> {
        let input = self.save_file("in", &instance.to_string())?;
        let Ok(winner) = Oracle::new(&self.counterexample.problem).winner() else {
            return Ok(format!("The instance is saved: {input}\n"));
        };
        let right_output = contest::answer(winner) + "\n";
        let output = self.save_file("out", &right_output)?;
        let advice = match self.subject {
            Subject::OurSolver { .. } => {
                format!("To keep it as a test: cp {input} {output} tests/cases/\n")
            }
            _ => format!("The instance and its answer are saved: {input} {output}\n"),
        };
        Ok(advice)
    }

    /// Saves a Rust test of the problem, unless the report itself shows that test.
    fn save_test(&self) -> io::Result<String> {
        if self.is_short_enough_to_show() {
            return Ok(String::new());
        }
        let path = self.save_file("rs", &self.test_to_paste())?;
        Ok(format!("A test to paste is saved: {path}\n"))
    }

    /// Writes a file that is named after the problem, and returns its path, quoted for a shell.
    fn save_file(&self, extension: &str, contents: &str) -> io::Result<String> {
        let folder = failures_folder();
        fs::create_dir_all(&folder)?;
        let name = test_code::fingerprint(&self.counterexample.problem);
        let path = folder.join(name).with_extension(extension);
        fs::write(&path, contents)?;
        Ok(shell_words::quote(&path.to_string_lossy()).into_owned())
    }

    fn is_short_enough_to_show(&self) -> bool {
        self.counterexample.problem.network().flights().len() <= MAX_FLIGHTS_SHOWN
    }

    /// Returns the source of a `#[test]` function that builds the problem and repeats the check.
    fn test_to_paste(&self) -> String {
        let check = match &self.subject {
            Subject::OurSolver { test_code, .. } => test_code,
            _ => "    todo!(\"check the property on {problem:?}\");\n",
        };
        test_code::test_function(&self.counterexample.problem, check)
    }

    /// Writes the first lines of the report, which say what went wrong.
    fn write_fault(&self, out: &mut impl Write) -> fmt::Result {
        let subject = &self.subject;
        match &self.counterexample.fault {
            Fault::WrongAnswer { oracle, expected, found } => {
                writeln!(out, "{subject} disagrees with {oracle}")?;
                writeln!(out, "  expected  {}", format_answer(*expected))?;
                writeln!(out, "  found     {}", format_answer(*found))
            }
            Fault::Disagreement { oracle, topic, expected, found } => {
                writeln!(out, "{subject} disagrees with {oracle} about {topic}")?;
                writeln!(out, "  expected  {expected}")?;
                writeln!(out, "  found     {found}")
            }
            Fault::Panic(message) => writeln!(out, "{subject} panics\n  {message}"),
            Fault::Error(message) => writeln!(out, "{subject} fails\n  {message}"),
            Fault::OracleFailed { oracle, message } => {
                writeln!(out, "{oracle}, which is the oracle, fails\n  {message}")
            }
        }
    }

    /// Writes the problem as a contest instance if it can be one, and otherwise as a Rust test.
    fn write_problem(&self, out: &mut impl Write) -> fmt::Result {
        let Counterexample { problem, original_flights, .. } = &self.counterexample;
        let flights = problem.network().flights().len();
        let shrinkage = if flights < *original_flights {
            format!(", shrunk from {original_flights} flights to {flights}")
        } else {
            String::new()
        };

        if !self.is_short_enough_to_show() {
            return writeln!(out, "on a problem that is too long to show{shrinkage}.");
        }
        if let Some(instance) = Instance::from_problem(problem) {
            return write!(out, "on this instance{shrinkage}:\n{instance}");
        }
        writeln!(out, "on this problem{shrinkage}. The contest format cannot hold it.")?;
        writeln!(out, "To keep it as a test, paste this:\n\n{}", self.test_to_paste())
    }

    /// Returns whether the fault may lie with the reference solver. That is so if it was the
    /// oracle, and both the subject and the Dijkstra solver disagree with it.
    fn is_reference_in_doubt(&self) -> bool {
        let Counterexample { problem, fault, .. } = &self.counterexample;
        let is_dijkstra =
            matches!(self.subject, Subject::OurSolver { solver: Solver::Dijkstra, .. });
        if is_dijkstra || fault.oracle() != Some(Solver::Reference) {
            return false;
        }
        let Ok(Ok(dijkstra_ranking)) = panics::catch(|| dijkstra::rank(problem, usize::MAX)) else {
            return false;
        };
        Oracle::new(problem).best(usize::MAX) != Ok(&dijkstra_ranking)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_fault(out)?;
        self.write_problem(out)?;
        if self.counterexample.is_unfinished {
            writeln!(out, "Shrinking ran out of time, so a smaller problem may fail too.")?;
        }
        if self.is_reference_in_doubt() {
            writeln!(out, "dijkstra disagrees with reference too, so reference may be at fault.")?;
        }
        Ok(())
    }
}

/// Returns `answer` as the contest's output writes it.
fn format_answer(answer: ContestAnswer) -> String {
    match answer {
        Some((place, total)) => format!("{place} {total}"),
        None => contest::answer(None),
    }
}

/// Returns the folder in which failures are saved.
///
/// It is in the Cargo target folder that holds this program, or else in the temporary folder. Its
/// path is relative to the current folder where possible.
fn failures_folder() -> PathBuf {
    let program = env::current_exe().unwrap_or_default();
    // Cargo keeps this file at the top of a target folder.
    let is_target = |folder: &&Path| folder.join(".rustc_info.json").exists();
    let Some(target) = program.ancestors().find(is_target) else {
        return env::temp_dir().join("kticket-failures");
    };
    let current_folder = env::current_dir().unwrap_or_default();
    let short_path = target.strip_prefix(current_folder).unwrap_or(target);
    short_path.join("failures")
}
