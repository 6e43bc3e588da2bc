//! The made-up tables in tests/tables. Each folder's cases.tsv has their right results.

use std::fs;

use regex::bytes::RegexBuilder;
use serde_json::Value;

use crate::{Ran, command};

struct Case {
    folder: String,
    /// The arguments after `plan`.
    words: Vec<String>,
    answer: String,
    /// `quiet`, or a pattern that standard error must hold.
    message: String,
}

fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for folder in ["", "columns", "times", "groups", "assumptions", "workbooks"] {
        let folder = format!("{}/tests/tables/{folder}", env!("CARGO_MANIFEST_DIR"));
        for line in fs::read_to_string(format!("{folder}/cases.tsv")).unwrap().lines().skip(1) {
            let cells: Vec<_> = line.split('\t').collect();
            let words = shell_words::split(&format!("{} {}", cells[0], cells[1])).unwrap();
            let (answer, message) = (cells[2].into(), cells.get(3).copied().unwrap_or("").into());
            cases.push(Case { folder: folder.clone(), words, answer, message });
        }
    }
    cases
}

fn plan(folder: &str, words: &[String]) -> Ran {
    command(&["plan"]).args(words).current_dir(folder).output().unwrap().into()
}

#[test]
fn each_has_its_answer_by_both_solvers_and_its_message() {
    for (case, solver) in cases().iter().flat_map(|case| [(case, "fast"), (case, "reference")]) {
        let more = ["--json", "--verify", "--solver", solver].map(String::from);
        let ran = plan(&case.folder, &[&case.words[..], &more].concat());
        let best = serde_json::from_str::<Value>(&ran.out).map(|it| it["meetings"][0].clone());
        let answer = match (ran.code, best) {
            (Some(2), _) => "refused".into(),
            (Some(0), Ok(Value::Null)) => "none".into(),
            (Some(0), Ok(best)) => {
                format!("{} {}", best["place"].as_str().unwrap(), best["total"].as_f64().unwrap())
            }
            _ => panic!("{ran:?}"),
        };
        assert_eq!(answer, case.answer, "{:?}: {}", case.words, ran.err);
        let pattern =
            RegexBuilder::new(&case.message).unicode(false).case_insensitive(true).build();
        let holds = match &*case.message {
            "quiet" => !ran.err.contains("warning"),
            _ => pattern.unwrap().is_match(ran.err.as_bytes()),
        };
        assert!(holds, "{:?}: {}", case.words, ran.err);
    }
}

/// What the messages of a run with `words` tell the user to run instead.
fn suggestions(words: &[String], said: &str) -> Vec<Vec<String>> {
    let without = |option: &str, values: usize| {
        let mut words = words.to_vec();
        if let Some(at) = words.iter().position(|word| word == option) {
            words.drain(at..=at + values);
        }
        words
    };
    let with = |words: Vec<String>, more: &str| [words, shell_words::split(more).unwrap()].concat();
    let mut all = Vec::new();
    for line in said.lines() {
        let after =
            |start: &str| line.split_once(start).map(|(_, rest)| rest.split(':').next().unwrap());
        all.extend(line.strip_prefix("  kticket plan ").map(|rest| with(Vec::new(), rest)));
        all.extend(
            after("add --")
                .filter(|_| line.contains(": then"))
                .map(|it| with(words.to_vec(), &format!("--{it}"))),
        );
        all.extend(
            after("with --ignore ").map(|it| with(words.to_vec(), &format!("--ignore {it}"))),
        );
        all.extend(
            after("to accept them all: ")
                .map(|it| with(words.to_vec(), it.split("    ").next().unwrap())),
        );
        let phrases = [
            ("; --arrive DATE obeys", with(without("--both-ways", 0), "--arrive 2031-05-06")),
            ("leave out --arrive", without("--arrive", 1)),
            ("; --round-trips takes", with(words.to_vec(), "--round-trips")),
            ("; --zero-is-free keeps", with(words.to_vec(), "--zero-is-free")),
            ("; --travel-days 2 allows", with(words.to_vec(), "--travel-days 2")),
            ("raise --max-layover", without("--max-layover", 1)),
            ("raise --max-stops", without("--max-stops", 1)),
            ("--decimal-mark point", with(words.to_vec(), "--decimal-mark point")),
        ];
        all.extend(
            phrases.into_iter().filter(|(phrase, _)| line.contains(phrase)).map(|(_, words)| words),
        );
    }
    all
}

/// Follows each suggestion until there is a plan or none is left. No message may come back.
fn follow(folder: &str, words: &[String], before: &mut Vec<String>) -> usize {
    let ran = plan(folder, words);
    let (has_plan, said) = (ran.out.contains("\nMeet in "), ran.err + &ran.out);
    assert!(matches!(ran.code, Some(0 | 2)), "{words:?}: {said}");
    assert!(!before.contains(&said), "{words:?} leads back to: {said}");
    if has_plan && before.len() >= 2 {
        return 1;
    }
    before.push(said.clone());
    let followed =
        suggestions(words, &said).iter().map(|next| follow(folder, next, before)).sum::<usize>();
    before.pop();
    followed + 1
}

#[test]
fn every_suggested_command_gives_a_plan_or_another_message() {
    let mut followed = 0;
    for Case { folder, words, .. } in cases() {
        let mut starts = vec![words.clone()];
        if !words.iter().any(|word| word == "--arrive" || word == "--both-ways") {
            starts.push([words, vec!["--arrive".into(), "2031-05-06".into()]].concat());
        }
        followed +=
            starts.iter().map(|words| follow(&folder, words, &mut Vec::new()) - 1).sum::<usize>();
    }
    assert!(followed > 80, "only {followed}");
}
