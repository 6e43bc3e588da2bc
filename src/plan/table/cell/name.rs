//! Compares names. Homes, hotels, stops, avoided places and filters all follow the one rule here.
//!
//! A name that the user typed can match another in three ways, which [`NameMatch`] lists. Of all
//! the names that it matches, only those that it matches best count. So `Cresk` means `Cresk Beach`
//! only if nothing is called `Cresk`.

use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{UnicodeNormalization, is_nfc, is_nfkc};

use crate::format::text::is_invisible;

/// Returns `name` in lower case, without extra spaces, final full stops, invisible characters or
/// Unicode variations. For example, `São  Paulo.` becomes `são paulo`.
pub(crate) fn key(name: &str) -> String {
    // An ASCII name needs none of the slower Unicode steps, and a single word needs no respacing.
    if is_one_ascii_word(name) {
        return name.to_ascii_lowercase();
    }
    if name.is_ascii() {
        return single_spaced(name).trim_end_matches('.').to_ascii_lowercase();
    }

    let visible = name.replace(is_invisible, "");
    let normalised: String = if is_nfkc(&visible) { visible } else { visible.nfkc().collect() };
    let spaced = single_spaced(&normalised);
    let trimmed = spaced.trim_end_matches('.');
    // Converting to capitals and back makes `ß` equal to `ss`.
    let lower_case = trimmed.to_lowercase().to_uppercase().to_lowercase();
    if is_nfc(&lower_case) { lower_case } else { lower_case.nfc().collect() }
}

/// Returns the words of `name` in lower case, without accents or punctuation, and with one space
/// between them. For example, `São Paulo (GRU)` becomes `sao paulo gru`.
pub(crate) fn folded(name: &str) -> String {
    if name.is_ascii() {
        let pieces = name.split(|character: char| !character.is_ascii_alphanumeric());
        let words: Vec<&str> = pieces.filter(|piece| !piece.is_empty()).collect();
        return words.join(" ").to_ascii_lowercase();
    }

    let mut letters = String::new();
    // Decomposition turns each accent into a combining mark of its own.
    for character in key(name).nfd() {
        if is_combining_mark(character) {
            continue;
        }
        match character {
            // Unicode does not decompose these letters, so they are replaced one by one.
            'æ' => letters.push_str("ae"),
            'œ' => letters.push_str("oe"),
            'þ' => letters.push_str("th"),
            'ø' => letters.push('o'),
            'ł' => letters.push('l'),
            'đ' | 'ð' => letters.push('d'),
            'ħ' => letters.push('h'),
            _ if character.is_alphanumeric() => letters.push(character),
            _ => letters.push(' '),
        }
    }
    single_spaced(&letters)
}

fn is_one_ascii_word(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// Returns the words of `text`, with one space between them.
fn single_spaced(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().collect();
    words.join(" ")
}

/// How well a name matches one that the user typed. A better match compares as greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum NameMatch {
    /// The names do not match.
    None,
    /// The typed words are the first words of the name, as `London` is of `London Heathrow`.
    Start,
    /// The names are the same but for accents and punctuation, as `St Gallen` and `St-Gallen` are.
    /// They have the same [`folded`] form.
    Loose,
    /// The names are the same but for letter case, spacing and a final full stop. They have the
    /// same [`key`].
    Exact,
}

/// A name that the user typed, prepared for comparison with many other names.
pub(crate) struct TypedName {
    key: String,
    folded: Name,
}

impl TypedName {
    pub(crate) fn new(name: &str) -> Self {
        TypedName { key: key(name), folded: Name::new(name) }
    }

    /// Returns how well `name` matches this typed name.
    pub(crate) fn match_of(&self, name: &str) -> NameMatch {
        if self.is_exactly(name) {
            return NameMatch::Exact;
        }
        Name::new(name).match_with(&self.folded)
    }

    /// Returns whether `name` is an [exact](NameMatch::Exact) match.
    pub(crate) fn is_exactly(&self, name: &str) -> bool {
        // A filter may ask this of every row, so a single word is compared without allocating.
        if is_one_ascii_word(name) {
            return name.eq_ignore_ascii_case(&self.key);
        }
        key(name) == self.key
    }
}

/// A [`folded`] name, for loose comparison. Names that start with the same words sort together.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Name(String);

impl Name {
    /// Folds `name`, so that `Zürich` and `ZURICH` give equal results.
    pub(crate) fn new(name: &str) -> Self {
        Name(folded(name))
    }

    /// Returns how well this name matches the `typed` one. An empty name matches nothing, and
    /// folded names cannot show a match to be [exact](NameMatch::Exact).
    pub(crate) fn match_with(&self, typed: &Name) -> NameMatch {
        if typed.0.is_empty() {
            return NameMatch::None;
        }
        match self.0.strip_prefix(&typed.0) {
            Some("") => NameMatch::Loose,
            Some(rest) if rest.starts_with(' ') => NameMatch::Start,
            _ => NameMatch::None,
        }
    }
}
