//! Reads a cell's number format, to find its currency and whether it shows only a time.
//!
//! The formats of all three kinds of workbook are read here, as format codes in the grammar of
//! ECMA-376.

use super::locale;
use crate::plan::table::cell::{CurrencySign, currency};

/// The character that ends a section of a format code. The first section is for positive numbers.
const SECTION_SEPARATOR: char = ';';

/// The words of three letters that name a currency without being its code.
const THREE_LETTER_NAMES: [&str; 2] = ["lei", "yen"];

/// The currency codes that are also English words. In `ALL IN`, `ALL` is not the Albanian lek.
const CODES_THAT_ARE_WORDS: [&str; 3] = ["ALL", "TOP", "TRY"];

/// The facts about a cell that its number format gives.
#[derive(Clone, Copy, Default)]
pub(super) struct NumberFormat {
    /// The currency that the format shows beside the number.
    pub(super) currency: Option<CurrencySign>,
    /// Whether the format shows a time of day without a date.
    pub(super) is_time_only: bool,
}

impl NumberFormat {
    /// Parses the first section of a format `code` such as `"$"#,##0`, `0.00\ [$kr-41D]` or `h:mm`.
    pub(super) fn parse(code: &str) -> Self {
        let section = Section::parse_first(code);
        // The letter `m` is not a clue, because it stands for both months and minutes.
        let shows_time = section.unquoted.contains(['h', 's']);
        let shows_date = section.unquoted.contains(['d', 'y']);
        NumberFormat { currency: section.currency(), is_time_only: shows_time && !shows_date }
    }
}

/// The parts of one section of a format code.
#[derive(Default)]
struct Section<'a> {
    /// The text that may be shown as it stands, with a space in place of each digit or padding.
    literal: String,
    /// The characters that are neither quoted nor escaped, in lower case. The letters among them
    /// stand for parts of a date or a time.
    unquoted: String,
    /// The first currency sign in brackets, which is `kr` for `[$kr-41D]`. It may be empty.
    sign: &'a str,
    /// The locale in brackets, which is `41D` for `[$kr-41D]`. It may be empty.
    locale: &'a str,
}

impl<'a> Section<'a> {
    /// Parses `code` up to the end of its first section, which is `0.00` in `0.00;[Red]-0.00`.
    fn parse_first(code: &'a str) -> Self {
        let mut section = Section::default();
        let mut characters = code.chars();
        while let Some(character) = characters.next() {
            match character {
                SECTION_SEPARATOR => break,
                '"' => section.literal += take_until(&mut characters, '"'),
                '[' => section.add_brackets(take_until(&mut characters, ']')),
                // A backslash shows the next character as it stands.
                '\\' => {
                    if let Some(escaped) = characters.next() {
                        section.literal.push(escaped);
                    }
                }
                // An underscore or an asterisk uses the next character only as padding.
                '_' | '*' => {
                    if characters.next().is_some() {
                        section.literal.push(' ');
                    }
                }
                // A digit placeholder separates the words on each side of it.
                '0' | '#' | '?' => section.literal.push(' '),
                _ => {
                    section.literal.push(character);
                    section.unquoted.push(character.to_ascii_lowercase());
                }
            }
        }
        section
    }

    /// Records the sign and the locale from the `contents` of brackets, such as `$kr-41D`, `$€` or
    /// `$-409`, unless earlier brackets had a sign.
    fn add_brackets(&mut self, contents: &'a str) {
        // Brackets without a `$` hold a colour, a condition or a unit of elapsed time.
        let Some(sign_and_locale) = contents.strip_prefix('$') else {
            return;
        };
        if !self.sign.is_empty() {
            return;
        }
        let (sign, locale) = sign_and_locale.split_once('-').unwrap_or((sign_and_locale, ""));
        self.sign = sign;
        self.locale = locale;
    }

    /// Returns the currency in brackets, or else the one in the literal text. A sign that several
    /// currencies share is replaced by a code if the locale tells which is meant.
    fn currency(&self) -> Option<CurrencySign> {
        let mut sign = self.sign.trim();
        if sign.is_empty() {
            sign = find_currency(&self.literal)?;
        }
        let code = locale::currency_of_sign(sign, self.locale);
        CurrencySign::new(code.unwrap_or(sign))
    }
}

/// Advances `characters` past the next `end`, and returns the text before it. If there is no `end`,
/// returns all the remaining text.
fn take_until<'a>(characters: &mut std::str::Chars<'a>, end: char) -> &'a str {
    let remaining = characters.as_str();
    let (before, after) = remaining.split_once(end).unwrap_or((remaining, ""));
    *characters = after.chars();
    before
}

/// Returns the first currency among the words of a format's `literal` text, such as `EUR` in
/// `EUR/person`.
fn find_currency(literal: &str) -> Option<&str> {
    let is_separator = |character: char| character.is_whitespace() || ",/()-+:".contains(character);
    let pieces = literal.split(is_separator).map(|piece| piece.trim_matches('.'));
    let words: Vec<&str> = pieces.filter(|piece| !piece.is_empty()).collect();
    words.iter().copied().find(|word| is_currency_word(word, words.len()))
}

/// Returns whether `word` is a currency, such as `€`, `kr` or `ISK`, in a format that has
/// `word_count` words in all.
fn is_currency_word(word: &str, word_count: usize) -> bool {
    let has_three_letters = word.len() == 3 && word.bytes().all(|byte| byte.is_ascii_alphabetic());
    if !has_three_letters {
        return currency::is_named(word) || currency::is_currency(word);
    }
    if currency::is_common_code(word) || THREE_LETTER_NAMES.contains(&word) {
        return true;
    }
    if CODES_THAT_ARE_WORDS.contains(&word) {
        return word_count == 1;
    }
    currency::is_currency(word) && currency::is_named(word)
}
