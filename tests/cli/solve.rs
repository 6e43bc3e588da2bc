use std::io::Write;

use pretty_assertions::assert_eq;

use crate::{Ran, command, kticket};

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
    let leg = |u, v, w, free| format!(r#"{{"from":{u},"to":{v},"fare":{w},"free":{free}}}"#);
    let (a, b, c) = (leg(0, 1, 5, false), leg(1, 2, 60, true), leg(2, 0, 7, false));
    let first = format!(r#"{{"home":0,"cost":12,"outbound":[{a},{b}],"return":[{c}]}}"#);
    let second = format!(r#"{{"home":1,"cost":12,"outbound":[{b}],"return":[{c},{a}]}}"#);
    let expected =
        format!(r#"{{"meetings":[{{"place":2,"total":24,"trips":[{first},{second}]}}]}}"#);
    assert_eq!(kticket("--json", TRIANGLE).answer(), expected + "\n");
}

#[test]
fn bad_input_is_refused_with_its_place() {
    assert_eq!(
        kticket("", &TRIANGLE.replace("60", "-60")).refusal(),
        "error: standard input: line 4: cost w of flight 2 is \"-60\", \
         expected a whole number from 0 to 1000000000\n"
    );
    assert!(kticket("missing.in", "").refusal().starts_with("error: cannot open missing.in: "));
    assert!(kticket("tests", "").refusal().contains("tests: "));
    assert!(kticket("--solver quick", "").refusal().contains("fast, reference, dijkstra"));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = command(&["--explain"]).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(TRIANGLE.as_bytes()).unwrap();
    assert_eq!(Ran::from(child.wait_with_output().unwrap()).answer(), "");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::create("/dev/full").unwrap();
    let ran = Ran::from(command(&["tests/cases/sample-1.in"]).stdout(full).output().unwrap());
    assert!(ran.refusal().starts_with("error: cannot write to standard output: "));
}

#[cfg(target_os = "linux")]
#[test]
fn on_a_terminal_it_says_what_it_waits_for() {
    use std::io::{BufRead, BufReader};

    let terminal = std::fs::File::options().read(true).write(true).open("/dev/ptmx").unwrap();
    let mut child = command(&[]).stdin(terminal).spawn().unwrap();
    let said = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(said.starts_with("Waiting for an instance"), "{said}");
}

#[test]
fn a_proof_adds_one_line_to_standard_error_and_changes_nothing_else() {
    for (line, input, proved) in [
        ("", TRIANGLE, "that no place is better\n"),
        ("--explain --threads 3", TRIANGLE, "; replayed 2 trips\n"),
        ("--json --solver reference", TRIANGLE, "; replayed 2 trips\n"),
        ("--json", NO_MEETING, ": there is no meeting\n"),
    ] {
        let ran = kticket(&format!("{line} --verify"), input);
        assert_eq!((ran.code, ran.out), (Some(0), kticket(line, input).answer()));
        assert!(
            ran.err.starts_with("verified ")
                && ran.err.ends_with(proved)
                && ran.err.lines().count() == 1,
            "{}",
            ran.err
        );
    }
}
