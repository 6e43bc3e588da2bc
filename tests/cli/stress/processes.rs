//! Tests that `stress` watches and stops all of a solution's processes, and no others.

use std::path::Path;
use std::process::Command;
use std::time::Duration;
use std::{fs, thread};

use pretty_assertions::assert_eq;
use rustix::process::{Pid, Signal, kill_process, test_kill_process};

use super::{failure_report, stress};
use crate::support::{Run, assert_contains, command};

/// Returns the process ids that a script has written to `log`, one to a line.
fn logged_pids(log: &Path) -> Vec<Pid> {
    let text = fs::read_to_string(log).unwrap_or_default();
    text.lines().map(|line| Pid::from_raw(line.parse().unwrap()).unwrap()).collect()
}

#[track_caller]
fn assert_logged_processes_are_gone(log: &Path) {
    let pids = logged_pids(log);
    assert!(!pids.is_empty());
    for pid in pids {
        assert!(test_kill_process(pid).is_err(), "{pid:?} is still running");
    }
}

#[test]
fn a_program_that_hangs_is_stopped_with_its_children() {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("pids");
    let log_pid = format!("echo $! >> '{}'", log.display());
    // Where `setsid` exists, the second child leaves the process group.
    let has_setsid = Command::new("setsid").arg("true").status().is_ok();
    let detach = if has_setsid { "setsid" } else { "" };
    let script = format!("sleep 600 & {log_pid}; {detach} sleep 600 & {log_pid}; yes >&2");

    let report = failure_report(stress(&["--timeout", "0.1"], &script));
    assert_contains(&report, "FAILED: time-out (over 0.1 s)");
    assert_logged_processes_are_gone(&log);
}

#[test]
fn ctrl_c_leaves_nothing_running() {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("pids");
    let script = format!("trap '' INT TERM; sleep 600 & echo $! > '{}'; wait", log.display());
    let child =
        command(&["stress", "--timeout", "600", "--", "sh", "-c", &script]).spawn().unwrap();
    while logged_pids(&log).is_empty() {
        thread::sleep(Duration::from_millis(10));
    }

    // Where the tests run in the background, Ctrl-C is rightly ignored, so another signal follows.
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    assert_eq!(Run::from(child.wait_with_output().unwrap()).code, None);
    assert_logged_processes_are_gone(&log);
}

/// Tests of what `stress` can do only on Linux.
#[cfg(target_os = "linux")]
mod linux {
    use std::process::Command;

    use crate::stress::{failure_report, stress};
    use crate::support::{KTICKET, Run, assert_contains, assert_ends_with};

    /// Runs `script` in bash, where `$0` is kticket and `$1` is an empty folder.
    fn run_in_bash(script: &str) -> Run {
        let folder = tempfile::tempdir().unwrap();
        let mut bash = Command::new("bash");
        bash.args(["-c", script, KTICKET]).arg(folder.path());
        bash.output().unwrap().into()
    }

    #[test]
    fn an_orphan_is_stopped_but_an_inherited_child_is_not() {
        // The orphan keeps turning into another program, and meanwhile shows no environment.
        let orphan = format!(r#"setsid {}sh -c "sleep 30; echo survived >&3""#, "env ".repeat(20));
        let arguments =
            format!(r#"stress --save "$1/in" -- sh -c '{orphan} & sleep 0.005; echo 1'"#);
        // kticket inherits `cat` from bash, and the report arrives only if `cat` is left alone.
        let run = run_in_bash(&format!(r#"exec "$0" {arguments} 3>&1 > >(cat)"#));
        assert!(run.stdout.contains("The input is saved"), "{run:?}");
        assert!(run.stdout.lines().all(|line| line != "survived"), "{run:?}");
    }

    #[test]
    fn signals_that_were_ignored_do_no_harm() {
        let solution = r#"sh -c 'kill -HUP $PPID; exec "$0"' "$0""#;
        let script = format!(r#"trap '' HUP CHLD; exec "$0" stress --cases 2 -- {solution}"#);
        assert_ends_with(&run_in_bash(&script).answer(), "no failure.\n");
    }

    #[track_caller]
    fn assert_exceeds_80_mib(script: &str) {
        let report = failure_report(stress(&["--memory", "80", "--timeout", "600"], script));
        assert_contains(&report, "FAILED: too much memory (over 80 MiB)\n");
    }

    #[test]
    fn the_memory_of_an_orphan_that_ends_by_itself_counts() {
        let orphan = "dd if=/dev/zero of=/dev/null bs=100M count=1 2>/dev/null";
        // The orphan holds the pipe open, so `cat` waits for it to end.
        assert_exceeds_80_mib(&format!(r#"(exec 3>&1; {orphan} &) | cat; "$0""#));
    }

    #[test]
    fn the_memory_of_an_orphan_that_has_to_be_stopped_counts() {
        let orphan = "dd if=/dev/zero of=/dev/null bs=100M 2>/dev/null";
        assert_exceeds_80_mib(&format!("({orphan} &); sleep 600"));
    }
}
