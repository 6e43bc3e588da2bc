//! Tests of fare matrices, which have a row for each origin and a column for each destination.

use kticket::plan::table::Options;
use pretty_assertions::assert_eq;

use crate::support::{assert_contains, assert_starts_with};
use crate::table_support::{accepted, error_message, flights_of, from_arlo};

#[track_caller]
fn flights(text: &str) -> String {
    flights_of(&accepted(text, &Options::default()))
}

#[track_caller]
fn flights_for_home(text: &str, home: &str) -> String {
    flights_of(&accepted(text, &Options::default().with_homes([home])))
}

#[test]
fn a_matrix_has_a_row_for_each_origin() {
    let variants = [
        ",A,B,C\nA,0,1,2\nB,3,0,4\nC,5,,0",
        "Fares\nFrom/To;A;B;C\nA;-;1;2\nB;3;x;4\nC;5;n/a;-",
        "A B C\nA 0 1 2\nB 3 0 4\nC 5 - 0",
    ];
    for text in variants {
        assert_eq!(flights(text), "A>B 1 | A>C 2 | B>A 3 | B>C 4 | C>A 5", "{text}");
    }
}

#[test]
fn a_matrix_may_be_a_triangle() {
    assert_eq!(flights(",A,B,C\nA\nB,3\nC,5,6"), "B>A 3 | C>A 5 | C>B 6");
    assert_eq!(flights(",B,C\nA,1,2\nB,,4"), "A>B 1 | A>C 2 | B>C 4");
}

#[test]
fn three_columns_may_be_a_matrix_or_a_list() {
    assert_eq!(flights(",A,B\nA,0,1\nB,3,0"), "A>B 1 | B>A 3");
    assert_eq!(flights(",1,2\n1,0,7\n2,8,0"), "1>2 7 | 2>1 8");
    assert_eq!(flights("a,b\nX,A,1\nB,X,2\nA,X,3\nB,A,4"), "X>A 1 | B>X 2 | A>X 3 | B>A 4");
}

#[test]
fn the_home_chooses_between_two_sets_of_names() {
    let names_and_codes = ",,Arlo,Bemby\n,,AR,BE\nArlo,AR,-,1\nBemby,BE,2,-";
    assert_eq!(flights_for_home(names_and_codes, "Arlo"), "Arlo>Bemby 1 | Bemby>Arlo 2");
    assert_eq!(flights_for_home(names_and_codes, "be"), "AR>BE 1 | BE>AR 2");

    let variants = [
        ",,1,2\nNo,Name,Arlo,Bemby\n1,Arlo,0,1\n2,Bemby,2,0",
        "code,city,Arlo,Bemby\nAR,Arlo,0,1\nBE,Bemby,2,0",
        ",AR,BE\n,Arlo,Bemby\nArlo,0,1\nBemby,2,0",
    ];
    for text in variants {
        assert_eq!(flights_for_home(text, "Arlo"), "Arlo>Bemby 1 | Bemby>Arlo 2", "{text}");
    }
}

#[test]
fn a_symmetric_matrix_is_read_although_one_header_differs_from_its_row() {
    let found = flights_for_home(",X,B,C\nA,-,5,2\nB,5,-,3\nC,2,3,-", "A");
    assert_starts_with(&found, "A>B 5 | A>C 2 | ");
}

#[test]
fn a_cell_that_is_sold_out_is_skipped() {
    let found = flights_for_home(",A,B,C\nA,0,1,2\nB,1,0,Sold out\nC,2,3,0", "A");
    assert_eq!(found, "A>B 1 | A>C 2 | B>A 1 | C>A 2 | C>B 3");
}

#[test]
fn a_matrix_that_could_be_misread_is_an_error() {
    let with_gaps = error_message("A B C\nA 1 2\nB 4\nC 5 6 0", &from_arlo());
    assert_contains(&with_gaps, "spaces do not show");

    let with_typo = error_message(",A,B,C\nA,0,1,2\nB,3,0,4o\nC,5,6,0", &from_arlo());
    assert_starts_with(&with_typo, "row 3, column 4 (\"C\")");
}
