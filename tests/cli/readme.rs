//! Tests that the examples in the README and the docs print what they show.

use std::fs;

use pretty_assertions::assert_eq;

use crate::support::{REPOSITORY, kticket};

const PAGES: [&str; 5] =
    ["README.md", "docs/solving.md", "docs/planning.md", "docs/tables.md", "docs/dates.md"];

/// The text that opens an example. The arguments follow it, and the output is on the next lines.
const EXAMPLE_START: &str = "```console\n$ kticket ";

#[test]
fn console_examples_are_true() {
    let mut example_count = 0;
    for page in PAGES {
        let text = fs::read_to_string(format!("{REPOSITORY}/{page}")).unwrap().replace('\r', "");
        for rest_of_page in text.split(EXAMPLE_START).skip(1) {
            let example = rest_of_page.split("```").next().unwrap();
            let (arguments, shown_output) = example.split_once('\n').unwrap();
            let run = kticket(arguments, "");
            assert_eq!(run.stderr + &run.stdout, shown_output, "{page}: {arguments}");
            example_count += 1;
        }
    }
    assert!(example_count >= 4, "only {example_count} examples");
}
