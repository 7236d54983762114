"""All integer solutions of A x = b, exactly.

>>> import dioph
>>> answer = dioph.solve([[2, 3]], [7], canonical=True)
>>> answer.particular, answer.kernel
([2, 1], [[3, -2]])
"""

from dioph import _core
from dioph._answers import Certificate, Hermite, Smith, Solution
from dioph._batch import Batch, solve_batch
from dioph._functions import det, gcd, hnf, inverse, kernel, lll, snf, solve
from dioph._incremental import Incremental
from dioph._options import METHODS, Options
from dioph._search import Found, search

__version__: str = _core.VERSION

__all__ = [
    "METHODS",
    "Batch",
    "Certificate",
    "Found",
    "Hermite",
    "Incremental",
    "Options",
    "Smith",
    "Solution",
    "det",
    "gcd",
    "hnf",
    "inverse",
    "kernel",
    "lll",
    "search",
    "snf",
    "solve",
    "solve_batch",
]
