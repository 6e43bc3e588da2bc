//! The rows of a list, under its header.

use std::cmp::Reverse;
use std::io::Read;

use super::Remarks;
use super::header::{Field, Header, Need};
use crate::limits::{MAX_LIST_ROWS, MAX_TABLE_BYTES};
use crate::memory::Grow;
use crate::plan::table::bytes::{self, Content};
use crate::plan::table::cell::{Value, folded};
use crate::plan::table::columns::{self, HEAD_BYTES, OTHER_DELIMITERS, USUAL_DELIMITERS};
use crate::plan::table::rows::{Delimiter, Reading, Row, Rows, Text};
use crate::plan::table::{Options, Refusal, TableError, Tally};
use crate::text::quoted;

/// A header is looked for in this many rows, and judged by the cells below it.
const SAMPLED_ROWS: usize = 100;

/// What marks a row that adds the others up.
const SUMS: [&str; 4] = ["total", "totals", "grand total", "sum"];

pub(super) struct List {
    pub(super) header: Header,
    /// At least one.
    pub(super) rows: Vec<Row>,
    pub(super) remarks: Remarks,
    pub(super) is_sheet: bool,
}

impl List {
    /// The first of `fields` is a place.
    pub(super) fn read(
        input: impl Read,
        fields: &[Field],
        options: &Options,
    ) -> Result<Self, TableError> {
        let (all, header, sheet) = open(input, fields, options)?;
        let header = header.ok_or_else(|| no_header(fields))?;
        if header.is_of_fares() {
            return Err(TableError::Table("this seems to be a table of fares".into()));
        }
        header.check(fields)?;
        let remarks = Remarks { sheet, unused: header.unused.clone(), comments: None };
        let how =
            Reading { delimiter: header.delimiter, most_bytes: MAX_TABLE_BYTES, threads: None };
        let mut list = List { header, rows: Vec::new(), remarks, is_sheet: all.is_sheet() };
        let visited = all.visit(how, |row| list.add(row));
        visited.map_err(|error| error.worded(|row, column, why| list.fault(row, column, why)))?;
        if list.rows.is_empty() {
            return Err(TableError::Table("the list has no rows below its header".into()));
        }
        Ok(list)
    }

    fn add(&mut self, row: &Row) -> Result<(), TableError> {
        let Header { row: header, columns, .. } = &self.header;
        let read = || columns.iter().flatten().copied();
        let has_place = !row.cell(columns[0][0]).is_empty();
        let says_sum = |cell: &str| SUMS.contains(&&*folded(cell));
        let is_sum = says_sum(row.cell(columns[0][0])) || (!has_place && row.cells().any(says_sum));
        let is_blank =
            read().all(|column| row.cell(column).is_empty()) || row.cell(0).starts_with("```");
        if row.number <= header.number || row.repeats(header) || is_sum || is_blank {
            return Ok(());
        } else if row.is_like_comment() {
            if row.cell(0).starts_with('#')
                && row.width() > read().min().unwrap_or(0).max(1)
                && has_place
            {
                Tally::add(&mut self.remarks.comments, row.number);
            }
            return Ok(());
        }
        let width = header.cells().len().max(read().max().unwrap_or(0) + 1);
        if row.width() > width && !self.is_sheet {
            let advice = "is past the last column; a cell that holds the separator needs quotes";
            return Err(self.complaint(row, row.width() - 1, advice));
        } else if let Some(column) = read().find(|&column| row.value(column) == Value::Unworked) {
            return Err(Refusal::UnworkedFormula { row: row.number, column: column + 1 }.into());
        } else if !has_place {
            return Err(self.fault(row.number, columns[0][0], "the place is empty".into()));
        } else if self.rows.len() == MAX_LIST_ROWS as usize {
            return Err(TableError::Table(format!(
                "the list is over the limit of {MAX_LIST_ROWS} rows"
            )));
        }
        Ok(self.rows.try_push(row.clone())?)
    }

    /// The column of the field at `index`, if the list has it.
    pub(super) fn column(&self, index: usize) -> Option<usize> {
        self.header.columns[index].first().copied()
    }

    pub(super) fn fault(&self, row: u64, column: usize, message: String) -> TableError {
        TableError::in_cell(row, column, self.header.row.cell(column), message)
    }

