"""Ctrl-C, time limits and other threads, during calls that would otherwise take hours."""

import random
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pytest

import dioph
from oracle import check_solution, random_system

# MGRA's numbers grow exponentially with the rows.
HOPELESS = np.random.default_rng(0).integers(-100, 101, (300, 600))
# Each of these ends quickly, so only the checks between chunks can stop the batch.
LONG_BATCH = np.random.default_rng(0).integers(-100, 101, (20000, 12, 24))
MARKET_SPLIT = np.random.default_rng(0).integers(0, 100, (12, 110))

LONG_CALLS: list[Callable[..., Any]] = [
    lambda **options: dioph.search(
        MARKET_SPLIT, MARKET_SPLIT.sum(axis=1) // 2, 0, 1, goal="count", **options
    ),
    lambda **options: dioph.solve(HOPELESS, method="mgra", **options),
    lambda **options: dioph.solve_batch(
        np.stack([HOPELESS] * 3), method="mgra", threads=2, **options
    ),
    lambda **options: dioph.solve_batch(LONG_BATCH, method="gra", min_width="gmp", **options),
]


@pytest.fixture
def ctrl_c() -> Iterator[None]:
    """Python's SIGINT, sent by another thread, which runs only if the GIL has been released."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    timer.start()
    yield
    timer.cancel()
    timer.join()
    signal.signal(signal.SIGINT, previous)


@pytest.mark.usefixtures("ctrl_c")
@pytest.mark.parametrize("call", LONG_CALLS)
def test_ctrl_c(call: Callable[..., Any]) -> None:
    with pytest.raises(KeyboardInterrupt) as stop:
        call(time_limit=20)
    assert stop.value.__context__ is None
    assert dioph.solve([[2]], [6]).particular == [3]


@pytest.mark.parametrize("call", LONG_CALLS)
def test_time_limit(call: Callable[..., Any]) -> None:
    with pytest.raises(TimeoutError):
        call(time_limit=0.05)
    assert dioph.solve([[2]], [6]).particular == [3]


def test_calls_from_several_threads() -> None:
    rng = random.Random(1)
    systems = [random_system(rng, 70) for _ in range(300)]
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda system: dioph.solve(*system[:2]), systems))
    for answer, system in zip(answers, systems, strict=True):
        check_solution(answer, *system)
