//! Describes how a run came out, so that its owner can act on it.

use std::ffi::OsString;

use anyhow::Result;
use kticket::format::{contest, printable};
use kticket::itinerary;

use super::cases::Case;
use super::finding::{Cause, Finding, Repeats};
use super::judge::Kind;
use super::program::Peak;
use super::session::Summary;
use super::{Args, hints, shrinking};
use crate::explain;
use crate::output::shell_line;

/// Longer inputs and itineraries are not shown.
const MOST_LINES: usize = 60;

/// How many lines of a long output are shown from its start, and as many from its end.
const END_LINES: usize = 12;
/// The same for the characters of a long line.
const END_CHARACTERS: usize = 150;

/// The slowest case and the peak memory.
pub fn extremes(
    Summary { slowest: (time, slowest), largest: (peak, largest), .. }: &Summary,
) -> String {
    let memory = match *peak {
        Peak { at_least, at_most } if at_least == at_most => {
            format!("{}, on {largest}", mebibytes(at_most))
        }
        Peak { at_most, .. } => format!("at most {}", mebibytes(at_most)),
    };
    format!("Slowest: {:.3} s, on {slowest}.\nPeak memory: {memory}.", time.as_secs_f64())
}

/// The start of a sanitizer's `report` on a `case` that passed.
pub fn sanitizer(report: &[u8], case: &Case) -> String {
    format!(
        "\nWarning: the answer to {case} is right, but a sanitizer reports:\n{}",
        ends(report).0
    )
}

fn mebibytes(bytes: u64) -> String {
    format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20))
}

/// What failed, on which input, and with what output. No solver is asked anything.
pub fn failure(found: &Finding, command: &[OsString]) -> String {
    let Finding { case, failure, cause } = found;
    let mut text = format!("\nFAILED: {}", failure.kind);
    if let Cause::Chance(Repeats { passed, runs }) = cause
        && failure.kind.is_of_degree()
    {
        text += &format!(
            ", by chance\nThis input passed {passed} of {runs} runs, so the solution is close to the \
             limit on it, or the machine is busy."
        );
    } else if let Cause::Chance(Repeats { passed, runs }) = cause {
        text += &format!(
            ", by chance\nOne input passed {passed} of {runs} runs, so the input is not the cause. Look for \
             memory that is not initialised,\nrandom numbers, threads, or a time close to the limit."
        );
    } else if let Cause::Command = cause {
        text += "\nThe command does not seem to run: it fails in the same way on empty input, and on \
                 the contest's first sample.";
    } else if failure.kind.is_of_degree() && shrinking::helps(found) {
        text += "\nThe input is small, so it hangs. Look for a loop that never ends.";
    } else if let (Some((shape, defeats)), true) = (case.shape, failure.kind.is_of_degree()) {
        text += &format!("\nThe input's shape is {shape}.");
        text.extend(
            defeats
                .filter(|_| matches!(failure.kind, Kind::TimeOut(_)))
                .map(|defeats| format!(" At full size it defeats {defeats}.")),
        );
    }
    if let Kind::Memory(_) = failure.kind {
        text += &format!("\nIt had reached {}.", mebibytes(failure.run.peak.at_least));
    }
    text += &format!("\n\nInput ({}):\n", case.size());
    text += &if_short(case.instance.to_string(), "Too long to show. --save FILE writes it.\n");
    text += &format!("\nExpected output:\n{}\n", contest::answer(failure.expected));
    text += &match ends(&failure.run.output) {
        (start, None) => format!("\nActual output:\n{start}"),
        (start, Some(end)) => format!("\nActual output:\n{start}...\n{end}"),
    };
    if !failure.run.errors.ends.is_empty() {
        text += &match ends(&failure.run.errors.ends) {
            (all, None) => format!("\nThe end of its standard error:\n{all}"),
            (start, Some(end)) => format!(
                "\nThe start of its standard error:\n{start}\nThe end of its standard error:\n{end}"
            ),
        };
    }
    text.extend(hints::for_failure(failure, command).map(|hint| format!("\nHint: {hint}\n")));
    text
}

/// The flights behind the expected answer. They come from the fast solver.
pub fn itinerary(found: &Finding) -> Result<String> {
    let Some(meeting) = found.failure.expected else { return Ok(String::new()) };
    let trips =
        explain::by_number(&itinerary::trips(found.case.instance.problem(), meeting.place)?);
    Ok(format!(
        "\nAn optimal itinerary:{}",
        if_short(trips, "\nToo long to show. `kticket solve --explain FILE` gives it.\n")
    ))
}

pub fn repeat(args: &Args, seed: u64) -> String {
    let mut words: Vec<OsString> = match &args.input[..] {
        [] => ["--cases", &args.cases.to_string(), "--seed", &seed.to_string()]
            .map(OsString::from)
            .into(),
        files => ["--input".into()].into_iter().chain(files.iter().map(OsString::from)).collect(),
    };
    if !args.command.is_empty() {
        words.extend(["--timeout".into(), args.timeout.as_secs_f64().to_string().into()]);
        words.extend(
            args.memory.into_iter().flat_map(|most| ["--memory".into(), most.to_string().into()]),
        );
        words.extend(["--".into()].into_iter().chain(args.command.iter().cloned()));
    }
    format!("\nTo repeat this run:\nkticket stress {}", shell_line(words))
}

fn if_short(text: String, otherwise: &str) -> String {
    if text.lines().count() <= MOST_LINES { text } else { otherwise.into() }
}

/// What a program printed, safe to show: all of it, or its first lines and its last.
fn ends(bytes: &[u8]) -> (String, Option<String>) {
    let text = String::from_utf8_lossy(bytes);
    let lines: Vec<&str> = text.trim_end().lines().collect();
    let shown =
        |lines: &[&str]| lines.iter().map(|line| line_ends(line) + "\n").collect::<String>();
    match lines.len() {
        0 => ("(nothing)\n".into(), None),
        count if count <= 2 * END_LINES => (shown(&lines), None),
        count => (shown(&lines[..END_LINES]), Some(shown(&lines[count - END_LINES..]))),
    }
}

fn line_ends(line: &str) -> String {
    // A tab only moves the cursor, and stack traces are full of them.
    let shown = |text: &str| text.split('\t').map(printable).collect::<Vec<String>>().join("\t");
    let mut starts = line.char_indices().map(|(start, _)| start);
    match (starts.nth(END_CHARACTERS), starts.nth_back(END_CHARACTERS - 1)) {
        (Some(head), Some(tail)) => format!("{}...{}", shown(&line[..head]), shown(&line[tail..])),
        _ => shown(line),
    }
}
