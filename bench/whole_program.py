"""Times the whole program on a batch, file to file, against the solve time that it reports.

Usage: whole_program.py PROGRAM RESULTS.jsonl
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# m, n, the number of systems, and the greatest ratio aimed at (0 is none).
BATCHES = [(4, 8, 30000, 0.0), (16, 32, 5000, 2.5)]
REPETITIONS = 3


def run_to(output: Path, *command: str | Path) -> str:
    with output.open("wb") as file:
        done = subprocess.run(command, stdout=file, stderr=subprocess.PIPE, text=True, check=True)
    return done.stderr


def time_once(program: str, systems: Path, answers: Path) -> tuple[float, float]:
    answers.unlink(missing_ok=True)
    start = time.perf_counter()
    messages = run_to(answers, program, "solve", systems, "--json", "--stats", "--threads", "1")
    whole = time.perf_counter() - start
    return whole, json.loads(messages.splitlines()[-1])["solve_seconds"]


def measure(program: str, m: int, n: int, count: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as directory:
        systems, answers = Path(directory, "systems.txt"), Path(directory, "answers.jsonl")
        run_to(systems, program, "generate", str(m), str(n), "--count", str(count))
        best = min(time_once(program, systems, answers) for _ in range(REPETITIONS))
        run_to(Path(directory, "verdicts"), program, "verify", systems, answers)
    return best[0] / count, best[1] / count


def main(program: str, results: str) -> None:
    lines = []
    for m, n, count, bar in BATCHES:
        whole, solving = measure(program, m, n, count)
        ratio = whole / solving
        cells = {
            name: {"outcome": "measured", "seconds": seconds, "systems": count}
            for name, seconds in (("program", whole), ("solving", solving))
        }
        row = {"section": "program", "name": f"{m}x{n}", "m": m, "n": n, "bar": bar}
        verdict = {"rival": "solving", "ratio": ratio, "met": ratio <= bar}
        lines.append(json.dumps({**row, **verdict, "cells": cells}) + "\n")
        print(
            f"program/{m}x{n}  {ratio:.2f}x{f' bar {bar}' if bar else ''}"
            f" | whole {whole * 1e6:.3g} us | solving {solving * 1e6:.3g} us"
        )
    Path(results).write_text("".join(lines))


if __name__ == "__main__":
    main(*sys.argv[1:])
