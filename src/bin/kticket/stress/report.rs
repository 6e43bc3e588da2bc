//! Describes a failure so that its owner can act on it.

use std::ffi::OsString;

use anyhow::Result;
use kticket::format::contest::{self, Instance};
use kticket::format::printable;

use super::Args;
use super::judge::Failure;
fn explanation(_: &kticket::Problem, _: Option<kticket::Meeting>) -> Result<String> {
    Ok(String::new())
}

/// Longer inputs and itineraries are not shown.
const MOST_LINES: usize = 60;

const MOST_OUTPUT_LINES: usize = 10;
const MOST_LINE_CHARACTERS: usize = 200;

pub fn size(instance: &Instance) -> String {
    let (network, k) = (instance.network(), instance.free_flights());
    format!("n = {}, m = {}, k = {k}", network.countries(), network.flights().len())
}

pub fn render(args: &Args, seed: u64, instance: &Instance, failure: &Failure) -> Result<String> {
    let mut text = format!("\nFAILED: {}\n\nInput ({}):\n", failure.kind, size(instance));
    text += &if_short(instance.to_string(), "Too long to show. --save FILE writes it.\n");
    text += &format!("\nExpected output:\n{}\n", contest::answer(failure.expected));
    text += &format!("\nActual output:\n{}", excerpt(&failure.output, false));
    if !failure.error_tail.is_empty() {
        text +=
            &format!("\nThe end of its standard error:\n{}", excerpt(&failure.error_tail, true));
    }
    if failure.expected.is_some() {
        let trips = explanation(instance.problem(), failure.expected)?;
        text += "\nAn optimal itinerary:";
        text += &if_short(trips, "\nToo long to show. `kticket solve --explain FILE` gives it.\n");
    }

    let Args { cases, timeout, command, .. } = args;
    text += &format!("\nTo repeat this run:\nkticket stress --cases {cases} --seed {seed}");
    if !command.is_empty() {
        let command = printable(&shell_words(command));
        text += &format!(" --timeout {} -- {command}", timeout.as_secs_f64());
    }
    Ok(text + "\n")
}

/// `words` as a shell would need them.
pub fn shell_words<'a>(words: impl IntoIterator<Item = &'a OsString>) -> String {
    shell_words::join(words.into_iter().map(|word| word.to_string_lossy()))
}

fn if_short(text: String, otherwise: &str) -> String {
    if text.lines().count() <= MOST_LINES { text } else { otherwise.into() }
}

/// The first or the last few lines of what a program printed, safe to show.
fn excerpt(bytes: &[u8], from_end: bool) -> String {
    let text = String::from_utf8_lossy(bytes);
    if text.trim().is_empty() {
        return "(nothing)\n".into();
    }
    let left_out = text.lines().count().saturating_sub(MOST_OUTPUT_LINES);
    let lines = text.lines().skip(if from_end { left_out } else { 0 }).take(MOST_OUTPUT_LINES);
    let shown = |line: &str| match line.char_indices().nth(MOST_LINE_CHARACTERS) {
        Some((end, _)) => printable(&line[..end]) + "...\n",
        None => printable(line) + "\n",
    };
    let more = if left_out > 0 && !from_end { "...\n" } else { "" };
    lines.map(shown).collect::<String>() + more
}
