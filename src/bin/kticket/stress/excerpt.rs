//! Shortens what a program printed, and makes it safe to show on a terminal.

use kticket::format::printable;

/// The number of lines that are shown from each end of a long output.
const LINES_AT_EACH_END: usize = 12;

/// The number of characters that are shown from each end of a long line.
const CHARACTERS_AT_EACH_END: usize = 150;

/// The lines of an output that a report shows. Each ends with a newline.
pub struct Excerpt {
    /// The first lines of a long output, or all the lines of a short one.
    pub head: String,
    /// The last lines of a long output, or `None` if the output is short.
    pub tail: Option<String>,
}

impl Excerpt {
    /// Returns the excerpt of `output`. If the output is blank, the excerpt says "(nothing)".
    pub fn of(output: &[u8]) -> Self {
        let text = String::from_utf8_lossy(output);
        let lines: Vec<&str> = text.trim_end().lines().collect();
        if lines.is_empty() {
            return Excerpt { head: "(nothing)\n".into(), tail: None };
        }
        if lines.len() <= 2 * LINES_AT_EACH_END {
            return Excerpt { head: show_lines(&lines), tail: None };
        }
        let head = show_lines(&lines[..LINES_AT_EACH_END]);
        let tail = show_lines(&lines[lines.len() - LINES_AT_EACH_END..]);
        Excerpt { head, tail: Some(tail) }
    }
}

fn show_lines(lines: &[&str]) -> String {
    lines.iter().map(|line| show_line(line) + "\n").collect()
}

/// Returns `line` in a printable form, with "..." in place of its middle if it is long.
fn show_line(line: &str) -> String {
    let mut offsets = line.char_indices().map(|(offset, _)| offset);
    // Both ends are taken from one iterator, so they cannot overlap.
    if let Some(head_end) = offsets.nth(CHARACTERS_AT_EACH_END)
        && let Some(tail_start) = offsets.nth_back(CHARACTERS_AT_EACH_END - 1)
    {
        let head = printable_with_tabs(&line[..head_end]);
        let tail = printable_with_tabs(&line[tail_start..]);
        return format!("{head}...{tail}");
    }
    printable_with_tabs(line)
}

/// Escapes every control character but the tab. A tab only moves the cursor, and stack traces are
/// full of them.
fn printable_with_tabs(text: &str) -> String {
    let parts: Vec<String> = text.split('\t').map(printable).collect();
    parts.join("\t")
}
