"""The answers on record for the public test data."""

import csv
import json
import sys
import unittest

from blackbox import DATA, SANITIZED, ProgramTest, json_lines

# These take from seconds to minutes.
TOO_LARGE = {"sparse/trefethen_2000.sms"} | ({"sparse/trefethen_500.sms"} if SANITIZED else set())


def recorded(*folders: str) -> list[tuple[str, str]]:
    with (DATA / "INDEX.tsv").open(encoding="utf-8") as index:
        rows = [(row["file"], row["answer"]) for row in csv.DictReader(index, delimiter="\t")]
    return [
        row for row in rows if row[0].startswith(folders) and row[1] and row[0] not in TOO_LARGE
    ]


class Recorded(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "data").symlink_to(DATA.resolve())

    def test_ranks_and_smith_forms(self) -> None:
        records = recorded("sparse/", "matrix-formats/")
        self.assertGreater(len(records), 40)
        for name, record in records:
            with self.subTest(name):
                if record.startswith("refuse"):
                    self.refuses(f"snf data/{name}", "", "not an integer")
                    continue
                rank, _, smith = record.removeprefix("rank ").partition("; smith ")
                self.assertEqual(self.answer(f"kernel data/{name}")["rank"], int(rank))
                if smith or rank == "0":
                    powers = [power.split("^") for power in smith.split()]
                    factors = [int(base) for base, times in powers for _ in range(int(times))]
                    self.assertEqual(self.answer(f"snf data/{name}")["snf"], factors)

    def test_regressions(self) -> None:
        path = "data/regressions/flint.jsonl"
        expected = [case["expect"] for case in json_lines(self.read(path))]
        answers = {}
        for command in ("hnf --transform", "snf --transform", "lll", "kernel --canonical"):
            lines = self.text(f"{command} --json {path}")
            self.dioph(f"verify {path} -", lines)
            answers[command.split()[0]] = json_lines(lines)
        for i, expect in enumerate(expected):
            self.assertEqual(answers["lll"][i]["rank"], expect["rank"])
            self.assertEqual(answers["snf"][i]["snf"], expect["snf"])
            self.assertEqual(answers["hnf"][i]["hnf"][: expect["rank"]], expect["hnf"])
            self.assertEqual(answers["kernel"][i]["kernel"], expect["kernel_hnf"])

    def test_zbasis_spans_the_lattices_of_4ti2(self) -> None:
        for project in ("333", "334", "grin"):
            (self.folder / f"{project}.mat").symlink_to(f"data/4ti2/{project}.mat")
            self.dioph(f"zbasis -q {project}")
            self.assertEqual(
                self.answer(f"hnf {project}.lat"), self.answer(f"hnf data/4ti2/{project}.lat.chk")
            )

    def test_counts(self) -> None:
        records = recorded("market-split/ms_03", "market-split/ms_04", "bounded/eqs", "bounded/in_")
        self.assertEqual(len(records), 15)
        for name, record in records:
            self.assertEqual("count " + self.text(f"search --count data/{name}"), record + "\n")

    def test_frobenius_numbers(self) -> None:
        for name, record in recorded("knapsack/"):
            largest = int(record.removeprefix("frobenius "))
            words = f"search data/{name} --rhs - --lower 0 --json"
            answers = json_lines(self.text(words, f"[[{largest}], [{largest + 1}]]", 1))
            self.assertEqual([each["status"] for each in answers], ["unsolvable", "solved"])

    def test_market_split_stays_in_fixed_width(self) -> None:
        files = " ".join(
            f"data/market-split/{path.name}" for path in DATA.glob("market-split/*.dat")
        )
        done = self.dioph(f"solve {files} --json --stats")
        self.assertEqual(json.loads(done.stderr)["widths"]["gmp"], 0)
        self.assertIn("42 answers", self.text(f"verify {files} -", done.stdout))


if __name__ == "__main__":
    if not (DATA / "INDEX.tsv").exists():
        sys.exit(77)
    unittest.main()
