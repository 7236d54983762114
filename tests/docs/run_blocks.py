"""Runs the manual: `console` blocks must print what they show, and C programs must build and run.

A C block that is followed by a `text` block must print that. Each page gets an empty folder.
Links between pages must resolve. The `python` blocks run with the package's tests.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\(([^)#:]+)(?:#[^)]*)?\)")


def transcript(block: str) -> list[tuple[str, str]]:
    """Commands with their output. A here-document or a backslash continues a command."""
    steps: list[list[str]] = []
    lines = iter(block.splitlines(keepends=True))
    for line in lines:
        if not line.startswith("$ "):
            steps[-1][1] += line
            continue
        command = line[2:]
        while command.endswith("\\\n"):
            command += next(lines)
        document = re.search(r"<<\s*'?(\w+)'?", command)
        while document and not command.endswith(f"\n{document[1]}\n"):
            command += next(lines)
        steps.append([command, ""])
    return [(command, output) for command, output in steps]


def run(script: str, folder: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        ["bash", "-c", script],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )


def check_page(page: Path, folder: str, build: str) -> list[str | None]:
    """One item for each check: its fault, or None."""
    text = page.read_text()
    outcomes: list[str | None] = [
        None if (page.parent / target).exists() else f"broken link to {target}"
        for target in LINK.findall(BLOCK.sub("", text))
    ]
    blocks = [*BLOCK.findall(text), ("", "")]
    for index, (language, block) in enumerate(blocks):
        if language == "console":
            for command, shown in transcript(block):
                printed = run(command, folder).stdout
                outcomes.append(None if printed == shown else f"$ {command}{printed}not\n{shown}")
        elif language == "c" and "int main(" in block:
            Path(folder, "program.c").write_text(block)
            done = run(f"{build} && ./program", folder)
            after, shown = blocks[index + 1]
            right = done.returncode == 0 and (after != "text" or done.stdout == shown)
            outcomes.append(None if right else f"a C program printed\n{done.stdout}")
    return outcomes


def main() -> int:
    programs, libraries, compiler = sys.argv[1:]
    os.environ["PATH"] = programs + os.pathsep + os.environ["PATH"]
    build = (
        f"'{compiler}' -std=c11 -Wall -Wextra -Werror -I'{ROOT}/include' program.c -o program "
        f"-L'{libraries}' -Wl,-rpath,'{libraries}' -ldioph -lgmp"
    )
    checks = faults = 0
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        with tempfile.TemporaryDirectory() as folder:
            for fault in check_page(page, folder, build):
                checks += 1
                if fault:
                    faults += 1
                    print(f"{page.name}: {fault}")
    print(f"{faults} faults in {checks} checks")
    return 1 if faults or not checks else 0


if __name__ == "__main__":
    sys.exit(main())
