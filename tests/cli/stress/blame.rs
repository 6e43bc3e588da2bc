//! That `stress` blames the right thing.

use std::fs;
use std::path::Path;

use crate::kticket;
use crate::stress::{report, stress};

/// The start of a script that has the input in `$all`, its flights in `$m` and its k in `$k`.
const READ: &str = r#"all=$(cat); set -- $all; m=$2; k=$5;"#;
const SOLVE: &str = r#"echo "$all" | "$0""#;

#[test]
fn a_command_that_never_runs_is_not_shrunk() {
    let missing = "python3: can't open file '/a/mine.py': [Errno 2] No such file or directory";
    let scripts =
        [&format!("echo \"{missing}\" >&2; exit 2"), "./no-such-program", "sh no-such.sh"];
    for script in scripts {
        let text = report(stress(&[], script));
        assert!(text.contains("does not seem to run") && text.contains("its standard error:\n"));
        assert!(!text.contains("Shrinking") && !text.contains("Hint"), "{text}");
    }
    let opens = "echo \"FileNotFoundError: No such file: 'input.txt'\" >&2; exit 1";
    assert!(report(stress(&[], opens)).contains("Hint: it must read standard input"));

    let always = format!(r#"{READ} [ -n "$m" ] && echo KeyError >&2 || echo EOFError >&2; exit 1"#);
    let text = report(stress(&[], &always));
    assert!(text.contains("Shrinking") && !text.contains("does not seem to run"), "{text}");
}

#[test]
fn a_missing_separator_is_put_in() {
    for (given, meant) in [
        ("python3 mine.py", &["-- python3 mine.py"][..]),
        ("--cases 5 python3 -u 'my file.py'", &["--cases 5 -- python3 -u 'my file.py'"]),
        ("./a.out --seed 1", &["-- ./a.out --seed 1", "--seed 1 -- ./a.out"]),
        ("--input README.md python3 a.py", &["--input README.md -- python3 a.py"]),
        ("--case 5 python3 mine.py", &[]),
    ] {
        let message = kticket(&format!("stress {given}"), "").refusal();
        let offered = message.lines().filter_map(|line| line.strip_prefix("  kticket stress "));
        assert_eq!(offered.collect::<Vec<_>>(), meant, "{message}");
    }
}

#[test]
fn the_first_report_of_a_sanitizer_is_shown_and_its_input_saved() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("reported.in");
    let options = ["--input", "tests/cases/sample-1.in", "tests/cases/tenth-free-flight.in"];
    let options =
        [&options[..], &["tests/cases/sample-2.in", "--save", saved.to_str().unwrap()]].concat();
    for line in ["a.cpp:7:13: runtime error: signed overflow", "==9==ERROR: LeakSanitizer: leaks"] {
        let noisily = format!("seq 30000; echo '{line} at k' $k; seq 30000");
        let script = format!("{READ} [ $m = 5 -a $k = 2 ] || ({noisily}) >&2; {SOLVE}");
        let text = stress(&options, &script).answer();
        assert!(text.contains(&format!("a sanitizer reports:\n{line} at k 10\n")), "{text}");
        assert!(text.ends_with("Passed: 3 cases, no failure.\n"), "{text}");
        assert_eq!(fs::read(&saved).unwrap(), fs::read(options[2]).unwrap());
    }
    let chatty = r#"echo 'debug: runtime error: none. Sanitizer: off' >&2; "$0""#;
    assert!(!stress(&options, chatty).answer().contains("a sanitizer reports"));
}

