"""Makes the packages, and builds a user's project in each way, all outside the checkout."""
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from tools import COMPILER, LIBRARY, SEPARATE, SOURCE, require, run, skip

CORE_OUTPUT = "solved 6 <svg\n"
IO_OUTPUT = CORE_OUTPUT + "cart1: no plan\n"
WITHOUT_IO = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON"
              for name in ["yaml-cpp", "nlohmann_json", "PNG", "CLI11", "Catch2"]]
HEADER_ONLY = "-DMAMP_TARGETS=mamp::mamp;mamp::io"
SOURCES = ["main.cpp", "report.cpp"]
EXPORTING = """
cmake_minimum_required(VERSION 3.22)
project(exporting LANGUAGES CXX)
find_package(mamp REQUIRED COMPONENTS compiled)
find_package(mamp REQUIRED)
add_library(planner INTERFACE)
target_link_libraries(planner INTERFACE mamp::compiled)
install(TARGETS planner EXPORT targets)
install(EXPORT targets DESTINATION share)
"""


class Consumers(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.folder)
        cls.project = shutil.copytree(SOURCE / "tests/package/consumer", cls.folder / "consumer")
        (cls.folder / "objects").mkdir()
        cls.launcher = [sys.executable, str(SOURCE / "tests/package/compile_once.py"),
                        str(cls.folder / "objects")]
        run("cpack", "--config", Path(os.environ["MAMP_BUILD_DIR"], "CPackConfig.cmake"),
            cwd=cls.folder)
        [cls.deb] = cls.folder.glob("*.deb")
        run("dpkg-deb", "--extract", cls.deb, cls.folder / "deb")
        [archive] = cls.folder.glob("*.tar.gz")
        cls.prefix = cls.folder / "archive"
        cls.prefix.mkdir()
        run("tar", "-xf", archive, "--strip-components=1", "-C", cls.prefix)

    def configure(self, *options, project=None):
        build = Path(tempfile.mkdtemp(dir=self.folder))
        run("cmake", "-S", project or self.project, "-B", build,
            f"-DCMAKE_CXX_COMPILER={COMPILER[0]}", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
            f"-DCMAKE_CXX_COMPILER_LAUNCHER={';'.join(self.launcher)}", *options)
        return build

    def build_and_run(self, build):
        run("cmake", "--build", build)
        return run(build / "consumer", cwd=self.project)

    def pkg_config(self, *arguments):
        return shlex.split(run("pkg-config", *arguments, env={
            **os.environ, "PKG_CONFIG_PATH": str(self.prefix / "share/pkgconfig")}))

    def compiled(self, source, *flags):
        """An object file. The dialect is the one that CMake asks for."""
        output = Path(tempfile.mkdtemp(dir=self.folder), "object.o")
        run(*self.launcher, *COMPILER, "-std=gnu++20", *flags, "-c", source, "-o", output,
            cwd=self.project)
        return output

    def with_io(self, source, *flags):
        return self.compiled(source, "-DWITH_IO", *flags, *self.pkg_config("--cflags", "mamp-io"))

    def implementation(self):
        (self.project / "mamp.cpp").write_text("#include <mamp/implementation.hpp>\n")
        return self.compiled("mamp.cpp", SEPARATE, "-I", self.prefix / "include")

    def link_and_run(self, *arguments):
        run(*COMPILER, *arguments, cwd=self.project)
        return run(self.project / "a.out", cwd=self.project)

    def assert_library_is_optimised(self, build):
        commands = [entry["command"].split()
                    for entry in json.loads((build / "compile_commands.json").read_text())
                    if "mamp-sources" in entry["file"]]
        self.assertEqual(len(commands), len(list((SOURCE / "include/mamp/impl").iterdir())))
        for command in commands:
            self.assertEqual([word for word in command if word.startswith("-O")][-1], "-O2")
            self.assertIn("-fPIC", command)

    def test_find_package_gives_all_targets_from_the_deb(self):
        build = self.configure(f"-DCMAKE_PREFIX_PATH={self.folder / 'deb/usr'}", HEADER_ONLY)
        self.assertEqual(self.build_and_run(build), IO_OUTPUT)
        self.assertEqual(list(build.rglob("libmamp*")), [])
        run("cmake", build, "-DMAMP_TARGETS=mamp::compiled", "-DCMAKE_BUILD_TYPE=Debug")
        self.assertEqual(self.build_and_run(build), IO_OUTPUT)
        self.assertTrue((build / "libmamp-compiled.a").exists())
        self.assert_library_is_optimised(build)

    def test_find_package_does_not_need_the_io_libraries(self):
        build = self.configure(f"-DCMAKE_PREFIX_PATH={self.prefix}", *WITHOUT_IO)
        self.assertIn(f"mamp_DIR:PATH={self.prefix}", (build / "CMakeCache.txt").read_text())
        self.assertEqual(self.build_and_run(build), CORE_OUTPUT)

    def test_a_target_that_links_the_compiled_library_can_be_exported(self):
        project = Path(tempfile.mkdtemp(dir=self.folder))
        (project / "CMakeLists.txt").write_text(EXPORTING)
        self.configure(f"-DCMAKE_PREFIX_PATH={self.prefix}", project=project)

    def test_fetch_content_builds_only_what_is_linked_and_installs_nothing(self):
        copy = self.folder / "repository"
        shutil.copytree(SOURCE, copy, ignore=lambda folder, names: [
            name for name in names if Path(folder) == SOURCE and name.startswith((".", "build"))])
        for command in ["init", "add .", "commit --no-gpg-sign -m copy", "tag --no-sign copy"]:
            run("git", "-c", "user.name=test", "-c", "user.email=", *command.split(), cwd=copy)
        build = self.configure(f"-DMAMP_GIT_URL={copy.as_uri()}", "-DMAMP_GIT_TAG=copy",
                               HEADER_ONLY)
        self.assertEqual(self.build_and_run(build), IO_OUTPUT)
        self.assertEqual(list((build / "_deps/mamp-build").rglob("*.o")), [])
        run("cmake", build, "-DMAMP_TARGETS=mamp::compiled;mamp::io")
        self.assertEqual(self.build_and_run(build), IO_OUTPUT)
        self.assert_library_is_optimised(build)
        self.assertIn("CMAKE_BUILD_TYPE:STRING=\n", (build / "CMakeCache.txt").read_text())
        run("cmake", "--install", build, "--prefix", self.folder / "nothing")
        self.assertFalse((self.folder / "nothing").exists())

    def test_add_subdirectory_does_not_need_the_io_libraries(self):
        build = self.configure(f"-DMAMP_COPY={SOURCE}", "-DCMAKE_BUILD_TYPE=Debug",
                               "-DCMAKE_CXX_FLAGS_DEBUG=-O0", *WITHOUT_IO)
        self.assertEqual(self.build_and_run(build), CORE_OUTPUT)
        self.assert_library_is_optimised(build)

    def test_pkg_config_serves_a_header_only_program_of_several_sources(self):
        objects = [self.with_io(source) for source in SOURCES]
        self.assertEqual(self.link_and_run(*objects, *self.pkg_config("--libs", "mamp-io")),
                         IO_OUTPUT)
        self.assertNotIn("-lyaml-cpp", self.pkg_config("--libs", "mamp"))

    def test_a_header_only_source_has_no_code_for_graphs_that_it_does_not_name(self):
        others = "RoadmapGraph|LaneNetwork|ExplicitGraph|LifelongPlanner"
        for source, used, unused in [("main.cpp", "GridState", "PlanarLattice"),
                                     ("report.cpp", "PlanarLattice", "GridState")]:
            with self.subTest(source):
                symbols = run("nm", "--demangle", self.with_io(source))
                self.assertIn(used, symbols)
                self.assertEqual(re.findall(f"{unused}|{others}", symbols), [])

    def test_a_header_only_source_instantiates_no_search_that_it_does_not_use(self):
        def compile_with_specializations(*more):
            """A class that has been instantiated can no longer be specialized."""
            lines = [f"template <> class mamp::detail::{name}<void> {{}};"
                     for name in ["LifelongPlanner", "LatticeIndex", "LaneIndex"]]
            source = (SOURCE / "examples/custom_state.cpp").read_text()
            return subprocess.run([*COMPILER, "-I", SOURCE / "include", "-fsyntax-only", "-x",
                                   "c++", "-"], input="\n".join([source, *more, *lines]),
                                  text=True, capture_output=True).stderr

        self.assertEqual(compile_with_specializations(), "")
        self.assertIn("LifelongPlanner", compile_with_specializations(
            "mamp::FleetPlanner<Railway> fleet;"))

    def test_a_project_without_cxx_finds_the_package(self):
        project = Path(tempfile.mkdtemp(dir=self.folder))
        (project / "CMakeLists.txt").write_text(
            "cmake_minimum_required(VERSION 3.22)\nproject(plain C)\nfind_package(mamp REQUIRED)\n")
        build = self.configure(f"-DCMAKE_PREFIX_PATH={self.prefix}", project=project)
        self.assertIn(f"mamp_DIR:PATH={self.prefix}", (build / "CMakeCache.txt").read_text())

    def test_the_implementation_links_without_the_io_libraries(self):
        objects = [self.compiled(source, SEPARATE, "-I", self.prefix / "include")
                   for source in SOURCES]
        self.assertEqual(self.link_and_run(*objects, self.implementation(), "-lfmt", "-pthread"),
                         CORE_OUTPUT)

    def test_the_implementation_needs_no_header_of_the_io_libraries(self):
        told = run(*COMPILER, "-E", "-v", "-x", "c++", os.devnull, env={"PATH": os.environ["PATH"]})
        flags = ["-nostdinc"]
        for folder in told.split("search starts here:")[-1].split("End of search")[0].split():
            links = Path(tempfile.mkdtemp(dir=self.folder))
            flags += ["-isystem", links]
            for entry in Path(folder).iterdir():
                if entry.name not in ["yaml-cpp", "nlohmann", "png.h", "jpeglib.h"]:
                    (links / entry.name).symlink_to(entry)
        run(*COMPILER, *flags, SEPARATE, "-I", SOURCE / "include", "-fsyntax-only", "-x", "c++",
            "-", input="#include <mamp/impl/io.hpp>\n")

    def test_the_implementation_holds_the_readers(self):
        objects = [self.with_io(source, SEPARATE) for source in SOURCES]
        self.assertNotIn("YamlEvents", run("nm", "--demangle", *objects))
        self.assertEqual(self.link_and_run(*objects, self.implementation(),
                                           *self.pkg_config("--libs", "mamp-io")), IO_OUTPUT)

    def test_the_two_modes_mix_in_one_program(self):
        for header_only, separate in [SOURCES, reversed(SOURCES)]:
            for library in [self.implementation(), LIBRARY]:
                with self.subTest(header_only=header_only, library=library):
                    self.assertEqual(self.link_and_run(
                        self.with_io(header_only), self.with_io(separate, SEPARATE), library,
                        *self.pkg_config("--libs", "mamp-io")), IO_OUTPUT)

    def test_the_packages_hold_no_compiled_library_and_no_source(self):
        self.assertEqual([path for path in self.prefix.rglob("*")
                          if path.suffix in [".a", ".so", ".o", ".cpp"]], [])

    def test_the_deb_depends_on_what_the_headers_and_the_tool_need(self):
        depends = run("dpkg-deb", "--field", self.deb, "Depends")
        for package in ["libboost-dev", "libfmt-dev", "libyaml-cpp0", "libpng16", "libstdc++6"]:
            self.assertIn(package, depends)

    def test_the_tool_and_every_package_state_one_version(self):
        [version] = self.pkg_config("--modversion", "mamp")
        self.assertIn(version, run(self.prefix / "bin/mamp", "--version").split())
        self.assertEqual(run("dpkg-deb", "--field", self.deb, "Version").strip(), version)
        self.assertEqual(ElementTree.parse(SOURCE / "package.xml").findtext("version"), version)


if __name__ == "__main__":
    require("ar", "cpack", "dpkg-deb", "dpkg-shlibdeps", "file", "git", "nm", "pkg-config", "tar")
    if not LIBRARY:
        skip("this build has no mamp::compiled")
    unittest.main()
