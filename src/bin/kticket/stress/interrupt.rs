//! Holds back Ctrl-C and its kin until the program under test has been stopped.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Result, ensure};
use signal_hook::consts::TERM_SIGNALS;

use super::procfs;

/// The signal that has come, or 0.
#[derive(Default)]
pub struct Interrupt(Arc<AtomicUsize>);

impl Interrupt {
    /// Until this is called, signals have their usual effect. Those that are ignored stay so.
    pub fn watch(&self) -> Result<()> {
        // Where it cannot be known whether `nohup` was used, a hang-up is left alone.
        #[cfg(target_os = "linux")]
        let hang_up: Option<i32> = Some(signal_hook::consts::SIGHUP);
        #[cfg(not(target_os = "linux"))]
        let hang_up: Option<i32> = None;
        let signals = TERM_SIGNALS.iter().copied().chain(hang_up);
        // If this were inherited as ignored, children would vanish with their exit status.
        #[cfg(unix)]
        signal_hook::flag::register(signal_hook::consts::SIGCHLD, Arc::default())?;
        let ignored =
            procfs::field("self", "SigIgn").and_then(|mask| u64::from_str_radix(&mask, 16).ok());
        for signal in signals.filter(|signal| ignored.unwrap_or(0) >> (signal - 1) & 1 == 0) {
            signal_hook::flag::register_usize(signal, Arc::clone(&self.0), signal as usize)?;
        }
        Ok(())
    }

    /// An error once a signal has come.
    pub fn check(&self) -> Result<()> {
        ensure!(self.0.load(Ordering::Relaxed) == 0, "interrupted");
        Ok(())
    }

    /// If a signal has come, ends the process by it, so that the shell sees what happened.
    pub fn obey(&self) {
        if let signal @ 1.. = self.0.load(Ordering::Relaxed) {
            let _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
    }
}
