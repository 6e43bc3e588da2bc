//! The kinds of error that reading a table can end in.

/// The kind of a [`TableError`](super::TableError), for a program to match on.
///
/// The first four kinds stand for the variants of the same names. All the others are causes of
/// [`TableError::Table`](super::TableError::Table).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TableErrorKind {
    /// The input could not be read.
    Io,
    /// One cell cannot be used.
    Cell,
    /// The table was refused, and the error's [`Refusal`](super::Refusal) says why.
    Refused,
    /// The table does not fit in memory.
    Memory,
    /// The input contains NUL bytes, so it is not text.
    NotText,
    /// The text is not in the encoding that was given.
    WrongEncoding,
    /// Some of the text is UTF-8, and some is not.
    MixedEncodings,
    /// The input is a workbook, but the crate was built without the feature `workbooks`.
    WorkbooksDisabled,
    /// The table or the list has no cells at all, apart from any comments.
    Empty,
    /// The table or the list has no rows of values.
    NoRows,
    /// A column was given a role that this kind of table does not have.
    UnsupportedRole,
    /// A column that was given as the origin, the destination or the fare is missing or ambiguous.
    GivenColumnsNotFound,
    /// The origin, the destination and the fare are not three different columns.
    RepeatedColumn,
    /// A column that must be read is also [ignored](super::Options::with_ignored).
    ReadAndIgnored,
    /// One column has two roles.
    ConflictingRoles,
    /// Two columns were given a role that only one may have.
    RepeatedRole,
    /// A column was given as part of a date, but the day or the month has no column.
    IncompleteDate,
    /// A second, different header comes after the first rows of fares.
    SecondHeader,
    /// The headers of two columns of amounts name different currencies.
    MixedCurrencies,
    /// No fare of a matrix shows which decimal mark it uses. In a table with a row for each fare,
    /// the same fault has the kind [`Cell`](Self::Cell).
    AmbiguousDecimalMark,
    /// A fare of a matrix, or of one of several files, is over
    /// [`MAX_FARE`](crate::limits::MAX_FARE). In a single table with a row for each fare, the same
    /// fault has the kind [`Cell`](Self::Cell).
    FareOverLimit,
    /// A list was expected, but the table has the headers of a table of fares.
    FaresInsteadOfList,
    /// A list has more than [`MAX_LIST_ROWS`](crate::limits::MAX_LIST_ROWS) rows.
    ListTooLong,
    /// Every row of a list of travellers has a head count of 0.
    NoTravellers,
    /// The hotels' costs are in another currency than the fares.
    HotelCurrencyDiffers,
    /// The hotels' costs have more decimals than the fares, and with that many decimals a fare is
    /// over [`MAX_FARE`](crate::limits::MAX_FARE).
    HotelCostsTooPrecise,
    /// This crate writes no such message, so another program must have built the error.
    Other,
}
