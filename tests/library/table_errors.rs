//! A program can ask a `TableError` for its kind.

use std::io::{self, Read};

use kticket::limits::MAX_LIST_ROWS;
use kticket::plan::table::lists::{read_stays, read_travellers};
use kticket::plan::table::{self, Options, Reader, Role, TableError, TableErrorKind as Kind};

const FARES: &str = "from,to,fare,x,y\nA,B,5,p,q\n";

fn error_with(text: impl AsRef<[u8]>, options: Options) -> TableError {
    table::read(text.as_ref(), &options).unwrap_err()
}

fn error_of(text: impl AsRef<[u8]>) -> TableError {
    error_with(text, Options::default())
}

fn with_columns(columns: &str) -> Options {
    Options::default().with_columns(Some(columns.parse().unwrap()))
}

fn with_role(column: &str, role: Role) -> Options {
    Options::default().with_role(column, role)
}

fn travellers_error(text: &str) -> TableError {
    read_travellers(text.as_bytes(), &Options::default()).unwrap_err()
}

fn fit_error(fares: &str, hotels: &str) -> TableError {
    let fares = table::read(fares.as_bytes(), &Options::default()).unwrap();
    let hotels = read_stays(hotels.as_bytes(), &Options::default()).unwrap();
    hotels.fit(fares).unwrap_err()
}

/// Returns the error from reading `texts` as several files that are all called `name`.
fn error_in_files(name: &str, texts: &[&str], options: Options) -> TableError {
    let mut reader = Reader::default();
    for text in texts {
        reader.add(name, text.as_bytes(), &options).unwrap();
    }
    reader.finish().unwrap_err()
}

/// Returns an error for each message of `TableError::Table`, with the kind that it should have.
fn table_errors() -> Vec<(Kind, TableError)> {
    let shift_jis = Options::default().with_encoding(Some("shift_jis".parse().unwrap()));
    let two_seat_columns = with_role("x", Role::Seats).with_role("y", Role::Seats);
    let two_currencies = "from,to,price EUR,price USD\nA,B,5,6\n";
    let long_list = format!("from\n{}", "Oslo\n".repeat(MAX_LIST_ROWS as usize + 1));
    let large_and_fine = ["from,to,fare\nA,B,999999999\n", "from,to,fare\nB,A,0.25\n"];
    vec![
        (Kind::NotText, error_of(b"from,to,fare\nA,B,5\0\0\0\n")),
        (Kind::WrongEncoding, error_with(b"from,to,fare\nA\xff,B,5\n", shift_jis)),
        (Kind::MixedEncodings, error_of(b"from,to,fare\n\xc3\xa9\xc3\xa9,\xe9,5\n")),
        #[cfg(not(feature = "workbooks"))]
        (Kind::WorkbooksDisabled, error_of(b"PK\x03\x04")),
        (Kind::Empty, error_of("")),
        (Kind::Empty, travellers_error("")),
        (Kind::NoRows, error_of("from,to,fare\n")),
        (Kind::NoRows, travellers_error("name,from\n")),
        (Kind::UnsupportedRole, error_with(FARES, with_role("x", Role::HeadCount))),
        (Kind::GivenColumnsNotFound, error_with(FARES, with_columns("from,to,price"))),
        (Kind::RepeatedColumn, error_with(FARES, with_columns("1,1,3"))),
        (Kind::ReadAndIgnored, error_with(FARES, with_columns("1,2,3").with_ignored("3"))),
        (Kind::ConflictingRoles, error_with(FARES, with_columns("1,2,3").with_role("3", Role::Id))),
        (Kind::RepeatedRole, error_with(FARES, two_seat_columns)),
        (Kind::IncompleteDate, error_with(FARES, with_role("x", Role::Year))),
        (Kind::SecondHeader, error_of("from,to,fare\nA,B,5\nto,from,fare\nA,B,6\n")),
        (Kind::MixedCurrencies, error_with(two_currencies, with_columns("1,2,3+4"))),
        (Kind::AmbiguousDecimalMark, error_of(";A;B\nA;;1.234\nB;5;\n")),
        (Kind::FareOverLimit, error_of(",A,B\nA,,2000000000\nB,5,\n")),
        (Kind::FareOverLimit, error_of(",A,B\nA,,999999999\nB,0.25,\n")),
        (Kind::FareOverLimit, error_in_files("fares.csv", &large_and_fine, Options::default())),
        (Kind::FaresInsteadOfList, travellers_error(FARES)),
        (Kind::ListTooLong, travellers_error(&long_list)),
        (Kind::NoTravellers, travellers_error("from,count\nOslo,0\n")),
        (Kind::HotelCurrencyDiffers, fit_error("from,to,fare\nA,B,€5\n", "place,cost\nB,£7\n")),
        (Kind::HotelCostsTooPrecise, fit_error(large_and_fine[0], "place,cost\nB,7.25\n")),
    ]
}

