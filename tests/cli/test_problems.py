"""What problem and robot files mean, and how faulty ones are refused."""
import json
import math
import unittest

from harness import CROSSING, GRAPH, POCKET, ROOM, SBPL, SWAP, Case

LINE = ["{name: ada, start: [0, 0], goal: [4, 0]}"]
DISC = "{primitives: {model: diff, resolution: %s, turning_radius: 0.2}, radius: 0.1, " \
       "speed: 0.5, turn_rate: 1}"
LIBMRP = """map:
  dimensions: [5, 2]
  obstacles: [!!python/tuple [0, 1], [1, 1], [3, 1], [4, 1]]
agents:
  - {name: ada, start: [0, 0], goal: [4, 0]}
  - {name: bob, start: [4, 0], goal: [0, 0]}
"""
# A step ahead and quarter turns on the spot, at four headings.
QUARTERS = "resolution_m: 0.1\nnumberofangles: 4\ntotalnumberofprimitives: 12\n" + "".join(
    f"primID: {number}\nstartangle_c: {heading}\nendpose_c: {dx} {dy} {heading + turn}\n"
    f"additionalactioncostmult: 2\nintermediateposes: 2\n0 0 {heading * math.pi / 2}\n"
    f"{dx / 10} {dy / 10} {(heading + turn) * math.pi / 2}\n"
    for heading, ahead in enumerate([(1, 0), (0, 1), (-1, 0), (0, -1)])
    for number, (dx, dy, turn) in enumerate([(*ahead, 0), (0, 0, 1), (0, 0, -1)]))


class Formats(Case):
    def test_every_format_gives_the_same_problem(self):
        self.assertEqual(self.solve(self.problem(POCKET, SWAP))["cost"], 11)
        as_json = {"map": "../floor.map", "agents": [{"start": [0, 0], "goal": [4, 0]},
                                                     {"start": [4, 0], "goal": [0, 0]}]}
        self.assertEqual(self.solve(self.write("in/p.JSON", json.dumps(as_json)))["cost"], 11)
        self.assertEqual(self.solve(self.write("mrp.yaml", LIBMRP))["cost"], 11)
        self.write("s.scen", "version 1\n0 floor.map 5 2 0 0 4 0 4\n0 floor.map 5 2 4 0 0 0 4\n")
        self.assertEqual(self.solve("--map", "floor.map", "--scen", "s.scen")["cost"], 11)

    def test_formats_without_headings_start_at_angle_0_and_end_at_any(self):
        plan = self.solve(self.write("mrp.yaml", LIBMRP), "--robot", "pr2", "-k", 1)
        self.assertEqual((plan["cost"], plan["agents"][0]["trajectory"][0]), (4000, [0, 0, 0, 0]))

    def test_an_sbpl_environment_lends_its_cells_and_speeds_to_a_point_robot(self):
        problem = self.write("env.cfg", SBPL)
        self.assertEqual(self.solve(problem)["cost"], 5)
        self.assertIn("ignores headings", self.last.stderr)
        plan = self.solve(problem, "--robot", "unicycle")
        self.assertEqual(plan["agents"][0]["trajectory"][-1], [1, 0.55, 0.05, 0])
        plan = self.solve(problem, "--robot", self.write("q.mprim", QUARTERS))
        self.assertEqual(plan["cost"], 2000)
        self.write("r.yaml", "{primitives: q.mprim, radius: 0.04, speed: 0.1, turn_rate: 1}")
        self.assertEqual(self.solve(problem, "--robot", "r.yaml")["cost"], 5000)

    def test_sbpl_inflation_bars_a_point_and_not_a_footprint(self):
        problem = self.write("env.cfg", SBPL.replace(":\n0 0 0", ":\n0 0 253"))
        self.assertEqual(self.solve(problem)["cost"], 7)
        self.write("r.yaml", "{primitives: %s, radius: 0.04, speed: 0.1, turn_rate: 1}"
                   % self.write("q.mprim", QUARTERS))
        self.assertEqual(self.solve(problem, "--robot", "r.yaml")["cost"], 5000)

    def test_sbpl_inflation_bars_grid4_on_a_map_that_a_problem_names(self):
        self.write("env.cfg", SBPL.replace(":\n0 0 0", ":\n0 0 253"))
        problem = self.problem("env.cfg", ["{start: [0.05, 0.05], goal: [0.55, 0.05]}"])
        self.assertEqual(self.solve(problem)["cost"], 7)

    def test_an_sbpl_environment_without_headings_is_a_grid(self):
        problem = self.write("env.cfg", "discretization(cells): 3 2\nobsthresh: 1\nstart(cells): 0 "
                             "0\nend(cells): 2 0\nenvironment:\n0 1 0\n0 0 0\n")
        self.assertEqual(self.solve(problem)["agents"][0]["trajectory"][-1], [4, 2, 0, 0])
        self.assertEqual(self.last.stderr, "")

    def test_other_tools_keys_in_a_libmultirobotplanning_file_get_one_warning_each(self):
        text = LIBMRP.replace("{name", "{hue: red, name").replace("map:", "seed: 1\nmap:\n  z: 0")
        self.assertEqual(self.solve(self.write("m.yaml", text))["cost"], 11)
        self.assertEqual(self.last.stderr.count("this key is ignored"), 3)

    def test_an_agent_on_an_explicit_graph_may_have_a_set_of_goals(self):
        plan = self.solve(self.write("g.yaml", GRAPH.replace("goal: c", "goal: [c, a]")))
        self.assertEqual(plan["cost"], 0)

    def test_a_file_of_another_kind_is_named_for_what_it_is(self):
        self.solve(self.problem(POCKET, SWAP))
        self.unsolvable("floor.map", "--scen")
        self.unsolvable("plan.json", "a plan, not a problem")
        self.unsolvable(self.ros_map(POCKET), "ROS map")
        for text, kind in [("schedule: {agent0: []}", "a schedule"),
                           ("{mapFile: a, agentFile: b}", "League of Robot Runners"),
                           ("{environment: {}, robots: []}", "db-CBS"),
                           ("{type: FeatureCollection, features: []}", "GeoJSON"),
                           ("amcl: {ros__parameters: {}}", "ROS 2 parameter file"),
                           (LIBMRP.replace(", 0]", ", 0, 1.57]"), "CL-CBS")]:
            self.unsolvable(self.write("other.yaml", text), kind)
        self.unsolvable("absent.yaml", "absent.yaml", "no such file")
        self.unsolvable("problem.yaml", "primitives, not a robot",
                        options=("--robot", self.write("q.mprim", QUARTERS)))


