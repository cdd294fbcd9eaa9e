"""The jar in a plain ImageJ, as a macro with no display runs it."""

import re
import shutil
from pathlib import PureWindowsPath

import pytest

from imagej_jar import imagej_jar
from installing import assert_agrees, finished_analysis, run
from platforms import ROOT, WORK
from wheels import from_conda_forge

# No one Windows code page has all of these letters.
FOREIGN = "Zoë 细胞 Клетка"
MANUAL = (ROOT / "docs" / "fiji.md").read_text("utf-8")
DOCUMENTED = re.findall(r"^java (.* -batch) ", MANUAL, re.M)[0].split()


def java_from_conda_forge(system, version):
    return from_conda_forge(WORK / f"java-{version}-{system}", system, f"openjdk={version}")


def analyze_in_imagej(java, jar, table, folder, spelt=str):
    """The table, the results and the user's own folders all have foreign names."""
    user = folder / FOREIGN
    user.mkdir()
    shutil.copy(table, user / f"{FOREIGN}.csv")
    (folder / "plugins").mkdir()
    shutil.copy(jar, folder / "plugins")
    shutil.copy(imagej_jar(), folder / "ij.jar")

    def in_macro(path):
        # Java reads its arguments and macros in the system's code page.
        letters = spelt(path).replace("\\", "/")
        return "".join(c if c.isascii() else f'" + fromCharCode({ord(c)}) + "' for c in letters)

    options = f"input=[{in_macro(user / f'{FOREIGN}.csv')}] out=[{in_macro(user / FOREIGN)}]"
    (folder / "analyze.ijm").write_text(f"""
        call("java.lang.System.setProperty", "java.io.tmpdir", "{in_macro(user)}");
        call("java.lang.System.setProperty", "user.home", "{in_macro(user)}");
        call("unblink.Macros.run", "analyze", "{options} frame_rate=25");""")
    command = [*java, "-Djava.awt.headless=true", *DOCUMENTED, "analyze.ijm"]
    run(*command, cwd=folder, timeout=600)
    result = finished_analysis(user / FOREIGN)
    assert result["input"]["name"] == f"{FOREIGN}.csv"
    return result


@pytest.fixture(autouse=True)
def foreign_letters_allowed(monkeypatch):
    monkeypatch.setenv("LC_ALL", "C.UTF-8")


def test_linux_gives_what_the_wheel_gives(jar, table, expected, tmp_path):
    assert analyze_in_imagej(["java"], jar, table, tmp_path)["estimates"] == expected["estimates"]


def test_linux_with_java_8(jar, table, expected, tmp_path):
    java = java_from_conda_forge("linux-64", 8) / "bin" / "java"
    assert analyze_in_imagej([java], jar, table, tmp_path)["estimates"] == expected["estimates"]


def test_windows(wine, jar, table, expected, tmp_path):
    java = java_from_conda_forge("win-64", 17) / "Library" / "lib" / "jvm" / "bin" / "java.exe"
    result = analyze_in_imagej(
        [wine, java], jar, table, tmp_path, spelt=lambda path: str(PureWindowsPath("Z:", path))
    )
    assert_agrees(result, expected)
