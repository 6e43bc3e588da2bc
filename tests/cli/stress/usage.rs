//! Tests how `stress` is called, and what it says when it is called wrongly.

use pretty_assertions::assert_eq;

use super::{SAMPLE_1, TENTH_FREE_FLIGHT, failure_report};
use crate::support::{
    KTICKET, assert_contains, assert_ends_with, assert_lacks, assert_starts_with, kticket,
};

#[test]
fn without_a_command_it_checks_the_fast_solver() {
    assert_eq!(
        kticket("stress --cases 1 --seed 7", "").answer(),
        "Testing the fast solver against the reference on 1 case with seed 7.\n\
         Passed: 1 case, no failure.\n"
    );
}

#[test]
fn saved_inputs_can_be_tried_instead() {
    let inputs = format!("--input {SAMPLE_1} {TENTH_FREE_FLIGHT}");
    let passed = kticket(&format!("stress {inputs} -- '{KTICKET}'"), "").answer();
    assert_ends_with(&passed, "Passed: 2 cases, no failure.\n");
    assert_lacks(&passed, "hard round");

    let report = failure_report(kticket(&format!("stress {inputs} -- echo 2 4"), ""));
    assert_contains(&report, &format!("Input {TENTH_FREE_FLIGHT} ("));
    assert_contains(&report, &inputs);
}

#[test]
fn a_command_that_cannot_start_exits_2_with_advice() {
    let missing = kticket("stress -- ./no-such-program", "");
    assert_eq!(missing.code, Some(2));
    assert_starts_with(&missing.stderr, "error: cannot start ./no-such-program: ");

    let quoted = kticket("stress -- 'python3 a.py'", "");
    assert_contains(&quoted.stderr, "no shell is used");
    let source_file = kticket("stress -- src/lib.rs", "");
    assert_contains(&source_file.stderr, "it is a source file, so compile it");
}

#[test]
fn a_mistyped_path_is_refused_before_the_run() {
    assert_contains(&kticket("stress --input missing.in -- true", "").refusal(), "missing.in");
    assert_contains(&kticket("stress --save nowhere/a.in -- true", "").refusal(), "no such folder");
}

#[test]
fn numbers_that_are_not_positive_are_refused() {
    for option in ["--timeout 0", "--timeout -1", "--timeout nan", "--cases 0"] {
        assert_contains(&kticket(&format!("stress {option} -- true"), "").refusal(), "invalid");
    }
}

/// Asserts that `stress` refuses `arguments`, and suggests exactly the `expected` ones instead.
#[track_caller]
fn assert_suggests(arguments: &str, expected: &[&str]) {
    let refusal = kticket(&format!("stress {arguments}"), "").refusal();
    let suggested: Vec<&str> =
        refusal.lines().filter_map(|line| line.strip_prefix("  kticket stress ")).collect();
    assert_eq!(suggested, expected, "{refusal}");
}

#[test]
fn a_missing_separator_is_put_in() {
    assert_suggests("python3 mine.py", &["-- python3 mine.py"]);
    assert_suggests("--cases 5 python3 -u 'my file.py'", &["--cases 5 -- python3 -u 'my file.py'"]);
    assert_suggests("./a.out --seed 1", &["-- ./a.out --seed 1", "--seed 1 -- ./a.out"]);
    assert_suggests("--input README.md python3 a.py", &["--input README.md -- python3 a.py"]);
    assert_suggests("--case 5 python3 mine.py", &[]);
}
