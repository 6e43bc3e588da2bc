//! Writes one table as text, xlsx, xls and ods. The plans must be the same.

use std::fmt::Write;

use kticket::jiff::SignedDuration;
use kticket::jiff::civil::{DateTime, date};
use kticket::plan::table::{Note, Options, lists};
use kticket::plan::timetable::Stay;
use kticket::plan::{Input, Request, Topic};
use kticket::testing::seed;
use pretty_assertions::assert_eq;
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::containers::{self, record, wide};

/// Each number format as a code, as the inside of an ods style, and as text around a fare.
const MONEY: [(&str, &str, &str); 7] = [
    (r#"0" all in""#, "<n:number/><n:text> all in</n:text>", "#"),
    (r##"[$-409]"$"#,##0"##, "<n:text>$</n:text><n:number/>", "$#"),
    (r#"[Red]#,##0\ \€;"$"0"#, "<n:number/><n:text> €</n:text>", "€#"),
    ("[$$-en-CA]0", r#"<n:currency-symbol n:country="CA">$</n:currency-symbol>"#, "# CAD"),
    ("0 [$kr-41D]", r#"<n:currency-symbol n:country="SE">kr</n:currency-symbol>"#, "# SEK"),
    ("[$kr-414] 0", r#"<n:currency-symbol n:country="NO">kr</n:currency-symbol>"#, "# NOK"),
    ("[$¥-804]0", r#"<n:currency-symbol n:country="CN">¥</n:currency-symbol>"#, "# CNY"),
];
/// The styles after those of money, which count from 1.
const DATE: usize = 8;
const CLOCK: usize = 9;

#[derive(Clone, Debug)]
enum Cell {
    Text(&'static str),
    /// Its code in xls, and its text.
    Error(u8, &'static str),
    Fare(u32, usize),
    /// A number of days in a style, and what that is as text.
    Days(f64, usize, String),
}

struct Table {
    /// Each with whether it is hidden.
    rows: Vec<(Vec<Cell>, bool)>,
    is_1904: bool,
    /// Whether two cells of the last column are merged, from the second row down.
    is_merged: bool,
}

impl Table {
    fn epoch(&self) -> DateTime {
        if self.is_1904 { date(1904, 1, 1) } else { date(1899, 12, 30) }.into()
    }

    fn text(&self) -> Vec<u8> {
        let cell = |cell: &Cell| match cell {
            Cell::Text(text) | Cell::Error(_, text) => text.to_string(),
            Cell::Fare(fare, money) => MONEY[*money].2.replace('#', &fare.to_string()),
            Cell::Days(.., text) => text.clone(),
        };
        self.rows
            .iter()
            .flat_map(|(row, _)| {
                (row.iter().map(cell).collect::<Vec<_>>().join(",") + "\n").into_bytes()
            })
            .collect()
    }

    fn workbooks(&self) -> [Vec<u8>; 3] {
        let formats: Vec<&str> =
            MONEY.iter().map(|it| it.0).chain(["yyyy-mm-dd hh:mm", "hh:mm"]).collect();
        let mut ods = format!(r#"<t:null-date t:date-value="{}"/>"#, self.epoch().date());
        for (style, inside) in
            (1..).zip(MONEY.iter().map(|it| it.1).chain(["<n:day/>", "<n:hours/>"]))
        {
            write!(ods, r#"<n:number-style s:name="N{style}">{inside}</n:number-style><s:style s:name="{style}" s:data-style-name="N{style}"/>"#).unwrap();
        }
        let (mut xlsx, mut xls) = (String::from("<sheetData>"), Vec::new());
        ods += r#"<t:table t:name="S">"#;
        for (row, (cells, is_hidden)) in (0_u16..).zip(&self.rows) {
            write!(xlsx, r#"<row hidden="{is_hidden}">"#).unwrap();
            write!(
                ods,
                r#"<t:table-row t:visibility="{}">"#,
                if *is_hidden { "filter" } else { "visible" }
            )
            .unwrap();
            xls.extend(record(
                0x208,
                &[&row.to_le_bytes(), &[0; 10], &[u8::from(*is_hidden) << 5, 1, 0, 0]],
            ));
            for (column, cell) in (0_u16..).zip(cells) {
                let rows = 1 + u8::from(
                    self.is_merged && row == 1 && usize::from(column) + 1 == cells.len(),
                );
                let (in_xlsx, in_xls, in_ods) =
                    self.cell(cell, &[row.to_le_bytes(), column.to_le_bytes()].concat());
                write!(
                    ods,
                    r#"<t:table-cell t:number-rows-spanned="{rows}" {in_ods}</t:table-cell>"#
                )
                .unwrap();
                xlsx += &in_xlsx;
                xls.extend(in_xls);
            }
            (xlsx, ods) = (xlsx + "</row>", ods + "</t:table-row>");
        }
        xlsx += "</sheetData>";
        if self.is_merged {
            xlsx += r#"<mergeCells><mergeCell ref="B2:B3"/></mergeCells>"#;
            xls.extend(record(0xe5, &[&[1, 0, 1, 0, 2, 0, 1, 0, 1, 0]]));
        }
        [
            containers::xlsx(xlsx.as_bytes(), &formats, self.is_1904),
            containers::xls(&xls, &formats, self.is_1904, &[]),
            containers::ods((ods + "</t:table>").as_bytes()),
        ]
    }

    /// As xlsx, xls and ods have it. `at` is its place in xls.
    fn cell(&self, cell: &Cell, at: &[u8]) -> (String, Vec<u8>, String) {
        let number = |number: f64, style: usize, in_ods: String| {
            let xls = record(0x203, &[at, &[style as u8, 0], &number.to_le_bytes()]);
            (
                format!(r#"<c s="{style}"><v>{number}</v></c>"#),
                xls,
                format!(r#"t:style-name="{style}" {in_ods}>"#),
            )
        };
        match *cell {
            Cell::Text(text) => (
                format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
                record(0x204, &[at, &[0, 0], &wide(text)]),
                format!(
                    "><x:h><o:annotation><x:p>hm</x:p></o:annotation><x:span>{text}</x:span></x:h>"
                ),
            ),
            Cell::Error(code, text) => (
                format!(r#"<c t="e"><v>{text}</v></c>"#),
                record(0x205, &[at, &[0, 0, code, 1]]),
                format!(r#"t:formula="=x" o:value="0"><x:p>{text}</x:p>"#),
            ),
            Cell::Fare(fare, money) => {
                // LibreOffice may give a cell a bare sign for its currency.
                let sign = ["", "$", "", "$", "kr", "", "¥"][money];
                number(fare.into(), money + 1, format!(r#"o:value="{fare}" o:currency="{sign}""#))
            }
            Cell::Days(days, DATE, _) => {
                let at = self.epoch() + SignedDuration::from_secs_f64(days * 86_400.0);
                number(days, DATE, format!(r#"o:date-value="{at}""#))
            }
            Cell::Days(days, CLOCK, _) => number(
                days,
                CLOCK,
                format!(r#"o:time-value="P{}DT{}S""#, days.floor(), days.fract() * 86_400.0),
            ),
            Cell::Days(days, style, _) => number(days, style, format!(r#"o:value="{days}""#)),
        }
    }
}

fn draw(rng: &mut Rng) -> Table {
    const PLACES: [&str; 4] = ["Arlo", "Bemby", "Cresk", "Dunwy"];
    let header = ["from", "to", "fare", "date", "departure time", "arrival time"].map(Cell::Text);
    let mut table = Table {
        rows: vec![(header.into(), false)],
        is_1904: rng.random_bool(0.3),
        is_merged: false,
    };
    let (money, other) = (
        rng.random_range(0..MONEY.len()),
        rng.random_bool(0.2).then(|| rng.random_range(0..MONEY.len())),
    );
    let [date_style, time_style] = [[0, DATE], [CLOCK, DATE]].map(|it| *it.choose(rng).unwrap());
    // The day that a time is stored on: day zero, the flight's own, or any.
    let stored_on = if time_style == CLOCK { rng.random_range(0..3) } else { 0 };
    for index in 0..40 {
        let day = date(2031, 5, 6 + index % 2);
        let serial = (DateTime::from(day).duration_since(table.epoch()).as_hours() / 24) as f64;
        let (from, leaves) = (rng.random_range(0..4), rng.random_range(1..200) * 5);
        let time = |minutes: i32| {
            let days = [0.0, serial, 40_000.0][stored_on] + f64::from(minutes) / 1440.0 - 1e-9;
            Cell::Days(days, time_style, format!("{:02}:{:02}", minutes / 60, minutes % 60))
        };
        let mut row = vec![
            Cell::Text(PLACES[from]),
            Cell::Text(PLACES[(from + rng.random_range(1..4)) % 4]),
            Cell::Fare(rng.random_range(1..300), other.filter(|_| index == 7).unwrap_or(money)),
            Cell::Days(serial, date_style, day.to_string()),
            time(leaves),
            time(leaves + 90),
        ];
        if rng.random_bool(0.1) {
            let &(code, text) =
                [(0x07, "#DIV/0!"), (0x17, "#REF!"), (0x2a, "#N/A")].choose(rng).unwrap();
            row[rng.random_range(0..3)] = Cell::Error(code, text);
        }
        table.rows.push((row, rng.random_bool(0.05)));
    }
    table
}

/// Every meeting with its flights, and how many hidden rows there were. `None` if it is refused.
fn plan(bytes: &[u8]) -> Option<(Vec<String>, usize)> {
    let dates = Stay::new(date(2031, 5, 6)..=date(2031, 5, 6));
    let outcome =
        Request::new(Input::reader("table", bytes)).with_homes(["Arlo"]).with_dates(dates).plan();
    let outcome = outcome
        .inspect_err(|error| assert!(error.to_string().contains("currency"), "{error}"))
        .ok()?;
    let (mut lines, mut hidden) = (Vec::new(), 0);
    for (rank, meeting) in outcome.meetings().enumerate() {
        let flights = outcome.trips(rank).unwrap().swap_remove(0).flights.into_iter();
        let flights: Vec<_> = flights.map(|it| (it.booking.row(), it.departure)).collect();
        lines.push(format!("{} {} {flights:?}", meeting.place, meeting.total));
    }
    for notice in outcome.notices() {
        match &notice.topic {
            Topic::Reading(notes) => match &notes[0] {
                Note::HiddenRows(rows) => hidden = rows.count,
                Note::ErrorRows(_) => lines.push(notice.to_string()),
                _ => {}
            },
            _ => lines.push(notice.to_string()),
        }
    }
    Some((lines, hidden))
}

#[test]
fn text_and_all_three_workbooks_give_one_plan() {
    let (mut meetings, mut refused, mut hidden) = (0, 0, 0);
    for index in 0..200 {
        let table = draw(&mut Rng::seed_from_u64(seed() << 32 | index));
        let (text, is_sound) =
            (table.text(), |row: &Vec<Cell>| !row.iter().any(|it| matches!(it, Cell::Error(..))));
        let count =
            table.rows.iter().filter(|(row, is_hidden)| *is_hidden && is_sound(row)).count();
        let expected = plan(&text).map(|(lines, _)| (lines, count));
        for (kind, bytes) in ["xlsx", "xls", "ods"].into_iter().zip(table.workbooks()) {
            assert_eq!(plan(&bytes), expected, "{kind} of {:?}", table.rows);
        }
        meetings +=
            expected.iter().flat_map(|it| &it.0).filter(|it| it.contains("Departure")).count();
        (refused, hidden) = (refused + u32::from(expected.is_none()), hidden + count);
    }
    assert!(
        meetings > 200 && refused > 10 && hidden > 100,
        "only {meetings}, {refused} and {hidden}"
    );
}

#[test]
fn a_list_with_a_merged_head_count_or_an_error_for_a_home_is_refused() {
    let header = (vec![Cell::Text("from"), Cell::Text("count")], false);
    let first = (vec![Cell::Text("Arlo"), Cell::Fare(4, 0)], false);
    for (second, is_merged, cause) in [
        (Cell::Text("Bemby"), true, "the head count in B2 is merged over several rows"),
        (Cell::Error(0x2a, "#N/A"), false, "row 3, column 1 (\"from\"): \"#N/A\" is an error"),
    ] {
        let table = Table {
            rows: vec![header.clone(), first.clone(), (vec![second], false)],
            is_1904: false,
            is_merged,
        };
        for bytes in table.workbooks() {
            let message =
                lists::read_travellers(&bytes[..], &Options::default()).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }
}

#[test]
fn a_password_is_named_in_every_kind_of_workbook() {
    let manifest = br#"<m:manifest xmlns:m="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0"><m:encryption-data/></m:manifest>"#;
    let ods = containers::zip(&[("content.xml", b"\x8f\x01"), ("META-INF/manifest.xml", manifest)]);
    let [xor, rc4] = [0, 1]
        .map(|kind| containers::xls(&[], &[], false, &record(0x2f, &[&[kind, 0, 1, 2, 3, 4]])));
    for bytes in [ods, xor, rc4] {
        let message =
            kticket::plan::table::read(&bytes[..], &Options::default()).unwrap_err().to_string();
        assert!(message.contains("has a password"), "{message}");
    }
}
