"""dioph-mpi, with several ranks on this machine, does what dioph does."""

import json
import os
import subprocess
import unittest

from blackbox import ProgramTest

# Ranks talk over shared memory, and the launcher over loopback.
ENVIRONMENT = {
    **os.environ,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_plm": "isolated",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMPI_MCA_orte_execute_quiet": "1",
    "ASAN_OPTIONS": "detect_leaks=0",  # Open MPI leaks
}


class Ranks(ProgramTest):
    def mpi(self, ranks: int, words: str, status: int = 0) -> "subprocess.CompletedProcess[str]":
        launch = [os.environ["DIOPH_MPIEXEC"], "-n", str(ranks), os.environ["DIOPH_MPI"]]
        return self.execute(launch + words.split(), "", status, env=ENVIRONMENT)

    def test_output_is_byte_for_byte_the_same(self) -> None:
        self.write("a", self.mixed_batch(1500))
        self.write("b", "3x + y/2 = 4\nx + цена = 2 (mod 5)\n")
        self.write(
            "c", "%%MatrixMarket matrix coordinate integer general\n2 900 2\n1 1 3\n2 7 -5\n"
        )
        for ranks, flags in [(1, "--json"), (2, "--certificate"), (5, "--json --threads 2")]:
            expected = self.dioph(f"solve a b c -q --stats {flags}", status=1)
            done = self.mpi(ranks, f"solve a b c -q --stats {flags}", 1)
            self.assertTrue(done.stdout == expected.stdout, f"{ranks} ranks differ")
            for key in ("systems", "widths", "operations"):
                self.assertEqual(json.loads(done.stderr)[key], json.loads(expected.stderr)[key])

    def test_an_error_on_a_rank_ends_the_job(self) -> None:
        good = self.text("generate 1 9 --count 4000")
        self.write("in", good + "2 1\n1 1\n2 2\n" + good)
        words = "solve in --json --method smarandache-division"
        expected, done = self.dioph(words, status=2), self.mpi(5, words, 2)
        self.assertTrue(done.stdout == expected.stdout)
        self.assertIn(expected.stderr, done.stderr)
        self.assertEqual(self.mpi(2, "solve --fast", 2).stderr.count("unknown option"), 1)

    def test_time_limit_ends_busy_ranks(self) -> None:
        self.write("in", self.text("generate 150 300"))
        done = self.mpi(2, "solve in --method mgra --time-limit 0.1 -o out", 3)
        self.assertIn("time limit", done.stderr)
        self.assertEqual(self.files(), ["in"])

    def test_searches_agree(self) -> None:
        self.write("in", self.text("generate 2 6 --range 9 --count 2") + "1 2\n2 2 1\n")
        for ranks, goal in [(5, "--count"), (3, "--all --json"), (5, "--first"), (2, "--shortest")]:
            words = f"search in --lower -10 --upper 10 {goal}"
            self.assertTrue(self.mpi(ranks, words, 1).stdout == self.text(words, status=1), goal)

    def test_resume(self) -> None:
        self.write("in", self.mixed_batch(500))
        whole = self.text("solve in --json", status=1)
        self.write("out", whole[: len(whole) // 3])
        self.mpi(3, "solve in --json -o out --resume", 1)
        self.assertTrue(self.read("out") == whole)


if __name__ == "__main__":
    unittest.main()
