"""Normal forms, reduction, gcds, determinants and inverses, against python-flint and SymPy."""

import math
import random
from collections.abc import Iterator

import numpy as np
import pytest
import scipy.sparse
import sympy
from sympy.matrices.normalforms import invariant_factors

import dioph
from oracle import Rows, from_flint, lattice, random_matrix, random_vector, times, to_flint


def matrices(seed: int) -> Iterator[tuple[Rows, int, int]]:
    rng = random.Random(seed)
    for bits in (1, 7, 100) * 8:
        m, n = rng.randint(1, 6), rng.randint(1, 6)
        yield random_matrix(rng, m, n, bits), m, n


@pytest.mark.parametrize("reduce", [False, True])
def test_hermite(reduce: bool) -> None:
    for a, m, n in matrices(1):
        form = dioph.hnf(a, transform=True, reduce=reduce)
        assert from_flint(to_flint(a, n).hnf()) == form.H
        assert dioph.hnf(a) == dioph.Hermite(to_flint(a, n).rank(), form.H)
        assert form.U
        assert to_flint(form.U, m) * to_flint(a, n) == to_flint(form.H, n)
        assert abs(to_flint(form.U, m).det()) == 1


def test_column_hermite() -> None:
    for a, _, n in matrices(2):
        form = dioph.hnf(a, transform=True, columns=True)
        assert from_flint(to_flint(a, n).transpose().hnf().transpose()) == form.H
        assert form.U
        assert to_flint(a, n) * to_flint(form.U, n) == to_flint(form.H, n)


def test_smith() -> None:
    for a, m, n in matrices(3):
        form = dioph.snf(a, transform=True)
        assert form.factors == [abs(f) for f in invariant_factors(sympy.Matrix(a)) if f]
        assert dioph.snf(a) == dioph.Smith(len(form.factors), form.factors)
        assert form.U
        assert form.V
        assert to_flint(form.U, m) * to_flint(a, n) * to_flint(form.V, n) == to_flint(a, n).snf()


def test_forms_of_sparse_zero_and_empty_matrices() -> None:
    sparse = scipy.sparse.csr_array([[2, 0, 0], [0, 0, 3]])
    assert dioph.snf(sparse).factors == [1, 6]
    assert dioph.hnf(sparse).H == [[2, 0, 0], [0, 0, 3]]
    for shape in ((0, 0), (0, 2), (2, 0), (2, 2)):
        zero = np.zeros(shape, int)
        assert dioph.hnf(zero) == dioph.Hermite(0, zero.tolist())
        assert dioph.snf(zero) == dioph.Smith(0, [])
        assert dioph.lll(zero) == []


def is_reduced(basis: Rows) -> bool:
    vectors = [sympy.Matrix(row) for row in basis]
    stars = sympy.GramSchmidt(vectors)
    norms = [star.dot(star) for star in stars]
    mu = [[v.dot(stars[j]) / norms[j] for j in range(i)] for i, v in enumerate(vectors)]
    return all(100 * abs(x) <= 51 for row in mu for x in row) and all(
        100 * norms[i] >= (99 - 100 * mu[i][-1] ** 2) * norms[i - 1] for i in range(1, len(basis))
    )


def test_lll() -> None:
    assert not is_reduced([[1, 0], [1, 1]])
    assert not is_reduced([[2, 0], [0, 1]])
    for a, _, n in matrices(4):
        basis = dioph.lll(a)
        assert lattice(basis, n) == lattice(a, n)
        assert len(basis) == to_flint(a, n).rank()
        assert is_reduced(basis)
        assert is_reduced(dioph.kernel(a, reduce=True))


def test_gcd() -> None:
    rng = random.Random(5)
    for n in range(6):
        numbers = [6 * entry for entry in random_vector(rng, n, 80)]
        divisor, multipliers = dioph.gcd(numbers)
        assert [divisor] == [math.gcd(*numbers)] == times([numbers], multipliers)


def test_determinant_and_inverse() -> None:
    rng = random.Random(6)
    for n in range(1, 7):
        a = [random_vector(rng, n, 40) for _ in range(n)]
        assert dioph.det(a) == sympy.Matrix(a).det()
        numerators, denominator = to_flint(a, n).inv().numer_denom()
        assert dioph.inverse(a) == (from_flint(numerators), denominator)
    with pytest.raises(ValueError, match=r"singular|inverse"):
        dioph.inverse([[1, 2], [2, 4]])
    with pytest.raises(ValueError, match="square"):
        dioph.det([[1, 2]])
