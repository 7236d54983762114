"""A system that changes."""

from __future__ import annotations

import operator
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self, SupportsIndex, SupportsInt, Unpack

import numpy as np

from dioph import _core
from dioph._answers import Solution, make_solution
from dioph._matrices import MatrixLike, VectorLike, exact, load_matrix, load_vector
from dioph._options import Options, flag, pack


def _scalar(value: SupportsInt, name: str) -> _core.Matrix:
    return load_vector([exact(value, name)], name)


def _position(index: SupportsIndex, count: int, noun: str) -> int:
    position = operator.index(index)
    if not -count <= position < count:
        raise IndexError(f"there is no {noun} {position} among {count}")
    return position % count


class Incremental:
    """A x = b with its general solution kept at hand, so that a change reuses earlier work.

    Equations and variables are indexed like lists. A change that raises leaves the system as it
    was. The options hold for every call. Calls from several threads take turns.
    """

    def __init__(
        self, A: MatrixLike = (), b: VectorLike | None = None, **options: Unpack[Options]
    ) -> None:
        self._options = options
        self._packed = pack(options)
        self._lock = threading.Lock()
        self._system = _core.incremental_new()
        a, m, _ = load_matrix(A)
        self._change("load", a, None if b is None else load_vector(b, "b", m))

    @classmethod
    def with_variables(cls, count: int, **options: Unpack[Options]) -> Self:
        """A system of `count` variables and no equations yet."""
        return cls(np.zeros((0, count), np.int64), **options)

    def _change(
        self,
        name: _core.Change,
        first: _core.Matrix | None = None,
        second: _core.Matrix | None = None,
        index: int = 0,
    ) -> None:
        with self._lock:
            _core.incremental_change(self._system, self._packed, name, first, second, index)

    def _state(self) -> tuple[int, int, int, int, bool]:
        with self._lock:
            return _core.incremental_state(self._system)

    @property
    def equations(self) -> int:
        """The number of equations, fixed variables included."""
        return self._state()[0]

    @property
    def variables(self) -> int:
        """The number of variables."""
        return self._state()[1]

    @property
    def rank(self) -> int:
        """The rank of A."""
        return self._state()[2]

    @property
    def depth(self) -> int:
        """The number of pushes not yet popped."""
        return self._state()[3]

    @property
    def solvable(self) -> bool:
        """Whether the system has an integer solution now."""
        return self._state()[4]

    def add_equation(self, row: VectorLike, rhs: SupportsInt = 0) -> None:
        """Append the equation row . x = rhs."""
        self._change("add_equation", load_vector(row, "row", self.variables), _scalar(rhs, "rhs"))

    def fix(self, variable: SupportsIndex, value: SupportsInt) -> None:
        """Append the equation x[variable] = value."""
        index = _position(variable, self.variables, "variable")
        self._change("fix", _scalar(value, "value"), index=index)

    def drop_equation(self, equation: SupportsIndex) -> None:
        """Delete a row of A and its entry of b."""
        self._change("drop_equation", index=_position(equation, self.equations, "equation"))

    def add_variable(self, column: VectorLike | None = None) -> None:
        """Append a column to A; by default a zero one."""
        entries = None if column is None else load_vector(column, "column", self.equations)
        self._change("add_variable", entries)

    def drop_variable(self, variable: SupportsIndex) -> None:
        """Delete a column of A."""
        self._change("drop_variable", index=_position(variable, self.variables, "variable"))

    def rank_one(self, u: VectorLike, v: VectorLike) -> None:
        """Replace A by A + u v^T."""
        m, n = self._state()[:2]
        self._change("rank_one", load_vector(u, "u", m), load_vector(v, "v", n))

    def set_rhs(self, b: VectorLike) -> None:
        """Replace b."""
        self._change("set_rhs", load_vector(b, "b", self.equations))

    def push(self) -> None:
        """Remember the present state."""
        self._change("push")

    def pop(self) -> None:
        """Undo every change since the matching push."""
        self._change("pop")

    @contextmanager
    def scope(self) -> Iterator[Self]:
        """Push on entering the block, and pop on leaving it."""
        self.push()
        try:
            yield self
        finally:
            self.pop()

    def solve(
        self, b: VectorLike | None = None, *, reduce: bool = False, canonical: bool = False
    ) -> Solution:
        """The general solution; with `b`, for that right-hand side, which is not kept."""
        rhs = None if b is None else load_vector(b, "b", self.equations)
        packed = pack(self._options, flag(_core.REDUCE, reduce) | flag(_core.CANONICAL, canonical))
        with self._lock:
            return make_solution(_core.incremental_solve(self._system, packed, rhs))

    def __repr__(self) -> str:
        m, n, rank, _, solvable = self._state()
        return f"<Incremental {m} x {n}, rank {rank}, {'' if solvable else 'un'}solvable>"
