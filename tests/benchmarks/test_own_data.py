"""mamp-paper and mamp-scale as a user has them: with stand-ins, or with the downloaded maps."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

BIN = Path(os.environ["MAMP_BIN_DIR"])
STORED = Path(__file__).with_name("runs-1.csv")
NOTICE = "The maps are generated stand-ins"
HALL = "type octile\nheight 20\nwidth 20\nmap\n" + ("." * 20 + "\n") * 20
SMALL = ["--maps", "arena", "--robots", "pr2", "--solvers", "auto", "-w", "1.5,2", "--agents", 3]
ROW = ["--row", "arena,pr2,3,2,60,2"]


class InBuild(unittest.TestCase):
    """The programs lie in a build folder of their own, into which nothing was downloaded."""

    def setUp(self):
        self.build = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.build)
        (self.build / "bin").mkdir()
        for program in ("mamp-paper", "mamp-scale", "mamp-run"):
            shutil.copy(BIN / program, self.build / "bin")

    def run_program(self, name, *arguments, code=0):
        alone = {key: value for key, value in os.environ.items() if key != "MAMP_SHARED_DIR"}
        done = subprocess.run([self.build / "bin" / name, *map(str, arguments)], cwd=self.build,
                              env=alone, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, code, done.stderr)
        return done.stderr if code else done.stdout

    def paper(self, out, *more, code=0):
        return self.run_program("mamp-paper", "--out", out, *more, code=code)

    def scale(self, *arguments, code=0):
        return self.run_program("mamp-scale", *arguments, code=code)

    def download(self):
        (self.build / "data").mkdir()
        (self.build / "data/arena.map").write_text(HALL)

    def text(self, name):
        return (self.build / name).read_text()


class Paper(InBuild):
    def assert_on_stand_ins(self, out):
        report = self.text(f"{out}/report.md")
        self.assertIn(NOTICE, report)
        self.assertIn(NOTICE, self.text(f"{out}/auto.svg"))
        rows = [row for table in report.split("\n\n") if table.startswith("|")
                for row in table.splitlines()[2:]]
        self.assertTrue(rows)
        self.assertEqual([row for row in rows if "stand-in" not in row], [])

    def test_the_stand_ins_have_the_size_and_the_free_cells_of_the_real_maps(self):
        self.paper("out", "--quick", "--robots", "pr2", "--solvers", "auto", "-w", 2)
        self.assert_on_stand_ins("out")
        for name, width, height, free in [("arena", 49, 49, 2054), ("den520d", 256, 257, 28178)]:
            rows = self.text(f"out/inputs/{name}-stand-in.map").splitlines()[4:]
            self.assertEqual((len(rows[0]), len(rows), "".join(rows).count(".")),
                             (width, height, free))

    def test_stand_ins_are_named_after_resuming_and_merging(self):
        self.paper("out", *SMALL, "--instances", 1)
        self.assertIn("4 runs on stand-in maps", self.paper("out", *SMALL, "--instances", 2))
        self.assert_on_stand_ins("out")
        self.download()
        self.paper("merged", "--merge", "out")
        self.assert_on_stand_ins("merged")

    def test_runs_on_stand_ins_and_on_real_maps_do_not_mix(self):
        sweep = [*SMALL, "--instances", 1]
        self.paper("before", *sweep)
        self.assertIn("earlier rows are on the real maps",
                      self.paper("merged", "--merge", STORED, "before", code=2))
        self.download()
        self.assertIn("earlier rows are on stand-ins", self.paper("before", *sweep, code=2))
        self.assertIn("2 runs on stand-in maps", self.paper("before", *sweep, "--stand-ins"))
        self.paper("after", *sweep)
        self.assertEqual(self.text("after/inputs/arena.map"), HALL)
        self.assertNotIn("stand-in", self.text("after/report.md") + self.text("after/auto.svg"))

    def test_no_stand_in_replaces_a_map_that_was_expected(self):
        self.assertIn("arena.map is not under bin", self.paper("out", "--data", "bin", code=2))
        self.assertIn("arena.map is not under", self.paper("out", "--problems", "bin", code=2))
        self.download()
        self.assertIn("den520d.map is not under", self.paper("out", code=2))
        self.assertFalse((self.build / "out").exists())


class Scale(InBuild):
    def test_a_section_needs_no_other_argument(self):
        tables = self.scale("latency")
        self.assertIn(f"with the built-in robots. {NOTICE}", tables)
        self.assertIn("| arena-stand-in | pr2 | 50 | 1.2 |", tables)

    def test_it_draws_the_instances_of_mamp_paper_on_the_downloaded_map(self):
        self.download()
        tables = self.scale("--out", "scale", "--seed", 5, "--row", "arena,pr2,2,2,60,1", *ROW)
        self.assertIn("Instances of seed 5, with the built-in robots.\n", tables)
        self.assertIn("| arena | pr2 | 3 | 2 | auto | 60 | 2 of 2 |", tables)
        self.assertEqual(self.text("scale/tables.md"), tables)
        self.paper("paper", *SMALL, "--instances", 2, "--seed", 5)
        for name in ("arena.map", "arena-01.yaml", "arena-02.yaml", "pr2.yaml"):
            self.assertEqual(self.text(f"scale/inputs/{name}"), self.text(f"paper/inputs/{name}"))

    def test_sbpls_files_are_used_and_named_when_they_are_there(self):
        self.download()
        for name in ("unicycle_noturninplace.mprim", "pr2_all_2.5cm_20turncost.mprim"):
            subprocess.run([os.environ["MAMP_CLI"], "primitives", "--model", "diff", "--resolution",
                            "1", "--turning-radius", "1", "-o", self.build / "data" / name],
                           check=True, capture_output=True)
        self.assertIn("with SBPL's primitives.", self.scale("--out", "out", "--data", "data", *ROW))
        self.assertIn("pr2_all_2.5cm", self.text("out/inputs/pr2.yaml"))

    def test_all_sections_run_but_those_that_lack_their_files(self):
        self.download()
        wide = "type octile\nheight 60\nwidth 60\nmap\n" + ("." * 60 + "\n") * 60
        for name in ("arena", "den520d"):
            (self.build / f"data/{name}.map").write_text(wide)
        sections = self.scale("--out", "out", "--instances", 1, "--time-limit", 0.001).split("## ")
        skipped = [text.split()[0] for text in sections if "\n|" not in text and "Skipped" in text]
        self.assertEqual(skipped, ["fleets", "expected", "puzzles", "baseline-grid"])
        self.assertEqual(sum("\n|" in text for text in sections), 8)
        self.assertIn("height 190\n", self.text("out/inputs/large/large.map"))

    def test_what_cannot_run_is_refused_before_anything_does(self):
        self.download()
        for arguments, cause in [
            (["latency", "fleets"], "section fleets: needs the fleets on Nav2's maps"),
            (["latency", "crowds"], "den520d.map is not under"),
            (["--row", "maze,pr2,3,2,60,2"], "not on maze"),
            (["--row", "arena,tug,3,2,60,2"], "not for tug"),
        ]:
            self.assertIn(cause, self.scale("--out", "out", *arguments, code=2))
        self.assertFalse((self.build / "out").exists())


if __name__ == "__main__":
    unittest.main()
