"""Every wheel is inspected, and those whose system can be had or emulated are run."""

import json
import re
import sys
import zipfile

import lief
import pytest

from binaries import assert_sound_for_linux, assert_sound_for_macos, assert_sound_for_windows
from installing import ARM_LIBRARIES, assert_agrees, finished_analysis, run, wheel_for
from platforms import PLATFORMS, WORK, program
from wheels import PYTHONS, from_conda_forge

LOOKED_UP = 254  # In place of the number of a library, in Mach-O.
NAMED = {platform.name: platform for platform in PLATFORMS}


@pytest.mark.parametrize("python", PYTHONS)
@pytest.mark.parametrize("name", NAMED)
def test_the_module_fits_its_tag_and_keeps_its_runtime_to_itself(name, python):
    wheel = zipfile.ZipFile(wheel_for(NAMED[name], python))
    (module,) = (file for file in wheel.namelist() if file.endswith((".so", ".pyd")))
    content, system, processor = wheel.read(module), *name.split("-")
    if system == "windows":
        own = f"python{python.replace('.', '')}.dll"
        assert_sound_for_windows(content, {"PyInit__core"}, also_needs={own})
    elif system == "linux":
        assert_sound_for_linux(content, processor, {"PyInit__core"})
    else:
        assert_sound_for_macos(content, processor, {"PyInit__core"})
        # Whatever is looked up on loading must be Python's, or it would be missing.
        fat = lief.MachO.parse(content)
        looked_up = [s.name for s in fat.at(0).imported_symbols if s.library_ordinal == LOOKED_UP]
        assert len(looked_up) > 50
        assert [name for name in looked_up if not re.match(r"__?Py", name)] == []


def test_the_wheel_is_manylinux():
    wheel = wheel_for(NAMED["linux-x64"], PYTHONS[0])
    shown = " ".join(run(program("auditwheel"), "show", wheel).split())
    assert int(re.findall(r'following platform tag: "manylinux_2_(\d+)_', shown)[0]) <= 28


def installed(name, python, folder):
    """Returns a Python of that system. pip takes only a wheel whose tags fit, and no other file."""
    platform = NAMED[name]
    target = "--platform", platform.wheel_tag, "--python-version", python, "--target", folder
    wheel = wheel_for(platform, python)
    run(sys.executable, "-m", "pip", "install", "--no-deps", *target, wheel)
    return from_conda_forge(WORK / f"python-{python}-{name}", platform.conda, f"python={python}")


def analyzed(python, table, folder):
    (folder / "Zoë 细胞.csv").write_bytes(table.read_bytes())
    words = "analyze", "Zoë 细胞.csv", "--frame-rate", 25, "--out", "out"
    run(*python, "-m", "unblink", *words, cwd=folder, timeout=1200)
    return finished_analysis(folder / "out")


@pytest.mark.parametrize("python", PYTHONS)
def test_linux(python, table, expected, tmp_path):
    home = installed("linux-x64", python, tmp_path)
    assert (
        analyzed([home / "bin" / "python"], table, tmp_path)["estimates"] == expected["estimates"]
    )


@pytest.mark.parametrize("python", PYTHONS)
def test_windows(wine, python, table, expected, tmp_path):
    home = installed("windows-x64", python, tmp_path)
    assert_agrees(analyzed([wine, home / "python.exe"], table, tmp_path), expected)


def test_windows_runs_a_batch_and_names_the_cause_of_an_error(wine, tmp_path):
    unblink = wine, installed("windows-x64", PYTHONS[0], tmp_path) / "python.exe", "-m", "unblink"
    run(*unblink, "simulate", "--molecules", 200, "--out", "made", cwd=tmp_path)
    run(*unblink, "batch", "correct", "made/table.csv", "--out", "batch", cwd=tmp_path)
    assert len(list((tmp_path / "batch").glob("*/molecules.csv"))) == 1
    with pytest.raises(AssertionError, match="there is no such column"):
        run(*unblink, "info", "made/table.csv", "--x-column", "east", cwd=tmp_path)


def test_linux_arm64(table, expected, tmp_path):
    home = installed("linux-arm64", PYTHONS[-1], tmp_path)
    python = "qemu-aarch64", "-L", ARM_LIBRARIES, home / "bin" / "python"
    run(
        *python, "-m", "unblink", "correct", table, "--frame-rate", 25, "--out", "out", cwd=tmp_path
    )
    found = json.loads((tmp_path / "out" / "result.json").read_text("utf-8"))["estimates"]
    wanted = expected["estimates"]["molecules"]["value"]
    assert found["molecules"]["value"] == pytest.approx(wanted, rel=0.01)
