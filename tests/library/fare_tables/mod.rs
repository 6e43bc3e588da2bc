//! Reading fare tables.

use std::io::{self, Read};

use kticket::plan::table::{self, DecimalMark, FareTable, Options};
use pretty_assertions::assert_eq;

fn columns(text: &str) -> Options {
    Options::default().with_columns(text.parse::<table::Columns>().unwrap())
}

fn table(text: &str) -> FareTable {
    table::read(text.as_bytes(), &Options::default()).unwrap()
}

/// The flights as `from>to fare`, or the error.
fn read_with(bytes: impl AsRef<[u8]>, options: &Options) -> String {
    table::read(bytes.as_ref(), options)
        .map_or_else(|error| error.to_string(), |table| flights(&table))
}

pub fn flights(table: &FareTable) -> String {
    let name = |place| table.places().name(place).unwrap();
    let flights =
        table.network().flights().iter().map(|f| {
            format!("{}>{} {}", name(f.from), name(f.to), table.unit().number(f.fare.into()))
        });
    flights.collect::<Vec<_>>().join(" | ")
}

fn read(bytes: impl AsRef<[u8]>) -> String {
    read_with(bytes, &Options::default())
}

/// A table with these fares from row 2 on.
fn with_fares(fares: &[&str]) -> String {
    fares.iter().fold("from\tto\tfare\n".into(), |text, fare| format!("{text}A\tB\t{fare}\n"))
}

#[test]
fn files_as_people_save_them_read_the_same() {
    let plain = "from,to,fare\nZürich,\"Portland, OR\",120\n\"Portland, OR\",Zürich,95\n";
    let bare = plain.split_once('\n').unwrap().1;
    let semicolons = "FROM;To;Price (EUR)\nZürich;Portland, OR;120\nportland,  or;ZÜRICH;95";
    let utf16 = |text: String| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let variants: Vec<Vec<u8>> = vec![
        plain.into(),
        bare.into(),
        semicolons.into(),
        format!("sep=;\n{semicolons}").into(),
        semicolons.replace(';', "\t").into(),
        semicolons.replace("ZÜ", "\u{200b}ZU\u{308}").into(),
        semicolons.replace("ZÜRICH", "Ｚürich.").into(),
        plain.replace('\n', "\r\n").into(),
        plain.replace('\n', "\r").into(),
        format!("\u{feff}{plain}").into(),
        utf16(format!("\u{feff}{}", semicolons.replace(';', "\t"))),
        plain.chars().map(|character| character as u8).collect(),
        format!("Fares from, and to, Zürich\nSpring 2025,,\n\n{plain}").into(),
        format!("Spring fares\n\n{bare}").into(),
        plain.replace('\n', ",,\n,,,,\n\n").into(),
        plain.replace(",\"", " , \"").replace("\",", "\" , ").replace('\n', " \n\u{a0}").into(),
        "note,Cost,Origin airport,Destination,Cost centre\n\
         \"two\nlines\",120,Zürich,\"Portland, OR\",7\n5\" nail,95,\"Portland, OR\",Zürich"
            .into(),
    ];
    for bytes in variants {
        let shown = String::from_utf8_lossy(&bytes).into_owned();
        assert_eq!(read(bytes), "Zürich>Portland, OR 120 | Portland, OR>Zürich 95", "{shown}");
    }
}

#[test]
fn columns_are_chosen_by_header_or_number() {
    let text = "Title\nid,Von,Nach,\"Preis, netto\",2025\n1,A,B,10,12\n2,B,A,20,22\n";
    for choice in ["von, NACH ,\"Preis, netto\"", "2,3,4", "Von,3,4"] {
        assert_eq!(read_with(text, &columns(choice)), "A>B 10 | B>A 20", "{choice}");
    }
    assert_eq!(read_with(text, &columns("Nach,Von,2025")), "B>A 12 | A>B 22");
    assert_eq!(read_with("x,A,B,10\ny,B,A,20", &columns("2,3,4")), "A>B 10 | B>A 20");
    assert_eq!(read_with("A,B,10,\nB,A,20,note", &columns("1,2,3")), "A>B 10 | B>A 20");
    for choice in ["a,b", "a,b,c,d", "a,,c", "0,1,2", ""] {
        assert!(choice.parse::<table::Columns>().is_err(), "{choice}");
    }
}

