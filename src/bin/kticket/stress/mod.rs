//! `kticket stress`

mod cannot_start;
mod cases;
mod crash;
mod errors;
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
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use anyhow::{Context, Result, anyhow, ensure};
use clap::value_parser;

use crate::input::name_of;
use crate::output::{counted, print};
use crate::{Outcome, args};
use cases::Case;
use finding::Cause;
use interrupt::Interrupt;
use judge::Judge;
use process_tree::Launcher;
use program::Program;
use session::{Session, Verdict};
use shrinking::SHRINKING_TIME;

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
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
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

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected seconds above 0, such as 0.5")
}

pub fn run(args: &Args) -> Result<Outcome> {
    if let Some(path) = &args.save {
        check_savable(path)?;
    }
    let interrupt = Interrupt::default();
    let judge = match args.command.split_first() {
        None => Judge::Solver(kticket::fast::solve),
        Some((program, arguments)) => {
            interrupt.watch()?;
            let (timeout, memory) = (args.timeout, args.memory.map(|most| u64::from(most) << 20));
            let launcher = Launcher::new();
            Judge::Program(Program {
                program,
                arguments,
                timeout,
                memory,
                interrupt: &interrupt,
                launcher,
            })
        }
    };
    let say = |line: &str| print(format_args!("{line}\n"));
    let session =
        Session { judge: &judge, interrupt: &interrupt, shrinking_time: SHRINKING_TIME, say: &say };
    let outcome = stress(args, &session);
    interrupt.obey();
    outcome
}

fn stress(args: &Args, session: &Session<'_>) -> Result<Outcome> {
    let (Session { judge, say, .. }, seed) = (session, args.seed.unwrap_or_else(args::fresh_seed));
    let planned = if args.input.is_empty() { args.cases as usize } else { args.input.len() };
    let cases = counted(planned, "case");
    let verdict = if args.input.is_empty() {
        say(&format!("Testing {judge} on {cases} with seed {seed}."))?;
        session.run(cases::generated(seed, args.cases), planned)?
    } else {
        for path in args.input.iter().filter(|&path| path != Path::new("-")) {
            check_readable(path)?;
        }
        say(&format!("Testing {judge} on {cases} from files."))?;
        session.run(args.input.iter().map(|path| Case::read(path)), planned)?
    };
    let is_program = matches!(judge, Judge::Program(_));
    let found = match verdict {
        Verdict::Failed(found) => found,
        Verdict::Passed(summary) => {
            if is_program && summary.cases > planned {
                say(&format!(
                    "The hard round passed too: {}.",
                    counted(summary.cases - planned, "case")
                ))?;
            }
            if is_program && !summary.slowest.1.is_empty() {
                say(&report::extremes(&summary))?;
            }
            if let Some((report, case)) = &summary.report {
                say(&report::sanitizer(report, case))?;
                let saved = save(args.save.as_deref(), case)?;
                say(&format!("The input is saved in {}.\n", name_of(&saved)))?;
            }
            return say(&format!("Passed: {cases}, no failure.")).map(|()| Outcome::Success);
        }
    };

    let saved = save(args.save.as_deref(), &found.case);
    // A solver that has just failed is not asked for the flights.
    let has_flights = is_program && !matches!(found.cause, Cause::Command);
    let itinerary = if has_flights { report::itinerary(&found)? } else { String::new() };
    say(&format!(
        "{}{itinerary}{}",
        report::failure(&found, &args.command),
        report::repeat(args, seed)
    ))?;
    say(&format!("The input is saved in {}.", name_of(&saved?)))?;
    Ok(Outcome::CheckFailed)
}

/// Writes `case` to `path`, or to a new temporary file, and says where.
fn save(path: Option<&Path>, case: &Case) -> Result<PathBuf> {
    let temporary = || {
        tempfile::Builder::new().prefix("kticket-").suffix(".in").disable_cleanup(true).tempfile()
    };
    let path: PathBuf = match path {
        Some(path) => path.into(),
        None => temporary().context("cannot make a temporary file")?.path().into(),
    };
    fs::write(&path, &case.text).with_context(|| format!("cannot write {}", name_of(&path)))?;
    Ok(path)
}

/// Finds a mistyped path before the run rather than after it, without touching the file.
fn check_savable(path: &Path) -> Result<()> {
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    ensure!(!path.is_dir(), "cannot save to {}: it is a folder", name_of(path));
    ensure!(folder.is_dir(), "cannot save to {}: there is no such folder", name_of(path));
    Ok(())
}

/// `--input` takes every word after it, so one that is no file may be the start of a command.
fn check_readable(path: &Path) -> Result<()> {
    fs::metadata(path).map(drop).map_err(|error| {
        let words: Vec<OsString> = env::args_os().skip(1).collect();
        let place = words.iter().position(|word| word == path.as_os_str());
        let advice = place
            .filter(|_| path.extension().is_none())
            .and_then(|at| separator::advice(&words, at));
        let advice =
            advice.map_or(String::new(), |advice| format!("; if it is a command, {advice}"));
        anyhow!("cannot open {}: {error}{advice}", name_of(path))
    })
}
