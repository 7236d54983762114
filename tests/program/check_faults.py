"""Bad input and faults end with the documented status, and with whole answers only."""

import os
import pty
import resource
import signal
import unittest

from blackbox import PATIENCE, SANITIZED, ProgramTest, json_lines, limited

# MGRA's numbers grow exponentially with the rows, so this does not end.
ENDLESS_SHAPE, ENDLESS = "150 300", "solve --json --method mgra"
MEGABYTE = 1 << 20

needs_memory_limits = unittest.skipIf(SANITIZED, "the sanitizers need a vast address space")


class Faults(ProgramTest):
    def test_answers_before_a_bad_system_are_whole(self) -> None:
        good = self.text("generate 1 3 --count 5000")
        expected = self.text("solve --json --method smarandache-division", good)
        for bad, cause in [("1 3\n1 2 x 4\n", "in:10002:"), ("2 1\n1 1\n2 2\n", "in:10001:")]:
            self.write("in", good + bad + good + "1 3\nworse\n")
            for threads in (1, 3):
                done = self.dioph(
                    f"solve in --json --method smarandache-division --threads {threads}", status=2
                )
                self.assertEqual(done.stdout, expected)
                self.assertIn(cause, done.stderr)
                self.assertEqual(len(done.stderr.splitlines()), 1)

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_full_disk(self) -> None:
        for words in ("solve", "--help", "generate 2 2 --count 1000000000000"):
            with open("/dev/full", "w", encoding="utf-8") as full:
                self.assertIn("No space left", self.dioph(words, "x = 1", 3, stdout=full).stderr)

    def test_a_file_that_fills_up_ends_with_a_whole_answer(self) -> None:
        self.write("in", self.text("generate 4 8 --count 5000"))
        for threads in (1, 2):
            with (self.folder / "out").open("w") as out:
                limit = limited(resource.RLIMIT_FSIZE, 700_001)
                self.dioph(
                    f"solve in --json --threads {threads}", "", 3, stdout=out, preexec_fn=limit
                )
            self.assertGreater(len(json_lines(self.read("out"))), 100)

    def test_closed_pipe(self) -> None:
        self.write("in", self.text("generate 4 8 --count 5000"))
        child = self.start("solve in --json")
        assert child.stdout
        child.stdout.readline()
        child.stdout.close()
        self.assertEqual(child.wait(PATIENCE), 3)

    def test_interruptions(self) -> None:
        self.write("in", "1 1\n1 1\n")
        self.write("endless", self.text(f"generate {ENDLESS_SHAPE}"))
        for number, rest in [
            (signal.SIGINT, "endless"),
            (signal.SIGTERM, "endless"),
            (signal.SIGINT, "-"),
        ]:
            child = self.start(
                f"{ENDLESS} in {rest} --threads 1",
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
            assert child.stdout and child.stderr
            self.assertEqual(len(json_lines(child.stdout.readline())), 1)
            child.send_signal(number)
            self.assertEqual(child.wait(PATIENCE), 3)
            self.assertEqual(child.stdout.read(), "")
            self.assertIn("interrupted", child.stderr.read())

    def test_time_limit_is_not_a_verdict(self) -> None:
        for count in (1, 3):
            endless = self.text(f"generate {ENDLESS_SHAPE} --count {count}")
            self.refuses(f"{ENDLESS} --time-limit 0.1 --threads 2", endless, "time limit", 3)

    def test_a_stop_ends_a_write_that_nobody_reads(self) -> None:
        child = self.start("generate 9 9 --count 1000000000 --time-limit 0.1")
        self.assertEqual(child.wait(PATIENCE), 3)

    def test_progress_appears_on_a_terminal(self) -> None:
        self.write("endless", self.text(f"generate {ENDLESS_SHAPE}"))
        terminal, its_end = pty.openpty()
        self.addCleanup(os.close, terminal)
        self.start(
            f"{ENDLESS} endless --time-limit 60",
            stderr=its_end,
            env={**os.environ, "TERM": "xterm"},
        )
        os.close(its_end)
        self.assertRegex(os.read(terminal, 999), rb"^\r[\w ]+: \d+ of 150")

    @needs_memory_limits
    def test_a_huge_claim_is_refused(self) -> None:
        limit = limited(resource.RLIMIT_AS, 200 * MEGABYTE)
        done = self.dioph("solve", "1000000000 1000000000\n1 2 3\n", 3, preexec_fn=limit)
        self.assertIn("--max-dimension", done.stderr)

    @needs_memory_limits
    def test_exhausted_memory(self) -> None:
        wide = self.text("generate 1 20000")
        self.refuses("solve --method mgra --memory-limit 50M", wide, "--memory-limit", 3)
        # The matrices are small here; it is GMP that runs out.
        self.write("first", "x = 1")
        self.write(
            "in", f"x0 = 1{'0' * 400000} y\n" + "".join(f"x{i} = x0\n" for i in range(1, 400))
        )
        for flags, limit in [
            ("--memory-limit 20M", None),
            ("", limited(resource.RLIMIT_AS, 30 * MEGABYTE)),
        ]:
            done = self.dioph(f"{ENDLESS} first in --threads 1 {flags}", "", 3, preexec_fn=limit)
            self.assertIn("memory", done.stderr)
            self.assertEqual(len(json_lines(done.stdout)), 1)

    @needs_memory_limits
    def test_threads_that_cannot_start_are_no_verdict(self) -> None:
        self.write("in", self.text("generate 2 3 --count 2000"))
        child = self.start(
            "solve in --threads 1000 -o out", preexec_fn=limited(resource.RLIMIT_AS, 100 * MEGABYTE)
        )
        self.assertIn(child.wait(PATIENCE), (0, 3))  # 0 in a build without OpenMP
        self.assertEqual(self.files(), ["in"] if child.returncode else ["in", "out"])

    @needs_memory_limits
    def test_a_million_systems_need_little_memory(self) -> None:
        self.write("in", "1 2\n3 5 7\n" * 10**6)
        done = self.dioph("solve in --json --stats --threads 2 --memory-limit 16M -o /dev/null")
        self.assertEqual(json_lines(done.stderr)[0]["systems"], 10**6)


if __name__ == "__main__":
    unittest.main()
