//! A child process that takes its descendants with it when it is dropped.

use std::process::{self, Child, ChildStderr, ChildStdout, Command};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;
use std::{io, mem};

use wait4::{ResUse, Wait4};

use super::orphans::{MARKER, Orphans};
use super::procfs;

/// Starts programs, one at a time.
pub struct Launcher {
    orphans: Orphans,
}

impl Launcher {
    pub fn new() -> Self {
        Launcher { orphans: Orphans::adopt() }
    }

    pub fn spawn(
        &self,
        command: &mut Command,
    ) -> io::Result<(ProcessTree<'_>, Option<ChildStdout>, Option<ChildStderr>)> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let (to_waiter, from_us) = mpsc::channel::<Child>();
        let (sender, ended) = mpsc::channel();
        thread::Builder::new()
            .spawn(move || from_us.recv().map(|mut child| sender.send(child.wait4())))?;
        let mut child = command.env(MARKER, process::id().to_string()).spawn()?;
        let (id, output, errors) = (child.id(), child.stdout.take(), child.stderr.take());
        let _ = to_waiter.send(child);
        Ok((
            ProcessTree { id, ended, has_ended: false, is_stopped: false, orphans: &self.orphans },
            output,
            errors,
        ))
    }
}

pub struct ProcessTree<'a> {
    pub id: u32,
    ended: Receiver<io::Result<ResUse>>,
    has_ended: bool,
    is_stopped: bool,
    orphans: &'a Orphans,
}

impl ProcessTree<'_> {
    /// How the program ended, if it does within `patience`.
    pub fn wait(&mut self, patience: Duration) -> io::Result<Option<ResUse>> {
        let ended = match self.ended.recv_timeout(patience) {
            Err(RecvTimeoutError::Timeout) => return Ok(None),
            ended => ended.map_err(io::Error::other),
        };
        self.has_ended = true;
        ended?.map(Some)
    }

    /// Its living processes, even those whose parents have ended.
    pub fn members(&self) -> Vec<u32> {
        let parents: Vec<(u32, u32)> = procfs::parents().collect();
        procfs::families(self.orphans.of(self.id, &parents).collect(), &parents)
    }

    /// Stops whatever is left. Returns the most memory, in bytes, that any orphan had resident.
    pub fn stop(&mut self) -> u64 {
        if mem::replace(&mut self.is_stopped, true) {
            return 0;
        }
        // Each step fails if there is nothing left to stop, which is what it is for.
        #[cfg(unix)]
        if let Some(pid) = rustix::process::Pid::from_raw(self.id as i32) {
            use rustix::process::{Signal, kill_process, kill_process_group};
            let _ = kill_process_group(pid, Signal::KILL);
            let _ = (!self.has_ended).then(|| kill_process(pid, Signal::KILL));
        }
        #[cfg(windows)]
        if !self.has_ended {
            let _ =
                Command::new("taskkill").args(["/F", "/T", "/PID", &self.id.to_string()]).output();
        }
        if !self.has_ended {
            let _ = self.ended.recv();
        }
        self.orphans.stop(self.id)
    }
}

impl Drop for ProcessTree<'_> {
    fn drop(&mut self) {
        self.stop();
    }
}
