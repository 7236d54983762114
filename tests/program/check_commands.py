"""Each command and option gives the answers, keys and statuses that scripts rely on."""

import json
import os
import re
import unittest
from fractions import Fraction
from typing import Any

from blackbox import HAS_GLPK, ProgramTest, apply, json_lines, product

SYSTEM = "2 4\n3 5 -7 2 11\n4 0 9 -6 1\n"
A, B = [[3, 5, -7, 2], [4, 0, 9, -6]], [11, 1]
SQUARE = [[2, 4, 4], [-6, 6, 12], [10, -4, -16]]


class Solving(ProgramTest):
    def test_solve(self) -> None:
        answer = self.answer("solve", SYSTEM)
        self.assertEqual(set(answer), {"status", "rank", "particular", "kernel", "method", "width"})
        self.assertEqual(
            (answer["status"], answer["rank"], answer["width"]), ("solved", 2, "int64")
        )
        self.assertEqual(apply(A, answer["particular"]), B)
        self.assertEqual([apply(A, row) for row in answer["kernel"]], [[0, 0], [0, 0]])

    def test_every_method_and_width_gives_the_canonical_answer(self) -> None:
        listed = self.dioph("solve --method none", status=2).stderr.split("one of ")[1]
        methods = listed.strip().split(", ")
        self.assertEqual(len(methods), 16)
        for flags in [f"--method={name}" for name in methods] + ["--isa portable"]:
            answer = self.answer(f"solve --canonical {flags}", "6x + 10y + 15z = 1")
            self.assertEqual(answer["kernel"], [[5, 0, -2], [0, 3, -2]], flags)
            self.assertEqual(answer["particular"], [1, 1, -1], flags)
        for width, name in [("128", "int128"), ("gmp", "gmp")]:
            self.assertEqual(self.answer(f"solve --min-width {width}", SYSTEM)["width"], name)

    def test_batch_is_in_order_whatever_the_threads(self) -> None:
        batch = self.mixed_batch(300)
        serial = self.text("solve --json --threads 1", batch, 1)
        for system, answer in zip(json_lines(batch), json_lines(serial), strict=True):
            if answer["status"] == "solved":
                self.assertEqual(apply(system["A"], answer["particular"]), system["b"])
            else:
                self.assertEqual(system["b"][0] % 2, 1)
        self.write("batch.jsonl", batch)
        self.assertEqual(self.text("solve --json --threads 3 batch.jsonl", status=1), serial)

    def test_a_pipe_is_answered_before_it_ends(self) -> None:
        child = self.start("solve --json --threads 2")
        assert child.stdin and child.stdout
        for b in range(3):
            print(json.dumps({"A": [[1]], "b": [b]}), file=child.stdin, flush=True)
            self.assertEqual(json.loads(child.stdout.readline())["particular"], [b])

    def test_certificate(self) -> None:
        system = "x + y = 1\nx - y = 0\n"
        proof = self.answer("solve --certificate", system, 1)["certificate"]
        y = [Fraction(each, proof["denominator"]) for each in proof["numerators"]]
        self.assertEqual([(y[0] + y[1]) % 1, (y[0] - y[1]) % 1], [0, 0])
        self.assertNotEqual(y[0] % 1, 0)
        self.assertIn("y A is integral but y b is not", self.text("solve --certificate", system, 1))

    def test_rational(self) -> None:
        system = "2x + 3y = 2\n4x - 3y = 1\n"
        answer = self.answer("solve --rational", system)
        self.assertEqual((answer["particular"], answer["denominator"]), ([3, 2], 6))
        self.assertTrue(self.text("solve --rational", system).startswith("x = 1/2\ny = 1/3\n"))

    def test_moduli(self) -> None:
        for flags, system, expected in [
            ("--modulus 7", "3x = 1", ([5], [[7]])),
            ("--modulus 3,5,7", "x = 2\nx = 3\nx = 2", ([23], [[105]])),
            ("", "x = 2 (mod 3)\nx = 3 (mod 5)", ([8], [[15]])),
        ]:
            answer = self.answer(f"solve --canonical {flags}", system)
            self.assertEqual((answer["particular"], answer["kernel"]), expected)
        self.assertEqual(self.answer("kernel --canonical --modulus 6", "[[4]]")["kernel"], [[3]])
        self.refuses("solve --modulus 2,3", "x = 1", "2 moduli for 1")
        self.refuses("solve --modulus 2", "x/2 = 1", "integer coefficients")
        self.refuses("solve --modulus 0", "x = 1", "positive")

    def test_right_hand_sides(self) -> None:
        self.write("b.txt", "[[11, 8, 0], [1, 4, 0]]")
        answers = json_lines(self.text("solve --json --rhs b.txt", str(A)))
        self.assertEqual([apply(A, each["particular"]) for each in answers], [B, [8, 4], [0, 0]])
        self.refuses("solve --rhs b.txt", SYSTEM, "its own right-hand side")
        self.assertIn("b = 0", self.dioph("solve", str(A)).stderr)
        self.assertEqual(self.dioph("solve -q", str(A)).stderr, "")

    def test_stats_come_last(self) -> None:
        done = self.dioph("solve --stats --isa portable", SYSTEM + SYSTEM + "1 1\nx\n", 2)
        stats = json.loads(done.stderr.splitlines()[-1])
        self.assertEqual((stats["systems"], stats["isa"]), (2, "portable"))
        self.assertEqual(stats["widths"], {"int64": 2, "int128": 0, "gmp": 0})
        self.assertTrue(0 < stats["solve_seconds"] <= stats["total_seconds"])
        self.assertGreater(stats["operations"]["rosser_steps"], 0)

    @unittest.skipUnless(hasattr(os, "sched_setaffinity"), "needs affinity masks")
    def test_default_threads_follow_the_affinity_mask(self) -> None:
        core = {min(os.sched_getaffinity(0))}
        done = self.dioph("solve --stats", SYSTEM, preexec_fn=lambda: os.sched_setaffinity(0, core))
        self.assertEqual(json.loads(done.stderr)["threads"], 1)


