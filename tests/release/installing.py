import json
import subprocess
import sys

import pytest

from release import DIST, version

# From Debian's package libc6-arm64-cross.
ARM_LIBRARIES = "/usr/aarch64-linux-gnu"


def run(*command, **settings):
    words = [str(word) for word in command]
    done = subprocess.run(
        words,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        **settings,
    )
    assert done.returncode == 0, f"{done.returncode}: {done.stdout[-4000:]}{done.stderr[-4000:]}"
    return done.stdout


def only(pattern):
    (file,) = DIST.glob(pattern)
    return file


def wheel_for(platform, python):
    return only(f"*-cp{python.replace('.', '')}-{platform.wheel_tag}.whl")


def new_environment(folder):
    run(sys.executable, "-m", "venv", folder / "environment")
    return folder / "environment" / "bin"


def finished_analysis(folder):
    assert "data:image/svg+xml" in (folder / "report.html").read_text("utf-8")
    result = json.loads((folder / "result.json").read_text("utf-8"))
    assert result["version"] == version()
    return result


def analyze(programs, table, folder):
    run(programs / "unblink", "analyze", table, "--frame-rate", 25, "--out", "out", cwd=folder)
    return finished_analysis(folder / "out")


def assert_agrees(result, expected):
    """Systems round exp and log differently, which can send a random search another way."""
    assert result["estimates"].keys() == expected["estimates"].keys()
    for name, wanted in expected["estimates"].items():
        width = 0 if wanted["low"] is None else wanted["high"] - wanted["low"]
        value = result["estimates"][name]["value"]
        if wanted["value"] is None:
            assert value is None, name
        else:
            assert value == pytest.approx(wanted["value"], abs=width / 4, rel=0.01), name
