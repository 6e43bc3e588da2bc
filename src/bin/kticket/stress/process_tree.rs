//! A child process that takes its descendants with it when it is dropped.

use std::io;
use std::process::{self, Child, ChildStderr, ChildStdout, Command};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use wait4::{ResUse, Wait4};

use super::procfs;

/// Set to our process id for everything that we start.
const MARKER: &str = "KTICKET_STRESS";

/// Starts programs, and tells their descendants from processes that are not ours to stop.
pub struct Launcher {
    /// A shell hands its children on to the program that it becomes, as `tee` in `> >(tee log)`.
    /// We never wait for those, so their ids cannot pass to other processes.
    strangers: Vec<u32>,
}

impl Launcher {
    pub fn new() -> Self {
        Launcher { strangers: children().collect() }
    }

    pub fn spawn(
        &self,
        command: &mut Command,
    ) -> io::Result<(ProcessTree, Option<ChildStdout>, Option<ChildStderr>)> {
        // Orphans then become our children, even those that leave the process group.
        #[cfg(target_os = "linux")]
        let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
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
            ProcessTree { id, ended, has_ended: false, strangers: self.strangers.clone() },
            output,
            errors,
        ))
    }
}

pub struct ProcessTree {
    pub id: u32,
    ended: Receiver<io::Result<ResUse>>,
    has_ended: bool,
    #[cfg_attr(not(target_os = "linux"), allow(dead_code))]
    strangers: Vec<u32>,
}

impl ProcessTree {
    /// How the program ended, if it does within `patience`.
    pub fn wait(&mut self, patience: Duration) -> io::Result<Option<ResUse>> {
        let ended = match self.ended.recv_timeout(patience) {
            Err(RecvTimeoutError::Timeout) => return Ok(None),
            ended => ended.map_err(io::Error::other),
        };
        self.has_ended = true;
        ended?.map(Some)
    }
}

impl Drop for ProcessTree {
    // Each step fails if there is nothing left to stop, which is what it is for.
    fn drop(&mut self) {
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
        #[cfg(target_os = "linux")]
        self.stop_orphans();
    }
}

#[cfg(target_os = "linux")]
impl ProcessTree {
    /// Each orphan may leave some of its own for the next round.
    fn stop_orphans(&self) {
        use rustix::process::{
            Pid, Signal, WaitId, WaitIdOptions, WaitOptions, getpgid, kill_process, waitid, waitpid,
        };

        let marker = format!("{MARKER}={}", process::id());
        // A stranger's orphans become our children too.
        let is_ours = |pid: &Pid| {
            let environment = || procfs::environment(pid.as_raw_pid());
            self.strangers.is_empty()
                || getpgid(Some(*pid)).is_ok_and(|group| group.as_raw_pid() as u32 == self.id)
                || environment().split(|&byte| byte == 0).any(|entry| entry == marker.as_bytes())
                // Whoever's it was, it may have just left an orphan for the next round.
                || procfs::has_ended(pid.as_raw_pid())
        };
        // This fails when there are no children at all, which spares most runs the search.
        while waitid(
            WaitId::All,
            WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT,
        )
        .is_ok()
        {
            let orphans = children().filter(|child| !self.strangers.contains(child));
            let ours = orphans.filter_map(|child| Pid::from_raw(child as i32)).filter(is_ours);
            let killed = ours.filter(|&pid| kill_process(pid, Signal::KILL).is_ok());
            if killed.filter(|&pid| waitpid(Some(pid), WaitOptions::empty()).is_ok()).count() == 0 {
                break;
            }
        }
    }
}

fn children() -> impl Iterator<Item = u32> {
    procfs::parents().filter(|&(_, parent)| parent == process::id()).map(|(child, _)| child)
}
