"""The program against the known optima and real files in MAMP_SHARED_DIR."""
import csv
import math
import os
import re
import subprocess
import sys
import unittest
from importlib.util import find_spec
from pathlib import Path

from harness import MAMP, Case
from tools import needs

SHARED = Path(os.environ.get("MAMP_SHARED_DIR", "")).resolve()
# Under sanitizers the program is some fifty times slower, so it takes a sample of the heavy cases.
SANITIZED = b"__asan_init" in Path(MAMP).read_bytes()
HEAVY = slice(None, None, 12 if SANITIZED else 1)
# For the cases that must be settled. It is no test of speed.
AMPLE = ("--time-limit", 500 if SANITIZED else 60)


def rows(name):
    with open(SHARED / "expected" / name, newline="", encoding="utf-8") as file:
        found = list(csv.DictReader(file))
    assert found, f"{name} has no rows"
    return found


class Optima(Case):
    def match(self, cases, tolerance):
        for problem, optimum in cases:
            with self.subTest(problem):
                plan = self.solve(*problem, options=("-w", 1, *AMPLE))
                self.assertEqual(plan["cost"], plan["lower_bound"])
                self.assertAlmostEqual(plan["cost"], optimum, delta=optimum * tolerance)

    def test_grid_optima(self):
        data = SHARED / "data/movingai"
        self.match([(["--map", data / row["map"], "--scen", data / row["scen"], "-k",
                      row["agents"]], int(row["optimal_cost"]))
                    for row in rows("grid_optima.csv")[HEAVY]], 0)

    def test_lattice_optima(self):
        data = SHARED / "problems"
        self.match([([data / row["problem"], "--robot", data / row["robot"], "-k", row["agents"]],
                     int(row["optimal_cost"])) for row in rows("lattice_optima.csv")[HEAVY]], 0.003)

    def test_graph_optima(self):
        for row in rows("graph_optima.csv"):
            with self.subTest(row["problem"]):
                plan = self.solve(SHARED / "problems" / row["problem"])
                self.assertEqual(plan["cost"], int(row["optimal_cost"]))

    def test_puzzle_optima_and_the_puzzles_without_a_plan(self):
        puzzles = rows("puzzle_optima.csv")
        hopeless = [row for row in puzzles if row["optimum"] == "infeasible"]
        self.assertTrue(0 < len(hopeless) < len(puzzles))
        for row in [row for row in puzzles if row not in hopeless][HEAVY] + hopeless[HEAVY]:
            with self.subTest(row["problem"]):
                plan = self.solve(SHARED / f"problems/puzzles/{row['problem']}.yaml",
                                  options=("-w", 1, *AMPLE),
                                  status="infeasible" if row in hopeless else "solved")
                if row not in hopeless:
                    self.assertEqual([plan["cost"], plan["lower_bound"]], [int(row["optimum"])] * 2)

    def test_sbpl_costs(self):
        for row in rows("sbpl_costs.csv")[HEAVY]:
            start, goal = ([int(row[f"{end}_x"]), int(row[f"{end}_y"]),
                            int(row[f"{end}_heading"]) * math.pi / 8] for end in ("start", "goal"))
            self.write("r.yaml", f"primitives: {SHARED / 'data/sbpl' / row['primitives']}\n"
                       "radius: 0.4\nspeed: 1\nturn_rate: 0.7853981634\ncost_multipliers: true\n")
            problem = self.problem(["." * 160] * 160, [f"{{start: {start}, goal: {goal}}}"])
            with self.subTest(row):
                cost = self.solve(problem, "--robot", "r.yaml")["cost"]
                self.assertAlmostEqual(cost / int(row["cost"]), 1, delta=0.001)

    def test_libmultirobotplanning_results(self):
        data = SHARED / "data/libmrp"
        for name, cost in (("mapf_simple1", 8), ("mapf_circle", 4), ("mapf_atGoal", 0)):
            self.assertEqual(self.solve(data / f"{name}.yaml")["cost"], cost)
        self.solve(data / "mapf_someAtGoal.yaml", status="infeasible")


