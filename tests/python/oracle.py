"""Random systems, and answers checked with python-flint, which shares no code with dioph."""

import random
from typing import Any

import flint

import dioph

Rows = list[list[int]]


def to_flint(rows: Rows, n: int) -> Any:
    return flint.fmpz_mat(len(rows), n, [entry for row in rows for entry in row])


def from_flint(matrix: Any) -> Rows:
    return [[int(entry) for entry in row] for row in matrix.tolist()]


def times(a: Rows, x: list[int]) -> list[int]:
    return [sum(p * q for p, q in zip(row, x, strict=True)) for row in a]


def lattice(rows: Rows, n: int) -> Rows:
    """The one Hermite basis of the lattice that the rows generate."""
    return [row for row in from_flint(to_flint(rows, n).hnf()) if any(row)] if rows and n else []


def whole_kernel(a: Rows, n: int) -> Rows:
    """The Hermite basis of the integer kernel, read off that of [A^T | I]."""
    m = len(a)
    rows = [[row[j] for row in a] + [int(i == j) for i in range(n)] for j in range(n)]
    return [row[m:] for row in lattice(rows, m + n) if not any(row[:m])]


def is_solvable(a: Rows, b: list[int], n: int) -> bool:
    columns = [[row[j] for row in a] for j in range(n)]
    return lattice(columns, len(a)) == lattice([*columns, b], len(a))


def check_solution(solution: dioph.Solution, a: Rows, b: list[int], n: int) -> None:
    assert solution.solvable == is_solvable(a, b, n)
    if solution.solvable:
        assert times(a, solution.particular) == b
        assert solution.rank == to_flint(a, n).rank()
        assert len(solution.kernel) == n - solution.rank
        assert lattice(solution.kernel, n) == whole_kernel(a, n)
        assert all(type(x) is int for row in (solution.particular, *solution.kernel) for x in row)


def random_vector(rng: random.Random, n: int, bits: int) -> list[int]:
    return [rng.randint(-(2**bits), 2**bits) for _ in range(n)]


def random_matrix(rng: random.Random, m: int, n: int, bits: int) -> Rows:
    """One time in three, its last row depends on the others."""
    rows = [random_vector(rng, n, bits) for _ in range(m)]
    if m > 1 and rng.randrange(3) == 0:
        rows[-1] = [2 * p - q for p, q in zip(rows[0], rows[-2], strict=True)]
    return rows


def random_system(rng: random.Random, bits: int) -> tuple[Rows, list[int], int]:
    """A, b and n. Two times in three, b comes from a planted solution."""
    m, n = rng.randint(1, 5), rng.randint(1, 8)
    a = random_matrix(rng, m, n, bits)
    return (
        a,
        times(a, random_vector(rng, n, 4)) if rng.randrange(3) else random_vector(rng, m, 4),
        n,
    )
