//! Tells one crash from another by what it left on standard error.

use std::process::ExitStatus;

/// A line with one of these names the place in the source where the program gave up.
const PLACED: [&str; 4] = ["panicked at", "Assertion ", "assertion ", "runtime error:"];

/// A line that starts with one of these says what went wrong, though a trace may follow it.
const HEADLINES: [&str; 4] = ["panic:", "fatal error:", "SUMMARY:", "terminate called"];

/// What stays the same when one bug is met on different inputs.
#[derive(Debug, PartialEq, Eq)]
pub enum Look {
    /// The file and line of a panic or a failed assertion.
    Place(String),
    Exception(String),
    /// Those of the line that seems to say most, without its numbers.
    Words(Vec<String>),
}

impl Look {
    pub fn of(status: ExitStatus, errors: &[u8]) -> Self {
        let errors = String::from_utf8_lossy(errors);
        // Indented lines are a trace, or quote the source.
        let lines = || errors.lines().rev().filter(|line| line.starts_with(|c: char| c > ' '));
        let mut placed = lines().filter(|line| PLACED.iter().any(|mark| line.contains(mark)));
        if let Some(place) = placed.find_map(place) {
            return Look::Place(place.into());
        }
        if let Some(name) = lines().find_map(exception) {
            return Look::Exception(name.into());
        }
        let headline = lines().find(|line| HEADLINES.iter().any(|mark| line.starts_with(mark)));
        // A signal cuts a program off in the middle of whatever it was printing.
        let last = lines().next().filter(|_| status.code().is_some_and(|code| code < 128));
        Look::Words(words(headline.or(last).unwrap_or_default()))
    }
}

/// The words of `text` that hold no digit, each run of the same one as one.
pub fn words(text: &str) -> Vec<String> {
    let all = text.split(|c: char| !c.is_alphanumeric());
    let mut words: Vec<&str> =
        all.filter(|word| !word.is_empty() && !word.contains(char::is_numeric)).collect();
    words.dedup();
    words.into_iter().map(String::from).collect()
}

/// The first word like `main.rs:12:5`.
pub fn place(line: &str) -> Option<&str> {
    line.split_whitespace().map(|word| word.trim_end_matches([':', ','])).find(|word| {
        word.rsplit_once(':').is_some_and(|(file, number)| {
            file.contains('.')
                && file.contains(char::is_alphabetic)
                && number.parse::<u32>().is_ok()
        })
    })
}

/// The first name like `KeyError` or `NullPointerException`.
fn exception(line: &str) -> Option<&str> {
    line.split(|c: char| !c.is_alphanumeric()).find(|word| {
        ["Error", "Exception"].iter().any(|end| word.ends_with(end) && word.len() > end.len())
    })
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::process::ExitStatusExt;

    use super::*;

    /// Each is one bug on two inputs, and no two are the same bug.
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
    fn one_bug_looks_the_same_on_any_input_and_unlike_any_other() {
        let look = |errors: &str| Look::of(ExitStatus::from_raw(1 << 8), errors.as_bytes());
        for (index, [first, second]) in CRASHES.into_iter().enumerate() {
            assert_eq!(look(first), look(second));
            CRASHES[..index].iter().for_each(|[other, _]| assert_ne!(look(first), look(other)));
        }
        let killed = |errors: &str| Look::of(ExitStatus::from_raw(11), errors.as_bytes());
        assert_eq!(killed("at the hub"), killed("going back"));
    }
}
