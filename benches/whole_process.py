#!/usr/bin/env python3
"""Times the kticket command beside textbook.cpp, from start to exit, in alternating runs.

usage: benches/whole_process.py [INSTANCE...]

If no instances are given, it generates some. It needs g++, and `cargo build --release` first.

A virtual machine may give free memory back to its host within seconds, and then pay to get it
again. So each command is timed cold, after a pause, and then warm, straight after itself.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT: Path = Path(__file__).resolve().parent.parent
KTICKET: Path = ROOT / "target" / "release" / "kticket"

# The pause before a cold run.
PAUSE_SECONDS: int = 4

# Only the first rounds on an instance have cold runs. A large instance gets no other rounds.
COLD_ROUNDS: int = 3
ROUNDS_IF_SMALL: int = 21
MAX_SMALL_BYTES: int = 5_000_000

# The shapes that are generated for each number of flights.
GENERATED_SHAPES: dict[int, list[str]] = {
    10_000: ["ring", "chords", "grid", "uniform"],
    1_000_000: ["chords", "grid", "uniform"],
}

Command = list[str | Path]


class Run(NamedTuple):
    """The result of running a command once."""

    seconds: float
    output: bytes


class Timing(NamedTuple):
    """The result of running a command twice in a row."""

    # The first run is cold only if a pause came before it.
    first_seconds: float
    warm_seconds: float
    # The first line of the output, which has the place and the total.
    answer: bytes


class Round(NamedTuple):
    """One timing of the C++ solution, and one of kticket with each of its options."""

    textbook: Timing
    plain: Timing
    explain: Timing
    verify: Timing


def run_once(command: Command, instance: Path) -> Run:
    """Runs `command` with `instance` as its standard input."""
    with instance.open() as source:
        start = time.perf_counter()
        process = subprocess.run(command, stdin=source, capture_output=True, check=True)
    return Run(time.perf_counter() - start, process.stdout)


def run_twice(command: Command, instance: Path, pause_seconds: int = 0) -> Timing:
    """Pauses, and then runs `command` twice, so that the second run is warm."""
    time.sleep(pause_seconds)
    first = run_once(command, instance)
    second = run_once(command, instance)
    return Timing(first.seconds, second.seconds, answer=second.output.splitlines()[0])


def run_rounds(textbook: Path, instance: Path) -> list[Round]:
    """Times the four commands in turn, several times over."""
    is_small = instance.stat().st_size <= MAX_SMALL_BYTES
    round_count = ROUNDS_IF_SMALL if is_small else COLD_ROUNDS
    rounds: list[Round] = []
    for index in range(round_count):
        pause_seconds = PAUSE_SECONDS if index < COLD_ROUNDS else 0
        timings = Round(
            textbook=run_twice([textbook], instance, pause_seconds),
            plain=run_twice([KTICKET], instance, pause_seconds),
            explain=run_twice([KTICKET, "--explain"], instance),
            verify=run_twice([KTICKET, "--verify"], instance),
        )
        rounds.append(timings)
    return rounds


def check_answers(instance: Path, rounds: list[Round]) -> None:
    """Exits with an error unless every command gave the same answer in every round."""
    answers: set[bytes] = set()
    for timings in rounds:
        answers.update(timing.answer for timing in timings)
    if len(answers) > 1:
        sys.exit(f"{instance}: the answers differ")


def print_row(instance: Path, rounds: list[Round]) -> None:
    """Prints kticket's speed-ups. Each is the median, over the rounds, of a ratio of two times."""
    warm: list[float] = []
    explain: list[float] = []
    verify: list[float] = []
    for timings in rounds:
        textbook_seconds = timings.textbook.warm_seconds
        warm.append(textbook_seconds / timings.plain.warm_seconds)
        explain.append(textbook_seconds / timings.explain.warm_seconds)
        verify.append(textbook_seconds / timings.verify.warm_seconds)

    cold: list[float] = []
    for timings in rounds[:COLD_ROUNDS]:
        cold.append(timings.textbook.first_seconds / timings.plain.first_seconds)

    cells = [f"{statistics.median(ratios):.1f}x" for ratios in (warm, cold, explain, verify)]
    print(f"| {instance.stem} | {' | '.join(cells)} |", flush=True)


def generate_instance(folder: Path, shape: str, flights: int) -> Path:
    """Saves the instance of the first seed that gives a meeting, and returns its path."""
    path = folder / f"{shape}-{flights}.in"
    options = ["--shape", shape, "--flights", str(flights), "--free", "10"]
    for seed in range(1, 100):
        text = subprocess.check_output([KTICKET, "generate", *options, "--seed", str(seed)])
        path.write_bytes(text)
        # The contest's output for no meeting is ">:(".
        has_meeting = not run_once([KTICKET], path).output.startswith(b">")
        if has_meeting:
            break
    return path


def generate_instances(folder: Path) -> list[Path]:
    """Saves the default instances in `folder`, and returns their paths."""
    paths: list[Path] = []
    for flights, shapes in GENERATED_SHAPES.items():
        for shape in shapes:
            paths.append(generate_instance(folder, shape, flights))
    return paths


def compile_textbook(folder: Path) -> Path:
    """Compiles the C++ solution into `folder`, and returns the program's path."""
    program = folder / "textbook"
    subprocess.run(["g++", "-O2", "-o", program, ROOT / "benches" / "textbook.cpp"], check=True)
    return program


def main() -> None:
    with tempfile.TemporaryDirectory() as folder_name:
        folder = Path(folder_name)
        textbook = compile_textbook(folder)
        instances = [Path(argument) for argument in sys.argv[1:]]
        if not instances:
            instances = generate_instances(folder)

        print("| instance | warm | cold | warm, with `--explain` | warm, with `--verify` |")
        print("|---|--:|--:|--:|--:|")
        for instance in instances:
            rounds = run_rounds(textbook, instance)
            check_answers(instance, rounds)
            print_row(instance, rounds)


if __name__ == "__main__":
    main()