#[test]
fn each_variant_has_a_kind() {
    struct Unplugged;
    impl Read for Unplugged {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }
    assert_eq!(table::read(Unplugged, &Options::default()).unwrap_err().kind(), Kind::Io);
    assert_eq!(error_of("from,to,fare\nA,B,-5\n").kind(), Kind::Cell);
    assert_eq!(error_of("SQLite format 3\0").kind(), Kind::Refused);
    assert_eq!(TableError::from(kticket::Error::NoTimeToMeet).kind(), Kind::Memory);
}

#[test]
fn each_cause_of_a_table_error_has_a_kind() {
    let mut wrong = Vec::new();
    for (kind, error) in table_errors() {
        if error.kind() != kind || !matches!(error, TableError::Table(_)) {
            wrong.push(format!("expected {kind:?}, found {:?}: {error:?}", error.kind()));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_message_that_no_table_leads_to_in_this_build_is_still_recognised() {
    let workbook = TableError::Table("this is a workbook, not text; save it as CSV".into());
    assert_eq!(workbook.kind(), Kind::WorkbooksDisabled);
}

#[test]
fn a_file_named_like_another_message_keeps_its_kind() {
    let too_large = "from,to,fare\nA,B,2000000000\n";
    for (_, other) in table_errors() {
        let name = other.to_string();
        let missing = error_in_files(&name, &[FARES], with_columns("from,to,price"));
        assert_eq!(missing.kind(), Kind::GivenColumnsNotFound, "{missing}");
        let repeated = error_in_files(&name, &[FARES], with_columns("1,1,3"));
        assert_eq!(repeated.kind(), Kind::RepeatedColumn, "{repeated}");
        let over_limit = error_in_files(&name, &[too_large], Options::default());
        assert_eq!(over_limit.kind(), Kind::FareOverLimit, "{over_limit}");
    }
}

#[test]
fn a_header_worded_like_another_message_keeps_its_kind() {
    for words in [": the table is empty", "\" is in another currency than column \""] {
        let text = format!("from\tto\tEUR\tUSD {words}\nA\tB\t5\t6\n");
        let part_of_date = error_with(&text, with_columns("1,2,3").with_role("4", Role::Year));
        assert_eq!(part_of_date.kind(), Kind::IncompleteDate, "{part_of_date}");
        let missing = error_with(&text, with_columns("from,to,price"));
        assert_eq!(missing.kind(), Kind::GivenColumnsNotFound, "{missing}");
    }
    let text = "from,to,x: the table is empty (EUR),y: the table is empty (USD)\nA,B,5,6\n";
    assert_eq!(error_with(text, with_columns("1,2,3+4")).kind(), Kind::MixedCurrencies);
}

#[test]
fn a_text_that_a_program_built_has_its_own_kind() {
    for text in ["", "no such \"thing\"", "the table is empty today", "I think the table is empty"]
    {
        assert_eq!(TableError::Table(text.into()).kind(), Kind::Other, "{text}");
    }
}
