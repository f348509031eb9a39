"""mamp-errands on a small instance of its own, replayed by the competition's rules."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

PROGRAM = Path(os.environ["MAMP_BIN_DIR"]) / "mamp-errands"
ROWS = ["......", ".@..@.", "......", "..@..."]
STARTS = [0, 5, 12, 23, 9]
TASKS = [0, 18, 3, 3, 21, 15, 15, 6, 17, 1, 22]
AHEAD = [1, 6, -1, -6]


class Errands(unittest.TestCase):
    def run_with(self, starts=STARTS, tasks=TASKS, **keys):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.here = Path(folder.name)
        (self.here / "m.map").write_text("type octile\nheight 4\nwidth 6\nmap\n" + "\n".join(ROWS))
        for name, places in (("starts", starts), ("tasks", tasks)):
            (self.here / name).write_text("\n".join(map(str, [len(places), *places])))
        instance = {"mapFile": "m.map", "agentFile": "starts", "taskFile": "tasks", "teamSize": 5}
        (self.here / "i.json").write_text(json.dumps(instance | keys))
        options = ["--steps", "100", "--step-time", "0.01", "-o", "out"]
        return subprocess.run([PROGRAM, "i.json", *options],
                              cwd=self.here, capture_output=True, text=True, check=False)

    def test_its_actions_are_legal_and_do_the_errands_that_it_counts(self):
        done = self.run_with()
        self.assertEqual(done.returncode, 0, done.stderr)
        lines = (self.here / "out").read_text().split()
        self.assertEqual([len(line) for line in lines], [100] * 5)
        at, facing, errands = STARTS[:], [0] * 5, [0] * 5
        for letters in zip(*lines):
            before = at[:]
            for robot, letter in enumerate(letters):
                facing[robot] = (facing[robot] + "WRFC".index(letter) * (letter != "F")) % 4
                at[robot] += AHEAD[facing[robot]] * (letter == "F")
                self.assertLessEqual(abs(at[robot] % 6 - before[robot] % 6), 1)
                self.assertEqual(dict(enumerate("".join(ROWS)))[at[robot]], ".")
                errands[robot] += at[robot] == TASKS[(errands[robot] * 5 + robot) % len(TASKS)]
            self.assertEqual(len(set(at)), 5)
            self.assertEqual(len({frozenset(move) for move in zip(before, at)}), 5)
        self.assertIn(f"errands={sum(errands)} ", done.stdout)
        self.assertGreater(min(errands), 3)

    def test_a_bad_instance_is_refused(self):
        for keys, words in [({"teamSize": 6}, "5 starts for a team of 6"),
                            ({"starts": [0, 1, 2, 3, 0]}, "line 6: two robots start at 0"),
                            ({"tasks": [7]}, "place 7 is in an obstacle"),
                            ({"tasks": [24]}, "tasks: line 2"),
                            ({"taskAssignmentStrategy": "greedy"}, "roundrobin"),
                            ({"mapFile": "none.map"}, "no such file")]:
            with self.subTest(keys):
                done = self.run_with(**keys)
                self.assertEqual(done.returncode, 2)
                self.assertIn(words, done.stderr)
                self.assertFalse((self.here / "out").exists())


if __name__ == "__main__":
    unittest.main()
