"""What the functions return. Every number is a Python int, and a matrix is a list of rows."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from dioph import _core
from dioph._options import METHODS, WIDTHS

Rows: TypeAlias = list[list[int]]


class Part(IntEnum):
    """Numbers of the C API's dioph_part."""

    DENOMINATOR = 2
    MATRIX = 4
    LEFT = 5
    RIGHT = 6
    SCALAR = 7


def dense(rows: list[Any], n: int) -> Rows:
    """The extension gives the rows of a sparse matrix as dicts."""
    if not (rows and isinstance(rows[0], dict)):
        return rows
    expanded = [[0] * n for _ in rows]
    for row, entries in zip(expanded, rows, strict=True):
        for j, entry in entries.items():
            row[j] = entry
    return expanded


class Certificate(NamedTuple):
    """y = numerators / denominator, with y A integral and y b not: no x solves A x = b."""

    numerators: list[int]
    denominator: int


@dataclass(frozen=True, repr=False, eq=False)
class Solution:
    """The solutions are `particular` plus the integer combinations of the rows of `kernel`.

    It is true if the system is solvable. If not, `particular` and `kernel` are empty and `rank`
    is 0.
    """

    solvable: bool
    rank: int
    particular: list[int]
    method: str
    """The method that gave the answer."""
    width: str
    """The widest arithmetic used: "int64", "int128" or "gmp"."""
    denominator: int = 1
    """Under rational=True, `particular` is divided by it."""
    certificate: Certificate | None = None
    _kernel: list[Any] = field(default_factory=list)

    @cached_property
    def kernel(self) -> Rows:
        """A basis of the integer kernel, one vector per row."""
        return dense(self._kernel, len(self.particular))

    @cached_property
    def sparse_kernel(self) -> list[dict[int, int]]:
        """The same basis, as dicts from column to nonzero entry. It never builds `kernel`."""
        return [
            row if isinstance(row, dict) else {j: entry for j, entry in enumerate(row) if entry}
            for row in self._kernel
        ]

    def _key(self) -> tuple[object, ...]:
        return (
            self.solvable,
            self.particular,
            self.denominator,
            self.certificate,
            self.sparse_kernel,
        )

    def __eq__(self, other: object) -> bool:
        """Whether the digits are the same, whatever method gave them."""
        return self._key() == other._key() if isinstance(other, Solution) else NotImplemented

    def __bool__(self) -> bool:
        return self.solvable

    def __repr__(self) -> str:
        if not self.solvable:
            proof = f", certificate={self.certificate}" if self.certificate else ""
            return f"Solution(solvable=False{proof})"
        rows, n = len(self._kernel), len(self.particular)
        basis = self.kernel if rows * n <= 1000 else f"<{rows} x {n}>"
        scale = f", denominator={self.denominator}" if self.denominator != 1 else ""
        return f"Solution(rank={self.rank}, particular={self.particular}{scale}, kernel={basis})"


def make_solution(unpacked: _core.Unpacked) -> Solution:
    solvable, rank, method, width, parts = unpacked
    particular, kernel, denominator, numerators, _, _, _, _ = parts
    scale = denominator[0][0] if denominator else 1
    if not solvable:
        proof = Certificate(numerators[0], scale) if numerators else None
        return Solution(False, 0, [], METHODS[method], WIDTHS[width], certificate=proof)
    # A frozen dataclass's __init__ takes longer than a small system.
    solution = object.__new__(Solution)
    fields = {
        "solvable": True,
        "rank": rank,
        "particular": particular[0],
        "method": METHODS[method],
        "width": WIDTHS[width],
        "denominator": scale,
        "certificate": None,
        "_kernel": kernel,
    }
    object.__setattr__(solution, "__dict__", fields)
    return solution


@dataclass(frozen=True)
class Hermite:
    """The Hermite form H = U A, or for the column form H = A U."""

    rank: int
    H: Rows
    U: Rows | None = None
    """Given under transform=True."""


@dataclass(frozen=True)
class Smith:
    """The Smith form U A V, whose diagonal is `factors` and then zeros."""

    rank: int
    factors: list[int]
    """The nonzero invariant factors; each divides the next."""
    U: Rows | None = None
    """Given under transform=True, as is V."""
    V: Rows | None = None
