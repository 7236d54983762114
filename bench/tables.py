"""Markdown tables from measured rows."""

import math
import statistics
from collections import Counter
from collections.abc import Iterable

from results import PEERS, Cell, Row, library_of

MEGABYTE = 1e6
ALLOWED_FACTOR, ALLOWED_EXTRA = 4, 64 * MEGABYTE
WORST_SHOWN = 6


def table(header: list[str], body: Iterable[list[str]]) -> str:
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "".join(f"| {' | '.join(line)} |\n" for line in [header, rule, *body])


def figure(value: float) -> str:
    """Two significant digits, or all those before the point."""
    digits = max(0, 1 - math.floor(math.log10(value))) if value > 0 else 0
    return f"{value:,.{digits}f}"


def duration(cell: Cell | None) -> str:
    if cell is None:
        return ""
    if cell.outcome in ("failed", "wrong"):
        return cell.outcome
    scale, unit = next(
        ((scale, unit) for scale, unit in ((1e6, "us"), (1e3, "ms")) if cell.seconds * scale < 999),
        (1.0, "s"),
    )
    return f"{'' if cell.measured else '> '}{figure(cell.seconds * scale)} {unit}"


def ratio(row: Row) -> str:
    if not row.rival:
        return ""
    value = f"{row.ratio:.2f}" if row.ratio < 3 else figure(row.ratio)
    return f"**{'> ' if row.lower_bound else ''}{value}**"


def target(row: Row) -> str:
    return f"{row.bar:g}{'' if row.met else ', missed'}" if row.bar else ""


def beside_peers(rows: list[Row]) -> str:
    peers = [peer for peer in PEERS if any(row.best_of(peer) for row in rows)]
    header = ["m x n", "dioph", *(PEERS[peer] for peer in peers), "times the fastest", "target"]
    return table(
        header,
        (
            [row.label, duration(next(iter(row.cells.values())))]
            + [duration(row.best_of(peer)) for peer in peers]
            + [ratio(row), target(row)]
            for row in rows
        ),
    )


def time_and_gain(row: Row, name: str, rival: str) -> str:
    cell, other = row.cells.get(name), row.cells.get(rival)
    if not (cell and cell.measured and other and other.outcome in ("measured", "cut off")):
        return duration(cell)
    gain = figure(other.seconds / cell.seconds)
    return f"{duration(cell)} ({'' if other.measured else '> '}{gain})"


def ways(rows: list[Row], titles: dict[str, str], rival: str = "") -> str:
    """Each way's time, and its gain on the rival, which by default is the fastest peer."""
    return table(
        ["m x n", *titles.values()],
        (
            [row.label, *(time_and_gain(row, name, rival or row.rival) for name in titles)]
            for row in rows
            if all(name in row.cells for name in titles if "avx2" not in name)
        ),
    )


def kernel_sets(rows: list[Row]) -> str:
    return ways(rows, {"dioph": "default", "avx2": "AVX2", "portable": "portable"})


def reduced_ways(rows: list[Row]) -> str:
    titles = {"dioph": "default", "avx2": "AVX2", "portable": "portable"}
    return ways(rows, {**titles, "modular": "`--method modular`"})


def batches(rows: list[Row]) -> str:
    return ways(rows, {"dioph": "one call each", "batch": "one batch", "batch+avx2": "on AVX2"})


def against_bignums(rows: list[Row]) -> str:
    titles = {"dioph": "`auto`", "mgra": "`mgra`", "batch+mgra": "`mgra`, one batch"}
    return ways(rows, titles, "mgra+gmp")


def normal_forms(rows: list[Row]) -> str:
    peers = ["flint", "pyflint", "pari"]

    def same_job(row: Row, peer: str) -> str:
        return duration(row.cells.get(peer))

    return table(
        ["form", "dioph", *(PEERS[peer] for peer in peers), "times FLINT's Hermite form", "target"],
        (
            [f"`{row.section}` {row.label}", duration(row.cells["dioph"])]
            + [same_job(row, peer) for peer in peers]
            + [ratio(row), target(row)]
            for row in rows
        ),
    )


def threads(rows: list[Row]) -> str:
    def line(row: Row) -> list[str]:
        one, two, *_, twins = row.cells.values()
        ceiling = f"{one.seconds / twins.seconds:.2f}" if one.measured and twins.measured else ""
        return [row.label, duration(one), duration(two), ratio(row), target(row), ceiling]

    return table(
        ["m x n", "1 thread", "2 threads", "speed-up", "target", "two separate copies"],
        map(line, rows),
    )


def whole_program(rows: list[Row]) -> str:
    return table(
        ["m x n", "whole program", "solving alone", "ratio", "target, at most"],
        ([row.label, *map(duration, row.cells.values()), ratio(row), target(row)] for row in rows),
    )


def python(rows: list[Row]) -> str:
    header = ["m x n", "`dioph.solve`", "python-flint", "`solve_batch`", "the batch in C"]
    names = ["python", "pyflint", "python-batch", "batch"]
    return table(
        [*header, "`solve_batch` over C", "target, at most"],
        (
            [row.label, *(duration(row.cells.get(name)) for name in names), ratio(row), target(row)]
            for row in rows
        ),
    )


def sweep(rows: list[Row]) -> str:
    judged = [row for row in rows if row.rival]
    winners = Counter(library_of(row.rival) for row in judged)
    engines = ["dioph", "mgra", "lattice", "modular", "sparse"]
    worst = sorted(judged, key=lambda row: -row.ratio)[:WORST_SHOWN]
    return (
        f"`auto` is within {rows[0].bar:g} times the fastest engine on "
        f"{sum(row.met for row in judged)} of {len(rows)} shapes, and the median ratio is "
        f"{statistics.median(row.ratio for row in judged):.2f}.\nThe fastest engine is "
        + ", ".join(f"`{name}` on {count}" for name, count in winners.most_common())
        + ". The worst shapes:\n\n"
    ) + table(
        ["m x n", "`auto`", *(f"`{name}`" for name in engines[1:]), "ratio"],
        (
            [row.label, *(duration(row.cells[name]) for name in engines), ratio(row)]
            for row in worst
        ),
    )


def growth(rows: list[Row]) -> str:
    jobs = {"growth-any": "any basis", "growth-unique": "unique", "growth-reduce": "`--reduce`"}

    def line(row: Row) -> list[str]:
        cell = row.cells["dioph"]
        start = [f"{row.label}, {jobs[row.section]}", duration(cell)]
        if not cell.measured:
            return start + [""] * 4
        allowed = ALLOWED_FACTOR * cell.data_bytes + ALLOWED_EXTRA
        sizes = [f"{figure(size / MEGABYTE)} MB" for size in (cell.data_bytes, cell.peak_bytes)]
        verdict = "" if cell.peak_bytes <= allowed else ", missed"
        return [*start, f"{cell.bits:,}", *sizes, f"{figure(allowed / MEGABYTE)} MB{verdict}"]

    return table(
        ["m x n", "time", "bits of the answer", "input + answer", "peak memory", "target, at most"],
        (line(row) for row in rows if row.cells),
    )
