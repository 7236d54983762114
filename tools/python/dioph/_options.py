"""The keyword options that every function takes."""

from __future__ import annotations

from typing import Literal, TypedDict

from dioph import _core

METHODS: tuple[str, ...] = tuple(_core.names("method"))
WIDTHS: tuple[str, ...] = tuple(_core.names("width"))
_ISAS: tuple[str, ...] = tuple(_core.names("isa"))


class Options(TypedDict, total=False):
    """Keywords accepted by every function."""

    method: str
    """One of dioph.METHODS; "auto" by default."""
    threads: int
    """1 by default. The answer does not depend on it."""
    time_limit: float | None
    """Seconds, after which TimeoutError is raised."""
    memory_limit: int | None
    """Bytes for any one working matrix, beyond which MemoryError is raised."""
    delta: float
    """The LLL parameter; 0.99 by default."""
    min_width: Literal["int64", "int128", "gmp"]
    """The arithmetic that work starts in."""
    isa: Literal["auto", "portable", "avx2", "avx512"]
    """The kernel set."""


def choice(keyword: str, value: str, names: tuple[str, ...]) -> int:
    if value not in names:
        raise ValueError(f"{keyword} is {value!r}; it must be one of {', '.join(names)}")
    return names.index(value)


def pack(options: Options, flags: int = 0) -> _core.Packed:
    """Check the options, and lay them out for the extension."""
    if not options:
        return (flags, 0, 0, 0, 1, 0.0, 0.0, 0)
    for keyword, value in options.items():
        if keyword not in Options.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {keyword!r}")
        # The library reads zero as "the default", which would be a surprise here.
        if isinstance(value, int | float) and not value > 0:
            raise ValueError(f"{keyword} is {value!r}; it must be positive")
    return (
        flags,
        choice("method", options.get("method", "auto"), METHODS),
        choice("min_width", options.get("min_width", "int64"), WIDTHS),
        choice("isa", options.get("isa", "auto"), _ISAS),
        options.get("threads", 1),
        options.get("time_limit") or 0.0,
        options.get("delta", 0.0),
        options.get("memory_limit") or 0,
    )


def flag(bit: int, wanted: bool) -> int:
    return bit if wanted else 0
