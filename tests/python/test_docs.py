"""The manual's Python blocks and the package's own example run as written."""

import doctest
import re
from pathlib import Path

import pytest

import dioph

ROOT = Path(__file__).parents[2]

BLOCKS = {
    f"{page.name}:{number}": block
    for page in [*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/*.md"))]
    for number, block in enumerate(re.findall(r"(?ms)^```python\n(.*?)^```$", page.read_text()), 1)
}


def test_the_manual_is_found() -> None:
    assert "python.md:1" in BLOCKS


@pytest.mark.parametrize("name", BLOCKS)
def test_block(name: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    exec(compile(BLOCKS[name], name, "exec"), {"__name__": "__main__"})


def test_the_docstring() -> None:
    outcome = doctest.testmod(dioph)
    assert (outcome.failed, outcome.attempted) == (0, 3)
