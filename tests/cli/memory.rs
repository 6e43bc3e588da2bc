//! Tests that under a memory limit, kticket either answers or exits 2, and never aborts.
//!
//! A *cap* is a limit on address space, set with `ulimit -v`. A run that exits 2 is *refused*.

use std::fmt::Write;
use std::process::Command;

use crate::containers;
use crate::support::{KTICKET, REPOSITORY, Run, assert_contains, file_with, kticket};

/// A cap, in mebibytes, that no job here comes near.
const AMPLE_MEBIBYTES: u32 = 1 << 20;

/// Runs a shell `script` with `mebibytes` of address space. In the script, `$0` is the binary and
/// `$1` is a file that holds `input`.
fn run_with_cap(mebibytes: u32, script: &str, input: impl AsRef<[u8]>) -> Run {
    let file = file_with(input);
    let capped_script = format!("ulimit -v {}; {script}", mebibytes * 1024);
    let mut shell = Command::new("sh");
    shell.args(["-c", &capped_script, KTICKET]).arg(file.path());
    shell.output().unwrap().into()
}

/// Returns a list of `count` people, who come from Seattle and Boston by turns.
fn list_of_travellers(count: usize) -> String {
    let mut list = String::from("name,from\n");
    for row in 0..count {
        let home = if row % 2 == 0 { "Seattle" } else { "Boston" };
        writeln!(list, "Person {row},{home}").unwrap();
    }
    list
}

fn generate(options: &str) -> String {
    kticket(&format!("generate {options} --seed 1"), "").answer()
}

#[track_caller]
fn assert_runs_out_of_memory(script: &str, input: &str) {
    assert_contains(&run_with_cap(200, script, input).refusal(), "out of memory");
}

#[test]
fn a_search_that_does_not_fit_is_refused() {
    let ring = generate("--shape ring --countries 100000 --free 1000");
    assert_runs_out_of_memory(r#""$0" "$1""#, &ring);
    assert_runs_out_of_memory(r#""$0" --solver reference "$1""#, &ring);
}

#[test]
fn itineraries_or_a_proof_that_do_not_fit_are_refused() {
    let star = generate("--shape star --countries 10000 --free 1000");
    assert_runs_out_of_memory(r#""$0" --explain --threads 1 "$1""#, &star);
    assert_runs_out_of_memory(r#""$0" --verify --threads 1 "$1""#, &star);
}

#[test]
fn an_instance_that_does_not_fit_is_refused() {
    assert_runs_out_of_memory(r#""$0" generate --flights 100000000 --seed 1"#, "");
    assert_runs_out_of_memory(r#"(echo 3 100000000 0 1 0; yes 0 1 1) | "$0""#, "");
}

#[test]
fn a_table_that_does_not_fit_is_refused() {
    let endless_cell = r#"yes a | tr -d '\n' | "$0" plan - --from a"#;
    assert_runs_out_of_memory(endless_cell, "");
    let too_many_places = r#"seq 99999999 | sed 's/.*/a&,b&,5/' | "$0" plan - --from a1"#;
    assert_runs_out_of_memory(too_many_places, "");
}

#[test]
fn routes_that_are_not_printed_take_no_memory() {
    let mut chain = String::new();
    for to in 1..10_000 {
        writeln!(chain, "p{},p{to},1", to - 1).unwrap();
    }
    let script = r#""$0" plan "$1" --both-ways --from p0 --top 100000 --threads 1"#;
    let text = run_with_cap(100, script, &chain).answer();
    assert!(text.contains("\n9999  p9999  19998"), "{}", &text[..200]);
}

#[test]
fn a_table_takes_memory_for_its_pairs_not_its_rows() {
    let long_note = "x".repeat(200);
    let print_table = r#"echo from,to,fare,note; seq 400000 -1 1 | sed "s/.*/A,B,&,$(cat "$1")/""#;
    let script = format!(r#"({print_table}) | "$0" plan - --from A --both-ways --ignore note"#);
    assert_contains(&run_with_cap(64, &script, long_note).answer(), "Meet in B for 2 in all.");
}

#[test]
fn the_longest_list_takes_memory_for_what_it_holds() {
    let fares = format!("{REPOSITORY}/docs/examples/fares.csv");
    let script = format!(r#""$0" plan '{fares}' --travellers "$1" --threads 2"#);
    let text = run_with_cap(150, &script, list_of_travellers(100_000)).answer();
    assert!(text.contains("\nPerson 99999 from Boston pays "));
}

/// Runs the binary under many caps. Each run must either match a run with ample memory, or be
/// refused for lack of memory. At least one run must succeed, and at least one must be refused.
#[track_caller]
fn assert_never_aborts(arguments: &str, input: impl AsRef<[u8]>) {
    let script = format!(r#""$0" {arguments} --threads 2"#);
    let expected = run_with_cap(AMPLE_MEBIBYTES, &script, &input);
    let mut codes = Vec::new();
    for mebibytes in (24..64).step_by(2).chain([72, 96, 128, 400]) {
        let capped = run_with_cap(mebibytes, &script, &input);
        let is_refused = capped.code == Some(2) && capped.stderr.contains("out of memory");
        assert!(
            is_refused || capped == expected,
            "in {mebibytes} MiB: {:?} {}",
            capped.code,
            capped.stderr
        );
        codes.push(capped.code);
    }
    assert!(codes.contains(&Some(0)), "no run succeeded: {codes:?}");
    assert!(codes.contains(&Some(2)), "no run was refused: {codes:?}");
}

#[test]
fn solve_never_aborts_under_a_memory_limit() {
    let instance = generate("--shape uniform --countries 200000 --flights 400000");
    assert_never_aborts(r#"solve "$1""#, instance);
}

#[test]
fn a_plan_with_lists_never_aborts_under_a_memory_limit() {
    let examples = format!("{REPOSITORY}/docs/examples");
    let arguments = format!(
        r#"plan '{examples}/fares.csv' --travellers "$1" --stay '{examples}/hotels.csv' --json"#
    );
    assert_never_aborts(&arguments, list_of_travellers(60_000));
}

#[test]
fn a_plan_with_dates_never_aborts_under_a_memory_limit() {
    let mut table = String::from("from,to,date,fare\n");
    for pair in 0..20_000 {
        let from = pair / 100;
        let to = pair % 100;
        for day in 1..=5 {
            let fare = 1 + pair * day % 97;
            writeln!(table, "P{from},P{to},2031-05-0{day},{fare}").unwrap();
        }
    }
    assert_never_aborts(
        r#"plan "$1" --from P1 --from P2:1 --arrive 2031-05-02..2031-05-03 --travel-days 2"#,
        table,
    );
}

#[test]
fn a_plan_from_a_workbook_never_aborts_under_a_memory_limit() {
    let place_cell = |place: u32| format!(r#"<c t="str"><v>P{place}</v></c>"#);
    let mut sheet = String::from("<sheetData>");
    for pair in 0..30_000 {
        let from = place_cell(pair / 200);
        let to = place_cell(pair % 200);
        write!(sheet, "<row>{from}{to}<c><v>5</v></c></row>").unwrap();
    }
    sheet += "</sheetData>";
    let workbook = containers::xlsx(sheet.as_bytes(), &[], false);
    assert_never_aborts(r#"plan "$1" --from P1 --from P2"#, workbook);
}
