//! Finds and stops the processes that a program leaves behind.
//!
//! An orphan is a process whose parent has ended. On Linux the orphans become children of this
//! process, even those that left their process group. Elsewhere there are none to find.

use std::process;

use super::procfs::{self, ProcessTable};

/// An environment variable that is set to this process's id for every program that it starts.
pub const MARKER_VARIABLE: &str = "KTICKET_STRESS";

/// A means of telling a program's orphans from processes that must be left alone.
pub struct Orphans {
    /// The children that this process had before it started any program.
    ///
    /// A shell hands its children on to the program that it becomes, as `tee` in `> >(tee log)`.
    /// Those children are never waited for, so their ids cannot pass to other processes.
    inherited_children: Vec<u32>,
}

impl Orphans {
    /// Makes this process the parent of all future orphans among its descendants.
    pub fn adopt() -> Self {
        #[cfg(target_os = "linux")]
        let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
        let inherited_children = ProcessTable::read().children_of(process::id()).collect();
        Orphans { inherited_children }
    }

    /// Returns the process `program` and its orphans, as far as `table` lists them.
    pub fn with_program(&self, program: u32, table: &ProcessTable) -> Vec<u32> {
        self.new_children(table).filter(|&child| self.belongs_to(child, program)).collect()
    }

    /// Returns the children of this process that it did not inherit.
    fn new_children(&self, table: &ProcessTable) -> impl Iterator<Item = u32> {
        table.children_of(process::id()).filter(|child| !self.inherited_children.contains(child))
    }

    /// Returns whether a new `child` is `program` or descends from it. The alternative is that it
    /// is the orphan of an inherited child.
    fn belongs_to(&self, child: u32, program: u32) -> bool {
        if self.inherited_children.is_empty() || procfs::process_group(child) == Some(program) {
            return true;
        }
        let marker = format!("{MARKER_VARIABLE}={}", process::id());
        let environment = procfs::environment(child);
        environment.split(|&byte| byte == 0).any(|entry| entry == marker.as_bytes())
    }

    /// Returns 0, as only Linux has orphans to stop.
    #[cfg(not(target_os = "linux"))]
    pub fn stop(&self, _program: u32) -> u64 {
        0
    }

    /// Stops the orphans of `program`, which is assumed to have ended. Returns the most memory
    /// that any of them had resident, in bytes.
    #[cfg(target_os = "linux")]
    pub fn stop(&self, program: u32) -> u64 {
        let mut peak_bytes = 0;
        // Each orphan that ends may leave orphans of its own for the next round. Most runs leave no
        // children at all, and so are spared the search through `/proc`.
        while has_children() {
            let mut has_reaped = false;
            let table = ProcessTable::read();
            for child in self.new_children(&table) {
                if self.belongs_to(child, program) {
                    if let Some(bytes) = kill_and_reap(child) {
                        peak_bytes = peak_bytes.max(bytes);
                        has_reaped = true;
                    }
                } else if procfs::has_ended(child) && kill_and_reap(child).is_some() {
                    // Whoever started this child, it may have left an orphan just now.
                    has_reaped = true;
                }
            }
            if !has_reaped {
                break;
            }
        }
        peak_bytes
    }
}

/// Returns whether this process has any children, living or ended.
#[cfg(target_os = "linux")]
fn has_children() -> bool {
    use rustix::process::{WaitId, WaitIdOptions, waitid};

    // With these options the call neither blocks nor reaps. It fails if there are no children.
    let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
    waitid(WaitId::All, options).is_ok()
}

/// Kills `child` if it is alive, and waits for it. Returns the most memory that it had resident,
/// in bytes, or `None` if it could not be killed or waited for.
///
/// Once a process has ended, only `wait4` knows its peak memory, and the safe wrappers accept only
/// children that this process started. Polling alone misses brief processes, as
/// docs/performance.md shows.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn kill_and_reap(child: u32) -> Option<u64> {
    use rustix::process::{Pid, Signal, kill_process};

    let pid = Pid::from_raw(child as i32)?;
    kill_process(pid, Signal::KILL).ok()?;
    // SAFETY: `rusage` is all integers, so zeros are a valid value. `wait4` writes only to that
    // value, and accepts a null pointer for a status that is not wanted.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        let reaped_pid = libc::wait4(child as i32, std::ptr::null_mut(), 0, &mut usage);
        if reaped_pid <= 0 {
            return None;
        }
        usage
    };
    let peak_kibibytes = usage.ru_maxrss as u64;
    Some(peak_kibibytes * 1024)
}