#[test]
fn shrinking_keeps_to_one_crash() {
    for [large, small] in [
        ["KeyError: $m", "IndexError: $m"],
        ["panicked at a.rs:9:5: $m", "panicked at a.rs:30:5: $m"],
    ] {
        let crash = format!(r#"[ $m -ge 6 ] && echo "{large}" >&2 || echo "{small}" >&2; exit 1"#);
        let input = ["--input", "tests/cases/tenth-free-flight.in"];
        let text = report(stress(&input, &format!("{READ} {crash}")));
        assert!(text.contains(&large.replace("$m", "6\n")), "{text}");
    }
}

/// Returns shell code that succeeds on every second run of the script.
fn by_turns(folder: &Path) -> String {
    let flag = folder.join("flag").display().to_string();
    format!("{{ rm '{flag}' 2>/dev/null || ! touch '{flag}'; }}")
}

/// Returns the number of flights in the input that a report shows.
fn flights_reported(text: &str) -> u32 {
    let size = text.lines().find_map(|line| line.strip_prefix("Input (n = ")).unwrap();
    size.split(", ").find_map(|part| part.strip_prefix("m = ")).unwrap().parse().unwrap()
}

#[test]
fn a_crash_that_is_shrunk_to_the_edge_of_a_stack_is_not_blamed_on_chance() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("long.in");
    let generated = kticket("generate --shape uniform --flights 60 --seed 1", "").answer();
    fs::write(&input, generated).unwrap();
    let sometimes = by_turns(folder.path());
    let script = format!(
        "{READ} [ $m -lt 20 ] || kill -SEGV $$; [ $m -ge 12 ] && {sometimes} && kill -SEGV $$; {SOLVE}"
    );
    let text = report(stress(&["--input", input.to_str().unwrap()], &script));
    assert!(text.contains("Smaller inputs do not always fail"), "{text}");
    assert!(!text.contains("chance") && (20..60).contains(&flights_reported(&text)), "{text}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_case_at_the_edge_of_a_limit_gives_way_to_one_that_is_past_it() {
    let folder = tempfile::tempdir().unwrap();
    let sometimes = by_turns(folder.path());
    let fill = "dd if=/dev/zero of=/dev/null bs=60M count=1 2>/dev/null";
    let script = format!("{READ} if [ $k = 10 ] || ! {sometimes}; then {fill}; fi; {SOLVE}");
    let options = ["--memory", "40", "--input", "tests/cases/sample-1.in"];

    let text = report(stress(&options, &script));
    assert!(text.contains("the solution is close to the limit on it"), "{text}");
    assert!(!text.contains("the input is not the cause"), "{text}");

    fs::remove_file(folder.path().join("flag")).ok();
    let options = [&options[..], &["tests/cases/tenth-free-flight.in"]].concat();
    let text = report(stress(&options, &script));
    assert!(text.contains("sample-1.in (n = 4, m = 5, k = 2) is close to a limit"), "{text}");
    assert!(text.contains("k = 10):\n") && !text.contains("chance"), "{text}");
}

#[test]
fn a_hang_on_a_small_input_is_shrunk() {
    let script = format!("{READ} [ $k != 7 ] || sleep 600; {SOLVE}");
    let text = report(stress(&["--cases", "100", "--timeout", "0.5"], &script));
    assert!(
        text.contains("FAILED: time-out (over 0.5 s)\nThe input is small, so it hangs"),
        "{text}"
    );
    assert!(text.contains(", k = 7):\n") && flights_reported(&text) <= 8, "{text}");
}

#[cfg(target_os = "linux")]
#[test]
fn the_memory_of_an_orphan_counts() {
    let fill = |count: &str| format!("dd if=/dev/zero of=/dev/null bs=100M {count} 2>/dev/null");
    // The first ends by itself, and `cat` waits for that. The second has to be stopped.
    let brief = format!(r#"(exec 3>&1; {} &) | cat; "$0""#, fill("count=1"));
    for script in [brief, format!("({} &); sleep 600", fill(""))] {
        let text = report(stress(&["--memory", "80", "--timeout", "600"], &script));
        assert!(text.contains("FAILED: too much memory (over 80 MiB)\n"), "{text}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn shrinking_shows_its_progress_even_while_nothing_gives() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("failing.in");
    let options = ["stress", "--cases", "1", "--save", saved.to_str().unwrap(), "--"];
    let script = format!("{READ} [ $m -lt 10000 ] || exit 1; {SOLVE}");
    let command = ["sh", "-c", &script, crate::stress::KTICKET];
    crate::terminal::shows(&[&options[..], &command].concat(), " of 30 s, down to n = ");
}
