"""Random changes, mirrored on plain lists and checked with python-flint."""

import copy
import random
from dataclasses import dataclass, field

import pytest

import dioph
from oracle import Rows, check_solution, random_vector, times


@dataclass
class Mirror:
    n: int
    a: Rows = field(default_factory=list)
    b: list[int] = field(default_factory=list)


def change(rng: random.Random, system: dioph.Incremental, mirror: Mirror, bits: int) -> None:
    m, n = len(mirror.a), mirror.n
    row, column, value = random_vector(rng, n, bits), random_vector(rng, m, 3), rng.randint(-9, 9)
    kind = rng.randrange(7)
    if kind == 0 and m < 5:
        system.add_equation(row, value)
        mirror.a, mirror.b = [*mirror.a, row], [*mirror.b, value]
    elif kind == 1 and m < 5:
        system.fix(-1, value)
        mirror.a, mirror.b = [*mirror.a, [0] * (n - 1) + [1]], [*mirror.b, value]
    elif kind == 2 and m > 0:
        system.drop_equation(i := rng.randrange(m))
        del mirror.a[i], mirror.b[i]
    elif kind == 3 and n < 8:
        system.add_variable(column)
        mirror.a, mirror.n = [[*old, new] for old, new in zip(mirror.a, column, strict=True)], n + 1
    elif kind == 4 and n > 2:
        system.drop_variable(j := rng.randrange(n))
        mirror.a, mirror.n = [old[:j] + old[j + 1 :] for old in mirror.a], n - 1
    elif kind == 5:
        system.rank_one(column, row)
        mirror.a = [[mirror.a[i][j] + column[i] * row[j] for j in range(n)] for i in range(m)]
    else:
        mirror.b = times(mirror.a, row)
        system.set_rhs(mirror.b)


def check(system: dioph.Incremental, mirror: Mirror) -> None:
    solution = system.solve()
    assert (system.equations, system.variables) == (len(mirror.a), mirror.n)
    assert system.solvable == solution.solvable
    check_solution(solution, mirror.a, mirror.b, mirror.n)


@pytest.mark.parametrize("bits", [3, 80])
def test_random_changes(bits: int) -> None:
    rng = random.Random(bits)
    system, mirror = dioph.Incremental.with_variables(5), Mirror(5)
    for _ in range(60):
        change(rng, system, mirror, bits)
        with system.scope():
            branch = copy.deepcopy(mirror)
            change(rng, system, branch, bits)
            check(system, branch)
            assert system.depth == 1
        other = times(mirror.a, random_vector(rng, mirror.n, 3))
        check_solution(system.solve(other), mirror.a, other, mirror.n)
        check(system, mirror)


def test_refusals_change_nothing() -> None:
    a, b = [[6, 10, 15]], [1]
    system = dioph.Incremental(a, b)
    with pytest.raises(ValueError, match="row has 2 entries"):
        system.add_equation([1, 2])
    with pytest.raises(ValueError, match=r"rhs is 0\.5"):
        system.add_equation([1, 2, 3], 0.5)
    with pytest.raises(IndexError, match="no variable 3"):
        system.fix(3, 0)
    with pytest.raises(ValueError, match="push"):
        system.pop()
    assert system.rank == 1
    assert system.solve(canonical=True) == dioph.solve(a, b, canonical=True)