class TightPlaces(Case):
    def reported(self, name, *options, status="solved"):
        return self.solve(SHARED / "problems/reported" / name / "problem.yaml",
                          options=(*options, *AMPLE), status=status)

    def test_the_lower_bound_does_not_pass_the_optimum(self):
        plan = self.reported("bound-above-optimum", "-w", 1)
        self.assertEqual((plan["cost"], plan["lower_bound"]), (31000, 31000))

    def test_a_one_way_dock_is_solved(self):
        self.assertEqual(self.reported("one-way-dock")["cost"], 4)

    def test_a_long_siding_is_used(self):
        self.assertLessEqual(self.reported("long-siding")["lower_bound"], 26400)

    @unittest.skipIf(SANITIZED, "too slow under sanitizers")
    def test_crossings_alcoves_and_closures_are_solved(self):
        for name in ("crossing", "overtake-at-alcove", "busy-station", "door-closed-60-s"):
            with self.subTest(name):
                self.reported(name, "-w", 1.5)

    @unittest.skipIf(SANITIZED, "too slow under sanitizers")
    def test_a_door_that_is_closed_for_ever_is_infeasible(self):
        self.reported("door-closed-for-ever", status="infeasible")

    def test_every_aisle_gets_a_plan(self):
        aisles = [path for path in sorted(SHARED.glob("problems/aisles/*.yaml"))
                  if not path.name.endswith(".map.yaml")]
        self.assertEqual(len(aisles), 12)
        for path in [SHARED / "problems/aisles/dead-end-disc.yaml"] if SANITIZED else aisles:
            with self.subTest(path.name):
                self.solve(path, options=("--proof-time", 0, *AMPLE), status="solved feasible")


class RealFiles(Case):
    def test_every_problem_file_is_solved_or_proven_infeasible(self):
        data = SHARED / "data"
        problems = [[path] for path in sorted(data.glob("libmrp/*.yaml"))]
        problems += [[path] for path in sorted(data.glob("sbpl/*.cfg"))]
        problems += [["--map", re.sub(r"(-random-\d+|\.map)\.scen$", ".map", str(path)),
                      "--scen", path, "-k", 1] for path in sorted(data.glob("movingai/*.scen"))]
        problems.append([data / "sbpl/env1.cfg", "--robot", data / "sbpl/pr2.mprim"])
        self.assertGreater(len(problems), 30)
        for problem in problems[HEAVY]:
            with self.subTest(problem):
                shared_goal = Path(problem[0]).stem in ("issue30", "mapf_someAtGoal")
                self.solve(*problem, options=(), status="infeasible" if shared_goal else "solved")

    @unittest.skipIf(SANITIZED, "too slow under sanitizers")
    def test_the_fleets_are_solved(self):
        fleets = sorted(SHARED.glob("problems/fleet/*.yaml"))
        self.assertEqual(len(fleets), 4)
        for path in fleets:
            with self.subTest(path.name):
                self.solve(path, options=("--time-limit", 300))

    @unittest.skipIf(SANITIZED, "too slow under sanitizers")
    def test_agents_that_trap_each_other_at_their_starts_or_goals_are_freed(self):
        for name, robot, agents in (("den520d-06", "pr2", 500), ("arena-12", "unicycle", 100)):
            with self.subTest(name):
                self.solve(SHARED / f"problems/lattice/{name}.yaml", "-k", agents,
                           "--robot", SHARED / f"problems/robots/{robot}.yaml",
                           options=("--time-limit", 120))

    @needs(all(map(find_spec, ["yaml", "scipy", "shapely"])),
           "check_plan.py needs python3-yaml, python3-scipy and python3-shapely")
    def test_the_independent_checker_accepts_what_mamp_check_does(self):
        checker = [sys.executable, SHARED / "tools/check_plan.py"]
        grids, problems = SHARED / "data/movingai", SHARED / "problems"
        grid = ["--map", grids / "empty-16-16.map", "--scen", grids / "empty-16-16-random-1.scen",
                "-k", "30"]
        cases = [[problems / "graphs/tiny-03.json"], grid,
                 [*grid, "--robot", problems / "robots/octile.yaml"]]
        cases += [[problems / "lattice/arena-01.yaml", "--robot", problems / f"robots/{robot}.yaml",
                   "-k", "10"] for robot in ("pr2", "unicycle")]
        for problem in cases[HEAVY]:
            self.solve(*problem, options=())
            done = subprocess.run([*checker, self.folder / "plan.json", *problem], text=True,
                                  capture_output=True)
            self.assertEqual(done.stdout, self.mamp("check", *problem, "plan.json").stdout,
                             done.stderr)


if __name__ == "__main__":
    if not os.environ.get("MAMP_SHARED_DIR"):
        print("skipped: MAMP_SHARED_DIR is not set")
        sys.exit(77)
    unittest.main()
