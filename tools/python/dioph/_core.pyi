from collections.abc import Callable, Sequence
from typing import Any, Literal, NewType, TypeAlias

from numpy.typing import NDArray

Matrix = NewType("Matrix", object)
Result = NewType("Result", object)

# A matrix, and its numbers of rows and columns
Loaded: TypeAlias = tuple[Matrix, int, int]

# flags, method, min_width, isa, threads, time_limit, delta, memory_limit
Packed: TypeAlias = tuple[int, int, int, int, int, float, float, int]

# solvable, rank, method, width, and the rows of each dioph_part or None
Unpacked: TypeAlias = tuple[bool, int, int, int, list[Any]]

VERSION: str
REDUCE: int
CANONICAL: int
CERTIFICATE: int
RATIONAL: int
TRANSFORM: int
COLUMNS: int

def names(kind: Literal["method", "isa", "width"], /) -> list[str]: ...
def matrix_from_rows(
    m: int, n: int, rows: Sequence[Sequence[Any]], convert: Callable[[Any, int, int], int], /
) -> Matrix: ...

# These take lists of ints within int64, and aligned, contiguous int64 arrays; all else gives None.
def plain_matrix(value: object, /) -> Loaded | None: ...
def plain_vector(value: object, /) -> Loaded | None: ...
def plain_solve(options: Packed, a: object, b: object | None, /) -> Unpacked | None: ...
def matrix_from_triplets(
    m: int, n: int, rows: NDArray[Any], cols: NDArray[Any], values: Matrix, /
) -> Matrix: ...
def compute(
    name: Literal["solve", "hnf", "snf", "lll", "gcd", "det", "inverse"],
    options: Packed,
    a: Matrix,
    b: Matrix | None = None,
    moduli: Matrix | None = None,
    /,
) -> Unpacked: ...
def solve_batch(
    options: Packed,
    shape: tuple[int, int, int],
    a: NDArray[Any],
    b: NDArray[Any],
    summary: NDArray[Any],
    particular: NDArray[Any],
    kernel: NDArray[Any],
    /,
) -> dict[int, Result]: ...
def unpack(result: Result, /) -> Unpacked: ...

System = NewType("System", object)
Change: TypeAlias = Literal[
    "load",
    "add_equation",
    "fix",
    "drop_equation",
    "add_variable",
    "drop_variable",
    "rank_one",
    "set_rhs",
    "push",
    "pop",
]

def incremental_new() -> System: ...

# equations, variables, rank, depth, solvable
def incremental_state(system: System, /) -> tuple[int, int, int, int, bool]: ...
def incremental_change(
    system: System,
    options: Packed,
    name: Change,
    first: Matrix | None,
    second: Matrix | None,
    index: int,
    /,
) -> None: ...
def incremental_solve(system: System, options: Packed, b: Matrix | None, /) -> Unpacked: ...

# Returns the count, 1 x 1, and the one solution of the goals that have it.
def search(
    options: Packed,
    goal: int,
    a: Matrix,
    b: Matrix | None,
    moduli: Matrix | None,
    lower: Matrix,
    no_lower: bytes,
    upper: Matrix,
    no_upper: bytes,
    take: Callable[[list[list[int]]], object],
    /,
) -> tuple[list[list[int]], list[list[int]]]: ...
