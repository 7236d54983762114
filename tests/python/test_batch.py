"""solve_batch gives what solve gives, as objects and as arrays."""

import re
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray

import dioph
from oracle import check_solution


def planted(count: int, m: int, n: int, bound: int) -> tuple[NDArray[Any], NDArray[Any]]:
    rng = np.random.default_rng(count)
    a = rng.integers(-bound, bound + 1, (count, m, n))
    return a, np.einsum("kij,kj->ki", a, rng.integers(-3, 4, (count, n)))


def check_arrays(batch: dioph.Batch) -> None:
    _, rows, n = batch.kernel.shape
    for i, solution in enumerate(batch):
        assert (batch.solvable[i], batch.rank[i]) == (solution.solvable, solution.rank)
        assert batch.particular[i].tolist() == (solution.particular or [0] * n)
        padding = [[0] * n] * (rows - len(solution.kernel))
        assert batch.kernel[i].tolist() == solution.kernel + padding


@pytest.mark.parametrize("threads", [1, 2])
def test_many_chunks(threads: int) -> None:
    a, b = planted(5000, 2, 5, 100)
    batch = dioph.solve_batch(a, b, threads=threads)
    assert batch.particular.dtype == batch.kernel.dtype == np.int64
    assert (np.einsum("kij,kj->ki", a, batch.particular) == b).all()
    assert batch[::7] == [dioph.solve(*system) for system in zip(a[::7], b[::7], strict=True)]


@pytest.mark.parametrize(("m", "n"), [(3, 5), (3, 3), (4, 2)])
def test_mixed_ranks_and_unsolvable_systems(m: int, n: int) -> None:
    a, b = planted(300, m, n, 1)
    a[::5] *= 2
    a[1] = b[1] = 0
    batch = dioph.solve_batch(a, b)
    assert 0 < batch.solvable.sum() < len(batch)
    assert batch.kernel.shape == (300, n, n)
    for i, solution in enumerate(batch):
        check_solution(solution, a[i].tolist(), b[i].tolist(), n)
    check_arrays(batch)


def test_answers_beyond_int64_stay_exact() -> None:
    a, b = planted(6, 3, 4, 2**58)
    a[0], b[0] = np.eye(3, 4, dtype=int), 1
    batch = dioph.solve_batch(a, b, canonical=True)
    assert batch.kernel.dtype == object
    for i, solution in enumerate(batch):
        check_solution(solution, a[i].tolist(), b[i].tolist(), 4)
    check_arrays(batch)


def test_an_error_names_its_system() -> None:
    a = np.zeros((100, 2, 100), int)
    a[90] = np.random.default_rng(1).integers(-(2**63), 2**63, (2, 100))
    # The limit leaves room for entries of one word only.
    with pytest.raises(MemoryError, match="system 90: "):
        dioph.solve_batch(a, method="modular", memory_limit=130000)


def test_lists_indices_and_empty_batches() -> None:
    lists: Any = [[[2, 3]], [[2**62 + 1, -1.0]]]
    batch = dioph.solve_batch(lists, canonical=True)
    assert (batch[0].kernel, batch[-1].kernel) == ([[3, -2]], [[1, 2**62 + 1]])
    with pytest.raises(IndexError):
        batch[2]
    for shape in ((0, 2, 3), (2, 0, 3), (2, 3, 0)):
        empty = dioph.solve_batch(np.zeros(shape, int))
        assert len(empty) == empty.solvable.sum() == shape[0]
        check_arrays(empty)


@pytest.mark.parametrize(
    ("a", "b", "error", "message"),
    [
        (np.ones((2, 3)), None, ValueError, "A must have the shape (count, m, n)"),
        (np.ones((2, 3, 4)), np.ones((2, 4)), ValueError, "b must have the shape (2, 3)"),
        (np.full((1, 1, 2), 0.5), None, ValueError, "A[0][0][0] is 0.5"),
        ([[[1, 2**63]]], None, OverflowError, "A[0][0][1] does not fit int64"),
        (np.full((1, 1, 1), 2**63, np.uint64), None, OverflowError, "does not fit int64"),
    ],
)
def test_refusals(a: Any, b: Any, error: type[Exception], message: str) -> None:
    with pytest.raises(error, match=re.escape(message)):
        dioph.solve_batch(a, b)
