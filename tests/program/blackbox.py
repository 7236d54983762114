"""Runs the program as a user does, in an empty folder."""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
import unittest
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

DIOPH = os.environ["DIOPH"]
SANITIZED = os.environ.get("DIOPH_SANITIZED") == "1"
HAS_GLPK = os.environ.get("DIOPH_GLPK") == "1"
DATA = Path(os.environ.get("DIOPH_DATA", "no data"))
PATIENCE = 90

Matrix = list[list[int]]

if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)


def product(a: Matrix, b: Matrix) -> Matrix:
    return [apply([list(col) for col in zip(*b, strict=True)], row) for row in a]


def apply(a: Matrix, x: Sequence[int]) -> list[int]:
    return [sum(p * q for p, q in zip(row, x, strict=True)) for row in a]


def json_lines(text: str) -> list[Any]:
    assert text == "" or text.endswith("\n"), "the last line is not whole"
    return [json.loads(line) for line in text.splitlines()]


def limited(kind: int, value: int) -> Callable[[], None]:
    return lambda: resource.setrlimit(kind, (value, value))


def wait_until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)


class ProgramTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name: str, content: str) -> Path:
        (self.folder / name).write_text(content, encoding="utf-8")
        return self.folder / name

    def read(self, name: str) -> str:
        return (self.folder / name).read_text(encoding="utf-8")

    def files(self) -> list[str]:
        return sorted(os.listdir(self.folder))

    def execute(
        self, command: Sequence[str], stdin: str, status: int, **options: Any
    ) -> "subprocess.CompletedProcess[str]":
        options.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run(
            command,
            input=stdin,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            cwd=self.folder,
            timeout=PATIENCE,
            check=False,
            **options,
        )
        self.assertEqual(done.returncode, status, f"{command}: {done.stderr}")
        # The sanitizers exit with 1, which is also an answer.
        self.assertNotRegex(done.stderr, "Sanitizer|runtime error")
        return done

    def dioph(
        self, words: str, stdin: str = "", status: int = 0, **options: Any
    ) -> "subprocess.CompletedProcess[str]":
        return self.execute([DIOPH, *words.split()], stdin, status, **options)

    def text(self, words: str, stdin: str = "", status: int = 0) -> str:
        return self.dioph(words, stdin, status).stdout

    def answer(self, words: str, stdin: str = "", status: int = 0) -> Any:
        (only,) = json_lines(self.text(words + " --json", stdin, status))
        return only

    def refuses(self, words: str, stdin: str, cause: str, status: int = 2) -> None:
        done = self.dioph(words, stdin, status)
        self.assertIn(cause, done.stderr)
        self.assertEqual(done.stdout, "")

    def start(self, words: str, **options: Any) -> "subprocess.Popen[str]":
        pipe = subprocess.PIPE
        options = {"stdin": pipe, "stdout": pipe, "stderr": pipe, **options}
        child = subprocess.Popen(
            [DIOPH, *words.split()], encoding="utf-8", cwd=self.folder, **options
        )
        self.addCleanup(child.__exit__, None, None, None)
        self.addCleanup(child.kill)
        return child

    def mixed_batch(self, repeats: int) -> str:
        """JSON Lines of many shapes and widths, some with no solution."""
        shapes = ["3 7", "1 5 --range 100000000", "9 14", "4 4", f"2 4 --range {10**50}", "5 3"]
        groups = [
            self.text(f"generate {shape} --count {repeats} --json").splitlines() for shape in shapes
        ]
        groups.append([json.dumps({"A": [[2, 4 * k]], "b": [k]}) for k in range(repeats)])
        return "".join(line + "\n" for lines in zip(*groups, strict=True) for line in lines)
