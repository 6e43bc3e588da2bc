//! Processes whose parents have ended. On Linux they become our children, even those that left
//! their process group. Elsewhere there are none to find.

use std::process;

use super::procfs;

/// Set to our process id for everything that we start.
pub const MARKER: &str = "KTICKET_STRESS";

/// Tells a program's orphans from processes that are not ours to stop.
pub struct Orphans {
    /// A shell hands its children on to the program that it becomes, as `tee` in `> >(tee log)`.
    /// We never wait for those, so their ids cannot pass to other processes.
    strangers: Vec<u32>,
}

impl Orphans {
    pub fn adopt() -> Self {
        #[cfg(target_os = "linux")]
        let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
        let parents: Vec<(u32, u32)> = procfs::parents().collect();
        Orphans { strangers: children(&parents).collect() }
    }

    /// The process `program` and its orphans, among those that `parents` lists.
    pub fn of(&self, program: u32, parents: &[(u32, u32)]) -> impl Iterator<Item = u32> {
        self.adopted(parents).filter(move |&child| self.descends(child, program))
    }

    fn adopted(&self, parents: &[(u32, u32)]) -> impl Iterator<Item = u32> {
        children(parents).filter(|child| !self.strangers.contains(child))
    }

    /// A stranger's orphans become our children too.
    fn descends(&self, child: u32, program: u32) -> bool {
        let marker = format!("{MARKER}={}", process::id());
        self.strangers.is_empty()
            || procfs::group(child) == Some(program)
            || procfs::environment(child).split(|&byte| byte == 0).any(|it| it == marker.as_bytes())
    }

    #[cfg(not(target_os = "linux"))]
    pub fn stop(&self, _program: u32) -> u64 {
        0
    }

    /// Stops the orphans of `program`, which has ended. Returns the most memory that any had
    /// resident, in bytes.
    #[cfg(target_os = "linux")]
    pub fn stop(&self, program: u32) -> u64 {
        use rustix::process::{WaitId, WaitIdOptions, waitid};

        let look = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        let (mut peak, mut has_reaped) = (0, true);
        // Each orphan may leave some of its own for the next round. Waiting fails when there are no
        // children at all, which spares most runs the search.
        while std::mem::take(&mut has_reaped) && waitid(WaitId::All, look).is_ok() {
            for child in self.adopted(&procfs::parents().collect::<Vec<(u32, u32)>>()) {
                let is_ours = self.descends(child, program);
                // Whoever's it was, one that has ended may have just left an orphan.
                if let Some(bytes) =
                    (is_ours || procfs::has_ended(child)).then(|| reap(child)).flatten()
                {
                    (peak, has_reaped) = (peak.max(if is_ours { bytes } else { 0 }), true);
                }
            }
        }
        peak
    }
}

fn children(parents: &[(u32, u32)]) -> impl Iterator<Item = u32> {
    parents.iter().filter(|&&(_, parent)| parent == process::id()).map(|&(child, _)| child)
}

/// Ends our `child` if it lives, and gives the most memory that it had resident, in bytes.
///
/// Once a process has ended, only `wait4` knows that, and the safe wrappers take only children that
/// we started. Polling alone misses brief ones: see docs/performance.md.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn reap(child: u32) -> Option<u64> {
    use rustix::process::{Pid, Signal, kill_process};

    kill_process(Pid::from_raw(child as i32)?, Signal::KILL).ok()?;
    // SAFETY: `rusage` is all integers, so zeros are a value of it. `wait4` writes only to that,
    // and takes a null pointer for a status that is not wanted.
    let (reaped, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::wait4(child as i32, std::ptr::null_mut(), 0, &mut usage), usage)
    };
    (reaped > 0).then_some((usage.ru_maxrss as u64) << 10)
}
