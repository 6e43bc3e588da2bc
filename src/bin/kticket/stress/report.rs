//! Describes how a stress test came out, so that the solution's author can act on it.

use std::ffi::OsString;

use anyhow::Result;
use kticket::format::contest;
use kticket::itinerary;

use super::excerpt::Excerpt;
use super::failure::FailureKind;
use super::finding::{Cause, Finding, Repeats};
use super::program::{MEBIBYTE, PeakMemory};
use super::summary::{SanitizerReport, Summary};
use super::{Args, hints, shrinking};
use crate::explain;
use crate::output::shell_line;

/// An input or an itinerary with more lines than this is not shown.
const MAX_SHOWN_LINES: usize = 60;

/// Returns a line on the slowest case of `summary`, and a line on its peak memory.
pub fn time_and_memory(summary: &Summary) -> String {
    let PeakMemory { at_least, at_most } = summary.peak_memory;
    let memory = if at_least == at_most {
        format!("{}, on {}", in_mebibytes(at_most), summary.peak_memory_case)
    } else {
        format!("at most {}", in_mebibytes(at_most))
    };
    let seconds = summary.slowest_time.as_secs_f64();
    format!("Slowest: {seconds:.3} s, on {}.\nPeak memory: {memory}.", summary.slowest_case)
}

/// Returns a warning that shows the start of a sanitizer's `report`.
pub fn sanitizer_warning(report: &SanitizerReport) -> String {
    let case = &report.case;
    let first_lines = Excerpt::of(&report.text).head;
    format!("\nWarning: the answer to {case} is right, but a sanitizer reports:\n{first_lines}")
}

/// Returns a description of how `command` failed, on which input, and with what output.
///
/// No solver is called, so this is safe even if a solver is what failed.
pub fn failure(finding: &Finding, command: &[OsString]) -> String {
    let Finding { case, failure, .. } = finding;

    let mut text = format!("\nFAILED: {}{}", failure.kind, diagnosis(finding));
    if let FailureKind::TooMuchMemory { .. } = failure.kind {
        text += &format!("\nIt had reached {}.", in_mebibytes(failure.run.peak_memory.at_least));
    }

    text += &format!("\n\nInput ({}):\n", case.size());
    let input = case.instance.to_string();
    text += if_short(&input, "Too long to show. --save FILE writes it.\n");

    text += &format!("\nExpected output:\n{}\n", contest::answer(failure.expected));
    text += &output_section(&failure.run.output);
    if !failure.run.stderr.text.is_empty() {
        text += &stderr_section(&failure.run.stderr.text);
    }
    if let Some(hint) = hints::for_failure(failure, command) {
        text += &format!("\nHint: {hint}\n");
    }
    text
}

/// Returns the words on the failure's cause that directly follow its kind. They may be empty.
fn diagnosis(finding: &Finding) -> String {
    let is_resource_limit = finding.failure.kind.is_resource_limit();
    match finding.cause {
        Cause::Flaky(Repeats { passed, runs }) if is_resource_limit => format!(
            ", by chance\n\
             This input passed {passed} of {runs} runs, so the solution is close to the limit on \
             it, or the machine is busy."
        ),
        Cause::Flaky(Repeats { passed, runs }) => format!(
            ", by chance\n\
             One input passed {passed} of {runs} runs, so the input is not the cause. Look for \
             memory that is not initialised,\n\
             random numbers, threads, or a time close to the limit."
        ),
        Cause::BrokenCommand => String::from(
            "\nThe command does not seem to run: it fails in the same way on empty input, and on \
             the contest's first sample.",
        ),
        Cause::Input if is_resource_limit => resource_limit_diagnosis(finding),
        Cause::Input => String::new(),
    }
}

/// Returns what the input says about why the solution always exceeds a limit on it.
fn resource_limit_diagnosis(finding: &Finding) -> String {
    if shrinking::is_hang(finding) {
        return "\nThe input is small, so it hangs. Look for a loop that never ends.".into();
    }
    let Some(shape) = finding.case.shape else {
        return String::new();
    };
    let mut text = format!("\nThe input's shape is {}.", shape.name);
    if finding.failure.kind.is_time_out()
        && let Some(slow_algorithms) = shape.defeats
    {
        text += &format!(" At full size it defeats {slow_algorithms}.");
    }
    text
}

fn output_section(output: &[u8]) -> String {
    let Excerpt { head, tail } = Excerpt::of(output);
    match tail {
        None => format!("\nActual output:\n{head}"),
        Some(tail) => format!("\nActual output:\n{head}...\n{tail}"),
    }
}

fn stderr_section(stderr: &[u8]) -> String {
    let Excerpt { head, tail } = Excerpt::of(stderr);
    match tail {
        None => format!("\nThe end of its standard error:\n{head}"),
        Some(tail) => format!(
            "\nThe start of its standard error:\n{head}\nThe end of its standard error:\n{tail}"
        ),
    }
}

/// Returns the flights behind the expected answer, or an empty string if there is no meeting.
///
/// # Errors
///
/// Fails if the fast solver, from which the flights come, cannot find them.
pub fn itinerary(finding: &Finding) -> Result<String> {
    let Some(meeting) = finding.failure.expected else {
        return Ok(String::new());
    };
    let trips = itinerary::trips(finding.case.instance.problem(), meeting.place)?;
    let text = explain::contest_trips(&trips);
    let shown = if_short(&text, "\nToo long to show. `kticket solve --explain FILE` gives it.\n");
    Ok(format!("\nAn optimal itinerary:{shown}"))
}

/// Returns the command line that repeats the run of `args` with `seed`, under a heading.
pub fn how_to_repeat(args: &Args, seed: u64) -> String {
    let mut words: Vec<OsString> = Vec::new();
    if args.input.is_empty() {
        words.extend(option_words("--cases", args.cases));
        words.extend(option_words("--seed", seed));
    } else {
        words.push("--input".into());
        words.extend(args.input.iter().map(OsString::from));
    }
    if !args.command.is_empty() {
        words.extend(option_words("--timeout", args.timeout.as_secs_f64()));
        if let Some(mebibytes) = args.memory {
            words.extend(option_words("--memory", mebibytes));
        }
        words.push("--".into());
        words.extend_from_slice(&args.command);
    }
    format!("\nTo repeat this run:\nkticket stress {}", shell_line(words))
}

fn option_words(option: &str, value: impl ToString) -> [OsString; 2] {
    [option.into(), value.to_string().into()]
}

/// Returns `text` if it is short enough to show, and `replacement` if it is not.
fn if_short<'a>(text: &'a str, replacement: &'a str) -> &'a str {
    if text.lines().count() <= MAX_SHOWN_LINES { text } else { replacement }
}

fn in_mebibytes(bytes: u64) -> String {
    format!("{:.1} MiB", bytes as f64 / MEBIBYTE as f64)
}
