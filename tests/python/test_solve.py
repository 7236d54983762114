"""solve and kernel, against python-flint and SymPy."""

import dataclasses
import importlib.metadata
import importlib.resources
import pickle
import random
from fractions import Fraction
from typing import Any

import numpy as np
import pytest
import scipy.sparse
import sympy
from sympy.solvers.diophantine.diophantine import diop_linear

import dioph
from oracle import Rows, check_solution, is_solvable, lattice, random_system, times, whole_kernel


@pytest.mark.parametrize("bits", [1, 7, 62, 63, 64, 127, 400])
def test_random_systems(bits: int) -> None:
    rng = random.Random(bits)
    for _ in range(40):
        a, b, n = random_system(rng, bits)
        check_solution(dioph.solve(a, b), a, b, n)
        check_solution(dioph.solve(a, b, reduce=True), a, b, n)
        assert dioph.kernel(a, canonical=True) == whole_kernel(a, n)


def test_the_oracle_rejects_wrong_answers() -> None:
    a, b = [[6, 10, 15]], [1]
    right = dioph.solve(a, b)
    doubled = [[2 * entry for entry in right.kernel[0]], right.kernel[1]]
    changes: list[dict[str, Any]] = [
        {"solvable": False},
        {"rank": 2},
        {"particular": [0, 0, 0]},
        {"_kernel": doubled},
    ]
    for change in changes:
        with pytest.raises(AssertionError):
            check_solution(dataclasses.replace(right, **change), a, b, 3)


def test_one_equation_has_the_solutions_that_sympy_finds() -> None:
    rng = random.Random(1)
    unknowns = sympy.symbols("x0:4", integer=True)
    for _ in range(15):
        row, rhs = [2 * rng.randint(1, 500) for _ in unknowns], rng.randint(-50, 50)
        ours = dioph.solve([row], [rhs])
        theirs = diop_linear(sum(c * x for c, x in zip(row, unknowns, strict=True)) - rhs)
        assert ours.solvable == (theirs[0] is not None)
        if ours:
            general = sympy.Matrix(theirs)
            directions = general.jacobian(list(general.free_symbols)).T.tolist()
            assert lattice([[int(x) for x in d] for d in directions], 4) == lattice(ours.kernel, 4)


@pytest.mark.parametrize("method", dioph.METHODS)
def test_every_method_gives_the_canonical_answer(method: str) -> None:
    answer = dioph.solve([[6, 10, 15]], [1], method=method, canonical=True)
    assert (answer.particular, answer.kernel) == ([1, 1, -1], [[5, 0, -2], [0, 3, -2]])
    assert method in ("auto", answer.method)


def test_options_reach_the_library() -> None:
    a, b = [[3, 5, 7], [2, 9, 4]], [1, 1]
    narrow = dioph.solve(a, b, method="mgra")
    wide = dioph.solve(a, b, method="mgra", min_width="gmp", isa="portable", threads=2)
    assert (narrow.width, wide.width) == ("int64", "gmp")
    assert narrow == wide
    assert narrow != dioph.solve(a, [1, 2], method="mgra")
    with pytest.raises(MemoryError):
        dioph.solve(np.ones((2, 1000), int), method="mgra", memory_limit=1000)


def test_entries_beyond_the_limit_on_decimal_digits() -> None:
    a, b = [[10**20000 + 1, -(10**20000), 0]], [-(7**9000)]
    check_solution(dioph.solve(a, b), a, b, 3)


@pytest.mark.parametrize(("m", "n"), [(0, 0), (0, 3), (2, 0)])
def test_empty_shapes(m: int, n: int) -> None:
    check_solution(dioph.solve(np.zeros((m, n), int), [0] * m), [[]] * m, [0] * m, n)


def test_certificates() -> None:
    rng = random.Random(2)
    systems = [random_system(rng, 5) for _ in range(80)]
    unsolvable = [(a, b) for a, b, n in systems if not is_solvable(a, b, n)]
    assert unsolvable
    for a, b in unsolvable:
        answer = dioph.solve(a, b, certificate=True)
        assert not answer
        assert answer.certificate
        y, denominator = answer.certificate
        columns: Rows = [list(column) for column in zip(*a, strict=True)]
        assert all(entry % denominator == 0 for entry in times(columns, y))
        assert times([b], y)[0] % denominator != 0


def test_rational_solutions_agree_with_sympy() -> None:
    a, b = [[2, 7, 1], [4, -3, 5], [6, 1, 8]], [1, 2, 4]
    answer = dioph.solve(a, b, rational=True)
    expected = [Fraction(int(x.p), int(x.q)) for x in sympy.Matrix(a).solve(sympy.Matrix(b))]
    assert [Fraction(x, answer.denominator) for x in answer.particular] == expected


def test_congruences() -> None:
    answer = dioph.solve([[1], [1], [1]], [2, 3, 2], modulus=[3, 5, 7], canonical=True)
    assert (answer.particular, answer.kernel) == ([23], [[105]])
    for modulus in (7, np.int64(7), sympy.Integer(7)):
        assert dioph.solve([[3]], [1], modulus=modulus, canonical=True).particular == [5]


def test_a_large_sparse_kernel_stays_sparse() -> None:
    nodes, arcs = 2000, 3000
    rng = np.random.default_rng(3)
    tails = np.arange(arcs) % nodes
    heads = np.where(np.arange(arcs) < nodes, tails + 1, tails + rng.integers(2, 9, arcs)) % nodes
    places = (np.concatenate([tails, heads]), np.tile(np.arange(arcs), 2))
    incidence = scipy.sparse.csc_array((np.repeat([1, -1], arcs), places))
    answer = dioph.solve(incidence, time_limit=10)
    assert answer.rank == nodes - 1
    assert len(answer.sparse_kernel) == arcs - nodes + 1
    assert "kernel=<1001 x 3000>" in repr(answer)
    assert "kernel" not in vars(answer)
    for cycle, row in zip(answer.sparse_kernel[:20], answer.kernel, strict=False):
        assert cycle == {j: entry for j, entry in enumerate(row) if entry}
        assert cycle
        assert not (incidence @ np.array(row)).any()


def test_answers_pickle() -> None:
    answer = dioph.solve([[2**70, 3]], [1])
    assert pickle.loads(pickle.dumps(answer)) == answer


def test_the_package_is_typed_and_versioned() -> None:
    assert importlib.resources.files("dioph").joinpath("py.typed").is_file()
    assert dioph.__version__ == importlib.metadata.version("dioph")
