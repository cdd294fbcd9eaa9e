"""Every example in the docs runs, and the docs name all that users can meet."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import unblink
from helpers import ROOT
from unblink import _core

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def run(command, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        command, cwd=folder, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=str)
def test_python_examples(page, table_file):
    run([sys.executable, "-c", "\n".join(blocks(page, "python"))], table_file.parent)


def test_shell_examples(table_file):
    lines = [line for page in PAGES for block in blocks(page, "sh") for line in block.splitlines()]
    commands = [line for line in lines if line.startswith("unblink ")]
    assert commands
    # The tutorial's commands go on from the cells that its last script makes.
    cells = blocks(ROOT / "docs" / "tutorial.md", "python")[-1]
    run([sys.executable, "-c", cells], table_file.parent)
    for command in commands:
        run(["sh", "-c", command], table_file.parent)


def test_example_files(tmp_path):
    assert "Molecules seen" in run(["sh", ROOT / "examples" / "correct.sh"], tmp_path)
    shown = run([sys.executable, ROOT / "examples" / "demo.py"], tmp_path)
    truth, estimate = re.search(r"^molecules +(\S+) +(\S+) ", shown, re.M).groups()
    assert float(estimate) == pytest.approx(float(truth), rel=0.03)
    assert (tmp_path / "demo" / "results" / "report.html").as_uri() in shown


def test_links_lead_somewhere():
    links = [
        page.parent / target
        for page in PAGES
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    ]
    assert links
    assert [link for link in links if not link.exists()] == []


def test_every_option_and_estimate_is_explained(table):
    result = unblink.analyze(table, bootstrap=19, simulations=19)
    text = "".join(page.read_text("utf-8") for page in PAGES)
    keys = {spec.key for analysis in _core.catalogue() for spec in analysis.options}
    names = keys | set(result.estimates) | set(result.curves)
    assert {name for name in names if f"`{name}`" not in text} == set()