class Robots(Case):
    def test_a_robot_may_be_keys_a_file_or_a_built_in_name(self):
        self.write("kinds/q.mprim", QUARTERS)
        self.write("kinds/slow.yaml", "primitives: q.mprim\nradius: .3\nspeed: .5\nturn_rate: 1")
        names = ["robot: keys", "robot: file", "robot: builtin", "robot: unicycle", "name: last"]
        agents = [f"{{{name}, start: [0, {y}, 0], goal: [2, {y}, 0]}}"
                  for y, name in enumerate(names)]
        robots = "robots: {keys: {primitives: pr2, speed: 2}, file: kinds/slow.yaml, builtin: pr2}"
        plan = self.solve(self.problem(ROOM, agents, robots), "--robot", "kinds/slow.yaml")
        self.assertEqual([(agent["name"], agent["arrival"]) for agent in plan["agents"]], [
            ("agent0", 1000), ("agent1", 4000), ("agent2", 2000), ("agent3", 2000), ("last", 4000)])

    def test_lattices_of_two_resolutions_avoid_each_other(self):
        agents = ["{robot: fine, start: [0.25, 0.55, 0], goal: [1.35, 0.55]}",
                  "{robot: coarse, start: [1.3, 0.5, 3.1416], goal: [0.3, 0.5]}"]
        robots = f"robots: {{fine: {DISC % 0.1}, coarse: {DISC % 0.2}}}"
        plan = self.solve(self.problem(self.ros_map(["." * 16] * 12), agents, robots), options=())
        self.assertGreater(plan["cost"], 2200 + 2000)

    def test_only_the_robots_of_the_first_k_agents_are_read(self):
        problem = self.problem(ROOM, [CROSSING[0], "{robot: x, start: [99, 0], goal: [0, 0]}"],
                               "robots: {x: absent.yaml}")
        self.assertEqual(len(self.solve(problem, "-k", 1)["agents"]), 1)
        self.unsolvable(problem, "line 5", "absent.yaml")
        self.unsolvable(problem, "first 3 agents", "has 2", options=("-k", 3))

    def test_grid4_cannot_share_a_map_with_a_lattice(self):
        problem = self.problem(ROOM, [CROSSING[0], "{robot: pr2, start: [4, 0], goal: [4, 6]}"])
        self.unsolvable(problem, "line 3", "ada", "grid4", "pr2")

    def test_padding_and_a_footprint_in_nav2s_string_take_room(self):
        robot = "{primitives: pr2, footprint: '[[0.4, 0.4], [-0.4, 0.4], [-0.4, -0.4], " \
                "[0.4, -0.4]]', padding: %s}"
        problem = self.problem(["....."], LINE)
        plan = self.solve(problem, "--robot", self.write("r.yaml", robot % 0.05))
        self.assertEqual(plan["cost"], 4000)
        self.unsolvable(problem, "footprint off the map",
                        options=("--robot", self.write("r.yaml", robot % 0.2)))

    def test_faulty_robots_are_refused_with_the_place(self):
        problem = self.problem(ROOM, CROSSING)
        self.write("q.mprim", QUARTERS)
        for keys, word in [("radius: 1, speed: 1, turnrate: 1", "did you mean 'turn_rate'"),
                           ("radius: 1, turn_rate: 1", "'speed' is missing"),
                           ("speed: 1, turn_rate: 1", "'radius' or a 'footprint'"),
                           ("radius: 0, speed: 1, turn_rate: 1", "radius: expected a positive"),
                           ("radius: 1, speed: .nan, turn_rate: 1", "speed: expected a positive"),
                           ("radius: 0,4, speed: 1, turn_rate: 1", "decimal comma"),
                           ("radius: 1, speed: 1e-30, turn_rate: 1", "ticks"),
                           ("radius: 1, speed: 1, turn_rate: 1, padding: -1", "padding"),
                           ("radius: 1, footprint: [[0, 0], [1, 0], [0, 1]]", "not both"),
                           ("footprint: [[0, 0], [1, 0]]", "2 distinct corners"),
                           ("footprint: '[[0, 0], [1, 0'", "a footprint reads")]:
            with self.subTest(keys):
                self.write("r.yaml", f"{{primitives: q.mprim, {keys}}}")
                self.unsolvable(problem, "r.yaml", word, options=("--robot", "r.yaml"))
        self.unsolvable(problem, "did you mean 'unicycle'", options=("--robot", "unicyle"))


