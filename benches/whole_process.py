#!/usr/bin/env python3
"""Times the kticket command beside textbook.cpp, from start to exit, in alternating runs.

usage: benches/whole_process.py [INSTANCE...]

Without instances it generates some. It needs g++, and `cargo build --release` first.
"""
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT: Path = Path(__file__).resolve().parent.parent
KTICKET: Path = ROOT / "target" / "release" / "kticket"
GENERATED: list[tuple[str, int]] = [(shape, 10_000) for shape in ("ring", "chords", "grid", "uniform")] + [
    (shape, 1_000_000) for shape in ("chords", "grid", "uniform")
]


def run(command: list[str | Path], instance: Path) -> tuple[float, bytes]:
    with instance.open() as source:
        start = time.perf_counter()
        done = subprocess.run(command, stdin=source, capture_output=True, check=True)
    return time.perf_counter() - start, done.stdout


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
        print("| instance | speed-up | with `--verify` |\n|---|--:|--:|")
        for instance in instances:
            commands: list[list[str | Path]] = [[textbook], [KTICKET], [KTICKET, "--verify"]]
            count = 3 if instance.stat().st_size > 5_000_000 else 21
            rounds = [[run(command, instance) for command in commands] for _ in range(count)]
            if len({answer for runs in rounds for _, answer in runs}) > 1:
                sys.exit(f"{instance}: the answers differ")
            ratios = [statistics.median(runs[0][0] / runs[ours][0] for runs in rounds) for ours in (1, 2)]
            print(f"| {instance.stem} | {ratios[0]:.1f}x | {ratios[1]:.1f}x |", flush=True)


if __name__ == "__main__":
    main()
