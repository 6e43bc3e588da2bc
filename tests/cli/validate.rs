//! Tests the `validate` command.

use pretty_assertions::assert_eq;

use crate::support::{assert_contains, kticket};

/// Three files, of which only the second is a valid instance.
const MIXED_FILES: &str = "README.md tests/cases/sample-1.in Cargo.toml";

/// Returns the part of each line of `text` that comes before its first colon.
fn line_prefixes(text: &str) -> Vec<&str> {
    text.lines().map(|line| line.split(':').next().unwrap()).collect()
}

#[test]
fn a_valid_file_exits_0_in_silence() {
    assert_eq!(kticket("validate tests/cases/sample-1.in", "").answer(), "");
}

#[test]
fn an_invalid_file_exits_1_with_its_first_fault() {
    let run = kticket("validate", "3 3\n0 1 11\n");
    assert_eq!(run.code, Some(1));
    assert_eq!(run.stdout, "");
    assert_eq!(run.stderr, "standard input: line 2: free flights k is 11, expected 0 to 10\n");
}

#[test]
fn a_file_that_cannot_be_read_exits_2() {
    assert_contains(&kticket("validate missing.in", "").refusal(), "missing.in");
    assert_contains(&kticket("validate tests", "").refusal(), "tests: ");
}

#[test]
fn each_of_several_files_is_checked() {
    let run = kticket(&format!("validate {MIXED_FILES}"), "");
    assert_eq!(run.code, Some(1));
    assert_eq!(line_prefixes(&run.stderr), ["README.md", "Cargo.toml"]);
}

#[test]
fn each_unreadable_file_gets_an_error_after_the_others_are_checked() {
    let one_missing = kticket(&format!("validate missing.in {MIXED_FILES}"), "").refusal();
    assert_eq!(line_prefixes(&one_missing), ["README.md", "Cargo.toml", "error"]);
    let two_missing = kticket("validate missing.in README.md absent.in", "").refusal();
    assert_eq!(line_prefixes(&two_missing), ["README.md", "error", "error"]);
}
