//! Keeps what is worth reporting about the cases that passed.

use std::time::Duration;

use super::cases::Case;
use super::program::{PeakMemory, Run};

/// The totals and extremes of a stress test.
#[derive(Default)]
pub struct Summary {
    /// The number of cases that were tried.
    pub case_count: usize,
    /// The longest time that a passing case took. It is zero if no run has been timed.
    pub slowest_time: Duration,
    /// A description of the case that took `slowest_time`.
    pub slowest_case: String,
    /// The most memory that a passing case took.
    pub peak_memory: PeakMemory,
    /// A description of the case that took `peak_memory`.
    pub peak_memory_case: String,
    /// The first report that a sanitizer made on a passing case.
    pub sanitizer_report: Option<SanitizerReport>,
}

/// The start of a sanitizer's report, with the case that it was made on.
pub struct SanitizerReport {
    pub text: Vec<u8>,
    pub case: Case,
}

impl Summary {
    /// Takes account of a `run` in which the solution passed `case`.
    pub fn record_pass(&mut self, case: Case, run: Run) {
        if run.time > self.slowest_time {
            self.slowest_time = run.time;
            self.slowest_case = case.to_string();
        }
        if run.peak_memory > self.peak_memory {
            self.peak_memory = run.peak_memory;
            self.peak_memory_case = case.to_string();
        }
        if self.sanitizer_report.is_none()
            && let Some(text) = run.stderr.sanitizer_report
        {
            self.sanitizer_report = Some(SanitizerReport { text, case });
        }
    }

    /// Returns the longest time that a passing case took, or `None` if no run has been timed.
    pub fn slowest_pass(&self) -> Option<Duration> {
        if self.slowest_time.is_zero() { None } else { Some(self.slowest_time) }
    }
}
