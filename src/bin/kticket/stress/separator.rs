//! Suggests a correction for a `stress` command line that lacks the `--` before its solution.

use std::ffi::{OsStr, OsString};
use std::iter;
use std::ops::Range;

use clap::Parser;

use crate::Cli;
use crate::output::shell_line;

const SEPARATOR: &str = "--";

/// Returns advice on what to write instead of `words`, if they would be a valid `stress` command
/// but for a missing `--`.
///
/// `words` are the arguments after the program's name. The solution's command is assumed to start
/// no sooner than at the index `earliest_start`.
pub fn advice(words: &[OsString], earliest_start: usize) -> Option<String> {
    let is_stress = words.first().is_some_and(|word| word == "stress");
    let has_separator = words.iter().any(|word| word == SEPARATOR);
    if !is_stress || has_separator {
        return None;
    }

    let start = (earliest_start..words.len())
        .filter(|&index| !is_option(&words[index]))
        .find(|&index| is_valid(&with_separator(words, index..words.len())))?;
    let corrected = shell_line(with_separator(words, start..words.len()));
    let mut advice = format!("write `--` before the solution:\n  kticket {corrected}");

    // The solution's command may also end before an option, if kticket accepts all that follows.
    let alternative = (start..words.len())
        .filter(|&index| is_option(&words[index]))
        .map(|end| with_separator(words, start..end))
        .find(|line| is_valid(line));
    if let Some(alternative) = alternative {
        advice += "\nor, if the last options are meant for kticket:";
        advice += &format!("\n  kticket {}", shell_line(alternative));
    }
    Some(advice)
}

/// Returns `words` with those in the range `solution` moved to the end, after a `--`.
fn with_separator(words: &[OsString], solution: Range<usize>) -> Vec<OsString> {
    let before = &words[..solution.start];
    let after = &words[solution.end..];
    [before, after, &[SEPARATOR.into()], &words[solution]].concat()
}

/// Returns whether kticket accepts `arguments`.
fn is_valid(arguments: &[OsString]) -> bool {
    let program_name = OsString::from("kticket");
    Cli::try_parse_from(iter::once(&program_name).chain(arguments)).is_ok()
}

fn is_option(word: &OsStr) -> bool {
    word.as_encoded_bytes().starts_with(b"-")
}
