"""The generated sites: each lists a plan, which is driven here and given to `mamp check`.

One site of each kind is driven. With MAMP_SITE_SEED set, all the sites of that seed are.
"""

import json
import math
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

BIN = Path(os.environ["MAMP_BIN_DIR"])
MAMP = os.environ["MAMP_CLI"]
SEED = os.environ.get("MAMP_SITE_SEED")
SAMPLE = ["dead-end-3-car", "dig-2-cart", "far-bay-4-omni", "one-lane-8-mixed", "store-1-disc",
          "crossing-7-mixed", "alcove-5-fine", "hall-1-disc"]


def outline(keys):
    """The corners of the box of lattice cells that a standing robot holds."""
    step = float(re.search(r"resolution: ([\d.]+)", keys)[1])
    if found := re.search(r"footprint: (\[\[.*\]\])", keys):
        corners = json.loads(found[1])
    else:
        radius = float(re.search(r" radius: ([\d.]+)", keys)[1])
        corners = [[radius, radius], [radius, -radius], [-radius, -radius], [-radius, radius]]
    return [[math.copysign((round(abs(value) / step) + 0.49) * step, value) for value in corner]
            for corner in corners]


def placed(corners, pose):
    x, y, cos, sin = pose[0], pose[1], math.cos(pose[2]), math.sin(pose[2])
    return [[x + a * cos - b * sin, y + a * sin + b * cos] for a, b in corners]


class Sites(unittest.TestCase):
    def write_sites(self, seed):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        alone = {key: value for key, value in os.environ.items() if key != "MAMP_SHARED_DIR"}
        listed = subprocess.run([BIN / "mamp-scale", "--write-sites", folder.name, "--seed", seed],
                                env=alone, capture_output=True, text=True, check=True)
        return [Path(line) for line in listed.stdout.splitlines()]

    def mamp(self, *arguments):
        done = subprocess.run([MAMP, *arguments], capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def drive(self, site):
        """Plans each listed drive alone, with the others as closed regions, and joins them."""
        text = site.read_text()
        head = text[:text.index("agents:")]
        outlines = {name: outline(keys) for name, keys in re.findall(r"  (\w+): (.*)", head)}
        robots, poses = zip(*re.findall(r"robot: (\w+), start: (\[.*?\])", text))
        poses = [json.loads(pose) for pose in poses]
        agents = [{"name": f"agent{i}", "arrival": 0, "steps": [], "trajectory": [[0, *pose]]}
                  for i, pose in enumerate(poses)]
        stage, plan, now = site.with_name("stage.yaml"), site.with_name("plan.json"), 0
        for number, goal in re.findall(r"# +agent(\d+) to (.*)", text):
            i = int(number)
            others = [{"polygon": placed(outlines[robots[j]], pose)}
                      for j, pose in enumerate(poses) if j != i]
            stage.write_text(f"{head}agents: [{{robot: {robots[i]}, start: {poses[i]}, "
                             f"goal: {goal}}}]\nblocked: {json.dumps(others)}\n")
            self.mamp("solve", stage, "-w", "1000", "--threads", "1", "-o", plan)
            alone = json.loads(plan.read_text())["agents"][0]
            agents[i]["steps"] += [{**step, "depart": now + step["depart"],
                                    "arrive": now + step["arrive"]} for step in alone["steps"]]
            agents[i]["trajectory"] += [[now / 1000 + at[0], *at[1:]] for at in alone["trajectory"]]
            now = agents[i]["arrival"] = now + alone["arrival"]
            poses[i] = json.loads(goal)
        plan.write_text(json.dumps({
            "format": "mamp-plan", "version": 1, "status": "feasible", "ticks_per_second": 1000,
            "cost": sum(agent["arrival"] for agent in agents), "lower_bound": 0, "makespan": now,
            "agents": agents}))
        self.mamp("check", site, plan)

    def test_the_plan_that_a_site_lists_is_valid(self):
        sites = {site.stem: site for site in self.write_sites(SEED or "0")}
        for name in sites if SEED else SAMPLE:
            with self.subTest(name):
                self.drive(sites[name])

    def test_a_seed_gives_the_same_sites_and_another_gives_others(self):
        first, again, other = ([site.read_text() for site in self.write_sites(seed)]
                               for seed in "001")
        self.assertEqual(len(set(first)), 64)
        self.assertEqual(first, again)
        self.assertFalse(set(first) & set(other))


if __name__ == "__main__":
    unittest.main()
