//! Keeps quiet about the panics that the library turns into errors.
//!
//! `calamine` panics on some damaged workbooks. The library catches such a panic and returns an
//! error, but by then Rust's panic hook has printed a report. The hook belongs to the whole
//! process, so only the binary may replace it.

use std::backtrace::{Backtrace, BacktraceStatus};
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::path::Path;
use std::thread;

use crate::output::tell;

thread_local! {
    /// The report of this thread's latest panic, if it has not been printed.
    static HELD_REPORT: Cell<Option<String>> = const { Cell::new(None) };
}

/// Runs `job`, and prints nothing for a panic in another crate that `job` itself catches.
///
/// The hook cannot know whether a panic will be caught. So it holds the report back, and this
/// function prints the report if the panic gets this far. A panic in kticket's own code, or on
/// another thread, is printed at once.
pub fn hide_caught<T>(job: impl FnOnce() -> T) -> T {
    let job_thread = thread::current().id();
    let print_report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if thread::current().id() == job_thread && !is_in_own_code(info) {
            HELD_REPORT.set(Some(report(info)));
        } else {
            print_report(info);
        }
    }));

    match panic::catch_unwind(AssertUnwindSafe(job)) {
        Ok(result) => result,
        Err(payload) => {
            if let Some(report) = HELD_REPORT.take() {
                tell(format_args!("{report}"));
            }
            panic::resume_unwind(payload)
        }
    }
}

/// Returns whether a panic started in kticket's library or binary.
fn is_in_own_code(info: &PanicHookInfo<'_>) -> bool {
    let mut folders = Path::new(file!()).ancestors();
    let Some(sources) = folders.find(|folder| folder.ends_with("src")) else {
        return true;
    };
    info.location().is_none_or(|location| Path::new(location.file()).starts_with(sources))
}

/// Returns the place and the message of a panic, with a backtrace if `RUST_BACKTRACE` asks for one.
fn report(info: &PanicHookInfo<'_>) -> String {
    let backtrace = Backtrace::capture();
    match backtrace.status() {
        BacktraceStatus::Captured => format!("kticket {info}\nstack backtrace:\n{backtrace}"),
        _ => format!("kticket {info}"),
    }
}

#[cfg(test)]
mod tests {
    use std::process::Command;
    use std::{env, panic, thread};

    use super::hide_caught;

    /// The variable that tells a copy of the test program which job to run.
    const JOB_VARIABLE: &str = "KTICKET_PANICKING_JOB";

    /// Panics at a place outside kticket, with a message about a remainder.
    fn panic_in_another_crate() {
        let remainder: fn(u32, u32) -> u32 = u32::wrapping_rem;
        remainder(1, 0);
    }

    fn run_job(name: &str) {
        match name {
            "caught" => assert!(panic::catch_unwind(panic_in_another_crate).is_err()),
            "uncaught" => panic_in_another_crate(),
            "thread" => assert!(thread::spawn(panic_in_another_crate).join().is_err()),
            _ => assert!(panic::catch_unwind(|| panic!("a remainder of our own")).is_err()),
        }
    }

    /// Each job runs in a process of its own, because it replaces the panic hook.
    #[test]
    fn only_a_caught_panic_of_another_crate_is_hidden() {
        if let Ok(job) = env::var(JOB_VARIABLE) {
            return hide_caught(|| run_job(&job));
        }
        for job in ["caught", "uncaught", "thread", "own"] {
            let mut command = Command::new(env::current_exe().unwrap());
            command.args(["panics::tests", "--nocapture"]).env(JOB_VARIABLE, job);
            let output = command.output().unwrap();
            let stderr = String::from_utf8(output.stderr).unwrap();
            assert_eq!(stderr.contains("remainder"), job != "caught", "{job}: {stderr}");
            assert_eq!(output.status.success(), job != "uncaught", "{job}: {stderr}");
        }
    }
}
