//! What `plan` says that it assumed, and the options that settle it.

use std::fs;

use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::{Ran, command};

const FARES: (&str, &[u8]) =
    ("f", b"from,to,fare\nArlo,Cresk,10\nCresk,Arlo,10\nBemby,Cresk,40\nCresk,Bemby,40");

fn plan(line: &str, files: &[(&str, &[u8])]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    let words = shell_words::split(line).unwrap();
    command(&["plan"]).args(words).current_dir(&folder).output().unwrap().into()
}

/// The total, or else the error.
fn total(line: &str, files: &[(&str, &[u8])]) -> String {
    let ran = plan(&format!("{line} --json"), files);
    serde_json::from_str::<Value>(&ran.out)
        .map_or(ran.err, |it| it["meetings"][0]["total"].to_string())
}

#[track_caller]
fn has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "{wanted} is not in {text}");
}

#[test]
fn a_kind_that_shows_only_after_the_first_rows_is_warned_of_in_json_too() {
    let table = format!("from,to,fare,état\n{}B,A,1,annulé", "A,B,5,prévu\n".repeat(300));
    let ran = plan("f --from A --json", &[("f", table.as_bytes())]);
    let warning = serde_json::from_str::<Value>(&ran.out).unwrap()["warnings"][0].clone();
    has(warning.as_str().unwrap(), "the flights to book have \"annulé\" and \"prévu\"\n");
    has(&ran.err, &format!("warning: {}", warning.as_str().unwrap()));
}

#[test]
fn any_column_of_fares_takes_any_role() {
    let times = "--arrive 2031-05-06 --by 10:00";
    for (table, options, expected) in [
        ("from,to,price,netto\nA,B,9,5\nB,A,9,5", "--role netto=fare", "10"),
        ("x,y,z,w\nB,A,5,7\nA,B,1,8", "--role y=from --role 4=fare --only B", "15"),
        ("B,A,5,1\nA,B,1,0\nA,B,9,0", "--role 4=stops --max-stops 0", "null"),
        (
            "from,to,fare,e\nA,B,1,2 escalas\nA,B,5,1 escala\nB,A,1,0",
            "--role e=stops --max-stops 1",
            "6",
        ),
        (
            "from,to,fare,e\nA,B,1,sin escalas\nB,A,1,con escalas",
            "--role e=stops --max-stops 1",
            "is not a number of stops",
        ),
        (
            "from,to,fare,d,an,ab\nA,B,1,2031-05-06,11:00,9:00\nA,B,5,2031-05-06,9:30,8:00\nB,A,1,2031-05-07,9:30,8:00",
            &format!("--role an=arrives --role ab=departs {times}"),
            "6",
        ),
        (
            "from,to,fare,departs,arrives,j\nA,B,1,8:00,9:00,1\nA,B,5,8:00,9:00,0\nB,A,1,8:00,9:00,0",
            &format!("--role j=days-ahead {times}"),
            "6",
        ),
        (
            "from,to,fare,date,t\nA,B,1,2031-05-06,1\nA,B,5,2020-01-01,2\nB,A,1,2020-01-01,3",
            "--role t=weekdays --arrive 2031-05-06",
            "6",
        ),
        ("from,to,fare,w\nA,B,1,x\nB,A,1,y", "--role w=currency", "is another currency"),
        ("from,to,fare,t\nA,B,1,6", "--role t=day --arrive 2031-05-06", "one for `month`"),
        ("from,to,fare\nA,B,1", "--role fare=count", "`count` is no role in this table"),
        ("from,to,fare\nA,B,1", "--role fare=price", "expected one of the roles from, to,"),
        ("from,to,fare\nA,B,1", "--role halt=stops", "there is no column \"halt\""),
        ("from,to,fare,a,b\nA,B,1,1,1", "--role a=seats --role b=seats", "cannot both be `seats`"),
    ] {
        has(&total(&format!("f --from A {options}"), &[("f", table.as_bytes())]), expected);
    }
}

