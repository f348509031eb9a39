"""Acceleration, zones and masks in problem files, and `mamp check` on plans that break them."""
import json
import math
import unittest

from harness import ROOM, Case

ROBOT = ("robots: {r: {primitives: {model: diff, resolution: 0.1, turning_radius: 0.3, "
         "headings: 8}, radius: 0.04, speed: 1, turn_rate: 1, reverse: true%s}}\n")
EAST = "{robot: r, start: [0.05, 0.05, 0], goal: [3.95, 0.05, 0]}"
WEST = "{robot: r, start: [3.95, 0.05, 0], goal: [0.05, 0.05, 0]}"


def legs(plan):
    """The middle's x and the speed of each leg of the first agent."""
    points = plan["agents"][0]["trajectory"]
    return [((a[1] + b[1]) / 2, math.dist(a[1:3], b[1:3]) / (b[0] - a[0]))
            for a, b in zip(points, points[1:])]


class Driving(Case):
    def lane(self, more="", limits="", agent=EAST):
        return self.problem(self.ros_map(["." * 40]), [agent], ROBOT % limits + more)

    def mask(self, greys, mode="scale", thresholds=(0, 1)):
        """Pixels of half a metre, from x = 1 on."""
        self.write("mask.pgm", f"P5 {len(greys)} 1 255\n".encode() + bytes(greys))
        self.write("mask.yaml", f"image: mask.pgm\nresolution: 0.5\norigin: [1, -0.2, 0]\n"
                   f"mode: {mode}\nnegate: 0\nfree_thresh: {thresholds[0]}\n"
                   f"occupied_thresh: {thresholds[1]}\n")

    def speeds_at(self, plan, *places):
        return [round(min(legs(plan), key=lambda leg: abs(leg[0] - x))[1], 2) for x in places]

    def test_a_robot_ramps_up_and_down(self):
        plan = self.solve(self.lane(limits=", acceleration: 0.5"))
        self.assertAlmostEqual(plan["cost"], 5900, delta=20)
        steps = plan["agents"][0]["steps"]
        self.assertAlmostEqual(steps[0]["speed"], math.sqrt(0.1), delta=1e-6)
        self.assertNotIn("speed", steps[-1])
        self.assertLess(max(legs(plan)[0][1], legs(plan)[-1][1]), 0.025)

    def test_reverse_speed_binds_with_and_without_acceleration(self):
        for limits in (", reverse_speed: 0.8", ", reverse_speed: 0.8, acceleration: 2"):
            plan = self.solve(self.lane(limits=limits, agent=WEST))
            self.assertEqual(self.speeds_at(plan, 2), [0.8])

    def test_check_refuses_a_plan_that_breaks_a_zone_or_a_limit(self):
        zone = "zones: [{rectangle: [1, 0, 2, 1], %s}]"
        braking = ", acceleration: 0.5"
        for made, more, limits, cause in [
                ("", zone % "max_speed: 0.5", "", "breaks a zone's speed limit or direction"),
                (braking, zone % "max_speed: 0.9", braking, "breaks a zone|speed"),
                ("", zone % "direction: 0", "", "breaks a zone's speed limit or direction"),
                ("", zone % "keepout: true", "", "keep-out zone"),
                ("", "", ", reverse_speed: 0.5", "wrong duration"),
                ("", "", braking, "wrong duration"),
                (braking, "", ", acceleration: 0.4", "cannot end at the speed 0.316")]:
            with self.subTest(more + limits):
                self.solve(self.lane(limits=made, agent=WEST))
                done = self.mamp("check", self.lane(more, limits, WEST), "plan.json", code=1)
                self.assertRegex(done.stdout, cause)

    def test_check_accepts_the_plans_of_robots_that_slow_down_for_bends(self):
        floor = self.ros_map(["." * 50] * 50)
        agents = ["{robot: r, start: [0.55, 0.55, 0], goal: [3.55, 4.05, 3.14]}",
                  "{robot: r, start: [4.05, 1.05, 1.57], goal: [0.55, 3.05]}"]
        for model in ("diff", "ackermann", "omni"):
            for turn_rate in (0.3, 0.5, 0.6):
                self.solve(self.problem(
                    floor, agents, f"robots: {{r: {{primitives: {{model: {model}, resolution: 0.1, "
                    f"turning_radius: 0.5}}, radius: 0.05, speed: 0.8, turn_rate: {turn_rate}, "
                    "acceleration: 1}}"), options=("--time-limit", 500))

    def test_check_refuses_a_wait_at_speed(self):
        problem = self.lane(limits=", acceleration: 0.5")
        plan = self.solve(problem)
        plan["agents"][0]["steps"][3]["depart"] += 1
        done = self.mamp("check", problem, self.write("bad.json", json.dumps(plan)), code=1)
        self.assertIn("waits where it may not", done.stdout)

    def test_a_speed_mask_gives_per_cent_as_nav2_does_and_black_is_no_limit(self):
        self.mask([127, 191, 0, 254])
        plan = self.solve(self.lane("speed_mask: mask.yaml"))
        self.assertEqual(self.speeds_at(plan, 0.5, 1.25, 1.75, 2.25, 2.75), [1, 0.5, 0.75, 1, 1])
        self.mask([20, 40, 0, 255], "raw")
        plan = self.solve(self.lane(
            "speed_mask: {file: mask.yaml, unit: m/s, base: 0, multiplier: 0.01}"))
        self.assertEqual(self.speeds_at(plan, 1.25, 1.75, 2.25, 2.75), [0.2, 0.4, 1, 1])

    def test_only_occupied_pixels_of_a_keepout_mask_keep_out(self):
        self.mask([254, 128], "trinary", (0.196, 0.65))
        self.solve(self.lane("keepout: mask.yaml"))
        self.assertIn("nothing is kept out", self.last.stderr)
        self.mask([254, 128])
        self.solve(self.lane("keepout: mask.yaml"))
        self.assertIn("which Nav2 takes for a cost", self.last.stderr)
        self.mask([254, 0])
        self.solve(self.lane("keepout: mask.yaml"), status="infeasible")
        self.mask([255] * 5 + [0])
        self.unsolvable(self.lane("keepout: mask.yaml"), "agent0", "the goal", "keep-out zone")

    def test_bad_zones_and_limits_name_their_place(self):
        for more, limits, words in [
                ("zones: [{rectangle: [1, 0, 2, 1]}]", "", ["line 5", "needs a rule"]),
                ("zones: [{max_speed: 1}]", "", ["line 5", "where the zone is"]),
                ("zones: [{rectangle: [1, 0, 2, 1], max_speed: 0}]", "", ["max_speed", "positive"]),
                ("zones: [{rectangle: [1, 0, 2, 1], maxspeed: 1}]", "", ["'max_speed'"]),
                ("keepout: nothing.yaml", "", ["line 5", "no such file"]),
                ("speed_mask: {file: floor.yaml, unit: m/s}", "", ["line 5", "base"]),
                ("", ", acceleration: 0", ["line 4", "acceleration"]),
                ("", ", acceleration: 0.001", ["line 4", "check its units"]),
                ("", ", reverse_speed: 2", ["line 4", "at most the speed"])]:
            with self.subTest(more + limits):
                self.unsolvable(self.lane(more, limits), "problem.yaml", *words)

    def test_grid4_obeys_a_direction_and_has_no_speed_to_limit(self):
        agents = ["{start: [0, 0], goal: [8, 0]}"]
        zone = "zones: [{cells: [[4, 0]], %s}]"
        self.assertEqual(self.solve(self.problem(ROOM, agents, zone % "direction: 3.14"))["cost"],
                         10)
        self.unsolvable(self.problem(ROOM, agents, zone % "max_speed: 0.5"), "line 4", "no speed")


if __name__ == "__main__":
    unittest.main()
