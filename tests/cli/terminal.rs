//! Tests the messages that appear only on a terminal.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{self, OpenptFlags};

use crate::stress::{READ_INPUT, SOLVE};
use crate::support::{KTICKET, assert_starts_with, command, file_with, kticket};

/// The two ends of a pseudo-terminal.
struct Terminal {
    /// The end that a program writes to.
    device: File,
    /// The end from which a test reads what the terminal shows.
    screen: File,
}

impl Terminal {
    fn open() -> Self {
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
        let screen = pty::openpt(flags).unwrap();
        pty::grantpt(&screen).unwrap();
        pty::unlockpt(&screen).unwrap();
        let device_path = pty::ptsname(&screen, Vec::new()).unwrap().into_string().unwrap();
        let device = File::options().write(true).open(device_path).unwrap();
        Terminal { device, screen: File::from(screen) }
    }
}

/// Runs the binary with a terminal for its standard error, and stops it once that shows
/// `expected`. Panics if the binary ends first.
#[track_caller]
fn assert_terminal_shows(arguments: &[&str], expected: &str) {
    let Terminal { device, mut screen } = Terminal::open();
    let mut child = command(arguments).stderr(device).spawn().unwrap();

    let mut shown = String::new();
    let mut buffer = [0; 256];
    while !shown.contains(expected) {
        // Reading fails once the binary has ended.
        let count = screen.read(&mut buffer).unwrap_or(0);
        if count == 0 {
            break;
        }
        shown += &String::from_utf8_lossy(&buffer[..count]);
    }
    let _ = kill_process(Pid::from_child(&child), Signal::TERM);
    child.wait().unwrap();
    assert!(shown.contains(expected), "{shown:?}");
}

#[test]
fn solve_says_what_it_waits_for() {
    let terminal = File::options().read(true).write(true).open("/dev/ptmx").unwrap();
    let mut child = command(&[]).stdin(terminal).spawn().unwrap();
    let stderr = BufReader::new(child.stderr.take().unwrap());
    let first_line = stderr.lines().next().unwrap().unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_starts_with(&first_line, "Waiting for an instance");
}

#[test]
fn a_long_solve_says_what_it_is_doing() {
    let ring = kticket("generate --shape ring --countries 100000 --free 20 --seed 1", "").answer();
    let file = file_with(ring);
    let slow_solve = ["--solver", "reference", file.path().to_str().unwrap()];
    assert_terminal_shows(&slow_solve, "looking for the best place: ");
}

#[test]
fn shrinking_shows_its_progress_even_while_no_smaller_input_fails() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("failing.in");
    let options = ["stress", "--cases", "1", "--save", saved.to_str().unwrap()];
    let script = format!("{READ_INPUT} [ $m -lt 10000 ] || exit 1; {SOLVE}");
    let solution = ["--", "sh", "-c", &script, KTICKET];
    assert_terminal_shows(&[options, solution].concat(), " of 30 s, down to n = ");
}