class OtherCommands(ProgramTest):
    def test_hermite(self) -> None:
        rows = self.answer("hnf --transform", str(SQUARE))
        self.assertEqual(rows["hnf"], [[2, 4, 4], [0, 6, 0], [0, 0, 12]])
        self.assertEqual(product(rows["U"], SQUARE), rows["hnf"])
        columns = self.answer("hnf --transform --columns", str(A))
        self.assertEqual(product(A, columns["U"]), [[1, 0, 0, 0], [0, 1, 0, 0]])
        signed = self.answer(
            "hnf --method bradley --bradley-signs --bradley-classical", str(SQUARE)
        )
        self.assertEqual(signed["hnf"][0], [2, -2, -8])
        self.refuses("hnf", "x/2 + y = 1", "fractions")

    def test_smith(self) -> None:
        answer = self.answer("snf --transform", str(SQUARE))
        self.assertEqual((answer["rank"], answer["snf"]), (3, [2, 6, 12]))
        diagonal = product(product(answer["U"], SQUARE), answer["V"])
        self.assertEqual(diagonal, [[2, 0, 0], [0, 6, 0], [0, 0, 12]])
        self.assertEqual(self.answer("snf", "[[0, 0]]"), {"rank": 0, "snf": []})

    def test_lll(self) -> None:
        answer = self.answer("lll --delta 0.75", "[[1, 100], [0, 1], [2, 7]]")
        self.assertEqual(sorted(sorted(map(abs, row)) for row in answer["basis"]), [[0, 1], [0, 1]])

    def test_gcd(self) -> None:
        numbers = [-6 * 10**30, 10, 14]
        answer = self.answer("gcd " + " ".join(map(str, numbers)))
        self.assertEqual([answer["gcd"]], apply([numbers], answer["multipliers"]))
        self.assertEqual(answer["gcd"], 2)
        self.assertEqual(self.answer("gcd", str(numbers)), answer)
        self.refuses("gcd 4 1.5", "", "'1.5' is not an integer")

    def test_determinant_and_inverse(self) -> None:
        self.assertEqual(self.answer("det", str(SQUARE)), {"det": -144})
        answer = self.answer("inverse", str(SQUARE))
        self.assertEqual(
            product(answer["numerators"], SQUARE), [[12, 0, 0], [0, 12, 0], [0, 0, 12]]
        )
        self.assertEqual(answer["denominator"], 12)
        self.assertEqual(self.answer("inverse", "[[1, 2], [2, 4]]", 1), {"status": "singular"})
        self.refuses("det", str(A), "square")

    def test_generate(self) -> None:
        batch = self.text("generate 3 5 --count 40 --range 2,4 --seed 9 --json")
        entries = {x for each in json_lines(batch) for row in each["A"] for x in row}
        self.assertEqual(entries, {2, 3, 4})
        plain = self.text("generate 3 5 --count 40 --range 2,4 --seed 9")
        self.assertEqual(self.text("solve --json", plain), self.text("solve --json", batch))
        self.assertNotEqual(plain, self.text("generate 3 5 --count 40 --range 2,4"))

    @unittest.skipUnless(HAS_GLPK, "built without GLPK")
    def test_reformulate(self) -> None:
        model = "Minimize\n obj: x\nSubject To\n c: 6 x + 10 y = {}\nGeneral\n x y\nEnd\n"
        self.write("odd.lp", model.format(7))
        self.dioph("reformulate odd.lp -o out.lp", status=1)
        self.assertEqual(self.files(), ["odd.lp"])
        self.write("even.lp", model.format(46))
        self.dioph("reformulate even.lp -o out.lp")
        self.assertEqual(self.files(), ["even.lp", "odd.lp", "out.lp", "out.lp.map"])
        self.assertEqual(self.text("reformulate even.lp -o -"), self.read("out.lp"))
        self.assertEqual(len(self.files()), 4)
        self.refuses("solve even.lp", "", "LP or MPS")

    def test_usage(self) -> None:
        for words, cause in [
            ("", "no command"),
            ("resolve", "unknown command"),
            ("solve --fast", "unknown option"),
            ("solve --transform", "does not take"),
            ("solve --threads", "needs a value"),
            ("solve --threads 0", "from 1 to"),
            ("solve --json=yes", "takes no value"),
            ("solve --time-limit nan", "seconds"),
            ("solve --reduce --canonical", "give one"),
            ("solve --json --output csv", "only choice"),
            ("solve absent.dat", "absent.dat"),
            ("generate 3", "M and N"),
            ("generate 3 3 --range 5,1", "LOW <= HIGH"),
            ("verify - -", "standard input"),
        ]:
            self.refuses(words, "", cause)
        self.assertRegex(self.text("--version"), r"^dioph \d+\.\d+\.\d+\n$")

    def test_man_page_and_completions_know_every_option(self) -> None:
        share = os.environ["DIOPH_SHARE"]
        options = set(re.findall(r"^  (?:-., )?--([\w-]+)", self.text("--help"), re.MULTILINE))
        self.assertGreater(len(options), 40)
        for name, dashes in [
            ("dioph.1", "--"),
            ("dioph", "--"),
            ("_dioph", "--"),
            ("dioph.fish", "-l "),
        ]:
            with open(f"{share}/{name}", encoding="utf-8") as file:
                known = re.findall(dashes + r"([\w-]+)", file.read().replace("\\-", "-"))
            self.assertEqual(options - set(known), set(), name)
        script = (
            'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _dioph; echo "${COMPREPLY[*]}"'
        )
        for typed, offered in [
            ("dioph s", "solve snf search"),
            ("dioph hnf --tr", "--transform"),
            ("dioph solve --tr", ""),
            ("dioph solve --method m", "mgra modular"),
        ]:
            done = self.execute(["bash", "-c", script, f"{share}/dioph", *typed.split()], "", 0)
            self.assertEqual(done.stdout.strip(), offered)


