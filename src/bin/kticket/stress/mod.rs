//! The `stress` command, which tests a solution on many inputs and shrinks the first that fails.
//!
//! A [`Session`] takes each input from [`cases`], and has a [`Judge`] run the solution on it. The
//! session repeats and shrinks a failure, and [`report`] describes the result.

mod cannot_start;
mod cases;
mod crash;
mod excerpt;
mod failure;
mod files;
mod finding;
mod hints;
mod interrupt;
mod judge;
mod orphans;
mod process_tree;
mod procfs;
mod program;
mod report;
pub mod separator;
mod session;
mod shrinking;
mod stderr;
mod summary;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::value_parser;

use crate::input::name_of;
use crate::output::{counted, print};
use crate::{CommandStatus, args};
use cases::Case;
use finding::{Cause, Finding};
use interrupt::Interrupt;
use judge::Judge;
use process_tree::Launcher;
use program::{MEBIBYTE, Program};
use session::{Session, Verdict};
use shrinking::MAX_SHRINKING_TIME;
use summary::Summary;

/// Test a solution on random instances, and shrink the first that it fails
///
/// Each instance goes to COMMAND on standard input, and its output is compared with kticket's,
/// token by token. Without a command, the fast solver is checked against the reference. A short
/// round of hard instances follows the numbered ones. All are within the contest's limits. Exits 0
/// if all pass, 1 at a failure, and 2 if COMMAND cannot start.
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
#[command(after_help = "Example: kticket stress --save failing.in -- python3 solution.py")]
pub struct Args {
    /// How many instances to try before the hard round
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = value_parser!(u32).range(1..))]
    cases: u32,
    /// The seed, to repeat a run [default: a new one]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// How long COMMAND may take on one instance. Fractions are allowed
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = parse_seconds)]
    timeout: Duration,
    /// How much memory COMMAND may have resident
    #[arg(long, value_name = "MIB", value_parser = value_parser!(u32).range(1..), requires = "command")]
    memory: Option<u32>,
    /// Try these saved instances instead of random ones
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["cases", "seed"])]
    input: Vec<PathBuf>,
    /// Write the failing instance to this file [default: a temporary one]
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// The solution and its arguments. It is run directly, not by a shell
    #[arg(last = true)]
    command: Vec<OsString>,
}

impl Args {
    /// Returns the number of cases that were asked for, which does not include the hard round.
    fn planned_count(&self) -> usize {
        if self.input.is_empty() { self.cases as usize } else { self.input.len() }
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    if let Ok(seconds) = text.parse::<f64>()
        && let Ok(duration) = Duration::try_from_secs_f64(seconds)
        && !duration.is_zero()
    {
        return Ok(duration);
    }
    Err("expected seconds above 0, such as 0.5")
}

/// Tests the solution that `args` name, and prints a report.
///
/// If a signal such as Ctrl-C comes, the solution is stopped, and the process ends by that signal.
///
/// # Errors
///
/// Fails if the solution cannot be started, an input cannot be read, or writing fails.
pub fn run(args: &Args) -> Result<CommandStatus> {
    if let Some(path) = &args.save {
        files::check_save_path(path)?;
    }
    let interrupt = Interrupt::default();
    let judge = choose_judge(args, &interrupt)?;
    let session = Session {
        judge: &judge,
        interrupt: &interrupt,
        max_shrinking_time: MAX_SHRINKING_TIME,
        printer: &|line| print(format_args!("{line}\n")),
    };
    let outcome = test_and_report(args, &session);
    interrupt.exit_if_signalled();
    outcome
}

/// Returns a judge of the command in `args`, or of the fast solver if there is no command.
/// Signals are held back only for a command, which has to be stopped before this process ends.
fn choose_judge<'a>(args: &'a Args, interrupt: &'a Interrupt) -> Result<Judge<'a>> {
    let Some((executable, arguments)) = args.command.split_first() else {
        return Ok(Judge::Solver(kticket::fast::solve));
    };
    interrupt.watch()?;
    Ok(Judge::Program(Program {
        executable,
        arguments,
        timeout: args.timeout,
        memory_limit: args.memory.map(|mebibytes| u64::from(mebibytes) * MEBIBYTE),
        interrupt,
        launcher: Launcher::new(),
    }))
}

fn test_and_report(args: &Args, session: &Session<'_>) -> Result<CommandStatus> {
    let seed = args.seed.unwrap_or_else(args::random_seed);
    match run_cases(args, session, seed)? {
        Verdict::Passed(summary) => {
            report_pass(args, session, &summary)?;
            Ok(CommandStatus::Success)
        }
        Verdict::Failed(finding) => {
            report_failure(args, session, &finding, seed)?;
            Ok(CommandStatus::CheckFailed)
        }
    }
}

/// Announces the test, and runs the files of `--input`, or else the cases that `seed` generates.
fn run_cases(args: &Args, session: &Session<'_>, seed: u64) -> Result<Verdict> {
    let planned_count = args.planned_count();
    let announcement = format!("Testing {} on {}", session.judge, counted(planned_count, "case"));
    if args.input.is_empty() {
        session.print_line(&format!("{announcement} with seed {seed}."))?;
        return session.run(cases::generated(seed, args.cases), planned_count);
    }
    for path in &args.input {
        files::check_input_path(path)?;
    }
    session.print_line(&format!("{announcement} from files."))?;
    let saved_cases = args.input.iter().map(|path| Case::read(path));
    session.run(saved_cases, planned_count)
}

/// Reports a test that passed. If a sanitizer complained of a case, that case is saved.
fn report_pass(args: &Args, session: &Session<'_>, summary: &Summary) -> Result<()> {
    let planned_count = args.planned_count();
    if session.judge.is_program() {
        if summary.case_count > planned_count {
            let hard_cases = counted(summary.case_count - planned_count, "case");
            session.print_line(&format!("The hard round passed too: {hard_cases}."))?;
        }
        if summary.slowest_pass().is_some() {
            session.print_line(&report::time_and_memory(summary))?;
        }
    }
    if let Some(sanitizer_report) = &summary.sanitizer_report {
        session.print_line(&report::sanitizer_warning(sanitizer_report))?;
        let saved_path = files::save(args.save.as_deref(), &sanitizer_report.case)?;
        session.print_line(&format!("The input is saved in {}.\n", name_of(&saved_path)))?;
    }
    session.print_line(&format!("Passed: {}, no failure.", counted(planned_count, "case")))
}

/// Saves the failing input, and reports the failure.
fn report_failure(args: &Args, session: &Session<'_>, finding: &Finding, seed: u64) -> Result<()> {
    // An error in saving is returned only at the end, so that it does not cost the user the report.
    let save_result = files::save(args.save.as_deref(), &finding.case);

    let mut text = report::failure(finding, &args.command);
    // A solver that has just failed is not asked for the flights, and the flights are of no use if
    // the command never got to its input.
    if session.judge.is_program() && !matches!(finding.cause, Cause::BrokenCommand) {
        text += &report::itinerary(finding)?;
    }
    text += &report::how_to_repeat(args, seed);
    session.print_line(&text)?;

    let saved_path = save_result?;
    session.print_line(&format!("The input is saved in {}.", name_of(&saved_path)))
}
