//! Holds back Ctrl-C and similar signals until the program under test has been stopped.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Result, ensure};
use signal_hook::consts::TERM_SIGNALS;

use super::procfs;

/// A record of whether a signal has asked this process to end.
#[derive(Default)]
pub struct Interrupt {
    /// The number of the signal that has come, or 0 if none has.
    signal: Arc<AtomicUsize>,
}

impl Interrupt {
    /// Starts to record the signals that would otherwise end the process at once.
    ///
    /// A signal that the process was started with ignored, as by `nohup`, stays ignored.
    ///
    /// # Errors
    ///
    /// Fails if a signal handler cannot be installed.
    pub fn watch(&self) -> Result<()> {
        // If SIGCHLD were inherited as ignored, children would vanish with their exit status. Any
        // handler prevents that, so this one sets a flag that nothing reads.
        #[cfg(unix)]
        signal_hook::flag::register(signal_hook::consts::SIGCHLD, Arc::default())?;

        for &signal in TERM_SIGNALS {
            self.watch_unless_ignored(signal)?;
        }
        // Only Linux shows whether `nohup` was used, so elsewhere a hang-up is left alone.
        #[cfg(target_os = "linux")]
        self.watch_unless_ignored(signal_hook::consts::SIGHUP)?;
        Ok(())
    }

    fn watch_unless_ignored(&self, signal: i32) -> Result<()> {
        if !procfs::is_signal_ignored(signal) {
            signal_hook::flag::register_usize(signal, Arc::clone(&self.signal), signal as usize)?;
        }
        Ok(())
    }

    /// Checks that the work may go on.
    ///
    /// # Errors
    ///
    /// Fails once a signal has come.
    pub fn check(&self) -> Result<()> {
        ensure!(self.signal.load(Ordering::Relaxed) == 0, "interrupted");
        Ok(())
    }

    /// Ends the process by the signal that has come, if any, so that the shell sees what happened.
    pub fn exit_if_signalled(&self) {
        let signal = self.signal.load(Ordering::Relaxed);
        if signal != 0 {
            let _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
    }
}
