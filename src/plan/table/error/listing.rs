//! Writes a list of columns or values for an error's message.

use std::fmt::Display;

use crate::format::text::quoted;

/// The number of items that a message lists before it cuts the list short.
const MAX_LISTED: usize = 40;

/// Returns `items` separated by commas. A list that is cut short ends with `, ...`.
pub(crate) fn listed(items: impl ExactSizeIterator<Item = impl Display>) -> String {
    let is_cut_short = items.len() > MAX_LISTED;
    let shown: Vec<String> = items.take(MAX_LISTED).map(|item| item.to_string()).collect();
    let mut list: String = shown.join(", ");
    if is_cut_short {
        list.push_str(", ...");
    }
    list
}

/// Returns `texts` as [`listed`] does, with each of them in quotes.
pub(super) fn listed_in_quotes(texts: &[String]) -> String {
    listed(texts.iter().map(|text| quoted(text)))
}