class Verifying(ProgramTest):
    def verdict(self, answer: Any, status: int, flags: str = "") -> Any:
        return self.answer(f"verify input - {flags}", json.dumps(answer), status)

    def test_accepts_each_kind_and_notices_any_changed_part(self) -> None:
        for command, given in [
            ("solve", SYSTEM),
            ("solve --rational", "2x + 4y = 1"),
            ("solve", "2x + 4y = 6 (mod 10)"),
            ("kernel", SYSTEM),
            ("kernel", "2x + 4y = 6 (mod 10)"),
            ("hnf --transform", str(A)),
            ("hnf --transform --columns", str(A)),
            ("hnf --bradley-signs", str(SQUARE)),
            ("snf --transform", str(SQUARE)),
            ("lll", str(SQUARE)),
            ("gcd", "[12, 18, 27]"),
            ("det", str(SQUARE)),
            ("inverse", str(SQUARE)),
        ]:
            self.write("input", given)
            answer = self.answer(command, given)
            self.assertEqual(self.verdict(answer, 0), {"valid": True})
            for key, value in answer.items():
                changed = re.sub(
                    r"\d+", lambda digits: str(int(digits[0]) + 1), json.dumps(value), count=1
                )
                if changed != json.dumps(value) and key != "width":
                    with self.subTest(command=command, key=key):
                        self.assertFalse(
                            self.verdict({**answer, key: json.loads(changed)}, 1)["valid"]
                        )

    def test_rejects_half_a_kernel_and_false_refusals(self) -> None:
        self.write("input", SYSTEM)
        answer = self.answer("solve input")
        answer["kernel"][0] = [2 * x for x in answer["kernel"][0]]
        self.assertEqual(self.verdict(answer, 1)["fault"], "incomplete")
        self.assertEqual(self.verdict({"status": "unsolvable"}, 1)["fault"], "solvable")
        self.write("input", str(SQUARE))
        self.verdict({"status": "singular"}, 1)

    def test_certificates(self) -> None:
        self.write("input", "2x + 4y = 1")
        answer = self.answer("solve input --certificate", status=1)
        self.verdict(answer, 0)
        answer["certificate"]["denominator"] = 3
        self.assertEqual(self.verdict(answer, 1)["fault"], "certificate")
        self.verdict({"status": "unsolvable"}, 0)
        self.verdict({"status": "unsolvable"}, 1, "--certificate")

    def test_batches_and_several_files(self) -> None:
        self.write("first", self.mixed_batch(3))
        self.write("second", SYSTEM)
        lines = self.text("solve first second --json", status=1).splitlines(keepends=True)
        self.assertIn("22 answers", self.text("verify first second -", "".join(lines)))
        self.refuses("verify first second -", "".join(lines[:-1]), "no answer", 1)
        self.refuses("verify first -", "".join(lines), "more answers", 1)
        self.refuses("verify second -", "", "no answer", 1)
        self.refuses("verify second -", lines[-1][:-9], "<stdin>:1")
        lines[7], lines[14] = lines[14], lines[7]
        self.assertIn(
            "<stdin>:8: wrong for first:8", self.text("verify first second -", "".join(lines), 1)
        )


if __name__ == "__main__":
    unittest.main()
