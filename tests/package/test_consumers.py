"""Makes the packages, and builds a user's project in each way, all outside the checkout."""
import os
import shlex
import shutil
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from tools import COMPILER, SOURCE, require, run

ROBOT = """
primitives: {model: diff, resolution: 0.5, turning_radius: 1}
radius: 0.3
speed: 0.75
turn_rate: 1
"""
CORE_OUTPUT = "solved 6 <svg\n"
IO_OUTPUT = CORE_OUTPUT + "speed 0.75\n"
WITHOUT_IO = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON"
              for name in ["yaml-cpp", "nlohmann_json", "PNG", "CLI11", "Catch2"]]


class Consumers(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.folder)
        cls.project = shutil.copytree(SOURCE / "tests/package/consumer", cls.folder / "consumer")
        (cls.project / "robot.yaml").write_text(ROBOT)
        run("cpack", "--config", Path(os.environ["MAMP_BUILD_DIR"], "CPackConfig.cmake"),
            cwd=cls.folder)
        [cls.deb] = cls.folder.glob("*.deb")
        run("dpkg-deb", "--extract", cls.deb, cls.folder / "deb")
        [archive] = cls.folder.glob("*.tar.gz")
        cls.prefix = cls.folder / "archive"
        cls.prefix.mkdir()
        run("tar", "-xf", archive, "--strip-components=1", "-C", cls.prefix)

    def configure(self, *options):
        build = Path(tempfile.mkdtemp(dir=self.folder))
        run("cmake", "-S", self.project, "-B", build, f"-DCMAKE_CXX_COMPILER={COMPILER[0]}",
            *options)
        return build

    def build_and_run(self, build):
        run("cmake", "--build", build)
        return run(build / "consumer", cwd=self.project)

    def pkg_config(self, *arguments):
        return shlex.split(run("pkg-config", *arguments, env={
            **os.environ, "PKG_CONFIG_PATH": str(self.prefix / "share/pkgconfig")}))

    def test_find_package_gives_both_targets_from_the_deb(self):
        build = self.configure(f"-DCMAKE_PREFIX_PATH={self.folder / 'deb/usr'}")
        self.assertEqual(self.build_and_run(build), IO_OUTPUT)

    def test_find_package_does_not_need_the_io_libraries(self):
        build = self.configure(f"-DCMAKE_PREFIX_PATH={self.prefix}", *WITHOUT_IO)
        self.assertIn(f"mamp_DIR:PATH={self.prefix}", (build / "CMakeCache.txt").read_text())

    def test_pkg_config_serves_from_wherever_the_archive_is_unpacked(self):
        run(*COMPILER, "-Wall", "-Wextra", "-Wconversion", "-Werror", "-DWITH_IO", "main.cpp",
            "report.cpp", *self.pkg_config("--cflags", "--libs", "mamp-io"), cwd=self.project)
        self.assertEqual(run(self.project / "a.out", cwd=self.project), IO_OUTPUT)
        self.assertNotIn("-lyaml-cpp", self.pkg_config("--libs", "mamp"))

    def test_fetch_content_builds_and_installs_nothing_of_ours(self):
        copy = self.folder / "repository"
        shutil.copytree(SOURCE, copy, ignore=lambda folder, names: [
            name for name in names if Path(folder) == SOURCE and name.startswith((".", "build"))])
        for command in ["init", "add .", "commit --no-gpg-sign -m copy", "tag --no-sign copy"]:
            run("git", "-c", "user.name=test", "-c", "user.email=", *command.split(), cwd=copy)
        build = self.configure(f"-DMAMP_GIT_URL={copy.as_uri()}", "-DMAMP_GIT_TAG=copy",
                               *WITHOUT_IO)
        self.assertEqual(self.build_and_run(build), CORE_OUTPUT)
        self.assertEqual(list((build / "_deps/mamp-build").rglob("*.o")), [])
        self.assertIn("CMAKE_BUILD_TYPE:STRING=\n", (build / "CMakeCache.txt").read_text())
        run("cmake", "--install", build, "--prefix", self.folder / "nothing")
        self.assertFalse((self.folder / "nothing").exists())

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
    require("cpack", "dpkg-deb", "dpkg-shlibdeps", "file", "git", "pkg-config", "tar")
    unittest.main()
