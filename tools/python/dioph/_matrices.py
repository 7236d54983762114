"""Matrices and vectors as users hold them, read exactly or refused."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from numbers import Rational
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from dioph import _core


class _HasRows(Protocol):
    """NumPy's, SymPy's and python-flint's matrices."""

    def tolist(self) -> Any: ...


class _Sparse(Protocol):
    """SciPy's sparse matrices and arrays."""

    def tocoo(self) -> Any: ...


MatrixLike: TypeAlias = Iterable[Iterable[Any]] | _HasRows | _Sparse
VectorLike: TypeAlias = Iterable[Any] | _HasRows | _Sparse


# What the extension may read directly. Not their subclasses, which can hide entries.
PLAIN = (list, np.ndarray)


def exact(value: Any, place: str) -> int:
    """The integer that `value` is. `place` names it in an error."""
    if isinstance(value, np.bool_):
        return int(value)
    if hasattr(value, "__index__") and not isinstance(value, np.ndarray):
        return operator.index(value)
    if isinstance(value, float | np.floating):
        if not np.isfinite(value) or value != int(value):
            raise ValueError(f"{place} is {value}, which is not an integer")
        if abs(int(value)) >= 2 ** (int(np.finfo(type(value)).nmant) + 1):
            raise ValueError(
                f"{place} is the float {value}, so large that it may have been rounded; "
                "pass it as an int"
            )
        return int(value)
    if isinstance(value, Rational | Decimal):
        if (isinstance(value, Decimal) and not value.is_finite()) or value % 1 != 0:
            raise ValueError(f"{place} is {value}, which is not an integer")
        return int(value) if isinstance(value, Decimal) else int(value.numerator)
    raise TypeError(f"{place} is {value!r}, a {type(value).__name__}; an integer is needed")


def as_int64(array: NDArray[Any]) -> NDArray[np.int64] | None:
    """An aligned, contiguous int64 array with the same entries, if a cast is sure to give one."""
    if isinstance(array, np.ma.MaskedArray) and np.ma.getmaskarray(array).any():
        return None
    kind = array.dtype.kind
    if kind == "f":
        small = np.abs(array) < 2.0 ** min(int(np.finfo(array.dtype).nmant) + 1, 63)
        if not (small & (array == np.floor(array))).all():
            return None
    elif kind not in "biu" or (kind == "u" and array.size and int(array.max()) >= 2**63):
        return None
    return np.require(array, np.int64, ["C", "A", "E"])


def _as_sequence(value: Any, place: str) -> Sequence[Any]:
    if isinstance(value, (list, tuple)):
        return value
    if isinstance(value, str | bytes | Mapping | Set) or not isinstance(value, Iterable):
        raise TypeError(f"{place} is of type {type(value).__name__}; a sequence is needed")
    return list(value)


def _unwrap(value: Any) -> Any:
    """Other libraries' dense matrices, as arrays that keep their shape even when empty."""
    if isinstance(value, (list, tuple, np.generic)) or hasattr(value, "tocoo"):
        return value
    if isinstance(value, np.ndarray):
        return np.asarray(value) if isinstance(value, np.matrix) else value
    if hasattr(value, "to_numpy"):
        return value.to_numpy()
    if hasattr(value, "tolist") and hasattr(value, "shape"):
        return np.array(value.tolist(), dtype=object).reshape(value.shape)
    if hasattr(value, "tolist") and hasattr(value, "nrows"):
        return np.array(value.tolist(), dtype=object).reshape(value.nrows(), value.ncols())
    return value


def _load_sparse(value: Any, name: str) -> _core.Loaded:
    if len(value.shape) != 2:
        raise ValueError(f"{name} must have 2 dimensions, not {len(value.shape)}")
    m, n = value.shape
    triplets = value.tocoo()
    rows, cols = (np.ascontiguousarray(index, np.uintp) for index in (triplets.row, triplets.col))
    words = as_int64(triplets.data)
    if words is not None:
        values = load_vector(words, name)
    else:
        values = _core.matrix_from_rows(
            1,
            len(rows),
            [list(triplets.data)],
            lambda entry, _, k: exact(entry, f"{name}[{rows[k]}][{cols[k]}]"),
        )
    return _core.matrix_from_triplets(m, n, rows, cols, values), m, n


def load_matrix(value: Any, name: str = "A") -> _core.Loaded:
    if type(value) in PLAIN and (loaded := _core.plain_matrix(value)):
        return loaded
    if hasattr(value, "tocoo"):
        return _load_sparse(value, name)
    value = _unwrap(value)
    n = 0
    if isinstance(value, np.ndarray):
        if value.ndim != 2:
            raise ValueError(f"{name} must have 2 dimensions, not {value.ndim}")
        n = value.shape[1]
        words = as_int64(value)
        if words is not None and (loaded := _core.plain_matrix(words)):
            return loaded
    rows = [
        row if type(row) is list else _as_sequence(row, f"row {i} of {name}")
        for i, row in enumerate(_as_sequence(value, name))
    ]
    n = len(rows[0]) if rows else n
    for i, row in enumerate(rows):
        if len(row) != n:
            raise ValueError(f"row {i} of {name} has {len(row)} entries, but row 0 has {n}")
    matrix = _core.matrix_from_rows(
        len(rows), n, rows, lambda entry, i, j: exact(entry, f"{name}[{i}][{j}]")
    )
    return matrix, len(rows), n


def vector_entries(value: Any, name: str, length: int | None) -> Sequence[Any]:
    """The entries of a flat sequence, or of a matrix of one row or column."""
    value = value.toarray() if hasattr(value, "tocoo") else _unwrap(value)
    if isinstance(value, np.ndarray):
        if value.ndim != 1 and not (value.ndim == 2 and 1 in value.shape):
            raise ValueError(f"{name} must be a vector, but has the shape {value.shape}")
        words = as_int64(value)
        value = value.ravel() if words is None else words.ravel().tolist()
    entries = _as_sequence(value, name)
    if length is not None and len(entries) != length:
        raise ValueError(f"{name} has {len(entries)} entries, where {length} are needed")
    return entries


def load_vector(value: Any, name: str, length: int | None = None) -> _core.Matrix:
    loaded = _core.plain_vector(value) if type(value) in PLAIN else None
    if loaded and length in (None, loaded[2]):
        return loaded[0]
    entries = vector_entries(value, name, length)
    return _core.matrix_from_rows(
        1, len(entries), [entries], lambda entry, _, j: exact(entry, f"{name}[{j}]")
    )


def broadcast(value: Any, length: int) -> Any:
    """A vector as it is, or one number repeated."""
    value = _unwrap(value)
    return value if isinstance(value, Iterable) else [value] * length


def load_system(
    A: Any, b: Any, modulus: Any
) -> tuple[int, tuple[_core.Matrix, _core.Matrix | None, _core.Matrix | None]]:
    """The number of unknowns, and A, b and the moduli."""
    a, m, n = load_matrix(A)
    rhs = None if b is None else load_vector(b, "b", m)
    moduli = None if modulus is None else load_vector(broadcast(modulus, m), "modulus", m)
    return n, (a, rhs, moduli)
