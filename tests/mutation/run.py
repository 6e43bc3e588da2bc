#!/usr/bin/env python3
"""Measures the mutation score from one build. See docs/testing.md.

Each mutant meets the tests that reach it, the likeliest to catch it first, until one fails.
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
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from switches import SWITCH, Mutant, plant, switched

ROOT: Path = Path(__file__).resolve().parents[2]
COPY: Path = ROOT / "target" / "mutation"
# Some mutants allocate without end.
MOST_BYTES: int = 6 << 30
# These test other code, and would only make each survivor take longer.
ASIDE: str = r"(gallery|slow_gallery|generator|fare_tables|table_shapes|timetables|verify|layers|lists|parties|property|roles|written_tables)::"


@dataclass
class Test:
    command: list[str]
    seconds: float
    is_cut_short: bool
    reaches: set[int]
    catches: Counter[str] = field(default_factory=Counter)


def cargo(*arguments: str) -> list[dict]:
    command = ["cargo", *arguments, "--profile=mutants", "--no-default-features", "--message-format=json"]
    # Compiling for this processor alone leaves out the older instruction sets, and builds sooner.
    environment = {**os.environ, "RUSTFLAGS": "-C target-cpu=native --cap-lints allow", "CARGO_TARGET_DIR": "target"}
    done = subprocess.run(command, cwd=COPY, env=environment, stdout=subprocess.PIPE, text=True)
    return [json.loads(line) for line in done.stdout.splitlines()]


def plant_those_that_compile(mutants: list[Mutant]) -> list[Mutant]:
    shutil.copytree(ROOT, COPY, ignore=shutil.ignore_patterns("target", "corpus", ".git"), dirs_exist_ok=True)
    (COPY / "src/lib.rs").write_text((ROOT / "src/lib.rs").read_text() + SWITCH)
    files = {mutant.file for mutant in mutants}
    while True:
        owners: dict[str, list[Mutant | None]] = {}
        for file in files:
            pieces = plant((ROOT / file).read_bytes(), [mutant for mutant in mutants if mutant.file == file])
            (COPY / file).write_bytes(b"".join(text for text, _ in pieces))
            owners[file] = [mutant for text, mutant in pieces for _ in text]
        messages = [line["message"] for line in cargo("check", "--lib") if "message" in line]
        errors = [message for message in messages if message["level"] == "error"]
        if not errors:
            return mutants
        spans = [span for error in errors for span in error["spans"] if span["file_name"] in files]
        blamed = {owners[span["file_name"]][span["byte_start"]] for span in spans if span["is_primary"]} - {None}
        blamed = blamed or {owners[span["file_name"]][span["byte_start"]] for span in spans} - {None}
        if not blamed:
            sys.exit("".join(error["rendered"] for error in errors))
        mutants = [mutant for mutant in mutants if mutant not in blamed]


def list_tests() -> list[list[str]]:
    built = cargo("test", "--no-run", "--lib", "--test=library")
    binaries = [line["executable"] for line in built if line.get("executable")]
    listings = {binary: subprocess.check_output([binary, "--list"], text=True) for binary in binaries}
    names = {binary: re.findall(r"^(.+): test$", listing, re.M) for binary, listing in listings.items()}
    return [[binary, "--exact", name] for binary in binaries for name in names[binary] if not re.match(ASIDE, name)]


def run(command: list[str], seconds: float, **variables: str) -> tuple[int | None, bytes]:
    """The exit code, unless the time ran out, and the standard error."""
    environment = {**os.environ, "RUST_BACKTRACE": "0", **variables}
    try:
        done = subprocess.run(command, cwd=COPY, env=environment, capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired as cut:
        return None, cut.stderr or b""
    return done.returncode, done.stderr


def trace(command: list[str], most_seconds: float) -> Test:
    start = time.perf_counter()
    code, said = run([*command, "--nocapture"], most_seconds)
    if code:
        sys.exit(f"{command[-1]} fails without a mutant")
    reaches = set(map(int, re.findall(rb"<reached (\d+)>", said)))
    return Test(command, time.perf_counter() - start, is_cut_short=code is None, reaches=reaches)


def judge(mutant: Mutant, tests: list[Test]) -> str:
    reaching = [test for test in tests if mutant.number in test.reaches]
    for test in sorted(reaching, key=lambda test: test.seconds / (1 + test.catches[mutant.file])):
        seconds = test.seconds if test.is_cut_short else 2 + 8 * test.seconds
        code, _ = run(test.command, seconds, MUTANT=str(mutant.number))
        if code:
            test.catches[mutant.file] += 1
            return "caught"
        if code is None and not test.is_cut_short:
            print(f"timed out: {mutant.name}", flush=True)
            return "timed out"
    print(f"survived: {mutant.name}", flush=True)
    return "survived"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", default="", help="a regular expression for the mutants' names")
    parser.add_argument("--seconds", type=float, default=1.5, help="cut longer tests short at this time")
    options = parser.parse_args()
    listed = json.loads(subprocess.check_output(["cargo", "mutants", "--list", "--json"], cwd=ROOT))
    mutants = [mutant for number, one in enumerate(listed) if (mutant := switched(number, one, ROOT))]
    mutants = plant_those_that_compile(mutants)
    print(f"{len(mutants)} of {len(listed)} mutants compile behind a switch", flush=True)
    mutants = [mutant for mutant in mutants if re.search(options.only, mutant.name)]
    commands = list_tests() or sys.exit("the tests do not build")
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        tests = list(pool.map(lambda command: trace(command, options.seconds), commands))
        print(f"{len(tests)} tests, which take {sum(test.seconds for test in tests):.0f} s", flush=True)
        verdicts = list(pool.map(lambda mutant: judge(mutant, tests), mutants))
    for part in sorted({mutant.file.split("/")[1] for mutant in mutants}):
        counts = Counter(verdict for mutant, verdict in zip(mutants, verdicts) if mutant.file.split("/")[1] == part)
        print(f"{part}: " + ", ".join(f"{count} {verdict}" for verdict, count in sorted(counts.items())))


if __name__ == "__main__":
    main()
