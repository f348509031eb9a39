"""What the test scripts share."""
import os
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
COMPILER = [os.environ.get("MAMP_CXX", "c++"), "-std=c++20"]
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Werror"]
# The tests' build of mamp::compiled, if they have one, and the flag for sources that link it.
LIBRARY = os.environ.get("MAMP_LIBRARY", "")
SEPARATE = "-DMAMP_SEPARATE_COMPILATION"


def skip(reason):
    """Ends the script as skipped, or under MAMP_REQUIRE_TOOLS as failed."""
    if os.environ.get("MAMP_REQUIRE_TOOLS"):
        sys.exit(f"MAMP_REQUIRE_TOOLS is set, but {reason}")
    print(f"skipped: {reason}")
    sys.exit(77)


def needs(found, reason):
    """Skips one test if a tool is not `found`. Under MAMP_REQUIRE_TOOLS it runs, and so fails."""
    return unittest.skipUnless(found or os.environ.get("MAMP_REQUIRE_TOOLS"), reason)


def require(*programs):
    for program in programs:
        if not shutil.which(program):
            skip(f"{program} is not on the PATH")


def run(*command, **options):
    """The output of a command that must succeed."""
    done = subprocess.run([str(part) for part in command], text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, **options)
    if done.returncode != 0:
        raise AssertionError(f"{done.args} exited with {done.returncode}:\n{done.stdout}")
    return done.stdout
