//! Tests that `stress` blames the right thing for a failure: the input, the command, or chance.

use std::path::Path;

use super::{READ_INPUT, SOLVE, TENTH_FREE_FLIGHT, failure_report, stress};
use crate::support::{assert_contains, assert_ends_with, assert_lacks, file_with, kticket};

/// Returns a shell condition that is true on every second run of a script, starting with the
/// second. It keeps its state in `folder`.
fn every_second_run(folder: &Path) -> String {
    let flag = folder.join("flag").display().to_string();
    format!("{{ rm '{flag}' 2>/dev/null || ! touch '{flag}'; }}")
}

/// Returns the number of flights in the input that `report` shows.
fn flights_reported(report: &str) -> u32 {
    let size = report.lines().find_map(|line| line.strip_prefix("Input (n = ")).unwrap();
    let flights = size.split(", ").find_map(|part| part.strip_prefix("m = ")).unwrap();
    flights.parse().unwrap()
}

#[test]
fn a_command_that_never_runs_is_not_shrunk() {
    let message = "python3: can't open file '/a/mine.py': [Errno 2] No such file or directory";
    let like_python = format!("echo \"{message}\" >&2; exit 2");
    for script in [&like_python, "./no-such-program", "sh no-such.sh"] {
        let report = failure_report(stress(&[], script));
        assert_contains(&report, "does not seem to run");
        assert_contains(&report, "its standard error:\n");
        assert_lacks(&report, "Shrinking");
        assert_lacks(&report, "Hint");
    }
}

#[test]
fn a_crash_that_differs_on_empty_input_is_shrunk() {
    let crash = r#"[ -n "$m" ] && echo KeyError >&2 || echo EOFError >&2; exit 1"#;
    let report = failure_report(stress(&[], &format!("{READ_INPUT} {crash}")));
    assert_contains(&report, "Shrinking");
    assert_lacks(&report, "does not seem to run");
}

#[test]
fn a_cold_start_is_forgiven() {
    let folder = tempfile::tempdir().unwrap();
    let flag = folder.path().join("flag").display().to_string();
    let slow_at_first = format!(r#"[ -e '{flag}' ] || {{ touch '{flag}'; sleep 600; }}; "$0""#);
    let text = stress(&["--cases", "2", "--timeout", "2"], &slow_at_first).answer();
    assert_contains(&text, "cold start");
    assert_ends_with(&text, "no failure.\n");
}

#[test]
fn a_failure_by_chance_is_not_shrunk() {
    let folder = tempfile::tempdir().unwrap();
    let sometimes = every_second_run(folder.path());
    let script = format!(r#"if {sometimes}; then "$0"; else echo 1; fi"#);
    let report = failure_report(stress(&[], &script));
    assert_contains(&report, "FAILED: wrong answer, by chance");
    assert_lacks(&report, "Shrinking");
}

#[test]
fn shrinking_keeps_the_way_of_failing() {
    // The third of three cases has 10000 flights. The script crashes on 50 flights or more, and
    // prints no answer on 30 to 49.
    let script = r#"read n m; [ $m -lt 50 ] || exit 9; [ $m -ge 30 ] || (echo $n $m; cat) | "$0""#;
    let report = failure_report(stress(&["--cases", "3"], script));
    assert_contains(&report, "FAILED: crash (exit status: 9)");
    assert_contains(&report, "m = 50,");
}

/// Tests a script that crashes with `large_message` on 6 flights or more, and with `small_message`
/// on fewer. Asserts that shrinking stops at 6.
#[track_caller]
fn assert_crashes_are_told_apart(large_message: &str, small_message: &str) {
    let crash = format!(
        r#"[ $m -ge 6 ] && echo "{large_message} $m" >&2 || echo "{small_message} $m" >&2; exit 1"#
    );
    let script = format!("{READ_INPUT} {crash}");
    let report = failure_report(stress(&["--input", TENTH_FREE_FLIGHT], &script));
    assert_contains(&report, &format!("{large_message} 6\n"));
}

#[test]
fn shrinking_keeps_to_one_crash() {
    assert_crashes_are_told_apart("KeyError:", "IndexError:");
    assert_crashes_are_told_apart("panicked at a.rs:9:5:", "panicked at a.rs:30:5:");
}

#[test]
fn a_crash_that_is_shrunk_to_the_edge_of_a_stack_is_not_blamed_on_chance() {
    let input = file_with(kticket("generate --shape uniform --flights 60 --seed 1", "").answer());
    let folder = tempfile::tempdir().unwrap();
    let sometimes = every_second_run(folder.path());
    let always_from_20 = "[ $m -lt 20 ] || kill -SEGV $$";
    let sometimes_from_12 = format!("[ $m -ge 12 ] && {sometimes} && kill -SEGV $$");
    let script = format!("{READ_INPUT} {always_from_20}; {sometimes_from_12}; {SOLVE}");

    let report = failure_report(stress(&["--input", input.path().to_str().unwrap()], &script));
    assert_contains(&report, "Smaller inputs do not always fail");
    assert_lacks(&report, "chance");
    assert!((20..60).contains(&flights_reported(&report)), "{report}");
}

/// Returns the report on a script that exceeds its memory limit always if k is 10, and otherwise on
/// every other run. It is tried on the first sample, and then on `later_inputs`.
#[cfg(target_os = "linux")]
fn report_on_close_call(later_inputs: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let sometimes = every_second_run(folder.path());
    let use_60_mib = "dd if=/dev/zero of=/dev/null bs=60M count=1 2>/dev/null";
    let script =
        format!("{READ_INPUT} if [ $k = 10 ] || ! {sometimes}; then {use_60_mib}; fi; {SOLVE}");
    let mut options = vec!["--memory", "40", "--input", super::SAMPLE_1];
    options.extend(later_inputs);
    failure_report(stress(&options, &script))
}

#[cfg(target_os = "linux")]
#[test]
fn a_case_at_the_edge_of_a_limit_is_reported_as_close_to_it() {
    let report = report_on_close_call(&[]);
    assert_contains(&report, "the solution is close to the limit on it");
    assert_lacks(&report, "the input is not the cause");
}

#[cfg(target_os = "linux")]
#[test]
fn a_case_at_the_edge_of_a_limit_gives_way_to_one_that_is_past_it() {
    let report = report_on_close_call(&[TENTH_FREE_FLIGHT]);
    assert_contains(&report, "sample-1.in (n = 4, m = 5, k = 2) is close to a limit");
    assert_contains(&report, "k = 10):\n");
    assert_lacks(&report, "chance");
}

#[test]
fn a_hang_on_a_small_input_is_shrunk() {
    let script = format!("{READ_INPUT} [ $k != 7 ] || sleep 600; {SOLVE}");
    let report = failure_report(stress(&["--cases", "100", "--timeout", "0.5"], &script));
    assert_contains(&report, "FAILED: time-out (over 0.5 s)\nThe input is small, so it hangs");
    assert_contains(&report, ", k = 7):\n");
    assert!(flights_reported(&report) <= 8, "{report}");
}
