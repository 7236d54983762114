"""The Python end of solver_python.cpp: converts inputs, times one call, and returns answers.

Requests are lines: `add COLS HEX...`, `run FIRST COUNT` and `answer INDEX`. Inputs and answers are
the matrices that Job, in systems.hpp, describes.
"""

import importlib
import sys
import time
from typing import Any

Rows = list[list[int]]


class Call:
    """One way of calling a library. Only `solve` is timed."""

    library = "flint"

    def __init__(self) -> None:
        self.module: Any = importlib.import_module(self.library)
        self.inputs: list[Any] = []
        self.last: Any = None

    def convert(self, rows: Rows) -> Any:
        return self.module.fmpz_mat(rows)

    def solve(self, given: Any) -> Any:
        raise NotImplementedError

    def run(self, first: int, count: int) -> float:
        inputs, solve = self.inputs[first : first + count], self.solve
        start = time.perf_counter()
        for given in inputs:
            self.last = solve(given)
        return time.perf_counter() - start

    def answer(self, index: int) -> Any:
        return self.last.tolist()


class FlintHermite(Call):
    def solve(self, given: Any) -> Any:
        return given.hnf()


class FlintSmith(Call):
    def solve(self, given: Any) -> Any:
        return given.snf()

    def answer(self, index: int) -> Any:
        return [[self.last[i, i] for i in range(self.last.nrows())]]


class FlintLll(Call):
    def solve(self, given: Any) -> Any:
        return given.lll(delta=0.99, eta=0.51)


def kernel_rows(form: Any, transform: Any) -> list[Any]:
    return [u for h, u in zip(form.tolist(), transform.tolist(), strict=True) if not any(h)]


class FlintKernel(Call):
    def convert(self, rows: Rows) -> Any:
        return super().convert(rows).transpose()

    def solve(self, given: Any) -> Any:
        return given.hnf(transform=True)

    def answer(self, index: int) -> Any:
        return kernel_rows(*self.last)


class FlintKernelLll(FlintKernel):
    def solve(self, given: Any) -> Any:
        kernel = self.module.fmpz_mat(kernel_rows(*super().solve(given)))
        return kernel.lll(delta=0.99, eta=0.51)

    def answer(self, index: int) -> Any:
        return self.last.tolist()


def split(rows: Rows) -> tuple[Rows, list[int]]:
    """A and b from [A | -b]."""
    return [row[:-1] for row in rows], [-row[-1] for row in rows]


class FlintSolve(Call):
    def convert(self, rows: Rows) -> Any:
        a, b = split(rows)
        return self.module.fmpz_mat(a), self.module.fmpz_mat(len(b), 1, b)

    def solve(self, given: Any) -> Any:
        return given[0].solve(given[1])

    def answer(self, index: int) -> Any:
        numerators, denominator = self.last.numer_denom()
        return [[*numerators.entries(), denominator]]


def homogeneous(solution: Any) -> Rows:
    return [*([*row, 0] for row in solution.kernel), [*solution.particular, 1]]


class DiophSolve(Call):
    """From lists of ints to lists of ints."""

    library = "dioph"

    def convert(self, rows: Rows) -> Any:
        return split(rows)

    def solve(self, given: Any) -> Any:
        return self.module.solve(*given)

    def answer(self, index: int) -> Any:
        return homogeneous(self.last)


class DiophBatch(DiophSolve):
    arrays: list[Any] | None = None

    def run(self, first: int, count: int) -> float:
        if self.arrays is None:
            numpy = importlib.import_module("numpy")
            self.arrays = [numpy.array(side) for side in zip(*self.inputs, strict=True)]
        start = time.perf_counter()
        self.last = self.module.solve_batch(*self.arrays)
        return time.perf_counter() - start

    def answer(self, index: int) -> Any:
        return homogeneous(self.last[index])


CALLS: dict[str, type[Call]] = {
    "flint_hnf": FlintHermite,
    "flint_snf": FlintSmith,
    "flint_lll": FlintLll,
    "flint_kernel": FlintKernel,
    "flint_kernel_lll": FlintKernelLll,
    "flint_solve": FlintSolve,
    "dioph_solve": DiophSolve,
    "dioph_batch": DiophBatch,
}


def serve(call: Call) -> None:
    for line in sys.stdin:
        verb, first, *rest = line.split()
        if verb == "add":
            cols, entries = int(first), [int(word, 16) for word in rest]
            rows = [entries[i : i + cols] for i in range(0, len(entries), cols)]
            call.inputs.append(call.convert(rows))
            reply = "0"
        elif verb == "run":
            reply = str(call.run(int(first), int(rest[0])))
        else:
            rows = call.answer(int(first))
            digits = " ".join(f"{int(entry):x}" for row in rows for entry in row)
            reply = f"{len(rows)} {len(rows[0])} {digits}"
        print(reply, flush=True)


if __name__ == "__main__":
    serve(CALLS[sys.argv[1]]())
