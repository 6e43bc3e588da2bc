#!/usr/bin/env python3
"""Times the kticket command beside textbook.cpp, from start to exit, in alternating runs.

usage: benches/whole_process.py [INSTANCE...]

Without instances it generates some. It needs g++, and `cargo build --release` first.

A virtual machine may give free memory back to its host within seconds, and then pay to get it again.
So each command is timed cold, after a pause, and then warm, straight after itself.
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
PAUSE_SECONDS: int = 4
COLD_ROUNDS: int = 3
GENERATED: list[tuple[str, int]] = [(shape, 10_000) for shape in ("ring", "chords", "grid", "uniform")] + [
    (shape, 1_000_000) for shape in ("chords", "grid", "uniform")
]


def run(command: list[str | Path], instance: Path) -> tuple[float, bytes]:
    with instance.open() as source:
        start = time.perf_counter()
        done = subprocess.run(command, stdin=source, capture_output=True, check=True)
    return time.perf_counter() - start, done.stdout


class Runs(NamedTuple):
    first: float
    warm: float
    answer: bytes


def twice(command: list[str | Path], instance: Path, is_cold: bool) -> Runs:
    time.sleep(PAUSE_SECONDS if is_cold else 0)
    return Runs(run(command, instance)[0], *run(command, instance))


def generate(folder: Path, shape: str, flights: int) -> Path:
    """The first instance of its kind that has a meeting."""
    path = folder / f"{shape}-{flights}.in"
    for seed in range(1, 100):
        options = ["--shape", shape, "--flights", str(flights), "--free", "10", "--seed", str(seed)]
        path.write_bytes(subprocess.check_output([KTICKET, "generate", *options]))
        if not run([KTICKET], path)[1].startswith(b">"):
            break
    return path


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        textbook = folder / "textbook"
        subprocess.run(["g++", "-O2", "-o", textbook, ROOT / "benches" / "textbook.cpp"], check=True)
        instances = [Path(given) for given in sys.argv[1:]] or [generate(folder, *kind) for kind in GENERATED]
        print("| instance | warm | cold | warm, with `--explain` | warm, with `--verify` |\n|---|--:|--:|--:|--:|")
        for instance in instances:
            commands: list[list[str | Path]] = [[textbook], [KTICKET], [KTICKET, "--explain"], [KTICKET, "--verify"]]
            count = COLD_ROUNDS if instance.stat().st_size > 5_000_000 else 21
            rounds = [
                [twice(command, instance, number < COLD_ROUNDS and len(command) == 1) for command in commands]
                for number in range(count)
            ]
            if len({runs.answer.splitlines()[0] for each in rounds for runs in each}) > 1:
                sys.exit(f"{instance}: the answers differ")
            warm, explained, proved = (
                statistics.median(each[0].warm / each[ours].warm for each in rounds) for ours in (1, 2, 3)
            )
            cold = statistics.median(each[0].first / each[1].first for each in rounds[:COLD_ROUNDS])
            print(f"| {instance.stem} | {warm:.1f}x | {cold:.1f}x | {explained:.1f}x | {proved:.1f}x |", flush=True)


if __name__ == "__main__":
    main()
