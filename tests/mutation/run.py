#!/usr/bin/env python3
"""Measures the mutation score from one build. See docs/testing.md.

For each mutant, it runs the tests that reach the mutant until one fails. It starts with the tests
that are likely to catch the mutant soonest.
"""

import argparse
import json
import os
import re
import resource
import shutil
import subprocess
import sys
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from switches import SWITCH_CODE, Listing, Mutant, insert_switches, make_mutant

ROOT: Path = Path(__file__).resolve().parents[2]

# The copy of the project into which the switches are inserted.
COPY: Path = ROOT / "target" / "mutation"

# The limit on a test's memory. Some mutants allocate without end.
MAX_BYTES: int = 6 << 30

# These modules test code that is not mutated, and would only make each survivor take longer.
SKIPPED_TEST_MODULES: list[str] = [
    "fare_tables",
    "gallery",
    "generator",
    "layers",
    "lists",
    "parties",
    "property",
    "roles",
    "slow_gallery",
    "table_shapes",
    "timetables",
    "verify",
    "written_tables",
]

# One line of Cargo's JSON output, or a part of one.
Message = dict[str, Any]

# For each rewritten file, the mutant that added each byte, or None for a byte of the original.
ByteOwners = dict[str, list[Mutant | None]]


@dataclass
class Test:
    """One test, and what is known of it from a run without any mutant."""

    command: list[str]
    seconds: float
    # Whether the test was stopped at the time limit.
    is_cut_short: bool
    # The numbers of the mutants whose switches the test reaches.
    reached_mutants: set[int]
    # The number of mutants that the test has caught so far, in each source file.
    catches: Counter[str] = field(default_factory=Counter)


class Outcome(NamedTuple):
    """The result of running a test once."""

    # The exit code, or None if the time ran out.
    exit_code: int | None
    stderr: bytes

    @property
    def timed_out(self) -> bool:
        return self.exit_code is None

    @property
    def failed(self) -> bool:
        return not self.timed_out and self.exit_code != 0


def run_cargo(*arguments: str) -> list[Message]:
    """Runs Cargo in the copy of the project, and returns its JSON messages."""
    options = ["--profile=mutants", "--no-default-features", "--message-format=json"]
    environment = {
        **os.environ,
        # Compiling for this processor alone leaves out the older instruction sets, and is quicker.
        "RUSTFLAGS": "-C target-cpu=native --cap-lints allow",
        "CARGO_TARGET_DIR": "target",
    }
    command = ["cargo", *arguments, *options]
    process = subprocess.run(command, cwd=COPY, env=environment, stdout=subprocess.PIPE, text=True)
    return [json.loads(line) for line in process.stdout.splitlines()]


def list_mutants() -> list[Listing]:
    """Returns the mutants that cargo-mutants would make."""
    output = subprocess.check_output(["cargo", "mutants", "--list", "--json"], cwd=ROOT)
    return json.loads(output)


def make_mutants(listings: list[Listing]) -> list[Mutant]:
    """Returns the listed mutants that a switch can stand for."""
    mutants: list[Mutant] = []
    for number, listing in enumerate(listings):
        mutant = make_mutant(number, listing, ROOT)
        if mutant is not None:
            mutants.append(mutant)
    return mutants


def copy_project() -> None:
    """Copies the project, and adds the function that every switch calls."""
    ignored = shutil.ignore_patterns("target", "corpus", ".git")
    shutil.copytree(ROOT, COPY, ignore=ignored, dirs_exist_ok=True)
    library_root = (ROOT / "src/lib.rs").read_text()
    (COPY / "src/lib.rs").write_text(library_root + SWITCH_CODE)


def insert_mutants_that_compile(mutants: list[Mutant]) -> list[Mutant]:
    """Inserts `mutants` into the copy, drops those that do not compile, and returns the rest."""
    # A file must be written again even after it has lost its last mutant.
    files = {mutant.file for mutant in mutants}
    while True:
        owners: ByteOwners = {}
        for file in files:
            owners[file] = write_mutated_file(file, mutants)

        errors = compile_errors()
        if not errors:
            return mutants
        blamed = blame_mutants(errors, owners)
        if not blamed:
            sys.exit("".join(error["rendered"] for error in errors))
        mutants = [mutant for mutant in mutants if mutant not in blamed]


def write_mutated_file(file: str, mutants: list[Mutant]) -> list[Mutant | None]:
    """Writes `file` to the copy with its switches, and returns the mutant that added each byte."""
    mutants_in_file = [mutant for mutant in mutants if mutant.file == file]
    pieces = insert_switches((ROOT / file).read_bytes(), mutants_in_file)
    (COPY / file).write_bytes(b"".join(piece.text for piece in pieces))

    owners: list[Mutant | None] = []
    for piece in pieces:
        owners += [piece.mutant] * len(piece.text)
    return owners


def compile_errors() -> list[Message]:
    """Type-checks the copy's library, and returns the compiler's errors."""
    lines = run_cargo("check", "--lib")
    diagnostics = [line["message"] for line in lines if "message" in line]
    return [diagnostic for diagnostic in diagnostics if diagnostic["level"] == "error"]


