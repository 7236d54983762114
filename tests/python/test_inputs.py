"""Every way of holding a matrix gives the same answer, and what is not exact is refused."""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import flint
import numpy as np
import pytest
import scipy.sparse
import sympy

import dioph
from oracle import Rows, check_solution

A = [[3, 0, 5, 7], [2, 9, 0, 4]]
B = [15, 15]


def each(convert: Callable[[int], Any]) -> Callable[[Rows], Any]:
    return lambda rows: [[convert(entry) for entry in row] for row in rows]


def as_array(dtype: Any, order: Any = "C") -> Callable[[Rows], Any]:
    return lambda rows: np.array(rows, dtype, order=order)


HOLDERS: list[Callable[[Rows], Any]] = [
    *map(each, [float, Fraction, Decimal, np.int16, np.float32, sympy.Integer, flint.fmpz]),
    *map(as_array, [np.int8, np.uint64, ">i8", np.float16, np.float64, np.longdouble, object]),
    *map(as_array, [np.int64, np.longlong]),
    as_array(np.int64, "F"),
    lambda rows: np.frombuffer(b"0" + np.array(rows).tobytes(), int, offset=1).reshape(
        len(rows), -1
    ),
    lambda rows: np.repeat(np.array(rows), 2, axis=1)[:, ::2],
    np.ma.array,
    sympy.Matrix,
    sympy.SparseMatrix,
    flint.fmpz_mat,
    scipy.sparse.csr_array,
    scipy.sparse.csc_matrix,
    scipy.sparse.lil_array,
    lambda rows: scipy.sparse.coo_array(np.array(rows, float)),
    lambda rows: scipy.sparse.csr_matrix(rows).todense(),
    lambda rows: tuple(map(tuple, rows)),
    lambda rows: (iter(row) for row in rows),
    lambda rows: [np.array(row) for row in rows],
]


@pytest.mark.parametrize("hold", HOLDERS)
def test_holders(hold: Callable[[Rows], Any]) -> None:
    check_solution(dioph.solve(hold(A), B), A, B, 4)
    column = hold([[entry] for entry in B])
    if hasattr(column, "shape") or hasattr(column, "nrows"):
        check_solution(dioph.solve(A, column), A, B, 4)


def test_the_ends_of_the_integer_types() -> None:
    for rows, dtype in ([[-(2**63), 2**63 - 1]], np.int64), ([[2**64 - 1, 2**63]], np.uint64):
        array = np.array(rows, dtype)
        for held in (array, scipy.sparse.coo_array(array)):
            check_solution(dioph.solve(held, array[:, 0]), rows, rows[0][:1], 2)


def test_lists_at_the_ends_of_int64() -> None:
    for entry in (2**63 - 1, 2**63, -(2**63), -(2**63) - 1, 2**64, -(2**128) + 1):
        assert dioph.kernel([[1, 0, 0], [0, entry, 1]], canonical=True) == [[0, 1, -entry]]
        assert dioph.solve([[1, 0], [0, 1]], [5, entry]).particular == [5, entry]


def test_booleans_are_zero_and_one() -> None:
    for held in ([[True, True, False]], np.array([[True, True, False]])):
        assert dioph.kernel(held, canonical=True) == [[1, -1, 0], [0, 0, 1]]


def test_repeated_sparse_entries_add_up() -> None:
    matrix = scipy.sparse.coo_array(([2**62, 2**62, 1], ([0, 0, 0], [0, 0, 1])))
    assert dioph.kernel(matrix, canonical=True) == [[1, -(2**63)]]


@pytest.mark.parametrize(
    ("a", "b", "error", "message"),
    [
        ([[1, 2.5]], [1], ValueError, "A[0][1] is 2.5, which is not an integer"),
        (np.array([[1, 2], [0.1, 3]]), None, ValueError, "A[1][0] is 0.1, which is not"),
        (scipy.sparse.csr_array([[0, 0], [0, 0.5]]), None, ValueError, "A[1][1] is 0.5"),
        ([[1, 2]], [0.5], ValueError, "b[0] is 0.5"),
        ([[1, 2]], np.array([np.nan]), ValueError, "b[0] is nan"),
        (np.array([[np.inf]]), None, ValueError, "A[0][0] is inf"),
        ([[1e23]], None, ValueError, "may have been rounded"),
        (np.array([[2**53 + 1]], float), None, ValueError, "may have been rounded"),
        (np.array([[2**24 + 1]], np.float32), None, ValueError, "may have been rounded"),
        ([[Fraction(1, 3)]], None, ValueError, "A[0][0] is 1/3, which is not an integer"),
        (sympy.Matrix([[sympy.Rational(1, 2)]]), None, ValueError, "A[0][0] is 1/2"),
        ([[Decimal("1.5")]], None, ValueError, "A[0][0] is 1.5"),
        ([[Decimal("NaN")]], None, ValueError, "A[0][0] is NaN"),
        ([["3"]], None, TypeError, "A[0][0] is '3'"),
        ([[1j]], None, TypeError, "A[0][0] is 1j"),
        ([[None]], None, TypeError, "A[0][0] is None"),
        (np.ma.array([[1, 2]], mask=[[False, True]]), None, TypeError, "A[0][1] is masked"),
        ([[1, 2], [3]], None, ValueError, "row 1 of A has 1 entries, but row 0 has 2"),
        ([1, 2], None, TypeError, "row 0 of A is of type int"),
        ([{0: 5, 1: 7}], None, TypeError, "row 0 of A is of type dict"),
        (np.zeros(3), None, ValueError, "A must have 2 dimensions"),
        (None, None, TypeError, "A is of type NoneType"),
        ([[1, 2]], [1, 2], ValueError, "b has 2 entries, where 1 are needed"),
        ([[1, 2]], np.array([1, 2]), ValueError, "b has 2 entries, where 1 are needed"),
        ([[1, 2]], 3, TypeError, "b is of type int"),
        ([[1], [2]], np.ones((2, 2)), ValueError, "b must be a vector"),
    ],
)
def test_refusals(a: Any, b: Any, error: type[Exception], message: str) -> None:
    with pytest.raises(error, match=re.escape(message)):
        dioph.solve(a, b)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"method": "gauss"}, ValueError, "must be one of auto, mgra"),
        ({"method": "smarandache-division"}, ValueError, "equation"),
        ({"thread": 2}, TypeError, "unexpected keyword argument 'thread'"),
        ({"threads": -1}, ValueError, "must be positive"),
        ({"time_limit": 0}, ValueError, "must be positive"),
        ({"delta": 2}, ValueError, "delta"),
        ({"reduce": True, "canonical": True}, ValueError, "(?i)canonical"),
    ],
)
def test_bad_options(options: Any, error: type[Exception], message: str) -> None:
    with pytest.raises(error, match=message):
        dioph.solve(A, B, **options)
    check_solution(dioph.solve(A, B), A, B, 4)
