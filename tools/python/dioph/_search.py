"""Solutions within bounds."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, SupportsInt, TypeAlias, Unpack

import numpy as np

from dioph import _core
from dioph._answers import Rows
from dioph._matrices import (
    MatrixLike,
    VectorLike,
    broadcast,
    load_system,
    load_vector,
    vector_entries,
)
from dioph._options import Options, choice, pack

Bounds: TypeAlias = SupportsInt | VectorLike | None

# In the order of the C API's dioph_goal.
_GOALS = ("first", "all", "count", "shortest")


@dataclass(frozen=True)
class Found:
    """The outcome of a finished search. It is true if there is a solution."""

    count: int
    """At most 1 for the goals "first" and "shortest"."""
    solutions: Rows
    """Empty for the goal "count", and where a callback took them."""

    def __bool__(self) -> bool:
        return self.count > 0


def _load_bounds(value: Any, name: str, n: int, infinity: float) -> tuple[_core.Matrix, bytes]:
    """The bounds, and a flag for each unknown that has none."""
    entries = vector_entries(broadcast(value, n), name, n)
    absent = bytes(
        entry is None or (isinstance(entry, float | np.floating) and float(entry) == infinity)
        for entry in entries
    )
    finite = [0 if skip else entry for entry, skip in zip(entries, absent, strict=True)]
    return load_vector(finite, name), absent


def search(
    A: MatrixLike,
    b: VectorLike | None = None,
    lower: Bounds = None,
    upper: Bounds = None,
    *,
    goal: Literal["first", "all", "count", "shortest"] = "first",
    modulus: SupportsInt | VectorLike | None = None,
    callback: Callable[[list[int]], object] | None = None,
    **options: Unpack[Options],
) -> Found:
    """Find integer x with A x = b and lower <= x <= upper.

    Each side is one bound for all unknowns, or one each; None or an infinity is no bound.
    goal: one solution, all of them, only their number, or one of least Euclidean norm. "all" and
        "count" raise ValueError if the region is unbounded.
    modulus: as in solve.
    callback: under "all", takes each solution as it is found, in place of the list. To stop
        early, raise an exception in it.
    """
    if callback is not None and goal != "all":
        raise ValueError('a callback needs goal="all"')
    n, matrices = load_system(A, b, modulus)
    collected: Rows = []
    take = collected.append if callback is None else callback
    [[count]], single = _core.search(
        pack(options),
        choice("goal", goal, _GOALS),
        *matrices,
        *_load_bounds(lower, "lower", n, -math.inf),
        *_load_bounds(upper, "upper", n, math.inf),
        lambda rows: take(rows[0]),
    )
    return Found(count, single or collected)
