//! The `kticket` binary, end to end.

mod assumptions;
mod columns;
#[cfg(target_os = "linux")]
#[allow(dead_code)]
#[path = "../library/containers.rs"]
mod containers;
mod dates;
mod generate;
mod groups;
#[cfg(target_os = "linux")]
mod memory;
mod plan;
mod readme;
mod samples;
mod solve;
#[cfg(unix)]
mod stress;
#[cfg(unix)]
mod stress_reports;
#[cfg(target_os = "linux")]
mod terminal;
mod validate;

use std::io::Write;
use std::process::{Command, Output, Stdio};

/// The binary with `arguments`, ready to run from the top of the repository.
fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kticket"));
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[derive(Debug, PartialEq)]
struct Ran {
    code: Option<i32>,
    out: String,
    err: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let [out, err] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        Ran { code: output.status.code(), out, err }
    }
}

fn run(arguments: &[&str], input: &str) -> Ran {
    let mut child = command(arguments).spawn().unwrap();
    // It may rightly exit without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap().into()
}

/// Runs `line`, which is split as a shell would.
fn kticket(line: &str, input: &str) -> Ran {
    let words = shell_words::split(line).unwrap();
    run(&words.iter().map(String::as_str).collect::<Vec<_>>(), input)
}

impl Ran {
    /// The output of a run that succeeded with nothing to say on the side.
    #[track_caller]
    fn answer(self) -> String {
        assert_eq!((self.code, &*self.err), (Some(0), ""), "{}", self.out);
        self.out
    }

    /// The message of a run that was refused, and printed nothing else.
    #[track_caller]
    fn refusal(self) -> String {
        assert_eq!((self.code, &*self.out), (Some(2), ""), "{}", self.err);
        self.err
    }
}
