//! Puts right a command line that lacks its `--`.

use std::ffi::OsString;
use std::iter;

use clap::Parser;

use crate::Cli;
use crate::output::shell_line;

/// What to write instead of `words`, which follow the program's name, if they are a `stress` run
/// but for the `--`. The solution's command starts no sooner than at word `first`.
pub fn advice(words: &[OsString], first: usize) -> Option<String> {
    let is_valid = |line: &Vec<&OsString>| {
        Cli::try_parse_from(iter::once(&words[0]).chain(line.iter().copied())).is_ok()
    };
    let is_option = |at: &usize| words[*at].as_encoded_bytes().starts_with(b"-");
    let separator = OsString::from("--");
    // The command is the words from `start` to `end`.
    let line = |start: usize, end: usize| -> Vec<&OsString> {
        let options = words[..start].iter().chain(&words[end..]);
        options.chain([&separator]).chain(&words[start..end]).collect()
    };
    let shown = |line: Vec<&OsString>| format!("\n  kticket {}", shell_line(line));

    words.first().filter(|&word| word == "stress" && !words.contains(&separator))?;
    let mut starts = (first..words.len()).filter(|at| !is_option(at));
    let start = starts.find(|&start| is_valid(&line(start, words.len())))?;
    let mut text = format!("write `--` before the solution:{}", shown(line(start, words.len())));
    let ends = (start..words.len()).filter(is_option);
    if let Some(moved) = ends.map(|end| line(start, end)).find(is_valid) {
        text += &format!("\nor, if the last options are meant for kticket:{}", shown(moved));
    }
    Some(text)
}
