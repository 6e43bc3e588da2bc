//! The examples in the README and the docs print what they show.

use std::fs;

use pretty_assertions::assert_eq;

use crate::kticket;

#[test]
fn console_examples_are_true() {
    let mut examples = 0;
    for page in
        ["README.md", "docs/solving.md", "docs/planning.md", "docs/tables.md", "docs/dates.md"]
    {
        let text = fs::read_to_string(format!("{}/{page}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        for block in text.replace('\r', "").split("```console\n$ kticket ").skip(1) {
            let (line, shown) = block.split("```").next().unwrap().split_once('\n').unwrap();
            let ran = kticket(line, "");
            assert_eq!(ran.err + &ran.out, shown, "{page}: {line}");
            examples += 1;
        }
    }
    assert!(examples >= 4, "only {examples} examples");
}