class Times(Case):
    def test_a_blocked_region_is_waited_for(self):
        for area in ("cells: [[2, 0]]", "rectangle: [1.5, -0.5, 2.5, 0.5]",
                     "polygon: [[1.9, 0], [2.1, 0], [2, 0.1]]"):
            problem = self.problem(["....."], LINE, f"blocked: [{{{area}, from: 0, until: 10}}]")
            self.assertEqual(self.solve(problem)["cost"], 13)
            # The disc reaches the cell 0.1 s after it leaves the one before.
            self.assertAlmostEqual(self.solve(problem, "--robot", "pr2")["cost"], 12900, delta=2)

    def test_a_region_without_an_end_is_closed_for_ever(self):
        self.solve(self.problem(["....."], LINE, "blocked: [{cells: [[2, 0]]}]"),
                   status="infeasible")

    def test_a_time_margin_keeps_a_follower_back(self):
        agents = ["{start: [1, 0], goal: [4, 0]}", "{start: [0, 0], goal: [3, 0]}"]
        problem = self.problem(["....."], agents, "time_margin: 2")
        self.assertEqual(self.solve(problem, "--time-margin", 0)["cost"], 6)
        self.assertIn("collide", self.mamp("check", problem, "plan.json", code=1).stdout)
        self.assertEqual(self.solve(problem)["cost"], 8)

    def test_the_tick_and_the_reservation_cell_can_be_set(self):
        problem = self.problem(["....."], LINE, "ticks_per_second: 50")
        plan = self.solve(problem, "--robot", "pr2")
        self.assertEqual((plan["ticks_per_second"], plan["cost"]), (50, 200))
        agents = ["{start: [0, 0], goal: [0, 0]}", "{start: [1, 0], goal: [4, 0]}"]
        self.solve(self.problem(ROOM, agents), "--robot", "pr2")
        self.solve(self.problem(ROOM, agents, "reservation_cell: 2"), "--robot", "pr2",
                   status="infeasible")


