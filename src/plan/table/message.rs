//! The messages of [`TableError::Table`](super::TableError::Table), and the kind of each.
//!
//! That variant was released with nothing but a `String` in it, and programs match on it. It can
//! neither gain a field nor hand its errors to new variants, so an error's kind has to be recovered
//! from its text. Each message therefore has one template here, which both builds the text and
//! recognises it, so that the two cannot drift apart.
//!
//! A text may hold a user's own words: cells and headers in quotes, and a file's name in front.
//! Those words cannot change the kind, because a template is matched from the end of the text, and
//! no user's words are at the end. A new template must keep to two rules:
//!
//! - It does not end with `{text}`, and its words after the last `{text}` or `{quoted}` are not the
//!   ending of any other message.
//! - Only [`MIXED_CURRENCIES`] ends with a closing quote.

use std::fmt::Display;

use super::error_kind::TableErrorKind::{self, *};

/// The fixed words of a message, and the kind of error that it reports.
pub(crate) struct Message {
    kind: TableErrorKind,
    /// The words, with a placeholder in braces for each value. See [`placeholder_accepts`].
    template: &'static str,
}

/// Defines a constant for each message, and lists them in `ALL` so that none can be left out.
macro_rules! messages {
    ($($name:ident: $kind:ident = $template:literal;)*) => {
        $(pub(crate) const $name: Message = Message { kind: $kind, template: $template };)*
        const ALL: &[Message] = &[$($name),*];
    };
}

messages! {
    NOT_TEXT: NotText =
        "this has zero bytes, so it is not UTF-8, UTF-16 or Windows-1252 text; save it as CSV";
    WRONG_ENCODING: WrongEncoding =
        "line {number} is not {text}; correct that line, or give another encoding";
    MIXED_ENCODINGS: MixedEncodings =
        "line {number} is not UTF-8, though other text is; save the whole file in one encoding, \
         or name it with --encoding";
    WORKBOOKS_DISABLED: WorkbooksDisabled = "this is a workbook, not text; save it as CSV";
    EMPTY: Empty = "the table is empty";
    NO_ROWS_OF_FARES: NoRows = "the table has no rows of fares";
    EMPTY_LIST: Empty = "the list is empty";
    NO_ROWS_IN_LIST: NoRows = "the list is empty, as it has no rows below its header";
    ONLY_ROW_IS_HEADER: NoRows =
        "the list is empty, as its only row names no place of the fares, and so seems to be a \
         header";
    UNSUPPORTED_ROLE: UnsupportedRole = "`{role}` is no role in this table, which may have {roles}";
    GIVEN_COLUMNS_NOT_FOUND: GivenColumnsNotFound =
        "cannot tell from row {number} which columns to read{text}\n\
         choose with --columns FROM,TO,FARE, by header or by number";
    REPEATED_COLUMN: RepeatedColumn =
        "the origin, destination and fare must be three different columns";
    READ_AND_IGNORED: ReadAndIgnored = "column {number} is both read and ignored";
    CONFLICTING_ROLES: ConflictingRoles = "column {number} cannot be both `{role}` and `{role}`";
    REPEATED_ROLE: RepeatedRole = "columns {number} and {number} cannot both be `{role}`";
    INCOMPLETE_DATE: IncompleteDate =
        "column {text} is part of a date, which needs a column for `day` and one for `month`";
    SECOND_HEADER: SecondHeader =
        "row {number} is another header than row {number}; save the rows from there on as a file \
         of their own, and give both";
    MIXED_CURRENCIES: MixedCurrencies =
        "column {quoted} is in another currency than column {quoted}";
    AMBIGUOUS_DECIMAL_MARK: AmbiguousDecimalMark =
        "the {role} {quoted} is ambiguous, as its separator could mark thousands or decimals; \
         say which with --decimal-mark point or --decimal-mark comma";
    OVER_LIMIT: FareOverLimit = "the {role} {quoted} is over the limit of {number}";
    OVER_LIMIT_WITH_DECIMALS: FareOverLimit =
        "the {role} {quoted} is over the limit of {number} where fares are as fine as {quoted} in \
         row {number}";
    OVER_LIMIT_WITH_DECIMALS_ELSEWHERE: FareOverLimit =
        "the {role} {quoted} is over the limit of {number} where fares are as fine as {quoted} in \
         row {number} of another table";
    FARES_INSTEAD_OF_LIST: FaresInsteadOfList = "this seems to be a table of fares";
    LIST_TOO_LONG: ListTooLong = "the list is over the limit of {number} rows";
    NO_TRAVELLERS: NoTravellers = "every row has a head count of 0";
    HOTEL_CURRENCY_DIFFERS: HotelCurrencyDiffers =
        "row {number}: its currency is {quoted}, but that of the fares is {quoted}; both need the \
         same";
    HOTEL_COSTS_TOO_PRECISE: HotelCostsTooPrecise =
        "with costs as fine as these, no fare may be over {number}; round them";
}

