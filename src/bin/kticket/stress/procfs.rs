//! What Linux says of processes. Elsewhere there is no `/proc`, and these find nothing.

use std::fmt::Display;
use std::fs;

/// The first word of one line of a process's status.
pub fn field(process: impl Display, name: &str) -> Option<String> {
    let status = fs::read(format!("/proc/{process}/status")).ok()?;
    let status = String::from_utf8_lossy(&status);
    let value = status.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(':'))?;
    value.split_whitespace().next().map(String::from)
}

/// The most memory that a living process has had resident, in bytes.
pub fn peak_bytes(process: impl Display) -> Option<u64> {
    field(process, "VmHWM")?.parse::<u64>().ok().map(|kibibytes| kibibytes << 10)
}

/// A process's environment: entries that each end in a zero byte.
///
/// It reads as empty while the process turns into another program, so that is waited out.
pub fn environment(process: u32) -> Vec<u8> {
    use std::io::{ErrorKind, Read};

    /// More than Linux allows. It all comes in one read, as a second may find the program gone.
    const MOST_BYTES: usize = 8 << 20;
    const MOST_MILLISECONDS: u32 = 250;

    let mut bytes: Vec<u8> = vec![0; MOST_BYTES];
    for _ in 0..MOST_MILLISECONDS {
        let file = fs::File::open(format!("/proc/{process}/environ"));
        match file.and_then(|mut file| file.read(&mut bytes)) {
            Ok(length @ 1..) => return bytes[..length].to_vec(),
            Err(error) if error.kind() == ErrorKind::PermissionDenied => break,
            _ if has_ended(process) => break,
            _ => std::thread::sleep(std::time::Duration::from_millis(1)),
        }
    }
    Vec::new()
}

/// Whether a process is gone, or only waits for its parent to notice.
pub fn has_ended(process: u32) -> bool {
    field(process, "State").is_none_or(|state| state == "Z")
}

/// Every process, and its parent.
pub fn parents() -> impl Iterator<Item = (u32, u32)> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let processes = entries.filter_map(|entry| entry.file_name().to_str()?.parse::<u32>().ok());
    processes.filter_map(|process| Some((process, field(process, "PPid")?.parse().ok()?)))
}

/// The process group of a process.
pub fn group(process: u32) -> Option<u32> {
    let stat = fs::read(format!("/proc/{process}/stat")).ok()?;
    // The name before it may hold anything.
    String::from_utf8_lossy(&stat).rsplit_once(')')?.1.split_whitespace().nth(2)?.parse().ok()
}

/// The first members of a `family`, and all that descend from them by `parents`.
pub fn families(mut family: Vec<u32>, parents: &[(u32, u32)]) -> Vec<u32> {
    let mut next = 0;
    while let Some(&member) = family.get(next).filter(|_| next <= parents.len()) {
        family.extend(
            parents.iter().filter(|&&(_, parent)| parent == member).map(|&(child, _)| child),
        );
        next += 1;
    }
    family
}
