//! Sorts the values of an option by the file that each is for. A value may start with `FILE=`.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::Path;

/// The files that the arguments name.
pub struct Files<'a> {
    by_name: HashMap<Cow<'a, str>, &'a Path>,
    /// How often each is named. One workbook may have both the fares and a list.
    counts: HashMap<&'a Path, usize>,
    /// The number of names in all.
    pub count: usize,
}

/// One value of an option.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    /// Where it comes among the option's values.
    position: usize,
    /// The value as it was typed.
    pub typed: &'a str,
    /// The value without the name of its file.
    pub text: &'a str,
    pub names_file: bool,
}

/// The values of one option.
#[derive(Default)]
pub struct Values<'a> {
    for_any_file: Vec<Value<'a>>,
    by_file: HashMap<&'a Path, Vec<Value<'a>>>,
}

impl<'a> Files<'a> {
    pub fn new(paths: impl Iterator<Item = &'a Path>) -> Self {
        let mut files = Files { by_name: HashMap::new(), counts: HashMap::new(), count: 0 };
        for path in paths {
            files.by_name.insert(path.to_string_lossy(), path);
            *files.counts.entry(path).or_default() += 1;
            files.count += 1;
        }
        files
    }

    pub fn is_named_twice(&self, path: &Path) -> bool {
        self.counts.get(path).is_some_and(|&count| count > 1)
    }

    /// Sorts `values` by their files.
    pub fn sort(&self, values: &'a [String]) -> Values<'a> {
        self.sort_if(values, |_| true)
    }

    /// Sorts `values` by their files. A value names a file only if `is_whole` holds for the rest of it.
    pub fn sort_if(&self, values: &'a [String], is_whole: impl Fn(&str) -> bool) -> Values<'a> {
        let mut sorted = Values::default();
        for (position, typed) in values.iter().enumerate() {
            let mut names_file = false;
            // The name of a file may have `=` in it too.
            for (index, _) in typed.match_indices('=') {
                let text = &typed[index + 1..];
                if let Some(&path) = self.by_name.get(&typed[..index])
                    && is_whole(text)
                {
                    names_file = true;
                    let value = Value { position, typed, text, names_file };
                    sorted.by_file.entry(path).or_default().push(value);
                }
            }
            if !names_file {
                sorted.for_any_file.push(Value { position, typed, text: typed, names_file });
            }
        }
        sorted
    }
}

impl<'a> Values<'a> {
    /// Returns the values that name `path` or name no file, in the order in which they were given.
    pub fn of(&self, path: &Path) -> Vec<Value<'a>> {
        let mut values = self.for_any_file.clone();
        values.extend(self.by_file.get(path).into_iter().flatten());
        values.sort_by_key(|value| value.position);
        values
    }
}
