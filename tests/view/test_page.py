"""Drives the page that `mamp view` writes, as a user would, and reads its pixels and text."""
import json
import math
import os
import re
import shutil
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from browser import open_browser  # first, since it skips the script if there is no selenium
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.support.wait import WebDriverWait
from tools import run

MARKUP = '</script><img src=x onerror="document.title=1"><!-- & \\ "ü"'
BLUE, SLATE, INK = [0x25, 0x63, 0xEB, 255], [0x33, 0x41, 0x55, 255], [0x17, 0x20, 0x33, 255]
FLOOR, WALL = [0xFC, 0xFD, 0xFE], [0xC5, 0xCE, 0xDB]
ORIGIN, YAW, RESOLUTION = (400000, 5000000), 0.3, 0.25  # as far out as UTM coordinates are


def on_map(x, y, *angle):
    """From metres along the map's rows and columns."""
    return [ORIGIN[0] + x * math.cos(YAW) - y * math.sin(YAW),
            ORIGIN[1] + x * math.sin(YAW) + y * math.cos(YAW), *[a + YAW for a in angle]]


def write_problem(path, disc_start):
    """A 12 m x 6 m hall with a block in its top left corner, closed across for the first 9 s."""
    rows = [" ".join("0" if x < 8 and y < 6 else "1" for x in range(48)) for y in range(24)]
    path.with_name("hall.pgm").write_text("P2\n48 24\n1\n" + "\n".join(rows) + "\n")
    path.with_name("hall.yaml").write_text(json.dumps({
        "image": "hall.pgm", "resolution": RESOLUTION, "origin": [*ORIGIN, YAW], "negate": 0,
        "occupied_thresh": 0.65, "free_thresh": 0.196}))
    motion = {"primitives": {"model": "diff", "resolution": RESOLUTION, "turning_radius": 1},
              "speed": 1, "turn_rate": 1}
    path.write_text(json.dumps({
        "map": "hall.yaml",
        "robots": {"tug": {**motion, "footprint": [[1, 0.5], [-0.2, 0.5], [-0.2, -0.1], [1, -0.1]]},
                   "disc": {**motion, "radius": 0.3}},
        "agents": [
            {"name": MARKUP, "robot": "tug", "start": on_map(1, 1, 0), "goal": on_map(10, 4, 1.57)},
            {"name": "disc", "robot": "disc", "start": disc_start, "goal": on_map(3, 4)}],
        "blocked": [{"polygon": [on_map(6, 0), on_map(7, 0), on_map(7, 6), on_map(6, 6)],
                     "from": 0, "until": 9}],
        "zones": [{"polygon": [on_map(8, 5), on_map(12, 5), on_map(12, 6), on_map(8, 6)],
                   "max_speed": 0.5}]}))


def in_aisle(cell, across=0):
    return on_map((cell + 0.5) * RESOLUTION, (1.5 + across) * RESOLUTION)


def write_round(path, second_stop):
    """In an aisle one cell wide, bob follows the first robot to a stop that they share."""
    path.with_name("aisle.pgm").write_text("P2\n10 3\n1\n" + "0 " * 10 + "1 " * 10 + "0 " * 10)
    hall = json.loads(path.with_name("hall.yaml").read_text())
    path.with_name("aisle.yaml").write_text(json.dumps({**hall, "image": "aisle.pgm"}))
    shared = {"at": in_aisle(2), "dwell": 3}
    path.write_text(json.dumps({"map": "aisle.yaml", "agents": [
        {"name": MARKUP, "start": in_aisle(1), "goal": in_aisle(8), "vanish": True,
         "stops": [shared, {"at": second_stop}, {"at": in_aisle(8), "dwell": 5}]},
        {"name": "bob", "start": in_aisle(0), "goal": in_aisle(4), "stops": [shared]}]}))


def write_lanes(path):
    """In the hall: a one-way lane along +x, a two-way one, and one that leads into the block."""
    places = {"a": (3, 2), "b": (9, 2), "c": (9, 5), "d": (1, 5)}
    roadmap = {"nodes": [{"name": name, "at": on_map(*at)} for name, at in places.items()],
               "lanes": [{"from": "a", "to": "b"}, {"from": "b", "to": "c", "two_way": True},
                         {"from": "c", "to": "d", "two_way": True}]}
    path.write_text(json.dumps({
        "map": "hall.yaml",
        "robots": {MARKUP: {"roadmap": roadmap, "radius": 0.2, "speed": 1, "turn_rate": 1}},
        "agents": [{"robot": MARKUP, "start": on_map(3, 2, 0), "goal": on_map(9, 5)}]}))


