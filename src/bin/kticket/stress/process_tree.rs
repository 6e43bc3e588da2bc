//! A child process that takes its descendants with it when it is dropped.

use std::io;
use std::process::{Child, Command};

pub struct ProcessTree(pub Child);

impl ProcessTree {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        // Orphans then become our children, even those that leave the process group.
        #[cfg(target_os = "linux")]
        let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        command.spawn().map(ProcessTree)
    }
}

impl Drop for ProcessTree {
    // Each step fails if there is nothing left to stop, which is what it is for.
    fn drop(&mut self) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            let _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        }
        let _ = self.0.kill();
        let _ = self.0.wait();
        #[cfg(target_os = "linux")]
        stop_orphans();
    }
}

/// Stops every child that we have. Each may leave orphans of its own for the next round.
#[cfg(target_os = "linux")]
fn stop_orphans() {
    use rustix::process::{Pid, Signal, WaitOptions, getpid, kill_process, wait, waitpid};

    let is_ours = |pid: &Pid| {
        let status = std::fs::read_to_string(format!("/proc/{}/status", pid.as_raw_pid()));
        let parent = format!("\nPPid:\t{}\n", getpid().as_raw_pid());
        status.is_ok_and(|status| status.contains(&parent))
    };
    // This fails when there are no children at all, which spares most runs the search.
    while let Ok(reaped) = wait(WaitOptions::NOHANG) {
        let entries = std::fs::read_dir("/proc").into_iter().flatten().flatten();
        let pids =
            entries.filter_map(|entry| Pid::from_raw(entry.file_name().to_str()?.parse().ok()?));
        let killed = pids.filter(is_ours).filter(|&pid| kill_process(pid, Signal::KILL).is_ok());
        let stopped =
            killed.filter(|&pid| waitpid(Some(pid), WaitOptions::empty()).is_ok()).count();
        if stopped == 0 && reaped.is_none() {
            break;
        }
    }
}
