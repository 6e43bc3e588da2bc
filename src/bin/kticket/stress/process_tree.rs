//! Starts a child process in such a way that it can be stopped with all its descendants.

use std::io;
use std::process::{self, Child, ChildStderr, ChildStdout, Command};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use wait4::{ResUse, Wait4};

use super::orphans::{MARKER_VARIABLE, Orphans};
use super::procfs::ProcessTable;

/// A starter of programs. It assumes that only one of them runs at a time.
pub struct Launcher {
    orphans: Orphans,
}

impl Launcher {
    /// Returns a launcher, and makes this process adopt the orphans of its descendants.
    pub fn new() -> Self {
        Launcher { orphans: Orphans::adopt() }
    }

    /// Starts `command`, on Unix in a process group of its own.
    ///
    /// # Errors
    ///
    /// Fails if the program, or the thread that waits for it, cannot be started.
    pub fn spawn(&self, command: &mut Command) -> io::Result<ProcessTree<'_>> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        command.env(MARKER_VARIABLE, process::id().to_string());

        // `wait4` has no time limit, so another thread calls it. That thread starts first, so that
        // a failure to start it leaves no program running.
        let (child_sender, child_receiver) = mpsc::channel::<Child>();
        let (exit_sender, exit_receiver) = mpsc::channel();
        thread::Builder::new().spawn(move || {
            if let Ok(mut child) = child_receiver.recv() {
                let _ = exit_sender.send(child.wait4());
            }
        })?;

        let mut child = command.spawn()?;
        let tree = ProcessTree {
            id: child.id(),
            stdout: child.stdout.take(),
            stderr: child.stderr.take(),
            exit_receiver,
            has_ended: false,
            is_stopped: false,
            orphans: &self.orphans,
        };
        let _ = child_sender.send(child);
        Ok(tree)
    }
}

/// A program and its descendants, all of which are stopped when this value is dropped.
pub struct ProcessTree<'a> {
    /// The id of the program's own process.
    pub id: u32,
    pub stdout: Option<ChildStdout>,
    pub stderr: Option<ChildStderr>,
    /// The channel on which the program's exit status and use of resources arrive.
    exit_receiver: Receiver<io::Result<ResUse>>,
    /// Whether the program's own process is known to have ended.
    has_ended: bool,
    /// Whether [`Self::stop`] has been called.
    is_stopped: bool,
    orphans: &'a Orphans,
}

impl ProcessTree<'_> {
    /// Returns how the program ended, or `None` if it is still running after `max_wait`.
    ///
    /// # Errors
    ///
    /// Fails if the program cannot be waited for.
    pub fn wait(&mut self, max_wait: Duration) -> io::Result<Option<ResUse>> {
        let exit = match self.exit_receiver.recv_timeout(max_wait) {
            Ok(exit) => exit,
            Err(RecvTimeoutError::Timeout) => return Ok(None),
            Err(error @ RecvTimeoutError::Disconnected) => Err(io::Error::other(error)),
        };
        self.has_ended = true;
        exit.map(Some)
    }

    /// Returns the ids of the tree's living processes, even those whose parents have ended.
    pub fn members(&self) -> Vec<u32> {
        let table = ProcessTable::read();
        let roots = self.orphans.with_program(self.id, &table);
        table.with_descendants(roots)
    }

    /// Stops whatever is left of the tree. Returns the most memory that any orphan had resident,
    /// in bytes. A second call does nothing, and returns 0.
    pub fn stop(&mut self) -> u64 {
        if self.is_stopped {
            return 0;
        }
        self.is_stopped = true;
        self.kill();
        if !self.has_ended {
            let _ = self.exit_receiver.recv();
        }
        self.orphans.stop(self.id)
    }

    /// Kills the program and the descendants that the operating system can find from it.
    ///
    /// Errors are ignored, because a step fails when there is nothing left for it to kill.
    fn kill(&self) {
        #[cfg(unix)]
        if let Some(pid) = rustix::process::Pid::from_raw(self.id as i32) {
            use rustix::process::{Signal, kill_process, kill_process_group};
            let _ = kill_process_group(pid, Signal::KILL);
            if !self.has_ended {
                let _ = kill_process(pid, Signal::KILL);
            }
        }
        #[cfg(windows)]
        if !self.has_ended {
            let id = self.id.to_string();
            let _ = Command::new("taskkill").args(["/F", "/T", "/PID", &id]).output();
        }
    }
}

impl Drop for ProcessTree<'_> {
    fn drop(&mut self) {
        self.stop();
    }
}