class Faults(Case):
    def test_a_misplaced_start_or_goal_names_file_line_and_agent(self):
        for robot in ("grid4", "pr2"):
            for ends, words in [("start: [0, 1], goal: [2, 1]", "the start (0, 1"),
                                ("start: [2, 1], goal: [1, 1]", "is in an obstacle"),
                                ("start: [2, 1], goal: [5, 0]", "is off the map"),
                                ("start: [-1e300, 0], goal: [2, 1]", "is off the map")]:
                problem = self.problem(POCKET, [*LINE, f"{{name: bob, {ends}}}"])
                self.unsolvable(problem, "problem.yaml: line 4, agent 'bob'", words,
                                options=("--robot", robot))

    def test_faulty_problems_are_refused_with_the_place(self):
        for agents, more, words in [
                (LINE, "time_magrin: 1", ["line 4", "did you mean 'time_margin'"]),
                (["{start: [0, 0], gaol: [1, 0]}"], "", ["line 3", "did you mean 'goal'"]),
                (["{start: [0, 0]}"], "", ["line 3", "'goal' is missing"]),
                (["{start: [0], goal: [1, 0]}"], "", ["agents[0].start", "[x, y, angle]"]),
                (["{start: [0, .inf], goal: [1, 0]}"], "", ["start[1]", "number"]),
                (LINE * 2, "", ["line 4", "'ada' is taken", "line 3"]),
                ([LINE[0].replace("ada", "agent1"), "{start: [1, 0], goal: [2, 0]}"], "",
                 ["'agent1' is taken", "by its position"]),
                ([], "", ["no agents"]),
                (["{robot: tug.2, start: [0, 0], goal: [1, 0]}"], "robots: {tug: pr2}",
                 ["did you mean 'tug'"]),
                (LINE, "robots: {unused: {radios: 1}}", ["did you mean 'radius'"]),
                (LINE, "time_margin: 1e300", ["line 4", "ticks"]),
                (LINE, "blocked: [{cells: [[1, 0]], until: 1e18}]", ["line 4", "ticks"]),
                (LINE, "blocked: [{cells: [[1, 0]], from: 2, until: 1}]", ["before 'from'"]),
                (LINE, "blocked: [{from: 2}]", ["what is blocked"]),
                (LINE, "ticks_per_second: 0", ["whole number"]),
                (LINE, "graphs: {}", ["not both"])]:
            with self.subTest(agents=agents, more=more):
                self.unsolvable(self.problem(POCKET, agents, more), "problem.yaml", *words)

    def test_faulty_graphs_are_refused_with_the_place(self):
        for old, new, words in [("to: c", "to: d", ["line 6", "no state 'd'"]),
                                ("name: c", "name: a", ["line 3", "earlier state"]),
                                ("graph: g", "graph: h", ["line 7", "no graph 'h'"]),
                                ("duration: 3", "duration: 0", ["line 5", "duration"]),
                                ("duration: 3", "duration: 2.5", ["whole number"]),
                                ("duration: 3", f"duration: {2**63 - 1}", ["whole number"]),
                                ("[1, 1, 3]", "[1, 1, 4]", ["line 5", "[1, 4)"]),
                                ("[1, 1, 3]", "[1, 1]", ["[cell, begin, end]"]),
                                ("goal: c", "goal: []", ["empty"]),
                                ("graphs:", "grahps:", ["did you mean 'graphs'"])]:
            with self.subTest(new):
                self.unsolvable(self.write("g.yaml", GRAPH.replace(old, new)), "g.yaml", *words)

    def test_faulty_libmultirobotplanning_files_are_refused_with_the_place(self):
        for old, new, words in [("start: [0, 0]", "start: [0.5, 0]", ["line 5", "whole number"]),
                                ("goal: [4, 0]", "potentialGoals: []", ["task assignment"]),
                                ("obstacles", "obstacels", ["did you mean 'obstacles'"]),
                                ("  obstacles", "obstacles", ["under 'map'"]),
                                ("agents:", "blocked: []\nagents:", ["'map' is a file"]),
                                ("[5, 2]", "[100000, 100000]", ["line 2", "100000 x 100000"])]:
            self.unsolvable(self.write("m.yaml", LIBMRP.replace(old, new)), "m.yaml", *words)

    def test_doubtful_input_is_read_with_a_warning(self):
        for agent, more, words in [
                ("{start: [0.4, 0], goal: [4, 0]}", "", "snaps to (0, 0)"),
                ("{start: [0, 0, 90], goal: [4, 0]}", "", "angles are radians"),
                (LINE[0], "robots: {tug: pr2}", "add 'robot: tug'"),
                (LINE[0], "blocked: [{cells: [[9, 9]]}]", "off the map")]:
            self.assertEqual(self.solve(self.problem(POCKET, [agent], more))["cost"], 4)
            self.assertIn(words, self.last.stderr)


