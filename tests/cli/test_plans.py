"""`mamp check` and `mamp view` on right and wrong plans, and `mamp primitives`."""
import copy
import json
import unittest
from xml.etree import ElementTree

from harness import CROSSING, GRAPH, POCKET, ROOM, SBPL, SWAP, Case

# States a and b share cell 9, which neither's motion sweeps.
PARTING = """graphs:
  g:
    states: [{name: a, cells: [0, 9]}, {name: b, cells: [1, 9]}, {name: c, cells: [2]},
             {name: d, cells: [3]}]
    motions: [{from: a, to: c, duration: 1, sweeps: [[2, 0, 1]]},
              {from: b, to: d, duration: 1, sweeps: [[3, 0, 1]]}]
"""


def retime(agent, change, rate):
    """Moves every time of an agent but 0 s, steps and trajectory alike."""
    for step in agent["steps"]:
        step["depart"], step["arrive"] = change(step["depart"]), change(step["arrive"])
    agent["arrival"] = change(agent["arrival"])
    if "trajectory" in agent:
        moved = [[change(at[0] * rate) / rate, *at[1:]] for at in agent["trajectory"]]
        agent["trajectory"] = agent["trajectory"][:1] + moved


def total(plan):
    arrivals = [agent["arrival"] for agent in plan["agents"]]
    plan.update(cost=sum(arrivals), makespan=max(arrivals), lower_bound=0)


