"""Stops, releases, vanishing, delay-safe plans and `mamp simulate`."""
import json
import unittest

from harness import GRAPH, POCKET, ROOM, SWAP, Case

STATION = ["{name: ada, start: [0, 3], goal: [0, 3], stops: [{at: [6, 3], dwell: 10}]}",
           "{name: bob, start: [8, 3], goal: [8, 3], stops: [{at: [6, 3], dwell: 9.5}]}"]
ROBOTS = """robots:
  amr:
    primitives: {model: diff, resolution: 0.2, turning_radius: 0.5, headings: 8}
    radius: 0.3
    speed: 1
    turn_rate: 2
    acceleration: 0.8
"""
PLANAR = ["{robot: amr, start: [0.5, 0.5, 0], goal: [0.5, 0.5], release: 1.1,"
          " stops: [{at: [4.5, 1.5], dwell: 2}]}",
          "{robot: amr, start: [0.5, 2.5, 0], goal: [5.5, 0.5, 0], vanish: true,"
          " stops: [{at: [4.5, 1.5, 0], dwell: 2}]}"]


class Rounds(Case):
    def test_two_robots_take_turns_at_a_station(self):
        plan = self.solve(self.problem(ROOM, STATION))
        self.assertEqual([agent["stops"] for agent in plan["agents"]], [[[13, 23]], [[2, 12]]])

    def test_every_form_of_problem_has_rounds(self):
        inline = self.write("inline.yaml", "map: {dimensions: [4, 1]}\ndelay_safe: true\nagents:\n"
                            "- {start: [0, 0], goal: [3, 0], vanish: true}\n"
                            "- {start: [1, 0], goal: [3, 0], vanish: true, release: 2,"
                            " stops: [{at: [2, 0], dwell: 1}]}\n")
        self.assertEqual(self.solve(inline)["cost"], 5 + 7)
        stops = "stops: [{at: [a], dwell: 6}, {at: b}]"
        graph = GRAPH.replace("goal: c", f"goal: c, release: 4, {stops}")
        self.assertEqual(self.solve(self.write("graph.yaml", graph))["cost"], 11)

    def test_a_plan_without_its_waits_is_not_delay_safe(self):
        problem = self.problem(POCKET, SWAP)
        plan = self.solve(problem, "--delay-safe")
        steps = [step for agent in plan["agents"] for step in agent["steps"] if "waits_for" in step]
        del steps[0]["waits_for"]
        self.write("plan.json", json.dumps(plan))
        verdict = self.mamp("check", problem, "plan.json", code=1).stdout
        self.assertIn("without waiting for", verdict)

    def test_a_bad_round_is_refused_with_its_place(self):
        for keys, words in [("stops: [[1, 1]]", "{at: PLACE"), ("stops: [{dwell: 1}]", "'at'"),
                            ("stops: [{at: [1, 1], dwel: 1}]", "dwell"),
                            ("stops: [{at: [1, 1], dwell: -1}]", "0 or more"),
                            ("stops: [{at: [1, 1], dwell: 1e30}]", "a time is from 0"),
                            ("stops: [{at: [20, 1]}]", "the stop (20, 1) is off the map"),
                            ("release: soon", "soon"), ("vanish: 2", "vanish")]:
            with self.subTest(keys):
                problem = self.problem(ROOM, [f"{{start: [0, 0], goal: [1, 0], {keys}}}"])
                self.unsolvable(problem, "problem.yaml", "line 3", words)


