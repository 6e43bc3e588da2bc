//! Tests what `stress` reports for each way of passing or failing.

use std::fs;

use pretty_assertions::assert_eq;

use super::{READ_INPUT, SAMPLE_1, SOLVE, TENTH_FREE_FLIGHT, failure_report, stress};
use crate::support::{
    assert_contains, assert_ends_with, assert_lacks, assert_starts_with, kticket,
};

#[test]
fn noise_around_a_right_answer_is_no_failure() {
    let script = r#"head -c 300000 /dev/zero >&2; printf '\n %s \r\n\r\n' "$("$0")""#;
    let text = stress(&["--cases", "20"], script).answer();
    assert_ends_with(&text, "Passed: 20 cases, no failure.\n");
}

#[test]
fn a_wrong_answer_is_shrunk_shown_saved_and_repeatable() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("failing.in");
    let wrong_if_total_is_0 = r#""$0" | sed 's/ 0$/ 1/'"#;
    let report = failure_report(stress(&["--save", saved.to_str().unwrap()], wrong_if_total_is_0));

    let input = fs::read_to_string(&saved).unwrap();
    assert_eq!(kticket("validate", &input).answer(), "");
    assert!(input.lines().count() <= 6, "{input}");

    let explained = kticket("--explain", &input).answer();
    let (answer, trips) = explained.split_once('\n').unwrap();
    let wrong = answer.replace(" 0", " 1");
    let body = format!("{input}\nExpected output:\n{answer}\n\nActual output:\n{wrong}\n");
    assert_contains(&report, "FAILED: wrong answer\n");
    assert_contains(&report, &body);
    assert_contains(&report, trips);

    let repeat_command = report.lines().find_map(|line| line.strip_prefix("kticket ")).unwrap();
    let second_report = failure_report(kticket(repeat_command, ""));
    let (before_saved_path, _) = second_report.split_once("The input is saved").unwrap();
    assert_starts_with(&report, before_saved_path);
}

#[test]
fn a_crash_is_a_failure_even_after_the_right_answer() {
    let report = failure_report(stress(&[], r#""$0"; printf 'oops\033[2J' >&2; exit 3"#));
    assert_contains(&report, "FAILED: crash (exit status: 3)\n");
    assert_contains(&report, "standard error:\noops\\u{1b}[2J\n");
}

#[test]
fn a_crash_by_a_signal_names_the_signal() {
    assert_contains(&failure_report(stress(&[], "kill -SEGV $$")), "SIGSEGV");
}

#[test]
fn endless_output_is_cut_off() {
    let report = failure_report(stress(&[], "yes"));
    assert_contains(&report, "FAILED: too much output (over 1 MiB)");
    assert!(report.len() < 2000, "{report}");
}

#[test]
fn even_a_short_run_ends_with_the_hard_round_and_a_time_out_keeps_its_input() {
    let slow_if_large = r#"read n m; [ $m -lt 10000 ] || sleep 600; (echo $n $m; cat) | "$0""#;
    let report = failure_report(stress(&["--cases", "1", "--timeout", "1"], slow_if_large));
    assert_contains(&report, "Hard case 1 (");
    assert_contains(&report, "m = 10000, k = 10):\n");
    assert_contains(&report, "shape is parallel-hub");
    assert_contains(&report, "stale entries");
}

#[test]
fn memory_is_a_failure_of_its_own_and_a_pass_reports_it() {
    let uses_100_mib = r#"dd if=/dev/zero of=/dev/null bs=100M count=1 2>/dev/null; "$0""#;
    let report = failure_report(stress(&["--memory", "80"], uses_100_mib));
    assert_contains(&report, "FAILED: too much memory (over 80 MiB)");

    let passed = stress(&["--memory", "120", "--cases", "1"], uses_100_mib).answer();
    assert_contains(&passed, "\nSlowest: ");
    assert_contains(&passed, "\nPeak memory: 10");
}

#[test]
fn both_ends_of_long_output_are_shown_with_a_hint() {
    let print_stack_trace = r"printf 'java.lang.StackOverflowError\n\tat main\n' >&2";
    let script = format!("seq 1000; {print_stack_trace}; seq 99999 >&2; exit 1");
    let report = failure_report(stress(&[], &script));
    assert_contains(&report, "output:\n1\n2\n");
    assert_contains(&report, "...\n");
    assert_contains(&report, "\n1000\n");
    assert_contains(&report, "Error\n\tat main\n");
    assert_contains(&report, "\n99999\n");
    assert_contains(&report, "Hint: that is a stack overflow");
}

#[test]
fn a_solution_that_prints_nothing_gets_a_hint() {
    assert_contains(&failure_report(stress(&[], "true")), "Hint: it printed nothing");
}

#[test]
fn a_solution_that_opens_a_file_gets_a_hint() {
    let script = "echo \"FileNotFoundError: No such file: 'input.txt'\" >&2; exit 1";
    assert_contains(&failure_report(stress(&[], script)), "Hint: it must read standard input");
}

/// The options that try three saved inputs, of which only the first has m = 5 and k = 2.
const THREE_INPUTS: [&str; 4] = ["--input", SAMPLE_1, TENTH_FREE_FLIGHT, "tests/cases/sample-2.in"];

#[test]
fn the_first_report_of_a_sanitizer_is_shown_and_its_input_saved() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("reported.in");
    let mut options = THREE_INPUTS.to_vec();
    options.extend(["--save", saved.to_str().unwrap()]);

    for line in ["a.cpp:7:13: runtime error: signed overflow", "==9==ERROR: LeakSanitizer: leaks"] {
        let report_amid_noise = format!("seq 30000; echo '{line} at k' $k; seq 30000");
        let script =
            format!("{READ_INPUT} [ $m = 5 -a $k = 2 ] || ({report_amid_noise}) >&2; {SOLVE}");
        let text = stress(&options, &script).answer();
        assert_contains(&text, &format!("a sanitizer reports:\n{line} at k 10\n"));
        assert_ends_with(&text, "Passed: 3 cases, no failure.\n");
        assert_eq!(fs::read(&saved).unwrap(), fs::read(TENTH_FREE_FLIGHT).unwrap());
    }
}

#[test]
fn debugging_output_is_not_taken_for_a_sanitizer() {
    let script = r#"echo 'debug: runtime error: none. Sanitizer: off' >&2; "$0""#;
    assert_lacks(&stress(&THREE_INPUTS, script).answer(), "a sanitizer reports");
}
