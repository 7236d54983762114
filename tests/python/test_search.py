"""search, against trying every point of the box."""

import itertools
import math
import random

import numpy as np
import pytest

import dioph
from oracle import random_vector, times


def test_every_goal_against_brute_force() -> None:
    rng = random.Random(1)
    counts = set()
    for _ in range(40):
        m, n = rng.randint(1, 2), rng.randint(2, 5)
        a, b = [random_vector(rng, n, 2) for _ in range(m)], random_vector(rng, m, 3)
        lower = random_vector(rng, n, 1)
        upper = [low + rng.randint(0, 4) for low in lower]
        box = itertools.product(*map(range, lower, [high + 1 for high in upper]))
        points = [list(x) for x in box if times(a, list(x)) == b]
        counts.add(min(len(points), 2))

        everything = dioph.search(a, b, lower, upper, goal="all", threads=2)
        assert (everything.count, sorted(everything.solutions)) == (len(points), points)
        assert dioph.search(a, b, lower, upper, goal="count") == dioph.Found(len(points), [])
        first = dioph.search(a, b, lower, upper)
        assert bool(first) == bool(points)
        assert [x in points for x in first.solutions] == [True] * first.count
        shortest = dioph.search(a, b, lower, upper, goal="shortest").solutions
        assert [times([x], x) for x in shortest] == sorted(times([x], x) for x in points)[:1]
    assert counts == {0, 1, 2}


def test_ways_to_write_bounds() -> None:
    coins = [[1, 5, 10, 25]]
    for upper in (None, math.inf, np.full(4, np.inf), [100, None, math.inf, 10**30], np.int8(100)):
        assert dioph.search(coins, [100], 0, upper, goal="count").count == 242
    with pytest.raises(ValueError, match="lower has 2 entries"):
        dioph.search(coins, [100], [0, 0])
    with pytest.raises(ValueError, match=r"lower\[0\] is inf"):
        dioph.search(coins, [100], math.inf)
    with pytest.raises(ValueError, match="bound"):
        dioph.search(coins, [100], goal="count")


def test_congruences_and_large_numbers() -> None:
    found = dioph.search([[3]], [1], 0, 20, modulus=7, goal="all")
    assert sorted(found.solutions) == [[5], [12], [19]]
    large = 10**30
    assert dioph.search([[1, 1]], [2 * large], upper=large).solutions == [[large, large]]


def test_a_callback_streams_may_call_dioph_and_can_stop() -> None:
    seen = []

    def take(x: list[int]) -> None:
        seen.append(dioph.gcd(x)[0])
        if len(seen) == 5:
            raise LookupError

    with pytest.raises(LookupError):
        dioph.search([[1] * 40], [20], 0, 1, goal="all", callback=take, threads=2)
    assert seen == [1] * 5
    assert dioph.search([[1, 1]], [1], 0, 1, goal="all", callback=take) == dioph.Found(2, [])
