//! `kticket stress`

mod interrupt;
mod judge;
mod process_tree;
mod program;
mod report;

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use clap::value_parser;
use kticket::format::contest::Instance;
use kticket::generate::{Trial, shrink_instance, stress_case};

use crate::input::name_of;
use crate::output::{counted, print};
use crate::progress::Progress;
use crate::{Outcome, args};
use interrupt::Interrupt;
use judge::{Failure, Judge};
use program::Program;

const SHRINKING_TIME: Duration = Duration::from_secs(30);

/// Test a solution on random instances, and shrink the first that it fails
///
/// Each instance goes to COMMAND on standard input, and its output is compared with kticket's,
/// token by token. Without a command, the fast solver is checked against the reference. Every
/// instance is within the contest's limits. Exits 0 if all pass, 1 at a failure, and 2 if COMMAND
/// cannot start.
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
#[command(after_help = "Example: kticket stress --save failing.in -- python3 solution.py")]
pub struct Args {
    /// How many instances to try
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = value_parser!(u32).range(1..))]
    cases: u32,
    /// The seed, to repeat a run [default: a new one]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// How long COMMAND may take on one instance. Fractions are allowed
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    timeout: Duration,
    /// Write the shrunk failing instance to this file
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
    let (interrupt, timeout) = (Interrupt::default(), args.timeout);
    let judge = match args.command.split_first() {
        None => Judge::Ourselves,
        Some((program, arguments)) => {
            interrupt.watch()?;
            Judge::Program(Program { program, arguments, timeout, interrupt: &interrupt })
        }
    };
    let outcome = stress(args, &judge, &interrupt);
    interrupt.obey();
    outcome
}

fn stress(args: &Args, judge: &Judge<'_>, interrupt: &Interrupt) -> Result<Outcome> {
    let seed = args.seed.unwrap_or_else(args::fresh_seed);
    let cases = counted(args.cases as usize, "case");
    print(format_args!("Testing {judge} on {cases} with seed {seed}.\n"))?;

    let mut progress = Progress::new();
    for index in 0..args.cases {
        progress.show(format_args!("case {} of {}", index + 1, args.cases));
        let instance = stress_case(seed, index, args.cases);
        let failure = judge.check(&instance)?;
        interrupt.check()?;
        let Some(failure) = failure else { continue };

        drop(progress);
        let size = report::size(&instance);
        print(format_args!("Case {} ({size}): {}. Shrinking it.\n", index + 1, failure.kind))?;
        let (instance, failure) = shrink(judge, interrupt, instance, failure);
        print(report::render(args, seed, &instance, &failure)?)?;
        if let Some(path) = &args.save {
            let name = name_of(path);
            fs::write(path, instance.to_string())
                .with_context(|| format!("cannot write {name}"))?;
            print(format_args!("The input is saved in {name}.\n"))?;
        }
        return Ok(Outcome::CheckFailed);
    }
    drop(progress);
    print(format_args!("Passed: {cases}, no failure.\n"))?;
    Ok(Outcome::Success)
}

/// The smallest instance found in the time allowed that fails in the same way, and its failure.
fn shrink(
    judge: &Judge<'_>,
    interrupt: &Interrupt,
    instance: Instance,
    mut failure: Failure,
) -> (Instance, Failure) {
    let (start, mut progress) = (Instant::now(), Progress::new());
    let smallest = shrink_instance(instance, |smaller| {
        if start.elapsed() > SHRINKING_TIME {
            return Trial::Stop;
        }
        match (judge.check(smaller), interrupt.check()) {
            (Err(_), _) | (_, Err(_)) => Trial::Stop,
            (Ok(Some(same)), _) if same.kind == failure.kind => {
                progress.show(format_args!("down to {}", report::size(smaller)));
                failure = same;
                Trial::Fails
            }
            (Ok(_), _) => Trial::Passes,
        }
    });
    (smallest, failure)
}

/// Finds a mistyped path before the run rather than after it, without touching the file.
fn check_savable(path: &Path) -> Result<()> {
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    ensure!(!path.is_dir(), "cannot save to {}: it is a folder", name_of(path));
    ensure!(folder.is_dir(), "cannot save to {}: there is no such folder", name_of(path));
    Ok(())
}
