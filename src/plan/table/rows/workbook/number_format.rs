//! Reads a cell's number format, to find its currency and whether it shows only a time.
//!
//! The formats of all three kinds of workbook are read here, as format codes in the grammar of
//! ECMA-376.

use super::locale;
use crate::plan::table::cell::currency::LOCAL_SIGN;
use crate::plan::table::cell::{CurrencySign, currency};

/// The character that ends a section of a format code. The first section is for positive numbers.
const SECTION_SEPARATOR: char = ';';

/// The words of three letters that name a currency without being its code.
const THREE_LETTER_NAMES: [&str; 2] = ["lei", "yen"];

/// The currency codes that are also English words. In `ALL IN`, `ALL` is not the Albanian lek.
const CODES_THAT_ARE_WORDS: [&str; 3] = ["ALL", "TOP", "TRY"];

/// The keyword that shows a number with as many digits as it needs.
const GENERAL: &str = "General";

/// The identifiers of the built-in formats for currency and for accounting. Their sign depends on
/// the computer that shows them.
const BUILT_IN_CURRENCY_FORMATS: [u32; 6] = [5, 6, 7, 8, 42, 44];

/// The identifiers of the built-in formats that show only a time, such as `h:mm` and `mm:ss`.
const BUILT_IN_TIME_FORMATS: [u32; 6] = [18, 19, 20, 21, 45, 47];

/// The facts about a cell that its number format gives.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct NumberFormat {
    /// The currency that the format shows beside the number.
    pub(super) currency: Option<CurrencySign>,
    /// The only word that the format shows, if that is not a known currency.
    pub(super) unknown_word: Option<CurrencySign>,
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
        let currency: Option<CurrencySign> = section.currency();
        let unknown_word = if currency.is_none() { section.only_word() } else { None };
        NumberFormat { currency, unknown_word, is_time_only: shows_time && !shows_date }
    }

    /// Returns the format with this `id`, which an xlsx or xls file may use without defining it.
    pub(super) fn built_in(id: u32) -> Self {
        let has_currency = BUILT_IN_CURRENCY_FORMATS.contains(&id);
        NumberFormat {
            currency: if has_currency { CurrencySign::new(LOCAL_SIGN) } else { None },
            unknown_word: None,
            is_time_only: BUILT_IN_TIME_FORMATS.contains(&id),
        }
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
        loop {
            if skip_number_keyword(&mut characters) {
                section.literal.push(' ');
                continue;
            }
            let Some(character) = characters.next() else { break };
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
                '0' | '#' | '?' | '@' => section.literal.push(' '),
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
        let words: Vec<&str> = words_of(&self.literal);
        let mut marks = words.iter().copied().filter(|word| is_currency_word(word, words.len()));
        let mut sign: &str = self.sign.trim();
        if sign.is_empty() {
            sign = marks.next()?;
        }
        if let Some(code) = locale::currency_of_sign(sign, self.locale) {
            return CurrencySign::new(code);
        }

        // A later word may say which dollar is meant, as in `"$"0" CAD"`, and so may `[$$-409]`.
        let mut mark: String = marks.fold(sign.into(), |mark, word| currency::narrow(&mark, word));
        if !self.sign.is_empty() && locale::is_of_united_states(self.locale) {
            mark = currency::narrow(&mark, "USD");
        }
        CurrencySign::new(&mark).or_else(|| CurrencySign::new(sign))
    }

    /// Returns the word in the literal text, if there is exactly one. A symbol such as `₾` counts
    /// as a word, but ASCII punctuation does not.
    fn only_word(&self) -> Option<CurrencySign> {
        let is_letter_or_symbol =
            |character: char| character.is_alphabetic() || !character.is_ascii();
        let mut words: Vec<&str> = words_of(&self.literal);
        words.retain(|word| word.contains(is_letter_or_symbol));
        match words[..] {
            [word] => CurrencySign::shortened(word),
            _ => None,
        }
    }
}

/// Advances `characters` past `General`, or past the `E+` or `E-` of scientific notation, if one of
/// them comes next. Returns whether it did. These letters stand for a number, and are not shown.
fn skip_number_keyword(characters: &mut std::str::Chars<'_>) -> bool {
    for keyword in [GENERAL, "E+", "E-"] {
        if let Some((start, rest)) = characters.as_str().split_at_checked(keyword.len())
            && start.eq_ignore_ascii_case(keyword)
        {
            *characters = rest.chars();
            return true;
        }
    }
    false
}

/// Advances `characters` past the next `end`, and returns the text before it. If there is no `end`,
/// returns all the remaining text.
fn take_until<'a>(characters: &mut std::str::Chars<'a>, end: char) -> &'a str {
    let remaining = characters.as_str();
    let (before, after) = remaining.split_once(end).unwrap_or((remaining, ""));
    *characters = after.chars();
    before
}

/// Returns the words of a format's `literal` text, such as `EUR` and `person` in `EUR/person`.
fn words_of(literal: &str) -> Vec<&str> {
    let is_separator =
        |character: char| character.is_whitespace() || ",/()-–—+:".contains(character);
    let pieces = literal.split(is_separator).map(|piece| piece.trim_matches('.'));
    pieces.filter(|piece| !piece.is_empty()).collect()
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