def blame_mutants(errors: list[Message], owners: ByteOwners) -> set[Mutant]:
    """Returns the mutants whose text `errors` point at.

    An error's secondary spans count only if no primary span points at a mutant.
    """
    in_primary_spans: set[Mutant] = set()
    in_any_span: set[Mutant] = set()
    for error in errors:
        for span in error["spans"]:
            if span["file_name"] not in owners:
                continue
            mutant = owners[span["file_name"]][span["byte_start"]]
            if mutant is None:
                continue
            in_any_span.add(mutant)
            if span["is_primary"]:
                in_primary_spans.add(mutant)
    return in_primary_spans or in_any_span


def build_tests() -> list[list[str]]:
    """Builds the copy's library tests, and returns a command that runs each one alone."""
    lines = run_cargo("test", "--no-run", "--lib", "--test=library")
    binaries: list[str] = [line["executable"] for line in lines if line.get("executable")]
    skipped_prefixes = tuple(f"{module}::" for module in SKIPPED_TEST_MODULES)

    commands: list[list[str]] = []
    for binary in binaries:
        listing = subprocess.check_output([binary, "--list"], text=True)
        for name in re.findall(r"^(.+): test$", listing, re.MULTILINE):
            if not name.startswith(skipped_prefixes):
                commands.append([binary, "--exact", name])
    return commands


def run_test(command: list[str], max_seconds: float, mutant: Mutant | None = None) -> Outcome:
    """Runs a test for up to `max_seconds`, with `mutant` switched on if there is one."""
    environment = {**os.environ, "RUST_BACKTRACE": "0"}
    if mutant is not None:
        environment["MUTANT"] = str(mutant.number)
    try:
        process = subprocess.run(
            command, cwd=COPY, env=environment, capture_output=True, timeout=max_seconds
        )
    except subprocess.TimeoutExpired as timeout:
        return Outcome(exit_code=None, stderr=timeout.stderr or b"")
    return Outcome(process.returncode, process.stderr)


def trace_test(command: list[str], max_seconds: float) -> Test:
    """Runs a test without any mutant, to learn its time and the switches that it reaches."""
    start = time.perf_counter()
    outcome = run_test([*command, "--nocapture"], max_seconds)
    seconds = time.perf_counter() - start
    if outcome.failed:
        sys.exit(f"{command[-1]} fails without a mutant")
    reached = {int(number) for number in re.findall(rb"<reached (\d+)>", outcome.stderr)}
    return Test(command, seconds, is_cut_short=outcome.timed_out, reached_mutants=reached)


def judge_mutant(mutant: Mutant, tests: list[Test]) -> str:
    """Runs the tests that reach `mutant`, and returns "caught", "timed out" or "survived"."""
    candidates = [test for test in tests if mutant.number in test.reached_mutants]
    # Quick tests go first, and so do those that have caught many mutants in the same file.
    candidates.sort(key=lambda test: test.seconds / (1 + test.catches[mutant.file]))

    for test in candidates:
        # A test that was cut short is cut short again, so its timeout says nothing of the mutant.
        max_seconds = test.seconds if test.is_cut_short else 2 + 8 * test.seconds
        outcome = run_test(test.command, max_seconds, mutant)
        if outcome.failed:
            test.catches[mutant.file] += 1
            return "caught"
        if outcome.timed_out and not test.is_cut_short:
            print(f"timed out: {mutant.name}", flush=True)
            return "timed out"
    print(f"survived: {mutant.name}", flush=True)
    return "survived"


def print_summary(mutants: list[Mutant], verdicts: list[str]) -> None:
    """Prints the number of each verdict, for each file or folder that is directly in src/."""
    counts_by_module: dict[str, Counter[str]] = defaultdict(Counter)
    for mutant, verdict in zip(mutants, verdicts):
        module = mutant.file.split("/")[1]
        counts_by_module[module][verdict] += 1

    for module in sorted(counts_by_module):
        counts = counts_by_module[module]
        summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in sorted(counts))
        print(f"{module}: {summary}")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "only", nargs="?", default="", help="a regular expression for the mutants' names"
    )
    parser.add_argument(
        "--seconds", type=float, default=1.5, help="cut longer tests short at this time"
    )
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    listings = list_mutants()
    mutants = make_mutants(listings)
    copy_project()
    mutants = insert_mutants_that_compile(mutants)
    print(f"{len(mutants)} of {len(listings)} mutants compile behind a switch", flush=True)
    mutants = [mutant for mutant in mutants if re.search(arguments.only, mutant.name)]

    commands = build_tests()
    if not commands:
        sys.exit("the tests do not build")

    # The tests inherit this limit. It is set after the build, so that the compiler does not.
    resource.setrlimit(resource.RLIMIT_AS, (MAX_BYTES, MAX_BYTES))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        tests = list(pool.map(lambda command: trace_test(command, arguments.seconds), commands))
        total_seconds = sum(test.seconds for test in tests)
        print(f"{len(tests)} tests, which take {total_seconds:.0f} s", flush=True)
        verdicts = list(pool.map(lambda mutant: judge_mutant(mutant, tests), mutants))
    print_summary(mutants, verdicts)


if __name__ == "__main__":
    main()
