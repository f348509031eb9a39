"""Robots on roadmaps."""
import json
import math
import unittest

from harness import Case

LINE = {"a": (1, 1), "b": (11, 1)}
CROSS = {"w": (1, 5), "e": (9, 5), "s": (5, 1), "n": (5, 9)}
FREE = ("  amr: {primitives: {model: diff, resolution: 0.2, turning_radius: 0.5, headings: 8},"
        " radius: 0.3, speed: 1, turn_rate: 2}\n")


def agent(start, goal, more=""):
    return f"{{robot: agv, start: {list(start)}, goal: {list(goal)}{more}}}"


def node(number, x, y):
    return {"properties": {"id": number}, "geometry": {"type": "Point", "coordinates": [x, y]}}


def edge(start, end, **metadata):
    return {"properties": {"startid": start, "endid": end, "metadata": metadata},
            "geometry": {"type": "MultiLineString"}}


class Lanes(Case):
    def listed(self, nodes, *lanes):
        text = "nodes:\n" + "".join(f"  - {{name: {name}, at: {list(at)}}}\n"
                                    for name, at in nodes.items())
        return self.write("lanes.yaml", text + "lanes:\n" + "".join(f"  - {x}\n" for x in lanes))

    def route(self, *features):
        lines = ",\n".join(map(json.dumps, features))
        return self.write("route.geojson", f'{{"features": [\n{lines}]}}')

    def site(self, roadmap, agents, robot="", more=""):
        return self.write("problem.yaml", f"agents: [{', '.join(agents)}]\nrobots:\n"
                          f"  agv: {{roadmap: {roadmap}, radius: 0.3, speed: 1, turn_rate: 2"
                          f"{robot}}}\n{more}\n")

    def line(self, start=(1, 1, 0), robot="", more="", lane=""):
        roadmap = self.listed(LINE, f"{{from: a, to: b{lane}}}")
        return self.site(roadmap, [agent(start, (11, 1))], robot, more)

    def test_a_lane_takes_the_time_that_the_limits_allow(self):
        zone = "zones: [{rectangle: [0, 0, 12, 2], max_speed: 0.25}]"
        closure = "blocked: [{rectangle: [10.5, 0, 12, 2], until: 30}]"
        for keys, least, most in [({}, 10, 10), ({"lane": ", max_speed: 0.5"}, 20, 20),
                                  ({"start": (1, 1, math.pi)}, 11.57, 11.58),
                                  ({"start": (1, 1, math.pi), "robot": ", reverse: true"}, 10, 10),
                                  ({"robot": ", acceleration: 0.5"}, 12, 12.2),
                                  ({"more": zone}, 40, 40.1), ({"more": closure}, 30.8, 31)]:
            with self.subTest(keys):
                plan = self.solve(self.line(**keys))
                self.assertTrue(least <= plan["cost"] / 1000 <= most + 0.02, plan["cost"])
                self.assertEqual(plan["agents"][0]["steps"][-1]["node"], "b")

    def chain(self, points, robot=", acceleration: 0.5", limits=()):
        nodes = {f"n{i}": at for i, at in enumerate(points)}
        lanes = [f"{{from: n{i - 1}, to: n{i}, max_speed: {limits[i - 1] if limits else 1}}}"
                 for i in range(1, len(points))]
        heading = math.atan2(points[1][1] - points[0][1], points[1][0] - points[0][0])
        trip = agent((*points[0], round(heading, 4)), points[-1])
        return self.solve(self.site(self.listed(nodes, *lanes), [trip], robot))["cost"] / 1000

    def test_a_robot_gathers_speed_over_lanes_shorter_than_itself(self):
        for count in (25, 40, 100):
            points = [(round(10 * i / count, 3), 0) for i in range(count + 1)]
            self.assertTrue(12 <= self.chain(points) <= 12.5, count)

    def test_a_slight_bend_needs_no_halt_at_any_heading(self):
        for angle in (0, 0.2, math.pi / 2 - 0.004, math.pi + 0.095):
            first = (10 * math.cos(angle), 10 * math.sin(angle))
            end = (first[0] + 10 * math.cos(angle + 0.015), first[1] + 10 * math.sin(angle + 0.015))
            points = [(round(x, 4), round(y, 4)) for x, y in [(0, 0), first, end]]
            self.assertAlmostEqual(self.chain(points), 22, delta=0.25)

    def test_the_lowest_of_many_speed_limits_forces_no_halts(self):
        limits = [0.3] + [1 - i / 100 for i in range(12)]
        points = [(0, 0)] + [(18 + i, 0) for i in range(13)]
        self.assertLess(self.chain(points, limits=limits), 60 + 12 / 0.89 + 3)

    def test_a_pose_stands_for_all_nodes_on_its_spot(self):
        nodes = {"a": (0, 0), "in": (5, 0), "out": (5, 0), "c": (9, 0), "d": (5, 4)}
        roadmap = self.listed(nodes, "{from: a, to: in}", "{from: out, to: c}", "{from: in, to: d}")
        for start, goal, seconds in [((0, 0, 0), (5, 0, 0), 5), ((5, 0, 0), (9, 0), 4)]:
            plan = self.solve(self.site(roadmap, [agent(start, goal)]))
            self.assertAlmostEqual(plan["cost"] / 1000, seconds, delta=0.01)

    def test_a_plan_names_its_lanes_and_outlasts_changes_elsewhere(self):
        lane = "{from: a, to: b, name: main}"
        problem = self.site(self.listed(LINE, lane), [agent((1, 1, 1), (11, 1))],
                            ", acceleration: 0.5", "reservation_cell: 0.1")
        steps = self.solve(problem)["agents"][0]["steps"]
        self.assertEqual([step.get("lane") for step in (steps[0], steps[-1])], [None, "main"])
        # Stored plans rest on these numbers.
        self.assertEqual([step["motion"] for step in steps], [0, 0, 0, 2] + [0] * 12)
        self.listed({"x": (3, 5), "y": (9, 5), **LINE}, "{from: x, to: y}", lane)
        self.mamp("check", problem, "plan.json")
        self.listed(LINE, lane.replace("main", "side"))
        done = self.mamp("check", problem, "plan.json", code=1)
        self.assertIn("not on lane", done.stdout + done.stderr)

    def test_a_motion_has_one_number_at_any_speed(self):
        self.chain([(0, 0), (5, 0), (10, 0)])
        steps = json.loads(self.read("plan.json"))["agents"][0]["steps"]
        self.assertEqual([step["motion"] for step in steps], 2 * ([2] + [0] * 5))

    def test_an_idle_robot_is_driven_round_a_long_one_way_loop(self):
        for side, trip in [(40, agent((0, 0), (40, 40))),
                           (10, agent((0, 0), (0, 0), ", stops: [{at: [0, 10], dwell: 2}]"))]:
            nodes = {"a": (0, 0), "b": (side, 0), "c": (side, side), "d": (0, side)}
            lanes = [f"{{from: {a}, to: {b}}}" for a, b in zip("abcd", "bcda")]
            problem = self.site(self.listed(nodes, *lanes), [trip, agent((side, 0), (side, 0))])
            self.mamp("simulate", problem, "-o", "trace.json")
            self.mamp("check", problem, "trace.json")

    def test_lanes_that_cross_between_their_nodes_conflict(self):
        roadmap = self.listed(CROSS, "{from: w, to: e}", "{from: s, to: n}")
        plan = self.solve(self.site(roadmap, [agent((1, 5, 0), (9, 5)),
                                              agent((5, 1, 1.5708), (5, 9))]))
        self.assertAlmostEqual(plan["cost"] / 1000, 16 + 0.6 * math.sqrt(2), delta=0.25)

    def test_robots_queue_on_a_lane_and_follow_each_other_at_any_pace(self):
        nodes = {"a": (0, 0), "b": (1, 0), "c": (2, 0), "d": (12, 0)}
        roadmap = self.listed(nodes, "{from: a, to: b}", "{from: b, to: c}", "{from: c, to: d}")
        fleet = [agent((x, 0), (12, 0), ", vanish: true, stops: [{at: [12, 0], dwell: 3}]")
                 for x in range(3)]
        problem = self.site(roadmap, fleet, ", acceleration: 1", "delay_safe: true")
        plan = self.solve(problem, options=("--proof-time", 0), status="solved feasible")
        self.assertLess(plan["makespan"], 23000)
        self.mamp("simulate", problem, "--stall", 0.2, "-o", "trace.json")
        self.mamp("check", problem, "trace.json")

    def test_a_free_robot_goes_round_one_that_keeps_to_its_lane(self):
        agents = [agent((1, 1, 0), (11, 1)), "{robot: amr, start: [10, 1, 3.14], goal: [2, 1]}"]
        world = self.ros_map(["." * 60] * 15, resolution=0.2)
        problem = self.site(self.listed(LINE, "{from: a, to: b}"), agents, "",
                            f"{FREE}map: {world}")
        free = self.solve(problem, options=())["agents"][1]["trajectory"]
        self.assertGreater(max(abs(y - 1) for _, _, y, _ in free), 0.6)

    def test_nav2s_limits_are_speeds_or_per_cent(self):
        for metadata, cost in [({}, 4000), ({"speed_limit": 50}, 8000), ({"speed_limit": 0}, 4000),
                               ({"abs_speed_limit": 0.25}, 16000)]:
            roadmap = self.route(edge(7, 3, **metadata), node(7, 0, 0), node(3, 4, 0))
            plan = self.solve(self.site(roadmap, [agent((0, 0), (4, 0))]))
            self.assertAlmostEqual(plan["cost"], cost, delta=10)
            self.assertEqual(plan["agents"][0]["steps"][-1]["node"], "3")

    def test_a_lane_through_a_wall_is_dropped_by_name(self):
        world = self.ros_map(["." * 12] * 4 + ["......@....."] + ["." * 12], resolution=1)
        roadmap = self.listed({**LINE, "c": (6, 5)}, "{from: a, to: b}", "{from: a, to: c}",
                              "{from: c, to: b}")
        plan = self.solve(self.site(roadmap, [agent((1, 1), (11, 1))], more=f"map: {world}"))
        self.assertIn("from node a to node b", self.last.stderr)
        self.assertIn("c", [step.get("node") for step in plan["agents"][0]["steps"]])

    def test_bad_roadmaps_are_refused_with_file_place_and_cause(self):
        one, two = node(1, 1, 1), node(2, 11, 1)
        for features, words in [([one, two, edge(1, 5)], ["4", "there is no node '5'"]),
                                ([one, two, node(1, 3, 3)], ["4", "repeated from line 2"]),
                                ([one, node(2, 1, 1), edge(1, 2)], ["4", "has no length"]),
                                ([one, two, edge(1, 2, speed_limit=-1)], ["4", "speed_limit"])]:
            with self.subTest(words):
                problem = self.site(self.route(*features), [agent((1, 1), (11, 1))])
                self.unsolvable(problem, "route.geojson", *words)
        self.unsolvable(self.line(lane=", twoway: true"), "lanes.yaml", "two_way")
        self.unsolvable(self.line(start=(6, 1)), "problem.yaml", "far from any node")
        roadmap = self.listed(LINE, "{from: b, to: a}")
        self.unsolvable(self.site(roadmap, [agent((1, 1), (11, 1))]), "problem.yaml", "is cut off")


if __name__ == "__main__":
    unittest.main()