class Check(Case):
    def each_kind(self):
        """A problem of each kind of graph, and its plan."""
        for make in (lambda: [self.problem(POCKET, SWAP)],
                     lambda: [self.problem(ROOM, CROSSING), "--robot", "pr2"],
                     lambda: [self.write("g.yaml", GRAPH)]):
            problem = make()
            yield problem, self.solve(*problem)

    def invalid(self, problem, plan, pattern):
        done = self.mamp("check", *problem, self.write("bad.json", json.dumps(plan)), code=1)
        self.assertRegex(done.stdout, rf"\Ainvalid: .*{pattern}.*\n\Z")

    def test_a_plan_saved_again_by_another_program_is_valid(self):
        for problem, plan in self.each_kind():
            text = json.dumps({**plan, "comment": "extra"}, indent=2, sort_keys=True)
            done = self.mamp("check", *problem, self.write("again.json", text.encode("utf-16")))
            self.assertEqual(done.stdout,
                             f"valid: {len(plan['agents'])} agents, cost {plan['cost']}\n")

    def test_any_step_removed_shifted_or_sped_up_is_found(self):
        def shift(by):
            return lambda steps, i: steps[i].update(depart=steps[i]["depart"] + by,
                                                    arrive=steps[i]["arrive"] + by)

        changes = [list.pop, shift(1), shift(-1),
                   lambda steps, i: steps[i].update(arrive=steps[i]["arrive"] - 1)]
        for problem, plan in self.each_kind():
            first = plan["agents"][0]
            for index in range(len(first["steps"])):
                for change in changes:
                    bad = copy.deepcopy(plan)
                    change(bad["agents"][0]["steps"], index)
                    self.invalid(problem, bad, rf"{first['name']} .*(at tick -?\d+|\d s)")

    def test_a_plan_that_is_sped_up_throughout_is_found(self):
        for problem, plan in self.each_kind():
            for agent in plan["agents"]:
                retime(agent, lambda tick: tick // 2, plan["ticks_per_second"])
            total(plan)
            self.invalid(problem, plan, "wrong duration")

    def test_a_plan_that_is_late_throughout_is_valid(self):
        for problem, plan in self.each_kind():
            for agent in plan["agents"]:
                retime(agent, lambda tick: tick + 7, plan["ticks_per_second"])
            total(plan)
            self.mamp("check", *problem, self.write("late.json", json.dumps(plan)))

    def test_a_collision_names_agents_place_and_time(self):
        for robot, time in (("grid4", "2"), ("pr2", r"2\d\d\d")):
            alone = [self.solve(self.problem(ROOM, [one]), "--robot", robot) for one in CROSSING]
            plan = {**alone[0], "agents": [part["agents"][0] for part in alone]}
            total(plan)
            self.invalid([self.problem(ROOM, CROSSING), "--robot", robot], plan,
                         rf"ada and bob .*\(4, 3\).* {time}\b")

    def test_starts_that_share_a_cell_collide_as_solve_says_however_soon_they_part(self):
        def on_grid(agents):
            return self.problem(["..."], agents)

        def on_graph(agents):
            return self.write("g.yaml", PARTING + f"agents: [{', '.join(agents)}]")

        for make, agents, cell in (
                (on_grid, ["{name: ada, start: [1, 0], goal: [0, 0]}",
                           "{name: bob, start: [1, 0], goal: [2, 0]}"], r"\(1, 0\)"),
                (on_graph, ["{name: ada, start: a, goal: c}",
                            "{name: bob, start: b, goal: d}"], "9")):
            alone = [self.solve(make([one])) for one in agents]
            plan = {**alone[0], "agents": [part["agents"][0] for part in alone]}
            total(plan)
            problem = make(agents)
            self.invalid([problem], plan, f"ada and bob collide in cell {cell} at tick 0")
            self.assertRegex(self.solve(problem, status="infeasible")["reason"], f"starts.*{cell}")

    def test_an_obstacle_or_a_closed_region_on_the_way_is_found(self):
        plan = self.solve(self.problem(ROOM, CROSSING[:1]), "--robot", "pr2")
        walled = self.problem(["....@...."] * 7, CROSSING[:1])
        self.invalid([walled, "--robot", "pr2"], plan, r"ada .*obstacle.* \(3, 3, 0\) at tick 2000")
        closed = self.problem(ROOM, CROSSING[:1], "blocked: [{cells: [[4, 3]], from: 3}]")
        self.invalid([closed, "--robot", "pr2"], plan, r"ada .*\(4, 3\).*3000.*blocked")

    def test_a_forbidden_wait_is_found(self):
        plan = self.solve(self.write("g.yaml", GRAPH))
        plan["agents"][0].update(arrival=6)
        plan["agents"][0]["steps"][1].update(depart=4, arrive=6)
        total(plan)
        self.invalid(["g.yaml"], plan, "r waits where it may not in cell 1 at tick 3")

    def test_a_trajectory_that_leaves_its_steps_is_found(self):
        problem = [self.problem(ROOM, CROSSING), "--robot", "pr2"]
        plan = self.solve(*problem)
        track = plan["agents"][0]["trajectory"]
        (time, x, y, angle), rest = track[1], track[2:]
        for wrong in ([], track[:-1], track[1:], track + [[99, *track[-1][1:]]], track[::-1],
                      [track[0], [time, x, y + 0.1, angle], *rest],
                      [track[0], [time, x, y, angle + 0.1], *rest],
                      [track[0], [time - 0.05, x, y, angle], *rest],
                      [track[0], track[1], [time, 0, 0, 0], track[1], *rest]):
            plan["agents"][0]["trajectory"] = wrong
            self.invalid(problem, plan, "(trajectory of ada|ada has no trajectory)")

    def test_wrong_names_counts_and_totals_are_found(self):
        problem = [self.problem(POCKET, SWAP)]
        plan = self.solve(*problem)
        ada, bob = plan["agents"]
        huge = [{"motion": 0, "depart": 2**61 - 1, "arrive": 2**61}]
        for change, pattern in [({"cost": 10}, "cost is 10"), ({"makespan": 1}, "makespan"),
                                ({"lower_bound": 12}, "lower bound"),
                                ({"ticks_per_second": 1000}, "ticks a second"),
                                ({"status": "timeout"}, "no plan"),
                                ({"agents": [ada]}, "1 agents"), ({"agents": [bob, ada]}, "'bob'"),
                                ({"agents": [{**ada, "arrival": 99}, bob]}, "arrival 99"),
                                ({"agents": [{**ada, "steps": huge}, bob]}, "limit"),
                                ({"agents": [{**ada, "steps": [{**huge[0], "motion": -1,
                                                                "depart": 0}]}, bob]}, "exist")]:
            self.invalid(problem, {**plan, **change}, pattern)

    def test_a_file_that_is_no_plan_is_bad_input(self):
        problem = self.problem(POCKET, SWAP)
        plan = self.solve(problem)
        for text, word in [(self.read("plan.json")[:-30], "JSON"), ("[]", "not a plan"),
                           (json.dumps({**plan, "format": "other"}), "not a plan"),
                           (json.dumps({**plan, "version": 2}), "newer"),
                           (json.dumps({**plan, "cost": 1.5}), "cost"),
                           (json.dumps({**plan, "status": "done"}), "status")]:
            self.refused(["check", problem, self.write("bad.json", text)], "bad.json", word)


class View(Case):
    def test_a_plan_is_drawn_as_a_page_or_a_still(self):
        problem = [self.problem(ROOM, CROSSING), "--robot", "pr2"]
        self.solve(*problem)
        self.assertEqual(self.mamp("view", *problem, "plan.json", "-o", "a.HTML").stderr, "")
        self.assertIn('"status":"solved"', self.read("a.HTML"))
        self.mamp("view", *problem, "plan.json", "-o", "a.svg")
        self.assertTrue(ElementTree.fromstring(self.read("a.svg")).tag.endswith("svg"))

    def test_misplaced_starts_and_goals_are_drawn_and_marked(self):
        own = self.problem(POCKET, ["{name: ada, start: [0, 1], goal: [9, 0]}"])
        self.write("s.scen", "version 1\n0 floor.map 5 2 0 1 9 0 0\n")
        self.write("env.cfg", SBPL.replace("0.01 0.01 0", "0.25 0.25 0").replace("0.51", "9"))
        for problem in ([own], [own, "--robot", "pr2"], ["env.cfg"],
                        ["--map", "floor.map", "--scen", "s.scen"]):
            done = self.mamp("view", *problem, "-o", "a.html")
            for shown in (done.stderr, self.read("a.html")):
                self.assertIn("is in an obstacle", shown)
                self.assertIn("is off the map", shown)

    def test_a_plan_file_without_agents_shows_the_problem_and_its_status(self):
        problem = self.problem([".@."], ["{name: ada, start: [0, 0], goal: [2, 0]}"])
        self.solve(problem, status="infeasible")
        self.mamp("view", problem, "plan.json", "-o", "a.html")
        self.assertIn('"status":"infeasible"', self.read("a.html"))

    def test_an_invalid_plan_is_drawn_with_a_warning(self):
        self.solve(self.problem(ROOM, CROSSING), "--robot", "pr2")
        done = self.mamp("view", "problem.yaml", "plan.json", "-o", "a.svg")
        self.assertIn("is the robot the same?", done.stderr)
        self.assertIn(", invalid", self.read("a.svg"))

    def test_what_cannot_be_drawn_is_refused(self):
        problem = self.problem(POCKET, SWAP)
        self.solve(problem, "-k", 1)
        self.refused(["view", problem, "plan.json", "-o", "a.html"], "same -k")
        self.refused(["view", problem, "-o", "a.png"], ".html or .svg")
        self.refused(["view", self.write("g.yaml", GRAPH), "-o", "a.html"], "needs a map")


class Primitives(Case):
    def test_the_file_plans_as_the_generator_in_a_robot_does(self):
        world = self.ros_map(["." * 30] * 30)
        problem = self.problem(world, ["{start: [0.55, 0.55, 0], goal: [2.05, 2.25, 1.5708]}"])
        for model in ("ackermann", "diff", "omni"):
            self.mamp("primitives", "--model", model, "--resolution", 0.1, "--turning-radius", 0.3,
                      "--headings", 8, "-o", "moves.mprim")
            costs = []
            for source in ("moves.mprim", f"{{model: {model}, resolution: 0.1, "
                           "turning_radius: 0.3, headings: 8}"):
                self.write("r.yaml", f"primitives: {source}\nradius: 0.1\nspeed: 1\nturn_rate: 1")
                costs.append(self.solve(problem, "--robot", "r.yaml")["cost"])
            self.assertAlmostEqual(*costs, delta=5)

    def test_impossible_settings_write_nothing(self):
        command = ["primitives", "--model", "diff", "--resolution", 0.1, "-o", "moves.mprim"]
        self.refused([*command, "--turning-radius", "nan"], "--turning-radius")
        self.refused([*command, "--turning-radius", 1, "--headings", 5000], "headings")


if __name__ == "__main__":
    unittest.main()