def pose_at(trajectory, time):
    for (begin, *a), (end, *b) in zip(trajectory, trajectory[1:]):
        if begin <= time < end:
            b[2] = a[2] + math.remainder(b[2] - a[2], math.tau)
            return [p + (q - p) * (time - begin) / (end - begin) for p, q in zip(a, b)]
    return trajectory[-1][1:]


def ahead(pose, forward, left):
    x, y, angle = pose
    return [x + forward * math.cos(angle) - left * math.sin(angle),
            y + forward * math.sin(angle) + left * math.cos(angle)]


class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = open_browser()
        cls.addClassCleanup(cls.browser.quit)
        cls.folder = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.folder)
        write_problem(cls.folder / "problem.json", on_map(11, 1, 3.14))
        write_problem(cls.folder / "misplaced.json", on_map(1, 5, 0))
        write_round(cls.folder / "round.json", in_aisle(6))
        write_round(cls.folder / "walled.json", in_aisle(6, 1))
        for arguments in ["solve problem.json -o plan.json",
                          "view problem.json plan.json -o plan.html",
                          "view problem.json plan.json -o plan.svg",
                          "view problem.json plan.json --animate 2 -o moving.svg",
                          "solve round.json -w 1 --delay-safe -o round-plan.json",
                          "view round.json round-plan.json -o round.html",
                          "view misplaced.json -o misplaced.html"]:
            run(os.environ["MAMP_CLI"], *arguments.split(), cwd=cls.folder)
        cls.plan = json.loads((cls.folder / "plan.json").read_text(encoding="utf-8"))
        cls.tug = cls.plan["agents"][0]["trajectory"]

    def setUp(self):
        self.load("plan.html")

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])
        events = [json.loads(entry["message"])["message"]
                  for entry in self.browser.get_log("performance")]
        urls = [event["params"]["request"]["url"] for event in events
                if event["method"] == "Network.requestWillBeSent"]
        self.assertTrue(urls)
        for url in urls:
            self.assertRegex(
                url, r"^(data:|chrome:|file:.*/((plan|misplaced|round|walled|lanes)\.html"
                     r"|moving\.svg)$)")

    def load(self, name):
        self.browser.get((self.folder / name).as_uri())
        self.script("")

    def script(self, body, *arguments):
        """Runs it, and returns its value once the page has been painted."""
        return self.browser.execute_async_script(
            f"const value = (() => {{ {body} }})(), done = arguments[arguments.length - 1];"
            "requestAnimationFrame(() => requestAnimationFrame(() => done(value)));", *arguments)

    def element(self, name):
        return self.browser.find_element("id", name)

    def text(self, name):
        return self.element(name).get_property("textContent")

    def time(self):
        return float(self.element("time").get_property("value"))

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()
        self.script("")

    def scrub(self, time):
        self.script("arguments[0].value = arguments[1];"
                    "arguments[0].dispatchEvent(new Event('input'));", self.element("time"), time)

    def on_screen(self, point):
        view = self.browser.execute_script("return view")
        return [view["left"] + (point[0] - ORIGIN[0]) / RESOLUTION * view["scale"],
                view["top"] - (point[1] - ORIGIN[1]) / RESOLUTION * view["scale"]]

    def pixel(self, canvas, point):
        return self.browser.execute_script(
            "const [canvas, x, y] = arguments, pen = new OffscreenCanvas(1, 1).getContext('2d');"
            "pen.drawImage(canvas, -Math.floor(x), -Math.floor(y));"
            "return [...pen.getImageData(0, 0, 1, 1).data];",
            self.element(canvas), *self.on_screen(point))

    def click(self, point):
        stage = self.element("stage")
        x, y = self.on_screen(point)
        ActionChains(self.browser).move_to_element_with_offset(
            stage, x - stage.size["width"] / 2, y - stage.size["height"] / 2).click().perform()
        self.script("")

    def test_the_header_gives_status_cost_and_bound(self):
        self.assertEqual(self.text("status"), "solved")
        self.assertIn(f"Cost{self.plan['cost'] / 1000:g} s", self.text("totals"))
        self.assertIn(f"Lower bound{self.plan['lower_bound'] / 1000:g} s", self.text("totals"))

    def test_obstacles_are_where_the_origin_and_yaw_put_them(self):
        self.assertEqual(self.pixel("ground", on_map(1.125, 5.125))[:3], WALL)
        self.assertEqual(self.pixel("ground", on_map(0.375, 3.125))[:3], FLOOR)

    def test_the_true_footprint_is_where_the_plan_says(self):
        self.element("show-names").click()
        for time in [self.tug[-1][0] * part / 7 for part in range(8)]:
            self.scrub(time)
            pose = pose_at(self.tug, time)
            self.assertEqual(self.pixel("fleet", ahead(pose, 0.95, 0.45)), BLUE)
            for outside in [(1.05, 0.45), (0.95, 0.55), (0.95, -0.15)]:
                self.assertLess(self.pixel("fleet", ahead(pose, *outside))[3], 255)

    def test_a_click_picks_a_robot_and_shows_its_pose_and_waits(self):
        time = self.tug[-1][0] * 0.8
        self.scrub(time)
        pose = pose_at(self.tug, time)
        self.click(ahead(pose, 0.5, 0.2))
        shown = [float(number) for number in re.findall(r"-?[\d.]+", self.text("picked-pose"))]
        self.assertEqual(len(shown), 3)
        for number, expected in zip(shown, pose):
            self.assertAlmostEqual(number, expected, delta=0.011)

        waited = 0
        for agent in self.plan["agents"]:
            steps = agent["steps"]
            waits = sum(step["depart"] > last["arrive"]
                        for last, step in zip([{"arrive": 0}, *steps], steps))
            buttons = self.browser.find_elements("css selector", "#picked-waits button")
            self.assertEqual(len(buttons), waits)
            for button in buttons:
                button.click()
                self.script("")
                self.assertEqual(self.text("picked-state"), "waiting")
            waited += waits
            self.press("n")
        self.assertGreater(waited, 0)
        self.click(on_map(1, 5))
        self.assertFalse(self.element("picked").is_displayed())

    def test_a_closed_region_is_filled_only_while_it_is_closed(self):
        self.scrub(8.9)
        self.assertEqual(self.pixel("fleet", on_map(6.5, 5.9))[3], 0x40)
        self.scrub(9)
        self.assertEqual(self.pixel("fleet", on_map(6.5, 5.9))[3], 0x08)

    def test_an_animated_svg_has_the_robot_where_the_plan_does(self):
        self.load("moving.svg")
        for time in 0, self.tug[-1][0] / 2, self.tug[-1][0] + 1:
            x, y, angle = self.script(
                """const svg = document.documentElement;
                svg.pauseAnimations();
                svg.setCurrentTime(arguments[0]);
                const body = svg.querySelector('[type=rotate]').parentNode;
                const at = body.parentNode.parentNode.getCTM().inverse().multiply(body.getCTM());
                return [at.e, -at.f, -Math.atan2(at.b, at.a)];""", time / 2)
            pose = pose_at(self.tug, time)
            drawn = ORIGIN[0] + x * RESOLUTION, ORIGIN[1] + y * RESOLUTION
            self.assertLess(math.dist(drawn, pose[:2]), 0.02)
            self.assertLess(abs(math.remainder(angle - pose[2], math.tau)), 0.02)

    def test_a_zone_is_drawn_and_named(self):
        red, _, blue, _ = self.pixel("ground", on_map(8.375, 5.625))
        self.assertGreater(red, blue + 20)
        self.assertIn("0.5 m/s", ElementTree.parse(self.folder / "plan.svg").getroot().itertext())

    def test_the_picked_robot_has_its_speed_now_and_over_time(self):
        self.press("n")
        self.assertIn("up to 1.00 m/s", self.text("speeds-caption"))
        chart = self.browser.find_element("css selector", "#speeds svg")
        ActionChains(self.browser).move_to_element_with_offset(
            chart, chart.size["width"] * 0.4, 0).click().perform()
        self.script("")
        time = self.time()
        self.assertAlmostEqual(time / self.tug[-1][0], 0.9, delta=0.02)
        speed = math.dist(pose_at(self.tug, time)[:2], pose_at(self.tug, time + 0.01)[:2]) / 0.01
        self.assertAlmostEqual(float(self.text("picked-speed").split()[0]), speed, delta=0.03)

    def test_discs_stay_round_in_every_frame_while_the_window_is_resized(self):
        self.addCleanup(self.browser.set_window_size, 1440, 1000)
        self.script("""window.stretches = [];
            new ResizeObserver(() => stretches.push(...[...stage.children].map((canvas) =>
                canvas.clientWidth / canvas.width / (canvas.clientHeight / canvas.height))))
                .observe(stage);""")
        for size in [(900, 1000), (1400, 600)]:
            self.browser.set_window_size(*size)
            self.script("")
        self.element("show-names").click()
        self.script("")
        stretches = self.script("return stretches")
        self.assertGreaterEqual(len(stretches), 6)
        for stretch in stretches:
            self.assertAlmostEqual(stretch, 1, delta=0.01)
        x, y, _ = self.plan["agents"][1]["trajectory"][0][1:]
        for angle in (0, 0.8, 1.57, 4.71):
            self.assertEqual(self.pixel("fleet", ahead((x, y, angle), 0.26, 0))[3], 255)
            self.assertEqual(self.pixel("fleet", ahead((x, y, angle), 0.34, 0))[3], 0)

    def test_it_plays_pauses_and_stops_at_the_end(self):
        self.press("[[[")
        self.element("play").click()
        WebDriverWait(self.browser, 60, 0.05).until(lambda _: self.time() > 0)
        self.press(" ")
        paused_at = self.time()
        self.script("")
        self.assertEqual(self.time(), paused_at)
        self.press("]" * 10, " ")
        WebDriverWait(self.browser, 60, 0.05).until(
            lambda _: self.element("play").get_attribute("aria-label") == "Play")
        self.assertAlmostEqual(self.time(), self.plan["makespan"] / 1000)

    def test_the_keyboard_alone_seeks_picks_zooms_and_pans(self):
        self.press(Keys.END, ",")
        self.assertAlmostEqual(self.time(), self.plan["makespan"] / 1000 - 0.1)
        self.press("nn")
        self.assertEqual(self.text("picked-name"), "disc")
        self.press(Keys.TAB * 5, Keys.ARROW_UP)
        self.assertEqual(self.text("picked-name"), MARKUP)
        self.press(Keys.ESCAPE)
        self.assertFalse(self.element("picked").is_displayed())
        before = self.on_screen(on_map(0, 0))
        self.press(Keys.ARROW_LEFT)
        self.assertAlmostEqual(self.on_screen(on_map(0, 0))[0], before[0] + 60)
        self.press("+")
        self.assertLess(self.on_screen(on_map(0, 0))[0], before[0])
        self.press("0")
        self.assertEqual(self.on_screen(on_map(0, 0)), before)

    def test_a_drag_pans_and_the_wheel_zooms(self):
        before = self.browser.execute_script("return view")
        ActionChains(self.browser).drag_and_drop_by_offset(self.element("stage"), 40, 0).perform()
        self.assertAlmostEqual(self.script("return view.left"), before["left"] + 40)
        ActionChains(self.browser).scroll_from_origin(
            ScrollOrigin.from_element(self.element("stage")), 0, -200).perform()
        WebDriverWait(self.browser, 60, 0.05).until(
            lambda _: self.script("return view.scale") > before["scale"])

    def test_a_name_made_of_markup_stays_text(self):
        self.press("n")
        self.assertEqual(self.text("picked-name"), MARKUP)
        self.assertIn(MARKUP, self.text("robots"))
        self.assertEqual(self.browser.find_elements("tag name", "img"), [])
        self.assertIn(MARKUP, ElementTree.parse(self.folder / "plan.svg").getroot().itertext())

    def test_without_a_plan_a_start_in_a_wall_is_pointed_out(self):
        self.load("misplaced.html")
        self.assertEqual(self.text("status"), "no plan")
        self.assertFalse(self.element("play").is_displayed())
        self.press("n")
        self.assertEqual(self.text("picked-name"), "disc")
        self.assertIn("obstacle", self.text("picked-faults"))

    def test_a_stop_has_its_robots_colour_unless_it_is_shared(self):
        self.load("round.html")
        self.assertEqual(self.pixel("ground", in_aisle(6)), BLUE)
        self.assertEqual(self.pixel("ground", in_aisle(2)), SLATE)

    def test_the_picked_robots_stops_are_numbered_and_lead_to_their_moments(self):
        self.load("round.html")
        self.element("show-names").click()
        self.script("""window.written = new Set();
            const pen = element("fleet").getContext("2d");
            pen.fillText = (text) => written.add(`${text}@${Math.round(pen.getTransform().e)}`);""")
        self.press("n")
        for number, cell in enumerate([2, 6, 8], 1):
            self.assertIn(f"{number}@{round(self.on_screen(in_aisle(cell))[0])}",
                          self.script("return [...written]"))
        self.assertEqual(self.text("picked-waiting"), "none")
        self.browser.find_elements("css selector", "#picked-stops button")[2].click()
        self.script("")
        self.assertEqual(self.time(), 10)
        self.assertEqual(self.text("picked-state"), "at stop 3 of 3")

    def test_a_robot_is_framed_while_it_serves_a_stop(self):
        self.load("round.html")
        x, y = in_aisle(2)
        for time, opacity in [(0.99, 0), (1, 0x40), (3.99, 0x40), (4, 0)]:
            self.scrub(time)
            self.assertEqual(self.pixel("fleet", [x, y - 0.48 * RESOLUTION])[3], opacity)

    def test_a_waiting_robot_points_at_and_names_the_one_it_waits_for(self):
        self.load("round.html")
        self.press("p")
        first, bob = json.loads((self.folder / "round-plan.json").read_text("utf-8"))["agents"]
        self.assertEqual(bob["steps"][1]["waits_for"], [[0, 1]])
        self.assertEqual(bob["steps"][1]["depart"], first["steps"][1]["arrive"])
        time = bob["steps"][1]["depart"] - 0.5
        self.scrub(time)
        self.assertEqual(self.text("picked-state"), f"waiting for {MARKUP}")
        self.assertIn(f"for {MARKUP}", self.text("picked-waits"))
        self.assertEqual(self.browser.find_elements("tag name", "img"), [])
        self.press(Keys.ESCAPE)
        arrowhead = in_aisle(2.05)
        self.assertEqual(self.pixel("fleet", arrowhead), INK)
        self.scrub(time + 0.5)
        self.assertEqual(self.pixel("fleet", arrowhead)[3], 0)
        self.press("p")
        self.assertEqual(self.text("picked-state"), "moving")

    def test_a_robot_vanishes_once_it_has_served_its_last_stop(self):
        self.load("round.html")
        self.scrub(14.9)
        self.assertEqual(self.pixel("fleet", in_aisle(8)), BLUE)
        self.press(Keys.END)
        self.assertEqual(self.time(), 15)
        self.assertEqual(self.pixel("fleet", in_aisle(8))[3], 0)
        self.click(in_aisle(8))
        self.assertFalse(self.element("picked").is_displayed())
        self.press("n")
        self.assertEqual(self.text("picked-state"), "gone")

    def test_without_a_plan_stops_are_drawn_and_one_in_a_wall_is_pointed_out(self):
        said = run(os.environ["MAMP_CLI"], "view", "walled.json", "-o", "walled.html",
                   cwd=self.folder)
        self.assertRegex(said, "stop 2 at .* is in an obstacle")
        self.load("walled.html")
        self.assertEqual(self.pixel("ground", in_aisle(2)), SLATE)
        self.assertEqual(self.pixel("fleet", in_aisle(1)), BLUE)
        ring = 0.4 + 5 / self.script("return view.scale")
        self.assertEqual(self.pixel("fleet", in_aisle(6 + ring, 1))[:3], [0xDC, 0x26, 0x26])
        self.press("n")
        self.assertRegex(self.text("picked-faults"), "^Stop 2 .* obstacle")

    def test_lanes_show_their_direction_and_whether_they_are_dropped(self):
        write_lanes(self.folder / "lanes.json")
        self.assertFalse(self.element("show-lanes").is_displayed())
        run(os.environ["MAMP_CLI"], "view", "lanes.json", "-o", "lanes.html", cwd=self.folder)
        self.load("lanes.html")
        pixel = RESOLUTION / self.script("return view.scale")

        def colour(x, y):
            return "#{:02x}{:02x}{:02x}".format(*self.pixel("ground", on_map(x, y)))

        self.assertEqual(colour(3.3, 2), "#a5dcf7")
        self.assertEqual(colour(9, 3.5), "#d5dbe5")
        self.assertEqual(self.script("return lanes.map((lane) => lane.fault ?? '')"),
                         ["", "", f"no room for {MARKUP}"])
        dashes = [self.pixel("ground", on_map(8 + i * pixel, 5)) for i in (0, 2, 4, 6)]
        self.assertGreater(max(red - blue for red, _, blue, _ in dashes), 100)
        head = 3 + 6 * 0.6 / (6 / pixel // 90)  # it is wide behind, and narrow ahead
        self.assertEqual(colour(head - 3.5 * pixel, 2 + 2 * pixel), "#0369a1")
        self.assertNotEqual(colour(head + 3.5 * pixel, 2 + 2 * pixel), "#0369a1")
        self.element("show-lanes").click()
        self.script("")
        self.assertGreater(min(self.pixel("ground", on_map(9, 3.5))), 240)  # floor, or its grid


if __name__ == "__main__":
    unittest.main()
