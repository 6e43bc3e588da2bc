use pretty_assertions::assert_eq;

use crate::kticket;

#[test]
fn a_valid_file_exits_0_and_an_invalid_one_exits_1() {
    assert_eq!(kticket("validate tests/cases/sample-1.in", "").answer(), "");
    let ran = kticket("validate", "3 3\n0 1 11\n");
    let message = "standard input: line 2: free flights k is 11, expected 0 to 10\n";
    assert_eq!((ran.code, &*ran.out, &*ran.err), (Some(1), "", message));
}

#[test]
fn a_file_that_cannot_be_read_exits_2() {
    assert!(kticket("validate missing.in", "").refusal().contains("missing.in"));
    assert!(kticket("validate tests", "").refusal().contains("tests: "));
}

#[test]
fn each_of_several_files_is_checked() {
    let files = "README.md tests/cases/sample-1.in Cargo.toml";
    let ran = kticket(&format!("validate {files}"), "");
    let named: Vec<_> = ran.err.lines().map(|line| line.split(':').next().unwrap()).collect();
    assert_eq!((ran.code, named), (Some(1), vec!["README.md", "Cargo.toml"]));
    assert_eq!(kticket(&format!("validate missing.in {files}"), "").refusal().lines().count(), 3);
}