class Simulate(Case):
    def simulate(self, problem, *options):
        line = self.mamp("simulate", problem, *options, "-o", "trace.json").stdout
        self.assertRegex(line,
                         r"\Aarrived agents=\d+ stops=\d+ .* median_ms=\S+ .*worst_ms=\S+\n\Z")
        self.mamp("check", problem, "trace.json")
        trace = json.loads(self.read("trace.json"))
        self.assertEqual((trace["status"], trace["driven"]), ("feasible", True))
        return trace

    def test_stalls_take_their_share_of_the_time_and_follow_the_seed(self):
        problem = self.problem(["." * 2000], ["{start: [0, 0], goal: [1999, 0]}"])
        self.assertEqual(self.simulate(problem)["cost"], 1999)
        first, again, other = (self.simulate(problem, "--stall", 0.5, "--seed", seed)
                               for seed in (1, 1, 2))
        self.assertAlmostEqual(first["cost"] / 1999, 2, delta=0.2)
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)

    def test_robots_pass_in_a_lane_with_a_pocket(self):
        trace = self.simulate(self.problem(POCKET, SWAP), "--stall", 0.3)
        self.assertTrue(any("waits_for" in step for a in trace["agents"] for step in a["steps"]))

    def test_a_driven_step_holds_both_its_ends_throughout(self):
        agents = ["{name: ada, start: [0, 0], goal: [3, 0]}",
                  "{name: bob, start: [1, 0], goal: [4, 0]}"]
        problem = self.problem(["....."], agents)
        for options, verdict in [((), "invalid: ada and bob collide in cell (1, 0) at tick 0\n"),
                                 (("--delay-safe",), "valid: 2 agents, cost 7\n")]:
            self.write("trace.json", json.dumps({**self.solve(problem, *options), "driven": True}))
            self.assertEqual(self.mamp("check", problem, "trace.json", code=None).stdout, verdict)
        closed = self.problem(["....."], agents, "blocked: [{cells: [[1, 0]], until: 1}]")
        self.assertIn("bob is in cell (1, 0) at tick 0, while it is blocked",
                      self.mamp("check", closed, "trace.json", code=1).stdout)

    def test_a_robot_that_stalls_keeps_to_its_acceleration(self):
        problem = self.problem(self.ros_map(["." * 30] * 15, 0.2), PLANAR, ROBOTS)
        for agent in self.simulate(problem, "--stall", 0.4, "--replan-time", 600)["agents"]:
            self.assertGreaterEqual(agent["stops"][0][1] - agent["stops"][0][0], 2000)
            track = agent["trajectory"]
            pieces = [((a[0] + b[0]) / 2, abs(complex(b[1] - a[1], b[2] - a[2])) / (b[0] - a[0]))
                      for a, b in zip(track, track[1:]) if b[0] - a[0] > 0.005]
            self.assertGreater(max(speed for _, speed in pieces), 0.7)
            for (then, before), (now, after) in zip(pieces, pieces[1:]):
                self.assertLessEqual(abs(after - before), 0.8 * (now - then + 0.1))
        self.mamp("view", problem, "trace.json", "-o", "trace.html")

    def test_a_door_that_opens_after_a_day_is_waited_for(self):
        problem = self.problem(["....."], SWAP[:1], "blocked: [{cells: [[2, 0]], until: 86400}]")
        self.assertEqual(self.simulate(problem)["cost"], 86403)

    def test_a_robot_that_has_arrived_leaves_a_region_that_closes_later(self):
        closure = "blocked: [{cells: [[4, 0]], from: 500, until: 600}]"
        self.assertEqual(self.simulate(self.problem(["....."], SWAP[:1], closure))["cost"], 601)

    def test_a_graph_is_driven_without_a_halt_where_that_is_forbidden(self):
        steps = self.simulate(self.write("graph.yaml", GRAPH), "--stall", 0.9)["agents"][0]["steps"]
        self.assertEqual(steps[0]["arrive"], steps[1]["depart"])

    def test_robots_that_cannot_pass_are_reported(self):
        done = self.mamp("simulate", self.problem(["....."], SWAP), "-o", "trace.json", code=1)
        self.assertIn("cannot get past the other robots", done.stderr)
        self.assertEqual(json.loads(self.read("trace.json"))["status"], "timeout")

    def test_bad_input_is_refused(self):
        self.refused(["simulate", self.problem(POCKET, SWAP), "--stall", 1], "--stall")
        self.refused(["simulate", self.problem(POCKET, SWAP), "-o", "problem.yaml"], "input files")
        twins = self.problem(POCKET, [SWAP[0], SWAP[0].replace("ada", "eve")])
        self.refused(["simulate", twins, "-o", "trace.json"], "problem.yaml", "in the way of ada")


if __name__ == "__main__":
    unittest.main()
