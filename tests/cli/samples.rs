//! Tests `plan` on the made-up tables in tests/tables, whose right results are in the `cases.tsv`
//! of each folder.

use std::fs;
use std::path::{Path, PathBuf};

use regex::bytes::RegexBuilder;
use serde_json::Value;

use crate::support::{REPOSITORY, Run, parse_json, plan_in, split_words};

/// The folders within tests/tables that have a `cases.tsv`.
const FOLDERS: [&str; 8] =
    ["", "columns", "times", "groups", "assumptions", "workbooks", "names", "files"];

/// The option with which these tests ask for a dated plan.
const ARRIVE: &str = "--arrive 2031-05-06";

/// One row of a `cases.tsv`.
struct Case {
    folder: PathBuf,
    /// The arguments after `plan`.
    arguments: Vec<String>,
    /// The best place and its total, or "none", or "refused".
    answer: String,
    /// A pattern that standard error must match, or "quiet" if there must be no warning.
    message: String,
}

impl Case {
    fn parse(folder: &Path, row: &str) -> Self {
        let mut cells = row.split('\t');
        let files = cells.next().unwrap();
        let options = cells.next().unwrap();
        let answer = cells.next().unwrap();
        let message = cells.next().unwrap_or("");
        Case {
            folder: folder.to_path_buf(),
            arguments: split_words(&format!("{files} {options}")),
            answer: answer.into(),
            message: message.into(),
        }
    }

    fn accepts_messages(&self, stderr: &str) -> bool {
        if self.message == "quiet" {
            return !stderr.contains("warning");
        }
        let pattern =
            RegexBuilder::new(&self.message).unicode(false).case_insensitive(true).build().unwrap();
        pattern.is_match(stderr.as_bytes())
    }
}

fn read_cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for name in FOLDERS {
        let folder = Path::new(REPOSITORY).join("tests/tables").join(name);
        let text = fs::read_to_string(folder.join("cases.tsv")).unwrap();
        for row in text.lines().skip(1) {
            cases.push(Case::parse(&folder, row));
        }
    }
    cases
}

/// Returns `arguments`, followed by the words of `options`.
fn with_options(arguments: &[String], options: &str) -> Vec<String> {
    [arguments, &split_words(options)].concat()
}

/// Returns `arguments` without `option` and the `value_count` words that follow it.
fn without_option(arguments: &[String], option: &str, value_count: usize) -> Vec<String> {
    let mut remaining = arguments.to_vec();
    if let Some(index) = arguments.iter().position(|argument| argument == option) {
        remaining.drain(index..=index + value_count);
    }
    remaining
}

/// Returns the answer of a run with `--json`, in the form that `cases.tsv` has.
fn answer_of(run: &Run) -> String {
    if run.code == Some(2) {
        return "refused".into();
    }
    assert_eq!(run.code, Some(0), "{run:?}");
    match &parse_json(&run.stdout)["meetings"][0] {
        Value::Null => "none".into(),
        best => format!("{} {}", best["place"].as_str().unwrap(), best["total"].as_f64().unwrap()),
    }
}

#[test]
fn each_has_its_answer_by_both_solvers_and_its_message() {
    for case in read_cases() {
        for solver in ["fast", "reference"] {
            let options = format!("--json --verify --solver {solver}");
            let run = plan_in(&case.folder, &with_options(&case.arguments, &options));
            assert_eq!(answer_of(&run), case.answer, "{:?}: {}", case.arguments, run.stderr);
            assert!(case.accepts_messages(&run.stderr), "{:?}: {}", case.arguments, run.stderr);
        }
    }
}

/// Returns the part of `line` that follows `phrase`, up to the next colon.
fn clause_after<'a>(line: &'a str, phrase: &str) -> Option<&'a str> {
    let (_, rest) = line.split_once(phrase)?;
    rest.split(':').next()
}

