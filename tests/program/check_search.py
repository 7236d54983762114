"""The search command: its bounds, goals and forms, and verify on its answers."""

import itertools
import json
import unittest
from typing import Any

from blackbox import HAS_GLPK, PATIENCE, ProgramTest

ROW = [3, 5, -2, 4]
SYSTEM = "1 4\n3 5 -2 4 7\n"
# It has more solutions than could ever be listed.
ENDLESS = "1 60\n" + " ".join(str(1000 + k * k) for k in range(60)) + " 65000\n"


def by_brute_force(*ranges: range) -> list[list[int]]:
    return [list(x) for x in itertools.product(*ranges) if sum(map(int.__mul__, ROW, x)) == 7]


class Searching(ProgramTest):
    def found(self, flags: str, system: str = SYSTEM) -> Any:
        answer = self.answer(f"search --all {flags}", system)
        self.assertEqual((answer["status"], answer["count"]), ("solved", len(answer["solutions"])))
        return sorted(answer["solutions"])

    def test_bounds_come_from_flags_then_the_file_then_the_default(self) -> None:
        self.assertEqual(self.found(""), by_brute_force(*[range(2)] * 4))
        self.assertIn("0 <= x <= 1", self.dioph("search", SYSTEM).stderr)
        bounded = SYSTEM + "BOUNDS 4\n3 2 5 1\n"
        self.assertEqual(self.found("", bounded), by_brute_force(*map(range, (4, 3, 6, 2))))
        self.assertEqual(self.found("--upper 2", bounded), by_brute_force(*[range(3)] * 4))
        self.assertEqual(
            self.found("--lower -2,0,-inf,0 --upper 2,2,+inf,2"),
            by_brute_force(range(-2, 3), range(3), range(-20, 20), range(3)),
        )
        self.assertEqual(
            self.found("--lower 0 --upper 20 --modulus 7", "3x = 1"), [[5], [12], [19]]
        )
        self.refuses("search --lower 1,2", SYSTEM, "2 bounds for 4")
        self.refuses("search --lower inf", SYSTEM, "or -inf")
        self.refuses("search --count --lower 0", SYSTEM, "bound")
        self.refuses("search --count --all", SYSTEM, "only one")

    def test_goals_and_forms(self) -> None:
        box, every = "--lower -3 --upper 3", by_brute_force(*[range(-3, 4)] * 4)
        self.assertIn(self.answer(f"search {box}", SYSTEM)["solutions"][0], every)
        self.assertEqual(self.answer(f"search {box} --count", SYSTEM)["count"], len(every))
        self.assertEqual(self.text(f"search {box} --count", SYSTEM), f"{len(every)}\n")
        self.assertEqual(
            sorted(json.loads(self.text(f"search {box} --all --output brackets", SYSTEM))), every
        )
        self.assertEqual(self.text("search --shortest", "x + 2y = -10"), "x = -2, y = -4\n")
        none = self.answer("search --lower 0", "6a + 9b + 20c = 43", 1)
        self.assertEqual((none["status"], none["count"], none["solutions"]), ("unsolvable", 0, []))

    @unittest.skipUnless(HAS_GLPK, "built without GLPK")
    def test_a_model(self) -> None:
        self.write("m.lp", "Minimize\n o: x\nSubject To\n c: 6 x + 10 y = 46\nGeneral\n x y\nEnd\n")
        self.assertEqual(self.found("m.lp"), [[1, 4], [6, 1]])
        self.write("m.lp", self.read("m.lp").replace("General", " d: x - y >= 1\nGeneral"))
        answer = self.answer("search m.lp")
        self.assertEqual((answer["solutions"], answer["names"]), ([[6, 1]], ["x", "y"]))
        self.dioph("verify m.lp -", json.dumps(answer))
        self.dioph("verify m.lp -", json.dumps({**answer, "solutions": [[1, 4]]}), 1)
        self.refuses("search m.lp --shortest", "", "inequalities")

    def test_a_stop_claims_no_count(self) -> None:
        self.refuses("search --count --json --time-limit 0.1", ENDLESS, "time limit", 3)
        self.write("in", ENDLESS)
        child = self.start("search in --all --json")
        assert child.stdout
        start = child.stdout.read(200)
        child.terminate()
        answer = json.loads(start + child.stdout.read())
        self.assertEqual((child.wait(PATIENCE), answer["status"]), (3, "stopped"))
        self.assertNotIn("count", answer)
        self.refuses("verify in -", json.dumps(answer), "not a finished answer")

    def test_a_closed_pipe_ends_the_search(self) -> None:
        self.write("in", ENDLESS)
        child = self.start("search in --all")
        assert child.stdout
        child.stdout.readline()
        child.stdout.close()
        self.assertEqual(child.wait(PATIENCE), 3)

    def test_verify(self) -> None:
        self.write("in", SYSTEM)
        box = "--lower -2 --upper 2"
        right = {
            goal: self.answer(f"search in {box} --{goal}")
            for goal in ("first", "all", "count", "shortest")
        }
        for answer in right.values():
            self.dioph(f"verify in - {box}", json.dumps(answer))
        every, count = right["all"]["solutions"], right["all"]["count"]
        wrong: list[tuple[str, dict[str, Any], str]] = [
            ("first", {"solutions": [[0, 0, 0, 0]]}, "particular"),
            ("first", {"solutions": [[3, 0, 1, 0]]}, "particular"),
            ("first", {"solutions": [[1, 0, 0]]}, "shape"),
            ("first", {"solutions": [], "count": 0, "status": "unsolvable"}, "solvable"),
            ("all", {"solutions": every[1:]}, "shape"),
            ("all", {"solutions": every[1:], "count": count - 1}, "incomplete"),
            ("all", {"solutions": [every[1], *every[1:]]}, "dependent"),
            ("count", {"count": count + 1}, "incomplete"),
            ("shortest", {"solutions": [[2, 1, 2, 0]]}, "unreduced"),
        ]
        for goal, change, fault in wrong:
            verdict = self.answer(f"verify in - {box}", json.dumps({**right[goal], **change}), 1)
            self.assertEqual(verdict["fault"], fault, change)


if __name__ == "__main__":
    unittest.main()
