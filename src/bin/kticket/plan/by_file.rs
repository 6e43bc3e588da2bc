//! Groups the values of an option by the file that each value is for.
//!
//! A value that starts with `FILE=` is for that file alone, as in `--sheet back.xlsx=2`. Such a
//! value is said to *name* the file. `FILE` must be spelled as it is elsewhere in the arguments.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::Path;

/// The files that are given in the arguments.
#[derive(Default)]
pub struct Files<'a> {
    by_name: HashMap<Cow<'a, str>, &'a Path>,
    /// The number of times that each file is given. One workbook may hold several of the tables.
    times_given: HashMap<&'a Path, usize>,
    /// The number of files, with a file counted each time that it is given.
    count: usize,
}

/// One value of an option.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    /// The value's index among all the values of its option.
    position: usize,
    /// The value as it was typed.
    pub typed: &'a str,
    /// The value without its `FILE=`.
    pub text: &'a str,
    /// Whether the value starts with `FILE=`.
    pub names_file: bool,
}

/// The values of one option, grouped by the file that they name.
#[derive(Default)]
pub struct Values<'a> {
    without_file: Vec<Value<'a>>,
    by_file: HashMap<&'a Path, Vec<Value<'a>>>,
}

impl<'a> Files<'a> {
    pub fn new(paths: impl Iterator<Item = &'a Path>) -> Self {
        let mut files = Files::default();
        for path in paths {
            files.by_name.insert(path.to_string_lossy(), path);
            *files.times_given.entry(path).or_default() += 1;
            files.count += 1;
        }
        files
    }

    /// Returns whether the arguments give more than one file, or one file more than once.
    pub fn are_several(&self) -> bool {
        self.count > 1
    }

    /// Returns whether the arguments give `path` more than once.
    pub fn is_repeated(&self, path: &Path) -> bool {
        self.times_given.get(path).is_some_and(|&times| times > 1)
    }

    /// Groups `values` by the files that they name.
    pub fn group(&self, values: &'a [String]) -> Values<'a> {
        self.group_if(values, |_| true)
    }

    /// Groups `values` as [`Self::group`] does, but takes a value to name a file only if
    /// `is_complete` accepts the text after the `FILE=`.
    pub fn group_if(&self, values: &'a [String], is_complete: impl Fn(&str) -> bool) -> Values<'a> {
        let mut grouped = Values::default();
        for (position, typed) in values.iter().enumerate() {
            let mut names_file = false;
            // The name of a file may itself contain `=`, so the name could end at any of them.
            for (name_end, _) in typed.match_indices('=') {
                let name = &typed[..name_end];
                let text = &typed[name_end + 1..];
                if let Some(&path) = self.by_name.get(name)
                    && is_complete(text)
                {
                    names_file = true;
                    let value = Value { position, typed, text, names_file };
                    grouped.by_file.entry(path).or_default().push(value);
                }
            }
            if !names_file {
                grouped.without_file.push(Value { position, typed, text: typed, names_file });
            }
        }
        grouped
    }
}

impl<'a> Values<'a> {
    /// Returns the values that name `path` or name no file, in the order in which they were given.
    pub fn for_file(&self, path: &Path) -> Vec<Value<'a>> {
        let mut values = self.without_file.clone();
        if let Some(applicable_values) = self.by_file.get(path) {
            values.extend_from_slice(applicable_values);
        }
        values.sort_by_key(|value| value.position);
        values
    }
}