#[test]
fn unclear_columns_are_asked_for() {
    let ask = "choose with --columns FROM,TO,FARE, by header or by number";
    assert_eq!(
        read("Title\nORIGIN_A,ORIGIN_B,to,price,cost\nA,A,B,1,2"),
        String::from(
            "cannot tell from row 2 which columns to read\n  \
             the origin could be 1 \"ORIGIN_A\", 2 \"ORIGIN_B\"\n  \
             the fare could be 4 \"price\", 5 \"cost\""
        )
    );
    assert_eq!(
        read_with("a;b;c\nA;B;1", &columns("a,b,fare")),
        format!(
            "cannot tell from row 1 which columns to read\n  there is no column \"fare\"\n  \
             that row has 1 \"a\", 2 \"b\", 3 \"c\"\n{ask}"
        )
    );
    for text in [
        "A,B,1,2\nB,A,3,4",
        "from,to,cost centre\nA,B,1",
        "origin city,origin abbrev,to,fare\nAa,A,B,1",
    ] {
        assert!(read(text).starts_with("cannot tell from row 1 which columns"), "{text}");
    }
}

#[test]
fn money_is_exact_and_prints_as_the_table_writes_it() {
    let cases: [(&[&str], &str); 15] = [
        (&["120", "95"], "215"),
        (&["0.1", "0.2"], "0.3"),
        (&["1.23450E+03", "1.234e4", "5E-1"], "13575.00"),
        (&["12.50", "7"], "19.50"),
        (&["$1,234.50", "$.75"], "$1235.25"),
        (&["$1,234", "99"], "$1333"),
        (&["1.234,50 €", "5 EUR"], "1239,50 €"),
        (&["1.234", "2,5"], "1236,5"),
        (&["1,234", "2.5"], "1236.5"),
        (&["1.234", "0.005"], "1.239"),
        (&["1\u{202f}234,56\u{a0}zł"], "1234,56 zł"),
        (&["CHF 1'234.05"], "CHF 1234.05"),
        (&["₹1,23,456"], "₹123456"),
        (&["kr.50", "kr 1.000.000"], "kr.1000050"),
        (&["1000000000.00", "1000000000"], "2000000000.00"),
    ];
    for (fares, sum) in cases {
        let table = table(&with_fares(fares));
        let total = table.network().flights().iter().map(|flight| u64::from(flight.fare)).sum();
        assert_eq!(table.unit().display(total), sum);
    }
}

#[test]
fn a_decimal_mark_can_be_given() {
    let given =
        |mark| read_with(with_fares(&["1.234"]), &Options::default().with_decimal_mark(mark));
    assert_eq!([DecimalMark::Point, DecimalMark::Comma].map(given), ["A>B 1.234", "A>B 1234"]);
}

#[test]
fn a_doubtful_fare_is_an_error_naming_its_row_and_column() {
    let cases = [
        ("5", "1.234", "is ambiguous"),
        ("5", "1,234", "is ambiguous"),
        ("1.50", "1,50", "has another decimal mark than \"1.50\" in row 2"),
        ("$5", "5 €", "is in another currency than \"$5\" in row 2"),
        ("$5", "CA$5", "is in another currency"),
        ("5", "-5", "is negative"),
        ("5", "-$5", "is negative"),
        ("5", "$−5", "is negative"),
        ("5", "(5.00)", "is negative"),
        ("5", "5-", "is negative"),
        ("5", "5-7", "is not an amount"),
        ("5", "call 555", "is not an amount"),
        ("5", "12k", "is not an amount"),
        ("5", "1.2E+", "is not an amount"),
        ("5", "1,2,3", "is not an amount"),
        ("5", "12 34", "is not an amount"),
        ("5", "$5 €", "is not an amount"),
        ("5", "1000000001", "is over the limit of 1000000000"),
        ("5", "99999999999999999999999", "is over the limit"),
        (
            "0.25",
            "10000001",
            "is over the limit of 10000000.00 where fares are as fine as \"0.25\"",
        ),
        ("0.1234567891", "10000001", "is over the limit of 10000000.00"),
    ];
    for (first, second, complaint) in cases {
        let message = read(with_fares(&[first, second]));
        let expected = format!("row 3, column 3 (\"fare\"): the fare \"{second}\" {complaint}");
        assert!(message.starts_with(&expected), "{message}");
    }
}

