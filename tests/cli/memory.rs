//! With little memory to be had, a job either fits or is refused. It never aborts.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use crate::{Ran, containers, kticket};

/// Runs `line` with `mebibytes` of address space, after writing `input` to the file `$1`.
fn capped(mebibytes: u32, line: &str, input: impl AsRef<[u8]>) -> Ran {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, input).unwrap();
    let script = format!("ulimit -v {}; {line}", mebibytes << 10);
    let mut command = Command::new("sh");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_kticket")]).arg(file.path());
    command.output().unwrap().into()
}

#[test]
fn what_does_not_fit_is_an_error_that_names_memory() {
    let ring =
        kticket("generate --shape ring --countries 100000 --free 1000 --seed 1", "").answer();
    let smaller =
        kticket("generate --shape star --countries 10000 --free 1000 --seed 1", "").answer();
    for (line, input) in [
        (r#""$0" "$1""#, &*ring),
        (r#""$0" --solver reference "$1""#, &ring),
        (r#""$0" --explain --threads 1 "$1""#, &smaller),
        (r#""$0" --verify --threads 1 "$1""#, &smaller),
        (r#""$0" generate --flights 100000000 --seed 1"#, ""),
        (r#"(echo 3 100000000 0 1 0; yes 0 1 1) | "$0""#, ""),
        (r#"yes a | tr -d '\n' | "$0" plan - --from a"#, ""),
        (r#"seq 99999999 | sed 's/.*/a&,b&,5/' | "$0" plan - --from a1"#, ""),
    ] {
        let refusal = capped(200, line, input).refusal();
        assert!(refusal.contains("out of memory"), "{line}: {refusal}");
    }
}

#[test]
fn routes_that_are_not_printed_take_no_memory() {
    let mut line = String::new();
    (1..10_000).for_each(|to| writeln!(line, "p{},p{to},1", to - 1).unwrap());
    let text =
        capped(100, r#""$0" plan "$1" --both-ways --from p0 --top 100000 --threads 1"#, &line)
            .answer();
    assert!(text.contains("\n9999  p9999  19998"), "{}", &text[..200]);
}

#[test]
fn a_table_takes_memory_for_its_pairs_not_its_rows() {
    let line = r#"(echo from,to,fare,note; seq 400000 -1 1 | sed "s/.*/A,B,&,$(cat "$1")/") | "$0" plan - --from A --both-ways --ignore note"#;
    assert!(capped(64, line, "x".repeat(200)).answer().contains("Meet in B for 2 in all."));
}

#[test]
fn the_longest_list_takes_memory_for_what_it_holds() {
    let list = (0..100_000).fold(String::from("name,from\n"), |mut list, row| {
        writeln!(list, "Person {row},{}", ["Seattle", "Boston"][row % 2]).unwrap();
        list
    });
    let fares = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/examples/fares.csv");
    let line = format!(r#""$0" plan '{fares}' --travellers "$1" --threads 2"#);
    assert!(capped(150, &line, &list).answer().contains("\nPerson 99999 from Boston pays "));
}

/// Each run gives the answer that it gives without a cap, or is refused for lack of memory.
#[test]
fn no_cap_on_memory_makes_a_run_abort() {
    let instance =
        kticket("generate --shape uniform --countries 200000 --flights 400000 --seed 1", "")
            .answer();
    let [mut list, mut dated] = ["name,from\n", "from,to,date,fare\n"].map(String::from);
    (0..60_000)
        .for_each(|row| writeln!(list, "Person {row},{}", ["Seattle", "Boston"][row % 2]).unwrap());
    for (pair, day) in (0..20_000).flat_map(|pair| (1..6).map(move |day| (pair, day))) {
        writeln!(dated, "P{},P{},2031-05-0{day},{}", pair / 100, pair % 100, 1 + pair * day % 97)
            .unwrap();
    }
    let cell = |text: String| format!(r#"<c t="str"><v>{text}</v></c>"#);
    let row = |at: u32| {
        format!(
            "<row>{}{}<c><v>5</v></c></row>",
            cell(format!("P{}", at / 200)),
            cell(format!("P{}", at % 200))
        )
    };
    let workbook = containers::xlsx(
        format!("<sheetData>{}</sheetData>", (0..30_000).map(row).collect::<String>()).as_bytes(),
        &[],
        false,
    );
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/examples");
    let with_lists = format!(
        r#"plan '{examples}/fares.csv' --travellers "$1" --stay '{examples}/hotels.csv' --json"#
    );
    for (arguments, input) in [
        (r#"solve "$1""#, instance.as_bytes()),
        (&with_lists, list.as_bytes()),
        (
            r#"plan "$1" --from P1 --from P2:1 --arrive 2031-05-02..2031-05-03 --travel-days 2"#,
            dated.as_bytes(),
        ),
        (r#"plan "$1" --from P1 --from P2"#, &workbook),
    ] {
        let run =
            |mebibytes: u32| capped(mebibytes, &format!(r#""$0" {arguments} --threads 2"#), input);
        let (right, mut codes) = (run(1 << 20), Vec::new());
        for mebibytes in (24..64).step_by(2).chain([72, 96, 128, 400]) {
            let ran = run(mebibytes);
            let is_refused = ran.code == Some(2) && ran.err.contains("out of memory");
            assert!(
                is_refused || ran == right,
                "{arguments} in {mebibytes} MiB: {:?} {}",
                ran.code,
                ran.err
            );
            codes.extend(ran.code);
        }
        assert!(codes.contains(&0) && codes.contains(&2), "{arguments}: only {codes:?}");
    }
}