/// Returns the arguments of each command that `line` spells out, in whole or as options to add.
/// The line was printed by a run with `arguments`.
fn explicit_suggestions(arguments: &[String], line: &str) -> Vec<Vec<String>> {
    let mut suggestions = Vec::new();
    if let Some(whole_command) = line.strip_prefix("  kticket plan ") {
        suggestions.push(split_words(whole_command));
    }
    if line.contains(": then")
        && let Some(options) = clause_after(line, "add --")
    {
        suggestions.push(with_options(arguments, &format!("--{options}")));
    }
    if let Some(column) = clause_after(line, "with --ignore ") {
        suggestions.push(with_options(arguments, &format!("--ignore {column}")));
    }
    if let Some(clause) = clause_after(line, "to accept them all: ") {
        // A wide gap separates these options from the next piece of advice.
        let options = clause.split("    ").next().unwrap();
        suggestions.push(with_options(arguments, options));
    }
    suggestions
}

/// Returns the arguments of each command that `line` suggests by a fixed phrase.
/// The line was printed by a run with `arguments`.
fn implied_suggestions(arguments: &[String], line: &str) -> Vec<Vec<String>> {
    let mut suggestions = Vec::new();
    let mut if_line_has = |phrase: &str, suggestion: Vec<String>| {
        if line.contains(phrase) {
            suggestions.push(suggestion);
        }
    };
    let one_way = without_option(arguments, "--both-ways", 0);
    if_line_has("; --arrive DATE obeys", with_options(&one_way, ARRIVE));
    if_line_has("leave out --arrive", without_option(arguments, "--arrive", 1));
    if_line_has("; --round-trips takes", with_options(arguments, "--round-trips"));
    if_line_has("; --zero-is-free keeps", with_options(arguments, "--zero-is-free"));
    if_line_has("; --travel-days 2 allows", with_options(arguments, "--travel-days 2"));
    if_line_has("raise --max-layover", without_option(arguments, "--max-layover", 1));
    if_line_has("raise --max-stops", without_option(arguments, "--max-stops", 1));
    if_line_has("--decimal-mark point", with_options(arguments, "--decimal-mark point"));
    suggestions
}

/// Runs `plan`, and then each command that it suggests, and so on. Returns the number of
/// suggestions that were followed.
///
/// `earlier_outputs` has the output of each run that led to this one, and none of those may come
/// back. A chain ends when nothing is suggested, or at a plan after two suggestions or more.
fn follow_suggestions(
    folder: &Path,
    arguments: &[String],
    earlier_outputs: &mut Vec<String>,
) -> usize {
    let run = plan_in(folder, arguments);
    let output = run.stderr + &run.stdout;
    assert!(matches!(run.code, Some(0 | 2)), "{arguments:?}: {output}");
    assert!(!earlier_outputs.contains(&output), "{arguments:?} leads back to: {output}");
    let has_plan = run.stdout.contains("\nMeet in ");
    if has_plan && earlier_outputs.len() >= 2 {
        return 0;
    }

    let mut suggestions = Vec::new();
    for line in output.lines() {
        suggestions.extend(explicit_suggestions(arguments, line));
        suggestions.extend(implied_suggestions(arguments, line));
    }
    let mut followed_count = suggestions.len();
    earlier_outputs.push(output);
    for suggestion in &suggestions {
        followed_count += follow_suggestions(folder, suggestion, earlier_outputs);
    }
    earlier_outputs.pop();
    followed_count
}

#[test]
fn every_suggested_command_gives_a_plan_or_another_message() {
    let mut followed_count = 0;
    for Case { folder, arguments, .. } in read_cases() {
        followed_count += follow_suggestions(&folder, &arguments, &mut Vec::new());

        let has_option = |option: &str| arguments.iter().any(|argument| argument == option);
        if !has_option("--arrive") && !has_option("--both-ways") {
            let dated = with_options(&arguments, ARRIVE);
            followed_count += follow_suggestions(&folder, &dated, &mut Vec::new());
        }
    }
    assert!(followed_count > 80, "only {followed_count}");
}
