//! Reads one cell of an ods file. The cell's attributes hold its value, and its children hold the
//! text that it shows:
//!
//! ```xml
//! <table:table-cell office:value-type="currency" office:currency="EUR" office:value="120">
//!   <text:p>€120.00</text:p>
//! </table:table-cell>
//! ```

use calamine::Data;
use jiff::civil::Date;

use super::super::cell::CellContent;
use super::super::error::damaged;
use super::super::number_format::NumberFormat;
use super::super::xml::XmlReader;
use super::cell_text;
use crate::plan::table::TableError;
use crate::plan::table::cell::{CurrencySign, currency, is_error};

/// Reads the cell that has just started, up to its end. The cell has this number `format`, and its
/// file counts days from `epoch`. Returns `None` if the cell is empty.
///
/// # Errors
///
/// Fails if the cell's XML or its number is malformed.
pub(super) fn read(
    xml: &mut XmlReader<'_>,
    mut format: NumberFormat,
    epoch: Date,
) -> Result<Option<CellContent>, TableError> {
    // The attributes must be read first, because reading the text replaces them.
    let stored_value = read_value(xml)?;
    if let Some(code) = xml.attribute("currency")
        && !code.is_empty()
    {
        format.currency = choose_currency(code, format.currency);
    }
    let has_formula = xml.attribute("formula").is_some();
    let has_string_type = xml.has_attribute_value("value-type", "string");
    let has_error_type = xml.has_attribute_value("value-type", "error");
    let text = cell_text::read(xml)?;

    if has_error_type || (has_formula && is_error(text.trim())) {
        return Ok(Some(CellContent::error(text.trim())));
    }
    // A formula whose result is empty text still has a paragraph, so its `text` is a newline.
    let has_result = !text.is_empty() || has_string_type || stored_value.is_some();
    if has_formula && !has_result {
        return Ok(Some(CellContent::uncalculated()));
    }

    let text = text.trim_end();
    let data = match stored_value {
        Some(data) => data,
        None if text.is_empty() => return Ok(None),
        None => Data::String(text.into()),
    };
    Ok(CellContent::from_data(&data, format, epoch))
}

/// Returns the value in the attributes of the cell that has just started, such as
/// `office:value="120"` or `office:date-value="2027-05-04"`.
fn read_value(xml: &XmlReader<'_>) -> Result<Option<Data>, TableError> {
    let data = if let Some(number) = xml.attribute("value") {
        Data::Float(number.parse().map_err(damaged)?)
    } else if let Some(date) = xml.owned_attribute("date-value") {
        Data::DateTimeIso(date)
    } else if let Some(duration) = xml.owned_attribute("time-value") {
        Data::DurationIso(duration)
    } else if let Some(boolean) = xml.attribute("boolean-value") {
        Data::Bool(boolean.eq_ignore_ascii_case("true"))
    } else if let Some(string) = xml.owned_attribute("string-value")
        && !string.is_empty()
    {
        Data::String(string)
    } else {
        return Ok(None);
    };
    Ok(Some(data))
}

/// Chooses between a cell's `own` currency, such as `EUR`, and the one that its format has `shown`.
///
/// The cell's own code wins over a format that shows another currency. But LibreOffice may write a
/// bare sign in place of a code, and that says less than the format's locale does.
fn choose_currency(own: &str, shown: Option<CurrencySign>) -> Option<CurrencySign> {
    if let Some(shown) = shown
        && (!currency::is_iso_code(own) || currency::are_synonyms(shown.as_str(), own))
    {
        return CurrencySign::new(&currency::narrow(shown.as_str(), own));
    }
    CurrencySign::new(own)
}
