"""Each way to install the Python package, in a new environment outside the checkout."""

import os
import shutil
import tarfile
import zipfile

import pytest

from installing import analyze, assert_agrees, new_environment, only, run
from platforms import PLATFORMS, ROOT, program
from release import DIST, RUNTIME_LICENSES, version
from wheels import PYTHONS


def with_only(folder, *programs):
    """An environment whose path has no other program: no CMake, make or shell."""
    (folder / "path").mkdir()
    for name in programs:
        (folder / "path" / name).symlink_to(shutil.which(name))
    kept = {key: value for key, value in os.environ.items() if not key.startswith("CMAKE")}
    return kept | {"PATH": str(folder / "path")}


def test_all_files_have_one_version(wheel_programs):
    names = [file.name for file in DIST.iterdir() if file.is_file()]
    assert len(names) == 2 + len(PLATFORMS) * len(PYTHONS)
    assert all(f"-{version()}" in name for name in names)
    assert version() in run(wheel_programs / "unblink", "--version")


@pytest.mark.parametrize(
    ("pattern", "own"), [("*cp314-win*.whl", "pybind11.txt"), ("*.jar", "CITATION.cff")]
)
def test_licences_go_with_the_binaries(pattern, own):
    names = {name.rpartition("/")[2] for name in zipfile.ZipFile(only(pattern)).namelist()}
    assert {"LICENSE", "NOTICES.md", own, *RUNTIME_LICENSES} <= names


def test_the_source_package_holds_just_the_repository():
    with tarfile.open(only("*.tar.gz")) as package:
        names = {name.partition("/")[2] for name in package.getnames()}
    assert names - {"PKG-INFO"} == set(run("git", "ls-files", cwd=ROOT).splitlines())


def test_the_source_package_needs_only_clang(table, expected, tmp_path):
    """With the C++ library of Apple's Xcode 15 and 16, which cannot parse a double."""
    tools = with_only(tmp_path, "clang++-16", "ld", "ar", "ranlib")
    tools |= {"CXX": "clang++-16", "CXXFLAGS": "-stdlib=libc++"}
    # Debian's libc++ brings a second unwinder. If that comes first, Matplotlib's exceptions crash.
    tools["LDFLAGS"] = "-Wl,--no-as-needed -lgcc_s"
    programs = new_environment(tmp_path)
    run(programs / "pip", "install", "--no-cache-dir", only("*.tar.gz"), env=tools, cwd=tmp_path)
    assert_agrees(analyze(programs, table, tmp_path), expected)


def test_a_git_url_needs_only_gcc(table, expected, tmp_path):
    tools = with_only(tmp_path, "git", "g++", "as", "ld", "ar", "ranlib")
    programs = new_environment(tmp_path)
    url = f"git+{ROOT.as_uri()}"
    run(programs / "pip", "install", "--no-cache-dir", url, env=tools, cwd=tmp_path)
    assert_agrees(analyze(programs, table, tmp_path), expected)


def test_headers_are_fetched_where_boost_has_no_wheel(tmp_path):
    hidden = "-DCMAKE_IGNORE_PREFIX_PATH=/usr;/"
    run(program("cmake"), "-S", ROOT, "-B", tmp_path, "-DUNBLINK_FETCH_HEADERS=ON", hidden)
    assert f"Boost_DIR:PATH={tmp_path / 'headers'}" in (tmp_path / "CMakeCache.txt").read_text()
