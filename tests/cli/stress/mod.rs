use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use pretty_assertions::assert_eq;
use rustix::process::{Pid, Signal, kill_process, test_kill_process};

use crate::{Ran, command, kticket, run};

pub const KTICKET: &str = env!("CARGO_BIN_EXE_kticket");

/// Stresses a shell script, in which `$0` is a right solution.
pub fn stress(options: &[&str], script: &str) -> Ran {
    let seed: &[&str] = if options.contains(&"--input") { &[] } else { &["--seed", "1"] };
    run(&[&["stress"], seed, options, &["--", "sh", "-c", script, KTICKET]].concat(), "")
}

#[track_caller]
pub fn report(ran: Ran) -> String {
    assert_eq!((ran.code, &*ran.err), (Some(1), ""), "{}", ran.out);
    let saved = ran
        .out
        .lines()
        .last()
        .and_then(|line| line.strip_prefix("The input is saved in ")?.strip_suffix('.'));
    let saved = Path::new(saved.expect("a saved input"));
    assert_eq!(run(&["validate", saved.to_str().unwrap()], "").answer(), "");
    if saved.file_name().unwrap().to_str().unwrap().starts_with("kticket-") {
        fs::remove_file(saved).unwrap();
    }
    ran.out
}

/// The process ids that a script wrote to `path`.
fn pids(path: &Path) -> Vec<Pid> {
    let text = fs::read_to_string(path).unwrap_or_default();
    text.lines().map(|line| Pid::from_raw(line.parse().unwrap()).unwrap()).collect()
}

#[test]
fn without_a_command_it_checks_the_fast_solver() {
    assert_eq!(
        kticket("stress --cases 1 --seed 7", "").answer(),
        "Testing the fast solver against the reference on 1 case with seed 7.\n\
         Passed: 1 case, no failure.\n"
    );
}

#[test]
fn noise_around_a_right_answer_is_no_failure() {
    let script = r#"head -c 300000 /dev/zero >&2; printf '\n %s \r\n\r\n' "$("$0")""#;
    assert!(
        stress(&["--cases", "20"], script).answer().ends_with("Passed: 20 cases, no failure.\n")
    );
}

