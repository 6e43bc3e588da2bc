//! Checks the paths that `--input` and `--save` name, and saves a case to a file.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};

use super::cases::Case;
use super::separator;
use crate::input::{STDIN_PATH, name_of};

/// Writes `case` to `path`, or else to a new temporary file. Returns the path that was written.
///
/// # Errors
///
/// Fails if the file cannot be made or written.
pub fn save(path: Option<&Path>, case: &Case) -> Result<PathBuf> {
    let path = match path {
        Some(path) => path.to_path_buf(),
        None => create_temporary_file()?,
    };
    fs::write(&path, &case.text).with_context(|| format!("cannot write {}", name_of(&path)))?;
    Ok(path)
}

/// Creates an empty temporary file that outlives this process, and returns its path.
fn create_temporary_file() -> Result<PathBuf> {
    let file = tempfile::Builder::new()
        .prefix("kticket-")
        .suffix(".in")
        .disable_cleanup(true)
        .tempfile()
        .context("cannot make a temporary file")?;
    Ok(file.path().to_path_buf())
}

/// Checks a path to save to, without touching the file, so that a mistyped path is found before
/// the test rather than after it.
///
/// # Errors
///
/// Fails if `path` is a folder, or is in a folder that does not exist.
pub fn check_save_path(path: &Path) -> Result<()> {
    let folder = match path.parent() {
        Some(parent) if parent != Path::new("") => parent,
        _ => Path::new("."),
    };
    ensure!(!path.is_dir(), "cannot save to {}: it is a folder", name_of(path));
    ensure!(folder.is_dir(), "cannot save to {}: there is no such folder", name_of(path));
    Ok(())
}

/// Checks a path that was given to `--input`.
///
/// # Errors
///
/// Fails if `path` cannot be found, unless it stands for standard input.
pub fn check_input_path(path: &Path) -> Result<()> {
    if path == Path::new(STDIN_PATH) {
        return Ok(());
    }
    let Err(error) = fs::metadata(path) else {
        return Ok(());
    };
    let name = name_of(path);
    match advice_if_command(path) {
        Some(advice) => bail!("cannot open {name}: {error}; if it is a command, {advice}"),
        None => bail!("cannot open {name}: {error}"),
    }
}

/// Returns how to correct the command line, if the missing `path` may be the solution's command.
///
/// `--input` takes every word after it, so without a `--` it takes the command too.
fn advice_if_command(path: &Path) -> Option<String> {
    if path.extension().is_some() {
        return None;
    }
    let words: Vec<OsString> = env::args_os().skip(1).collect();
    let index = words.iter().position(|word| word == path.as_os_str())?;
    separator::advice(&words, index)
}