#[test]
fn every_row_of_a_list_is_accounted_for() {
    for (list, options, expected) in [
        ("Wer,Woher\nLi,Arlo\nJo,Bemby", "--role t=2=from", "100"),
        ("Li,Arlo\nJo,Bemby", "--role t=2=from", "100"),
        ("Li,Arlu\nJo,Bemby", "--role t=2=from", "row 1: the table has no place \"Arlu\""),
        ("Fest\nWoher,count\nArlo,3\nBemby,1", "--role t=1=from", "140"),
        ("Woher\nArlo", "", "if this row is a header, add --role t=1=from"),
        ("from,a,b\nArlo,2,\nArlo,,\nBemby,0,0", "--role a=count --role b=count", "60"),
        ("from,count,Kinder\nArlo,2,1", "--role Kinder=count", "60"),
        ("from,x\nArlo,Li\n,Jo", "", "row 3, column 1 (\"from\"): the place is empty"),
        ("Nr,x,from\n1,Li,Arlo\n2,,\n3,,", "", "20"),
        ("Nr,x,from\n1,Li,Arlo\n2,,\n3,Jo,Arlo", "", "row 3, column 3"),
        ("from,count,ok\nArlo,1,ja\nOz,lots,nein,sorry", "--where t=ok!=nein", "20"),
        ("x,from,ok\nLi,Arlo,ja\nOde, Jo,Arlo,ja", "--where t=ok=ja", "is past the last column"),
        ("from,Hot!\nArlo,a\nBemby,b", "--where t=Hot!=a", "20"),
        ("from,ok\nArlo,ja", "--where t=ok=yes", "no row matches"),
    ] {
        has(
            &total(&format!("f --travellers t {options}"), &[FARES, ("t", list.as_bytes())]),
            expected,
        );
    }
}

#[test]
fn an_encoding_is_for_the_files_that_are_not_utf_8() {
    let fares = ("f", &b"from,to,fare\n\xa3\xf3d\x9f,B,1\nB,\xa3\xf3d\x9f,2"[..]);
    let files = [fares, ("t", "from\nŁódź".as_bytes())];
    has(&total("f --travellers t", &files), "name it with --encoding");
    assert_eq!(total("f --travellers t --encoding cp1250", &files), "3");
    assert_eq!(total("f --travellers t --encoding f=windows-1250", &files), "3");
    has(&total("f --from B --encoding utf-8", &files), "line 2 is not UTF-8");
    has(&total("f --from B --encoding polish", &files), "expected a label");
}

#[test]
fn an_unknown_place_gets_the_places_of_the_rows_that_name_it() {
    let table = b"from,Stadt,to,fare\nSEA,Seattle,BOS,1\nBFI,Seattle,BOS,1\nBOS,Boston,SEA,1";
    let named = b"from,origin city name,to,fare\nSEA,Seattle,BOS,1\nBFI,\"Seattle, WA\",BOS,1";
    has(
        &total("f --from boston --columns 1,3,4", &[("f", table)]),
        "column 2 \"Stadt\" has it in the rows of \"BOS\"",
    );
    has(
        &total("f --from seattle --columns 1,3,4", &[("f", table)]),
        "in the rows of \"BFI\", \"SEA\"",
    );
    has(
        &total("f --from seattle --columns 1,3,4", &[("f", named)]),
        "in the rows of \"BFI\", \"SEA\"",
    );
}

#[test]
fn a_reversed_flight_says_so_and_has_no_times() {
    let text = plan("f --from A --both-ways", &[("f", b"from,to,fare,departs\nA,B,5,08:15")]).out;
    assert!(
        text.ends_with("row 2  08:15\n  back  B -> A  5  row 2         reversed by --both-ways\n"),
        "{text}"
    );
}

#[test]
fn the_list_to_book_adds_up_and_suits_excel() {
    let fares = "from;to;date;fare\nA;B;2031-05-05;10,50\nB;A;2031-05-07;30".as_bytes();
    let files = [
        ("f", fares),
        ("t", b"name,from,free,count\n\"Li,=1\",A,1,3"),
        ("s", "place,cost\nB,€7".as_bytes()),
    ];
    let line = "f --travellers t --stay s --arrive 2031-05-06 --travel-days 2";
    let ran = plan(&format!("{line} --csv=excel"), &files);
    let expected = "\u{feff}name;count;way;from;to;departs;arrives;fare;free;file;row;details;pays;stay;currency\r\n\
                    Li,'=1;3;out;A;B;2031-05-05;2031-05-05;10,50;no;;2;;31,50;42,00;€\r\n\
                    Li,'=1;3;back;B;A;2031-05-07;2031-05-07;30,00;yes;;3;;0,00;0,00;€\r\n";
    assert_eq!((&*ran.out, &*total(line, &files)), (expected, "73.5"));
    has(&ran.err, "note: only s names a currency, so the amounts in the table of fares are taken");
}

#[test]
fn a_rule_tests_a_value_and_not_a_substring() {
    for (last, expected) in [
        ("2031-03-31 23:59:59.9999", "null"),
        ("1899999999", "null"),
        ("31.12.9999", "2"),
        ("99999999", "2"),
    ] {
        let table =
            format!("from,to,fare,valid from,valid to\nA,B,1,2020-01-01,{last}\nB,A,1,2020-01-01,");
        assert_eq!(
            total("f --from A --arrive 2031-05-06", &[("f", table.as_bytes())]),
            expected,
            "{last}"
        );
    }
    plan("f --from A", &[("f", b"from,to,ground trip fare\nA,B,1\nB,A,1")])
        .out
        .find("for 2 in all")
        .unwrap();
}
