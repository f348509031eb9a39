"""mamp-paper, on a small map of its own with the built-in robots."""

import csv
import fcntl
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from tools import needs

BIN = Path(os.environ["MAMP_BIN_DIR"])
SOURCE = Path(__file__).resolve().parents[2]
# A made-up sweep in the first release's format. Every release must open it.
STORED = Path(__file__).with_name("runs-1.csv")
SWEEP = {"--maps": "arena", "--robots": "pr2", "--solvers": "auto", "-w": "1.5,2",
         "--agents": "2,3", "--instances": "2"}


def rows(out):
    with open(out / "runs.csv", newline="") as file:
        return list(csv.DictReader(file))


def timeless(out):
    return [{**row, "seconds": "", "peak_memory_mib": ""} for row in rows(out)]


def run(*arguments):
    return subprocess.run(list(map(str, arguments)), capture_output=True, text=True, check=False)


class Paper(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.root = Path(tempfile.mkdtemp(prefix="mamp's paper "))
        cls.addClassCleanup(shutil.rmtree, cls.root)
        cls.data = cls.root / "data"
        (cls.data / "deep" / "down").mkdir(parents=True)
        # An open hall, and a closed room in its corner that no robot can reach.
        lines = ["....@" + "." * 17] * 4 + ["@" * 5 + "." * 17] + ["." * 22] * 17
        header = "type octile\nheight 22\nwidth 22\nmap\n"
        (cls.data / "deep" / "down" / "arena.map").write_text(header + "\n".join(lines) + "\n")
        cls.whole = cls.root / "whole"
        cls.first = cls.sweep(cls.whole)
        assert cls.first.returncode == 0, cls.first.stderr
        cls.problems = cls.whole / "inputs"

    def setUp(self):
        self.here = Path(tempfile.mkdtemp(dir=self.root))
        self.out = self.here / "out"

    @classmethod
    def arguments(cls, changes=None):
        options = {"--data": cls.data, **SWEEP, **(changes or {})}
        return [word for pair in options.items() for word in pair]

    @classmethod
    def sweep(cls, out, changes=None, program=BIN / "mamp-paper"):
        return run(program, "--out", out, *cls.arguments(changes))

    def merge(self, *sources):
        return run(BIN / "mamp-paper", "--out", self.out, "--merge", *sources)

    def sabotaged(self, pattern, action):
        """A mamp-paper whose child runs the shell command `action` if its arguments match."""
        child = self.here / "mamp-run"
        child.write_text(
            f'#!/bin/sh\ncase "$*" in {pattern}) {action};; esac\nexec "{BIN}/mamp-run" "$@"\n'
        )
        child.chmod(0o755)
        return shutil.copy(BIN / "mamp-paper", self.here)

    def assert_refused(self, result, cause):
        self.assertEqual(result.returncode, 2, result.stderr)
        self.assertIn(cause, result.stderr)

    def test_a_sweep_has_a_solved_row_for_each_run(self):
        header = "map,robot,solver,w,agents,instance,status,seconds,cost,lower_bound,"
        self.assertTrue((self.whole / "runs.csv").read_text().startswith(header))
        self.assertEqual([row["status"] for row in rows(self.whole)], ["solved"] * 8)
        for row in rows(self.whole):
            self.assertLessEqual(int(row["cost"]), float(row["w"]) * int(row["lower_bound"]))
            self.assertGreater(float(row["peak_memory_mib"]), 1)
        self.assertIn("using the built-in robots", self.first.stderr)
        self.assertIn("remaining", self.first.stderr)

    def test_a_killed_sweep_resumes_to_the_rows_of_a_whole_one(self):
        program = self.sabotaged('*-02.yaml*"-k 3"*', "kill -KILL $PPID; exit")
        self.assertEqual(self.sweep(self.out, program=program).returncode, -9)
        finished = rows(self.out)
        self.assertEqual(len(finished), 5)
        with open(self.out / "runs.csv", "a") as file:
            file.write("arena,pr2,auto,1.5,3,2,solved,0.01,12")
        self.assertEqual(self.sweep(self.out).returncode, 0)
        self.assertEqual(timeless(self.out), timeless(self.whole))
        for row in finished:
            self.assertIn(row, rows(self.out))

    def test_two_shards_merge_to_the_rows_of_a_whole_sweep(self):
        for shard in "12":
            self.sweep(self.here / shard, {"--shard": f"{shard}/2"})
            self.assertEqual(len(rows(self.here / shard)), 4)
        self.assertEqual(self.merge(self.here / "2", self.here / "1").returncode, 0)
        self.assertEqual(timeless(self.out), timeless(self.whole))

    @needs(shutil.which("parallel"), "GNU parallel is not installed")
    def test_gnu_parallel_runs_the_shards(self):
        run("env", f"HOME={self.here}", "parallel", "--quote", BIN / "mamp-paper",
            "--shard", "{}/2", "--out", self.here / "{}", *self.arguments(), ":::", 1, 2)
        self.merge(self.here / "1", self.here / "2")
        self.assertEqual(timeless(self.out), timeless(self.whole))

    def test_a_slurm_task_runs_its_shard(self):
        array = {"ID": 3, "MIN": 1, "MAX": 4, "COUNT": 4}
        run("env", *(f"SLURM_ARRAY_TASK_{name}={value}" for name, value in array.items()),
            "sh", SOURCE / "benchmarks/paper.sbatch", BIN / "mamp-paper", self.out,
            *self.arguments())
        self.assertEqual(timeless(self.out / "3"), timeless(self.whole)[2::4])

    def test_a_crash_costs_one_row(self):
        program = self.sabotaged('*-01.yaml*"-k 2 -w 2"*', "kill -SEGV $$")
        self.assertEqual(self.sweep(self.out, program=program).returncode, 1)
        statuses = [row["status"] for row in rows(self.out)]
        self.assertEqual(statuses, ["solved"] * 4 + ["crashed"] + ["solved"] * 3)

    @unittest.skipUnless(Path("/proc/self/statm").exists(), "needs /proc")
    def test_a_memory_blow_up_costs_one_row(self):
        hog = "exec python3 -c 'import time; held = b\"x\" * (700 << 20); time.sleep(99)'"
        program = self.sabotaged("solve*-01.yaml*", hog)
        self.sweep(self.out, {"-w": 2, "--agents": 2, "--memory-limit": 64}, program)
        self.assertEqual([row["status"] for row in rows(self.out)], ["memory_limit", "solved"])

    def test_a_run_that_was_asked_to_end_is_not_recorded(self):
        program = self.sabotaged("solve*-02.yaml*", "kill -TERM $$")
        self.assert_refused(self.sweep(self.out, program=program), "interrupted")
        self.assertEqual(len(rows(self.out)), 1)

    def test_a_line_that_gave_up_is_skipped_until_it_is_asked_for(self):
        program = self.sabotaged('*"-k 2 -w 1.5"*', "exit 3")
        self.sweep(self.out, {"--give-up-below": 0.5}, program)
        statuses = [row["status"] for row in rows(self.out)]
        self.assertEqual(statuses, ["crashed"] * 2 + ["skipped"] * 2 + ["solved"] * 4)
        self.sweep(self.out)
        self.assertEqual(timeless(self.out)[2:], timeless(self.whole)[2:])

    def test_runs_under_other_conditions_do_not_mix(self):
        shutil.copytree(self.whole, self.out)
        other = self.here / "arena.map"
        other.write_text((self.problems / "arena.map").read_text().replace("@", ".", 1))
        for change, cause in [
            ({"--time-limit": 5}, "time_limit is `5`, but `100`"),
            ({"--seed": 1}, "seed is `1`, but `0`"),
            ({"--radius": 0.3}, "radius"),
            ({"--problems": self.problems}, "seed"),
            ({"--data": self.here, "--threads": 2}, "threads"),
            ({"--data": self.here}, "another map"),
        ]:
            self.assert_refused(self.sweep(self.out, change), cause)
        self.assert_refused(self.merge(STORED), "runs-1.csv: line 2")
        self.assertEqual(rows(self.out), rows(self.whole))

    def test_one_folder_has_one_writer(self):
        self.out.mkdir()
        with open(self.out / ".lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            self.assert_refused(self.sweep(self.out), "its own --out")

    def test_the_seed_fixes_the_instances_and_fewer_agents_are_a_prefix(self):
        drawn = (self.problems / "arena-01.yaml").read_text()
        self.assertIn("agents:\n  - {start: [9, 17, -1.1781], goal: [11, 15, -0.3927]}\n", drawn)
        self.assertNotEqual(drawn, (self.problems / "arena-02.yaml").read_text())
        only = {"-w": 2, "--instances": 1, "--time-limit": 0.001}
        self.sweep(self.out, {**only, "--agents": 40, "--robots": "unicycle"})
        more = (self.out / "inputs/arena-01.yaml").read_text()
        self.assertTrue(more.startswith(drawn))
        for end in ("start: [", "goal: ["):
            cells = {tuple(map(int, part.split(",")[:2])) for part in more.split(end)[1:]}
            self.assertEqual(len(cells), 40)
            self.assertFalse([cell for cell in cells if max(cell) < 5])
        self.sweep(self.here / "other", {**only, "--agents": 3, "--seed": 1})
        self.assertNotEqual(drawn, (self.here / "other/inputs/arena-01.yaml").read_text())

    def test_given_problems_are_run_with_the_radius_and_multipliers_asked_for(self):
        def bounds(name, *flags):
            run(BIN / "mamp-paper", "--out", self.here / name, *flags,
                *self.arguments({"--problems": self.problems, "-w": 1, "--agents": 1}))
            self.assertEqual([row["status"] for row in rows(self.here / name)], ["solved"] * 2)
            return sum(int(row["lower_bound"]) for row in rows(self.here / name))

        plain = bounds("plain")
        self.assertGreater(bounds("dear", "--cost-multipliers"), plain)
        self.assertLessEqual(bounds("thin", "--radius", 0.1), plain)
        self.assertIn("radius: 0.1\n", (self.here / "thin/inputs/pr2.yaml").read_text())

    def test_bad_input_is_refused_with_its_cause(self):
        self.assert_refused(self.sweep(self.out, {"--maps": "den520d"}), "--target mamp-maps")
        for option, value in {"--shard": "3/2", "-w": "nan", "--agents": 0, "--maps": "x"}.items():
            self.assert_refused(self.sweep(self.out, {option: value}), option)
        self.assertFalse(self.out.exists())
        too_many = {"--problems": self.problems, "--agents": 9}
        self.assert_refused(self.sweep(self.out, too_many), "arena-01.yaml")
        self.assertEqual(rows(self.out), [])

    def test_a_damaged_row_is_named_and_left_alone(self):
        self.out.mkdir()
        damaged = STORED.read_text().replace("0.500000", "half")
        (self.out / "runs.csv").write_text(damaged)
        self.assert_refused(self.sweep(self.out), "line 6: `half` is no value for `seconds`")
        self.assertEqual((self.out / "runs.csv").read_text(), damaged)

    def test_a_stored_file_is_read_by_column_name(self):
        lines = [",".join(["new", *line.split(",")[::-1]]) for line in STORED.read_text().split()]
        (self.here / "runs.csv").write_bytes(("\r\n".join(lines) + "\r\n").encode())
        self.assertEqual(self.merge(self.here).returncode, 0)
        self.assertEqual((self.out / "runs.csv").read_text(), STORED.read_text())

    def test_the_report_counts_failures_as_the_limit_and_skipped_runs_not_at_all(self):
        self.merge(STORED)
        report = (self.out / "report.md").read_text()
        for line in [
            "| Arena | PR2 | ecbs-ct | 1 | 50 | 1 of 2 | 7.00 | 1.000 | 30 | 1 timeout |",
            "| Arena | PR2 | ecbs-ct | 1 | 60 | - | - | - | - | 2 skipped |",
            "| Arena | PR2 | ecbs-ct | 2 | 60 | 1 of 2 | 6.00 | 1.500 | 8192 | 1 memory_limit |",
            "| ecbs-ct | 1 to 2 | 2 | 50 to 100 | 7.00 to 1.00 | 7.00 | 1.000 to 1.200 |",
            "| ecbs-ct | 0.4 | false | 2 of 2 | 1.200 | 1.300 |",
            "| Arena | ecbs-ct | 2 | 2 | 100 | 50 | 1.00 | 6.00 | 60 | 50 |",
        ]:
            self.assertIn(line, report)
        plot = ElementTree.parse(self.out / "ecbs-ct.svg").getroot()
        self.assertLessEqual({"Arena, PR2", "Arena, Unicycle", "w = 2"}, set(plot.itertext()))
        self.assertNotIn("nan", (self.out / "ecbs-ct.svg").read_text())


if __name__ == "__main__":
    unittest.main()
