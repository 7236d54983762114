"""The output forms say the same as JSON, other tools read them, and -o is safe."""

import csv
import io
import json
import os
import random
import re
import resource
import shutil
import stat
import unittest

from blackbox import SANITIZED, Matrix, ProgramTest, limited

FORMS = ["4ti2", "matrixmarket", "csv", "pari", "brackets"]
SYSTEM = "3x + 5y - 7z + 2w = 11\n4x + 9z - 6w = 1\n"


class Forms(ProgramTest):
    def test_integers_of_every_length(self) -> None:
        sizes = [10**k for k in range(19)] + [2**k for k in range(63)]
        words = [sign * (size + step) for size in sizes for step in (-1, 0, 1) for sign in (1, -1)]
        words += [2**63 - 1, 1 - 2**63] * 300
        wide = [(-10) ** k + step for k in range(18, 700, 3) for step in (-1, 0)]
        wide += [2 ** (64 * k) + step for k in (1, 2, 3, 95, 96, 97) for step in (-1, 0)]
        wide += [-(10 ** (16 * k)) + step for k in (2, 3, 115, 116, 117) for step in (0, 1)]
        for row in (words, wide, [*words, -(2**63), 10**19, 2**127 - 1], [*words, -(10**500)]):
            self.assertEqual(self.answer("hnf", str([[1, *row]]))["hnf"], [[1, *row]])
            self.assertEqual(
                self.text("hnf --output brackets", str([[1, *row]])), f"{[[1, *row]]}\n"
            )

    def test_formulas_are_the_solution(self) -> None:
        long = " - ".join(f"{j % 5 + 1}y{j}" for j in range(300)) + " = 7"
        clashing = ["k1 - t1 + k2 = 0", "k1 + t1 - 2t'2 = 0"]
        for system in (SYSTEM, *clashing, "x = 0\ny = -4", f"x + {10**40}y = -1", long):
            answer = self.answer("solve", system)
            *formulas, _ = self.text("solve", system).splitlines()
            for j, (name, formula) in enumerate(zip(answer["names"], formulas, strict=True)):
                left, right = formula.split(" = ")
                terms = {}
                for term in right.replace("- ", "+ -").split(" + "):
                    parts = re.fullmatch(r"(-?)(\d*) ?(?:([kt]'*)(\d+))?", term)
                    assert parts, formula
                    self.assertNotIn(f"{parts[3]}{parts[4]}", answer["names"])
                    terms[int(parts[4] or 0)] = int(parts[1] + (parts[2] or "1"))
                column = [row[j] for row in [answer["particular"], *answer["kernel"]]]
                self.assertEqual(
                    (left, [terms.get(k, 0) for k in range(len(column))]), (name, column)
                )

    def test_every_form_reads_back(self) -> None:
        hermite_forms: list[Matrix] = [[[2, 1], [0, 3]], [[5]], [[1, -(10**30), 0]], [[1], [0]]]
        for matrix in hermite_forms:
            for form in [*FORMS, "text"]:
                name = "h.csv" if form == "csv" else "h"
                self.dioph(f"hnf --output {form} -o {name}", str(matrix))
                self.assertEqual(self.answer(f"hnf {name}")["hnf"], matrix, form)

    def test_parts(self) -> None:
        answer = self.answer("solve", SYSTEM)
        stacked = [answer["particular"], *answer["kernel"]]
        self.assertEqual(json.loads(self.text("solve --output brackets", SYSTEM)), stacked)
        self.assertEqual(
            json.loads(self.text("solve --output brackets --part kernel", SYSTEM)), stacked[1:]
        )
        self.assertEqual(self.text("solve --output 4ti2", "2x + 4y = 1", 1), "0 2\n")
        self.assertEqual(self.text("inverse --output csv --part denominator", "[[4]]"), "4\n")
        self.refuses("inverse --output csv", "[[4]]", "numerators, denominator")
        self.refuses("hnf --output csv --part U", "[[4]]", "among hnf\n")

    @unittest.skipUnless(shutil.which("gp"), "needs PARI/GP")
    def test_pari_reads_ours(self) -> None:
        self.dioph("kernel --output pari -o k.gp", "[[1,2,3]]\n[[1,0,1],[0,1,1]]\n[[1,0],[0,1]]\n")
        done = self.execute(["gp", "-qf"], 'print(apply(matsize, readvec("k.gp")))', 0)
        self.assertEqual(done.stdout.strip(), "[[2, 3], [1, 3], [0, 2]]")

    def test_names_stay_text(self) -> None:
        names = ["=1+1", "@sum", "-x", 'say "hi", \\', "цена", "007"]
        table = io.StringIO()
        csv.writer(table).writerows([[*names, "b"], [1, 2, 3, 4, 5, 6, 7]])
        self.write("t.csv", table.getvalue())
        self.assertEqual(self.answer("solve t.csv --header yes")["names"], names)
        written = self.text("solve t.csv --header yes --output csv")
        header = next(csv.reader(io.StringIO(written)))
        self.assertEqual(header, ["'=1+1", "'@sum", "'-x", names[3], names[4], "'007"])

    def test_sparse_answers_stay_sparse(self) -> None:
        nodes, arcs = 4000, 6000
        draw = random.Random(1).randrange
        heads = [j % (nodes - 1) + 1 for j in range(arcs)]
        ends = [(head, draw(head)) for head in heads]
        entries = "".join(
            f"{a + 1} {j + 1} 1\n{b + 1} {j + 1} -1\n" for j, (a, b) in enumerate(ends)
        )
        header = "%%MatrixMarket matrix coordinate integer general\n"
        self.write("n.mtx", f"{header}{nodes} {arcs} {2 * arcs}\n{entries}")
        # The dense kernel alone would take 96 MB.
        limit = None if SANITIZED else limited(resource.RLIMIT_DATA, 40 << 20)
        for form in ("matrixmarket", "json", "text"):
            self.dioph(
                f"kernel n.mtx --threads 1 --output {form} -o {form}",
                preexec_fn=limit,
            )
        _, size, *triplets = self.read("matrixmarket").splitlines()
        self.assertEqual(size, f"{arcs - nodes + 1} {arcs} {len(triplets)}")
        first = {int(j) - 1: int(x) for i, j, x in map(str.split, triplets) if i == "1"}
        dense = self.read("json").partition("[[")[2].partition("]")[0].split(",")
        self.assertEqual(list(map(int, dense)), [first.get(j, 0) for j in range(arcs)])
        self.assertEqual(
            self.read("text").splitlines()[1].split(), [f"x{j + 1}:{x}" for j, x in first.items()]
        )


