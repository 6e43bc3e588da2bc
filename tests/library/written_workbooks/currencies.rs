//! Tests of the currencies that number formats show, and of which currencies go together.

use kticket::plan::table::{self, Options, Reader, TableError, lists};
use kticket::plan::{Input, Request};
use pretty_assertions::assert_eq;

use crate::containers::{self, record, record_kind, xls_string};
use crate::support::assert_contains;

/// Returns an xlsx and an xls file that have the `header` and a row for each of `formats`. The last
/// cell of a row is 10 in that format, and the cells before it are A, and then B.
fn workbooks(header: &[&str], formats: &[&str]) -> [Vec<u8>; 2] {
    let places: &[&str] = &["A", "B"][..header.len() - 1];
    let mut xml = String::new();
    let mut records: Vec<u8> = Vec::new();
    for row in 0..=formats.len() as u8 {
        let texts: &[&str] = if row == 0 { header } else { places };
        xml += "<row>";
        for (column, text) in (0..).zip(texts) {
            xml += &format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#);
            let position_and_style = [row, 0, column, 0, 0, 0];
            records.extend(record(record_kind::LABEL, &[&position_and_style, &xls_string(text)]));
        }
        if row > 0 {
            xml += &format!(r#"<c s="{row}"><v>10</v></c>"#);
            let position_and_style = [row, 0, places.len() as u8, 0, row, 0];
            let number = 10_f64.to_le_bytes();
            records.extend(record(record_kind::NUMBER, &[&position_and_style, &number]));
        }
        xml += "</row>";
    }
    let xml = format!("<sheetData>{xml}</sheetData>");
    [
        containers::xlsx(xml.as_bytes(), formats, false),
        containers::xls(&records, formats, false, &[]),
    ]
}

fn fares_in(formats: &[&str]) -> [Vec<u8>; 2] {
    workbooks(&["from", "to", "fare"], formats)
}

/// Returns how the `files` of fares, with any `hotels`, write a fare of 10 and their currency.
fn read_together(files: &[&[u8]], hotels: Option<&[u8]>) -> Result<String, TableError> {
    let mut reader = Reader::default();
    for &file in files {
        reader.add("fares", file, &Options::default())?;
    }
    let mut table = reader.finish()?;
    if let Some(hotels) = hotels {
        table = lists::read_stays(hotels, &Options::default())?.fit(table)?;
    }
    Ok(format!("{} in {}", table.unit().display(10), table.currency().unwrap_or("nothing")))
}

#[track_caller]
fn assert_disagree(files: &[&[u8]], hotels: Option<&[u8]>) {
    assert_contains(&read_together(files, hotels).unwrap_err().to_string(), "currency");
}

#[test]
fn a_sign_may_stand_beside_any_kind_of_number() {
    let cases = [
        (r#""$"General"#, "$10 in $"),
        (r"\£GENERAL", "£10 in £"),
        (r#"General"€";-General"#, "€10 in €"),
        (r#""CHF"General"#, "10 CHF in CHF"),
        (r#""$"@"#, "$10 in $"),
        ("[$$-409]0", "$10 in $"),
        ("General", "10 in nothing"),
    ];
    for (format, expected) in cases {
        for bytes in fares_in(&[format]) {
            assert_eq!(read_together(&[&bytes], None).unwrap(), expected, "{format}");
        }
    }
}

/// Each of these files has fares in the built-in formats 5 to 8, 42 and 44, on a sheet for each.
#[test]
fn the_built_in_currency_formats_are_in_dollars() {
    for name in ["builtin.xlsx", "builtin.xls"] {
        let path = format!("{}/tests/workbooks/{name}", env!("CARGO_MANIFEST_DIR"));
        let bytes = std::fs::read(path).unwrap();
        for id in [5, 6, 7, 8, 42, 44] {
            let options = Options::default().with_sheet(Some(format!("format {id}")));
            let table = table::read(&bytes[..], &options).unwrap();
            assert_eq!(table.currency(), Some("$"), "{name}: {id}");
        }
    }
}

#[test]
fn the_local_currency_of_a_format_is_the_one_that_the_table_states() {
    // The built-in formats are read as this one is.
    let local = ["[$¤]0"];
    for fares in workbooks(&["from", "to", "fare (EUR)"], &local) {
        assert_eq!(read_together(&[&fares], None).unwrap(), "10 in EUR");
    }
    for hotels in workbooks(&["place", "cost (EUR)"], &local) {
        assert!(read_together(&["A,B,€5".as_bytes()], Some(&hotels)).is_ok());
    }
}

#[test]
fn a_plain_dollar_agrees_with_any_one_dollar() {
    let in_cells = |marks: &[&str]| {
        let rows: String = marks.iter().map(|mark| format!("A,B,{mark}10\n")).collect();
        format!("from,to,fare\n{rows}").into_bytes()
    };
    let in_column = |marks: &[&str]| {
        let rows: String = marks.iter().map(|mark| format!("A,B,10,{mark}\n")).collect();
        format!("from,to,fare,currency\n{rows}").into_bytes()
    };
    let hotels = |mark: &str| format!("place,cost ({mark})\nB,$5").into_bytes();
    for write in [in_cells, in_column] {
        for dollar in ["CAD", "cad", "A$", "HK$", "SGD", "USD"] {
            let plain = write(&["$"]);
            let named = write(&[dollar]);
            read_together(&[&write(&["$", dollar, "$"])], None).unwrap();
            read_together(&[&write(&[dollar, "$"])], None).unwrap();
            read_together(&[&plain, &named], Some(&hotels("$"))).unwrap();
            read_together(&[&plain], Some(&hotels(dollar))).unwrap();
        }
        let [plain, canadian, american] = ["$", "CAD", "USD"].map(|mark| write(&[mark]));
        assert_disagree(&[&write(&["$", "CAD", "$", "USD"])], None);
        assert_disagree(&[&write(&["USD", "$", "CAD"])], None);
        assert_disagree(&[&write(&["$", "R$"])], None);
        assert_disagree(&[&write(&["$", "EUR"])], None);
        assert_disagree(&[&plain, &canadian, &american], None);
        assert_disagree(&[&write(&["$", "CAD"]), &american], None);
        assert_disagree(&[&plain, &canadian], Some(&hotels("USD")));
        assert_disagree(&[&american], Some(&hotels("$ CAD")));
        assert_disagree(&[&american], Some(b"place,cost\nA,$5\nB,C$5"));
    }
    let three_fares = Options::default().with_columns(Some("1,2,3+4+5".parse().unwrap()));
    let error = table::read(&b"from,to,$,CAD,USD\nA,B,1,2,3"[..], &three_fares).unwrap_err();
    assert_contains(&error.to_string(), "\"USD\" is in another currency than column 4");
    assert_disagree(&[b"from,to,fare ($)\nA,B,US$10"], Some(&hotels("CAD")));
    assert_eq!(read_together(&[&in_cells(&["$", "USD"])], None).unwrap(), "$10 in $");
}

#[test]
fn a_format_may_say_which_dollar_it_means() {
    for bytes in fares_in(&[r#""$"0"#, "[$$-1009]0", r#""$"0" CAD""#]) {
        assert_eq!(read_together(&[&bytes], None).unwrap(), "$10 in $");
    }
    for american in ["[$$-409]0", "[$$-en-US]0", r#""$"0" USD""#] {
        for bytes in fares_in(&[r#""$"0"#, american, "[$$-1009]0"]) {
            assert_disagree(&[&bytes], None);
        }
    }
}

/// Returns the warnings about unknown words, for a plan from `fares` and `hotels`.
fn word_warnings(fares: &[u8], hotels: &[u8]) -> Vec<String> {
    let request = Request::new(Input::reader("fares", fares)).with_homes(["A"]);
    let outcome = request.with_stays(Input::reader("hotels", hotels)).plan().unwrap();
    let texts = outcome.notices().iter().map(|notice| notice.to_string());
    texts.filter(|text| text.contains("are shown with")).collect()
}

#[test]
fn an_unknown_word_beside_a_known_currency_gets_a_warning() {
    let plain_hotels = b"place,cost\nB,5";
    for (word, shown) in [("TL", "TL"), ("лв.", "лв"), ("₾", "₾"), ("гривень", "грив…")]
    {
        for bytes in fares_in(&[r#"0"€""#, &format!(r#"#,##0.00\ "{word}""#)]) {
            let warnings = word_warnings(&bytes, plain_hotels);
            assert_eq!(warnings.len(), 1, "{word}");
            assert_contains(&warnings[0], &format!("\"{shown}\", starting at row 3"));
        }
    }
    for bytes in workbooks(&["place", "cost"], &[r#"0" TL""#]) {
        assert_eq!(word_warnings("from,to,fare\nA,B,€5".as_bytes(), &bytes).len(), 1);
    }

    let quiet = [
        fares_in(&[r#"0" TL""#, "0"]),
        fares_in(&[r#"0"€""#, r#"0" all in""#, "0.00E+00", "General", "0%", r#"0".–""#]),
        workbooks(&["from", "to", "fare (TRY)"], &[r#"0" TL""#]),
    ];
    for bytes in quiet.as_flattened() {
        assert_eq!(word_warnings(bytes, plain_hotels), [""; 0]);
    }
}
