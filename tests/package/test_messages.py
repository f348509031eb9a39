"""A graph type that lacks a member gets a compiler message that names it in its first lines."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from tools import COMPILER, SOURCE, run

# Each part of a whole graph, by what the message must say when that part is left out.
PARTS = {
    "`operator==`": "bool operator==(const State&) const = default;",
    "member `to`": "State to;",
    "hash(const State&)": "std::size_t hash(const State&) const;",
    "cells(const State&)": "std::vector<mamp::Cell> cells(const State&) const;",
    "motions(const State&)": "std::vector<Motion> motions(const State&) const;",
    "duration(const Motion&)": "mamp::Tick duration(const Motion&) const;",
    "sweeps(const Motion&)": "std::vector<mamp::Sweep> sweeps(const Motion&) const;",
}
PROGRAM = """
#include <mamp/model/problem.hpp>
struct Cart {
  struct State { int x; %s };
  struct Motion { %s };
  %s %s %s %s %s
};
void add(mamp::Problem<Cart>& problem) { problem.add_agent(Cart{}, {0}, {1}); }
"""
WHOLE = PROGRAM % tuple(PARTS.values())
STANDARD = ["algorithm", "functional", "memory", "ranges", "stdexcept", "string", "variant",
            "vector"]


class Messages(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        """The standard headers take most of the time, and are parsed once."""
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.parsed = Path(folder.name, "parsed.hpp")
        cls.parsed.write_text("".join(f"#include <{name}>\n" for name in STANDARD))
        run(*COMPILER, "-x", "c++-header", cls.parsed, "-o", f"{cls.parsed}.gch")

    def messages(self, program):
        return subprocess.run([*COMPILER, "-I", SOURCE / "include", "-include", self.parsed,
                               "-fsyntax-only", "-x", "c++", "-"],
                              input=program, text=True, capture_output=True,
                              env={**os.environ, "LC_ALL": "C"}).stderr.splitlines()

    def assert_named(self, program, name):
        lines = self.messages(program)
        errors = [line for line in lines[:6] if "error" in line]
        self.assertTrue(errors and "mamp: " in errors[0] and name in errors[0], "\n".join(lines))

    def test_the_whole_graph_compiles(self):
        self.assertEqual(self.messages(WHOLE), [])

    def test_a_missing_member_is_named(self):
        for name, part in PARTS.items():
            with self.subTest(name):
                self.assert_named(WHOLE.replace(part, ""), name)

    def test_a_missing_type_is_named(self):
        for name in ["State", "Motion"]:
            with self.subTest(name):
                self.assert_named(WHOLE.replace(name, "Other"), f"`{name}`")

    def test_a_member_that_is_not_const_is_named(self):
        part = PARTS["sweeps(const Motion&)"]
        self.assert_named(WHOLE.replace(part, part.replace(") const", ")")), "Motion&) const")


if __name__ == "__main__":
    unittest.main()
