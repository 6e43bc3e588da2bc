"""Rewrites source files so that all their mutants are compiled in at once, each behind a switch.

For example, the mutant that turns `a + b` into `a - b` is written as
`(if crate::unchanged(7) { a + b } else { a - b })`, where 7 is the mutant's number.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import tree_sitter_rust
from tree_sitter import Language, Node, Parser

# The Rust code that is appended to src/lib.rs, to say whether a mutant is off.
#
# The environment variable MUTANT has the number of the one mutant that is on. If it is not set,
# each switch prints its number when it is first reached.
#
# SWITCHES caches the state of each switch: 0 until it is looked up, 1 if off, and 2 if on.
SWITCH_CODE: str = """
static SWITCHES: [std::sync::atomic::AtomicU8; 9999] = [const { std::sync::atomic::AtomicU8::new(0) }; 9999];

#[inline(always)]
fn unchanged(number: usize) -> bool {
    #[cold]
    fn look_up(number: usize) -> bool {
        let wanted = std::env::var("MUTANT").inspect_err(|_| eprintln!("<reached {number}>"));
        let is_on = wanted == Ok(number.to_string());
        let state = if is_on { 2 } else { 1 };
        SWITCHES[number].store(state, std::sync::atomic::Ordering::Relaxed);
        !is_on
    }
    let state = SWITCHES[number].load(std::sync::atomic::Ordering::Relaxed);
    state == 1 || (state == 0 && look_up(number))
}
"""

# One entry in the output of `cargo mutants --list --json`.
Listing = dict[str, Any]


@dataclass(frozen=True)
class Switch:
    """An edit that puts `before` and `after` around the bytes of a file from `start` to `end`."""

    start: int
    end: int
    before: str
    after: str = ""


@dataclass(frozen=True)
class Mutant:
    """One small change to a source file, and the switch that turns it on."""

    number: int
    name: str
    file: str
    switch: Switch


class Piece(NamedTuple):
    """A part of a rewritten source file."""

    text: bytes
    # The mutant that added the text, or None if the text is from the original file.
    mutant: Mutant | None


class Insertion(NamedTuple):
    """One half of a switch, and the place in the original file where it goes."""

    offset: int
    # The key that orders the insertions at one offset.
    order: tuple[int, ...]
    piece: Piece


def make_mutant(number: int, listing: Listing, root: Path) -> Mutant | None:
    """Returns the mutant that `listing` describes, or None if no switch can stand for it."""
    source = (root / listing["file"]).read_bytes()
    switch = make_switch(listing, source, is_off=f"crate::unchanged({number})")
    if switch is None:
        return None
    return Mutant(number, listing["name"], listing["file"], switch)


def make_switch(listing: Listing, source: bytes, is_off: str) -> Switch | None:
    """Returns an edit that keeps the original code only while the Rust condition `is_off` holds."""
    start = byte_offset(source, listing["span"]["start"])
    end = byte_offset(source, listing["span"]["end"])
    tree = Parser(Language(tree_sitter_rust.language())).parse(source)
    node: Node = tree.root_node.named_descendant_for_byte_range(start, end)
    genre: str = listing["genre"]
    replacement: str = listing["replacement"]

    if genre == "FnValue":
        # A function that returns `impl Trait` cannot return values of two different types.
        if "impl " in listing["function"]["return_type"]:
            return None
        return Switch(start, start, before=f"if !{is_off} {{ return {replacement}; }} ")

    if genre == "MatchArm" and node.type == "match_arm":
        return switch_off_match_arm(node, is_off)

    if genre in ("MatchArmGuard", "BinaryOperator", "UnaryOperator"):
        # A chain of `let` conditions is not an expression, so it cannot go inside an `if`.
        if node.type == "let_chain":
            return None
        prefix = source[node.start_byte : start].decode()
        suffix = source[end : node.end_byte].decode()
        mutated = prefix + replacement + suffix
        return Switch(
            node.start_byte,
            node.end_byte,
            before=f"(if {is_off} {{ ",
            after=f" }} else {{ {mutated} }})",
        )

    return None


def switch_off_match_arm(arm: Node, is_off: str) -> Switch | None:
    """Returns an edit that deletes a match arm, by giving it a guard.

    The arm must have no guard yet, and the match must end with a `_` arm to take its cases.
    """
    pattern = arm.child_by_field_name("pattern")
    last_arm = arm.parent.named_children[-1]
    has_wildcard = last_arm.child_by_field_name("pattern").text == b"_"
    has_guard = pattern.child_by_field_name("condition") is not None
    if has_guard or not has_wildcard:
        return None
    return Switch(pattern.end_byte, pattern.end_byte, before=f" if {is_off}")


def byte_offset(source: bytes, position: dict[str, int]) -> int:
    """Returns the offset of a line and column, which count characters and start at 1."""
    lines = source.decode().splitlines(keepends=True)
    line_index = position["line"] - 1
    column_index = position["column"] - 1
    text_before = "".join(lines[:line_index]) + lines[line_index][:column_index]
    return len(text_before.encode())


def insert_switches(source: bytes, mutants: list[Mutant]) -> list[Piece]:
    """Returns the pieces of `source` with the switch of each of `mutants` inserted."""
    insertions: list[Insertion] = []
    for mutant in mutants:
        insertions += [opening_insertion(mutant), closing_insertion(mutant)]
    insertions.sort(key=lambda insertion: (insertion.offset, insertion.order))

    pieces: list[Piece] = []
    copied_up_to = 0
    for insertion in insertions:
        pieces.append(Piece(source[copied_up_to : insertion.offset], mutant=None))
        pieces.append(insertion.piece)
        copied_up_to = insertion.offset
    pieces.append(Piece(source[copied_up_to:], mutant=None))
    return pieces


def opening_insertion(mutant: Mutant) -> Insertion:
    """Returns the insertion of the text before a mutant's code.

    At one offset, openings follow closings. A switch that wraps no code comes first among them, and
    then the outer switches open before the inner ones.
    """
    switch = mutant.switch
    wraps_code = switch.end > switch.start
    order = (1, wraps_code, -switch.end, mutant.number)
    return Insertion(switch.start, order, Piece(switch.before.encode(), mutant))


def closing_insertion(mutant: Mutant) -> Insertion:
    """Returns the insertion of the text after a mutant's code.

    At one offset, the inner switches close before the outer ones.
    """
    switch = mutant.switch
    order = (0, -switch.start, -mutant.number)
    return Insertion(switch.end, order, Piece(switch.after.encode(), mutant))
