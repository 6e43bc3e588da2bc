//! Tests of the values that a workbook keeps under its merged cells.

use kticket::plan::table;
use pretty_assertions::assert_eq;

use super::sheet::Sheet;
use super::writer::as_workbooks;
use crate::containers;
use crate::table_support::{flights_of, from_arlo};

fn flights(bytes: &[u8]) -> String {
    flights_of(&table::read_cheapest(bytes, &from_arlo()).unwrap())
}

#[test]
fn a_merged_cell_hides_the_value_under_it_in_every_kind_of_workbook() {
    let text = "from,fare,to\nArlo,10,Cresk\nCresk,999,Arlo\nArlo,30,Bemby";
    let sheet = Sheet { merges_b2_and_b3: true, ..Sheet::from_csv(text) };
    for workbook in as_workbooks(&sheet) {
        let expected = "Arlo>Cresk 10 | Cresk>Arlo 10 | Arlo>Bemby 30";
        assert_eq!(flights(&workbook.bytes), expected, "{}", workbook.extension);
    }
}

/// Returns an xlsx file with the cells in `csv`, and with `ranges` such as `A1:C1` merged.
fn xlsx_with_merges(csv: &str, ranges: &[&str]) -> Vec<u8> {
    let mut xml = String::from("<sheetData>");
    for row in csv.lines() {
        let cell = |text: &str| match text {
            "" => "<c/>".to_owned(),
            _ => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
        };
        let cells: String = row.split(',').map(cell).collect();
        xml += &format!("<row>{cells}</row>");
    }
    xml += "</sheetData><mergeCells>";
    for range in ranges {
        xml += &format!(r#"<mergeCell ref="{range}"/>"#);
    }
    xml += "</mergeCells>";
    containers::xlsx(xml.as_bytes(), &[], false)
}

#[test]
fn values_are_hidden_under_a_title_a_block_and_an_empty_cell() {
    let csv = "Fares,Arlo,1\nfrom,to,fare\nArlo,B,5,1\nArlo,C,2,3\nB,Arlo,\nC,Arlo,4\nC,B,6";
    let bytes = xlsx_with_merges(csv, &["C5:C6", "A1:C1", "C3:D4"]);
    assert_eq!(flights(&bytes), "Arlo>B 5 | Arlo>C 5 | C>B 6");
}