#[test]
fn a_wrong_answer_is_shrunk_shown_saved_and_repeatable() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("failing.in");
    let text = report(stress(&["--save", saved.to_str().unwrap()], r#""$0" | sed 's/ 0$/ 1/'"#));

    let input = fs::read_to_string(&saved).unwrap();
    assert_eq!(kticket("validate", &input).answer(), "");
    assert!(input.lines().count() <= 6, "{input}");
    let explained = kticket("--explain", &input).answer();
    let (answer, trips) = explained.split_once('\n').unwrap();
    let wrong = answer.replace(" 0", " 1");
    let body = format!("{input}\nExpected output:\n{answer}\n\nActual output:\n{wrong}\n");
    for part in ["FAILED: wrong answer\n", &body, trips] {
        assert!(text.contains(part), "{part} is not in {text}");
    }

    let repeat = text.lines().find_map(|line| line.strip_prefix("kticket ")).unwrap();
    let again = report(kticket(repeat, ""));
    assert!(text.starts_with(again.split("The input is saved").next().unwrap()));
}

#[test]
fn a_crash_is_told_apart_even_with_the_right_answer() {
    let text = report(stress(&[], r#""$0"; printf 'oops\033[2J' >&2; exit 3"#));
    assert!(text.contains("FAILED: crash (exit status: 3)\n"), "{text}");
    assert!(text.contains("standard error:\noops\\u{1b}[2J\n"), "{text}");
    assert!(report(stress(&[], "kill -SEGV $$")).contains("SIGSEGV"));
}

#[test]
fn shrinking_keeps_the_way_of_failing() {
    // The third of three cases has 10000 flights. From 30 to 49, this fails too, but by other means.
    let script = r#"read n m; [ $m -lt 50 ] || exit 9; [ $m -ge 30 ] || (echo $n $m; cat) | "$0""#;
    let text = report(stress(&["--cases", "3"], script));
    assert!(text.contains("FAILED: crash (exit status: 9)") && text.contains("m = 50,"), "{text}");
}

#[test]
fn endless_output_is_cut_off() {
    let text = report(stress(&[], "yes"));
    assert!(text.contains("FAILED: too much output (over 1 MiB)") && text.len() < 2000, "{text}");
}

#[test]
fn a_program_that_hangs_is_stopped_with_its_children() {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("pids");
    let detach = if Command::new("setsid").arg("true").status().is_ok() { "setsid" } else { "" };
    let note = format!("echo $! >> '{}'", log.display());
    let script = format!("sleep 600 & {note}; {detach} sleep 600 & {note}; yes >&2");
    let text = report(stress(&["--timeout", "0.1"], &script));
    assert!(text.contains("FAILED: time-out (over 0.1 s)"), "{text}");
    assert!(!pids(&log).is_empty());
    assert!(pids(&log).into_iter().all(|pid| test_kill_process(pid).is_err()));
}

#[test]
fn ctrl_c_leaves_nothing_running() {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("pids");
    let script = format!("trap '' INT TERM; sleep 600 & echo $! > '{}'; wait", log.display());
    let child =
        command(&["stress", "--timeout", "600", "--", "sh", "-c", &script]).spawn().unwrap();
    while pids(&log).is_empty() {
        std::thread::sleep(Duration::from_millis(10));
    }
    // Where the tests run in the background, Ctrl-C is rightly ignored.
    [Signal::INT, Signal::TERM]
        .into_iter()
        .for_each(|signal| kill_process(Pid::from_child(&child), signal).unwrap());
    assert_eq!(Ran::from(child.wait_with_output().unwrap()).code, None);
    assert!(test_kill_process(pids(&log)[0]).is_err());
}

#[test]
fn what_cannot_start_or_be_saved_exits_2() {
    let ran = kticket("stress -- ./no-such-program", "");
    assert_eq!(ran.code, Some(2));
    assert!(ran.err.starts_with("error: cannot start ./no-such-program: "), "{}", ran.err);
    assert!(kticket("stress -- 'python3 a.py'", "").err.contains("no shell is used"));
    assert!(kticket("stress -- src/lib.rs", "").err.contains("it is a source file, so compile it"));
    assert!(kticket("stress --input missing.in -- true", "").refusal().contains("missing.in"));
    assert!(kticket("stress --save nowhere/a.in -- true", "").refusal().contains("no such folder"));
    for options in ["--timeout 0", "--timeout -1", "--timeout nan", "--cases 0"] {
        assert!(kticket(&format!("stress {options} -- true"), "").refusal().contains("invalid"));
    }
}

/// Runs `script` in bash, where `$0` is kticket and `$1` an empty folder.
fn in_bash(script: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    Command::new("bash").args(["-c", script, KTICKET]).arg(folder.path()).output().unwrap().into()
}

#[test]
fn even_a_short_run_ends_with_the_hard_round_and_a_time_out_keeps_its_input() {
    let text = report(stress(
        &["--cases", "1", "--timeout", "1"],
        r#"read n m; [ $m -lt 10000 ] || sleep 600; (echo $n $m; cat) | "$0""#,
    ));
    assert!(text.contains("Hard case 1 (") && text.contains("m = 10000, k = 10):\n"), "{text}");
    assert!(text.contains("shape is parallel-hub") && text.contains("stale entries"), "{text}");
}

#[test]
fn memory_is_a_failure_of_its_own_and_a_pass_reports_it() {
    let hungry = r#"dd if=/dev/zero of=/dev/null bs=100M count=1 2>/dev/null; "$0""#;
    let text = report(stress(&["--memory", "80"], hungry));
    assert!(text.contains("FAILED: too much memory (over 80 MiB)"), "{text}");
    let text = stress(&["--memory", "120", "--cases", "1"], hungry).answer();
    assert!(text.contains("\nSlowest: ") && text.contains("\nPeak memory: 10"), "{text}");
}

#[test]
fn a_cold_start_is_forgiven_and_chance_is_not_shrunk() {
    let folder = tempfile::tempdir().unwrap();
    let flag = folder.path().join("flag").display().to_string();
    let cold = format!(r#"[ -e '{flag}' ] || {{ touch '{flag}'; sleep 600; }}; "$0""#);
    let text = stress(&["--cases", "2", "--timeout", "2"], &cold).answer();
    assert!(text.contains("cold start") && text.ends_with("no failure.\n"), "{text}");

    let by_turns =
        format!(r#"if rm '{flag}' 2>/dev/null; then echo 1; else touch '{flag}'; "$0"; fi"#);
    let text = report(stress(&[], &by_turns));
    assert!(
        text.contains("FAILED: wrong answer, by chance") && !text.contains("Shrinking"),
        "{text}"
    );
}

#[test]
fn both_ends_of_long_output_are_shown_with_hints() {
    let text = report(stress(
        &[],
        r#"seq 1000; printf 'java.lang.StackOverflowError\n\tat main\n' >&2; seq 99999 >&2; exit 1"#,
    ));
    for part in [
        "output:\n1\n2\n",
        "...\n",
        "\n1000\n",
        "Error\n\tat main\n",
        "\n99999\n",
        "Hint: that is a stack overflow",
    ] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    assert!(report(stress(&[], "true")).contains("Hint: it printed nothing"));
}

#[test]
fn saved_inputs_can_be_tried_instead() {
    let files = "--input tests/cases/sample-1.in tests/cases/tenth-free-flight.in";
    let text = kticket(&format!("stress {files} -- '{KTICKET}'"), "").answer();
    assert!(
        text.ends_with("Passed: 2 cases, no failure.\n") && !text.contains("hard round"),
        "{text}"
    );
    let text = report(kticket(&format!("stress {files} -- echo 2 4"), ""));
    assert!(
        text.contains("Input tests/cases/tenth-free-flight.in (") && text.contains(files),
        "{text}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn only_our_own_children_are_stopped() {
    // The orphan keeps turning into another program, and meanwhile shows no environment.
    let orphan = format!(r#"setsid {}sh -c "sleep 30; echo survived >&3""#, "env ".repeat(20));
    let stress = format!(r#"stress --save "$1/in" -- sh -c '{orphan} & sleep 0.005; echo 1'"#);
    let ran = in_bash(&format!(r#"exec "$0" {stress} 3>&1 > >(cat)"#));
    assert!(ran.out.contains("The input is saved"), "{ran:?}");
    assert!(ran.out.lines().all(|line| line != "survived"), "{ran:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn signals_that_were_ignored_do_no_harm() {
    let ran = in_bash(
        r#"trap '' HUP CHLD; exec "$0" stress --cases 2 -- sh -c 'kill -HUP $PPID; exec "$0"' "$0""#,
    );
    assert!(ran.answer().ends_with("no failure.\n"));
}
