//! Checks that a table's headers and its column of currencies name only one.

use crate::format::text::quoted;
use crate::plan::table::cell::{currency, is_missing};
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::Row;
use crate::plan::table::{Role, TableError, message};

/// A currency as a table writes it, and the first row that names it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NamedCurrency {
    pub(crate) text: String,
    pub(crate) row: u64,
}

pub(crate) struct CurrencyCheck<'a> {
    layout: &'a Layout,
    column: Option<usize>,
    /// The currency that all others must agree with, and its row.
    first: Option<NamedCurrency>,
    of_header: Option<NamedCurrency>,
}

impl<'a> CurrencyCheck<'a> {
    /// Refuses columns of amounts whose headers name different currencies.
    pub(crate) fn new(layout: &'a Layout) -> Result<Self, TableError> {
        let columns = layout.columns();
        let amounts = columns.iter().filter(|it| matches!(it.role, Role::Fare | Role::Cost));
        let mut named = amounts.filter_map(|it| Some((it, currency::find_in_header(&it.header)?)));
        let first = named.next();
        if let Some((one, mark)) = first
            && let Some((other, _)) = named.find(|(_, other)| !currency::agree(mark, other))
        {
            return Err(TableError::table(&message::MIXED_CURRENCIES, &[other, one]));
        }
        let of_header = first
            .zip(layout.header())
            .map(|((_, text), header)| NamedCurrency { text: text.into(), row: header.number });
        // Beside `price_usd`, a table of fares may give the currency that each was converted from.
        let first = of_header.clone().filter(|_| layout.kind().is_list());
        let column = layout.first_with_role(Role::Currency).map(|it| it.index);
        Ok(CurrencyCheck { layout, column, first, of_header })
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, row: &Row) -> Result<(), TableError> {
        self.column.map_or(Ok(()), |column| self.check(row.cell(column), row.number, column))
    }

    pub(crate) fn check(&mut self, mark: &str, row: u64, column: usize) -> Result<(), TableError> {
        match &self.first {
            Some(first) if currency::agree(&first.text, mark) => {}
            Some(first)
                if Some(column) != self.column && currency::may_agree(&first.text, mark) => {}
            _ if is_missing(mark) => {}
            None => self.first = Some(NamedCurrency { text: mark.into(), row }),
            Some(NamedCurrency { text: first, row: first_row }) => {
                let (mark, first) = (quoted(mark), quoted(first));
                let message = format!("{mark} is another currency than {first} in row {first_row}");
                return Err(self.layout.cell_error(row, column, message));
            }
        }
        Ok(())
    }

    /// The currency, and the first row that names it.
    pub(crate) fn finish(self) -> Option<NamedCurrency> {
        self.first.or(self.of_header)
    }
}
