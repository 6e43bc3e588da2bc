//! A sheet of cells, in a form that does not depend on any file format.

use kticket::jiff::civil::{DateTime, date};

/// One way to show a fare, in each of the file formats.
#[derive(Debug)]
pub struct MoneyFormat {
    /// The number format in an xlsx or xls file.
    pub code: &'static str,
    /// The content of the number style in an ods file.
    pub ods_style: &'static str,
    /// The currency of a cell in an ods file. LibreOffice may give only a bare sign here.
    pub ods_currency: &'static str,
    /// The fare in a text file, with `#` for its number.
    pub text: &'static str,
}

pub const MONEY_FORMATS: [MoneyFormat; 7] = [
    MoneyFormat {
        code: r#"0" all in""#,
        ods_style: "<n:number/><n:text> all in</n:text>",
        ods_currency: "",
        text: "#",
    },
    MoneyFormat {
        code: r##"[$-409]"$"#,##0"##,
        ods_style: "<n:text>$</n:text><n:number/>",
        ods_currency: "$",
        text: "$#",
    },
    MoneyFormat {
        code: r#"[Red]#,##0\ \€;"$"0"#,
        ods_style: "<n:number/><n:text> €</n:text>",
        ods_currency: "",
        text: "€#",
    },
    MoneyFormat {
        code: "[$$-en-CA]0",
        ods_style: r#"<n:currency-symbol n:country="CA">$</n:currency-symbol>"#,
        ods_currency: "$",
        text: "# CAD",
    },
    MoneyFormat {
        code: "0 [$kr-41D]",
        ods_style: r#"<n:currency-symbol n:country="SE">kr</n:currency-symbol>"#,
        ods_currency: "kr",
        text: "# SEK",
    },
    MoneyFormat {
        code: "[$kr-414] 0",
        ods_style: r#"<n:currency-symbol n:country="NO">kr</n:currency-symbol>"#,
        ods_currency: "",
        text: "# NOK",
    },
    MoneyFormat {
        code: "[$¥-804]0",
        ods_style: r#"<n:currency-symbol n:country="CN">¥</n:currency-symbol>"#,
        ods_currency: "¥",
        text: "# CNY",
    },
];

/// How a workbook shows a number of days.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DaysFormat {
    PlainNumber,
    DateAndTime,
    TimeOfDay,
}

/// The error value of a formula that failed.
#[derive(Clone, Copy, Debug)]
pub struct ErrorValue {
    pub xls_code: u8,
    pub text: &'static str,
}

impl ErrorValue {
    pub const DIVISION_BY_ZERO: ErrorValue = ErrorValue { xls_code: 0x07, text: "#DIV/0!" };
    pub const BAD_REFERENCE: ErrorValue = ErrorValue { xls_code: 0x17, text: "#REF!" };
    pub const NOT_AVAILABLE: ErrorValue = ErrorValue { xls_code: 0x2a, text: "#N/A" };
}

#[derive(Clone, Debug)]
pub enum Cell {
    Text(&'static str),
    Error(ErrorValue),
    Money {
        amount: u32,
        /// An index into [`MONEY_FORMATS`].
        format: usize,
    },
    /// A date or a time, which a workbook stores as a number of days since its epoch.
    Days {
        days: f64,
        format: DaysFormat,
        /// The date or time as a text file has it.
        text: String,
    },
}

#[derive(Debug)]
pub struct Row {
    pub cells: Vec<Cell>,
    pub is_hidden: bool,
}

impl Row {
    pub fn visible(cells: impl Into<Vec<Cell>>) -> Row {
        Row { cells: cells.into(), is_hidden: false }
    }

    pub fn has_error(&self) -> bool {
        self.cells.iter().any(|cell| matches!(cell, Cell::Error(_)))
    }
}

pub struct Sheet {
    pub rows: Vec<Row>,
    /// Whether the workbook's dates count from 1904, and not from 1900.
    pub is_1904: bool,
    /// Whether the cells B2 and B3 are merged into one.
    pub merges_b2_and_b3: bool,
}

impl Sheet {
    /// Returns a sheet with the cells of `text`, in which a whole number is a plain amount.
    pub fn from_csv(text: &'static str) -> Sheet {
        let cell = |text: &'static str| match text.parse() {
            Ok(amount) => Cell::Money { amount, format: 0 },
            Err(_) => Cell::Text(text),
        };
        let row = |line: &'static str| Row::visible(Vec::from_iter(line.split(',').map(cell)));
        Sheet { rows: text.lines().map(row).collect(), is_1904: false, merges_b2_and_b3: false }
    }

    /// Returns the time that the workbook stores as zero days.
    pub fn epoch(&self) -> DateTime {
        let day = if self.is_1904 { date(1904, 1, 1) } else { date(1899, 12, 30) };
        day.into()
    }
}
