"""Rewrites source files so that all their mutants are compiled in at once, each behind a switch."""
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tree_sitter_rust
from tree_sitter import Language, Node, Parser

# The variable MUTANT turns one switch on. Without it, each says when it is first reached.
SWITCH: str = """
static SWITCHES: [std::sync::atomic::AtomicU8; 9999] = [const { std::sync::atomic::AtomicU8::new(0) }; 9999];

#[inline(always)]
fn unchanged(number: usize) -> bool {
    #[cold]
    fn look_up(number: usize) -> bool {
        let wanted = std::env::var("MUTANT").inspect_err(|_| eprintln!("<reached {number}>"));
        let is_on = wanted == Ok(number.to_string());
        SWITCHES[number].store(1 + u8::from(is_on), std::sync::atomic::Ordering::Relaxed);
        !is_on
    }
    let state = SWITCHES[number].load(std::sync::atomic::Ordering::Relaxed);
    state == 1 || (state == 0 && look_up(number))
}
"""


@dataclass(frozen=True)
class Mutant:
    """It is planted by putting `before` and `after` round the bytes from `start` to `end` of `file`."""

    number: int
    name: str
    file: str
    start: int
    end: int
    before: str
    after: str


def switched(number: int, listed: dict[str, Any], root: Path) -> Mutant | None:
    """A mutant of `cargo mutants --list --json`, unless no switch can stand for it."""
    source = (root / listed["file"]).read_bytes()
    lines = source.decode().splitlines(keepends=True)
    start, end = (
        len(("".join(lines[: at["line"] - 1]) + lines[at["line"] - 1][: at["column"] - 1]).encode())
        for at in (listed["span"]["start"], listed["span"]["end"])
    )
    tree = Parser(Language(tree_sitter_rust.language())).parse(source)
    node: Node = tree.root_node.named_descendant_for_byte_range(start, end)
    is_off, wrong = f"crate::unchanged({number})", listed["replacement"]

    def mutant(start: int, end: int, before: str, after: str) -> Mutant:
        return Mutant(number, listed["name"], listed["file"], start, end, before, after)

    match listed["genre"], node.type:
        case "FnValue", _ if "impl " not in listed["function"]["return_type"]:
            return mutant(start, start, f"if !{is_off} {{ return {wrong}; }} ", "")
        case "MatchArm", "match_arm":
            pattern, last = (arm.child_by_field_name("pattern") for arm in (node, node.parent.named_children[-1]))
            if last.text == b"_" and not pattern.child_by_field_name("condition"):
                return mutant(pattern.end_byte, pattern.end_byte, f" if {is_off}", "")
        case "MatchArmGuard" | "BinaryOperator" | "UnaryOperator", kind if kind != "let_chain":
            wrong = source[node.start_byte : start].decode() + wrong + source[end : node.end_byte].decode()
            return mutant(node.start_byte, node.end_byte, f"(if {is_off} {{ ", f" }} else {{ {wrong} }})")
    return None


def plant(source: bytes, mutants: list[Mutant]) -> list[tuple[bytes, Mutant | None]]:
    """The pieces of the new source, each with the mutant that added it."""
    # At one place, inner switches close first, then outer ones open first.
    edits = [((m.start, 1, m.end > m.start, -m.end, m.number), m.before, m) for m in mutants]
    edits += [((m.end, 0, True, -m.start, -m.number), m.after, m) for m in mutants]
    pieces: list[tuple[bytes, Mutant | None]] = []
    copied = 0
    for (place, *_), text, mutant in sorted(edits, key=lambda edit: edit[0]):
        pieces += [(source[copied:place], None), (text.encode(), mutant)]
        copied = place
    return [*pieces, (source[copied:], None)]
