//! The `kticket` command: arguments in, library call, print.

mod args;
mod columns;
mod explain;
mod generate;
mod input;
mod json;
#[cfg(target_os = "linux")]
mod out_of_memory;
mod output;
mod plan;
mod progress;
#[cfg(target_os = "linux")]
mod reserve;
mod solve;
mod solving;
mod stress;
mod validate;

use std::env;
use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use kticket::verify::Failure;

// Links the unwinder in, so that no run has to load libgcc_s: see docs/performance.md.
// SAFETY: the block declares nothing, and the library is the one that a static build uses.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
unsafe extern "C" {}

/// Finds the cheapest place to meet for travellers who each hold k free flights.
///
/// With no command, it runs `solve`.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, max_term_width = 100)]
#[command(after_help = "Exit codes: 0 for an answer, even that there is no meeting; \
    1 when a check finds a failure; 2 for bad input or usage.")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    solve: solve::Args,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Args),
    Plan(Box<plan::Args>),
    Stress(stress::Args),
    Generate(generate::Args),
    Validate(validate::Args),
}

/// How a command that could do its job came out.
enum Outcome {
    Success,
    CheckFailed,
}

fn main() -> ExitCode {
    let result = match command() {
        Command::Solve(args) => solve::run(&args),
        Command::Plan(args) => plan::run(&args),
        Command::Stress(args) => stress::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Validate(args) => validate::run(&args),
    };
    match result {
        Ok(Outcome::Success) => ExitCode::SUCCESS,
        Ok(Outcome::CheckFailed) => ExitCode::from(1),
        Err(error) if matches!(error.downcast_ref(), Some(Failure::Flaw(_))) => {
            output::tell(format_args!("verification FAILED: {error:#}"));
            ExitCode::from(1)
        }
        Err(error) => {
            output::tell(format_args!("error: {error:#}"));
            ExitCode::from(2)
        }
    }
}

fn command() -> Command {
    // Setting up the parser is a measurable part of a contest-sized run.
    if env::args_os().len() <= 1 {
        return Command::Solve(solve::Args::default());
    }
    #[cfg(target_os = "linux")]
    if env::args_os().nth(1).is_some_and(|command| command == "plan") {
        reserve::close();
    }
    let cli = Cli::try_parse().unwrap_or_else(|error| {
        let words: Vec<OsString> = env::args_os().skip(1).collect();
        match stress::separator::advice(&words, 1).filter(|_| error.use_stderr()) {
            Some(advice) => clap::Error::raw(error.kind(), advice + "\n").exit(),
            None => error.exit(),
        }
    });
    cli.command.unwrap_or(Command::Solve(cli.solve))
}
