"""Many systems of one shape in one call."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dioph import _core
from dioph._answers import Solution, make_solution
from dioph._matrices import as_int64, exact
from dioph._options import METHODS, WIDTHS, Options, flag, pack


class Batch(Sequence[Solution]):
    """The answers of solve_batch: a sequence of Solution, and the same as arrays.

    `particular` and `kernel` have dtype int64 if all entries fit, and else hold Python ints.
    """

    solvable: NDArray[np.bool_]
    """Shape (count,)."""
    rank: NDArray[np.int64]
    """Shape (count,); 0 for an unsolvable system."""

    def __init__(self, a: NDArray[np.int64], b: NDArray[np.int64], options: _core.Packed) -> None:
        count, m, n = a.shape
        self._summary = np.empty((count, 4), np.int64)
        self._particular = np.empty((count, n), np.int64)
        self._kernel = np.empty((count, max(n - m, 0), n), np.int64)
        # Answers with a larger kernel or wider entries than the arrays hold stay in the library.
        self._kept = _core.solve_batch(
            options, (count, m, n), a, b, self._summary, self._particular, self._kernel
        )
        self.solvable = self._summary[:, 0].astype(np.bool_)
        self.rank = self._summary[:, 1]

    def __len__(self) -> int:
        return len(self._summary)

    @overload
    def __getitem__(self, index: int) -> Solution: ...
    @overload
    def __getitem__(self, index: slice) -> list[Solution]: ...
    def __getitem__(self, index: int | slice) -> Solution | list[Solution]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        index = range(len(self))[index]
        if index in self._kept:
            return make_solution(_core.unpack(self._kept[index]))
        solvable, rank, method, width = self._summary[index].tolist()
        if not solvable:
            return Solution(False, 0, [], METHODS[method], WIDTHS[width])
        particular, kernel = self._particular[index].tolist(), self._kernel[index].tolist()
        return Solution(True, rank, particular, METHODS[method], WIDTHS[width], _kernel=kernel)

    def __repr__(self) -> str:
        return f"<Batch of {len(self)} systems, {self.solvable.sum()} solvable>"

    @cached_property
    def particular(self) -> NDArray[Any]:
        """Shape (count, n); zero for an unsolvable system."""
        return _filled(self._particular.copy(), {i: self[i].particular for i in self._kept})

    @cached_property
    def kernel(self) -> NDArray[Any]:
        """Shape (count, k, n). System i has n - rank[i] basis vectors, and then zero rows."""
        if not self._kept:
            return self._kernel
        _, rows, n = self._kernel.shape
        extra = n - int(self.rank[self.solvable].min()) - rows
        padded = np.pad(self._kernel, ((0, 0), (0, extra), (0, 0)))
        return _filled(padded, {i: self[i].kernel for i in self._kept})


def _filled(array: NDArray[Any], answers: dict[int, Any]) -> NDArray[Any]:
    """Write each answer at its index, turning to Python ints at the first that does not fit."""
    for index, answer in answers.items():
        if not answer:
            continue
        try:
            entries = np.array(answer, array.dtype)
        except OverflowError:
            array, entries = array.astype(object), np.array(answer, object)
        array[index, : len(answer)] = entries
    return array


def _words(value: ArrayLike, name: str) -> NDArray[np.int64]:
    # NumPy would round a list that mixes large integers with floats or negative numbers.
    array = value if isinstance(value, np.ndarray) else np.array(value, object)
    words = as_int64(array)
    if words is not None:
        return words
    words = np.empty(array.shape, np.int64)
    for index in np.ndindex(array.shape):
        place = name + "".join(f"[{i}]" for i in index)
        entry = exact(array[index], place)
        if not -(2**63) <= entry < 2**63:
            raise OverflowError(f"{place} does not fit int64; dioph.solve takes any size")
        words[index] = entry
    return words


def solve_batch(
    A: ArrayLike,
    b: ArrayLike | None = None,
    *,
    reduce: bool = False,
    canonical: bool = False,
    **options: Unpack[Options],
) -> Batch:
    """Solve A[i] x = b[i] for int64 arrays of the shapes (count, m, n) and (count, m).

    Threads take whole systems, and the time limit covers the whole batch.
    """
    a = _words(A, "A")
    if a.ndim != 3:
        raise ValueError(f"A must have the shape (count, m, n), not {a.shape}")
    rhs = np.zeros(a.shape[:2], np.int64) if b is None else _words(b, "b")
    if rhs.shape != a.shape[:2]:
        raise ValueError(f"b must have the shape {a.shape[:2]}, not {rhs.shape}")
    flags = flag(_core.REDUCE, reduce) | flag(_core.CANONICAL, canonical)
    return Batch(a, rhs, pack(options, flags))