/// The separator between a message and the file or the row that it is about.
const AFTER_LOCATION: &str = ": ";

impl Message {
    /// Returns the message with `values` in its placeholders, in order.
    pub(crate) fn text(&self, values: &[&dyn Display]) -> String {
        debug_assert_eq!(values.len(), self.template.matches('{').count());
        let mut text = String::new();
        let mut rest: &str = self.template;
        for value in values {
            let Some((words, placeholder_and_rest)) = rest.split_once('{') else { break };
            let Some((_, after_placeholder)) = placeholder_and_rest.split_once('}') else { break };
            text.push_str(words);
            text.push_str(&value.to_string());
            rest = after_placeholder;
        }
        text.push_str(rest);
        text
    }
}

/// Returns `text` after the `location` that it is about, such as a file's name or a row. The result
/// has the same kind as `text`.
pub(crate) fn with_location(location: &str, text: &dyn Display) -> String {
    format!("{location}{AFTER_LOCATION}{text}")
}

/// Returns the kind of the message that `text` was built from.
pub(super) fn kind_of(text: &str) -> TableErrorKind {
    match ALL.iter().find(|message| matches_template(text, message.template)) {
        Some(message) => message.kind,
        None => Other,
    }
}

/// Returns whether `text` is `template` with its placeholders filled in, perhaps after a location.
///
/// Each call matches the last placeholder and the words after it, and recurses for the rest.
fn matches_template(text: &str, template: &str) -> bool {
    let Some((before_words, last_words)) = template.rsplit_once('}') else {
        // No placeholder is left, so only a location may come before the template's words.
        let Some(location) = text.strip_suffix(template) else { return false };
        return location.is_empty() || location.ends_with(AFTER_LOCATION);
    };
    let Some((earlier_template, placeholder)) = before_words.rsplit_once('{') else { return false };
    let Some(mut rest) = text.strip_suffix(last_words) else { return false };
    if placeholder == "quoted" && !rest.ends_with('"') {
        return false;
    }
    // The placeholder takes one more character from the end, until all that is left matches too.
    while !matches_template(rest, earlier_template) {
        match rest.strip_suffix(|character| placeholder_accepts(placeholder, character)) {
            Some(shorter) => rest = shorter,
            None => return false,
        }
    }
    true
}

/// Returns whether the value of `placeholder` may contain `character`.
///
/// Only `{text}` and `{quoted}` may hold a user's words, and `{quoted}` ends with a closing quote.
/// The other placeholders accept neither a quote nor a colon, so they cannot reach back into a
/// quoted cell or a file's name.
fn placeholder_accepts(placeholder: &str, character: char) -> bool {
    match placeholder {
        "number" => character.is_ascii_digit() || character == '.',
        "role" => character.is_ascii_lowercase() || character == '-',
        "roles" => character.is_ascii_lowercase() || matches!(character, '-' | ',' | ' '),
        _ => true,
    }
}
