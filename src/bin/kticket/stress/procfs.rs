//! Reads what Linux says about processes in `/proc`.
//!
//! Other systems have no `/proc`, so there these functions find nothing.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::thread;
use std::time::Duration;

/// The name that stands for this process in place of its id.
pub const THIS_PROCESS: &str = "self";

/// Returns the first word of the field `name` in the status of `process`.
fn status_field(process: impl Display, name: &str) -> Option<String> {
    let status = fs::read(format!("/proc/{process}/status")).ok()?;
    let status = String::from_utf8_lossy(&status);
    let value = status.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(':'))?;
    value.split_whitespace().next().map(String::from)
}

/// Returns the most memory that a living `process` has had resident, in bytes.
pub fn peak_bytes(process: impl Display) -> Option<u64> {
    let kibibytes: u64 = status_field(process, "VmHWM")?.parse().ok()?;
    Some(kibibytes * 1024)
}

/// Returns whether this process is known to ignore `signal`.
pub fn is_signal_ignored(signal: i32) -> bool {
    let Some(hexadecimal) = status_field(THIS_PROCESS, "SigIgn") else {
        return false;
    };
    let ignored_signals = u64::from_str_radix(&hexadecimal, 16).unwrap_or(0);
    // The lowest bit stands for signal 1.
    let bit = 1 << (signal - 1);
    ignored_signals & bit != 0
}

/// Returns the environment of `process`, in which each entry ends with a zero byte. The result is
/// empty if the environment cannot be read.
///
/// An environment reads as empty while its process turns into another program, so this function
/// keeps trying for about a quarter of a second.
pub fn environment(process: u32) -> Vec<u8> {
    /// A size beyond what Linux allows for an environment. All of it is taken in one read, because
    /// a second read may find the program gone.
    const BUFFER_BYTES: usize = 8 << 20;
    const MAX_ATTEMPTS: u32 = 250;
    const RETRY_DELAY: Duration = Duration::from_millis(1);

    let path = format!("/proc/{process}/environ");
    let mut buffer: Vec<u8> = vec![0; BUFFER_BYTES];
    for _ in 0..MAX_ATTEMPTS {
        match File::open(&path).and_then(|mut file| file.read(&mut buffer)) {
            Ok(length) if length > 0 => return buffer[..length].to_vec(),
            Err(error) if error.kind() == ErrorKind::PermissionDenied => break,
            _ => {}
        }
        if has_ended(process) {
            break;
        }
        thread::sleep(RETRY_DELAY);
    }
    Vec::new()
}

/// Returns whether `process` is gone, or is a zombie that only waits for its parent to reap it.
pub fn has_ended(process: u32) -> bool {
    status_field(process, "State").is_none_or(|state| state == "Z")
}

/// Returns the id of the process group that `process` is in.
pub fn process_group(process: u32) -> Option<u32> {
    let stat = fs::read(format!("/proc/{process}/stat")).ok()?;
    let stat = String::from_utf8_lossy(&stat);
    // The line starts with "id (name) state parent group". The name may hold any character, so the
    // fields are counted from the last bracket.
    let (_, after_name) = stat.rsplit_once(')')?;
    let group = after_name.split_whitespace().nth(2)?;
    group.parse().ok()
}

/// A list of all processes, each with its parent.
pub struct ProcessTable {
    processes: Vec<Process>,
}

struct Process {
    id: u32,
    parent: u32,
}

impl Process {
    /// Reads the process that an entry of `/proc` stands for, if the entry is a process.
    fn read(entry: &fs::DirEntry) -> Option<Self> {
        let id: u32 = entry.file_name().to_str()?.parse().ok()?;
        let parent: u32 = status_field(id, "PPid")?.parse().ok()?;
        Some(Process { id, parent })
    }
}

impl ProcessTable {
    /// Lists the processes that exist now, and skips any that cannot be read.
    pub fn read() -> Self {
        let Ok(entries) = fs::read_dir("/proc") else {
            return ProcessTable { processes: Vec::new() };
        };
        let processes = entries.flatten().filter_map(|entry| Process::read(&entry)).collect();
        ProcessTable { processes }
    }

    /// Returns the ids of the children of `parent`.
    pub fn children_of(&self, parent: u32) -> impl Iterator<Item = u32> {
        let children = self.processes.iter().filter(move |process| process.parent == parent);
        children.map(|child| child.id)
    }

    /// Returns `roots`, followed by the ids of all their descendants.
    pub fn with_descendants(&self, roots: Vec<u32>) -> Vec<u32> {
        let mut members = roots;
        // The table is not read in one instant, so the bound guards against a cycle of parents.
        for index in 0..=self.processes.len() {
            let Some(&member) = members.get(index) else {
                break;
            };
            members.extend(self.children_of(member));
        }
        members
    }
}