class Pitfalls(Case):
    """Faults that users report against other planners."""

    def test_nobody_drives_through_a_parked_robot(self):
        problem = self.problem(POCKET, ["{start: [2, 0], goal: [2, 0]}", *LINE])
        parked, passing = self.solve(problem)["agents"]
        self.assertEqual((parked["arrival"], passing["arrival"]), (3, 4))

    def test_a_start_and_goal_in_one_cell_need_the_turn(self):
        problem = self.problem(["."], ["{start: [0, 0, 0], goal: [0, 0, 1.5708]}"])
        self.assertEqual(self.solve(problem, "--robot", "pr2")["cost"], 2000)
        self.solve(problem, "--robot", "unicycle", status="infeasible")

    def test_an_off_centre_footprint_does_not_clip_a_wall_in_a_turn(self):
        self.write("q.mprim", QUARTERS)
        self.write("r.yaml", "{primitives: q.mprim, speed: 1, turn_rate: 1.5708, footprint: "
                   "[[1.4, 0.1], [-0.1, 0.1], [-0.1, -0.1], [1.4, -0.1]]}")
        turn = ["{start: [1, 1, 0], goal: [1, 1, 1.5708]}"]
        for last_row, cost in (("...", 1000), ("..@", 3000)):
            plan = self.solve(self.problem(["...", "...", last_row], turn), "--robot", "r.yaml")
            self.assertEqual(plan["cost"], cost)

    def test_a_last_pose_off_the_end_pose_names_the_primitive(self):
        self.write("q.mprim", QUARTERS.replace("0.1 0.0 0.0", "0.3 0.0 0.0"))
        self.write("r.yaml", "{primitives: q.mprim, radius: 0.4, speed: 1, turn_rate: 1}")
        self.unsolvable(self.problem(POCKET, LINE), "q.mprim", "last pose", "should be",
                        options=("--robot", "r.yaml"))

    def test_a_scenario_row_with_x_and_y_swapped_is_not_skipped(self):
        self.write("s.scen", "version 1\n0 floor.map 5 2 0 0 4 0 4\n0 floor.map 5 2 0 4 0 0 4\n")
        self.refused(["solve", "--map", self.grid(POCKET), "--scen", "s.scen"], "line 3", "swapped",
                     "agent1")

    def test_a_clear_pose_that_snaps_into_a_wall_is_moved_with_a_warning(self):
        problem = self.problem(self.ros_map(["." * 11 + "@" * 3] * 12),
                               ["{robot: r, start: [0.3, 0.5, 0], goal: [1, 0.5]}"],
                               f"robots: {{r: {DISC % 0.2}}}")
        self.assertEqual(self.solve(problem)["agents"][0]["trajectory"][-1][1:3], [0.9, 0.5])
        self.assertRegex(self.last.stderr, r"the goal \(1, 0.5\) snaps to .* fits, \(0.9, 0.5\)")
        self.assertNotIn("invalid", self.mamp("view", problem, "plan.json", "-o", "a.svg").stderr)

    def test_an_image_found_beside_its_yaml_is_not_overwritten(self):
        text = self.read(self.ros_map(["....."], 1))
        self.write("floor.yaml", text.replace("floor.pgm", "gone/floor.pgm"))
        self.refused(["solve", self.problem("floor.yaml", LINE), "-o", "floor.pgm"], "input files")

    def test_an_origin_yaw_of_nan_is_0_with_a_warning(self):
        problem = self.problem(self.ros_map(["..."], 1, "[10, 20, nan]"),
                               ["{start: [10.5, 20.5], goal: [12.5, 20.5]}"])
        self.assertEqual(self.solve(problem)["agents"][0]["trajectory"][-1], [2, 12.5, 20.5, 0])
        self.assertIn("yaw", self.last.stderr)

    def test_a_resolution_that_is_not_positive_is_refused(self):
        for resolution in ("0", "-0.05", ".nan", "fine"):
            self.unsolvable(self.problem(self.ros_map(["..."], resolution), LINE), "floor.yaml",
                            "resolution")

    def test_unknown_space_is_blocked_unless_a_file_says_otherwise(self):
        agents = ["{start: [0.5, 0.5], goal: [2.5, 0.5]}"]
        self.solve(self.problem(self.ros_map([".?."], 1), agents), status="infeasible")
        self.solve(self.problem("floor.yaml", agents, "unknown_space: free"))
        self.solve(self.problem(self.ros_map([".?."], 1, free_thresh=0.25), agents))
        self.assertIn("free_thresh", self.last.stderr)


if __name__ == "__main__":
    unittest.main()
