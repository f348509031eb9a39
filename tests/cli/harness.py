"""Runs the program named by MAMP_CLI in a folder of its own."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

MAMP = str(Path(os.environ["MAMP_CLI"]).resolve())

ROOM = ["." * 9] * 7
# Two agents can pass each other only by the pocket in the middle.
POCKET = [".....", "@@.@@"]
SWAP = ["{name: ada, start: [0, 0], goal: [4, 0]}", "{name: bob, start: [4, 0], goal: [0, 0]}"]
CROSSING = ["{name: ada, start: [1, 3, 0], goal: [7, 3, 0]}",
            "{name: bob, start: [4, 0, 1.5708], goal: [4, 6]}"]

# The second motion passes cell 1 without stopping.
GRAPH = """graphs:
  g:
    states: [{name: a, cells: [0]}, {name: b, cells: [1], can_wait: false}, {name: c, cells: [2]}]
    motions:
      - {from: a, to: b, duration: 3, sweeps: [[0, 0, 2], [1, 1, 3]]}
      - {from: b, to: c, duration: 2, sweeps: [[1, 0, 1], [2, 0, 2]]}
agents: [{name: r, graph: g, start: a, goal: c}]
"""

SBPL = """discretization(cells): 6 3
obsthresh: 254
cost_inscribed_thresh: 253
cost_possibly_circumscribed_thresh: 0
cellsize(meters): 0.1
nominalvel(mpersecs): 0.5
timetoturn45degsinplace(secs): 2.0
start(meters,rads): 0.01 0.01 0
end(meters,rads): 0.51 0.01 0
environment:
0 0 0 0 0 0
0 0 0 0 0 0
0 0 254 0 0 0
"""


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="mamp é ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return name

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def listing(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def grid(self, rows, name="floor.map"):
        head = f"type octile\nheight {len(rows)}\nwidth {len(rows[0])}\nmap\n"
        return self.write(name, head + "".join(row + "\n" for row in rows))

    def ros_map(self, rows, resolution=0.1, origin="[0, 0, 0]", free_thresh=0.196):
        """In the rows, the first is the highest, and '?' is unknown."""
        greys = bytes({".": 254, "?": 205, "@": 0}[letter] for letter in "".join(rows))
        self.write("floor.pgm", f"P5 {len(rows[0])} {len(rows)} 255\n".encode() + greys)
        return self.write("floor.yaml", f"image: floor.pgm\nresolution: {resolution}\n"
                          f"origin: {origin}\nnegate: 0\noccupied_thresh: 0.65\n"
                          f"free_thresh: {free_thresh}\n")

    def problem(self, world, agents, more=""):
        """`world` is a map's file or its rows. The first agent is on line 3."""
        world = world if isinstance(world, str) else self.grid(world)
        listed = "".join(f"  - {agent}\n" for agent in agents)
        return self.write("problem.yaml", f"map: {world}\nagents:\n{listed}{more}\n")

    def mamp(self, *arguments, code=0):
        done = subprocess.run([MAMP, *map(str, arguments)], cwd=self.folder, capture_output=True,
                              encoding="utf-8", timeout=600)
        if code is not None:
            self.assertEqual(done.returncode, code, f"{done.args}\n{done.stdout}{done.stderr}")
        return done

    def solve(self, *problem, options=("-w", 1), status="solved"):
        """The plan file, which `mamp check` has accepted if it holds a plan."""
        self.last = self.mamp("solve", *problem, *options, "-o", "plan.json", code=None)
        plan = json.loads(self.read("plan.json")) if self.last.returncode in (0, 1) else {}
        self.assertIn(plan.get("status"), status.split(), self.last.stdout + self.last.stderr)
        self.assertRegex(self.last.stdout, rf"\A{plan['status']} [^\n]*\n\Z")
        has_plan = plan["status"] in ("solved", "feasible")
        self.assertEqual(self.last.returncode, 0 if has_plan else 1)
        self.assertEqual(bool(plan["agents"]), has_plan)
        if has_plan:
            self.mamp("check", *problem, "plan.json")
        return plan

    def refused(self, arguments, *words):
        """Bad input: exit code 2, a message with all the words, and no file changed."""
        before = self.listing()
        done = self.mamp(*arguments, code=2)
        self.assertEqual(done.stdout, "")
        for word in words:
            self.assertIn(word, done.stderr)
        self.assertEqual(self.listing(), before)

    def unsolvable(self, problem, *words, options=()):
        self.refused(["solve", problem, *options, "-o", "out.json"], *words)
