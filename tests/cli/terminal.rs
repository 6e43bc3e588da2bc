//! What shows only when standard error is a terminal.

use std::fs::{self, File};
use std::io::Read;

use rustix::pty::{self, OpenptFlags};

use crate::{command, kticket};

/// Runs the binary with a terminal for its standard error, until that shows `wanted`.
pub fn shows(arguments: &[&str], wanted: &str) {
    let screen =
        pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    pty::grantpt(&screen).and_then(|()| pty::unlockpt(&screen)).unwrap();
    let name = pty::ptsname(&screen, Vec::new()).unwrap().into_string().unwrap();
    let terminal = File::options().write(true).open(name).unwrap();
    let mut child = command(arguments).stderr(terminal).spawn().unwrap();

    let (mut screen, mut shown) = (File::from(screen), String::new());
    let mut block = [0; 256];
    while let Some(count @ 1..) =
        (!shown.contains(wanted)).then(|| screen.read(&mut block).unwrap_or(0))
    {
        shown += &String::from_utf8_lossy(&block[..count]);
    }
    let pid = rustix::process::Pid::from_child(&child);
    let _ = rustix::process::kill_process(pid, rustix::process::Signal::TERM);
    child.wait().unwrap();
    assert!(shown.contains(wanted), "{shown:?}");
}

#[test]
fn a_long_solve_says_what_it_is_doing() {
    let ring = kticket("generate --shape ring --countries 100000 --free 20 --seed 1", "").answer();
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, ring).unwrap();
    let slowly = ["--solver", "reference", file.path().to_str().unwrap()];
    shows(&slowly, "looking for the best place: ");
}
