"""--resume finishes a batch byte for byte, and refuses the answers to anything else."""

import json
import signal
import unittest
from pathlib import Path

from blackbox import PATIENCE, ProgramTest, json_lines, wait_until

RESUME = "solve in --json -o out --resume"

# What commit 6459a46, the first release, wrote for systems.jsonl. Each name is its command.
RELEASED = Path(__file__).parent / "released"


class Resuming(ProgramTest):
    def test_from_any_point(self) -> None:
        self.write("in", self.mixed_batch(6))
        for command, status in [
            ("solve", 1),
            ("kernel", 0),
            ("solve --rational", 0),
            ("solve --modulus 9", 0),
        ]:
            whole = self.text(f"{command} in --json", status=status)
            first = whole.index("\n")
            for size in (0, 5, first, first + 1, len(whole) // 2, len(whole) - 1, len(whole)):
                self.write("out", whole[:size])
                self.dioph(f"{command} in --json -o out --resume", status=status)
                self.assertEqual(self.read("out"), whole)

    def test_kept_answers_are_not_solved_again(self) -> None:
        self.write(
            "in",
            self.text("generate 6 4 --count 20")
            + self.text("generate 4 9 --count 30 --range 1")
            + self.text(f"generate 2 4 --count 10 --range {10**40}"),
        )
        lines = self.text("solve in --json").splitlines(keepends=True)
        self.write("out", "".join(lines[:55]))
        self.assertEqual(json.loads(self.dioph(RESUME + " --stats").stderr)["systems"], 2 + 5)
        self.assertEqual(self.read("out"), "".join(lines))

    def test_other_input_is_refused(self) -> None:
        batch = self.text("generate 3 6 --count 9 --json")
        answers = self.text("solve --json", batch)
        self.write("out", answers)
        system = json_lines(batch)[4]
        a, b = system["A"], system["b"]
        for other in [
            {"A": a, "b": [b[0] + 1, *b[1:]]},
            {"A": [[a[0][0] + 1, *a[0][1:]], *a[1:]], "b": b},
            {"A": [a[0], a[1], a[1]], "b": [b[0], b[1], b[1]]},
            {"A": a[:2], "b": b[:2]},
        ]:
            lines = batch.splitlines()
            lines[4] = json.dumps(other)
            self.write("in", "\n".join(lines))
            self.refuses(RESUME, "", "out:5: cannot resume")
        self.write("in", "\n".join(batch.splitlines()[:8]))
        self.refuses(RESUME, "", "more answers than systems")
        self.write("in", batch)
        self.refuses(RESUME + " --canonical", "", "other options")
        self.assertEqual(self.read("out"), answers)
        self.write("out", "my notes")
        self.refuses(RESUME, "", "cannot resume")
        self.assertEqual(self.read("out"), "my notes")
        self.refuses("solve in --resume", "", "needs --json and -o")

    def test_files_of_the_first_release(self) -> None:
        self.write("in", (RELEASED / "systems.jsonl").read_text())
        differing = 0
        for path in sorted(set(RELEASED.glob("*.jsonl")) - {RELEASED / "systems.jsonl"}):
            command, whole = path.stem.replace("_", " "), path.read_text()
            status = int('"unsolvable"' in whole)
            ours = self.text(f"{command} in --json", status=status)
            differing += ours != whole
            for size in (len(whole), len(whole) - 4, len(whole) - 70, whole.index("\n") + 1):
                self.write("out", whole[:size])
                self.dioph(f"{command} in --json -o out --resume", status=status)
                kept = whole[:size].count("\n")
                expected = whole.splitlines()[:kept] + ours.splitlines()[kept:]
                self.assertEqual(self.read("out").splitlines(), expected)
        self.assertGreater(differing, 3)

    def test_earlier_files_need_their_options(self) -> None:
        self.write("in", (RELEASED / "systems.jsonl").read_text())
        for name, options in [
            ("solve", "--reduce"),
            ("solve", "--certificate"),
            ("solve", "--method bradley"),
            ("solve_--reduce", ""),
            ("solve_--canonical", ""),
            ("solve_--certificate", ""),
            ("kernel", "--reduce"),
        ]:
            answers = (RELEASED / f"{name}.jsonl").read_text()
            self.write("out", answers)
            self.refuses(f"{RESUME} {options}", "", "cannot resume")
            self.assertEqual(self.read("out"), answers)

    def test_an_interrupted_run_keeps_its_answers_apart(self) -> None:
        batch = self.text("generate 2 4 --count 10 --json")
        self.write("out", "older")
        child = self.start("solve --json -o out")
        assert child.stdin
        print("\n".join(batch.splitlines()[:4]), file=child.stdin, flush=True)
        wait_until(lambda: any(path.read_text().count("\n") == 4 for path in self.folder.iterdir()))
        child.send_signal(signal.SIGTERM)
        self.assertEqual(child.wait(PATIENCE), 3)
        self.assertEqual((self.files(), self.read("out")), (["out", "out.partial"], "older"))
        self.write("in", batch)
        self.dioph(RESUME)
        self.assertEqual(
            (self.files(), self.read("out")), (["in", "out"], self.text("solve in --json"))
        )


if __name__ == "__main__":
    unittest.main()
