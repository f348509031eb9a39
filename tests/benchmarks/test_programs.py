"""The map download, mamp-scale, and mamp-peers with scripts that stand in for the peers."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

BIN = Path(os.environ["MAMP_BIN_DIR"])
SOURCE = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("MAMP_SHARED_DIR", "none")).resolve()
needs_shared = unittest.skipUnless(os.environ.get("MAMP_SHARED_DIR"), "MAMP_SHARED_DIR is not set")
LANE = "map: {dimensions: [3, 1], obstacles: %s}\nagents: [{start: [0, 0], goal: [2, 0]}]\n"
SWAP = """map: {dimensions: [3, 1], obstacles: []}
agents: [{start: [0, 0], goal: [2, 0]}, {start: [2, 0], goal: [0, 0]}]
"""


def run(*arguments):
    return subprocess.run(list(map(str, arguments)), capture_output=True, text=True, check=False)


def cells(result, start):
    """The cells of the table row that begins with `start`."""
    found = [line for line in result.stdout.splitlines() if line.startswith("| " + start)]
    assert found, result.stdout + result.stderr
    return [cell.strip() for cell in found[0].split("|")[1:-1]]


class InFolder(unittest.TestCase):
    def setUp(self):
        self.here = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.here)

    def write(self, name, text):
        path = self.here / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def corridor(self, optimum):
        """A shared folder whose one grid row costs 3."""
        self.write("data/movingai/c.map", "type octile\nheight 1\nwidth 4\nmap\n....\n")
        self.write("data/movingai/c.scen", "version 1\n0\tc.map\t4\t1\t0\t0\t3\t0\t3\n")
        header = "map,scen,agents,optimal_cost\n"
        self.write("expected/grid_optima.csv", f"{header}c.map,c.scen,1,{optimum}\n")
        return self.here


class Download(InFolder):
    def download(self, members):
        archive = self.here / "maps.zip"
        if members:
            with zipfile.ZipFile(archive, "w") as packed:
                for name, content in members.items():
                    packed.writestr(name, content)
        return run("cmake", "-D", f"URL={archive.as_uri()}", "-D", f"OUT={self.here / 'data'}",
                   "-P", SOURCE / "benchmarks/download_maps.cmake")

    def kept(self):
        return sorted(path.name for path in (self.here / "data").iterdir())

    @needs_shared
    def test_the_published_maps_are_kept_whatever_their_line_ends(self):
        arena = (SHARED / "data/movingai/arena.map").read_bytes()
        den = (SHARED / "data/movingai/den520d.map").read_bytes().replace(b"\n", b"\r\n")
        result = self.download({"dao/arena.map": arena, "den520d.map": den, "other.map": "x"})
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(self.kept(), ["arena.map", "den520d.map"])
        self.assertEqual((self.here / "data/arena.map").read_bytes(), arena)
        (self.here / "maps.zip").unlink()
        self.assertEqual(self.download({}).returncode, 0)

    def test_anything_else_is_refused_and_not_kept(self):
        for members, cause in [
            ({}, "cannot download"),
            ({"other.map": "x"}, "holds no arena.map"),
            ({"arena.map": "type octile\n"}, "SHA-256 differs"),
        ]:
            result = self.download(members)
            self.assertNotEqual(result.returncode, 0)
            self.assertIn(cause, " ".join(result.stderr.split()))
            self.assertEqual(self.kept(), [])


class Scale(InFolder):
    def test_a_cost_other_than_the_expected_one_is_a_failure(self):
        for optimum, verdict, code in [(3, "matched", 0), (4, "WRONG", 1)]:
            result = run(BIN / "mamp-scale", "--shared", self.corridor(optimum), "baseline-grid")
            self.assertEqual(cells(result, "c.scen")[1:4], [str(optimum), "3", verdict])
            self.assertEqual(result.returncode, code)

    def test_the_ablation_shows_what_only_one_part_can_do(self):
        self.write("problems/puzzles/swap.yaml", SWAP)
        result = run(BIN / "mamp-scale", "--shared", self.here, "ablation", "--part", "meta_agents")
        self.assertEqual(cells(result, "meta_agents")[1:4], ["puzzles", "1 of 1", "0 of 1"])
        result = run(BIN / "mamp-scale", "--shared", self.here, "ablation", "--part", "luck")
        self.assertIn("--part luck: names no part", result.stderr)
        self.assertEqual(result.returncode, 2)

    def test_a_puzzle_is_matched_by_its_cost_or_by_having_no_plan(self):
        for name, obstacles in (("open", "[]"), ("shut", "[[1, 0]]")):
            self.write(f"problems/puzzles/{name}.yaml", LANE % obstacles)
        for row, verdict in [("open,2", "matched"), ("shut,infeasible", "matched"),
                             ("open,infeasible", "WRONG"), ("shut,2", "WRONG")]:
            self.write("expected/puzzle_optima.csv", f"problem,optimum\n{row}\n")
            result = run(BIN / "mamp-scale", "--shared", self.here, "puzzles")
            self.assertEqual(cells(result, row[:4])[3], verdict)
            self.assertEqual(result.returncode, int(verdict == "WRONG"))

    def test_aisles_are_counted_by_kind_and_the_shared_ones_are_improved(self):
        self.write("problems/aisles/a.map.yaml", "a map, and no problem")
        self.write("problems/aisles/b.yaml", LANE % "[]")
        result = run(BIN / "mamp-scale", "--shared", self.here, "aisles", "--instances", 1,
                     "--time-limit", 0.3)
        self.assertEqual(result.returncode, 0, result.stderr)
        kinds = dict(re.findall(r"^\| ([\w-]+) \| (\d) of 1 \|", result.stdout, re.MULTILINE))
        self.assertEqual(len(kinds), 8)
        self.assertIn("far-bay", kinds)
        self.assertEqual(cells(result, "all")[1], f"{sum(map(int, kinds.values()))} of 8")
        self.assertEqual(cells(result, "b ")[2:], ["2", "2", "0.0 %", "1.000"])

    def test_lanes_grow_without_any_data(self):
        result = run("env", "-u", "MAMP_SHARED_DIR", BIN / "mamp-scale", "lanes", "--instances", 1)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(cells(result, "960")[1:3], ["20", "solved"])
        self.assertIn("Skipped", result.stdout)

    @needs_shared
    def test_fleets_on_lanes_are_drawn_larger_until_most_have_no_plan(self):
        result = run(BIN / "mamp-scale", "--shared", SHARED, "lanes", "--instances", 1,
                     "--time-limit", 0.001)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(re.findall(r"\| (\w+) \| (\d+) \| 0 of 1 ", result.stdout),
                         [("depot", "10"), ("warehouse", "24")])

    @needs_shared
    def test_a_row_of_ones_own_is_run_alone(self):
        result = run(BIN / "mamp-scale", "--shared", SHARED, "--row", "arena,pr2,3,2,60,2")
        self.assertEqual(cells(result, "arena")[:7], "arena,pr2,3,2,auto,60,2 of 2".split(","))
        self.assertEqual(re.findall("## (.*)", result.stdout), ["rows"])

    def test_a_malformed_row_is_refused(self):
        result = run(BIN / "mamp-scale", "--shared", self.here, "--row", "arena,pr2,-3,2,60,2")
        self.assertEqual(result.returncode, 2)
        self.assertIn("is not like", result.stderr)


class Peers(InFolder):
    def race(self, option, script, *more):
        peer = self.write("peer", f"#!/bin/sh\n{script}\n")
        peer.chmod(0o755)
        return run(BIN / "mamp-peers", "--shared", self.here, option, peer, *more)

    def test_costs_are_compared(self):
        self.corridor(3)
        result = self.race("--cbsh2", "echo 'WDG with AStar : Optimal,4,0.1'")
        self.assertEqual(cells(result, "c, 1 agents")[4:], ["3", "4", "0.750"])
        self.assertIn("mamp solved 1 and the peer 1", result.stdout)

    def test_a_peer_without_a_plan_is_in_no_mean(self):
        self.corridor(3)
        for script, failure in [
            ("exec sleep 99", "timeout"),
            ("kill -SEGV $$", "crashed"),
            ("echo 'No solutions,-2'", "no plan"),
        ]:
            result = self.race("--cbsh2", script, "--time-limit", 1, "--repeats", 1)
            self.assertTrue(cells(result, "c, 1 agents")[2].startswith(failure))
            self.assertIn("over the 0 that both solved", result.stdout)

    def test_a_problem_that_only_the_peer_solves_is_a_loss(self):
        self.corridor(3)
        self.write("data/movingai/c.map", "type octile\nheight 1\nwidth 4\nmap\n.@..\n")
        result = self.race("--cbsh2", "echo Optimal,4")
        self.assertIn("(loss)", cells(result, "c, 1 agents")[3])
        self.assertIn("mamp lost 1", result.stdout)

    def first_plans(self, milliseconds):
        """Two agents must pass by a pocket, so the bound of a first plan is far below its cost."""
        self.write("data/movingai/p.map", "type octile\nheight 2\nwidth 5\nmap\n.....\n@@@.@\n")
        self.write("data/movingai/p-random-1.scen", "version 1\n0\tp.map\t5\t2\t0\t0\t1\t0\t1\n"
                   "0\tp.map\t5\t2\t1\t0\t0\t0\t1\n")
        self.write("data/movingai/no-scenario.map", "")
        script = (f'echo "$@" > {self.here / "called"}; for log; do :; done\n'
                  f'printf "solved=1\\nsoc=20\\ncomp_time={milliseconds}\\n" > "$log"')
        return self.race("--lacam3", script, "--only", "first plan", "--repeats", 1)

    def test_first_plans_are_raced_with_all_agents_and_the_peers_swap_rule(self):
        result = self.first_plans(5)
        self.assertEqual(cells(result, "p, all 2 agents")[5], "20")
        self.assertRegex(result.stdout, "Problems: 1. mamp solved 1 and the peer 1.*own clock")
        self.assertRegex((self.here / "called").read_text(), "-N 2 -t 11 --no-star --no-refiner "
                         "--no-scatter --no-multi-thread --pibt-num 1 -l -o ")

    def test_a_plan_after_the_limit_by_the_peers_own_clock_is_a_timeout(self):
        self.assertTrue(cells(self.first_plans(10500), "p, all")[2].startswith("timeout"))

    def test_a_car_with_clockwise_yaw_drives_straight_from_beside_an_obstacle(self):
        # Yaw 1.57 faces -y. The other way, the car's nose would start off the map.
        self.write(
            "data/clcbs/lane.yaml",
            "agents:\n  - {name: a, start: [2, 10, 1.57], goal: [2, 2, 1.57]}\n"
            "map: {dimensions: [5, 10], obstacles: [[3.6, 10.2]]}\n",
        )
        result = self.race("--cl-cbs", "echo ' Flowtime:10'", "--repeats", 1, "--time-limit", 300)
        self.assertEqual(cells(result, "lane")[4:], ["8", "10", "0.800"])

    def roadmap_race(self, script, last_edge='source="n2" target="n3"'):
        """Ten one-way paths, 5 long and then 2. Each bends at two nodes on one spot."""
        nodes = "".join(f'<node id="n{4 * row + i}"><data>{x},{y + 6 * row}</data></node>'
                        for row in range(10)
                        for i, (x, y) in enumerate([(0, 0), (3, 4), (3, 4), (5, 4)]))
        edges = "".join(f'<edge source="n{i}" target="n{i + 1}"><data key="key1">1</data></edge>'
                        for i in range(40) if i % 4 < 3 and i != 2)
        self.write("sparse/map.xml", '<?xml version="1.0"?><graphml><graph edgedefault="directed">'
                   f"{nodes}{edges}<edge {last_edge}/></graph></graphml>")
        agents = "".join(f'<agent start_id="{i}" goal_id="{i + 3}"/>' for i in range(0, 44, 4))
        self.write("sparse/1_task.xml", f"<root>{agents}</root>")
        return self.race("--ccbs", script, "--roadmaps", self.here, "--repeats", 1,
                         "--time-limit", 60, "--only", "sparse roadmap, 10 agents, w 1.2")

    def test_a_roadmap_is_raced_with_the_same_agents_radius_and_w(self):
        result = self.roadmap_race(f'cat "$2" "$3" >> {self.here / "given"}; echo Flowtime: 100')
        ours, theirs, ratio = cells(result, "sparse roadmap")[4:]
        self.assertAlmostEqual(float(ours), 70, delta=0.15)  # turns take a few ticks
        self.assertEqual([theirs, ratio[:4]], ["100", "0.70"])
        given = (self.here / "given").read_text()
        self.assertEqual(re.findall(r"goal_id='(\d+)'", given), 2 * list(map(str, range(3, 40, 4))))
        self.assertEqual(re.findall(r"<use_cardinal>(\w+)", given), ["true", "false"])
        self.assertRegex(given, "<focal_weight>1.2<.*<agent_size>0.353553<")

    def test_a_faulty_roadmap_is_refused(self):
        for edge, cause in [('source="n2" target="n99"', "there is no node n99"),
                            ('source="n2"', "has no `target`"), ("source=", "expected")]:
            result = self.roadmap_race("exit", edge)
            self.assertEqual(result.returncode, 2)
            self.assertRegex(result.stderr, f"map.xml: .*{cause}")


if __name__ == "__main__":
    unittest.main()
