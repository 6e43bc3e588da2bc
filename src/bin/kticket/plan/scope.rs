//! Which values of an option are for which file.

use std::path::Path;

use anyhow::{Result, anyhow};
use kticket::format::fares::DecimalMark;
use kticket::format::printable;

use super::Args;

/// One of the files. A value that starts with `FILE=` is for that one alone.
pub struct Scope<'a> {
    args: &'a Args,
    file: &'a Path,
}

impl<'a> Scope<'a> {
    pub fn new(args: &'a Args, file: &'a Path) -> Self {
        Scope { args, file }
    }

    pub fn decimal_mark(&self) -> Result<Option<DecimalMark>> {
        self.one("--decimal-mark", &self.args.table.decimal_mark, |text| {
            let mark = DecimalMark::ALL.iter().copied().find(|it| it.name() == text);
            mark.ok_or("expected point or comma".into())
        })
    }

    /// Those of `values` that are for this file alone.
    pub fn own(&self, values: &'a [String]) -> impl Iterator<Item = &'a str> {
        self.all(values).filter_map(|(is_own, value)| is_own.then_some(value))
    }

    /// Those of `values` that are for this file, each after whether it is for this one alone.
    pub fn all(&self, values: &'a [String]) -> impl Iterator<Item = (bool, &'a str)> {
        let rest = |value: &'a str, file: &Path| {
            value.strip_prefix(&*file.to_string_lossy())?.strip_prefix('=')
        };
        values.iter().filter_map(move |value| match rest(value, self.file) {
            Some(rest) => Some((true, rest)),
            None => {
                let Args { files, travellers, stay, .. } = self.args;
                let mut all = files.iter().chain(travellers).chain(stay);
                all.all(|file| rest(value, file).is_none()).then_some((false, &**value))
            }
        })
    }

    /// The last that is for this file alone, or else the last that is for all.
    pub fn one<T>(
        &self,
        option: &str,
        values: &'a [String],
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>> {
        let parse = |(_, text)| {
            parse(text)
                .map_err(|why| anyhow!("invalid value '{}' for '{option}': {why}", printable(text)))
        };
        self.all(values).max_by_key(|&(is_own, _)| is_own).map(parse).transpose()
    }
}
