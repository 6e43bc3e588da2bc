//! Suggests what to do about a program that cannot be started.

use std::io;
use std::path::Path;

use crate::input::name_of;

/// Returns advice on why starting `path` gave `error`, if one of the usual mistakes explains it.
pub fn advice(path: &Path, error: &io::Error) -> Option<String> {
    if let Some(how_to_run) = how_to_run_source_file(path) {
        return Some(format!("it is a source file, so {how_to_run}"));
    }
    if error.kind() != io::ErrorKind::NotFound {
        return None;
    }
    let name = name_of(path);
    let is_bare_name = path.components().count() == 1;
    if is_bare_name && path.is_file() {
        return Some(format!("for the file in this folder, write ./{name}"));
    }
    if name.contains(' ') {
        let advice =
            "no shell is used, so give each argument apart, without quotes around them all";
        return Some(advice.into());
    }
    None
}

/// Returns how to compile or run `path`, if it is a file with the extension of a known language.
fn how_to_run_source_file(path: &Path) -> Option<String> {
    if !path.is_file() {
        return None;
    }
    let name = name_of(path);
    let compile_with = |compiler: &str| {
        format!("compile it first, as with `{compiler} {name} -o solution`, and give ./solution")
    };
    let how_to_run = match path.extension()?.to_str()? {
        "cpp" | "cc" | "cxx" => compile_with("g++ -O2"),
        "c" => compile_with("gcc -O2"),
        "rs" => compile_with("rustc -O"),
        "go" | "cs" | "kt" | "hs" | "pas" | "scala" | "swift" | "d" => {
            "compile it first, and give the program".into()
        }
        "py" => format!("write `-- python3 {name}`"),
        "java" => format!("write `-- java {name}`, or compile it first"),
        "js" => format!("write `-- node {name}`"),
        "rb" => format!("write `-- ruby {name}`"),
        "sh" => format!("write `-- sh {name}`"),
        _ => return None,
    };
    Some(how_to_run)
}