class OutputFile(ProgramTest):
    def test_failure_leaves_the_old_file(self) -> None:
        self.write("out", "good")
        self.dioph("solve --json -o out", "1 2\n1 1 1\n1 2\n1 x 1\n", 2)
        many = self.text("generate 4 8 --count 200")
        self.dioph("solve -o out", many, 3, preexec_fn=limited(resource.RLIMIT_FSIZE, 1000))
        self.assertEqual((self.files(), self.read("out")), (["out"], "good"))
        self.refuses("solve -o absent/out", SYSTEM, "cannot write absent/out", 3)

    def test_links_and_permissions_survive(self) -> None:
        expected = self.text("solve", SYSTEM)
        (self.folder / "sub").mkdir()
        target = self.write("sub/target", "old")
        target.chmod(0o640)
        for link, to in [("sub/link", "target"), ("sub/dangling", "new")]:
            (self.folder / link).symlink_to(to)
            self.dioph(f"solve -o {link}", SYSTEM)
            self.assertTrue((self.folder / link).is_symlink())
            self.assertEqual(self.read(f"sub/{to}"), expected)
        self.assertEqual(stat.S_IMODE(target.stat().st_mode), 0o640)

    def test_streams_are_written_in_place(self) -> None:
        expected = self.text("solve", SYSTEM)
        (self.folder / "stdout").symlink_to("/dev/fd/1")
        for name in ("stdout", "/dev/fd/1"):
            self.assertEqual(self.text(f"solve -o {name}", SYSTEM), expected)
        with self.write("log", "before\n").open("a") as log:
            self.dioph("solve -o stdout", SYSTEM, stdout=log)
            self.dioph(f"solve -o /dev/fd/{log.fileno()}", SYSTEM, pass_fds=[log.fileno()])
        self.assertEqual(self.read("log"), "before\n" + 2 * expected)
        os.mkfifo(self.folder / "pipe")
        reader = os.open(self.folder / "pipe", os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, reader)
        self.dioph("solve -o pipe", SYSTEM)
        self.assertEqual(os.read(reader, 9999).decode(), expected)

    def test_zbasis(self) -> None:
        self.write("p.mat", "1 3\n1 2 3\n")
        done = self.dioph("zbasis -q -p 64 p")
        self.assertEqual((done.stdout, done.stderr, self.files()), ("", "", ["p.lat", "p.mat"]))
        self.assertEqual(self.answer("hnf p.lat")["hnf"], [[1, 1, -1], [0, 3, -2]])
        self.refuses("zbasis q", "", "q.mat")

    @unittest.skipUnless(shutil.which("4ti2-graver"), "needs 4ti2")
    def test_4ti2_reads_our_lattice(self) -> None:
        self.write("theirs.mat", "1 4\n1 2 3 5\n")
        self.dioph("zbasis theirs")
        (self.folder / "theirs.lat").rename(self.folder / "ours.lat")
        bases = []
        for project in ("theirs", "ours"):
            self.execute(["4ti2-graver", "-q", project], "", 0)
            rows = [
                list(map(int, row.split())) for row in self.read(f"{project}.gra").splitlines()[1:]
            ]
            bases.append(sorted(max(row, [-x for x in row]) for row in rows))
        self.assertGreater(len(bases[0]), 3)
        self.assertEqual(bases[0], bases[1])


if __name__ == "__main__":
    unittest.main()
