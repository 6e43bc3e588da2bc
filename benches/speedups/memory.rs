//! Measures the peak memory of a job, by running it in a fresh process.
//!
//! The child process is this same program, started with [`CHILD_FLAG`]. It reads the job's input
//! from its standard input, does the job, and prints its own `/proc/self/status`. The child's side
//! is in `memory_child.rs`.

use std::env;
use std::io::{self, Write};
use std::process::{Command, Stdio};

/// The argument that makes this program the child process. The next argument names the job.
pub const CHILD_FLAG: &str = "--peak-memory";

const BYTES_PER_KIBIBYTE: f64 = 1024.0;
const BYTES_PER_MEBIBYTE: f64 = 1024.0 * 1024.0;

/// The work that the child process does on its input.
#[derive(Clone, Copy)]
pub enum Job {
    /// Solves a contest instance with every optimisation.
    Solve,
    /// Solves a contest instance as the row of the `steps` table with this index does.
    SolveAtStep(usize),
    /// Plans on a fare table, for this many travellers.
    PlanForTravellers(u32),
    /// Plans for a list of travellers, on the shared fare table.
    PlanForList,
    /// Reads the cheapest fares of a dated table.
    ReadCheapestFares,
    /// Finds the best day to meet in a dated table.
    FindBestDay,
}

impl Job {
    /// Returns the argument that names this job to the child process.
    fn to_argument(self) -> String {
        match self {
            Job::Solve => "solve".into(),
            Job::SolveAtStep(index) => format!("step {index}"),
            Job::PlanForTravellers(count) => count.to_string(),
            Job::PlanForList => "list".into(),
            Job::ReadCheapestFares => "cheapest".into(),
            Job::FindBestDay => "days".into(),
        }
    }

    /// Returns the job that `argument` names, and panics if it names none.
    pub fn from_argument(argument: &str) -> Job {
        if let Some(index) = argument.strip_prefix("step ") {
            return Job::SolveAtStep(index.parse().expect("the index of a step"));
        }
        match argument {
            "solve" => Job::Solve,
            "list" => Job::PlanForList,
            "cheapest" => Job::ReadCheapestFares,
            "days" => Job::FindBestDay,
            count => Job::PlanForTravellers(count.parse().expect("a number of travellers")),
        }
    }
}

/// Returns the peak resident memory of a process that does `job` on `input`, in bytes.
///
/// Only Linux reports a peak. Elsewhere the result is NaN.
pub fn peak_bytes(job: Job, input: &str) -> f64 {
    let status = run_child(job, input).expect("the benchmark can run itself");
    match parse_peak_kibibytes(&status) {
        Some(kibibytes) => kibibytes * BYTES_PER_KIBIBYTE,
        None => f64::NAN,
    }
}

/// Returns [`peak_bytes`] in mebibytes.
pub fn peak_mebibytes(job: Job, input: &str) -> f64 {
    peak_bytes(job, input) / BYTES_PER_MEBIBYTE
}

/// Runs the child process to its end, and returns what it printed.
fn run_child(job: Job, input: &str) -> io::Result<String> {
    let mut child = Command::new(env::current_exe()?)
        .arg(CHILD_FLAG)
        .arg(job.to_argument())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let mut pipe = child.stdin.take().expect("the input is piped");
    pipe.write_all(input.as_bytes())?;
    drop(pipe);

    let output = child.wait_with_output()?;
    Ok(String::from_utf8(output.stdout).unwrap_or_default())
}

/// Returns the "high water mark" of a process's status, from a line such as `VmHWM:  1234 kB`.
fn parse_peak_kibibytes(status: &str) -> Option<f64> {
    let value = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    value.trim_end_matches("kB").trim().parse().ok()
}