    /// An error that quotes the cell of `row` in `column`, and goes on with `complaint`.
    pub(super) fn complaint(&self, row: &Row, column: usize, complaint: &str) -> TableError {
        self.fault(row.number, column, format!("{} {complaint}", quoted(row.cell(column))))
    }
}

fn no_header(fields: &[Field]) -> TableError {
    let names = |is_needed: bool| {
        let some = fields.iter().filter(|field| (field.need == Need::One) == is_needed);
        some.map(|field| format!("`{}`", field.name)).collect::<Vec<String>>().join(", ")
    };
    TableError::Table(format!(
        "no row is a header that says which column is which; it needs {}, and may have {}",
        names(true),
        names(false)
    ))
}

/// The rows, their header, and the name of their sheet if that was chosen from several.
type Opened<'a> = (Rows<'a>, Option<Header>, Option<String>);

fn open<'a>(
    input: impl Read + 'a,
    fields: &[Field],
    options: &Options,
) -> Result<Opened<'a>, TableError> {
    match bytes::open(input)? {
        Content::Text(_) if options.sheet.is_some() => Err(Refusal::NotAWorkbook.into()),
        Content::Text(decoder) => {
            let mut text = Text::new(decoder)?;
            if let Some(format) = columns::other_format(text.peek(HEAD_BYTES)?) {
                return Err(Refusal::OtherFormat(format).into());
            }
            let mut rows = Rows::Text(text);
            header(&mut rows, fields, options).map(|header| (rows, header, None))
        }
        #[cfg(feature = "workbooks")]
        Content::Workbook(input) => {
            use crate::plan::table::rows::workbook::Workbook;

            let mut book = Workbook::open(input)?;
            let names: Vec<String> = book.tabs.iter().map(|tab| tab.name.clone()).collect();
            let tried: Vec<usize> = match &options.sheet {
                Some(wanted) => vec![crate::plan::table::sheets::named(wanted, &names)?],
                None => (0..names.len()).filter(|&index| !book.tabs[index].is_hidden).collect(),
            };
            let fit = |it: &Header| {
                (!it.is_of_fares(), it.row.width() > 0, it.found(), Reverse(it.unused.len()))
            };
            let mut best: Option<Opened<'a>> = None;
            for &index in &tried {
                let mut rows = Rows::Sheet(book.sheet(index)?);
                let found = header(&mut rows, fields, options)?;
                if best
                    .as_ref()
                    .is_none_or(|best| best.1.as_ref().map(fit) < found.as_ref().map(fit))
                {
                    best = Some((rows, found, (tried.len() > 1).then(|| names[index].clone())));
                }
            }
            best.ok_or_else(|| no_header(fields))
        }
        #[cfg(not(feature = "workbooks"))]
        Content::Workbook(_) => Err(TableError::no_workbooks()),
    }
}

fn header(
    rows: &mut Rows<'_>,
    fields: &[Field],
    options: &Options,
) -> Result<Option<Header>, TableError> {
    let mut heads: Vec<(Vec<Row>, Delimiter)> = Vec::new();
    let tried = if rows.is_sheet() { 1 } else { usize::MAX };
    for delimiter in USUAL_DELIMITERS.into_iter().chain(OTHER_DELIMITERS).take(tried) {
        heads.push((rows.peek(HEAD_BYTES, delimiter)?.0.take(SAMPLED_ROWS).collect(), delimiter));
    }
    let heads = heads.iter().map(|(rows, delimiter)| (&rows[..], *delimiter));
    let is_byte = |delimiter: Delimiter| matches!(delimiter, Delimiter::Byte(_));
    let cells = |it: &Header| if is_byte(it.delimiter) { it.row.cells().len() } else { 0 };
    let named = heads.clone().filter_map(|head| Header::find(head, fields, &options.ignored));
    if let Some(named) = named.min_by_key(|it| Reverse((it.found(), cells(it)))) {
        return Ok(Some(named));
    }
    // Without a header, the delimiter is the first that splits most rows, if one does.
    let splits = |(rows, delimiter): &(&[Row], Delimiter)| {
        let split = rows.iter().filter(|row| row.cells().len() > 1).count();
        is_byte(*delimiter) && 2 * split > rows.len()
    };
    let chosen = heads.clone().find(splits);
    Ok(match chosen {
        Some(head) => Header::bare(head, fields),
        None => heads.clone().find_map(|head| Header::bare(head, fields)),
    })
}
