//! Tests the `solve` command.

use std::io::Write;

use pretty_assertions::assert_eq;

use crate::support::{
    Run, assert_contains, assert_ends_with, assert_starts_with, command, kticket,
};

/// An instance whose flights go round three countries: 0 to 1, 1 to 2, and 2 to 0.
const TRIANGLE: &str = "3 3\n0 1 1\n0 1 5\n1 2 60\n2 0 7\n";
const NO_MEETING: &str = "3 1\n0 1 1\n0 2 5\n";

#[test]
fn the_answer_is_the_same_however_it_is_asked_for() {
    for line in [
        "",
        "-",
        "solve",
        "solve -",
        "--solver reference",
        "--solver dijkstra",
        "solve --solver fast",
    ] {
        assert_eq!(kticket(line, TRIANGLE).answer(), "2 24\n", "{line}");
    }
    for line in ["tests/cases/sample-1.in", "solve tests/cases/sample-1.in --solver reference"] {
        assert_eq!(kticket(line, "").answer(), "2 4\n", "{line}");
    }
}

#[test]
fn no_meeting_is_an_answer() {
    assert_eq!(kticket("", NO_MEETING).answer(), ">:(\n");
    assert_eq!(kticket("--explain", NO_MEETING).answer(), ">:(\n");
    assert_eq!(kticket("--json", NO_MEETING).answer(), "{\"meetings\":[]}\n");
}

#[test]
fn json_gives_every_flight() {
    let from_0 = r#"{"from":0,"to":1,"fare":5,"free":false}"#;
    let from_1 = r#"{"from":1,"to":2,"fare":60,"free":true}"#;
    let from_2 = r#"{"from":2,"to":0,"fare":7,"free":false}"#;
    let first =
        format!(r#"{{"home":0,"cost":12,"outbound":[{from_0},{from_1}],"return":[{from_2}]}}"#);
    let second =
        format!(r#"{{"home":1,"cost":12,"outbound":[{from_1}],"return":[{from_2},{from_0}]}}"#);
    let expected =
        format!(r#"{{"meetings":[{{"place":2,"total":24,"trips":[{first},{second}]}}]}}"#);
    assert_eq!(kticket("--json", TRIANGLE).answer(), expected + "\n");
}

#[test]
fn bad_input_is_refused_with_its_line() {
    assert_eq!(
        kticket("", &TRIANGLE.replace("60", "-60")).refusal(),
        "error: standard input: line 4: cost w of flight 2 is \"-60\", \
         expected a whole number from 0 to 1000000000\n"
    );
}

#[test]
fn a_file_that_cannot_be_read_is_refused_with_its_name() {
    assert_starts_with(&kticket("missing.in", "").refusal(), "error: cannot open missing.in: ");
    assert_contains(&kticket("tests", "").refusal(), "tests: ");
}

#[test]
fn an_unknown_solver_is_refused_with_the_known_ones() {
    assert_contains(&kticket("--solver quick", "").refusal(), "fast, reference, dijkstra");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = command(&["--explain"]).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(TRIANGLE.as_bytes()).unwrap();
    assert_eq!(Run::from(child.wait_with_output().unwrap()).answer(), "");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full_disk = std::fs::File::create("/dev/full").unwrap();
    let output = command(&["tests/cases/sample-1.in"]).stdout(full_disk).output().unwrap();
    assert_starts_with(&Run::from(output).refusal(), "error: cannot write to standard output: ");
}

/// Returns the line that `--verify` adds to standard error. Asserts that it changes nothing else.
#[track_caller]
fn proof_line(options: &str, instance: &str) -> String {
    let verified = kticket(&format!("{options} --verify"), instance);
    assert_eq!(verified.code, Some(0));
    assert_eq!(verified.stdout, kticket(options, instance).answer());
    assert_starts_with(&verified.stderr, "verified ");
    assert_eq!(verified.stderr.lines().count(), 1, "{}", verified.stderr);
    verified.stderr
}

#[test]
fn a_proof_adds_one_line_to_standard_error_and_changes_nothing_else() {
    assert_ends_with(&proof_line("", TRIANGLE), "that no place is better\n");
    assert_ends_with(&proof_line("--explain --threads 3", TRIANGLE), "; replayed 2 trips\n");
    assert_ends_with(&proof_line("--json --solver reference", TRIANGLE), "; replayed 2 trips\n");
    assert_ends_with(&proof_line("--json", NO_MEETING), ": there is no meeting\n");
}
