//! Checks that a table's headers and its column of currencies name only one currency.

use super::amount_format::AmountFormat;
use crate::format::text::quoted;
use crate::plan::table::cell::{currency, is_missing};
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::Row;
use crate::plan::table::{Column, Role, TableError, message};

/// A currency as a table writes it, and the first row that names it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NamedCurrency {
    pub(crate) text: String,
    pub(crate) row: u64,
}

impl NamedCurrency {
    /// Records which dollar a plain `$` is, if the currency `text` in `row` shows that.
    #[inline]
    fn narrow(&mut self, text: &str, row: u64) {
        if currency::narrows(&self.text, text) {
            *self = NamedCurrency { text: currency::narrow(&self.text, text), row };
        }
    }
}

/// A check that is given each row of a table, and refuses a second currency.
pub(crate) struct CurrencyCheck<'a> {
    layout: &'a Layout,
    /// The column that gives each row's currency, if the table has one.
    currency_column: Option<usize>,
    /// The first currency that was seen, which all later ones must agree with.
    expected: Option<NamedCurrency>,
    /// The currency in the header of a column of amounts, such as `price_usd`.
    in_header: Option<NamedCurrency>,
}

impl<'a> CurrencyCheck<'a> {
    /// Checks the table's headers, and returns a check for its rows.
    ///
    /// # Errors
    ///
    /// Fails if the headers of two columns of amounts name different currencies.
    pub(crate) fn new(layout: &'a Layout) -> Result<Self, TableError> {
        let in_header: Option<NamedCurrency> = currency_in_headers(layout)?;
        // In a list, the rows must have the currency that the header names. In a table of fares
        // they need not, because a column beside `price_usd` may give the currency that each fare
        // was converted from.
        let expected = if layout.kind().is_list() { in_header.clone() } else { None };
        let currency_column = layout.first_with_role(Role::Currency).map(|column| column.index);
        Ok(CurrencyCheck { layout, currency_column, expected, in_header })
    }

    /// [Checks](Self::check) the cell of `row` in the column of currencies, if there is one.
    #[inline(always)]
    pub(crate) fn add(&mut self, row: &Row) -> Result<(), TableError> {
        match self.currency_column {
            Some(column) => self.check(row.cell(column), row.number, column),
            None => Ok(()),
        }
    }

    /// Checks the currency `text`, which was found at `row` and `column`. An empty text, or a
    /// placeholder such as `n/a`, is skipped.
    ///
    /// # Errors
    ///
    /// Fails if the currency differs from the first one that was seen.
    pub(crate) fn check(&mut self, text: &str, row: u64, column: usize) -> Result<(), TableError> {
        if let Some(expected) = &mut self.expected {
            expected.narrow(text, row);
        }
        if self.agrees_with_expected(text, column) || is_missing(text) {
            return Ok(());
        }
        let Some(expected) = &self.expected else {
            self.expected = Some(NamedCurrency { text: text.into(), row });
            return Ok(());
        };
        let message = format!(
            "{} is another currency than {} in row {}",
            quoted(text),
            quoted(&expected.text),
            expected.row
        );
        Err(self.layout.cell_error(row, column, message))
    }

    /// Returns the table's currency, if a row or a header named one.
    pub(crate) fn finish(self) -> Option<NamedCurrency> {
        let Some(mut named) = self.expected else {
            return self.in_header;
        };
        if let Some(in_header) = self.in_header {
            named.narrow(&in_header.text, in_header.row);
        }
        Some(named)
    }

    /// Returns the table's currency, as a row or a header names it, or else as its `amounts` do.
    pub(crate) fn finish_with(self, amounts: &AmountFormat) -> Option<String> {
        let Some(named) = self.finish() else {
            return amounts.currency.clone();
        };
        match &amounts.currency {
            Some(in_amounts) => Some(currency::narrow(&named.text, in_amounts)),
            None => Some(named.text),
        }
    }

    /// Returns whether a currency has been seen already, and `text` in `column` agrees with it.
    #[inline]
    fn agrees_with_expected(&self, text: &str, column: usize) -> bool {
        let Some(expected) = &self.expected else {
            return false;
        };
        if self.currency_column == Some(column) {
            currency::agree(&expected.text, text)
        } else {
            // An amount may use a sign that several currencies share, such as `kr` for `NOK`.
            currency::may_agree(&expected.text, text)
        }
    }
}

/// Returns the first currency that the header of a column of amounts names. Fails if a later one
/// names a different currency.
fn currency_in_headers(layout: &Layout) -> Result<Option<NamedCurrency>, TableError> {
    let columns: Vec<Column> = layout.columns();
    let mut columns_with_currency = columns
        .iter()
        .filter(|column| matches!(column.role, Role::Fare | Role::Cost))
        .filter_map(|column| Some((column, currency::narrowed_in_header(&column.header)?)));

    let Some((mut first_column, mut first_currency)) = columns_with_currency.next() else {
        return Ok(None);
    };
    for (other_column, other_currency) in columns_with_currency {
        if currency::narrows(&first_currency, &other_currency) {
            first_currency = currency::narrow(&first_currency, &other_currency);
            first_column = other_column;
        }
        if !currency::agree(&first_currency, &other_currency) {
            return Err(TableError::table(
                &message::MIXED_CURRENCIES,
                &[other_column, first_column],
            ));
        }
    }

    let Some(header) = layout.header() else {
        return Ok(None);
    };
    Ok(Some(NamedCurrency { text: first_currency, row: header.number }))
}
