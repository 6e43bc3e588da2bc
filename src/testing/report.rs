//! The report of a failure, which tests and fuzz targets share.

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
const MOST_FLIGHTS_SHOWN: usize = 100;

/// The code that failed.
#[derive(Clone, Debug)]
pub(super) enum Subject {
    YourSolver,
    OurSolver {
        solver: Solver,
        configuration: String,
        /// Rust statements that make the failing comparison on `problem`.
        test_code: String,
    },
    Property,
}

/// A report displays as what went wrong, and on which problem.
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
        let problem = &self.counterexample.problem;
        let write = |extension: &str, text: String| -> io::Result<String> {
            let folder = failures_folder();
            fs::create_dir_all(&folder)?;
            let path = folder.join(test_code::fingerprint(problem)).with_extension(extension);
            fs::write(&path, text)?;
            Ok(shell_words::quote(&path.to_string_lossy()).into_owned())
        };
        let Some(instance) = Instance::from_problem(problem) else {
            if self.is_shown() {
                return Ok(String::new());
            }
            return Ok(format!(
                "A test to paste is saved: {}\n",
                write("rs", self.test_to_paste())?
            ));
        };
        let input = write("in", instance.to_string())?;
        let Ok(winner) = Oracle::new(problem).winner() else {
            return Ok(format!("The instance is saved: {input}\n"));
        };
        let output = write("out", contest::answer(winner) + "\n")?;
        Ok(match self.subject {
            Subject::OurSolver { .. } => {
                format!("To keep it as a test: cp {input} {output} tests/cases/\n")
            }
            _ => format!("The instance and its answer are saved: {input} {output}\n"),
        })
    }

    fn is_shown(&self) -> bool {
        self.counterexample.problem.network().flights().len() <= MOST_FLIGHTS_SHOWN
    }

    fn test_to_paste(&self) -> String {
        let check = match &self.subject {
            Subject::OurSolver { test_code, .. } => test_code,
            _ => "    todo!(\"check the property on {problem:?}\");\n",
        };
        test_code::test_function(&self.counterexample.problem, check)
    }

    fn write_fault(&self, out: &mut impl Write) -> fmt::Result {
        let subject = match &self.subject {
            Subject::YourSolver => "your solver".into(),
            Subject::OurSolver { solver: Solver::Fast, configuration, .. } => {
                format!("fast (configuration \"{configuration}\")")
            }
            Subject::OurSolver { solver, .. } => solver.to_string(),
            Subject::Property => "the property".into(),
        };
        match &self.counterexample.fault {
            Fault::WrongAnswer { oracle, expected, found } => {
                writeln!(out, "{subject} disagrees with {oracle}")?;
                writeln!(out, "  expected  {}", as_output(*expected))?;
                writeln!(out, "  found     {}", as_output(*found))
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

    /// Returns whether Dijkstra, as a third party, disagrees with the reference too.
    fn is_reference_in_doubt(&self) -> bool {
        let Counterexample { problem, fault, .. } = &self.counterexample;
        let is_dijkstra =
            matches!(self.subject, Subject::OurSolver { solver: Solver::Dijkstra, .. });
        if is_dijkstra || fault.oracle() != Some(Solver::Reference) {
            return false;
        }
        let Ok(Ok(by_dijkstra)) = panics::catch(|| dijkstra::rank(problem, usize::MAX)) else {
            return false;
        };
        Oracle::new(problem).best(usize::MAX) != Ok(&by_dijkstra)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Counterexample { problem, first_flights, is_unfinished, .. } = &self.counterexample;
        self.write_fault(out)?;
        let flights = problem.network().flights().len();
        let size = if flights < *first_flights {
            format!(", shrunk from {first_flights} flights to {flights}")
        } else {
            String::new()
        };
        match Instance::from_problem(problem) {
            _ if !self.is_shown() => writeln!(out, "on a problem that is too long to show{size}.")?,
            Some(instance) => write!(out, "on this instance{size}:\n{instance}")?,
            None => {
                writeln!(out, "on this problem{size}. The contest format cannot hold it.")?;
                writeln!(out, "To keep it as a test, paste this:\n\n{}", self.test_to_paste())?;
            }
        }
        if *is_unfinished {
            writeln!(out, "Shrinking ran out of time, so a smaller problem may fail too.")?;
        }
        if self.is_reference_in_doubt() {
            writeln!(out, "dijkstra disagrees with reference too, so reference may be at fault.")?;
        }
        Ok(())
    }
}

fn as_output(answer: ContestAnswer) -> String {
    match answer {
        Some((place, total)) => format!("{place} {total}"),
        None => contest::answer(None),
    }
}

/// Returns `failures` in the target folder that holds this program, or else in the temporary folder.
fn failures_folder() -> PathBuf {
    let program = env::current_exe().unwrap_or_default();
    // Cargo keeps this file at the top of a target folder.
    let is_target = |folder: &&Path| folder.join(".rustc_info.json").exists();
    let Some(target) = program.ancestors().find(is_target) else {
        return env::temp_dir().join("kticket-failures");
    };
    let here = env::current_dir().unwrap_or_default();
    target.strip_prefix(here).unwrap_or(target).join("failures")
}
