//! Peak memory, measured in a fresh process that does one job.

use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::{env, fs};

use kticket::format::contest;

use crate::{lists, shared, steps, tables};

/// Makes this program that process.
pub const FLAG: &str = "--peak-memory";

/// The peak for a `job` on `input`: one that [`measure_here`] names, or a number of travellers to
/// plan for. Only Linux reports one: elsewhere it is NaN.
pub fn peak_bytes(input: &str, job: &str) -> f64 {
    let run = || -> io::Result<Vec<u8>> {
        let mut command = Command::new(env::current_exe()?);
        command.args([FLAG, job]);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        child.stdin.take().expect("a pipe").write_all(input.as_bytes())?;
        Ok(child.wait_with_output()?.stdout)
    };
    let status =
        String::from_utf8(run().expect("the benchmark can run itself")).unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    let kibibytes = line.and_then(|line| line.trim_end_matches("kB").trim().parse::<f64>().ok());
    kibibytes.unwrap_or(f64::NAN) * 1024.0
}

pub fn measure_here(job: &str) {
    match job {
        _ if job == "solve" || job.starts_with("step ") => {
            let mut steps = steps::steps();
            let step = job.strip_prefix("step ").and_then(|step| step.parse().ok());
            let (_, solve) = steps.remove(step.unwrap_or(steps.len() - 1));
            assert!(solve(contest::read(io::stdin().lock()).expect("a sound instance")).is_some());
        }
        "list" => lists::job(&shared::fare_table(), io::stdin().lock()),
        "cheapest" | "days" => tables::job(io::stdin().lock(), job == "days"),
        travellers => {
            let table = io::read_to_string(io::stdin()).expect("a table");
            shared::plan(&table, travellers.parse().expect("a count"));
        }
    }
    print!("{}", fs::read_to_string("/proc/self/status").unwrap_or_default());
}
