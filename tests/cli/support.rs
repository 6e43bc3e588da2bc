//! Runs the binary, and checks what it printed.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::{NamedTempFile, TempDir};

/// The path of the binary under test.
pub const KTICKET: &str = env!("CARGO_BIN_EXE_kticket");

/// The path of the top of the repository.
pub const REPOSITORY: &str = env!("CARGO_MANIFEST_DIR");

/// The result of a finished run.
#[derive(Debug, PartialEq)]
pub struct Run {
    /// The exit code, or `None` if a signal ended the run.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Run {
            code: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    /// Returns standard output, and asserts that the run succeeded with nothing on standard error.
    #[track_caller]
    pub fn answer(self) -> String {
        assert_eq!(self.code, Some(0), "{self:?}");
        assert_eq!(self.stderr, "", "{}", self.stdout);
        self.stdout
    }

    /// Returns standard error, and asserts that the run exited 2 with nothing on standard output.
    #[track_caller]
    pub fn refusal(self) -> String {
        assert_eq!(self.code, Some(2), "{self:?}");
        assert_eq!(self.stdout, "", "{}", self.stderr);
        self.stderr
    }
}

/// Returns a command that runs the binary from the top of the repository, with pipes for its
/// standard streams.
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(KTICKET);
    command.args(arguments).current_dir(REPOSITORY);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Runs the binary with `arguments`, and with `input` on its standard input.
pub fn run(arguments: &[&str], input: &str) -> Run {
    let mut child = command(arguments).spawn().unwrap();
    // The binary may rightly exit without reading its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap().into()
}

/// Runs the binary as [`run`] does, with the arguments in `line`.
pub fn kticket(line: &str, input: &str) -> Run {
    let words = split_words(line);
    let arguments: Vec<&str> = words.iter().map(String::as_str).collect();
    run(&arguments, input)
}

/// Runs `plan` with `arguments`, from within `folder`.
pub fn plan_in(folder: &Path, arguments: &[String]) -> Run {
    command(&["plan"]).args(arguments).current_dir(folder).output().unwrap().into()
}

/// Splits `line` into words as a shell would.
pub fn split_words(line: &str) -> Vec<String> {
    shell_words::split(line).unwrap()
}

/// A temporary folder of tables, from within which `plan` can be run.
pub struct Tables {
    folder: TempDir,
}

impl Tables {
    pub fn new() -> Self {
        Tables { folder: tempfile::tempdir().unwrap() }
    }

    /// Adds a file to the folder.
    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::write(self.folder.path().join(name), contents).unwrap();
        self
    }

    /// Runs `plan` with the arguments in `line`.
    pub fn plan(&self, line: &str) -> Run {
        plan_in(self.folder.path(), &split_words(line))
    }
}

/// Returns a temporary file that holds `contents`.
pub fn file_with(contents: impl AsRef<[u8]>) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    fs::write(&file, contents).unwrap();
    file
}

#[track_caller]
pub fn parse_json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// Returns the meetings that the arguments in `line` give, as JSON. Asserts that the fast solver
/// and the reference print just the same.
#[track_caller]
pub fn meetings_by_both_solvers(line: &str, input: &str) -> Vec<Value> {
    let fast = kticket(&format!("{line} --json --solver fast"), input).answer();
    let reference = kticket(&format!("{line} --json --solver reference"), input).answer();
    pretty_assertions::assert_eq!(fast, reference);
    parse_json(&fast)["meetings"].as_array().unwrap().clone()
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

#[track_caller]
pub fn assert_lacks(text: &str, part: &str) {
    assert!(!text.contains(part), "{part:?} should not be in:\n{text}");
}

#[track_caller]
pub fn assert_starts_with(text: &str, start: &str) {
    assert!(text.starts_with(start), "{start:?} is not the start of:\n{text}");
}

#[track_caller]
pub fn assert_ends_with(text: &str, end: &str) {
    assert!(text.ends_with(end), "{end:?} is not the end of:\n{text}");
}
