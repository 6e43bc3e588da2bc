//! Tells one crash from another by what the program wrote to standard error.

use std::process::ExitStatus;

/// Phrases that mark a line which gives the source location of a panic or a failed assertion.
const LOCATION_MARKERS: [&str; 4] = ["panicked at", "Assertion ", "assertion ", "runtime error:"];

/// The starts of lines that say what went wrong, although a stack trace may follow them.
const HEADLINE_PREFIXES: [&str; 4] = ["panic:", "fatal error:", "SUMMARY:", "terminate called"];

/// A shell reports a program that a signal ended with this exit code plus the signal's number.
const SIGNAL_EXIT_CODE_BASE: i32 = 128;

/// The part of a crash's message that stays the same when one bug is met on different inputs.
#[derive(Debug, PartialEq, Eq)]
pub enum Signature {
    /// The file and line of a panic or a failed assertion.
    Location(String),
    /// The name of an exception.
    Exception(String),
    /// The words of the line that seems to say most, without its numbers.
    Words(Vec<String>),
}

impl Signature {
    /// Returns the signature of a program that ended with `status` after writing `stderr`.
    pub fn of(status: ExitStatus, stderr: &[u8]) -> Self {
        let stderr = String::from_utf8_lossy(stderr);

        for line in messages_from_last(&stderr) {
            let has_marker = LOCATION_MARKERS.iter().any(|marker| line.contains(marker));
            if has_marker && let Some(location) = find_source_location(line) {
                return Signature::Location(location.into());
            }
        }
        if let Some(name) = messages_from_last(&stderr).find_map(find_exception_name) {
            return Signature::Exception(name.into());
        }
        if let Some(headline) = messages_from_last(&stderr).find(|line| is_headline(line)) {
            return Signature::Words(words_without_numbers(headline));
        }

        // A signal cuts a program off in the middle of whatever it was printing, so the last line
        // then says nothing about the crash.
        let was_signalled = status.code().is_none_or(|code| code >= SIGNAL_EXIT_CODE_BASE);
        if was_signalled {
            return Signature::Words(Vec::new());
        }
        let last_line = messages_from_last(&stderr).next().unwrap_or_default();
        Signature::Words(words_without_numbers(last_line))
    }
}

/// Returns the lines of `stderr` that are neither empty nor indented, from the last to the first.
/// An indented line belongs to a stack trace, or quotes the source.
fn messages_from_last(stderr: &str) -> impl Iterator<Item = &str> {
    stderr.lines().rev().filter(|line| line.starts_with(|first: char| first > ' '))
}

fn is_headline(line: &str) -> bool {
    HEADLINE_PREFIXES.iter().any(|prefix| line.starts_with(prefix))
}

/// Returns the words of `text` that hold no digit. A word that is repeated in a row counts once.
pub fn words_without_numbers(text: &str) -> Vec<String> {
    let mut words: Vec<&str> = words(text).collect();
    words.retain(|word| !word.contains(char::is_numeric));
    words.dedup();
    words.into_iter().map(String::from).collect()
}

/// Returns the runs of letters and digits in `text`.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// Returns the first word of `line` that looks like `main.rs:12:5` or `a.cpp:12`.
pub fn find_source_location(line: &str) -> Option<&str> {
    line.split_whitespace()
        .map(|word| word.trim_end_matches([':', ',']))
        .find(|word| is_source_location(word))
}

fn is_source_location(word: &str) -> bool {
    let Some((file, number)) = word.rsplit_once(':') else {
        return false;
    };
    file.contains('.') && file.contains(char::is_alphabetic) && number.parse::<u32>().is_ok()
}

/// Returns the first word of `line` that looks like `KeyError` or `NullPointerException`.
fn find_exception_name(line: &str) -> Option<&str> {
    words(line).find(|word| is_exception_name(word))
}

fn is_exception_name(word: &str) -> bool {
    ["Error", "Exception"].iter().any(|suffix| word.ends_with(suffix) && word.len() > suffix.len())
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::process::ExitStatusExt;

    use super::*;

    /// Each entry has the messages of one bug on two inputs. No two entries are the same bug.
    const CRASHES: [[&str; 2]; 14] = [
        ["Traceback:\n  File \"a.py\", line 3\nKeyError: 5", "x\nTraceback:\nKeyError: (1, 'a')"],
        [
            "  raise KeyError\nIndexError: list index out of range",
            "IndexError: pop from empty list",
        ],
        ["Traceback:\nBoom: country 5", "Traceback:\nBoom: country -12"],
        [
            "thread 'main' (71) panicked at a.rs:9:5:\nthe len is 3\nnote: run with",
            "thread 'main' (803) panicked at a.rs:9:5:\nan `Err` value: ParseIntError",
        ],
        ["thread 'main' panicked at a.rs:20:5:\nthe len is 3", "panicked at 'no', a.rs:20:5"],
        [
            "Exception in thread \"main\" java.lang.NullPointerException\n\tat A.onError(A.java:3)",
            "Exception in thread \"main\" java.lang.NullPointerException: cannot read\n",
        ],
        ["a: a.cpp:12: int main(): Assertion `k < 7' failed."; 2],
        ["a: a.cpp:13: int main(): Assertion `k < 8' failed."; 2],
        [
            "terminate called after throwing an instance of 'std::out_of_range'\n  what(): 5 >= 3",
            "terminate called after throwing an instance of 'std::out_of_range'\n  what(): 1 >= 0",
        ],
        ["terminate called after throwing an instance of 'std::bad_alloc'"; 2],
        [
            "panic: runtime error: index out of range [5] with length 3\nmain.f(0xc1)\nexit status 2",
            "panic: runtime error: index out of range [12] with length 0\nmain.g()\nexit status 2",
        ],
        ["panic: runtime error: integer divide by zero\nexit status 2"; 2],
        [
            "SUMMARY: AddressSanitizer: heap-buffer-overflow a.cpp:5 in main\n==7==ABORTING",
            "SUMMARY: AddressSanitizer: heap-buffer-overflow a.cpp:5 in main\n==912==ABORTING",
        ],
        ["d = 1 2 3\nno route to 4", "no route to 17"],
    ];

    #[test]
    fn one_bug_has_the_same_signature_on_any_input_and_no_other_bug_has_it() {
        // A raw status holds the exit code in its second byte.
        let exit_code_1 = ExitStatus::from_raw(1 << 8);
        let signature = |stderr: &str| Signature::of(exit_code_1, stderr.as_bytes());
        for (index, [message, message_on_other_input]) in CRASHES.into_iter().enumerate() {
            assert_eq!(signature(message), signature(message_on_other_input));
            for [message_of_other_bug, _] in &CRASHES[..index] {
                assert_ne!(signature(message), signature(message_of_other_bug));
            }
        }
    }

    #[test]
    fn the_last_words_before_a_signal_do_not_count() {
        let segmentation_fault = ExitStatus::from_raw(11);
        let signature = |stderr: &str| Signature::of(segmentation_fault, stderr.as_bytes());
        assert_eq!(signature("at the hub"), signature("going back"));
    }
}
