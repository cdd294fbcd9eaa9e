import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import unblink

ROOT = Path(__file__).resolve().parents[2]
X, Y, SD = "x [nm]", "y [nm]", "uncertainty [nm]"


def shared_file(name):
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip("the real tables are other people's data, and not part of this repository")
    return path


def unblink_command(*arguments, **settings):
    command = [sys.executable, "-m", "unblink", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False, **settings)


def small_table(path, seed=1, **settings):
    small = {"molecules": 120, "molecules_per_cluster": 8, "window": (0, 0, 2000, 2000)}
    path.parent.mkdir(exist_ok=True)
    unblink.simulate(**small | settings, seed=seed).tables["table"].write(path)
    return path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def statuses(batch):
    return dict(zip(batch.runs["name"], batch.runs["status"], strict=True))


def values(result):
    return {name: estimate.value for name, estimate in result.estimates.items()}


def warnings_about(result, words):
    return [warning for warning in result.warnings if words in warning]


def assert_near_truth(fit, simulation, names):
    """Within one and a half times the 95% interval: about three standard errors."""
    for name in names:
        value, low, high, _ = fit.estimates[name]
        truth = simulation.estimates[name].value
        assert value - 1.5 * (value - low) <= truth <= value + 1.5 * (high - value), name


def two_bursts_of_activation(layout):
    """600 molecules, of which half are activated from frame 8000 on."""
    settings = {"layout": layout, "molecules": 300, "activation_rate": 0.01}
    early, late = (unblink.simulate(seed=seed, **settings).tables["table"] for seed in (1, 2))
    return pd.concat([early.to_pandas(), late.to_pandas().assign(frame=late["frame"] + 8000)])


def codes(result):
    return [diagnostic.code for diagnostic in result.diagnostics]


def all_of(result):
    """Everything that a result shows, in a form that compares."""
    described = {name: (*e, vars(e)) for name, e in result.estimates.items()}
    curves = {
        name: (c.title, c.x_label, c.y_label, c.group, c._core.log_x, c._core.log_y, c.table)
        for name, c in result.curves.items()
    }
    return {name: value for name, value in vars(result).items() if name != "_core"} | {
        "estimates": list(described.items()),
        "tables": list(result.tables.items()),
        "curves": list(curves.items()),
        "printed": str(result),
    }
