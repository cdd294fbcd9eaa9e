"""Wheels for other systems: the Python files are packed once, and each module is added to them."""

import os
import re
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

from platforms import ROOT, WORK, Platform, emptied, package_folder, program, run

# Those that napari supports.
PYTHONS = "3.11", "3.12", "3.13", "3.14"


def from_conda_forge(folder: Path, system: str, *wanted: str) -> Path:
    if not folder.exists():
        # Otherwise micromamba judges by this computer's system.
        target = {"CONDA_OVERRIDE_OSX": "11.0", "CONDA_OVERRIDE_WIN": "10"}
        command = [program("micromamba"), "create", "--quiet", "--yes", "--override-channels"]
        command += ["--channel", "conda-forge", "--platform", system, "--prefix", str(folder)]
        subprocess.run([*command, *wanted], env=os.environ | target, check=True)
    return folder


def binding_settings(platform: Platform) -> dict[str, str]:
    """Fetches the headers of each Python for this platform."""
    homes = WORK / "pythons" / platform.name
    for python in PYTHONS:
        from_conda_forge(homes / python, platform.conda, "--no-deps", f"python={python}")
    return {
        "UNBLINK_WHEEL_PYTHONS": ";".join(PYTHONS),
        "UNBLINK_WHEEL_HOMES": homes.as_posix(),
        "UNBLINK_PYBIND11_HEADERS": (package_folder("pybind11") / "include").as_posix(),
    }


def module_target(python: str) -> str:
    return f"core_{python.replace('.', '')}"


def wheel_without_module(licenses: Path) -> Path:
    """Unpacked, and with the licences of all that a module links in."""
    work = emptied(WORK / "wheel")
    build = sys.executable, "-m", "build", ROOT, "--wheel", "--no-isolation"
    run(*build, "--outdir", work, "-Cwheel.cmake=false")
    (packed,) = work.iterdir()
    folder = work / "unpacked"
    shutil.unpack_archive(packed, folder, "zip")
    (own,) = folder.glob("*.dist-info/licenses")
    shutil.copytree(licenses, own, dirs_exist_ok=True)
    binding = next(file for file in metadata.files("pybind11") or [] if file.name == "LICENSE")
    shutil.copy(binding.locate(), own / "pybind11.txt")
    return folder


def pack_wheel(plain: Path, platform: Platform, python: str, into: Path) -> None:
    digits = python.replace(".", "")
    folder = shutil.copytree(plain, emptied(WORK / "one-wheel"), dirs_exist_ok=True)
    module = platform.folder / "modules" / f"{module_target(python)}.module"
    shutil.copy(module, folder / "unblink" / f"_core.{platform.module_suffix.format(digits)}")
    (description,) = folder.glob("*.dist-info/WHEEL")
    text = re.sub(r"(Root-Is-Purelib|Tag): .*\n", "", description.read_text("utf-8")).rstrip()
    tag = f"cp{digits}-cp{digits}-{platform.wheel_tag}"
    description.write_text(f"{text}\nRoot-Is-Purelib: false\nTag: {tag}\n", "utf-8")
    run(sys.executable, "-m", "wheel", "pack", "--dest-dir", into, folder)
