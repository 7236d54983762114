"""Rewrites the tables and pictures of some sections from their results.

Usage: report.py RESULTS_DIRECTORY DOCS_DIRECTORY SECTION...

A table goes between `<!-- bench:NAME -->` and `<!-- /bench:NAME -->`, on whichever page has them.
"""

import importlib.metadata
import os
import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import plots
import results
import tables
from results import Row

TABLES: dict[str, dict[str, Callable[[list[Row]], str]]] = {
    "any": {
        "any": tables.beside_peers,
        "any-batch": tables.batches,
        "any-isa": tables.kernel_sets,
        "any-gmp": tables.against_bignums,
    },
    "reduce": {"reduce": tables.beside_peers, "reduce-isa": tables.reduced_ways},
    "forms": {"forms": tables.normal_forms},
    "threads": {"threads": tables.threads},
    "program": {"program": tables.whole_program},
    "python": {"python": tables.python},
    "odd": {"odd": tables.beside_peers},
    "sweep": {"sweep": tables.sweep},
    "growth": {"growth": tables.growth},
}

PLOTS: dict[str, tuple[str, Callable[[list[Row], Path], None]]] = {
    "size": ("time.png", plots.time_against_size),
    "bits": ("bits.png", plots.bits_by_row),
    "threads": ("threads.png", plots.thread_scaling),
}

PACKAGES = {
    "FLINT": "libflint-dev",
    "PARI": "libpari-dev",
    "NTL": "libntl-dev",
    "IML": "libiml-dev",
}


def package_version(package: str) -> str:
    try:
        version = subprocess.check_output(["dpkg-query", "-Wf", "${Version}", package], text=True)
    except (OSError, subprocess.CalledProcessError):
        return "(version unknown)"
    return version.rpartition(":")[2].partition("-")[0]


def machine() -> str:
    cpu = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.*)", cpu)
    vectors = "AVX-512" if "avx512vl" in cpu else "AVX2" if "avx2" in cpu else "no AVX2"
    compiler = subprocess.check_output([os.environ.get("CC", "cc"), "--version"], text=True)
    peers = ", ".join(f"{name} {package_version(package)}" for name, package in PACKAGES.items())
    flint = importlib.import_module("flint").__FLINT_VERSION__
    return (
        f"Measured on {model[1] if model else os.uname().machine}, "
        f"{len(os.sched_getaffinity(0))} cores, {vectors}, with {compiler.splitlines()[0]}.\n"
        f"Peers: {peers}, and python-flint {importlib.metadata.version('python-flint')}, "
        f"which carries FLINT {flint}.\n"
    )


def rewrite(docs: Path, name: str, text: str) -> None:
    opening, closing = f"<!-- bench:{name} -->", f"<!-- /bench:{name} -->"
    for page in sorted(docs.glob("*.md")):
        before, opened, rest = page.read_text().partition(opening)
        _, closed, after = rest.partition(closing)
        if opened and closed:
            page.write_text(f"{before}{opening}\n\n{text}\n{closing}{after}")
            return
    print(f"No page in {docs} has the markers bench:{name}, for:\n\n{text}", file=sys.stderr)


def main(directory: Path, docs: Path, sections: list[str]) -> None:
    rewrite(docs, "machine", machine())
    for section in sections:
        rows = results.load(directory / f"{section}.jsonl")
        for name, render in TABLES.get(section, {}).items():
            rewrite(docs, name, render(rows))
        if section in PLOTS:
            file_name, draw = PLOTS[section]
            draw(rows, docs / file_name)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
