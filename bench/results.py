"""The JSON lines that dioph-bench writes."""

import json
from dataclasses import dataclass
from pathlib import Path

PEERS = {"flint": "FLINT", "pyflint": "python-flint", "pari": "PARI", "ntl": "NTL", "iml": "IML"}

SUFFIXES = {
    "1e8": "entries to 10^8",
    "1e9": "entries to 10^9",
    "binary": "0/1 entries",
    "reduce": "`--reduce`",
    "mgra": "`--method mgra`",
    "hugeb": "10,000-bit b",
    "onehuge": "one 10,000-bit entry",
    "scaled": "columns times up to 30",
    "rational": "`--rational`",
}


@dataclass
class Cell:
    outcome: str
    seconds: float
    systems: int
    bits: int = 0
    peak_bytes: int = 0
    data_bytes: int = 0

    @property
    def measured(self) -> bool:
        return self.outcome == "measured"


@dataclass
class Row:
    section: str
    name: str
    m: int
    n: int
    bar: float
    cells: dict[str, Cell]
    rival: str = ""
    ratio: float = 0.0
    lower_bound: bool = False
    met: bool = False

    @property
    def label(self) -> str:
        return ", ".join([f"{self.m} x {self.n}", *map(_spell, self.name.split("-")[1:])])

    def best_of(self, library: str) -> Cell | None:
        """The library's fastest way. A way that was cut off counts with its cap."""
        ways = [cell for name, cell in self.cells.items() if library_of(name) == library]
        timed = [cell for cell in ways if cell.outcome in ("measured", "cut off")]
        return min(timed or ways, key=lambda cell: (not cell.measured, cell.seconds), default=None)


def _spell(suffix: str) -> str:
    if suffix.startswith("rank"):
        return f"rank {suffix[4:]}"
    if suffix[:-1].isdigit() and suffix.endswith("b"):
        return f"{int(suffix[:-1]):,}-bit entries"
    return SUFFIXES.get(suffix, suffix)


def library_of(contender: str) -> str:
    return contender.split("-")[0]


def load(path: Path) -> list[Row]:
    rows = []
    for line in path.read_text().splitlines():
        fields = json.loads(line)
        fields["cells"] = {name: Cell(**cell) for name, cell in fields["cells"].items()}
        rows.append(Row(**fields))
    return rows
