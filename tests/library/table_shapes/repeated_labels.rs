//! Tests of matrices that repeat their labels on the right or below.

use kticket::plan::table::Options;
use pretty_assertions::assert_eq;

use crate::support::assert_starts_with;
use crate::table_support::{accepted, error_message, flights_of, from_arlo};

const NAMES: [&str; 3] = ["Arlo", "Bemby", "Cresk"];
const CODES: [&str; 3] = ["AR", "BE", "CR"];
const NUMBERS: [&str; 3] = ["1", "2", "3"];
const FARES: [[&str; 3]; 3] = [["-", "2", "1"], ["1", "-", "3"], ["2", "3", "-"]];

/// One label for each place.
type Labels = [&'static str; 3];

/// The labels on each edge of a matrix, from the top down and from left to right.
struct Edges<'a> {
    top_and_left: &'a [Labels],
    right: &'a [Labels],
    bottom: &'a [Labels],
    /// The text in the top left, the top right and the bottom left corner.
    corners: [&'a str; 3],
}

/// Returns the matrix of the first `size` places as CSV.
fn write_matrix(edges: &Edges<'_>, size: usize) -> String {
    let [top_left, top_right, bottom_left] = edges.corners;
    let row_of_labels = |labels: &Labels, left_corner: &str, right_corner: &str| {
        let mut cells: Vec<&str> = vec![left_corner; edges.top_and_left.len()];
        cells.extend(&labels[..size]);
        cells.extend(vec![right_corner; edges.right.len()]);
        cells.join(",")
    };
    let mut rows: Vec<String> = Vec::new();
    for labels in edges.top_and_left {
        rows.push(row_of_labels(labels, top_left, top_right));
    }
    for place in 0..size {
        let mut cells: Vec<&str> = edges.top_and_left.iter().map(|labels| labels[place]).collect();
        cells.extend(&FARES[place][..size]);
        cells.extend(edges.right.iter().map(|labels| labels[place]));
        rows.push(cells.join(","));
    }
    for labels in edges.bottom {
        rows.push(row_of_labels(labels, bottom_left, ""));
    }
    rows.join("\n")
}

/// Asserts that repeating any of the `labels`, in any order, changes no flight.
fn assert_repeats_change_nothing(labels: &[Labels], corners: [&str; 3], size: usize) {
    let home = if labels.contains(&NAMES) { "Arlo" } else { "1" };
    let read = |edges: &Edges<'_>| {
        let text = write_matrix(edges, size);
        let table = accepted(&text, &Options::default().with_homes([home]));
        assert_eq!(table.skipped().first_row, None, "{text}");
        assert_eq!(table.network().flights().len(), size * (size - 1), "{text}");
        flights_of(&table)
    };
    let plain = Edges { top_and_left: labels, right: &[], bottom: &[], corners };
    let expected = read(&plain);

    let reversed: Vec<Labels> = labels.iter().rev().copied().collect();
    let repeats: [&[Labels]; 5] = [&[], labels, &reversed, &labels[..1], &reversed[..1]];
    for right in repeats {
        for bottom in repeats {
            let edges = Edges { right, bottom, ..plain };
            assert_eq!(read(&edges), expected, "{}", write_matrix(&edges, size));
        }
    }
}

#[test]
fn repeated_labels_change_no_flight() {
    let label_sets: [&[Labels]; 4] = [&[NAMES], &[NUMBERS], &[NAMES, CODES], &[NUMBERS, NAMES]];
    let corner_sets = [["", "", ""], ["From/To"; 3], ["From/To", "", ""], ["", "", "From/To"]];
    for labels in label_sets {
        for corners in corner_sets {
            assert_repeats_change_nothing(labels, corners, 3);
            // Three filled columns of numbers are an ordinary table, and not a matrix.
            if labels != [NUMBERS] {
                assert_repeats_change_nothing(labels, corners, 2);
            }
        }
    }
}

#[test]
fn labels_may_be_repeated_in_other_layouts() {
    let variants = [
        "Arlo Bemby\nArlo - 1 Arlo\nBemby 2 - Bemby\nArlo Bemby",
        "City Arlo Bemby\nArlo - 1 Arlo\nBemby 2 - Bemby",
        "Arlo,Bemby\nArlo,,1,Arlo\nBemby,2,,Bemby\n,Arlo,Bemby",
        "Fares\nFrom,Arlo,Bemby,Origin\nArlo,,1,ARLO\nBemby,2,,\nTo,arlo,bemby",
        ",Arlo,Bemby,,\nArlo,,1,,Arlo\nBemby,2,,,Bemby\n\n,Arlo,Bemby,,",
    ];
    for text in variants {
        let table = accepted(text, &from_arlo());
        assert_eq!(flights_of(&table), "Arlo>Bemby 1 | Bemby>Arlo 2", "{text}");
        assert_eq!(table.skipped().first_row, None, "{text}");
    }
}

#[test]
fn a_label_that_is_out_of_line_is_refused() {
    let cases = [
        (",A,B,C\nA,,1,2,A\nB,3,,4,C\nC,5,6,,B", "row 3, column 5: the label \"C\" differs"),
        (",A,B,C,To\nA,,1,2,A\nB,3,,4,B\nC,5,6,,D", "row 4, column 5 (\"To\"): the label \"D\""),
        (",A,B,C\nA,,1,2,A\nB,3,,4,7\nC,5,6,,C", "row 3, column 5: the label \"7\" differs"),
        (",A,B,C\nA,,1,2,X\nB,3,,4,Y\nC,5,6,,Z", "row 2, column 5: this cell has no destination"),
        (",A,B,C\nA,,1,2,A\nB,3,4,B\nC,5,6,,C", "row 3, column 4 (\"C\"): this label is left"),
        ("A B C\nA - 1 2 A\nB 3 4 B\nC 5 6 - C", "row 3, column 5: spaces do not show"),
        (",A,B,C\nA,,1,2\nB,3,,4\nC,5,6,\n,A,C,B", "row 5, column 3 (\"B\"): the label \"C\""),
        (",A,B,C\nA,,1,2\nB,3,,4\nC,5,6,\nTo,A,B,D", "row 5, column 4 (\"C\"): the label \"D\""),
    ];
    for (text, start) in cases {
        assert_starts_with(&error_message(text, &Options::default()), start);
    }
}
