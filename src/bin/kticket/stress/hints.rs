//! The usual causes of a failure.

use std::io;
use std::path::Path;

use super::judge::{Failure, Kind};
use crate::input::name_of;

/// What runtimes say when they run out of stack.
const STACK_OVERFLOW: [&str; 7] = [
    "stackoverflow",
    "stack overflow",
    "stack-overflow",
    "overflowed its stack",
    "recursionerror",
    "maximum call stack",
    "stack level too deep",
];

/// What they say when a file is not there.
const NO_FILE: [&str; 3] = ["filenotfound", "no such file", "nosuchfile"];

pub fn for_failure(failure: &Failure) -> Option<&'static str> {
    let errors = String::from_utf8_lossy(&failure.run.errors).to_lowercase();
    let says = |phrases: &[&str]| phrases.iter().any(|phrase| errors.contains(phrase));
    let is_silent = failure.run.output.trim_ascii().is_empty();
    Some(match failure.kind {
        Kind::Crash(_) if says(&STACK_OVERFLOW) => {
            "that is a stack overflow. A route can have 10,000 flights, so search without recursion."
        }
        // A shell passes a segmentation fault on as 139.
        Kind::Crash(status)
            if errors.trim().lines().count() <= 1
                && (status.code() == Some(139) || status.to_string().contains("SIGSEGV")) =>
        {
            "a segmentation fault is often a stack overflow, from deep recursion or a large local \
             array, or else an index out of range."
        }
        Kind::Crash(_) if says(&NO_FILE) => {
            "it must read standard input and write standard output, not open files."
        }
        Kind::WrongAnswer if is_silent => {
            "it printed nothing. Does it open files, as freopen does? It must read standard input \
             and write standard output."
        }
        _ => return None,
    })
}

/// What follows the system's reason for not starting `path`.
pub fn cannot_start(path: &Path, error: &io::Error) -> String {
    let name = name_of(path);
    let compile = |compiler: &str| {
        format!("compile it first, as with `{compiler} {name} -o solution`, and give ./solution")
    };
    let how = match path
        .extension()
        .and_then(|extension| extension.to_str())
        .filter(|_| path.is_file())
    {
        Some("cpp" | "cc" | "cxx") => Some(compile("g++ -O2")),
        Some("c") => Some(compile("gcc -O2")),
        Some("rs") => Some(compile("rustc -O")),
        Some("go" | "cs" | "kt" | "hs" | "pas" | "scala" | "swift" | "d") => {
            Some("compile it first, and give the program".into())
        }
        Some("py") => Some(format!("write `-- python3 {name}`")),
        Some("java") => Some(format!("write `-- java {name}`, or compile it first")),
        Some("js") => Some(format!("write `-- node {name}`")),
        Some("rb") => Some(format!("write `-- ruby {name}`")),
        Some("sh") => Some(format!("write `-- sh {name}`")),
        _ => None,
    };
    match (how, error.kind()) {
        (Some(how), _) => format!("; it is a source file, so {how}"),
        (None, io::ErrorKind::NotFound) if path.is_file() && path.components().count() == 1 => {
            format!("; for the file in this folder, write ./{name}")
        }
        (None, io::ErrorKind::NotFound) if name.contains(' ') => {
            "; no shell is used, so give each argument apart, without quotes around them all".into()
        }
        _ => String::new(),
    }
}
