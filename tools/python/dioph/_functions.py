"""One call, one answer."""

from __future__ import annotations

from typing import Any, SupportsInt, Unpack

from dioph import _core
from dioph._answers import Hermite, Part, Rows, Smith, Solution, dense, make_solution
from dioph._matrices import PLAIN, MatrixLike, VectorLike, load_matrix, load_system, load_vector
from dioph._options import Options, flag, pack


def solve(
    A: MatrixLike,
    b: VectorLike | None = None,
    *,
    reduce: bool = False,
    canonical: bool = False,
    certificate: bool = False,
    rational: bool = False,
    modulus: SupportsInt | VectorLike | None = None,
    **options: Unpack[Options],
) -> Solution:
    """Find all integer x with A x = b; without b, with A x = 0.

    reduce: LLL-reduce the kernel, and shorten the particular solution against it.
    canonical: put the kernel in Hermite form, so that every method gives the same answer.
    certificate: prove that an unsolvable system is so.
    rational: allow a particular solution with a denominator.
    modulus: one for all equations, or one each, where 0 means a plain equation.
    """
    # Calls of `flag` would cost as much as a small system.
    flags = (
        (_core.REDUCE if reduce else 0)
        | (_core.CANONICAL if canonical else 0)
        | (_core.CERTIFICATE if certificate else 0)
        | (_core.RATIONAL if rational else 0)
    )
    packed = pack(options, flags)
    plain = modulus is None and type(A) in PLAIN and (b is None or type(b) in PLAIN)
    answer = _core.plain_solve(packed, A, b) if plain else None
    return make_solution(answer or _core.compute("solve", packed, *load_system(A, b, modulus)[1]))


def kernel(
    A: MatrixLike, *, reduce: bool = False, canonical: bool = False, **options: Unpack[Options]
) -> Rows:
    """A basis of the integer x with A x = 0, one vector per row."""
    return solve(A, reduce=reduce, canonical=canonical, **options).kernel


def _square(rows: list[Any] | None) -> Rows | None:
    return None if rows is None else dense(rows, len(rows))


def hnf(
    A: MatrixLike,
    *,
    transform: bool = False,
    columns: bool = False,
    reduce: bool = False,
    **options: Unpack[Options],
) -> Hermite:
    """The row Hermite form: pivots positive, entries above them in [0, pivot), zero rows last.

    transform: give the unimodular U too, and with `reduce` a small one.
    columns: the column form, which is the transpose of the row form of A's transpose.
    """
    flags = (
        flag(_core.TRANSFORM, transform) | flag(_core.COLUMNS, columns) | flag(_core.REDUCE, reduce)
    )
    a, _, n = load_matrix(A)
    _, rank, _, _, parts = _core.compute("hnf", pack(options, flags), a)
    side = Part.RIGHT if columns else Part.LEFT
    return Hermite(rank, dense(parts[Part.MATRIX], n), _square(parts[side]))


def snf(
    A: MatrixLike, *, transform: bool = False, reduce: bool = False, **options: Unpack[Options]
) -> Smith:
    """The Smith form; with `transform` its unimodular U and V, which `reduce` makes small."""
    flags = flag(_core.TRANSFORM, transform) | flag(_core.REDUCE, reduce)
    _, rank, _, _, parts = _core.compute("snf", pack(options, flags), load_matrix(A)[0])
    return Smith(rank, parts[Part.MATRIX][0], _square(parts[Part.LEFT]), _square(parts[Part.RIGHT]))


def lll(A: MatrixLike, **options: Unpack[Options]) -> Rows:
    """An LLL-reduced basis of the lattice that the rows generate. They may be dependent."""
    a, _, n = load_matrix(A)
    return dense(_core.compute("lll", pack(options), a)[-1][Part.MATRIX], n)


def gcd(
    numbers: VectorLike, *, reduce: bool = False, **options: Unpack[Options]
) -> tuple[int, list[int]]:
    """The gcd, and small multipliers that combine the numbers to it."""
    packed = pack(options, flag(_core.REDUCE, reduce))
    parts = _core.compute("gcd", packed, load_vector(numbers, "numbers"))[-1]
    return parts[Part.SCALAR][0][0], parts[Part.MATRIX][0]


def det(A: MatrixLike, **options: Unpack[Options]) -> int:
    """The determinant of a square matrix."""
    value: int = _core.compute("det", pack(options), load_matrix(A)[0])[-1][Part.SCALAR][0][0]
    return value


def inverse(A: MatrixLike, **options: Unpack[Options]) -> tuple[Rows, int]:
    """The inverse, as numerators and their least positive denominator; ValueError if singular."""
    a, _, n = load_matrix(A)
    parts = _core.compute("inverse", pack(options), a)[-1]
    return dense(parts[Part.MATRIX], n), parts[Part.DENOMINATOR][0][0]
