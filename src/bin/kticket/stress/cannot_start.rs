//! The usual reasons why a program does not start.

use std::io;
use std::path::Path;

use crate::input::name_of;

/// What follows the system's reason for not starting `path`.
pub fn advice(path: &Path, error: &io::Error) -> String {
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
