//! The `kticket` command, which parses its arguments, calls the library and prints the result.

mod args;
mod columns;
mod explain;
mod generate;
mod input;
mod json;
#[cfg(target_os = "linux")]
mod out_of_memory;
mod output;
mod panics;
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

use crate::output::{ERROR_PREFIX, tell};

// This block links the unwinder statically, so that no run has to load libgcc_s.
// docs/performance.md gives the time that this saves.
// SAFETY: The block declares nothing, and the library is the one that a static build uses.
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

/// The result of a command that was able to do its job.
enum CommandStatus {
    Success,
    /// The command is a check, and it found a fault in what it was checking.
    CheckFailed,
}

const EXIT_CHECK_FAILED: u8 = 1;
const EXIT_ERROR: u8 = 2;

fn main() -> ExitCode {
    let result = match parse_command() {
        Command::Solve(args) => solve::run(&args),
        Command::Plan(args) => panics::hide_caught(|| plan::run(&args)),
        Command::Stress(args) => stress::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Validate(args) => validate::run(&args),
    };
    match result {
        Ok(CommandStatus::Success) => ExitCode::SUCCESS,
        Ok(CommandStatus::CheckFailed) => ExitCode::from(EXIT_CHECK_FAILED),
        Err(error) => report_error(&error),
    }
}

/// Prints `error`, and returns the exit code for it.
fn report_error(error: &anyhow::Error) -> ExitCode {
    let is_failed_proof = matches!(error.downcast_ref(), Some(Failure::Flaw(_)));
    if is_failed_proof {
        tell(format_args!("verification FAILED: {error:#}"));
        return ExitCode::from(EXIT_CHECK_FAILED);
    }
    tell(format_args!("{ERROR_PREFIX}{error:#}"));
    ExitCode::from(EXIT_ERROR)
}

/// Returns the command that the arguments ask for. Exits if they are wrong, or ask for the help or
/// the version.
fn parse_command() -> Command {
    // Setting up the parser is a measurable part of a contest-sized run, so it is skipped if there
    // is nothing to parse.
    if env::args_os().len() <= 1 {
        return Command::Solve(solve::Args::default());
    }
    // Reading a table frees most of what it allocates. The reserve never reuses a block, so it
    // would only add to the memory that `plan` takes.
    #[cfg(target_os = "linux")]
    if env::args_os().nth(1).is_some_and(|command| command == "plan") {
        reserve::close();
    }
    match Cli::try_parse() {
        Ok(cli) => cli.command.unwrap_or(Command::Solve(cli.solve)),
        Err(error) => exit_with_parser_message(&error),
    }
}

/// Prints the parser's message and exits. If a `stress` command only lacks its `--`, the corrected
/// command is printed instead.
fn exit_with_parser_message(error: &clap::Error) -> ! {
    // The parser returns the help and the version as errors too, but those go to standard output.
    if error.use_stderr() {
        let words: Vec<OsString> = env::args_os().skip(1).collect();
        // Word 0 is the subcommand, so the solution could start at word 1.
        if let Some(advice) = stress::separator::advice(&words, 1) {
            clap::Error::raw(error.kind(), advice + "\n").exit();
        }
    }
    error.exit()
}