#[test]
fn a_row_that_could_be_misread_is_an_error() {
    let cases = [
        ("from,to,fare\nA,B,1,234.50", "row 2, column 4: found \"234.50\" in a row of over 3"),
        ("from,to,fare,note\nA,B,$1,234,", "row 2, column 4 (\"note\"): found \"234\" in a row"),
        ("A,B,1\nfrom,to,fare\nG,A,1", "row 1, column 3: this fare is above the header"),
        ("from,to,fare\n\n\n,B,1", "row 4, column 1 (\"from\"): the origin is empty"),
        ("from,to,fare\r\n\"A\r\nA\",B,1\r\nA,,1", "row 3, column 2 (\"to\"): the destination is"),
        (
            "from,to,fare,note\nA,B,1,\"oops\nB,A,2,",
            "row 2, column 4 (\"note\"): a quote is opened",
        ),
        ("from,to,fare,note\nA,B,1,\"oops\nB,A,2,\"ok\"", "row 2, column 4 (\"note\"): a quote is"),
        ("from,to,fare,currency\nA,B,1,€\nA,B,1,eur\nA,B,1,USD", "row 4, column 4 (\"currency\")"),
        ("A,B,1\nB,A,2x", "row 2, column 3: the fare \"2x\" is not an amount"),
        ("", "the table is empty"),
        ("from,to,fare\n", "the table has no rows of fares"),
        ("PK\x03\x04", "this is a workbook"),
    ];
    for (text, start) in cases {
        assert!(read(text).starts_with(start), "{}", read(text));
    }
    let first_row = read_with("A,B,1O0\nB,A,2", &columns("1,2,3"));
    assert!(first_row.starts_with("row 1, column 3: the fare \"1O0\" is not"), "{first_row}");
    assert!(read_with("A,B,1", &columns("1,1,3")).contains("three different columns"));
    assert!(read(b"from,to,fare\nK\xc3\xb6ln,A,1\nA,K\xf6ln,1").starts_with("line 3 is not UTF-8"));
}

#[test]
fn endless_input_is_refused() {
    let refusal = |input: &mut dyn Read| table::read(input, &Options::default()).unwrap_err();
    assert!(refusal(&mut io::repeat(0)).to_string().contains("zero bytes"));
    assert!(refusal(&mut io::repeat(b'a')).to_string().contains("over the limit of 256 MiB"));
}

#[test]
fn rows_without_a_fare_are_counted_and_skipped() {
    let text = "from,to,fare\nA,B,5\nB,A,0.00\n\nB,C,\nC,A\n";
    let skipped = table(text).skipped();
    assert_eq!((skipped.empty, skipped.zero, skipped.first_row), (2, 1, Some(3)));
    assert_eq!(read(text), "A>B 5.00");
    assert_eq!(read_with(text, &Options::default().with_zero_is_free(true)), "A>B 5.00 | B>A 0.00");
}

#[test]
fn places_are_numbered_by_name_and_found_loosely() {
    let table = table("Oslo,berlin,1\nGießen,\"Portland, OR\",1\nOrlando,Athens,1");
    let places = table.places();
    let names: Vec<_> = (0..).map_while(|place| places.name(place)).collect();
    assert_eq!(names, ["Athens", "berlin", "Gießen", "Orlando", "Oslo", "Portland, OR"]);
    assert_eq!([" GIESSEN ", "Rome"].map(|name| places.find(name)), [Some(2), None]);
    assert_eq!(places.nearest("Olso", 1), ["Oslo"]);
    assert_eq!(places.nearest("portland", 2), ["Portland, OR", "Orlando"]);
}
