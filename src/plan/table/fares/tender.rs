//! The one currency of a table, as its column and its headers give it.

use crate::plan::table::cell::{currency, is_missing};
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::Row;
use crate::plan::table::{Role, TableError};
use crate::text::quoted;

pub(super) struct Tender {
    column: Option<usize>,
    /// The first entry in that column, and its row.
    first: Option<(String, u64)>,
    of_header: Option<String>,
}

impl Tender {
    /// Refuses columns of fares whose headers name different currencies.
    pub(super) fn new(layout: &Layout) -> Result<Self, TableError> {
        let columns = layout.columns();
        let fares = columns.iter().filter(|column| column.role == Role::Fare);
        let mut named =
            fares.filter_map(|column| Some((column, currency::of_header(&column.header)?)));
        let first = named.next();
        if let Some((one, mark)) = first
            && let Some((other, _)) = named.find(|(_, other)| !currency::agree(mark, other))
        {
            return Err(TableError::Table(format!(
                "column {other} is in another currency than column {one}"
            )));
        }
        let column = layout.with_role(Role::Currency).map(|it| it.index);
        Ok(Tender { column, first: None, of_header: first.map(|(_, mark)| mark.into()) })
    }

    #[inline(always)]
    pub(super) fn add(&mut self, row: &Row, layout: &Layout) -> Result<(), TableError> {
        if let Some(column) = self.column {
            self.check(row, column, layout)?;
        }
        Ok(())
    }

    fn check(&mut self, row: &Row, column: usize, layout: &Layout) -> Result<(), TableError> {
        match (row.cell(column), &self.first) {
            (mark, Some((first, _))) if mark == first => {}
            (mark, _) if is_missing(mark) => {}
            (mark, None) => self.first = Some((mark.into(), row.number)),
            (mark, Some((first, _))) if currency::agree(first, mark) => {}
            (_, Some((first, first_row))) => {
                let complaint =
                    format!("is another currency than {} in row {first_row}", quoted(first));
                return Err(layout.complaint(row, column, &complaint));
            }
        }
        Ok(())
    }

    /// The currency, if they give it.
    pub(super) fn finish(self) -> Option<String> {
        self.first.map(|(mark, _)| mark).or(self.of_header)
    }
}
