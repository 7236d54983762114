"""The pictures in docs/."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, ScalarFormatter

from results import PEERS, Row

# Okabe and Ito's colours, which most colour-blind readers tell apart.
COLOURS = ["#d55e00", "#0072b2", "#56b4e9", "#009e73", "#cc79a7", "#e69f00"]
MARKERS = "os^vDP"


def draw_line(axes: Axes, index: int, label: str, points: list[tuple[int, float]]) -> None:
    if points:
        xs, ys = zip(*points, strict=True)
        axes.plot(xs, ys, color=COLOURS[index], marker=MARKERS[index], markersize=4, label=label)


def finish(axes: Axes, title: str, x_label: str, y_label: str) -> None:
    axes.set(title=title, xlabel=x_label, ylabel=y_label)
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)


def save(figure: Figure, path: Path) -> None:
    figure.savefig(path, dpi=100, metadata={"Software": None})


def time_against_size(rows: list[Row], path: Path) -> None:
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    panels = {"size-any": "Any basis", "size-reduce": "LLL-reduced basis"}
    for axes, section in zip(figure.subplots(1, 2, sharey=True), panels, strict=True):
        for index, (library, label) in enumerate({"dioph": "dioph", **PEERS}.items()):
            cells = [(row.m, row.best_of(library)) for row in rows if row.section == section]
            draw_line(axes, index, label, [(m, c.seconds) for m, c in cells if c and c.measured])
        axes.set(xscale="log", yscale="log", xticks=[2, 4, 8, 16, 32, 64, 128])
        axes.set_yticks([1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1])
        axes.set_yticklabels(["1 us", "10 us", "100 us", "1 ms", "10 ms", "100 ms", "1 s"])
        axes.xaxis.set_major_formatter(ScalarFormatter())
        axes.xaxis.set_minor_formatter(NullFormatter())
        finish(axes, panels[section], "equations m, in 2m unknowns", "time per system, one thread")
    save(figure, path)


def bits_by_row(rows: list[Row], path: Path) -> None:
    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    axes = figure.subplots()
    for index, engine in enumerate(rows[0].cells):
        cells = [(row.m, row.cells.get(engine)) for row in rows]
        draw_line(axes, index, engine, [(m, c.bits) for m, c in cells if c and c.measured])
    for bits, name in ((63, "int64"), (127, "int128")):
        axes.axhline(bits, color="grey", linestyle=":", linewidth=1)
        axes.annotate(name, (rows[-1].m, bits * 1.08), color="grey", ha="right")
    axes.set_yscale("log")
    axes.yaxis.set_major_formatter(ScalarFormatter())
    title = f"Size of the general solution, {rows[0].n} unknowns"
    finish(axes, title, "equations taken so far", "bits of the widest entry")
    save(figure, path)


def thread_scaling(rows: list[Row], path: Path) -> None:
    figure = Figure(figsize=(7.6, 4.2), layout="constrained")
    axes = figure.subplots()
    counts = [int(name.partition("+t")[2] or 1) for name in list(rows[0].cells)[:-1]]
    axes.plot(counts, counts, color="grey", linestyle=":", linewidth=1, label="ideal")
    for index, row in enumerate(rows):
        cells = list(row.cells.values())[:-1]  # the last is two separate copies
        gains = [
            (count, cells[0].seconds / cell.seconds)
            for count, cell in zip(counts, cells, strict=True)
            if cell.measured and cells[0].measured
        ]
        draw_line(axes, index % len(COLOURS), row.label.replace("`", ""), gains)
    axes.set_xticks(counts)
    finish(axes, "Thread scaling", "threads", "speed-up over one thread")
    axes.legend(frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
    save(figure, path)
